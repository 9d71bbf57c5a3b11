//! Tests of hover, hints, colours and the outline.

use super::with_gom;
use crate::fixture::Fixture;
use crate::inlay_hints::{Switches, inlay_hints};
use crate::{explain, hover, ranges, semantic_tokens, signature_help};
use base::text::{Edit, Span, apply_edits};

fn hover(fixture: Fixture) -> String {
    hover::hover(&fixture.analysis(), fixture.offset)
        .map_or_else(String::new, |(_, markup)| markup.render(true))
}

#[test]
fn hover_on_a_variable_gives_its_sort_and_why() {
    assert_eq!(
        hover(Fixture::new("%match(s) { plus($0a, b) -> {\n`suc(a) } }")),
        "```tom\na: Pos\n```\n\nBecause slot `n` of `suc` needs a `Pos` (line 2)."
    );
    assert!(
        hover(Fixture::new("%match(s) { seq(xs*) -> { `total(xs$0) } }"))
            .starts_with("```tom\nxs*: Seq^seq\n```")
    );
    assert!(
        hover(Fixture::new("%match(Z s) { $0x -> { } }"))
            .ends_with("From its subject: the subject is declared a `Z` (line 1).")
    );
    assert!(
        hover(Fixture::new("void f(Num s) { %match($0s) { one() -> { } } }"))
            .contains("type `Num`, which implements `Num`.\n\nIts patterns match it as a `Pos`.")
    );
    assert_eq!(hover(Fixture::new("Object o = `ho$0st(one());")), "");
}

#[test]
fn hover_on_an_operator_keeps_its_comment_as_text() {
    assert_eq!(
        hover(with_gom("`$0a()")),
        "```tom\na() -> T\n```\n\nThe \\*first\\* \\<b\\>constant\\</b\\>."
    );
    assert_eq!(
        hover(Fixture::new("%include { sl.tom } `$0Try(s)")),
        "```tom\nTry(s1: Strategy) -> Strategy\n```\n\nApplies `s1`, and keeps the term if it fails."
    );
}

#[test]
fn hover_on_a_sort_gives_its_supersorts_and_operators() {
    assert_eq!(
        hover(Fixture::new("%match($0Neg s) { }")),
        "```tom\nNeg <: Z <: Num\n```\n\n```tom\nminus(n: Pos) -> Neg\ndec(m: Neg) -> Neg\n```"
    );
}

#[test]
fn hover_on_a_match_says_what_it_misses() {
    let missing = hover(with_gom("%ma$0tch(s) { a() -> { } f(_, 0) -> { } g(!a()) -> { } }"));
    assert_eq!(
        missing,
        "This match is not exhaustive. No rule matches:\n\n```tom\nf(_,!0)\ng(a())\n```"
    );
    assert!(
        hover(with_gom("%ma$0tch(s) { list() -> { } list(_*, _) -> { } }"))
            .starts_with("This match is exhaustive")
    );
    assert!(
        hover(with_gom("%ma$0tch(T s) { x && x != t -> { } }")).starts_with("Whether some rule")
    );
}

#[test]
fn signature_help_marks_the_slot() {
    let help = |text| {
        let fixture = Fixture::new(text);
        signature_help::signature_help(&fixture.analysis(), fixture.offset)
            .first()
            .map(|help| help.parameters[help.active.unwrap()].clone())
    };
    assert_eq!(help("%match(s) { when(yes(), $0 }").unwrap(), "then: Z");
    assert_eq!(help("%match(s) { plus[r=$0] -> { } }").unwrap(), "r: Z");
    assert_eq!(help("use(`when(host(1, $0").unwrap(), "test: Bool");
    assert_eq!(help("use(`seq(one(), zero(), $0));").unwrap(), "Z*");
    assert_eq!(help("use(`one(), plus($0));"), None);
}

#[test]
fn no_hint_repeats_what_is_written() {
    let analysis =
        Fixture::new("%match(s) { when(_, when(leftBool2, plus(zone, _))) -> { } }").analysis();
    let hints = inlay_hints(
        &analysis,
        Span::new(0, analysis.text().len()),
        Switches { sorts: true, slot_names: true },
    );
    assert_eq!(
        Vec::from_iter(hints.iter().map(|hint| &*hint.label)),
        ["then=", "test=", "then=", "l=", ": Z"]
    );
}

#[test]
fn each_kind_of_inlay_hint_has_a_switch() {
    let analysis = Fixture::new("%match(s) { when(test, sum(xs*)) -> { `xs } }").analysis();
    let hinted = |sorts, slot_names| {
        let hints = inlay_hints(
            &analysis,
            Span::new(0, analysis.text().len()),
            Switches { sorts, slot_names },
        );
        apply_edits(
            analysis.text(),
            &hints
                .into_iter()
                .map(|hint| Edit::insert(hint.offset, hint.label))
                .collect::<Vec<_>>(),
        )
    };
    assert!(hinted(true, false).contains("when(test: Bool, sum(xs*: Z)) -> { `xs }"));
    assert!(hinted(false, true).contains("when(test, then=sum(xs*))"));
}

#[test]
fn semantic_tokens_tell_tom_from_java() {
    let analysis =
        Fixture::new("%match(Z s) { abs[l=x] -> { `abs(host(x, y, null)) } }").analysis();
    let tokens: Vec<String> = semantic_tokens::semantic_tokens(&analysis)
        .map(|token| format!("{} {:?}", &analysis.text()[token.span], token.kind))
        .collect();
    let expected = "Main Sort, Z Sort, s JavaVariable, abs Operator, l Slot, x PatternVariable, abs Operator, host JavaCall, x PatternVariable, y JavaVariable";
    assert_eq!(tokens.join(", "), expected);
}

#[test]
fn folds_keep_the_closing_brace_and_selections_grow() {
    let fixture =
        Fixture::new("\n/* a\n b */\n%match(s) {\n  abs(suc($0x)) -> {\n    use();\n  }\n}");
    let analysis = fixture.analysis();
    let folds: Vec<_> = ranges::folds(&analysis)
        .iter()
        .map(|fold| (fold.first_line, fold.last_line, fold.is_comment))
        .collect();
    assert_eq!(folds, [(0, 7, false), (1, 2, true), (3, 6, false), (4, 5, false)]);
    let selections: Vec<&str> = ranges::selections(&analysis, fixture.offset)
        .into_iter()
        .map(|span| &analysis.text()[span])
        .collect();
    assert_eq!(
        selections[..4],
        ["x", "suc(x)", "abs(suc(x))", "abs(suc(x)) -> {\n    use();\n  }"]
    );
}

#[test]
fn explain_gives_the_solution_or_the_conflict() {
    for (name, rule) in [
        ("solution", "%match { $0sum(x*,y,z*) << sum(one()) -> { `y } }"),
        ("conflict", "%match(s) { $0when(x,x) -> { } }"),
    ] {
        let fixture = Fixture::new(rule);
        insta::assert_snapshot!(
            name,
            explain::explain(&fixture.analysis(), Span::empty(fixture.offset)).unwrap(),
            rule
        );
    }
}
