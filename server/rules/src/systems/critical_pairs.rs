//! Critical pairs and confluence, by the end of section 3 of van Bakel, Barbanera and Fernández.
//!
//! Two rules have a critical pair if the left side of one unifies with that of the other, or with a call inside it.
//! `isZero zero -> yes` and `isZero X -> no` both rewrite `isZero zero`.

use base::diagnostic::{Code, Diagnostic};
use rustc_hash::{FxHashMap, FxHashSet};

use super::groups;
use crate::program::*;

const MOST_CHARACTERS: usize = 200;

/// A term of the outer or of the inner rule. The two may be one rule, so their variables are kept apart by this.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Part {
    term: TermId,
    is_inner: bool,
}

struct Overlap<'p> {
    program: &'p Program,
    /// The value of each variable or `_`, under the place where it first stands.
    values: FxHashMap<(u32, bool), Part>,
}

pub fn check(program: &mut Program) {
    let (mut overlapping, mut reported) = (FxHashSet::default(), FxHashMap::default());
    for outer in program.symbol_ids().flat_map(|function| program.sound_rules(function)) {
        let left = program.rule(outer).left.term;
        for (function, place) in calls_in(program, left) {
            for inner in
                program.sound_rules(function).filter(|&inner| place != left || inner < outer)
            {
                let mut overlap = Overlap { program, values: FxHashMap::default() };
                let inner_left = Part { term: program.rule(inner).left.term, is_inner: true };
                if overlap.unify(Part { term: place, is_inner: false }, inner_left) {
                    overlapping.extend([function, program.rule(outer).function]);
                    if !overlap.conditions_exclude(program.rule(outer), program.rule(inner)) {
                        reported
                            .entry(outer.max(inner))
                            .or_insert_with(|| overlap.report(outer, inner));
                    }
                }
            }
        }
    }
    program.diagnostics.extend(reported.into_values());
    // A function that terminates is alone in its group.
    for function in groups(program, |_| true).into_iter().flatten() {
        let keeps_confluence = |symbol: SymbolId| {
            symbol == function
                || program[symbol].kind != SymbolKind::Function
                || program[symbol].is_confluent
        };
        let is_plain = |item: ItemId| {
            program.rule(item).conditions.is_empty()
                && program.symbols_in(item).all(keeps_confluence)
        };
        program[function].is_confluent = program[function].terminates
            && !overlapping.contains(&function)
            && program.sound_rules(function).all(is_plain);
    }
}

/// Lists the calls in a left side, itself included, each with its function.
fn calls_in(program: &Program, left: TermId) -> Vec<(SymbolId, TermId)> {
    let (mut found, mut pending) = (Vec::new(), vec![left]);
    while let Some(next) = pending.pop() {
        let (head, arguments) = program.spine(next);
        let is_call = |symbol: &SymbolId| {
            !program[*symbol].rules.is_empty() && program[*symbol].arity == arguments.len()
        };
        found.extend(program.symbol_of(head).filter(is_call).map(|function| (function, next)));
        if let TermKind::Application(function, argument) = program[next].kind {
            pending.extend([argument, function]);
        }
    }
    found
}

impl Overlap<'_> {
    fn key_of_variable(&self, Part { term, is_inner }: Part) -> Option<(u32, bool)> {
        match self.program[term].kind {
            TermKind::Variable(variable) => Some((self.program[variable].span.start, is_inner)),
            TermKind::Wildcard => Some((self.program[term].span.start, is_inner)),
            _ => None,
        }
    }

    fn resolve(&self, mut part: Part) -> Part {
        while let Some(&value) = self.key_of_variable(part).and_then(|key| self.values.get(&key)) {
            part = value;
        }
        part
    }

    fn split(&self, part: Part) -> Option<[Part; 2]> {
        let TermKind::Application(function, argument) = self.program[part.term].kind else {
            return None;
        };
        Some([function, argument].map(|term| self.resolve(Part { term, ..part })))
    }

    fn are_one_constant(&self, one: Part, other: Part) -> bool {
        match (&self.program[one.term].kind, &self.program[other.term].kind) {
            (TermKind::Symbol(one), TermKind::Symbol(other)) => one == other,
            (TermKind::Literal(one, _), TermKind::Literal(other, _)) => one == other,
            _ => false,
        }
    }

    fn occurs(&self, key: (u32, bool), whole: Part) -> bool {
        let (mut pending, mut seen) = (vec![whole], FxHashSet::default());
        while let Some(next) = pending.pop() {
            if self.key_of_variable(next) == Some(key) {
                return true;
            }
            pending.extend(self.split(next).filter(|_| seen.insert(next)).into_iter().flatten());
        }
        false
    }

    fn unify(&mut self, one: Part, other: Part) -> bool {
        let (one, other) = (self.resolve(one), self.resolve(other));
        match (self.key_of_variable(one), self.key_of_variable(other)) {
            (Some(one), Some(other)) if one == other => true,
            (_, Some(key)) => !self.occurs(key, one) && self.values.insert(key, one).is_none(),
            (Some(key), _) => !self.occurs(key, other) && self.values.insert(key, other).is_none(),
            _ => match self.split(one).zip(self.split(other)) {
                Some((these, those)) => {
                    self.unify(these[0], those[0]) && self.unify(these[1], those[1])
                }
                None => self.are_one_constant(one, other),
            },
        }
    }

    fn are_equal(&self, one: Part, other: Part) -> bool {
        let (one, other) = (self.resolve(one), self.resolve(other));
        match self.split(one).zip(self.split(other)) {
            Some((these, those)) => {
                self.are_equal(these[0], those[0]) && self.are_equal(these[1], those[1])
            }
            None => {
                self.key_of_variable(one)
                    .is_some_and(|key| self.key_of_variable(other) == Some(key))
                    || self.are_one_constant(one, other)
            }
        }
    }

    /// Whether one term is asked to be two constants, or to be and not to be one thing.
    fn conditions_exclude(&self, outer: &Rule, inner: &Rule) -> bool {
        let is_constant = |part: Part| match self.program[part.term].kind {
            TermKind::Symbol(symbol) => self.program[symbol].kind == SymbolKind::Constant,
            ref kind => matches!(kind, TermKind::Literal(..)),
        };
        let exclude = |one: &Condition, other: &Condition| {
            let these = one.sides.map(|term| Part { term, is_inner: false });
            let those = other.sides.map(|term| Part { term, is_inner: true });
            self.are_equal(these[0], those[0])
                && match self.are_equal(these[1], those[1]) {
                    true => one.wants_equal != other.wants_equal,
                    false => {
                        one.wants_equal
                            && other.wants_equal
                            && is_constant(these[1])
                            && is_constant(those[1])
                    }
                }
        };
        outer.conditions.iter().any(|one| inner.conditions.iter().any(|other| exclude(one, other)))
    }

    fn write(&self, part: Part, is_argument: bool, out: &mut String) {
        match (self.split(part), &self.program[part.term].kind) {
            _ if out.len() > MOST_CHARACTERS => out.push('…'),
            (Some([function, argument]), _) => {
                out.extend(is_argument.then_some('('));
                self.write(function, false, out);
                out.push(' ');
                self.write(argument, true, out);
                out.extend(is_argument.then_some(')'));
            }
            (_, TermKind::Symbol(symbol)) => *out += &self.program[*symbol].name,
            (_, TermKind::Literal(spelling, _)) => *out += spelling,
            (_, TermKind::Variable(variable)) => {
                *out += &self.program[*variable].name;
                out.extend(part.is_inner.then_some('\''));
            }
            _ => out.push('_'),
        }
    }

    fn report(&self, outer: ItemId, inner: ItemId) -> Diagnostic {
        let [earlier, later] =
            [outer.min(inner), outer.max(inner)].map(|item| self.program.rule(item));
        let mut term = String::new();
        self.write(
            Part { term: self.program.rule(outer).left.term, is_inner: false },
            false,
            &mut term,
        );
        let mut message = match outer == inner {
            true => format!("this rule rewrites `{term}` in two places"),
            false => format!("this rule and an earlier one both rewrite `{term}`"),
        };
        if !(earlier.conditions.is_empty() && later.conditions.is_empty()) {
            message += ", if the conditions hold";
        }
        Diagnostic::new(Code::OverlappingRules, self.program[later.left.term].span, message)
            .related(self.program[earlier.left.term].span, "the other rule of the critical pair")
    }
}
