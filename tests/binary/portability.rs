//! What differs between systems: the case of names, backslashes, wildcards and reserved names.

use base::system::IGNORES_CASE;
use serde_json::json;

use crate::client::{self, at};
use crate::screen::Screen;
use crate::{Folder, TERM, USER, program, run};

#[test]
fn an_extension_has_no_case() {
    let wrong = program("Object o = `suc();");
    let folder = Folder::new(&[
        ("Other.T", &wrong),
        ("SHAPE.GOM", "module Shape abstract syntax S = s(x:U)"),
        ("X.REW", "system rhostk eval 1"),
    ]);
    let report = folder.run("check --format concise").out;
    assert!(report.contains("Other.T:2") && report.contains("SHAPE.GOM:1"), "{report}");
    assert_eq!(folder.run("eval X.REW").out, "1: 1\n");
}

#[test]
fn an_include_ignores_case_where_the_disk_does_and_says_so() {
    for (written, right) in [
        ("Numbers.TOM", "numbers.tom"),
        ("SL.tom", "sl.tom"),
        ("Util/arraylist.tom", "util/ArrayList.tom"),
    ] {
        let folder =
            Folder::new(&[("Main.t", &format!("class Main {{ %include {{ {written} }} }}"))]);
        let report = folder.run("check --format concise Main.t").out;
        let expected = if IGNORES_CASE {
            format!("warning[include-case]: the file is spelt `{right}`")
        } else {
            "include-not-found".into()
        };
        assert!(report.contains(&expected) && report.lines().count() == 1, "{report}");
    }
}

#[test]
fn a_backslash_in_exclude_parts_folders() {
    let wrong = program("Object o = `suc();");
    let folder = Folder::new(&[
        ("gen/old/A.t", &wrong),
        ("more/B.t", &wrong),
        ("#C.t", &wrong),
        ("tom.toml", r"exclude = ['gen\old', 'more\*.t', '\#C.t']"),
    ]);
    assert_eq!(folder.run("check").code, 0);
}

#[test]
fn wildcards_are_expanded_without_a_shell() {
    let folder = Folder::new(&[
        ("[src]/A.t", &program("")),
        ("[src]/B.t", &program("")),
        ("[src]/C.gom", ""),
    ]);
    let separator = std::path::MAIN_SEPARATOR;
    assert_eq!(
        folder.run(&format!("check [src]{separator}*.t")).error,
        "Checked 2 files: 0 errors, 0 warnings\n"
    );
    assert_eq!(folder.run("check *.rew").error, "error: no file matches `*.rew`\n");
}

#[test]
fn a_reserved_name_stops_an_expansion_before_it_starts() {
    let folder = Folder::new(&[("M.gom", "module M abstract syntax Aux = a() Con = c(x:Aux)")]);
    let output = folder.run("expand --into out M.gom");
    if output.code == 0 {
        assert!(folder.path("out/m/types/Aux.java").is_file());
    } else {
        assert!(
            cfg!(windows) && output.error.contains("Windows allows no file"),
            "{}",
            output.error
        );
        assert!(!folder.path("out").exists());
    }
}

#[test]
fn completions_name_the_commands() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(
            run(client::command(), &std::env::temp_dir(), &format!("completions {shell}"))
                .out
                .contains("gomantlradaptor")
        );
    }
}

#[test]
#[cfg(unix)]
fn bash_completes_commands_flags_and_values() {
    let script = run(client::command(), &std::env::temp_dir(), "completions bash").out;
    let folder = Folder::new(&[("completions.bash", &script)]);
    let press_tab = r#"source completions.bash
        function=$(complete -p tom-lsp); function=${function#*-F }
        COMP_WORDS=(tom-lsp "$@") COMP_CWORD=$#
        ${function%% *} tom-lsp "${COMP_WORDS[$#]}" "${COMP_WORDS[$# - 1]}"
        echo "${COMPREPLY[*]}""#;
    for (typed, wanted) in
        [("ch", "check"), ("check --fo", "--format"), ("check --format s", "sarif")]
    {
        let mut bash = std::process::Command::new("bash");
        bash.current_dir(&folder.root).args(["-c", press_tab, "bash"]).args(typed.split(' '));
        assert_eq!(String::from_utf8(bash.output().unwrap().stdout).unwrap().trim(), wanted);
    }
}

#[test]
fn the_library_is_not_renamed_under_another_spelling_of_its_home() {
    let text = "class Main { %include { mine.tom }\nObject o = `one(); }";
    let library = "%typeterm N { implement { Object } } %op N one() { make() { null } }";
    let folder = Folder::new(&[("app/Main.t", text), ("Tom/share/tom/mine.tom", library)]);
    let home = folder.path("Tom").to_str().unwrap().to_owned();
    let mut command = client::command();
    command.env("TOM_HOME", if IGNORES_CASE { home.to_ascii_lowercase() } else { home });
    let (mut client, uri) = (
        client::Client::start(command, Some(&folder.path("app")), json!({})).0,
        folder.url("app/Main.t"),
    );
    let mut params = at(&uri, [1, 13]);
    params["newName"] = "two".into();
    let id = client.open(&uri, text).ask("textDocument/rename", params);
    assert!(client.answer(id)["error"]["message"].as_str().unwrap().contains("standard library"));
}

#[test]
fn a_file_that_is_opened_in_another_case_is_the_same_file() {
    let folder = Folder::new(&[("Main.t", USER), ("Term.gom", TERM)]);
    let mut screen = Screen::new(folder.serve());
    screen.client.open(&folder.url("Main.t"), USER);
    let name = if IGNORES_CASE { "TERM.gom" } else { "Term.gom" };
    screen.client.open(&folder.url(name), &TERM.replace("leaf", "tip"));
    screen.expect(&["Main.t: unknown-operator"]);
}
