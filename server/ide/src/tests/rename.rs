//! Tests of rename.

use super::{GOM, with_gom};
use crate::fixture::Fixture;
use crate::rename::rename;

/// Returns the text after a rename, or the reason why the rename is refused.
fn renamed(mut fixture: Fixture, new: &str) -> Result<String, String> {
    let (codes, renamed) =
        (fixture.codes(), rename(fixture.project(), &fixture.analysis(), fixture.offset, new)?);
    fixture.apply(&renamed.files);
    assert_eq!(fixture.codes(), codes);
    Ok(fixture.text())
}

#[track_caller]
fn becomes(fixture: Fixture, new: &str, parts: &[&str]) {
    let text = renamed(fixture, new).unwrap();
    assert!(parts.iter().all(|part| text.contains(part)), "{text}");
}

#[test]
fn a_variable_keeps_to_its_rule() {
    let fixture = Fixture::new(
        "%match(s) { seq($0x*) -> { int x; `seq(x*); %match(x) { seq(x*) -> { } } } total(x) << t -> { `x } }",
    );
    becomes(
        fixture,
        "y",
        &["seq(y*) -> { int x; `seq(y*); %match(y) { seq(y*) -> { } } } total(x) << t -> { `x }"],
    );
}

#[test]
fn derived_names_follow() {
    let body = "%include { sl.tom } `_list(Is_Conslist()) %match(s) { Cons$0list[Headlist=h] -> { `Emptylist() } }";
    becomes(
        with_gom(body),
        "Many",
        &["L = Many(T*)", "`_Many(Is_ConsMany())", "ConsMany[HeadMany=h] -> { `EmptyMany() }"],
    );
    becomes(
        with_gom("%match($0T s) { RefT[labelT=l] -> { } }"),
        "U",
        &["U = a()", "f(x:U, n:int)", "RefU[labelU=l]"],
    );
}

#[test]
fn a_slot_is_one_symbol_within_its_sort() {
    becomes(
        with_gom("%match(s) { (f|g)[$0x=y] -> { } }"),
        "arg",
        &["f(arg:T, n:int)", "g(arg:T)", "(f|g)[arg=y]"],
    );
    becomes(
        Fixture::new("%op Z w($0k:Z) { get_slot(k, t) { $t.k } }"),
        "key",
        &["w(key:Z) { get_slot(key, t) { $t.k } }"],
    );
}

#[test]
fn a_strategy_parameter_is_renamed_in_java_too() {
    let fixture = Fixture::new(
        "%include { sl.tom } %strategy S($0k:Z) extends Identity() { visit Z { abs(x) -> { k.add(it.k, `abs(k)); } } }",
    );
    becomes(fixture, "key", &["S(key:Z)", "key.add(it.k, `abs(key))"]);
}

#[test]
fn a_refusal_gives_its_reason() {
    let elsewhere = format!(
        "//- A.t\nclass A {{ %include {{ term/Term.tom }} `$0a() }}//- B.t\nclass B {{ %include {{ term/Term.tom }} `host() }}{GOM}"
    );
    for (fixture, new, reason) in [
        (with_gom("`$0g(a())"), "f", "an operator `f` already exists"),
        (with_gom("%op T Consk() { } `$0list()"), "k", "an operator `Consk` already exists"),
        (with_gom("%match($0T s) { }"), "L", "a sort `L` already exists"),
        (with_gom("`f[$0n=1]"), "x", "`f` already has a slot `x`"),
        (Fixture::new(&elsewhere), "host", "capture the Java call at B.t:1"),
        (with_gom("%match(s) { f($0y, z) -> { } }"), "z", "captured by the variable `z`"),
        (
            with_gom("%match(s) { g($0y) -> { `f(y, count) } }"),
            "count",
            "captured by the variable `count`",
        ),
        (
            with_gom("%match(s) { g(z) -> { %match(t) { g($0y) -> { } } } }"),
            "z",
            "captured by the variable `z`",
        ),
        (with_gom("%match(s) { g($0y) -> { } }"), "a", "mistaken for the constant"),
        (with_gom("`$0g(a())"), "2x", "not a valid name"),
        (with_gom("`$0g(a())"), "class", "not a valid name"),
        (with_gom("%include { sl.tom } `$0Fail()"), "Stop", "standard library"),
        (with_gom("`g($0java)"), "other", "is a Java name"),
        (
            Fixture::new("%op Z u($0k:Z) { } %op Z v(k:Z) { } %match(s) { (u|v)[k=x] -> { } }"),
            "j",
            "`v` has no slot `j`",
        ),
    ] {
        let refusal = renamed(fixture, new).unwrap_err();
        assert!(refusal.contains(reason), "{refusal}");
    }
}
