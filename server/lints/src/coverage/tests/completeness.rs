//! Where coverage claims to be exact, it finds everything.
//!
//! That is with no guard, no repeated variable and no `!` under another. The patterns are kept so
//! small that the terms below tell any two sets of them apart.

use std::cell::Cell;

use base::diagnostic::Code;

use super::super::{Exhaustiveness, exhaustiveness};
use super::matcher::{Ground, Matcher};
use crate::dice::{Dice, for_all};
use semantics::example::Example;
use syntax::Rule;

const SIGNATURE: &str =
    "%gom { module M abstract syntax T = a() | b() | f(x:T) | g(x:T, y:T)  L = l(T*) }";

/// Each way to choose the operators of the top `depth` levels.
fn trees(depth: usize) -> Vec<Ground> {
    let below = if depth == 1 { vec![Ground("a", vec![])] } else { trees(depth - 1) };
    let mut all = vec![Ground("a", vec![]), Ground("b", vec![])];
    for left in &below {
        all.push(Ground("f", vec![left.clone()]));
        all.extend(below.iter().map(|right| Ground("g", vec![left.clone(), right.clone()])));
    }
    all
}

fn lists(longest: usize) -> Vec<Ground> {
    let items = &trees(1)[..3];
    let longer = |lists: &Vec<Vec<Ground>>| {
        let with = |list: &Vec<Ground>, item: &Ground| list.iter().chain([item]).cloned().collect();
        Some(lists.iter().flat_map(|list| items.iter().map(move |item| with(list, item))).collect())
    };
    std::iter::successors(Some(vec![vec![]]), longer)
        .take(longest + 1)
        .flatten()
        .map(|items| Ground("l", items))
        .collect()
}

fn tree_pattern(dice: &mut Dice, depth: usize, may_negate: bool) -> String {
    let inner = |dice: &mut Dice| tree_pattern(dice, depth - 1, may_negate);
    match dice.roll(if depth == 0 { 4 } else { 10 }) {
        0 | 1 => "_".into(),
        2 | 3 => (*dice.pick(&["a()", "b()", "(a|b)()"])).into(),
        4 | 5 => format!("f({})", inner(dice)),
        6 => format!("(f|g)[x={}]", inner(dice)),
        7 if may_negate => format!("!{}", tree_pattern(dice, depth, false)),
        _ => format!("g({},{})", inner(dice), inner(dice)),
    }
}

fn list_pattern(dice: &mut Dice) -> String {
    let items: Vec<&str> =
        (0..dice.roll(4)).map(|_| *dice.pick(&["_*", "_*", "_", "a()", "b()", "!a()"])).collect();
    format!("l({})", items.join(","))
}

fn program<'p>(sort: &str, patterns: impl IntoIterator<Item = &'p String>) -> Example {
    let rules: String =
        patterns.into_iter().map(|pattern| format!("{pattern} -> {{ return; }}\n")).collect();
    Example::new(&format!("{SIGNATURE}\n%match({sort} subject) {{\n{rules}}}"))
}

/// The first rule that each term matches.
fn firing(example: &Example, terms: &[Ground]) -> Vec<Option<usize>> {
    let matcher = Matcher { file: example.file(), text: example.text() };
    let rules: &[Rule] = &example.file().matches()[0].rules;
    terms.iter().map(|term| rules.iter().position(|rule| matcher.may_fire(rule, term))).collect()
}

#[test]
fn every_covered_rule_and_every_missing_term_is_reported() {
    let (trees, lists) = (trees(3), lists(6));
    let [covered, exhaustive, partial] = [(); 3].map(|()| Cell::new(0));
    for_all(300, |dice| {
        let (sort, terms) = if dice.roll(2) == 0 { ("T", &trees) } else { ("L", &lists) };
        let count = 1 + dice.roll(6);
        let pattern =
            |_| if sort == "T" { tree_pattern(dice, 2, true) } else { list_pattern(dice) };
        let example = program(sort, &(0..count).map(pattern).collect::<Vec<_>>());
        let (text, block) = (example.text(), example.file().matches()[0]);
        let fired = firing(&example, terms);

        let warnings = crate::with_context(&example, |context| {
            crate::run(context, |code| code == Code::UnreachableRule)
        });
        let matcher = Matcher { file: example.file(), text };
        for (at, rule) in block.rules.iter().enumerate() {
            // One that matches nothing, such as `!_`, is not hidden by an earlier one.
            if terms.iter().any(|term| matcher.may_fire(rule, term)) {
                let is_reported = warnings.iter().any(|warning| warning.span == rule.header);
                assert_eq!(is_reported, !fired.contains(&Some(at)), "rule {at} of\n{text}");
                covered.update(|count| count + usize::from(is_reported));
            }
        }

        match crate::with_context(&example, |context| exhaustiveness(context, block)) {
            Some(Exhaustiveness::Exhaustive) => {
                assert!(!fired.contains(&None), "{text}");
                exhaustive.update(|count| count + 1);
            }
            Some(Exhaustiveness::Missing { patterns, has_more }) => {
                assert!(fired.contains(&None), "{text}");
                // A list that must avoid an item at any depth has no finite set of patterns.
                if sort == "T" && !has_more {
                    let added = firing(&program(sort, &patterns), terms);
                    let is_exact = fired
                        .iter()
                        .zip(added)
                        .all(|(firing, added)| firing.is_some() != added.is_some());
                    assert!(is_exact, "{patterns:?} for\n{text}");
                }
                partial.update(|count| count + 1);
            }
            other => panic!("{other:?} for\n{text}"),
        }
    });
    let counts = [covered, exhaustive, partial].map(Cell::into_inner);
    assert!(counts.iter().all(|&count| count > 40), "{counts:?}");
}
