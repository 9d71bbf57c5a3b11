//! Tests of definitions and references.

use super::{GOM, with_gom};
use crate::fixture::{Fixture, show};
use crate::{hierarchy, navigation, references, symbols};

fn definition(fixture: Fixture) -> String {
    show(&navigation::definitions(&fixture.analysis(), fixture.offset).pop().unwrap())
}

#[test]
fn definition_goes_to_the_source_of_a_generated_name() {
    for (body, expected) in [
        ("`$0f(a(), 1)", "Term.gom:5 f"),
        ("`Cons$0list(a(), r)", "Term.gom:7 list"),
        ("`$0_g(s)", "Term.gom:6 g"),
        ("`RefT$0(s)", "Term.gom:4 T"),
        ("%match(s) { f[$0n=1] -> { } }", "Term.gom:5 n"),
        ("%match($0L s) { }", "Term.gom:7 L"),
        ("%include { sl.tom } `$0Fail()", "basic.tom:65 Fail"),
        ("%match(s) { g(y) -> {\n`$0y } }", "Main.t:1 y"),
        ("void f(T s) {\n%match($0s) { } }", "Main.t:1 s"),
    ] {
        assert_eq!(definition(with_gom(body)), expected, "{body}");
    }
}

#[test]
fn type_definition_and_links() {
    let fixture = with_gom("%include { int.tom } %match(s) { list($0y) -> { } }");
    assert_eq!(
        show(&navigation::type_definition(&fixture.analysis(), fixture.offset).unwrap()),
        "Term.gom:4 T"
    );
    let targets: Vec<String> =
        navigation::links(&fixture.analysis()).iter().map(|(_, target)| show(target)).collect();
    assert_eq!(targets, ["Term.gom:1 Term", "int.tom:1 "]);
}

#[test]
fn references_cross_files_and_skip_namesakes() {
    let fixture = Fixture::new(&format!(
        "//- A.t\nclass A {{ %include {{ term/Term.tom }} `$0list() }}
         //- B.t\nclass B {{ %include {{ term/Term.tom }} `Emptylist() list() }}
         //- C.t\nclass C {{ %gom {{ module Own abstract syntax U = list() }} `list() }}{GOM}"
    ));
    let found = |with_declarations| {
        let places = references::references(
            fixture.project(),
            &fixture.analysis(),
            fixture.offset,
            with_declarations,
        )
        .unwrap();
        places.iter().map(show).collect::<Vec<_>>()
    };
    assert_eq!(found(true), ["A.t:1 list", "B.t:1 Emptylist", "Term.gom:7 list"]);
    assert_eq!(found(false).len(), 2);
}

#[test]
fn highlights_stay_in_the_rule() {
    let fixture = Fixture::new(
        "%match(s) { plus($0x, x) -> { %match(x) { abs(x) -> { } } } abs(x) -> { `x } }",
    );
    let kinds: Vec<bool> = references::highlights(&fixture.analysis(), fixture.offset)
        .iter()
        .map(|found| found.is_declaration)
        .collect();
    assert_eq!(kinds, [true, false, false, false]);
}

#[test]
fn symbols_nest_and_are_found_by_their_letters() {
    let fixture = with_gom("%strategy Lift(k:T) extends Identity() { visit T { } }");
    let declared = syntax::outline::declared_in(
        &semantics::resolve::source(&fixture.files, &fixture.written[1]).syntax,
    );
    let paths: Vec<String> =
        declared.iter().take(5).map(|entry| format!("{}/{}", entry.parent, entry.name)).collect();
    assert_eq!(paths, ["/Term", "Term/T", "T/a", "T/f", "f/x"]);
    let found: Vec<_> = symbols::search(fixture.project(), "lit")
        .into_iter()
        .map(|(_, entry)| entry.name)
        .collect();
    assert_eq!(found, ["lit", "Lift", "list"]);
}

#[test]
fn the_hierarchy_goes_both_ways() {
    let fixture = Fixture::new("`$0zero()");
    let analysis = fixture.analysis();
    let names = |members: Vec<hierarchy::Member>| {
        members.into_iter().map(|member| member.name).collect::<Vec<_>>()
    };
    assert_eq!(hierarchy::prepare(&analysis, fixture.offset).unwrap().name, "Z");
    assert_eq!(names(hierarchy::supersorts(&analysis, "Z")), ["Num"]);
    assert_eq!(names(hierarchy::subsorts(&analysis, "Z")), ["Pos", "Neg"]);
}
