//! A live workspace, and its settings.

use serde_json::{Value, json};

use crate::client::{self, Client, range};
use crate::{Folder, TERM, USER, codes, expect_codes, program};

#[test]
fn an_unsaved_signature_rechecks_its_users_until_it_is_closed() {
    let folder = Folder::new(&[("Term.gom", TERM)]);
    let (mut client, main, term) = (folder.serve(), folder.url("Main.t"), folder.url("Term.gom"));
    expect_codes(client.open(&main, USER), &main, &[]);
    client.open(&term, TERM).edit(&term, range([0, 32], [0, 36]), "tip");
    expect_codes(&mut client, &main, &["unknown-operator"]);
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": term } }));
    expect_codes(&mut client, &main, &[]);
}

#[test]
fn the_server_watches_the_disk() {
    let folder = Folder::new(&[]);
    let (mut client, main, term) = (folder.serve(), folder.url("Main.t"), folder.url("Term.gom"));
    expect_codes(client.open(&main, USER), &main, &["include-not-found"]);
    folder.write("Term.gom", TERM);
    expect_codes(&mut client, &main, &[]);
    folder.write("Term.gom", format!("{TERM} | node(x:Nope)"));
    expect_codes(&mut client, &main, &["included-error"]);
    expect_codes(&mut client, &term, &["unknown-sort"]);
    std::fs::remove_file(folder.root.join("Term.gom")).unwrap();
    expect_codes(&mut client, &main, &["include-not-found"]);
    expect_codes(&mut client, &term, &[]);
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": main } }));
    expect_codes(&mut client, &main, &[]);
}

#[test]
fn a_client_may_report_changes_progress_and_settings() {
    let folder = Folder::new(&[]);
    let capabilities = json!({ "window": { "workDoneProgress": true }, "workspace": { "configuration": true, "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    let ((mut client, _), main) =
        (folder.serve_with(json!({ "capabilities": capabilities })), folder.url("Main.t"));
    let pull = client.wait(|message| message["method"] == "workspace/configuration");
    let progress = client.wait(|message| message["method"] == "window/workDoneProgress/create");
    // Indexing now waits for us, and the first file does not wait for it.
    expect_codes(client.open(&main, USER), &main, &["include-not-found"]);
    client.send(json!({ "id": progress["id"], "result": null }));
    client.wait(|message| {
        message["method"] == "$/progress" && message["params"]["value"]["kind"] == "end"
    });
    assert!(client.passed.iter().any(|message| message["method"] == "client/registerCapability"));

    client.send(
        json!({ "id": pull["id"], "result": [{ "severity": { "include-not-found": "warning" } }] }),
    );
    client.published(&main, |params| params["diagnostics"][0]["severity"] == 2);
    folder.write("deep/er/Term.gom", TERM);
    client.notify(
        "workspace/didChangeWatchedFiles",
        json!({ "changes": [{ "uri": folder.url("deep"), "type": 1 }] }),
    );
    expect_codes(&mut client, &main, &[]);
}

#[test]
fn folders_come_and_go() {
    let (first, second) = (Folder::new(&[]), Folder::new(&[("sig/Term.gom", TERM)]));
    let (mut client, main) = (first.serve(), first.url("Main.t"));
    expect_codes(client.open(&main, USER), &main, &["include-not-found"]);
    let other = json!([{ "uri": client::url(&second.root), "name": "second" }]);
    client.notify(
        "workspace/didChangeWorkspaceFolders",
        json!({ "event": { "added": other, "removed": [] } }),
    );
    expect_codes(&mut client, &main, &[]);
    client.notify(
        "workspace/didChangeWorkspaceFolders",
        json!({ "event": { "added": [], "removed": other } }),
    );
    expect_codes(&mut client, &main, &["include-not-found"]);
}

#[test]
fn a_lone_file_and_an_untitled_buffer() {
    let folder = Folder::new(&[("build.xml", ""), ("sig/Term.gom", TERM), ("app/Main.t", USER)]);
    let (mut alone, _) = Client::start(client::command(), None, json!({}));
    assert_eq!(
        alone.open(&folder.url("app/Main.t"), USER).latest(&folder.url("app/Main.t")),
        [Value::Null; 0]
    );
    let untitled = "untitled:Untitled-1";
    assert_eq!(
        codes(&alone.open(untitled, "%include { sl.tom } `Try(1)").latest(untitled)),
        ["sort-mismatch"]
    );
    assert_eq!(
        codes(&folder.serve().open(untitled, &program("`suc(zero())")).latest(untitled)),
        ["sort-mismatch"]
    );
}

#[test]
fn a_bad_setting_is_named_and_the_others_apply() {
    let folder = Folder::new(&[("tom.toml", "exclud = []\n[severity]\narity = 'warning'")]);
    let options = json!({ "severity": { "arty": "off" }, "includePaths": "lib", "inlayHints": { "sort": false }, "exclude": ["Old.t"] });
    let ((mut client, _), main, old) = (
        folder.serve_with(json!({ "initializationOptions": options })),
        folder.url("Main.t"),
        folder.url("Old.t"),
    );
    assert_eq!(client.open(&main, &program("`one(1)")).latest(&main)[0]["severity"], 2);
    assert_eq!(codes(&client.open(&old, &program("`one(1)")).latest(&old)), [""; 0]);
    for part in [
        "`exclud` is no setting; did you mean `exclude`?",
        "did you mean `arity`?",
        "`includePaths` must be a list",
        "unknown field `sort`",
    ] {
        client.wait(|message| {
            message["method"] == "window/showMessage"
                && message["params"]["message"].as_str().unwrap().contains(part)
        });
    }
    folder.write("tom.toml", "");
    client.published(&main, |params| params["diagnostics"][0]["severity"] == 1);
}

#[test]
fn a_module_that_is_renamed_in_its_buffer_is_gone() {
    let folder = Folder::new(&[("signature.gom", TERM)]);
    let (mut client, main, module) =
        (folder.serve(), folder.url("Main.t"), folder.url("signature.gom"));
    expect_codes(client.open(&main, USER), &main, &[]);
    client.open(&module, TERM).edit(&module, range([0, 7], [0, 11]), "Other");
    expect_codes(&mut client, &main, &["include-not-found"]);
    client.edit(&module, range([0, 7], [0, 12]), "Term");
    expect_codes(&mut client, &main, &[]);
}

#[test]
fn an_unsaved_java_class_counts() {
    let text = "class Main {
        %typeterm Shape { implement { Shape } is_sort(t) { $t instanceof Shape } }
        %typeterm Disc { implement { Disc } is_sort(t) { $t instanceof Disc } }
        %op Disc disc() { is_fsym(t) { true } }
        void f(Shape s) { %match(s) { disc() -> { } } } }";
    let folder = Folder::new(&[("Shape.java", "class Shape { }"), ("Disc.java", "class Disc { }")]);
    let (mut client, main, disc) = (folder.serve(), folder.url("Main.t"), folder.url("Disc.java"));
    let count =
        |count| move |params: &Value| params["diagnostics"].as_array().unwrap().len() == count;
    client.open(&main, text).published(&main, count(1));
    client.open(&disc, "class Disc { }").edit(&disc, range([0, 10], [0, 10]), " extends Shape");
    client.published(&main, count(0));
}

#[test]
fn a_client_that_cannot_be_told_to_pull_again_is_pushed_to() {
    let folder = Folder::new(&[("Term.gom", TERM)]);
    let (mut client, offered) =
        folder.serve_with(json!({ "capabilities": { "textDocument": { "diagnostic": {} } } }));
    assert_eq!(offered["diagnosticProvider"], Value::Null);
    let main = folder.url("Main.t");
    expect_codes(client.open(&main, USER), &main, &[]);
    folder.write("Term.gom", TERM.replace("leaf", "tip"));
    expect_codes(&mut client, &main, &["unknown-operator"]);
}
