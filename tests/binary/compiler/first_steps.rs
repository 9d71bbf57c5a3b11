//! A new project, the tutorial, and what the server offers an editor for running.

use serde_json::{Value, json};

use super::succeeded;
use crate::client::{self, Client, range};
use crate::{Folder, java};

#[test]
fn a_new_project_checks_clean_and_nothing_is_overwritten() {
    let folder = Folder::new(&[]);
    succeeded(folder.run("new made"));
    assert_eq!(succeeded(folder.run("check --deny-warnings made")), "");
    assert!(folder.run("new made").error.contains("is not empty"));
}

/// In the tutorial, a `console` block has a command with its output, and a `diff` block edits the file that
/// its first line names.
#[test]
fn the_tutorial_holds() {
    let Some(_) = java::libraries("junit4") else { return };
    let (folder, page) = (Folder::new(&[]), include_str!("../../../docs/tutorial.md"));
    let (mut current, mut commands) = (folder.root.clone(), 0);
    for (language, block) in
        page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
    {
        if language == "diff" {
            let path = current.join(block.lines().next().unwrap().trim_start_matches("--- "));
            let side = |other: char| {
                block
                    .lines()
                    .skip(1)
                    .filter(|line| !line.starts_with(other))
                    .map(|line| format!("{}\n", line.get(1..).unwrap_or_default()))
                    .collect::<String>()
            };
            let text = std::fs::read_to_string(&path).unwrap();
            assert!(text.contains(&side('+')), "{block}");
            std::fs::write(path, text.replace(&side('+'), &side('-'))).unwrap();
        }
        for step in block.split("$ ").skip(1).filter(|_| language == "console") {
            let (command, expected) = step.split_once('\n').unwrap();
            match command.split_once(' ').unwrap() {
                ("cd", name) => current.push(name),
                (_, arguments) => {
                    assert_eq!(crate::run(client::command(), &current, arguments).out, expected)
                }
            }
            commands += 1;
        }
    }
    assert!(commands >= 5);
}

const TESTS: &str = "package app;
import org.junit.Test;
public class AllTest { %include { int.tom }
  @Test public void adds() { }
  @org.junit.Test(timeout = 9) public void fails() { throw new AssertionError(\"no\"); }
  public void helper() { }
  public static class Old extends junit.framework.TestCase { public void testOld() { } }
  public static void main(String[] args) { }
}";

fn lenses(client: &mut Client, uri: &str) -> Vec<Value> {
    client
        .request("textDocument/codeLens", json!({ "textDocument": { "uri": uri } }))
        .as_array()
        .unwrap()
        .clone()
}

#[test]
fn each_main_and_each_test_has_its_lenses_and_can_run_alone() {
    let folder = Folder::new(&[("app/AllTest.t", TESTS)]);
    let (mut client, uri) = (folder.serve(), folder.url("app/AllTest.t"));
    let all = lenses(client.open(&uri, TESTS), &uri);
    let shown = |lens: &Value| {
        format!(
            "{} {} {}",
            lens["range"]["start"]["line"],
            lens["command"]["command"],
            lens["command"]["arguments"][0]["test"]
        )
        .replace('"', "")
    };
    let names = [
        "app.AllTest",
        "app.AllTest.adds",
        "app.AllTest.fails",
        "app.AllTest$Old",
        "app.AllTest$Old.testOld",
    ];
    let of_tests =
        [2, 3, 4, 6, 6].iter().zip(names).map(|(line, name)| format!("{line} tom.test {name}"));
    assert_eq!(
        all.iter().step_by(2).map(shown).collect::<Vec<_>>(),
        of_tests.chain(["7 tom.run null".into()]).collect::<Vec<_>>()
    );
    assert!(all.iter().skip(1).step_by(2).all(|lens| lens["command"]["command"] == "tom.debug"));
    let listed = client.request("tom/tests", json!({}));
    assert_eq!(
        listed.as_array().unwrap().iter().map(|test| &test["name"]).collect::<Vec<_>>(),
        names
    );

    let Some(class_path) = java::libraries("junit4 hamcrest") else { return };
    let only =
        |name: &str| folder.run(&format!("test --json --class-path {class_path} --only {name}"));
    let results: Value = serde_json::from_str(&only("app.AllTest.fails").out).unwrap();
    let failure = json!({ "name": "app.AllTest.fails", "outcome": "failed", "message": "no", "path": folder.path("app/AllTest.t"), "line": 5 });
    assert_eq!(results["tests"], json!([failure]));
    assert!(succeeded(only("Old")).contains("testOld"));
    assert!(only("Gone").error.contains("no test is named `Gone`"));
}

#[test]
fn an_empty_file_offers_a_skeleton_that_checks_clean() {
    let folder = Folder::new(&[("app/Other.t", "package app; class Other { }")]);
    let abilities = json!({ "textDocument": { "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } } } });
    let (mut client, _) = folder.serve_with(json!({ "capabilities": abilities }));
    for (name, start) in
        [("app/Fresh.t", "package app;\n\npublic class Fresh"), ("app/Sig.gom", "module Sig")]
    {
        let uri = folder.url(name);
        let edit = lenses(client.open(&uri, ""), &uri)[0]["command"]["arguments"][0].take();
        let params = json!({ "textDocument": { "uri": uri }, "range": range([0, 0], [0, 0]), "context": { "diagnostics": [] } });
        assert_eq!(client.request("textDocument/codeAction", params)[0]["edit"], edit);
        let text = edit["changes"][&uri][0]["newText"].as_str().unwrap();
        assert!(text.starts_with(start), "{text}");
        assert_eq!(client.edit(&uri, Value::Null, text).latest(&uri), [Value::Null; 0]);
    }
}

#[test]
fn generated_sources_follow_each_save_in_a_trusted_workspace() {
    let folder = Folder::new(&[("Sig.gom", "module Sig abstract syntax T = a()")]);
    let start = |command, into| {
        let options = json!({ "initializationOptions": { "generatedSources": into, "java": { "enable": false } } });
        Client::start(command, Some(&folder.root), options).0
    };
    let (_untrusted, mut client) =
        (start(client::command(), "never"), start(java::trusting(), "generated"));
    let comes_to = |present: &str, absent: &str| {
        let has = |name| folder.path(&format!("generated/sig/types/t/{name}.java")).exists();
        let is_so = |_| {
            std::thread::sleep(std::time::Duration::from_millis(100));
            has(present) && !has(absent)
        };
        assert!((0..600).any(is_so), "{present}");
    };
    comes_to("a", "b");
    folder.write("Sig.gom", "module Sig abstract syntax T = b()");
    client.notify(
        "textDocument/didSave",
        json!({ "textDocument": { "uri": folder.url("Sig.gom") } }),
    );
    comes_to("b", "a");
    assert!(!folder.path("never").exists());
}
