//! Plans as outlines. `tests/binary/compiler/matching.rs` holds what they compute to a naive matcher.

use semantics::example::Example;

use super::*;
use crate::patterns::{Lowering, Occurrences};

const MODULE: &str =
    "%gom { module M abstract syntax T = a() | b() | f(x:T) | g(l:T, r:T) | list(U*) U = u() }
    %op T mapped() { is_fsym(t) { isSo(t) } }";

/// Returns the plan of some rules, with brackets around what is below each step. It leaves out the steps
/// that only name a value.
fn outline(rules: &str) -> String {
    let example =
        Example::new(&format!("class C {{ {MODULE} void m(T s) {{ %match(s) {{ {rules} }} }} }}"));
    assert!(example.errors.is_empty(), "{:?}", example.errors);
    let (file, signature, typing) = (example.file(), &*example.signature, &example.typing);
    let (occurrences, mut planner) =
        (Occurrences::of(file, typing), Planner::new(signature, &|_| false));
    planner.add_subject(Value::Subject(0), signature.sort("T"), true);
    let mut nodes = Vec::new();
    for (number, rule) in file.matches()[0].rules.iter().enumerate() {
        let lowering = Lowering {
            text: example.text(),
            file,
            signature,
            typing,
            occurrences: &occurrences,
            rule,
            subjects: 1,
        };
        nodes.extend(planner.plan(number, &lowering.rule().unwrap()).unwrap());
    }
    show(&share(nodes, &planner.values, signature, true), signature)
}

fn show(nodes: &[Node], signature: &Signature) -> String {
    let name = |operators: &[OperatorId]| signature[operators[0]].name.to_string();
    let of_node = |node: &Node| match node {
        Node::Fire(rule) => rule.to_string(),
        Node::Refute => "refute".into(),
        Node::Switch { cases, .. } => {
            let cases = cases
                .iter()
                .map(|(operators, next)| format!("{}: {}", name(operators), show(next, signature)));
            format!("switch({})", cases.collect::<Vec<_>>().join(", "))
        }
        Node::Step { step, next, .. } => {
            let head = match step {
                Step::Test(Test::HasOperator(_, operators)) => name(operators),
                Step::Test(Test::Equal(..)) => "equal".into(),
                Step::Test(Test::AtEnd(_)) => "end".into(),
                Step::Test(Test::HasElement(_)) => "more".into(),
                Step::EachSplit { .. } => "loop".into(),
                Step::Unless(refutation) => format!("unless[{}]", show(refutation, signature)),
                _ => return show(next, signature),
            };
            format!("{head}({})", show(next, signature))
        }
    };
    nodes.iter().map(of_node).collect::<Vec<_>>().join(" ")
}

#[test]
fn rules_share_their_tests_and_keep_their_order() {
    assert_eq!(outline("f(a()) -> {} b() -> {} f(_) -> {}"), "f(a(0) 2) b(1)");
    assert_eq!(outline("f(a()) -> {} _ -> {} f(_) -> {}"), "f(a(0)) 1 f(2)");
}

#[test]
fn a_choice_among_operators_is_one_switch() {
    assert_eq!(
        outline("a() -> {} b() -> {} f(_) -> {} g(x,x) -> {}"),
        "switch(a: 0, b: 1, f: 2, g: equal(3))"
    );
}

#[test]
fn the_users_own_test_runs_for_each_rule() {
    assert_eq!(outline("mapped() -> {} mapped() -> {}"), "mapped(0) mapped(1)");
}

#[test]
fn only_a_star_before_the_end_is_a_loop() {
    assert_eq!(outline("list(_, rest*) -> {}"), "list(more(0))");
    assert_eq!(outline("list(_*, x, _*, x) -> {}"), "list(loop(loop(equal(end(0)))))");
}

#[test]
fn an_anti_pattern_waits_for_the_variables_that_it_reads() {
    assert_eq!(outline("g(!f(x), f(x)) -> {}"), "g(f(unless[f(equal(refute))](0)))");
}
