//! A rename never damages a file.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::Folder;
use crate::client::{Client, at, range};
use crate::dice::{Dice, for_all};

const MODULE: &str = "module Term abstract syntax T = leaf() | wrap(inner:T)";
const USER: &str = "class A { %include { term/Term.tom } Object o = `wrap(leaf()); }";

/// The edits by URL, or the reason for the refusal.
fn rename(
    client: &mut Client,
    uri: &str,
    position: [usize; 2],
    new: &str,
) -> Result<Value, String> {
    let mut params = at(uri, position);
    params["newName"] = new.into();
    let id = client.ask("textDocument/rename", params);
    let mut answer = client.answer(id);
    answer["error"]["message"]
        .as_str()
        .map(String::from)
        .map_or(Ok(answer["result"]["changes"].take()), Err)
}

fn edited_urls(changes: &Value) -> Vec<&str> {
    changes.as_object().unwrap().keys().map(String::as_str).collect()
}

#[test]
fn a_closed_file_that_is_not_utf8_stops_it_until_it_is_open() {
    let folder = Folder::new(&[("Term.gom", MODULE), ("Ascii.t", USER)]);
    folder.write("old/Latin.t", [b"// d\xE9j\xE0\n", USER.as_bytes()].concat());
    folder.write("Unrelated.t", b"// d\xE9j\xE0\nclass Unrelated { }");
    let (mut client, term) = (folder.serve(), folder.url("Term.gom"));
    let refusal = rename(client.open(&term, MODULE), &term, [0, 42], "box").unwrap_err();
    assert!(
        refusal.replace('\\', "/").contains("`old/Latin.t` is not UTF-8")
            && refusal.contains("Open it"),
        "{refusal}"
    );
    client.open(&folder.url("old/Latin.t"), &format!("// déjà\n{USER}"));
    assert_eq!(edited_urls(&rename(&mut client, &term, [0, 42], "box").unwrap()).len(), 3);
}

#[test]
fn a_quick_fix_spares_such_a_file_too() {
    let folder = Folder::new(&[]);
    let capabilities = json!({ "textDocument": { "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } } } });
    for (comment, is_offered) in [(&b"// deja\n"[..], true), (b"// d\xE9j\xE0\n", false)] {
        folder.write("Term.gom", [comment, MODULE.as_bytes()].concat());
        let (mut client, uri) =
            (folder.serve_with(json!({ "capabilities": capabilities })).0, folder.url("A.t"));
        client.open(
            &uri,
            "class A { %include { term/Term.tom }\n%match(T s) { quiteNew() -> { } } }",
        );
        let params = json!({ "textDocument": { "uri": uri }, "range": range([1, 15], [1, 15]), "context": { "diagnostics": [] } });
        assert_eq!(
            client.request("textDocument/codeAction", params).to_string().contains("Declare"),
            is_offered
        );
    }
}

#[test]
fn a_linked_file_is_edited_once_and_in_the_clients_spelling() {
    if !crate::has_links() {
        return;
    }
    let folder = Folder::new(&[("w/Term.gom", MODULE), ("w/A.t", USER), ("out/B.t", USER)]);
    folder.link("w/Alias.t", "A.t");
    folder.link("w/src", "../out");
    folder.link("door", "w");
    let (mut client, term) = (folder.serve_in("door"), folder.url("door/Term.gom"));
    let changes = rename(client.open(&term, MODULE), &term, [0, 42], "wrapper").unwrap();
    assert_eq!(
        edited_urls(&changes),
        ["A.t", "Term.gom", "src/B.t"].map(|name| folder.url(&format!("door/{name}")))
    );

    // Open twice, each buffer has its own text and its own diagnostics.
    let [real, alias] = ["door/A.t", "door/Alias.t"].map(|name| folder.url(name));
    client.open(&real, &USER.replace("leaf()", "")).open(&alias, USER);
    let mut pull = |uri: &str| {
        client.request("textDocument/diagnostic", at(uri, [0, 0]))["items"]
            .as_array()
            .unwrap()
            .len()
    };
    assert_eq!([pull(&real), pull(&alias)], [1, 0]);
    assert!(rename(&mut client, &term, [0, 42], "wrapper").unwrap_err().contains("open twice"));
}

/// How a file is stored, as an editor that is told would read it.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Stored {
    Utf8,
    Marked,
    Latin,
    Utf16,
}

impl Stored {
    fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::Marked => format!("\u{FEFF}{text}").into(),
            Self::Latin => text.chars().map(|c| c as u8).collect(),
            Self::Utf16 => {
                format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
        }
    }
}

/// Each `§` is a use of the name, and each `¤` the same word where it is no use.
const SOURCES: [(&str, &str); 4] = [
    (
        "Term.gom",
        "module Term abstract syntax // ¤ ~\nT = leaf() /* ~ */ | §(inner:T)\nL = many(T*)\n",
    ),
    (
        "A.t",
        "class A { %include { term/Term.tom } %include { part.tom }\n String s = \"~ ¤\"; Object o = `§(§(leaf()));\n}",
    ),
    (
        "sub/B.t",
        "class B { %include { term/Term.tom } // ~\n void f(T s) { %match(s) { §(x) -> { this.¤(`§(x)); } §[inner=leaf(1)] -> { } } }\n}",
    ),
    ("part.tom", "/* ~ */ %op T view(x:T) { make(x) { `§(leaf()) } }\n"),
];

struct Sample {
    template: String,
    stored: Stored,
    is_open: bool,
}

impl Sample {
    fn text(&self, name: &str) -> String {
        self.template.replace('§', name).replace('¤', "wrap")
    }
}

fn sample(dice: &mut Dice, template: &str) -> Sample {
    let stored = *dice.pick(&[
        Stored::Utf8,
        Stored::Utf8,
        Stored::Utf8,
        Stored::Marked,
        Stored::Latin,
        Stored::Utf16,
    ]);
    let noise = if stored == Stored::Latin {
        dice.pick(&["plain", "déjà"])
    } else {
        dice.pick(&["plain", "déjà", "😀"])
    };
    let template = template.replace('~', noise).replace('\n', ["\n", "\r\n"][dice.roll(2)]);
    Sample { template, stored, is_open: dice.roll(3) == 0 }
}

fn apply(text: &str, edits: &Value) -> String {
    let mut lines: Vec<Vec<u16>> =
        text.split('\n').map(|line| line.encode_utf16().collect()).collect();
    let number =
        |edit: &Value, pointer: &str| edit.pointer(pointer).unwrap().as_u64().unwrap() as usize;
    let mut edits: Vec<&Value> = edits.as_array().unwrap().iter().collect();
    edits.sort_by_key(|edit| std::cmp::Reverse(number(edit, "/range/start/character")));
    for edit in edits {
        let columns = number(edit, "/range/start/character")..number(edit, "/range/end/character");
        lines[number(edit, "/range/start/line")]
            .splice(columns, edit["newText"].as_str().unwrap().encode_utf16());
    }
    lines.iter().map(|line| String::from_utf16(line).unwrap()).collect::<Vec<_>>().join("\n")
}

/// Lists the diagnostics of a folder without their columns and messages, which a rename changes.
fn verdicts(folder: &Folder) -> Vec<String> {
    let found: Value = serde_json::from_str(&folder.run("check --format json").out).unwrap();
    let brief =
        |found: &Value| format!("{} {} {}", found["path"], found["start"]["line"], found["code"]);
    found["diagnostics"].as_array().unwrap().iter().map(brief).collect()
}

#[test]
fn a_rename_is_refused_or_changes_the_name_and_nothing_else() {
    if !crate::has_links() {
        return;
    }
    let [done, refused] = [Cell::new(0), Cell::new(0)];
    for_all(120, |dice| {
        let folder = Folder::new(&[]);
        let samples: BTreeMap<PathBuf, Sample> =
            SOURCES.iter().map(|(name, text)| (folder.path(name), sample(dice, text))).collect();
        fs::create_dir(folder.path("sub")).unwrap();
        samples.iter().for_each(|(path, sample)| {
            fs::write(path, sample.stored.encode(&sample.text("wrap"))).unwrap()
        });
        let links = [
            ("Alias.t", "A.t"),
            ("again", "sub"),
            ("sub/Copy.gom", "../Term.gom"),
            ("sub/up", ".."),
        ];
        links
            .iter()
            .filter(|_| dice.roll(2) == 0)
            .for_each(|(name, target)| folder.link(name, target));
        let before = verdicts(&folder);

        let mut client = folder.serve();
        for (path, sample) in samples.iter().filter(|(_, sample)| sample.is_open) {
            client.open(&crate::client::url(path), &sample.text("wrap"));
        }
        let module = samples[&folder.path("Term.gom")].text("wrap");
        let column =
            module.lines().nth(1).unwrap().split("wrap").next().unwrap().encode_utf16().count();
        let new = *dice.pick(&["box", "wrapper", "w", "unwrap", "leaf", "view"]);
        let Ok(changes) = rename(&mut client, &folder.url("Term.gom"), [1, column], new) else {
            return refused.update(|count| count + 1);
        };
        for (url, edits) in changes.as_object().unwrap() {
            let path = url.parse::<Url>().unwrap().to_file_path().unwrap().canonicalize().unwrap();
            let sample = &samples[&path];
            // The editor takes a closed file for UTF-8, whatever it is.
            let bytes = if sample.is_open {
                sample.stored.encode(&apply(&sample.text("wrap"), edits))
            } else {
                let guess = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
                let body = guess.trim_start_matches('\u{FEFF}');
                [&guess[..guess.len() - body.len()], &apply(body, edits)].concat().into()
            };
            fs::write(path, bytes).unwrap();
        }
        for (path, sample) in &samples {
            assert_eq!(
                fs::read(path).unwrap(),
                sample.stored.encode(&sample.text(new)),
                "{}",
                path.display()
            );
        }
        assert_eq!(verdicts(&folder), before);
        done.update(|count| count + 1);
    });
    assert!(done.get() > 20 && refused.get() > 20, "{done:?} done, {refused:?} refused");
}
