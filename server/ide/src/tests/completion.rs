//! Tests of completion.

use super::{GOM, with_gom};
use crate::completion::{Item, complete};
use crate::fixture::Fixture;

fn items(fixture: Fixture) -> Vec<Item> {
    complete(fixture.project(), &fixture.analysis(), fixture.offset).items
}

fn labels(text: &str) -> Vec<String> {
    items(Fixture::new(text)).into_iter().map(|item| item.label).collect()
}

#[track_caller]
fn starts_with(text: &str, expected: &str) {
    let labels: Vec<String> =
        items(Fixture::new(text)).into_iter().map(|item| item.label + " ").collect();
    assert!(
        labels.concat().starts_with(&format!("{expected} ")),
        "{text} gives {}",
        labels.concat()
    );
}

#[test]
fn only_operators_that_fit_are_offered() {
    assert_eq!(labels("%match(s) { when($0) -> { } }"), ["yes", "no"]);
    starts_with("%match(s) { abs(x) && when($0", "yes no");
    starts_with("%match(s) { abs(x) && when[test=$0", "yes no");
    starts_with("%match(s) {\n abs(x\n ) -> { }\n when(\n $0\n) -> { }\n}", "yes no");
    starts_with("String s = %[ @`flags($0)@ ]%;", "yes no");
    starts_with("%strategy S() extends $0 { } %include { sl.tom }", "mu");
    starts_with("%match(s) { diff(one(), $0", "minus dec");
    starts_with("%match(s) { (suc|minus)($0) -> { } }", "one suc");
    starts_with("%match(s) { when[test=$0] -> { } }", "yes no");
    starts_with("%match(s, Bool t) {\n zero(), $0\n}", "yes no");
    starts_with("%match(s) {\n yes() -> { }\n $0\n}", "yes no");
    starts_with("%match(s) {\n n$0\n yes() -> { }\n}", "n yes no");
    starts_with("void f(Neg s) { %match(s) { $0 } }", "minus dec");
    starts_with("Object o = `flags(yes(), $0", "yes no flags");
    starts_with(
        "%include { sl.tom } %strategy S() extends Identity() { visit Bool { yes() -> $0 } }",
        "yes no",
    );
    starts_with(
        "%gom { module M abstract syntax T = a() | f(x:T) module M:rules() { f(y) -> f($0) } }",
        "y a f",
    );
}

#[test]
fn an_operator_brings_its_slots() {
    let snippet =
        |text| items(with_gom(text)).into_iter().find(|item| item.label == "f").unwrap().snippet;
    assert_eq!(snippet("`g($0)").unwrap(), "f(${1:x}, ${2:n})");
    assert_eq!(snippet("`g($0g(a()))"), None);
}

#[test]
fn variables_in_scope_have_the_star_that_the_list_needs() {
    starts_with("%match(s) {\n plus(a@abs(b), _) && a != $0\n}", "a b");
    starts_with("%match(s) { seq(xs*, y) -> { return `seq($0); } }", "xs* y zero");
    starts_with("%match(s) { seq(xs*, y) -> { return `total($0\n } }", "xs twice");
    starts_with(
        "%match(s) { abs(other) -> { } when(b, z) && !abs(hidden) << z -> { return `$0; } }",
        "b z zero",
    );
}

#[test]
fn slots_not_yet_used() {
    assert_eq!(labels("%match(s) { plus[$0] -> { } }"), ["l", "r"]);
    assert_eq!(labels("%match(s) { plus[l=abs[l=x], $0"), ["r"]);
    assert_eq!(labels("Object o = `plus[$0, r=one()];"), ["l"]);
    assert_eq!(labels("Object o = `abs(plus[$0]);"), ["l", "r"]);
}

#[test]
fn sorts_hooks_members_and_constructs() {
    for place in [
        "%match($0) { }",
        "%op $0",
        "%op Z f(a:$0) { }",
        "%typeterm A extends $0",
        "%oplist Seq l($0",
        "%strategy S() extends Identity() { visit $0 }",
    ] {
        starts_with(place, "Num Z Pos");
    }
    starts_with("%gom { module M abstract syntax T = a() U = f(x:$0) }", "T U int");
    starts_with("%gom { module M abstract syntax T = a()\n a:$0 }", "make make_insert");
    starts_with("//- M.gom\nmodule M abstract syntax T = a()\n a:$0", "make make_insert");
    starts_with("%op Z f() { is_fsym(t) { true } $0 }", "is_fsym make get_slot");
    starts_with("void f() {\n  %ma$0\n}", "%match %include");
}

#[test]
fn include_paths_and_imports() {
    let labels = |text: &str| {
        items(Fixture::new(&format!("{text}{GOM}")))
            .into_iter()
            .map(|item| item.label)
            .collect::<Vec<_>>()
    };
    let paths = labels("//- src/A.t\nclass A { %include { $0 } }");
    assert!(
        ["../term/Term.tom", "../numbers.tom", "sl.tom", "util/types/Map.tom"]
            .iter()
            .all(|path| paths.contains(&path.to_string())),
        "{paths:?}"
    );
    let imports = labels("//- Other.gom\nmodule Other imports int $0\nabstract syntax");
    assert!(
        imports.contains(&"ATermList".into()) && imports.contains(&"Term".into()),
        "{imports:?}"
    );
}

#[test]
fn no_operator_is_offered_in_java() {
    for text in [
        "void f() { pl$0 }",
        "Object o = `one(); use($0);",
        "use(`one(), $0);",
        "%match(s) { abs(x) -> { use($0); } }",
    ] {
        assert!(!labels(text).contains(&"plus".into()), "{text}");
    }
}

#[test]
fn nothing_in_comments_or_strings() {
    for text in [
        "int rest = n %$0",
        "%match(s) { abs(x) -> { use(`abs(x.$0)); } }",
        "%match(s) { // pl$0\n }",
        "%match(s) { /* plus($0 */ }",
        "Object o = `named(\"pl$0\");",
        "String s = \"`plus($0\";",
        "String s = %[ `plus($0 ]%;",
    ] {
        assert!(items(Fixture::new(text)).is_empty(), "{text}");
    }
}

#[test]
fn a_word_that_is_right_as_it_stands_comes_first() {
    for (text, first) in [
        ("%match(s) { when(y$0) -> { } }", Some("y")),
        ("%match(s) { seq(xs*, x) -> { return `seq(x$0); } }", Some("x")),
        ("Object o = `abs(null$0);", Some("null")),
        ("%match(s) {\n plus(\n su,\n ze) && ze != su$0\n}", Some("su")),
        ("void f() { Z ze = ; g(`abs(ze$0) }", Some("ze")),
        ("Z f(Z s) {\n%match(s) {\nplus(\n  su,\n  plus(s, ze$0)\n)\n}\n}", Some("ze")),
        ("  %gom$0", Some("%gom")),
        ("Object o = `flags(y$0);", None),
        ("%match(s) { plus[x$0] -> { } }", None),
    ] {
        let fixture = Fixture::new(text);
        let found = complete(fixture.project(), &fixture.analysis(), fixture.offset);
        let exact = found.items.first().filter(|item| found.is_exact && item.snippet.is_none());
        assert_eq!(exact.map(|item| &*item.label), first, "{text}");
    }
}

#[test]
fn variables_are_offered_in_an_xml_term() {
    let text =
        "%include { dom.tom } %match(s) { <a>child</a> -> { return `xml(doc, <b>ch$0</b>); } }";
    starts_with(text, "child");
}
