//! Whatever happens in the editor and on the disk, the diagnostics settle to those of a fresh
//! start.

use std::cell::Cell;
use std::fs;

use serde_json::{Value, json};

use crate::client::Client;
use crate::dice::{Dice, for_all};
use crate::screen::{Screen, Shown, with_progress};
use crate::{Folder, client};

/// The folders that files may be in. The workspace is `w`.
const FOLDERS: [&str; 6] = ["w", "w/a", "w/b.c", "w/a/gen", "out", "out/d"];

const MODULES: &[&str] = &[
    "module Term abstract syntax T = leaf()",
    "module Term abstract syntax T = tip()",
    "module Term imports Other abstract syntax T = leaf() | wrap(u:U)",
    "module Other abstract syntax U = u()",
    "module Term abstract syntax T = leaf(",
];

const PROGRAMS: &[&str] = &[
    "class A { %include { term/Term.tom } %match(s) { leaf() -> { } } }",
    "class A { %include { term/Term.tom } %include { part.tom } %match(s) { view(x) -> { } } }",
    "class A { %include { a/part.tom } %include { ../out/part.tom } }",
    "class A { %gom { module Term abstract syntax T = inline() } %include { part.tom } }",
    "%op T classless() { }",
];

/// Each name with the texts that it may have.
const FILES: [(&str, &[&str]); 8] = [
    ("Main.t", PROGRAMS),
    ("Term.gom", MODULES),
    (
        "part.tom",
        &[
            "%op T view(x:T) { }",
            "%op Nope view() { }",
            "%include { Second.t }",
            "%include { part.tom }",
        ],
    ),
    ("Second.t", PROGRAMS),
    ("sig.gom", MODULES),
    (
        "tom.toml",
        &[
            "severity.unknown-operator = 'warning'",
            "exclude = ['a/']",
            "include-paths = ['../out', 'a']",
        ],
    ),
    (".gitignore", &["gen/", "*.gom", "Second.t"]),
    ("Other.gom", MODULES),
];

struct Buffer {
    path: String,
    text: &'static str,
}

struct World {
    /// The server ends before its folder is removed, since on Windows it holds that folder open.
    screen: Screen,
    folder: Folder,
    /// The open buffers, in the order in which they were last touched.
    buffers: Vec<Buffer>,
    history: Vec<String>,
}

fn start(folder: &Folder) -> Screen {
    Screen::new(Client::start(client::command(), Some(&folder.path("w")), with_progress()).0)
}

fn some_file(dice: &mut Dice) -> (String, &'static str) {
    let (name, texts) = dice.pick(&FILES);
    (format!("{}/{name}", dice.pick(&FOLDERS)), texts[dice.roll(texts.len())])
}

/// Two files of one kind, or two folders.
fn some_pair(dice: &mut Dice) -> [String; 2] {
    if dice.roll(2) == 0 {
        return [(); 2].map(|()| (*dice.pick(&FOLDERS[1..])).to_owned());
    }
    let names = *dice.pick(&[&["Main.t", "Second.t"][..], &["Term.gom", "sig.gom"], &["part.tom"]]);
    [(); 2].map(|()| format!("{}/{}", dice.pick(&FOLDERS), dice.pick(names)))
}

impl World {
    /// Many of the steps on the disk fail, such as a move of what is not there.
    fn write(&self, path: &str, text: &str) {
        _ = fs::create_dir_all(self.folder.path(path).parent().unwrap());
        _ = fs::write(self.folder.path(path), text);
    }

    fn change_disk(&mut self, dice: &mut Dice) -> String {
        let [from, to] = some_pair(dice);
        let [source, target] = [&from, &to].map(|name| self.folder.path(name));
        match dice.roll(6) {
            0 | 1 => {
                let (path, text) = some_file(dice);
                self.write(&path, text);
                format!("write {path}: {text}")
            }
            2 if crate::is_wine() && source.is_dir() => "nothing".into(),
            2 => format!("move {from} {to}: {:?}", fs::rename(source, target)),
            3 => format!(
                "delete {from}: {:?}",
                fs::remove_file(&source).or_else(|_| fs::remove_dir_all(&source))
            ),
            _ => {
                _ = fs::remove_file(&target);
                format!("link {to} to {from}: {:?}", crate::make_link(&source, &target))
            }
        }
    }

    fn use_editor(&mut self, dice: &mut Dice) -> String {
        let (path, text) = some_file(dice);
        let is_new = self.buffers.iter().all(|buffer| buffer.path != path)
            && !path.ends_with("toml")
            && !path.ends_with("ignore");
        if is_new && (self.buffers.is_empty() || dice.roll(3) == 0) {
            self.screen.client.open(&self.folder.url(&path), text);
            self.buffers.push(Buffer { path: path.clone(), text });
            return format!("open {path}: {text}");
        }
        if self.buffers.is_empty() {
            return "nothing".into();
        }
        let at = dice.roll(self.buffers.len());
        let Buffer { path, text } = &self.buffers[at];
        let (path, uri) = (path.clone(), self.folder.url(path));
        match dice.roll(4) {
            0 | 1 => {
                let (_, texts) = FILES.iter().find(|(name, _)| path.ends_with(name)).unwrap();
                let text = *dice.pick(texts);
                self.screen.client.edit(&uri, Value::Null, text);
                self.buffers.remove(at);
                self.buffers.push(Buffer { path: path.clone(), text });
                format!("edit {path}: {text}")
            }
            2 => {
                self.write(&path, text);
                self.screen
                    .client
                    .notify("textDocument/didSave", json!({ "textDocument": { "uri": uri } }));
                format!("save {path}")
            }
            _ => {
                self.screen
                    .client
                    .notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
                self.buffers.remove(at);
                format!("close {path}")
            }
        }
    }

    fn after_fresh_start(&self) -> Shown {
        let mut fresh = start(&self.folder);
        let mut versions = Vec::new();
        for Buffer { path, text } in &self.buffers {
            let uri = self.folder.url(path);
            versions.push((fresh.client.open(&uri, text).version, uri));
        }
        // The check starts when its progress is granted, which comes after the openings.
        fresh.finish_check();
        assert!(versions.iter().all(|(version, uri)| fresh.has_answered(uri, *version)));
        fresh.shown
    }
}

#[test]
fn the_diagnostics_settle_to_those_of_a_fresh_start() {
    let changes = Cell::new(0);
    for_all(40, |dice| {
        let folder = Folder::new(&[
            ("w/Main.t", PROGRAMS[1]),
            ("w/a/Term.gom", MODULES[0]),
            ("out/part.tom", FILES[2].1[0]),
        ]);
        let mut world = World { screen: start(&folder), folder, buffers: vec![], history: vec![] };
        let mut before = Shown::new();
        for _ in 0..6 {
            for _ in 0..=dice.roll(8) {
                let step = if dice.roll(2) == 0 {
                    world.change_disk(dice)
                } else {
                    world.use_editor(dice)
                };
                world.history.push(step);
            }
            let expected = world.after_fresh_start();
            let has_settled = world.screen.comes_to(|screen| screen.shown == expected);
            assert!(
                has_settled,
                "after {:#?}\nshown {:#}\nfresh {:#}",
                world.history,
                json!(world.screen.shown),
                json!(expected)
            );
            changes.update(|count| count + usize::from(expected != before));
            before = expected;
        }
    });
    assert!(changes.get() > 80, "only {changes:?} rounds changed anything");
}
