//! Seeded sequences of edits.

use serde_json::{Value, json};

use crate::client::{Client, at, range};
use crate::dice::{Dice, for_all};
use crate::{Folder, codes, program};

const FILES: [(&str, &str); 3] = [
    (
        "Main.t",
        "class Main { // 😀\r\n%include { term/Term.tom } %include { part.tom }\r%match(s) {\n f(x) -> { use(`g(x, \"é\")); }\n l(a*, b) -> { }\n}\n}",
    ),
    (
        "Term.gom",
        "module Term imports String\nabstract syntax\nT = c() | f(x:T)\r\n  | g(x:T, s:String)\nL = l(T*)\n",
    ),
    (
        "part.tom",
        "%op T view(x:T) { make(x) { `f(c()) } }\n%match(t) { view(y) && y != c() -> { } }",
    ),
];

const PIECES: [&str; 22] = [
    "",
    "x",
    "(",
    ")",
    "{",
    "}",
    ",",
    "*",
    "`",
    "\"",
    "/*",
    "//",
    "\n",
    "\r",
    "\r\n",
    "😀",
    "é",
    "->",
    "c()",
    "%match(s) {",
    " | h()",
    "%include { part.tom }",
];

/// Every place that the protocol can name: its byte offset, line and UTF-16 column.
fn places(text: &str) -> Vec<(usize, [usize; 2])> {
    let (mut places, mut position) = (Vec::new(), [0, 0]);
    for (offset, character) in
        text.char_indices().filter(|&(at, c)| !(c == '\n' && text[..at].ends_with('\r')))
    {
        places.push((offset, position));
        position = if matches!(character, '\n' | '\r') {
            [position[0] + 1, 0]
        } else {
            [position[0], position[1] + character.len_utf16()]
        };
    }
    places.push((text.len(), position));
    places
}

fn random_edit(dice: &mut Dice, client: &mut Client, uri: &str, text: &mut String) {
    let places = places(text);
    let first = dice.roll(places.len());
    let ((start, from), (end, to)) =
        (places[first], places[(first + dice.roll(3) * dice.roll(4)).min(places.len() - 1)]);
    let piece = dice.pick(&PIECES);
    text.replace_range(start..end, piece);
    client.edit(uri, range(from, to), piece);
}

fn pull(client: &mut Client, uri: &str) -> Value {
    client.request("textDocument/diagnostic", at(uri, [0, 0]))["items"].take()
}

#[test]
fn after_any_edits_the_diagnostics_are_those_of_a_fresh_start() {
    let folder = Folder::new(&FILES);
    let uris = FILES.map(|(name, _)| folder.url(name));
    let start = |texts: &[String; 3]| {
        let mut client = folder.serve();
        uris.iter().zip(texts).for_each(|(uri, text)| _ = client.open(uri, text));
        client
    };
    for_all(150, |dice| {
        let mut texts = FILES.map(|(_, text)| text.to_owned());
        let mut client = start(&texts);
        for _ in 0..dice.roll(12) {
            let file = dice.roll(3);
            random_edit(dice, &mut client, &uris[file], &mut texts[file]);
            // Some versions are parsed, and some are passed over.
            uris.iter().filter(|_| dice.roll(2) == 0).for_each(|uri| _ = pull(&mut client, uri));
        }
        let mut fresh = start(&texts);
        for uri in &uris {
            let expected = pull(&mut fresh, uri);
            assert_eq!(pull(&mut client, uri), expected, "{uri} in {texts:#?}");
            client.published(uri, |params| params["diagnostics"] == expected);
        }
    });
}

#[test]
fn a_burst_of_edits_ends_with_the_last_version_and_none_out_of_order() {
    let folder = Folder::new(&[]);
    let uri = folder.url("Main.t");
    for_all(2, |dice| {
        let mut client = folder.serve();
        client.open(&uri, &program("`abs()"));
        let mut pending = Vec::new();
        // Each edit relies on the one before it, so any reordering spoils the term.
        for depth in 1..=1_000 {
            let inside = [1, 1 + 4 * depth];
            client.edit(&uri, range(inside, inside), if depth < 1_000 { "abs()" } else { "yes()" });
            let method = dice.pick(&[
                "textDocument/hover",
                "textDocument/completion",
                "textDocument/definition",
            ]);
            pending.extend((depth % 5 == 0).then(|| client.ask(method, at(&uri, inside))));
        }
        let last = client.latest(&uri);
        assert_eq!(
            (codes(&last), &last[0]["range"]),
            (vec!["sort-mismatch"], &range([1, 4_001], [1, 4_006]))
        );
        pending.into_iter().for_each(|id| assert_eq!(client.answer(id)["error"], Value::Null));
        client.request("shutdown", json!(null));
        let versions: Vec<i64> = client
            .passed
            .iter()
            .filter_map(|message| message["params"]["version"].as_i64())
            .collect();
        assert!(versions.is_sorted(), "{versions:?}");
    });
}
