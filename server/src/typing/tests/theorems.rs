//! Theorems 4.2 and 4.4 of the paper, over random signatures, rules and constraint sets.

use std::cell::Cell;

use super::super::check::Checker;
use super::super::{Bindings, generate, type_variable};
use super::*;
use crate::fixture::Fixture;
use crate::fixture::dice::{Dice, for_all};
use crate::syntax::TermId;

const SORTS: usize = 4;
const OPERATORS: usize = 4;

struct Rank {
    sort: usize,
    arguments: Vec<usize>,
    is_list: bool,
}

struct Program {
    ranks: Vec<Rank>,
    text: String,
    bound: Vec<&'static str>,
}

impl Program {
    fn signature(dice: &mut Dice) -> Self {
        let mut text = String::from("//- Random.t\n");
        for sort in 0..SORTS {
            let above =
                (sort > 0 && dice.roll(5) < 4).then(|| format!("extends S{}", dice.roll(sort)));
            text += &format!(
                "%typeterm S{sort} {} {{ implement {{ C{sort} }} }}\n",
                above.unwrap_or_default()
            );
        }
        let mut ranks = Vec::new();
        for operator in 0..OPERATORS {
            let is_list = operator > 0 && dice.roll(2) == 1;
            let arity = if is_list { 1 } else { dice.roll(3).min(operator) };
            let rank = Rank {
                sort: dice.roll(SORTS),
                arguments: (0..arity).map(|_| dice.roll(SORTS).min(dice.roll(SORTS))).collect(),
                is_list,
            };
            let slots: Vec<String> = rank
                .arguments
                .iter()
                .enumerate()
                .map(
                    |(at, sort)| {
                        if is_list { format!("S{sort}*") } else { format!("a{at}:S{sort}") }
                    },
                )
                .collect();
            text += &format!(
                "%op{} S{} f{operator}({}) {{ }}\n",
                if is_list { "list" } else { "" },
                rank.sort,
                slots.join(",")
            );
            ranks.push(rank);
        }
        Self { ranks, text, bound: vec![] }
    }

    fn term(&mut self, dice: &mut Dice, depth: usize, is_pattern: bool) -> String {
        if depth == 0 || dice.roll(5) < 2 {
            return match is_pattern {
                true => self.variable(dice).into(),
                false if self.bound.is_empty() => "f0()".into(),
                false => (*dice.pick(&self.bound)).into(),
            };
        }
        let operator = dice.roll(OPERATORS);
        let (is_list, arity) = (self.ranks[operator].is_list, self.ranks[operator].arguments.len());
        let count = if is_list { dice.roll(3) } else { arity };
        let argument = |_| match is_list && is_pattern && dice.roll(2) == 1 {
            true => format!("{}*", self.variable(dice)),
            false => self.term(dice, depth - 1, is_pattern),
        };
        format!("f{operator}({})", (0..count).map(argument).collect::<Vec<_>>().join(","))
    }

    fn variable(&mut self, dice: &mut Dice) -> &'static str {
        self.bound.push(["x", "y"][dice.roll(2)]);
        self.bound[self.bound.len() - 1]
    }

    fn with_rule(mut self, dice: &mut Dice) -> String {
        let patterns: Vec<String> = (0..=dice.roll(3)).map(|_| self.term(dice, 2, true)).collect();
        let mut subject =
            |_| if dice.roll(2) == 0 { "s".into() } else { self.term(dice, 1, false) };
        let matchings: Vec<String> =
            patterns.iter().map(|pattern| format!("{pattern} << {}", subject(()))).collect();
        let action = self.term(dice, 1, false);
        format!("{}%match {{ {} -> {{ `{action}; }} }}", self.text, matchings.join(" && "))
    }
}

fn every_type(signature: &Signature) -> Vec<Type> {
    let decorations = || signature.operators().map(Some).chain([None]);
    signature
        .sorts()
        .take(SORTS)
        .flat_map(|sort| decorations().map(move |decoration| Type { sort, decoration }))
        .collect()
}

fn some_assignment(
    types: &[Type],
    chosen: &mut Vec<Type>,
    count: usize,
    holds: &dyn Fn(&[Type]) -> bool,
) -> bool {
    if chosen.len() == count {
        return holds(chosen);
    }
    types.iter().any(|&next| {
        chosen.push(next);
        let is_found = some_assignment(types, chosen, count, holds);
        chosen.pop();
        is_found
    })
}

fn shuffled(mut constraints: Vec<Constraint>, dice: &mut Dice) -> Vec<Constraint> {
    (1..constraints.len()).for_each(|last| constraints.swap(last, dice.roll(last + 1)));
    constraints
        .into_iter()
        .map(|constraint| Constraint { force: Force::Pattern, ..constraint })
        .collect()
}

/// Inference must agree with `holds` on the variables in `named`, in any order of the constraints.
fn judge(
    dice: &mut Dice,
    signature: &Signature,
    constraints: &[Constraint],
    total: usize,
    named: &[TypeVariable],
    holds: &dyn Fn(&[Type]) -> bool,
) -> Result<bool, String> {
    let types = every_type(signature);
    let verdicts = [constraints.to_vec(), shuffled(constraints.to_vec(), dice)]
        .map(|constraints| solved(&constraints, total, signature));
    for solution in verdicts.iter().flatten() {
        // Variables that nothing bounds may all take any one type.
        let context: Vec<Type> = named
            .iter()
            .map(|&variable| solution.type_of(variable).unwrap_or(Type::plain(types[0].sort)))
            .collect();
        holds(&context).then_some(()).ok_or(format!("unsound: {context:?}"))?;
    }
    match verdicts.map(|verdict| verdict.is_some()) {
        [true, true] => Ok(true),
        [false, false] if some_assignment(&types, &mut vec![], named.len(), holds) => {
            Err("incomplete".into())
        }
        [false, false] => Ok(false),
        _ => Err("the verdict depends on the order".into()),
    }
}

/// Fails unless each verdict is common, since a generator that gave only one would test little.
fn for_both_verdicts(cases: u32, verdict: impl Fn(&mut Dice) -> bool) {
    let counts = [Cell::new(0), Cell::new(0)];
    for_all(cases, |dice| counts[usize::from(verdict(dice))].update(|count| count + 1));
    let [failed, typed] = counts.map(Cell::into_inner);
    assert!(failed * 8 > typed && typed * 8 > failed, "{typed} typed and {failed} not");
}

#[test]
fn inference_on_rules_is_sound_complete_and_free_of_order() {
    for_both_verdicts(1_000, |dice| {
        let text = Program::signature(dice).with_rule(dice);
        let analysis = Fixture::new(&text).analysis();
        let (file, signature) = (analysis.file(), analysis.signature());
        assert_eq!(file.errors, [], "{text}");
        let bindings = Bindings::resolve(file, signature, &analysis.source().java(), &mut vec![]);
        let generated = generate(file, signature, &bindings);
        let named: Vec<TypeVariable> =
            bindings.iter().map(|(id, _)| type_variable(file, id)).collect();
        let rule = &file.matches()[0].rules[0];
        let checks = |types: &[Type]| {
            let context = |term: TermId| Some(types[bindings.of(term)?.index()]);
            Checker { file, signature, context: &context }.rule(rule, &[]).is_ok()
        };
        judge(dice, signature, &generated.constraints, generated.type_variables, &named, &checks)
            .unwrap_or_else(|fault| panic!("{fault}\n{text}"))
    });
}

#[test]
fn the_solver_is_sound_complete_and_free_of_order() {
    const FREE: u32 = 3;
    for_both_verdicts(1_000, |dice| {
        let text = Program::signature(dice).text;
        let analysis = Fixture::new(&text).analysis();
        let (signature, types) = (analysis.signature(), every_type(analysis.signature()));
        // The variables after the free ones stand for ground types, which can so be on either side.
        let grounds: Vec<Type> = (0..3)
            .map(|_| {
                if dice.roll(3) == 0 {
                    *dice.pick(&types)
                } else {
                    Type::plain(dice.pick(&types).sort)
                }
            })
            .collect();
        let total = FREE as usize + grounds.len();
        let random = |_| {
            let (free, any) = (dice.roll(FREE as usize) as u32, dice.roll(total) as u32);
            let (left, right) = if dice.roll(2) == 0 { (free, any) } else { (any, free) };
            constraint(
                left,
                if dice.roll(6) == 5 { Relation::Equal } else { Relation::Subtype },
                Operand::Variable(TypeVariable(right)),
            )
        };
        let links: Vec<Constraint> = (0..6).map(random).collect();
        let holds = |free: &[Type]| {
            let value = |variable: TypeVariable| {
                *free
                    .get(variable.index())
                    .unwrap_or_else(|| &grounds[variable.index() - free.len()])
            };
            links.iter().all(|link| match (link.relation, link.right) {
                (Relation::Equal, Operand::Variable(right)) => value(link.left) == value(right),
                (_, Operand::Variable(right)) => {
                    value(link.left).is_subtype(value(right), signature)
                }
                (_, Operand::Ground(_)) => unreachable!(),
            })
        };
        let fixed = (FREE..).zip(&grounds).map(|(variable, &ground)| {
            constraint(variable, Relation::Equal, Operand::Ground(ground))
        });
        let (all, named): (Vec<_>, Vec<_>) =
            (fixed.chain(links.clone()).collect(), (0..FREE).map(TypeVariable).collect());
        judge(dice, signature, &all, total, &named, &holds)
            .unwrap_or_else(|fault| panic!("{fault}\n{text}\n{all:#?}"))
    });
}
