//! The coverage analyses against matching by brute force, on every small ground term.

mod completeness;
mod matcher;

use std::cell::Cell;

use matcher::{Ground, Matcher};

use super::{Exhaustiveness, exhaustiveness};
use crate::dice::{Dice, for_all};
use base::diagnostic::Code;
use semantics::example::Example;
use syntax::{Condition, Rule};

const SIGNATURE: &str = "%gom { module M imports int abstract syntax
    T = a() | b() | f(x:T) | g(x:T, y:T) | h(x:T, y:T) | n(i:int) | k(z:L)   L = l(T*) }";

fn terms(size: usize) -> Vec<Ground> {
    let leaf = |head| Ground(head, vec![]);
    if size == 1 {
        return ["a", "b"]
            .map(leaf)
            .into_iter()
            .chain(["0", "7"].map(|number| Ground("n", vec![leaf(number)])))
            .collect();
    }
    let unary = terms(size - 1).into_iter().map(|inner| Ground("f", vec![inner]));
    let lists = sequences(size - 2).into_iter().map(|items| Ground("k", vec![Ground("l", items)]));
    let pairs = sequences(size - 1).into_iter().filter(|items| items.len() == 2);
    unary
        .chain(lists)
        .chain(pairs.flat_map(|pair| ["g", "h"].map(|head| Ground(head, pair.clone()))))
        .collect()
}

fn sequences(size: usize) -> Vec<Vec<Ground>> {
    let split = |first| {
        terms(first).into_iter().flat_map(move |head| {
            sequences(size - first).into_iter().map(move |rest| [vec![head.clone()], rest].concat())
        })
    };
    if size == 0 { vec![vec![]] } else { (1..=size).flat_map(split).collect() }
}

fn pattern(dice: &mut Dice, depth: usize) -> String {
    let inner = |dice: &mut Dice| pattern(dice, depth - 1);
    match dice.roll(if depth == 0 { 5 } else { 14 }) {
        0 | 1 => "_".into(),
        2 => (*dice.pick(&["u", "v"])).into(),
        3 => "a()".into(),
        4 => (*dice.pick(&["b()", "(a|b)()", "n(0)", "n(_)", "n(0|1)"])).into(),
        5 | 6 => format!("f({})", inner(dice)),
        7 => format!("{}({},{})", dice.pick(&["g", "h", "(g|h)"]), inner(dice), inner(dice)),
        8 => format!("{}[x={}]", dice.pick(&["g", "(f|g|h)"]), inner(dice)),
        9 => format!("!{}", inner(dice).replace(['u', 'v'], "_")),
        _ => format!("k({})", list(dice, depth)),
    }
}

fn list(dice: &mut Dice, depth: usize) -> String {
    let item = |dice: &mut Dice| match dice.roll(8) {
        0..3 => "_*".into(),
        3 => "s*".into(),
        _ => pattern(dice, depth.saturating_sub(2)),
    };
    match dice.roll(8) {
        6 => "Emptyl()".into(),
        7 if depth > 0 => format!("Consl({},{})", pattern(dice, 0), list(dice, depth - 1)),
        _ => format!("l({})", (0..dice.roll(4)).map(|_| item(dice)).collect::<Vec<_>>().join(",")),
    }
}

#[test]
fn no_unreachable_rule_can_fire_and_no_missing_pattern_is_matched() {
    let trees: Vec<Ground> = (1..=4).flat_map(terms).collect();
    let lists: Vec<Ground> = (0..=4).flat_map(sequences).map(|items| Ground("l", items)).collect();
    let [unreachable, missing, exhaustive] = [(); 3].map(|()| Cell::new(0));
    for_all(500, |dice| {
        let (sort, subjects) = if dice.roll(2) == 0 { ("T", &trees) } else { ("L", &lists) };
        let rule = |dice: &mut Dice| {
            let head = if sort == "T" { pattern(dice, 2) } else { list(dice, 3) };
            format!(
                "{head} {}\n",
                dice.pick(&[
                    "-> { return; }",
                    "-> { return; }",
                    "-> { throw e; }",
                    "-> { }",
                    "&& p > 0 -> { return; }"
                ])
            )
        };
        let program = |rules: String| format!("{SIGNATURE}\n%match({sort} subject) {{\n{rules}}}");
        let text = program((0..=dice.roll(6)).map(|_| rule(dice)).collect());
        let example = Example::new(&text);
        assert_eq!(example.errors, [], "{text}");
        let (block, matcher) =
            (example.file().matches()[0], Matcher { file: example.file(), text: example.text() });
        let is_unguarded = |rule: &&Rule| matches!(rule.condition, Condition::Patterns(_));

        for warning in crate::with_context(&example, |context| crate::run(context, |_| true))
            .iter()
            .filter(|found| found.code == Code::UnreachableRule)
        {
            let at = block.rules.iter().position(|rule| rule.header == warning.span).unwrap();
            // There is only one guard, so it holds for the earlier rules if it does for this one.
            let stops = || {
                block.rules[..at]
                    .iter()
                    .filter(|rule| is_unguarded(rule) || !is_unguarded(&&block.rules[at]))
                    .filter(|rule| !example.text()[rule.span].ends_with("{ }"))
            };
            let reaching = subjects.iter().find(|term| {
                matcher.may_fire(&block.rules[at], term)
                    && !stops().any(|rule| matcher.may_fire(rule, term))
            });
            assert_eq!(reaching, None, "rule {at} can fire in\n{text}");
            unreachable.update(|count| count + 1);
        }
        match crate::with_context(&example, |context| exhaustiveness(context, block)) {
            Some(Exhaustiveness::Exhaustive) => {
                let unmatched = subjects.iter().find(|term| {
                    !block
                        .rules
                        .iter()
                        .filter(is_unguarded)
                        .any(|rule| matcher.may_fire(rule, term))
                });
                assert_eq!(unmatched, None, "{text}");
                exhaustive.update(|count| count + 1);
            }
            Some(Exhaustiveness::Missing { patterns, .. }) => {
                let added = Example::new(&program(
                    patterns.iter().map(|pattern| format!("{pattern} -> {{ }}\n")).collect(),
                ));
                assert_eq!(added.errors, [], "{patterns:?}");
                let (cases, of_cases) =
                    (added.file().matches()[0], Matcher { file: added.file(), text: added.text() });
                let mut matched = subjects
                    .iter()
                    .filter(|term| block.rules.iter().any(|rule| matcher.may_fire(rule, term)));
                assert_eq!(
                    matched
                        .find(|term| cases.rules.iter().any(|case| of_cases.may_fire(case, term))),
                    None,
                    "{patterns:?} in\n{text}"
                );
                missing.update(|count| count + 1);
            }
            Some(Exhaustiveness::Undecided) | None => {}
        }
    });
    assert!(
        [&unreachable, &missing, &exhaustive].iter().all(|count| count.get() > 50),
        "{unreachable:?} {missing:?} {exhaustive:?}"
    );
}

#[test]
fn nothing_is_said_when_the_budget_runs_out() {
    // Each rule fixes three of many columns, which is satisfiability in disguise.
    let verdict = |columns: usize| {
        let cell = |rule: usize, column: usize| match (rule * 7
            + column * column * 3
            + rule * column)
            % 11
        {
            0 => "yes()",
            1 => "no()",
            _ => "_",
        };
        let rows = (1..columns * 4).map(|rule| {
            (0..columns).map(|column| cell(rule, column)).collect::<Vec<_>>().join(",")
        });
        let rules: String =
            rows.filter(|row| row.contains('(')).map(|row| format!("{row} -> {{ }}\n")).collect();
        let subjects: Vec<String> = (0..columns).map(|column| format!("B s{column}")).collect();
        let example = Example::new(&format!(
            "%gom {{ module M abstract syntax B = yes() | no() }} %match({}) {{ {rules} }}",
            subjects.join(",")
        ));
        crate::with_context(&example, |context| {
            exhaustiveness(context, example.file().matches()[0])
        })
    };
    assert!(verdict(4).is_some());
    assert_eq!(verdict(200), None);
}
