//! The coverage analyses against matching by brute force, on every small ground term.

use std::cell::Cell;

use super::{Exhaustiveness, exhaustiveness};
use crate::diagnostic::Code;
use crate::fixture::Fixture;
use crate::fixture::dice::{Dice, for_all};
use crate::syntax::{Condition, File, Rule, TermId, TermKind};

const SIGNATURE: &str = "%gom { module M imports int abstract syntax
    T = a() | b() | f(x:T) | g(x:T, y:T) | h(x:T, y:T) | n(i:int) | k(z:L)   L = l(T*) }";

#[derive(Clone, Debug, PartialEq)]
struct Ground(&'static str, Vec<Ground>);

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

type Values<'f> = Vec<(&'f str, Ground)>;

struct Matcher<'f> {
    file: &'f File,
    text: &'f str,
}

impl<'f> Matcher<'f> {
    /// Every way to extend `values` so that the pattern matches.
    fn solutions(&self, pattern: TermId, term: &Ground, values: Values<'f>) -> Vec<Values<'f>> {
        let only_if = |holds: bool| if holds { vec![values.clone()] } else { vec![] };
        match &self.file[pattern].kind {
            TermKind::Wildcard { .. } => only_if(true),
            TermKind::Variable { name, .. } => {
                match values.iter().find(|(bound, _)| *bound == name.text) {
                    Some((_, value)) => only_if(value == term),
                    None => vec![[values, vec![(name.text.as_str(), term.clone())]].concat()],
                }
            }
            TermKind::Literal(_) => only_if(&self.text[self.file[pattern].span] == term.0),
            TermKind::Alternatives(literals) => {
                only_if(literals.iter().any(|&literal| self.matches(literal, term)))
            }
            TermKind::Anti(inner) => {
                only_if(self.solutions(*inner, term, values.clone()).is_empty())
            }
            TermKind::Application(application) => {
                let arguments: Vec<TermId> =
                    application.arguments.iter().map(|argument| argument.term).collect();
                match (application.operator.text.as_str(), &term.1[..]) {
                    ("Emptyl", items) => only_if(items.is_empty()),
                    ("Consl", []) => vec![],
                    ("Consl", [first, rest @ ..]) => self.sequence(
                        &arguments,
                        &[first.clone(), Ground("l", rest.to_vec())],
                        values,
                    ),
                    _ if application.heads().all(|head| head.text != term.0) => vec![],
                    (_, items) => self.sequence(
                        &arguments,
                        if application.by_slot { &items[..1] } else { items },
                        values,
                    ),
                }
            }
            other => panic!("{other:?} is not generated"),
        }
    }

    fn sequence(
        &self,
        patterns: &[TermId],
        items: &[Ground],
        values: Values<'f>,
    ) -> Vec<Values<'f>> {
        let Some((&first, rest)) = patterns.split_first() else {
            return if items.is_empty() { vec![values] } else { vec![] };
        };
        let splits: Vec<(Ground, usize)> = match self.file[first].kind.is_star() {
            true => (0..=items.len())
                .map(|length| (Ground("l", items[..length].to_vec()), length))
                .collect(),
            false => items.first().map(|item| (item.clone(), 1)).into_iter().collect(),
        };
        let go_on = |(taken, length): (Ground, usize)| {
            self.solutions(first, &taken, values.clone())
                .into_iter()
                .flat_map(move |values| self.sequence(rest, &items[length..], values))
        };
        splits.into_iter().flat_map(go_on).collect()
    }

    fn matches(&self, pattern: TermId, term: &Ground) -> bool {
        !self.solutions(pattern, term, vec![]).is_empty()
    }

    /// Whatever its guard says.
    fn may_fire(&self, rule: &Rule, term: &Ground) -> bool {
        self.matches(rule.condition.conjuncts()[0].patterns()[0], term)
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
        let program = |rules: String| {
            format!("//- Random.t\n{SIGNATURE}\n%match({sort} subject) {{\n{rules}}}")
        };
        let text = program((0..=dice.roll(6)).map(|_| rule(dice)).collect());
        let fixture = Fixture::new(&text);
        let analysis = fixture.analysis();
        assert_eq!(analysis.errors(), [], "{text}");
        let (block, matcher) = (
            analysis.file().matches()[0],
            Matcher { file: analysis.file(), text: analysis.text() },
        );
        let is_unguarded = |rule: &&Rule| matches!(rule.condition, Condition::Patterns(_));

        for warning in fixture
            .snapshot
            .diagnostics(&analysis)
            .iter()
            .filter(|found| found.code == Code::UnreachableRule)
        {
            let at = block.rules.iter().position(|rule| rule.header == warning.span).unwrap();
            let stops = || {
                block.rules[..at]
                    .iter()
                    .filter(is_unguarded)
                    .filter(|rule| !analysis.text()[rule.span].ends_with("{ }"))
            };
            let reaching = subjects.iter().find(|term| {
                matcher.may_fire(&block.rules[at], term)
                    && !stops().any(|rule| matcher.may_fire(rule, term))
            });
            assert_eq!(reaching, None, "rule {at} can fire in\n{text}");
            unreachable.update(|count| count + 1);
        }
        match analysis
            .with_lints(&fixture.snapshot.workspace, |context| exhaustiveness(context, block))
        {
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
                let added = Fixture::new(&program(
                    patterns.iter().map(|pattern| format!("{pattern} -> {{ }}\n")).collect(),
                ))
                .analysis();
                assert_eq!(added.errors(), [], "{patterns:?}");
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
        let fixture = Fixture::new(&format!(
            "//- Wide.t\n%gom {{ module M abstract syntax B = yes() | no() }} %match({}) {{ {rules} }}",
            subjects.join(",")
        ));
        let analysis = fixture.analysis();
        analysis.with_lints(&fixture.snapshot.workspace, |context| {
            exhaustiveness(context, analysis.file().matches()[0])
        })
    };
    assert!(verdict(4).is_some());
    assert_eq!(verdict(200), None);
}
