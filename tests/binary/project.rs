//! Errors in files that are not open.

use serde_json::{Value, json};

use crate::screen::{Screen, with_progress};
use crate::{Folder, TERM, USER};

fn start(folder: &Folder, params: Value) -> Screen {
    let mut screen = Screen::new(folder.serve_with(params).0);
    screen.finish_check();
    screen
}

fn save(folder: &Folder, screen: &mut Screen, text: &str) {
    folder.write("Term.gom", text);
    screen.client.notify(
        "textDocument/didSave",
        json!({ "textDocument": { "uri": folder.url("Term.gom") } }),
    );
}

#[test]
fn saving_a_signature_marks_the_closed_files_that_it_breaks() {
    let folder = Folder::new(&[
        ("Term.gom", TERM),
        ("A.t", USER),
        ("sub/B.t", USER),
        ("Apart.t", "class Apart { }"),
    ]);
    let mut screen = start(&folder, with_progress());
    let (term, changed) = (folder.url("Term.gom"), TERM.replace("leaf", "tip"));

    // What is only typed does not count for them yet.
    screen.client.open(&term, &changed).latest(&term);
    folder.write("Apart.t", "class Apart { %rule { } }");
    screen.expect(&["Apart.t: removed-construct"]);
    folder.write("Apart.t", "class Apart { }");

    save(&folder, &mut screen, &changed);
    screen.expect(&["A.t: unknown-operator", "B.t: unknown-operator"]);
    save(&folder, &mut screen, TERM);
    screen.expect(&[]);
}

#[test]
fn a_client_that_pulls_is_pushed_the_closed_files_only() {
    let folder = Folder::new(&[("A.t", USER)]);
    let mut params = with_progress();
    params["capabilities"]["textDocument"]["diagnostic"] = json!({});
    params["capabilities"]["workspace"] = json!({ "diagnostics": { "refreshSupport": true } });
    let mut screen = start(&folder, params);
    assert_eq!(screen.errors(), ["A.t: include-not-found"]);
    screen.client.open(&folder.url("A.t"), USER);
    screen.expect(&[]);
    screen
        .client
        .notify("textDocument/didClose", json!({ "textDocument": { "uri": folder.url("A.t") } }));
    screen.expect(&["A.t: include-not-found"]);
}

#[test]
fn a_file_that_is_saved_while_open_is_checked_when_it_is_closed() {
    let folder = Folder::new(&[("A.t", USER)]);
    let mut screen = start(&folder, with_progress());
    assert_eq!(screen.errors(), ["A.t: include-not-found"]);
    let file = folder.url("A.t");
    screen.client.open(&file, "class A { }");
    screen.expect(&[]);
    folder.write("A.t", "class A { %rule { } }");
    screen.finish_check();

    screen.client.notify("textDocument/didClose", json!({ "textDocument": { "uri": file } }));
    assert!(screen.comes_to(|screen| !screen.errors().is_empty()));
    assert_eq!(screen.errors(), ["A.t: removed-construct"]);
}

#[test]
fn a_setting_turns_it_off_and_on() {
    let folder = Folder::new(&[("A.t", USER)]);
    let mut screen = start(&folder, with_progress());
    for (is_on, errors) in [(false, &[][..]), (true, &["A.t: include-not-found"])] {
        let settings = json!({ "settings": { "tom": { "checkProject": is_on } } });
        screen.client.notify("workspace/didChangeConfiguration", settings);
        screen.expect(errors);
    }
}
