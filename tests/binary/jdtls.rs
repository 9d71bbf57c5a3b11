//! A Java language server behind ours: the real one, and stand-ins that fail.

use std::process::Command;

use serde_json::{Value, json};

use crate::client::{self, Client, at, range};
use crate::processes::{assert_children_end_with, children};
use crate::{Folder, expect_codes, java};

const MAIN: &str = "import org.missing.Base;
import term.types.*;
class Main extends Base { %include { term/Term.tom }
  void run(T t, java.util.List<String> list) {
    %match(t) {
      named(n) -> {
        list.add(`n); inherited();
      }
    }
  }
}
";

fn start(command: Command, folder: &Folder, java: Value) -> Client {
    let capabilities = json!({
        "experimental": { "javaStatus": true },
        "textDocument": { "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } } },
    });
    let params = json!({ "capabilities": capabilities, "initializationOptions": { "java": java } });
    Client::start(command, Some(&folder.root), params).0
}

fn await_engine(client: &mut Client, engines: &[&str]) -> Value {
    client.wait(|message| {
        message["method"] == "tom/javaStatus"
            && engines.iter().any(|engine| message["params"]["engine"] == *engine)
    })
}

/// jdtls gets no answer in if the machine is busy.
fn eventually(
    client: &mut Client,
    method: &str,
    params: &Value,
    is_wanted: impl Fn(&str) -> bool,
) -> Value {
    let mut last = Value::Null;
    for _ in 0..240 {
        last = client.request(method, params.clone());
        if is_wanted(&last.to_string()) {
            return last;
        }
        std::thread::sleep(std::time::Duration::from_millis(500));
    }
    panic!("{method}: {last}");
}

#[test]
fn jdtls_answers_through_the_source_map_and_ends_with_the_server() {
    let Some(home) = java::jdtls() else { return };
    let other = "class Main { %include { int.tom }\n  int n = onlyThere(); }";
    let folder = Folder::new(&[
        ("Main.t", MAIN),
        ("Term.gom", "module Term imports String abstract syntax T = named(name:String)"),
        ("other/Main.t", other),
        ("pom.xml", "<project/>"),
    ]);
    let (mut client, uri) =
        (start(java::trusting(), &folder, json!({ "server": home })), folder.url("Main.t"));
    client.open(&uri, MAIN);
    expect_codes(&mut client, &uri, &["missing-library"]);

    let has = |text: &'static str| move |answer: &str| answer.contains(text);
    eventually(&mut client, "textDocument/hover", &at(&uri, [6, 14]), has("add(String"));
    eventually(&mut client, "textDocument/signatureHelp", &at(&uri, [6, 17]), has("add("));
    if !crate::is_wine() {
        let mut references = at(&uri, [6, 14]);
        references["context"] = json!({ "includeDeclaration": false });
        let found = eventually(&mut client, "textDocument/references", &references, has("Main.t"));
        assert_eq!(found[0]["range"]["start"], json!({ "line": 6, "character": 13 }));
    }
    let defined =
        eventually(&mut client, "textDocument/definition", &at(&uri, [6, 14]), has("List.java"));
    let copy = tower_lsp::lsp_types::Url::parse(defined[0]["uri"].as_str().unwrap())
        .unwrap()
        .to_file_path()
        .unwrap();
    assert!(std::fs::read_to_string(copy).unwrap().contains("interface"));

    // Only jdtls infers a type from the result of a lambda.
    let inferred = "list.stream().map(s -> `n).findAny().get().";
    client.edit(&uri, range([6, 8], [6, 34]), inferred);
    let end = [6, 8 + inferred.len()];
    let members = eventually(&mut client, "textDocument/completion", &at(&uri, end), has("charAt"));
    assert_eq!(members["items"][0]["textEdit"]["range"], range(end, end));
    // What the server knows by itself does not wait for jdtls.
    client.edit(&uri, range([6, 8], end), "ArrayDeq");
    let classes = client.request("textDocument/completion", at(&uri, [6, 16])).to_string();
    assert!(classes.contains("import java.util.ArrayDeque"), "{classes}");

    // jdtls follows no flow in a class whose parent is missing.
    client.edit(&uri, range([2, 11], [2, 24]), "");
    client.edit(&uri, range([6, 8], [6, 16]), "new java.io.FileReader(`n);");
    let is_java = |diagnostic: &Value| diagnostic["code"] == "java";
    let version = client.version;
    let found = client.published(&uri, |params| {
        params["version"] == version
            && params["diagnostics"].as_array().unwrap().iter().any(is_java)
    });
    let error = found.into_iter().find(is_java).unwrap();
    assert_eq!(error["range"], range([6, 8], [6, 34]));
    let asked = json!({ "textDocument": { "uri": uri }, "range": error["range"], "context": { "diagnostics": [error] } });
    let fixes = eventually(&mut client, "textDocument/codeAction", &asked, has("Add throws"));
    assert!(!fixes.to_string().contains("n$"), "{fixes}");
    client.passed.clear();
    client.edit(&uri, range([6, 8], [6, 35]), "list.clear();");
    expect_codes(&mut client, &uri, &["missing-library"]);

    client.open(&folder.url("other/Main.t"), other);
    expect_codes(&mut client, &folder.url("other/Main.t"), &["java"]);
    assert_eq!(
        folder.root.read_dir().unwrap().count(),
        5,
        "something was written into the project"
    );
    assert_children_end_with(&mut client.process, 1);
}

/// Sets up a script in place of jdtls. The script notes each start in the file `starts`.
fn with_stand_in(body: &str) -> (Folder, Value) {
    let folder = Folder::new(&[("Main.t", &crate::program("Object o = `suc(zero());"))]);
    let (name, head) = match cfg!(windows) {
        true => ("jdtls.bat", "@echo off\necho started>> \"%~dp0starts\""),
        false => ("jdtls", "#!/bin/sh\necho started >> \"${0%/*}/starts\""),
    };
    folder.write(name, format!("{head}\n{body}\n"));
    #[cfg(unix)]
    std::fs::set_permissions(
        folder.path(name),
        std::os::unix::fs::PermissionsExt::from_mode(0o755),
    )
    .unwrap();
    let java = json!({ "server": folder.path(name), "timeout": 1 });
    (folder, java)
}

#[test]
fn one_that_crashes_or_hangs_is_started_three_times_and_told_of_once() {
    for body in ["exit 3", if cfg!(windows) { ":again\ngoto again" } else { "exec sleep 600" }] {
        let (folder, java) = with_stand_in(body);
        let (mut client, uri) = (start(java::trusting(), &folder, java), folder.url("Main.t"));
        client.open(&uri, &std::fs::read_to_string(folder.path("Main.t")).unwrap());
        expect_codes(&mut client, &uri, &["sort-mismatch"]);
        await_engine(&mut client, &["javac", "none"]);
        assert_eq!(std::fs::read_to_string(folder.path("starts")).unwrap().lines().count(), 3);
        assert_eq!(
            client
                .passed
                .iter()
                .filter(|message| message["method"] == "window/showMessage")
                .count(),
            1
        );
        assert_eq!(children(&client.process), []);
    }
}

#[test]
fn none_starts_in_an_untrusted_workspace_or_from_a_file_of_the_project() {
    let (folder, java) = with_stand_in("exit 3");
    folder.write("tom.toml", format!("[java]\nserver = '{}'", folder.path("jdtls").display()));
    let mut relative = java::trusting();
    relative.current_dir(&folder.root).env("PATH", ".").env_remove("JAVA_HOME");
    for (command, java) in [(client::command(), java), (relative, json!({}))] {
        let mut client = start(command, &folder, java);
        client.open(&folder.url("Main.t"), &crate::program(""));
        await_engine(&mut client, &["none"]);
    }
    assert!(!folder.path("starts").exists());
}

#[test]
fn a_launcher_is_found_on_the_path() {
    let (folder, _) = with_stand_in("exit 3");
    let mut command = java::trusting();
    command.env("PATH", &folder.root).env_remove("JAVA_HOME");
    let mut client = start(command, &folder, json!({}));
    client.open(&folder.url("Main.t"), &crate::program(""));
    client.wait(|message| message["method"] == "window/showMessage");
    assert!(folder.path("starts").exists());
}
