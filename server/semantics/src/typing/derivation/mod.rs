//! One rule's inference, written out in the paper's terms.

mod summary;

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::check::{Checker, Rejection};
use super::solve::{Bound, Conflict, Failure, Solution, Step, Steps, solve};
use super::{
    Bindings, Constraint, Force, Host, Operand, Reason, Relation, Type, TypeVariable, VariableKind,
    generate, type_variable,
};
use crate::signature::{Signature, SortId};
use base::text::Span;
use syntax::{Condition, File, Match, MatchKind, Rule};

struct Printer<'a> {
    text: &'a str,
    signature: &'a Signature,
    constraints: &'a [Constraint],
    solution: &'a Solution,
    /// The constraints of the rule and of its match's header, each with its number in the printout.
    shown: FxHashMap<usize, usize>,
    /// Type variables are numbered as they first appear.
    numbers: RefCell<FxHashMap<TypeVariable, usize>>,
}

pub fn derivation(
    text: &str,
    file: &File,
    signature: &Signature,
    bindings: &Bindings,
    host: &dyn Host,
    block: &Match,
    rule: &Rule,
) -> String {
    let generated = generate(file, signature, bindings, 0..file.islands.len());
    let constraints = &generated.constraints;
    let solution = solve(constraints, generated.type_variables, signature, host, Steps::Kept);
    let header = match &block.kind {
        MatchKind::Visit(sort) => vec![sort.span],
        _ => block.subjects().iter().map(|subject| subject.span).collect(),
    };
    let is_shown = |span: Span| {
        rule.span.contains(span) || header.iter().any(|subject| subject.contains(span))
    };
    let relevant: Vec<usize> =
        (0..constraints.len()).filter(|&index| is_shown(constraints[index].origin.span)).collect();
    let shown = relevant.iter().enumerate().map(|(number, &index)| (index, number + 1)).collect();
    let printer = Printer {
        text,
        signature,
        constraints,
        solution: &solution,
        shown,
        numbers: RefCell::default(),
    };

    let mut variables: Vec<_> = file
        .term_ids()
        .filter(|&term| is_shown(file[term].span))
        .filter_map(|term| bindings.of(term))
        .collect();
    variables.sort_unstable();
    variables.dedup();
    let name =
        |id| format!("{}{}", bindings[id].name.text, if bindings[id].is_star { "*" } else { "" });
    let context = variables
        .iter()
        .map(|&id| vec![format!("{} : {}", name(id), printer.variable(type_variable(file, id)))])
        .collect();
    let generation = relevant.iter().map(|&index| printer.generation(index)).collect();
    let steps = relevant.iter().flat_map(|&index| printer.steps(index)).collect();
    let conflicts: Vec<Vec<String>> =
        relevant.iter().flat_map(|&index| printer.conflicts(index)).collect();
    let solved =
        variables.iter().map(|&id| printer.solved(name(id), type_variable(file, id))).collect();

    let is_java = |id| matches!(bindings[id].kind, VariableKind::JavaSubject { .. });
    let gamma = |term| solution.type_of(type_variable(file, bindings.of(term)?));
    let verdict = match (Checker { file, signature, context: &gamma }).rule(rule, block.subjects())
    {
        _ if !conflicts.is_empty() => {
            "The rule is not well typed by the paper. The solution above leaves the failing constraints out."
        }
        Ok(()) if variables.iter().any(|&id| is_java(id)) => {
            "The checking rules (Fig. 2) accept the rule, given these sorts for its Java subjects."
        }
        Ok(()) => "The checking rules (Fig. 2) accept the rule in this context.",
        Err(Rejection::IllTyped) => "The checking rules (Fig. 2) reject the rule as it is written.",
        Err(Rejection::OutsideThePaper) => {
            "The rule goes beyond the paper's fragment, so its checking rules (Fig. 2) do not apply."
        }
    };
    let union = if matches!(rule.condition, Condition::All(_)) {
        "CT-CONJ and CT-RULE take"
    } else {
        "CT-RULE takes"
    };
    let sections = [
        section("Rule", vec![vec![printer.excerpt(rule.span, 100)]]),
        section("Context", context),
        section(&format!("Constraints (Fig. 4; {union} their union)"), generation),
        section("Solving the sorts (Fig. 7)", steps),
        section("Conflict (Fig. 6)", conflicts),
        section("Solution", solved),
    ];
    let mut parts = vec![summary::summary(&printer, file, bindings, &relevant, &variables)];
    parts.extend([format!("{}{verdict}", sections.concat()), summary::legend(&printer, &relevant)]);
    parts.join("\n\n").trim_end().to_owned() + "\n"
}

/// A title over aligned columns, or nothing if there are no rows.
fn section(title: &str, rows: Vec<Vec<String>>) -> String {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width = |column: usize| {
        rows.iter()
            .filter(|row| row.len() > column + 1)
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..columns).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells: Vec<String> =
            row.iter().zip(&widths).map(|(cell, &width)| format!("  {cell:width$}")).collect();
        format!("{}\n", cells.concat().trim_end())
    };
    if rows.is_empty() {
        String::new()
    } else {
        format!("{title}\n{}\n", rows.iter().map(line).collect::<String>())
    }
}

impl Printer<'_> {
    fn excerpt(&self, span: Span, most: usize) -> String {
        let words: Vec<&str> = self.text[span].split_whitespace().take(most).collect();
        let line = words.join(" ");
        if line.chars().count() > most {
            line.chars().take(most - 1).chain(['…']).collect()
        } else {
            line
        }
    }

    fn variable(&self, variable: TypeVariable) -> String {
        let mut numbers = self.numbers.borrow_mut();
        let next = numbers.len() + 1;
        format!("α{}", numbers.entry(variable).or_insert(next))
    }

    fn ground(&self, ground: Type) -> String {
        ground.show(self.signature) + if ground.decoration.is_none() { "^?" } else { "" }
    }

    fn constraint(&self, index: usize) -> String {
        let Constraint { left, relation, right, .. } = self.constraints[index];
        let sign = match relation {
            Relation::Equal => "=",
            Relation::Subtype => "<:",
            Relation::Comparable => "<: or :>",
        };
        let left = self.variable(left);
        match right {
            Operand::Variable(variable) => format!("{left} {sign} {}", self.variable(variable)),
            Operand::Ground(ground) => format!("{left} {sign} {}", self.ground(ground)),
        }
    }

    /// Refers to a constraint by its number, or else by where it comes from.
    fn reference(&self, index: usize) -> String {
        let elsewhere = || {
            format!(
                "`{}`, outside this rule",
                self.excerpt(self.constraints[index].origin.span, 30)
            )
        };
        self.shown.get(&index).map_or_else(elsewhere, |number| format!("c{number}"))
    }

    fn generation(&self, index: usize) -> Vec<String> {
        let Constraint { origin, force, .. } = self.constraints[index];
        let note = match force {
            Force::Pattern | Force::Action => "",
            Force::Java | Force::ListArgument { .. } => "or a Java conversion",
            Force::Fallback => "if nothing else gives a sort",
        };
        vec![
            self.reference(index),
            origin.reason.rule().into(),
            self.excerpt(origin.span, 40),
            self.constraint(index),
            note.into(),
        ]
    }

    fn steps(&self, index: usize) -> Vec<Vec<String>> {
        let is_named = |step: &&Step<SortId>| self.numbers.borrow().contains_key(&step.variable);
        let steps: Vec<&Step<SortId>> = self
            .solution
            .steps
            .iter()
            .filter(|(at, _)| *at == index)
            .map(|(_, step)| step)
            .filter(is_named)
            .collect();
        let partner = |step: &Step<SortId>| {
            steps.iter().any(|other| {
                other.variable == step.variable
                    && other.bound != step.bound
                    && other.fact.value == step.fact.value
            })
        };
        let row = |step: &&Step<SortId>| {
            let (variable, sort) =
                (self.variable(step.variable), &self.signature[step.fact.value].name);
            let is_passed =
                step.variable != self.constraints[index].left || step.fact.cause as usize != index;
            let (change, rule) = match (step.bound, step.old) {
                (Bound::Upper, _) if partner(step) => {
                    (format!("{variable} := {sort}"), "(4, 5) substitute an equality")
                }
                _ if partner(step) => return None,
                (Bound::Upper, Some(_)) => {
                    (format!("{variable} <: {sort}"), "(7) keep the smaller upper bound")
                }
                (_, Some(_)) => (format!("{sort} <: {variable}"), "(6) join the lower bounds"),
                (Bound::Upper, None) if !is_passed => {
                    (format!("{variable} <: {sort}"), "a first upper bound")
                }
                (Bound::Upper, None) => (format!("{variable} <: {sort}"), "(8-12) by transitivity"),
                (_, None) => (format!("{sort} <: {variable}"), "(8-12) by transitivity"),
            };
            Some(vec![self.reference(index), change, rule.into()])
        };
        steps.iter().filter_map(row).collect()
    }

    fn conflicts(&self, index: usize) -> Vec<Vec<String>> {
        let sorts = self
            .solution
            .conflicts
            .iter()
            .filter(|(at, _)| *at == index)
            .map(|(_, conflict)| self.chain(index, conflict, "sorts"));
        let decorations = self.solution.clashes.iter().filter(|(at, _)| *at == index);
        sorts
            .chain(decorations.map(|(_, conflict)| self.chain(index, conflict, "decorations")))
            .flatten()
            .collect()
    }

    fn chain<V>(&self, index: usize, conflict: &Conflict<V>, part: &str) -> Vec<Vec<String>> {
        let causes = [conflict.old.cause as usize, conflict.new.cause as usize];
        let equalities = causes
            .iter()
            .filter(|&&cause| self.constraints[cause].relation == Relation::Equal)
            .count();
        let failed = &self.constraints[index];
        let failure = match conflict.failure {
            _ if failed.relation == Relation::Comparable => "neither is below the other",
            Failure::DifferentTrees => "the two have no common supersort, yet subtyping links them",
            Failure::NoCommonSupersort if failed.origin.reason == Reason::Pattern => {
                "(2) two lower bounds have no common supersort"
            }
            _ if equalities == 2 && failed.relation == Relation::Equal => {
                "(5) two ground types are not equal"
            }
            _ if equalities > 0 => "(4) a ground subtyping is false",
            Failure::LowerNotBelowUpper => "(1) a lower bound is not below an upper bound",
            Failure::NoCommonSupersort => "(2) two lower bounds have no common supersort",
            Failure::IncomparableUppers => "(3) two upper bounds are incomparable",
        };
        let link = |cause| {
            vec![
                self.reference(cause),
                self.constraint(cause),
                self.constraints[cause].describe(self.signature),
            ]
        };
        let verdict = format!(
            "{} fails on the {part} of {}: {failure}",
            self.reference(index),
            self.variable(conflict.at)
        );
        causes.into_iter().map(link).chain([vec![verdict]]).collect()
    }

    fn solved(&self, name: String, variable: TypeVariable) -> Vec<String> {
        let (Some(found), Some(cause)) =
            (self.solution.type_of(variable), self.solution.cause_of(variable))
        else {
            return vec![format!("{name} : unknown"), "nothing bounds it".into()];
        };
        let has = |bound| {
            self.solution.steps.iter().any(|(_, step)| {
                step.variable == variable && step.bound == bound && step.fact.value == found.sort
            })
        };
        let how = match (has(Bound::Upper), has(Bound::Lower)) {
            (true, true) => "(4, 5) by substitution",
            (true, false) => "(13) its upper bound",
            (false, true) => "(14) its lower bound",
            (false, false) => "(13, 14) from the variables next to it",
        };
        vec![
            format!("{name} : {}", self.ground(found)),
            format!("{how}, from {}", self.reference(cause)),
        ]
    }
}
