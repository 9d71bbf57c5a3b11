//! What a Java IDE does, through the protocol: imports as fixes, plain Java, closed files, ranges and moves.

use serde_json::{Value, json};

use crate::client::{self, Client, at, range};
use crate::{Folder, TERM, expect_codes, java};

fn with_javac(folder: &Folder) -> Client {
    let kinds = json!({ "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } });
    let params = json!({
        "initializationOptions": { "java": { "server": "/no/jdtls" } },
        "capabilities": { "textDocument": { "codeAction": kinds } },
    });
    Client::start(java::trusting(), Some(&folder.root), params).0
}

fn edited(text: &str, edit: &Value, uri: &str) -> String {
    client::apply(text, edit["changes"][uri].as_array().unwrap())
}

#[test]
fn a_class_that_cannot_be_found_gets_its_import_as_a_fix() {
    let Some(_) = java::javac() else { return };
    let text = "class Main { %include { term/Term.tom }\nT t; BitSet bits; }\n";
    let folder = Folder::new(&[("Term.gom", TERM), ("Main.t", text)]);
    let (mut client, uri) = (with_javac(&folder), folder.url("Main.t"));
    let has_both = |params: &Value| params["diagnostics"].as_array().unwrap().len() == 2;
    client
        .open(&uri, text)
        .notify("textDocument/didSave", json!({ "textDocument": { "uri": uri } }));
    let found = client.published(&uri, has_both);
    let advice = found[1]["message"].as_str().unwrap();
    assert!(advice.contains("add `import java.util.BitSet;`"), "{advice}");
    let mut imported = String::new();
    for (diagnostic, class) in found.iter().zip(["term.types.T", "java.util.BitSet"]) {
        let context = json!({ "diagnostics": [diagnostic] });
        let params = json!({ "textDocument": { "uri": uri }, "range": diagnostic["range"], "context": context });
        let fix = &client.request("textDocument/codeAction", params)[0];
        imported = edited(text, &fix["edit"], &uri);
        assert!(imported.starts_with(&format!("import {class};\n")));
    }
    // The error goes with its fix, and need not wait for a save.
    let left = client.edit(&uri, Value::Null, &imported).latest(&uri);
    assert_eq!(Vec::from_iter(left.iter().map(|it| &it["message"])), [&found[0]["message"]]);
}

#[test]
fn plain_java_knows_the_classes_of_gom_and_tom() {
    let text =
        "import term.types.*;\nclass Use { boolean f(T t) { return t.isleaf() && Main.isOn(); } }";
    let main = "class Main { %include { term/Term.tom }\n/** Is it <b>on</b>? */ static boolean isOn() { return true; } }";
    let folder = Folder::new(&[("Term.gom", TERM), ("Main.t", main), ("Use.java", text)]);
    let (mut client, uri) = (folder.serve(), folder.url("Use.java"));
    client.open(&uri, text);
    let mut ask = |method: &str, column| {
        let mut params = at(&uri, [1, column]);
        params["context"] = json!({ "includeDeclaration": true });
        client.request(&format!("textDocument/{method}"), params).to_string()
    };
    assert!(ask("definition", 39).contains("Term.gom"));
    assert!(ask("definition", 56).contains("Main.t"));
    assert!(ask("hover", 56).contains("isOn()"));
    assert_eq!(ask("references", 56).matches("\"uri\"").count(), 2);
}

#[test]
fn a_closed_file_that_a_save_breaks_in_java_gets_its_error() {
    let Some(_) = java::javac() else { return };
    let lib = "class Lib { %include { int.tom }\nstatic int one() { return 1; } }";
    let user = "class User { %include { int.tom } int n = Lib.one(); }";
    let folder = Folder::new(&[("Lib.t", lib), ("User.t", user)]);
    let (mut client, uri) = (with_javac(&folder), folder.url("Lib.t"));
    let mut save = |name: &str, expected: &[&str]| {
        let text = lib.replace("one", name);
        folder.write("Lib.t", &text);
        client.open(&uri, &text);
        client.notify("textDocument/didSave", json!({ "textDocument": { "uri": uri } }));
        expect_codes(&mut client, &folder.url("User.t"), expected);
    };
    save("two", &["java"]);
    save("one", &[]);
}

#[test]
fn a_range_of_a_program_is_formatted_alone() {
    let text = "class Main {\n  %include { numbers.tom }\nint a;\nint b;\n}\n";
    let folder = Folder::new(&[("Main.t", text)]);
    let (mut client, uri) = (folder.serve(), folder.url("Main.t"));
    let options = json!({ "tabSize": 2, "insertSpaces": true });
    let params = json!({ "textDocument": { "uri": uri }, "range": range([3, 0], [3, 6]), "options": options });
    let edits = client.open(&uri, text).request("textDocument/rangeFormatting", params);
    assert_eq!(client::apply(text, edits.as_array().unwrap()), text.replace("int b", "  int b"));
}

#[test]
fn a_folder_has_its_programs_formatted_only_on_request() {
    let text = "class Main {\n  %include { numbers.tom }\nint a;\n}\n";
    let folder = Folder::new(&[("src/Main.t", text)]);
    for (command, expected) in
        [("fmt src", text.into()), ("fmt --programs src", text.replace("int", "  int"))]
    {
        assert_eq!(folder.run(command).code, 0);
        assert_eq!(std::fs::read_to_string(folder.path("src/Main.t")).unwrap(), expected);
    }
}

#[test]
fn a_class_follows_its_renamed_file() {
    let text = "public class Main { %include { numbers.tom } Main next; }";
    let folder = Folder::new(&[("Main.t", text)]);
    let files = json!([{ "oldUri": folder.url("Main.t"), "newUri": folder.url("Start.t") }]);
    let edit = folder.serve().request("workspace/willRenameFiles", json!({ "files": files }));
    assert_eq!(edited(text, &edit, &folder.url("Main.t")), text.replace("Main", "Start"));
}

#[test]
fn the_hierarchies_answer() {
    let text = "class Main { %include { numbers.tom }\nvoid f() { }\nvoid g() { f(); }\nclass Inner extends Main { } }";
    let folder = Folder::new(&[("Main.t", text)]);
    let (mut client, uri) = (folder.serve(), folder.url("Main.t"));
    client.open(&uri, text);
    let mut follow = |prepare: &str, position, method: &str| {
        let item = client.request(prepare, at(&uri, position))[0].take();
        client.request(method, json!({ "item": item }))[0].take()
    };
    let caller = follow("textDocument/prepareCallHierarchy", [1, 5], "callHierarchy/incomingCalls");
    assert_eq!(caller["from"]["name"], "g");
    let callee = follow("textDocument/prepareCallHierarchy", [2, 5], "callHierarchy/outgoingCalls");
    assert_eq!(callee["to"]["name"], "f");
    let below = follow("textDocument/prepareTypeHierarchy", [0, 7], "typeHierarchy/subtypes");
    assert_eq!(below["name"], "Inner");
}

#[test]
fn a_rename_is_refused_if_its_file_changes_while_javac_is_asked() {
    let Some(_) = java::javac() else { return };
    let text = "class Main { %include { int.tom }\nint one() { return 1; } int n = one(); }\n";
    let user = "class Use { int n = new Main().one(); }\n";
    let folder = Folder::new(&[("Main.t", text), ("Use.java", user)]);
    let (mut client, uri) = (with_javac(&folder), folder.url("Main.t"));
    let mut rename = at(&uri, [1, 5]);
    rename["newName"] = json!("unit");
    let refusal = |answer: Value| answer["error"]["message"].as_str().unwrap().to_owned();

    let asked = client.open(&uri, text).ask("textDocument/rename", rename.clone());
    client.edit(&uri, range([1, 22], [1, 22]), "  ");
    assert!(refusal(client.answer(asked)).contains("`Main.t` has changed"));

    let asked = client.ask("textDocument/rename", rename.clone());
    client.open(&folder.url("Use.java"), &format!("\n{user}"));
    assert!(refusal(client.answer(asked)).contains("`Use.java` has changed"));

    let asked = client.ask("textDocument/rename", rename);
    client.open(&folder.url("Other.t"), "class Other { }");
    assert_eq!(client.answer(asked)["result"]["changes"].as_object().unwrap().len(), 2);
}
