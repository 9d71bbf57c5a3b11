//! Each feature once over the protocol. The details are tested in `server/ide/src/tests`.

use serde_json::{Value, json};

use crate::client::{self, Client, at, range};
use crate::{Folder, codes};

const MAIN: &str =
    "class Main { %include { numbers.tom } %include { term/Term.tom } %include { sl.tom }
%match(Z s) {
  plus(x, y) -> { use(`x, `Fail(), `leaf()); }
  abs(zero) -> { }
}
}";

fn start() -> (Folder, Client, String) {
    let folder = Folder::new(&[
        ("Term.gom", "module Term abstract syntax T = leaf()"),
        ("Closed.t", "class Closed { %include { term/Term.tom } `leaf() }"),
    ]);
    let capabilities = json!({
        "textDocument": {
            "completion": { "completionItem": { "snippetSupport": true } },
            "signatureHelp": { "signatureInformation": { "parameterInformation": { "labelOffsetSupport": true } } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
            "rename": { "prepareSupport": true },
        },
        "workspace": { "workspaceEdit": { "documentChanges": true } },
    });
    let ((mut client, offered), uri) =
        (folder.serve_with(json!({ "capabilities": capabilities })), folder.url("Main.t"));
    assert_eq!(offered["typeHierarchyProvider"], true);
    client.open(&uri, MAIN).latest(&uri);
    (folder, client, uri)
}

fn with(mut params: Value, key: &str, value: Value) -> Value {
    params[key] = value;
    params
}

fn each<'v>(list: &'v Value, pointer: &str) -> Vec<&'v Value> {
    list.as_array().unwrap().iter().map(|item| item.pointer(pointer).unwrap()).collect()
}

#[test]
fn definitions_and_links() {
    let (folder, mut client, uri) = start();
    assert_eq!(
        client.request("textDocument/definition", at(&uri, [2, 37])),
        json!({ "uri": folder.url("Term.gom"), "range": range([0, 32], [0, 36]) })
    );
    assert_eq!(
        client.request("textDocument/typeDefinition", at(&uri, [2, 7]))["range"],
        range([4, 10], [4, 11])
    );
    let library = client.request("textDocument/definition", at(&uri, [2, 28]));
    let file = library["uri"]
        .as_str()
        .unwrap()
        .parse::<tower_lsp::lsp_types::Url>()
        .unwrap()
        .to_file_path()
        .unwrap();
    let line = library["range"]["start"]["line"].as_u64().unwrap() as usize;
    assert_eq!(
        std::fs::read_to_string(file).unwrap().lines().nth(line),
        Some("%op Strategy Fail() {")
    );
    assert_eq!(
        each(&client.request("textDocument/documentLink", at(&uri, [0, 0])), "/target")[..2],
        [&json!(folder.url("numbers.tom")), &json!(folder.url("Term.gom"))]
    );
}

#[test]
fn references_and_highlights() {
    let (folder, mut client, uri) = start();
    let found = client.request(
        "textDocument/references",
        with(at(&uri, [2, 37]), "context", json!({ "includeDeclaration": false })),
    );
    assert_eq!(each(&found, "/uri"), [&folder.url("Closed.t"), &uri]);
    assert_eq!(
        each(&client.request("textDocument/documentHighlight", at(&uri, [2, 7])), "/kind"),
        [3, 2]
    );
}

#[test]
fn symbols_and_the_hierarchy() {
    let (folder, mut client, uri) = start();
    assert_eq!(
        client.request("textDocument/documentSymbol", at(&folder.url("Term.gom"), [0, 0]))[0]["children"]
            [0]["children"][0]["name"],
        "leaf"
    );
    assert_eq!(
        each(&client.request("workspace/symbol", json!({ "query": "lea" })), "/name"),
        ["leaf"]
    );
    let item =
        json!({ "item": client.request("textDocument/prepareTypeHierarchy", at(&uri, [1, 7]))[0] });
    assert_eq!(each(&client.request("typeHierarchy/supertypes", item.clone()), "/name"), ["Num"]);
    assert_eq!(each(&client.request("typeHierarchy/subtypes", item), "/name"), ["Pos", "Neg"]);
}

#[test]
fn completion_and_signature_help() {
    let (_folder, mut client, uri) = start();
    let items = client.request("textDocument/completion", at(&uri, [2, 11]))["items"].take();
    let item =
        items.as_array().unwrap().iter().find(|item| item["label"] == "suc").unwrap().clone();
    assert_eq!(
        (&item["insertText"], &item["insertTextFormat"]),
        (&json!("suc(${1:n})"), &json!(2))
    );
    let path = client.request("textDocument/completion", at(&uri, [0, 55]))["items"][0].take();
    assert_eq!(
        path["textEdit"],
        json!({ "range": range([0, 49], [0, 55]), "newText": "term/Term.tom" })
    );
    let help = client.request("textDocument/signatureHelp", at(&uri, [2, 10]));
    assert_eq!(
        (&help["activeParameter"], &help["signatures"][0]["parameters"][1]["label"]),
        (&json!(1), &json!([11, 15]))
    );
}

#[test]
fn hints_tokens_and_ranges() {
    let (_folder, mut client, uri) = start();
    let line = with(at(&uri, [0, 0]), "range", range([2, 0], [3, 0]));
    assert_eq!(
        each(&client.request("textDocument/inlayHint", line.clone()), "/label"),
        [": Z", ": Z"]
    );
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "tom": { "inlayHints": { "slotNames": true } } } }),
    );
    assert_eq!(
        each(&client.request("textDocument/inlayHint", line.clone()), "/label"),
        ["l=", ": Z", "r=", ": Z"]
    );
    assert_eq!(
        client.request("textDocument/semanticTokens/full", line.clone())["data"]
            .as_array()
            .unwrap()[..5],
        [0, 6, 4, 5, 1]
    );
    assert_eq!(
        client.request("textDocument/semanticTokens/range", line.clone())["data"]
            .as_array()
            .unwrap()[..10],
        [2, 2, 4, 2, 0, 0, 5, 1, 0, 3]
    );
    assert_eq!(
        client.request("textDocument/foldingRange", line.clone())[1],
        json!({ "startLine": 1, "endLine": 3 })
    );
    let selection = client.request(
        "textDocument/selectionRange",
        with(line, "positions", json!([{ "line": 2, "character": 7 }])),
    );
    assert_eq!(selection[0]["parent"]["range"], range([2, 2], [2, 12]));
}

#[test]
fn rename_reaches_closed_files_and_refuses_with_a_reason() {
    let (folder, mut client, uri) = start();
    assert_eq!(
        client.request("textDocument/prepareRename", at(&uri, [2, 37])),
        range([2, 36], [2, 40])
    );
    let edit =
        client.request("textDocument/rename", with(at(&uri, [2, 37]), "newName", json!("tip")));
    assert_eq!(
        each(&edit["documentChanges"], "/textDocument/uri"),
        [&folder.url("Closed.t"), &uri, &folder.url("Term.gom")]
    );
    assert_eq!(
        each(&edit["documentChanges"], "/textDocument/version"),
        [&json!(null), &json!(1), &json!(null)]
    );
    let id = client.ask("textDocument/prepareRename", at(&uri, [2, 28]));
    assert_eq!(
        client.answer(id)["error"]["message"],
        "Cannot rename: `Fail` belongs to Tom's standard library"
    );
}

#[test]
fn a_doubtful_edit_is_confirmed_or_listed() {
    let main = "class Main { %include { term/Term.tom } Object o = `leaf();\nboolean b = unseen().isleaf(); }";
    for can_confirm in [true, false] {
        let folder = Folder::new(&[("Term.gom", "module Term abstract syntax T = leaf()")]);
        let mut edits = json!({ "documentChanges": true });
        if can_confirm {
            edits["changeAnnotationSupport"] = json!({});
        }
        let (mut client, _) = folder
            .serve_with(json!({ "capabilities": { "workspace": { "workspaceEdit": edits } } }));
        let uri = folder.url("Main.t");
        client.open(&uri, main);
        let edit =
            client.request("textDocument/rename", with(at(&uri, [0, 53]), "newName", json!("tip")));
        let in_main = edit["documentChanges"][0]["edits"].as_array().unwrap();
        assert_eq!(in_main.len(), 1 + usize::from(can_confirm), "{edit}");
        if can_confirm {
            let annotation = in_main.iter().find_map(|edit| edit["annotationId"].as_str()).unwrap();
            assert_eq!(edit["changeAnnotations"][annotation]["needsConfirmation"], true);
        } else {
            client.wait(|message| {
                message["params"]["message"]
                    .as_str()
                    .is_some_and(|notice| notice.ends_with("Main.t:2"))
            });
        }
    }
}

#[test]
fn a_quick_fix_clears_its_diagnostic() {
    let (_folder, mut client, uri) = start();
    let params = json!({ "textDocument": { "uri": uri }, "range": range([3, 7], [3, 7]), "context": { "diagnostics": [], "only": ["quickfix"] } });
    let actions = client.request("textDocument/codeAction", params);
    assert_eq!(each(&actions, "/diagnostics/0/code"), ["constant-as-variable"; 2]);
    let edit = &actions[0]["edit"]["documentChanges"][0]["edits"][0];
    assert_eq!(
        codes(
            &client
                .edit(&uri, edit["range"].clone(), edit["newText"].as_str().unwrap())
                .latest(&uri)
        ),
        [""; 0]
    );
}

#[test]
fn a_rule_is_explained() {
    let (_folder, mut client, uri) = start();
    assert!(client.request("tom/explain", at(&uri, [2, 0])).as_str().unwrap().contains("CT-FUN"));
    assert_eq!(client.request("tom/explain", at(&uri, [0, 0])), Value::Null);
}

#[test]
fn pulled_diagnostics_are_not_pushed_too() {
    let folder = Folder::new(&[]);
    let capabilities = json!({ "textDocument": { "diagnostic": {} }, "workspace": { "diagnostics": { "refreshSupport": true } } });
    let ((mut client, offered), uri) =
        (folder.serve_with(json!({ "capabilities": capabilities })), folder.url("Main.t"));
    assert_eq!(offered["diagnosticProvider"]["interFileDependencies"], true);
    let pull = |client: &mut Client| {
        client.request("textDocument/diagnostic", at(&uri, [0, 0]))["items"]
            .as_array()
            .unwrap()
            .clone()
    };
    assert_eq!(codes(&pull(client.open(&uri, &crate::program("`one(1)")))), ["arity"]);
    assert_eq!(codes(&pull(client.open(&folder.url("numbers.tom"), ""))), [""; 0]);
    client.wait(|message| message["method"] == "workspace/diagnostic/refresh");
    assert!(
        client.passed.iter().all(|message| message["method"] != "textDocument/publishDiagnostics")
    );
}

#[test]
fn the_library_opens_though_the_cache_cannot_be_written() {
    let folder =
        Folder::new(&[("cache", "a file, so nothing can be made in it"), ("tmp/.keep", "")]);
    let mut command = crate::client::command();
    command.env("XDG_CACHE_HOME", folder.path("cache")).env("TMPDIR", folder.path("tmp"));
    let (mut client, uri) = (Client::start(command, None, json!({})).0, folder.url("Main.t"));
    let found = client.open(&uri, MAIN).request("textDocument/definition", at(&uri, [2, 28]));
    let copy = found["uri"].as_str().unwrap();
    let text = std::fs::read_to_string(
        copy.parse::<tower_lsp::lsp_types::Url>().unwrap().to_file_path().unwrap(),
    )
    .unwrap();
    assert!(text.contains("%op Strategy Fail()"));
    // The copy is still the library's: it is not checked, and its names are the program's.
    assert_eq!(client.open(copy, &format!("{text}%match(")).latest(copy), [Value::Null; 0]);
    assert_eq!(client.request("textDocument/definition", at(&uri, [2, 28])), found);
}

#[test]
fn documentation_is_sent_late_to_a_client_that_can_ask_for_it() {
    let folder = Folder::new(&[]);
    for late in [vec![], vec!["documentation"]] {
        let completion = json!({ "completionItem": { "resolveSupport": { "properties": late } } });
        let params = json!({ "capabilities": { "textDocument": { "completion": completion } } });
        let (mut client, uri) =
            (Client::start(client::command(), Some(&folder.root), params).0, folder.url("A.t"));
        client.open(&uri, "%gom { module M abstract syntax\nT =\n// The first.\na() }\nT t = `;");
        let item = client.request("textDocument/completion", at(&uri, [4, 7]))["items"].take();
        let item =
            item.as_array().unwrap().iter().find(|item| item["label"] == "a").unwrap().clone();
        assert_eq!(item["documentation"].is_null(), !late.is_empty(), "{item}");
        let resolved = client.request("completionItem/resolve", item);
        assert!(resolved["documentation"].to_string().contains("The first"), "{resolved}");
    }
}
