//! Builds that exist already: Tom's commands, ANTLR, and the manual's recipe for Ant.

use std::path::Path;
use std::process::Command;

use super::succeeded;
use crate::{Folder, Output, java};

const ANTLR: &str = "antlr3 antlr3-runtime stringtemplate4";

const MODULE: &str = "module sums.Tree imports int abstract syntax
Sum = Number(value:int) | Plus(terms:Terms)
Terms = Terms(Sum*)";

const GRAMMAR: &str = "grammar Sums;
options { output = AST; ASTLabelType = Tree; tokenVocab = TreeTokens; }
@header { package sums; }
@lexer::header { package sums; }
sum : atom ('+' atom)* -> ^(Plus ^(Terms atom+)) ;
atom : DIGITS -> ^(Number DIGITS) ;
DIGITS : '0'..'9'+ ;";

const MAIN: &str = r#"package sums;
import org.antlr.runtime.*;
import sums.tree.types.*;
public class Main {
  %include { tree/Tree.tom }
  public static void main(String[] args) throws Exception {
    SumsParser parser = new SumsParser(new CommonTokenStream(new SumsLexer(new ANTLRStringStream("1+20"))));
    Sum sum = (Sum) sums.tree.TreeAdaptor.getTerm((org.antlr.runtime.tree.Tree) parser.sum().getTree());
    %match(sum) { Plus(Terms(_*, Number(n), _*)) -> { System.out.print(`n + ";"); } }
  }
}"#;

fn with_parser() -> Folder {
    Folder::new(&[("sums/Tree.gom", MODULE), ("sums/Sums.g", GRAMMAR), ("sums/Main.t", MAIN)])
}

/// Runs a script, with links to the binary under its own name and under those of Tom's commands.
fn shell(folder: &Folder, script: &str) -> Output {
    let links = tempfile::tempdir().unwrap();
    for name in ["tom-lsp", "tom", "gom", "gomantlradaptor"] {
        std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_tom-lsp"), links.path().join(name)).unwrap();
    }
    folder.write("script", script);
    let mut command = Command::new("sh");
    command.env("PATH", format!("{}:{}", links.path().display(), std::env::var("PATH").unwrap()));
    command.env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR")).env_remove("TOM_HOME");
    crate::run(command, &folder.root, "-e script")
}

#[test]
fn a_script_for_toms_commands_needs_no_edit() {
    let Some(class_path) = java::libraries(ANTLR) else { return };
    let script = format!(
        "export CLASSPATH={class_path}
        gom -d gen sums/Tree.gom
        gomantlradaptor -d gen -p sums sums/Tree.gom
        java org.antlr.Tool -o gen -lib gen/sums/tree sums/Sums.g
        tom -O --pretty -d gen sums/Main.t
        javac -nowarn -d . -sourcepath gen gen/sums/Main.java
        java -cp .:$CLASSPATH sums.Main"
    );
    let folder = with_parser();
    // The second time, old output lies around.
    for _ in 0..2 {
        assert_eq!(succeeded(shell(&folder, &script)), "1;20;");
    }
    let tokens = std::fs::read_to_string(folder.path("gen/sums/tree/TreeTokens.tokens")).unwrap();
    assert!(tokens.contains("Plus=1"), "{tokens}");
}

#[test]
fn run_calls_the_adaptor_and_antlr_or_says_what_to_add() {
    let Some(class_path) = java::libraries(ANTLR) else { return };
    let folder = with_parser();
    assert_eq!(
        succeeded(folder.run(&format!("run --class-path {class_path} sums/Main.t"))),
        "1;20;"
    );
    let tool_alone =
        format!("run --class-path {} sums/Main.t", class_path.split(':').next().unwrap());
    for output in ["run sums/Main.t", &tool_alone].map(|arguments| folder.run(arguments)) {
        assert!(
            output.code == 1 && output.error.contains("stringtemplate4.jar"),
            "{}",
            output.error
        );
    }
}

#[test]
fn another_host_an_unknown_flag_and_a_wrong_program_are_refused() {
    let folder =
        Folder::new(&[("Wrong.t", &crate::program("void f(Z z) { %match(z) { suc() -> { } } }"))]);
    for (arguments, code, words) in [
        ("tom --cCode Wrong.t", 2, "asks for C"),
        ("tom --prety Wrong.t", 2, "`--pretty`"),
        ("tom Wrong.t", 1, "error[arity]"),
    ] {
        let output = folder.run(arguments);
        assert!(output.code == code && output.error.contains(words), "{}", output.error);
    }
    assert!(!folder.path("Wrong.java").exists());
}

#[test]
fn the_manuals_recipe_for_ant_builds() {
    let Some(_) = java::libraries("ant") else { return };
    let page =
        std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/building.md"))
            .unwrap();
    let recipe = page.split("```xml\n").find(|block| block.starts_with("<project")).unwrap();
    let main = super::main_with("T = a()", "", "System.out.print(`a());");
    let folder =
        Folder::new(&[("build.xml", recipe.split("```").next().unwrap()), ("src/Main.t", &main)]);
    assert_eq!(succeeded(shell(&folder, "ant >&2; ant >&2; java -cp classes Main")), "a()");
}
