//! Bad messages and busy moments never end the session.

use serde_json::{Value, json};

use crate::client::{at, range};
use crate::{Folder, codes, program};

#[test]
fn malformed_frames_are_answered_and_passed_over() {
    let folder = Folder::new(&[]);
    let (mut client, uri) = (folder.serve(), folder.url("Main.t"));
    client.open(&uri, &program("`one()"));
    let framed = |body: &str| format!("Content-Length: {}\r\n\r\n{body}", body.len());
    for bad in [
        framed("{ not json"),
        framed("[]"),
        framed(r#"{"jsonrpc":"2.0","method":7}"#),
        framed(""),
        "Content-Length: many\r\n\r\n{}".into(),
        "Content-Length: 99999999999999\r\n\r\n{}".into(),
        "Content-Length: 2\r\n\r\n{\"too\":\"long\"}".into(),
        "Content-Length: 20\r\n\r\n{}".into(),
        "Content-Length: 5000\r\n\r\n{}".into(),
        "noise\r\n\r\nContent-Length: 2\r\n".into(),
    ] {
        client.write(bad.as_bytes());
        assert!(client.request("textDocument/hover", at(&uri, [1, 2])).is_object(), "{bad}");
        client.wait(|message| message["id"].is_null() && message["error"].is_object());
    }
}

#[test]
fn wrong_requests_and_edits_cost_nothing() {
    let folder = Folder::new(&[]);
    let (mut client, uri) = (folder.serve(), folder.url("Main.t"));
    for (method, params, code) in [
        ("no/such", json!({}), -32601),
        ("$/no/such", json!({}), -32601),
        ("$/cancelRequest", json!({ "id": 0 }), -32601),
        ("textDocument/hover", json!({ "position": 1 }), -32602),
    ] {
        let id = client.ask(method, params);
        assert_eq!(client.answer(id)["error"]["code"], code);
    }
    client.notify("no/such", json!({}));
    client.send(json!({ "id": 999, "result": null }));
    client.edit(&uri, range([0, 0], [0, 0]), "never opened");
    assert_eq!(client.request("textDocument/hover", at(&uri, [0, 0])), Value::Null);
    client.open(&uri, &program(""));
    assert_eq!(client.request("textDocument/hover", at(&uri, [4_000_000_000, 7])), Value::Null);
    assert_eq!(
        codes(&client.edit(&uri, range([99, 9], [50, 0]), "`one(1)").latest(&uri)),
        ["arity"]
    );
}

#[test]
fn half_of_a_surrogate_pair_loses_no_edit() {
    let folder = Folder::new(&[]);
    let (mut client, uri) = (folder.serve(), folder.url("Main.t"));
    let document = json!({ "uri": uri, "languageId": "tom", "version": 0, "text": program("/*HALF*/`one(1)") });
    let body = json!({ "jsonrpc": "2.0", "method": "textDocument/didOpen", "params": { "textDocument": document } })
        .to_string()
        .replace("HALF", r"\ud83d\ud83d\ude00");
    client.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    assert_eq!(client.latest(&uri)[0]["range"], range([1, 8], [1, 11]));
}

#[test]
fn busy_requests_can_be_cancelled() {
    let folder = Folder::new(&[]);
    let (mut client, uri) = (folder.serve(), folder.url("Main.t"));
    client.open(
        &uri,
        &program(&"%match(s) { plus(a, b) -> { use(`times(a, b)); } }\n".repeat(20_000)),
    );
    let ids: Vec<u64> =
        (0..40).map(|_| client.ask("textDocument/semanticTokens/full", at(&uri, [0, 0]))).collect();
    ids.iter().rev().for_each(|id| client.notify("$/cancelRequest", json!({ "id": id })));
    assert_eq!(client.answer(ids[39])["error"]["code"], -32800);
    assert!(client.request("textDocument/hover", at(&uri, [1, 13])).is_object());
}

#[test]
fn a_client_that_never_answers_holds_nothing_up() {
    let folder = Folder::new(&[]);
    let (mut client, _) =
        folder.serve_with(json!({ "capabilities": { "workspace": { "configuration": true } } }));
    let unanswered = client.wait(|message| message["method"] == "workspace/configuration");
    client.notify("$/cancelRequest", json!({ "id": unanswered["id"] }));
    assert_eq!(
        codes(
            &client.open(&folder.url("Main.t"), &program("`one(1)")).latest(&folder.url("Main.t"))
        ),
        ["arity"]
    );
}
