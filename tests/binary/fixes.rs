//! Every quick fix that is offered on a program of `tests/mistakes.txt` or `tests/cases.txt` makes it better.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::client::apply;
use crate::{Folder, NUMBERS, cases, java, mistakes};

struct Fixed {
    name: String,
    title: String,
    before: String,
    after: String,
    fixes_error: bool,
}

/// The result of each fix that edits the program itself. Silencing a diagnostic is no fix.
fn apply_every_fix(programs: &[(String, String)]) -> Vec<Fixed> {
    let folder = Folder::new(&[]);
    let literals = json!({ "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } });
    let mut client = folder
        .serve_with(json!({ "capabilities": { "textDocument": { "codeAction": literals } } }))
        .0;
    let mut fixed = Vec::new();
    for (name, text) in programs.iter().filter(|(_, text)| text.is_ascii()) {
        let uri = folder.url(name);
        for diagnostic in client.open(&uri, text).latest(&uri) {
            let context = json!({ "diagnostics": [], "only": ["quickfix"] });
            let params = json!({ "textDocument": { "uri": uri }, "range": diagnostic["range"], "context": context });
            for action in
                client.request("textDocument/codeAction", params).as_array().into_iter().flatten()
            {
                let title = action["title"].as_str().unwrap().to_owned();
                let is_for_it = action["diagnostics"][0]["message"] == diagnostic["message"];
                let edits = action["edit"]["changes"][&uri].as_array();
                if let Some(edits) = edits.filter(|_| is_for_it && !title.starts_with("Allow")) {
                    let (before, after) = (text.clone(), apply(text, edits));
                    fixed.push(Fixed {
                        name: name.clone(),
                        title,
                        before,
                        after,
                        fixes_error: diagnostic["severity"] == 1,
                    });
                }
            }
        }
        client.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
    }
    fixed
}

/// The messages of the errors in each top folder.
fn errors_by_folder(folder: &Folder, arguments: &str) -> HashMap<String, Vec<String>> {
    let report: Value = serde_json::from_str(&folder.run(arguments).out).unwrap();
    let mut errors: HashMap<String, Vec<String>> = HashMap::new();
    for error in report["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|found| found["severity"] == "error")
    {
        let top = error["path"].as_str().unwrap().split('/').next().unwrap();
        errors.entry(top.into()).or_default().push(error["message"].as_str().unwrap().into());
    }
    errors
}

/// The fixes after which a program has more errors, or has not lost the one that they were for.
fn failures(programs: &[(String, String)], arguments: &str) -> Vec<String> {
    let (fixed, folder) = (apply_every_fix(programs), Folder::new(&[]));
    assert!(!fixed.is_empty());
    for (number, fix) in fixed.iter().enumerate() {
        for (stage, text) in [("before", &fix.before), ("after", &fix.after)] {
            folder.write(&format!("{stage}{number}/{}", fix.name), text);
            folder.write(&format!("{stage}{number}/numbers.tom"), NUMBERS);
            folder.write(&format!("{stage}{number}/tom.toml"), "");
        }
    }
    let mut errors = errors_by_folder(&folder, arguments);
    let failure = |(number, fix): (usize, &Fixed)| {
        let [before, after] = ["before", "after"]
            .map(|stage| errors.remove(&format!("{stage}{number}")).unwrap_or_default());
        let is_better = after.len() + usize::from(fix.fixes_error) <= before.len();
        (!is_better).then(|| format!("{}, {}: {after:?}\n{}", fix.name, fix.title, fix.after))
    };
    fixed.iter().enumerate().filter_map(failure).collect()
}

#[test]
fn after_each_fix_a_whole_program_builds() {
    let programs: Vec<_> =
        mistakes::cases().map(|case| (case.name.into(), case.text.into())).collect();
    let arguments =
        if java::javac().is_some() { "check --java --format json" } else { "check --format json" };
    let failures = failures(&programs, arguments);
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// These programs call methods that they do not declare, so javac has nothing to add.
#[test]
fn after_each_fix_a_typing_case_has_fewer_errors() {
    let programs: Vec<_> = cases::cases().map(|case| ("Main.t".into(), case.program)).collect();
    let failures = failures(&programs, "check --format json");
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
