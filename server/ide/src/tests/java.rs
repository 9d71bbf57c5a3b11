//! The features, through Java.

use crate::completion::complete;
use crate::fixture::{Fixture, show};
use crate::hover::hover;
use crate::navigation::definitions;
use crate::rename::rename;

use super::GOM;

/// `Main.t` is a class with these members. `others` are more files.
fn project(members: &str, others: &str) -> Fixture {
    let head = "import term.types.*;\nclass Main { %include { term/Term.tom }";
    Fixture::new(&format!("//- Main.t\n{head}\n{members} }}\n{others}{GOM}"))
}

#[test]
fn a_name_leads_to_its_declaration() {
    let base = "//- Base.java\nclass Base {\nint count; static int twice(int n) { return n; } }\n";
    for (members, expected) in [
        ("T of(T own) { return `g($0own); }", "Main.t:3 own"),
        ("T help(T t) { return t; }\nT of(T t) { return `g($0help(t)); }", "Main.t:3 help"),
        ("class Sub extends Base { T of() { return `f(a(), $0count); } }", "Base.java:2 count"),
        ("int of() { return Base.$0twice(1); }", "Base.java:2 twice"),
        ("$0T field;", "Term.gom:4 T"),
        ("int of(T t) { return t.getx().$0getn(); }", "Term.gom:5 n"),
        ("boolean of(T t) { %match(t) { g(y) -> { return `y.$0isg(); } } }", "Term.gom:6 g"),
        (
            "%include { sl.tom } %strategy S(k:T) extends Identity() {\nvisit T { a() -> { return $0k; } } }",
            "Main.t:3 k",
        ),
    ] {
        let fixture = project(members, base);
        let found: Vec<String> =
            definitions(&fixture.analysis(), fixture.offset).iter().map(show).collect();
        assert_eq!(found, [expected], "{members}");
    }
}

#[test]
fn hover_shows_the_java_or_the_gom_declaration() {
    for (members, expected) in [
        ("void of(long total) { $0total++; }", "long total"),
        ("int of(T t) { return t.$0getn(); }", "n:int"),
    ] {
        let fixture = project(members, "");
        let shown = hover(&fixture.analysis(), fixture.offset).unwrap().1.render(false);
        assert!(shown.replace(": ", ":").contains(expected), "{shown}");
    }
}

#[test]
fn variables_methods_and_accessors_are_completed() {
    let labels = |members| {
        let fixture = project(members, "");
        let found = complete(fixture.project(), &fixture.analysis(), fixture.offset);
        found.items.into_iter().map(|item| item.label.to_string()).collect::<Vec<_>>()
    };
    let place = |all: &[String], name: &str| {
        all.iter()
            .position(|label| label.split('(').next() == Some(name))
            .unwrap_or_else(|| panic!("no {name} in {all:?}"))
    };
    let in_slot = labels("T help() { return null; } T of(String about, T zed) { return `g($0); }");
    assert!(place(&in_slot, "zed") < place(&in_slot, "about"));
    place(&in_slot, "help");
    place(&labels("void of(T subject) { %match($0) { } }"), "subject");
    let after_dot = labels("void of(T t) { t.$0 }");
    assert!(["getx", "setn", "isg"].iter().all(|name| place(&after_dot, name) < after_dot.len()));
}

const PLAIN: &str = "//- Plain.java
import term.types.T;
class Plain { int of(T t, Other o) { return t.isf() && t instanceof term.types.t.f ? t.getn() : o.getn(); } }
class Other { int getn() { return 0; } }
";

fn renamed(mut fixture: Fixture, new: &str) -> (String, Vec<String>) {
    let renamed = rename(fixture.project(), &fixture.analysis(), fixture.offset, new).unwrap();
    let doubtful = renamed
        .doubtful
        .iter()
        .flat_map(|file| file.edits.iter().map(|_| file.text.file.name().to_string()))
        .collect();
    fixture.apply(&renamed.files);
    (fixture.text(), doubtful)
}

#[test]
fn a_rename_follows_what_gom_generates() {
    for (members, new, parts) in [
        ("$0T field;", "Tree", ["import term.types.Tree;", "of(Tree t,", "term.types.tree.f ?"]),
        ("T t = `$0f(a(), 1);", "fork", ["t.isfork()", "term.types.t.fork ?", "`fork(a(), 1)"]),
        (
            "int of(T t) { return t.$0getn(); }",
            "size",
            ["f(x:T, size:int)", "t.getsize() : o.getn()", "int getn()"],
        ),
    ] {
        let (text, doubtful) = renamed(project(members, PLAIN), new);
        assert!(parts.iter().all(|part| text.contains(part)) && doubtful.is_empty(), "{text}");
    }
}

#[test]
fn what_may_not_be_ours_is_left_for_confirmation() {
    let (text, doubtful) = renamed(
        project("T t = `f[$0n=1, x=a()]; int of(Unseen u) { return u.getn(); }", ""),
        "size",
    );
    assert!(text.contains("u.getn()"), "{text}");
    assert_eq!(doubtful, ["Main.t"]);
}

#[test]
fn an_operator_is_renamed_in_its_grammar() {
    let grammar = "//- Ast.g\ngrammar Ast;\noptions { output=AST; tokenVocab=AstTokens; }\nsum : 'Plus' a=sum -> ^(Plus $a); // Plus\n";
    let fixture = Fixture::new(&format!(
        "//- Ast.gom\nmodule Ast abstract syntax E = $0Plus(e:E)\n{grammar}"
    ));
    let (text, _) = renamed(fixture, "Add");
    assert!(text.contains("'Plus' a=sum -> ^(Add $a); // Plus"), "{text}");
}

#[test]
fn locals_and_private_members_are_renamed() {
    let members = "private T $0kept; T of() { T other = this.kept; return `g(kept); } T own(T kept) { return kept; }";
    let (text, _) = renamed(project(members, ""), "held");
    assert!(text.contains("T held; T of() { T other = this.held; return `g(held); } T own(T kept) { return kept; }"), "{text}");
    let fixture = project("T of(T $0one, T two) { return `g(one); }", "");
    assert!(rename(fixture.project(), &fixture.analysis(), fixture.offset, "two").is_err());
    assert!(renamed(fixture, "first").0.contains("T of(T first, T two) { return `g(first); }"));
}
