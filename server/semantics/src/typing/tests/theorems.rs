//! Theorems 4.2 and 4.4 of the paper, over random signatures, rules and constraint sets.

use std::cell::Cell;

use super::super::check::Checker;
use super::super::{Bindings, generate, type_variable};
use super::extended::Extended;
use super::*;
use crate::dice::{Dice, for_all};
use crate::example::Example;
use syntax::TermId;

const SORTS: usize = 4;
const OPERATORS: usize = 4;

struct Rank {
    sort: usize,
    arguments: Vec<usize>,
    is_list: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Fragment {
    Paper,
    /// The paper's language, extended with aliases, anti-patterns and comparisons.
    Extended,
}

/// The kind of place in which a term is written.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Pattern,
    /// An argument in a pattern, which has an upper bound.
    Argument,
    /// The term is in a pattern, somewhere under `!`.
    Negated,
    Backquote,
    Compared,
}

struct Program {
    fragment: Fragment,
    ranks: Vec<Rank>,
    text: String,
    bound: Vec<&'static str>,
    /// The variables that are an argument in some pattern.
    bounded: Vec<&'static str>,
}

impl Program {
    fn signature(dice: &mut Dice) -> Self {
        let mut text = String::new();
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
        Self { fragment: Fragment::Paper, ranks, text, bound: vec![], bounded: vec![] }
    }

    fn term(&mut self, dice: &mut Dice, depth: usize, place: Place) -> String {
        let is_pattern = !matches!(place, Place::Backquote | Place::Compared);
        match if is_pattern && self.fragment == Fragment::Extended { dice.roll(8) } else { 0 } {
            6 if place != Place::Negated => {
                return format!("{}@{}", self.variable(dice, place), self.term(dice, depth, place));
            }
            7 => return format!("!{}", self.term(dice, depth, Place::Negated)),
            _ => {}
        }
        if depth == 0 || dice.roll(5) < 2 {
            let known = if place == Place::Compared { &self.bounded } else { &self.bound };
            return match is_pattern {
                true => self.variable(dice, place).into(),
                false if known.is_empty() => "f0()".into(),
                false => (*dice.pick(known)).into(),
            };
        }
        let operator = dice.roll(OPERATORS);
        let Rank { is_list, ref arguments, .. } = self.ranks[operator];
        let count = if is_list { dice.roll(3) } else { arguments.len() };
        let inside = if place == Place::Pattern { Place::Argument } else { place };
        let argument = |_| match is_list && is_pattern && dice.roll(2) == 1 {
            true => format!("{}*", self.variable(dice, inside)),
            false => self.term(dice, depth - 1, inside),
        };
        format!("f{operator}({})", (0..count).map(argument).collect::<Vec<_>>().join(","))
    }

    fn variable(&mut self, dice: &mut Dice, place: Place) -> &'static str {
        let name = ["x", "y"][dice.roll(2)];
        self.bound.extend((place != Place::Negated).then_some(name));
        self.bounded.extend((place == Place::Argument).then_some(name));
        name
    }

    fn with_rule(mut self, dice: &mut Dice, fragment: Fragment) -> String {
        self.fragment = fragment;
        let patterns: Vec<String> =
            (0..=dice.roll(3)).map(|_| self.term(dice, 2, Place::Pattern)).collect();
        let mut parts = Vec::new();
        for pattern in patterns {
            let subject =
                if dice.roll(2) == 0 { "s".into() } else { self.term(dice, 1, Place::Backquote) };
            parts.push(format!("{pattern} << {subject}"));
        }
        if fragment == Fragment::Extended && dice.roll(2) == 1 {
            let [left, right] = [(); 2].map(|()| self.term(dice, 1, Place::Compared));
            parts.push(format!("{left} {} {right}", dice.pick(&["==", "!=", "<"])));
        }
        let action = self.term(dice, 1, Place::Backquote);
        format!("{}%match {{ {} -> {{ `{action}; }} }}", self.text, parts.join(" && "))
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
        .map(|constraint| match constraint.force {
            Force::Fallback => constraint,
            _ => Constraint { force: Force::Pattern, ..constraint },
        })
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
    judge_rules(Fragment::Paper);
}

#[test]
fn so_it_is_with_aliases_anti_patterns_and_comparisons() {
    judge_rules(Fragment::Extended);
}

#[test]
fn the_verdict_does_not_depend_on_the_order_of_the_comparisons() {
    for_both_verdicts(500, |dice| {
        let mut program = Program::signature(dice);
        let compared =
            |_| format!("{} == {}", dice.pick(&["x", "y"]), program.term(dice, 1, Place::Compared));
        let mut parts: Vec<String> = (0..4).map(compared).collect();
        let verdicts = [(); 3].map(|()| {
            parts.rotate_left(1);
            parts.swap(0, dice.roll(4));
            let text = format!(
                "{}%match(s, t) {{ x, y && {} -> {{ }} }}",
                program.text,
                parts.join(" && ")
            );
            Example::new(&text)
                .errors
                .iter()
                .all(|error| error.code != base::diagnostic::Code::SortMismatch)
        });
        assert_eq!(verdicts, [verdicts[0]; 3], "{}{parts:?}", program.text);
        verdicts[0]
    });
}

fn judge_rules(fragment: Fragment) {
    for_both_verdicts(1_000, |dice| {
        let text = Program::signature(dice).with_rule(dice, fragment);
        let example = Example::new(&text);
        let (file, signature) = (example.file(), &*example.signature);
        assert_eq!(file.errors, [], "{text}");
        let bindings = Bindings::resolve(file, signature, &NoJava, &mut vec![]);
        let generated = generate(file, signature, &bindings, 0..file.islands.len());
        let named: Vec<TypeVariable> =
            bindings.iter().map(|(id, _)| type_variable(file, id)).collect();
        let rule = &file.matches()[0].rules[0];
        let checks = |types: &[Type]| {
            let context = |term: TermId| Some(types[bindings.of(term)?.index()]);
            let checker = Checker { file, signature, context: &context };
            match fragment {
                Fragment::Paper => checker.rule(rule, &[]).is_ok(),
                Fragment::Extended => Extended(checker).accepts(rule),
            }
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
        let example = Example::new(&text);
        let (signature, types) = (&*example.signature, every_type(&example.signature));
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
