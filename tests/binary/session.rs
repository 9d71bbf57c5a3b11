//! The main job, and the life of a session.

use serde_json::{Value, json};

use crate::client::{self, Client, at, range};
use crate::{Folder, codes, program};

#[test]
fn a_squiggle_appears_and_clears() {
    let folder = Folder::new(&[]);
    let mut command = client::command();
    command.arg("--stdio");
    let (mut client, uri) =
        (Client::start(command, Some(&folder.root), json!({})).0, folder.url("Main.t"));
    assert_eq!(
        client.open(&uri, &program("%match(s) { when(b, x) -> { use(`b, `x); } }")).latest(&uri),
        [Value::Null; 0]
    );

    let found = client.edit(&uri, range([1, 17], [1, 18]), "x").latest(&uri);
    assert_eq!(
        (codes(&found), &found[0]["range"]),
        (vec!["sort-mismatch"], &range([1, 20], [1, 21]))
    );
    assert_eq!(
        found[0]["message"],
        "`x` cannot be both a `Bool` and a `Z`\nslot `then` of `when` needs a `Z`"
    );
    let other = json!({ "location": { "uri": uri, "range": range([1, 17], [1, 18]) }, "message": "slot `test` of `when` needs a `Bool`" });
    assert_eq!(found[0]["relatedInformation"], json!([other]));

    assert_eq!(client.edit(&uri, range([1, 17], [1, 18]), "b").latest(&uri), [Value::Null; 0]);
    let hover = client.request("textDocument/hover", at(&uri, [1, 20]));
    assert!(hover["contents"]["value"].as_str().unwrap().starts_with("```tom\nx: Z\n```"));

    // tower-lsp alone would reject these parameters, and would wait for the input to close.
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    client.send(json!({ "method": "exit" }));
    assert_eq!(client.process.wait().unwrap().code(), Some(0));
}

#[test]
fn an_exit_without_a_shutdown_is_a_failure() {
    let mut client = Folder::new(&[]).serve();
    client.send(json!({ "method": "exit" }));
    assert_eq!(client.process.wait().unwrap().code(), Some(1));
}

#[test]
fn the_server_exits_when_its_input_closes() {
    let mut client = Folder::new(&[]).serve();
    drop(client.process.stdin.take());
    assert_eq!(client.process.wait().unwrap().code(), Some(1));
}

#[test]
fn the_server_exits_when_its_client_dies() {
    for is_named_by_flag in [false, true] {
        // Another server stands for the editor, since it waits for as long as its input is open.
        let mut editor = client::command().stdin(std::process::Stdio::piped()).spawn().unwrap();
        let mut command = client::command();
        command.args(is_named_by_flag.then(|| format!("--clientProcessId={}", editor.id())));
        let params = json!({ "processId": (!is_named_by_flag).then(|| editor.id()) });
        let (mut client, _) = Client::start(command, None, params);
        let _input_stays_open = client.process.stdin.take();
        editor.kill().and_then(|()| editor.wait()).unwrap();
        assert_eq!(client.process.wait().unwrap().code(), Some(1));
    }
}

#[test]
fn a_drive_letter_has_no_case() {
    let (mut client, _) = Client::start(client::command(), None, json!({}));
    let (main, module) = ("file:///c%3A/project/Main.t", "file:///C:/project/Term.gom");
    client.open(module, crate::TERM);
    assert_eq!(codes(&client.open(main, crate::USER).latest(main)), [""; 0]);
    client.edit("file:///C:/project/Main.t", range([0, 61], [0, 61]), "x");
    assert_eq!(codes(&client.latest(main)), ["arity"]);
}

#[test]
fn columns_follow_the_negotiated_encoding() {
    let folder = Folder::new(&[]);
    for (encodings, chosen, column) in
        [(json!(null), "utf-16", 15), (json!(["utf-8", "utf-16"]), "utf-8", 18)]
    {
        let (mut client, offered) = folder.serve_with(
            json!({ "capabilities": { "general": { "positionEncodings": encodings } } }),
        );
        let uri = folder.url("Main.t");
        let found = client.open(&uri, &program("/* é😀 */ `suc(zero())")).latest(&uri);
        assert_eq!(
            (&offered["positionEncoding"], &found[0]["range"]),
            (&json!(chosen), &range([1, column], [1, column + 6]))
        );
        assert_eq!(
            codes(&client.edit(&uri, range([1, column], [1, column + 4]), "one").latest(&uri)),
            [""; 0]
        );
    }
}

#[test]
fn one_file_under_two_spellings_is_answered_in_the_first() {
    let folder = Folder::new(&[]);
    let (mut client, spelt) = (folder.serve(), folder.url("Main.t").replace("Main", "%4Dain"));
    client.open(&spelt, &program("`one()")).latest(&spelt);
    assert_eq!(
        codes(&client.edit(&folder.url("Main.t"), range([1, 5], [1, 5]), "1").latest(&spelt)),
        ["arity"]
    );
}

#[test]
fn nothing_is_used_that_the_client_does_not_declare() {
    let folder = Folder::new(&[]);
    let ((mut client, offered), uri) =
        (folder.serve_with(json!({ "capabilities": {} })), folder.url("Main.t"));
    assert_eq!(
        [
            &offered["diagnosticProvider"],
            &offered["codeActionProvider"],
            &offered["renameProvider"]
        ],
        [&json!(null), &json!(null), &json!(true)]
    );
    let found = client
        .open(&uri, &program("%match(s) { abs(x) -> { } suc(zero()) -> { } } %op Z w() { }"))
        .latest(&uri);
    assert!(
        found.len() == 2
            && found
                .iter()
                .all(|found| found["tags"].is_null() && found["relatedInformation"].is_null())
    );
    assert_eq!(
        client.request("textDocument/hover", at(&uri, [1, 16]))["contents"]["kind"],
        "plaintext"
    );
    let items = client.request("textDocument/completion", at(&uri, [1, 16]))["items"].take();
    let item = items.as_array().unwrap().iter().find(|item| item["label"] == "suc").unwrap();
    assert_eq!([&item["insertText"], &item["insertTextFormat"]], [&Value::Null; 2]);
    assert!(
        client.request("textDocument/documentSymbol", at(&uri, [0, 0]))[0]["location"].is_object()
    );
    assert_eq!(
        client.request("textDocument/signatureHelp", at(&uri, [1, 16]))["signatures"][0]["parameters"]
            [0]["label"],
        "l: Z"
    );
    assert!(
        client.passed.iter().all(|message| message["method"] == "textDocument/publishDiagnostics"),
        "{:?}",
        client.passed
    );
}
