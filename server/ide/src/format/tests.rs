//! Tests that formatting is idempotent and keeps the tree.

use base::files::{FileKind, Text};
use base::text::apply_edits;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::{Refusal, format};
use crate::analysis::tests::programs::{folder, seeded};

fn formatted(name: &str, text: &str) -> Result<String, Refusal> {
    let mut files = folder();
    let path = std::env::temp_dir().join(name);
    files.open(&path, 0, text);
    let text = files.text(&files.identify(&path)).unwrap();
    format(&files, &text).map(|edits| apply_edits(&text, &edits))
}

/// The grammar's own tree, and all that is not white space.
fn tree(kind: FileKind, text: &str) -> (String, String) {
    let mut parser = tree_sitter::Parser::new();
    let language = if kind != FileKind::Rules {
        tree_sitter_tom::LANGUAGE
    } else {
        tree_sitter_tom::LANGUAGE_REW
    };
    parser.set_language(&language.into()).unwrap();
    let nodes = parser.parse(text, None).unwrap().root_node().to_sexp();
    (nodes, text.split_ascii_whitespace().collect())
}

/// Checks that formatting does a text no harm, and returns whether the formatter accepted it.
fn is_safe(text: &Text) -> bool {
    let edits = match format(&folder(), text) {
        Err(Refusal::SyntaxError(_)) => return false,
        other => other.unwrap_or_else(|_| panic!("{:?}:\n{}", text.file, &**text)),
    };
    let (kind, once) = (text.file.kind(), apply_edits(text, &edits));
    assert_eq!(tree(kind, text), tree(kind, &once), "{:?}", text.file);
    assert_eq!(
        format(&folder(), &Text::new(&text.file, once.clone())),
        Ok(vec![]),
        "{:?}:\n{once}",
        text.file
    );
    true
}

#[test]
fn it_is_idempotent_and_keeps_the_tree() {
    let files = folder();
    let examples = files
        .projects()
        .project_files(None)
        .into_iter()
        .filter(|listed| listed.file.kind() != FileKind::Java);
    let texts: Vec<_> = examples.filter_map(|listed| files.text(&listed.file).ok()).collect();
    let sound: Vec<_> = texts.iter().filter(|text| is_safe(text)).collect();
    println!("{} of {} have no syntax error", sound.len(), texts.len());
    let blanks =
        ["  ", "\n", "\r\n\r\n\r\n", "\t", " /* é */ ", " // c \n", "\n// c\n", "\n/* a\n b */"];
    let edit = (any::<prop::sample::Index>(), prop::sample::select(blanks.to_vec()));
    let run = TestRunner::new(seeded(1000)).run(
        &(
            prop::sample::select(sound.into_iter().cloned().collect::<Vec<_>>()),
            prop::collection::vec(edit, 1..12),
        ),
        |(original, edits)| {
            let mut text = original.to_string();
            for (place, blank) in edits {
                let places: Vec<usize> =
                    text.match_indices([' ', '\n', ')', ',', ':', '|']).map(|(at, _)| at).collect();
                text.insert_str(*place.get(&places), blank);
            }
            is_safe(&Text::new(&original.file, text));
            Ok(())
        },
    );
    run.unwrap();
}

#[test]
fn a_module() {
    let untidy = "  module a . M imports int,String abstract\n syntax\n\n\n  // Trees.\n T=a( )|f( x : T ,\n n:int ) | // why\n g(T *)|\n h()\n U\n= u()|v();  f : make( x,n ){\n      keep  ( this );\n  }";
    let tidy = "module a.M
imports int, String
abstract syntax

// Trees.
T = a()
  | f(x:T,
      n:int) | // why
    g(T*)
  | h()
U = u() | v();
f:make(x, n) {
      keep  ( this );
  }
";
    assert_eq!(formatted("M.gom", untidy).unwrap(), tidy);
    assert_eq!(
        formatted("M.gom", &untidy.replace('\n', "\r\n")).unwrap(),
        tidy.replace('\n', "\r\n")
    );
}

#[test]
fn slots_that_start_a_line_hang_below_their_operator() {
    let text = "module M\nabstract syntax\nT = long(\na:T,\nb:T)\n| f(a:T,\nb:T)\n";
    let lines = "T = long(\n      a:T,\n      b:T)\n  | f(a:T,\n      b:T)\n";
    assert_eq!(formatted("M.gom", text).unwrap(), format!("module M\nabstract syntax\n{lines}"));
}

#[test]
fn a_rule_file() {
    let untidy = "system  opaque import a . B con c,d:forall 'a . ( 'a->int )  rule f(X ,-1)->g (X)\n;h(\nX)   //= \"a  b\"";
    let tidy = "system opaque\nimport a.B\ncon c, d : forall 'a. ('a -> int)\nrule f(X, -1) -> g (X)\n  ; h(\n    X) //= \"a  b\"\n";
    assert_eq!(formatted("a.rew", untidy).unwrap(), tidy);
}

#[test]
fn a_syntax_error_or_another_language_is_refused() {
    for (name, text) in [
        ("M.gom", "module M abstract syntax T =  f(x:"),
        ("M.gom", "class  A { }"),
        ("a.rew", "rule  f X ->"),
    ] {
        assert!(matches!(formatted(name, text), Err(Refusal::SyntaxError(_))), "{text}");
    }
    assert_eq!(formatted("A.java", "class  A { }"), Err(Refusal::OtherLanguage));
}

#[test]
fn a_program_is_indented_and_its_rules_are_spaced() {
    let untidy = "class A {\n  void f(T e) {\n%match (e){\nadd( x ,y )->{ return g(`x,\n    `y); }\nleaf()   -> {\nswitch (n) {\ncase 1:\nbreak;\n}\n}\n}\n      }\n}\n";
    let tidy = "class A {
  void f(T e) {
    %match(e) {
      add(x, y) -> { return g(`x,
          `y); }
      leaf()   -> {
        switch (n) {
          case 1:
            break;
        }
      }
    }
  }
}
";
    assert_eq!(formatted("A.t", untidy).unwrap(), tidy);
    let with_returns = |text: &str| text.replace('\n', "\r\n");
    assert_eq!(formatted("A.t", &with_returns(untidy)).unwrap(), with_returns(tidy));
}

#[test]
fn literals_and_metaquotes_keep_their_blanks() {
    let kept = ["%[\n      a  {\n b ]%", "\"\"\"\n      a {\n b\"\"\"", "\"{  \""];
    for literal in kept {
        let text = format!("class A {{\n  int n;\nString s = {literal};\nint m;\n}}\n");
        let tidy = format!("class A {{\n  int n;\n  String s = {literal};\n  int m;\n}}\n");
        assert_eq!(formatted("A.t", &text).unwrap(), tidy);
    }
}
