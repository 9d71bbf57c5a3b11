//! `tom-lsp check` and `tom-lsp explain`.

use std::path::Path;

use serde_json::Value;

use crate::{Folder, client, program, run};

#[test]
fn the_examples_print_as_the_manual_shows() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/examples");
    let clean =
        run(client::command(), &examples, "check --deny-warnings Peano.t expressions numbers.tom");
    assert_eq!(
        (clean.code, &*clean.out, &*clean.error),
        (0, "", "Checked 4 files: 0 errors, 0 warnings\n")
    );
    for format in ["human", "concise", "github", "json"] {
        let output =
            run(client::command(), &examples, &format!("check --format {format} Mistakes.t"));
        assert_eq!(output.code, 1);
        // The examples may be in a repository, where the format for GitHub counts paths from its root.
        let printed = output.out.replace("file=docs/examples/", "file=");
        insta::assert_snapshot!(format, printed, include_str!("../../docs/examples/Mistakes.t"));
    }
}

#[test]
fn the_exit_code_tells_errors_from_failures() {
    let folder = Folder::new(&[
        ("Warns.t", &program("%match(s) { abs(zero) -> { } }")),
        ("Fails.t", &program("`one(1)")),
        ("data.t", "\0\0\0\x01"),
    ]);
    for (arguments, code, cause) in [
        ("check Warns.t", 0, "1 warning"),
        ("check Warns.t --deny-warnings", 1, "1 warning"),
        ("check", 1, "Checked 3 files: 1 error"),
        ("check Nope.t", 2, "cannot read `Nope.t`"),
        ("check data.t Fails.t", 2, "it is a binary file"),
        ("check -I nowhere", 2, "`-I nowhere` names no folder"),
        ("check --format xml", 2, "invalid value 'xml'"),
        ("explain arty", 2, "did you mean `arity`?"),
        ("explain Warns.t:1", 2, "no rule on line 1"),
        ("explain Warns.t:99", 2, "has no line 99"),
    ] {
        let output = folder.run(arguments);
        assert!(
            output.code == code && output.error.contains(cause),
            "{arguments}: {} {}",
            output.code,
            output.error
        );
    }
    assert!(folder.run("explain Warns.t:2").out.contains("CT-MATCH"));
    assert!(folder.run("explain arity").out.contains("wrong number of arguments"));
}

#[test]
fn walking_skips_what_is_not_tom_and_includes_still_find_it() {
    let wrong = program("`one(1)");
    let folder = Folder::new(&[
        (".gitignore", "gen/"),
        ("gen/Copy.t", &wrong),
        ("gen/emf/model.tom", "%typeterm Model { implement { Model } }"),
        ("t/basic.t", "#!/usr/bin/perl\nmy %op = `ls (`;"),
        ("Plain.java", "class Plain { }"),
        ("old/Old.t", &wrong),
        ("tom.toml", "exclude = ['old/']"),
        ("src/Main.java", "class Main { %include { emf/model.tom } %match(Model m) { } }"),
    ]);
    assert_eq!(folder.run("check").error, "Checked 2 files: 0 errors, 0 warnings\n");
}

#[test]
fn a_stale_generated_mapping_yields_to_its_module() {
    let folder = Folder::new(&[
        ("gen/term/Term.tom", "%typeterm T { implement { term.types.T } } %op T old() { }"),
        ("src/Term.gom", "module Term abstract syntax T = current()"),
        (
            "src/Main.t",
            "class Main { %include { ../gen/term/Term.tom } %match(s) { current() -> { } } }",
        ),
    ]);
    assert_eq!(folder.run("check src/Main.t").code, 0);
}

#[test]
fn an_included_error_is_printed_once_and_the_order_is_stable() {
    let user = "class A { %include { bad.tom } }";
    let folder = Folder::new(&[("b/B.t", user), ("A.t", user), ("bad.tom", "%op Nope f() { }")]);
    let places: Vec<String> = folder
        .run("check --format concise b/B.t A.t")
        .out
        .lines()
        .map(|line| line.split("]:").next().unwrap().into())
        .collect();
    assert_eq!(
        places,
        [
            "A.t:1:22: error[included-error",
            "b/B.t:1:22: error[included-error",
            "bad.tom:1:5: error[unknown-sort"
        ]
    );
}

#[test]
fn include_paths_come_from_the_command_line_the_settings_and_tom_home() {
    let library = Folder::new(&[
        ("extra.tom", "%typeterm X { implement { X } is_sort(t) { true } }"),
        ("share/tom/java/sl.tom", "%op X installed() { }"),
    ]);
    let folder = Folder::new(&[(
        "Main.t",
        "class Main { %include { extra.tom } %include { sl.tom } %match(X s) { installed() -> { } } }",
    )]);
    let check = |home: &Path, include: bool| {
        let mut command = client::command();
        command
            .env("TOM_HOME", home)
            .arg("check")
            .args(["-I".as_ref(), library.root.as_os_str()].iter().filter(|_| include));
        run(command, &folder.root, "Main.t")
    };
    assert!(check(Path::new(""), true).out.contains("unknown-operator"));
    assert!(check(&library.root, false).out.contains("include-not-found"));
    assert_eq!(check(&library.root, true).code, 0);
    assert!(check(&folder.root, true).error.contains("TOM_HOME is"));
    folder.write("tom.toml", format!("include-paths = ['{}']", library.root.display()));
    assert_eq!(check(&library.root, false).code, 0);
}

#[test]
fn settings_change_severities_and_a_bad_one_stops_the_check() {
    let folder = Folder::new(&[("Main.t", &program("`one(1) %match(s) { abs(x) -> { } }"))]);
    folder.write("tom.toml", include_str!("../formats/version-1.toml"));
    let output = folder.run("check --format concise");
    assert!(
        output.code == 0
            && output.out.contains("warning[unused-variable]")
            && !output.out.contains("arity"),
        "{}",
        output.out
    );
    for (settings, cause) in [
        ("[severity]\narity = 'loud'", "`severity.arity` must be error, warning"),
        ("exclude = [", "line 1"),
        ("exclude = ['a/{']", "`exclude`"),
    ] {
        folder.write("tom.toml", settings);
        let output = folder.run("check");
        assert!(
            output.code == 2 && output.error.contains("tom.toml") && output.error.contains(cause),
            "{}",
            output.error
        );
    }
}

#[test]
#[cfg(unix)]
fn source_text_stays_text_in_every_format() {
    let (name, path) = ("a,b::c\n.t", "\"[x](y)%0A::stop\u{1b}[2J.tom");
    let folder = Folder::new(&[(name, &format!("class A {{ %include {{ {path} }} }}"))]);
    let document = |format: &str| {
        serde_json::from_str::<Value>(&folder.run(&format!("check --format {format}")).out).unwrap()
    };
    assert_eq!(document("json")["diagnostics"][0]["message"], format!("cannot find `{path}`"));
    let result = document("sarif")["runs"][0]["results"][0].take();
    assert_eq!(
        result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
        "a%2Cb%3A%3Ac%0A.t"
    );
    assert!(result["message"]["text"].as_str().unwrap().contains(r"\[x\](y)"));
    let github = folder.run("check --format github").out;
    assert!(
        github.starts_with("::error file=a%2Cb%3A%3Ac%0A.t,line=1,")
            && github.contains("%250A")
            && github.lines().count() == 1,
        "{github}"
    );
    assert!(
        ["human", "concise", "github"]
            .iter()
            .all(|format| !folder.run(&format!("check --format {format}")).out.contains('\u{1b}'))
    );
}

#[test]
fn sarif_describes_each_rule_and_counts_paths_from_the_repository() {
    let folder =
        Folder::new(&[(".git/HEAD", ""), ("src/deep/A.t", "class A { %include { lost.tom } }")]);
    let output =
        crate::run(crate::client::command(), &folder.root.join("src"), "check --format sarif");
    let run = serde_json::from_str::<Value>(&output.out).unwrap()["runs"][0].take();
    let (result, rules) = (&run["results"][0], run["tool"]["driver"]["rules"].as_array().unwrap());
    assert_eq!(
        result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
        "src/deep/A.t"
    );
    assert_eq!(rules[result["ruleIndex"].as_u64().unwrap() as usize]["id"], result["ruleId"]);
    for rule in rules {
        let length = |part: &str| rule[part]["text"].as_str().unwrap().len();
        assert!(
            0 < length("shortDescription") && (1..1024).contains(&length("fullDescription")),
            "{rule}"
        );
        assert!(
            length("help") >= length("fullDescription") && rule["help"]["markdown"].is_string(),
            "{rule}"
        );
    }
}

#[test]
fn github_counts_paths_from_the_repository() {
    let folder = Folder::new(&[(".git/HEAD", ""), ("src/Main.t", "class Main { %rule { } }")]);
    let output = run(client::command(), &folder.path("src"), "check --format github");
    assert!(output.out.starts_with("::error file=src/Main.t,"), "{}", output.out);
}

#[test]
fn sarif_says_that_a_run_failed_and_has_no_link_into_the_manual() {
    let folder = Folder::new(&[("Main.t", &program("`one(1)"))]);
    for (paths, is_successful) in
        [("Main.t", true), ("Main.t Gone.t", false), ("-I nowhere", false)]
    {
        let printed = folder.run(&format!("check --format sarif {paths}")).out;
        let log: Value = serde_json::from_str(&printed).unwrap();
        assert_eq!(log["runs"][0]["invocations"][0]["executionSuccessful"], is_successful);
        assert!(!printed.contains("](#") && !printed.contains(".md)"));
    }
}
