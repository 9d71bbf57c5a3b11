//! Principal rank 2 types and the typing of rules, after van Bakel, Barbanera and Fernández.

mod choices;

use std::ops::Range;

use base::diagnostic::{Code, Diagnostic};
use base::text::Span;
use choices::Choices;
use rustc_hash::{FxHashMap, FxHashSet};

use super::errors::{Reason, as_arrow, expect, mismatch};
use super::inference::as_general_as;
use super::{Declared, Guard};
use crate::derivation::By;
use crate::program::*;
use crate::resolve::{Fault, fault};
use crate::types::{Names, Renaming, Type, TypeKind};

/// Only a whole item is generalised, so one level serves.
const LEVEL: u32 = 1;

struct Typing<'p> {
    program: &'p mut Program,
    /// The basis has one conjunct for each use of a variable whose type is inferred. The basis of a
    /// term is the part that was added while that term was inferred.
    basis: Vec<(VariableId, Type)>,
    /// The conjuncts of the variables whose type is given.
    given: FxHashMap<VariableId, Vec<Type>>,
    /// The rule's own function, with the one type that it has where it is not instantiated.
    exact: Option<(SymbolId, Type)>,
    /// The terms of the rule's patterns, where its own function is instantiated like any other.
    patterns: Range<TermId>,
    choices: Choices,
}

#[derive(Clone, Copy)]
enum Argument {
    Term(TermId),
    /// A new variable of this rank 1 type.
    Variable(Type, Span),
}

pub fn closed_term(
    program: &mut Program,
    body: TermId,
    declared: Option<Declared>,
) -> Result<Type, Fault> {
    let mut typing = Typing::new(program);
    let Some((scheme, name)) = declared else { return typing.open_term(body) };
    let expected = as_general_as(typing.program, scheme);
    typing.search(body, expected, name, &[]).map(|()| expected)
}

/// Definition 2.13: the right side has the left side's principal pair.
pub fn rule(program: &mut Program, item: ItemId) -> Result<(), Fault> {
    let Rule { function, left, arguments, right, conditions } = program.rule(item).clone();
    let (scheme, (_, name)) =
        program[function].scheme.zip(program[function].declared).ok_or(None)?;
    refuse_patterns_under_quantifiers(program, left.term)?;
    let exact = as_general_as(program, scheme);
    let ((head, _), mark) = (program.spine(left.term), program.mark());
    let mut typing = Typing::new(program);
    typing.exact = Some((function, exact));
    if Guard::FreshInstanceInPatterns.holds() {
        typing.patterns = TermId(head.0 + 1)..left.term;
    }
    let expected = typing.principal_pair(left.term)?;
    for (variable, conjunct) in std::mem::take(&mut typing.basis) {
        for free in typing.program.types.variables(conjunct) {
            if matches!(typing.program.types.kind(free), TypeKind::Variable(_))
                && Guard::Rigidity.holds()
            {
                typing
                    .program
                    .types
                    .set(free, TypeKind::Rigid { name: "".into(), level: 0, hidden_by: None });
            }
        }
        typing.given.entry(variable).or_default().push(conjunct);
    }
    for (variable, conjuncts) in std::mem::take(&mut typing.given) {
        let whole = typing.intersection(conjuncts);
        typing.give(variable, whole);
    }
    for (argument, declared) in arguments.into_iter().zip(typing.program.types.uncurried(exact).0) {
        if let TermKind::Variable(variable) = typing.program[argument].kind {
            typing.program[variable].has_argument_type |= typing.is_given_as(variable, declared);
        }
    }
    typing.search(right, expected, name, &conditions)?;
    program.conclude_by(By::Rule, mark, left.term, expected);
    Ok(())
}

/// A part of a polymorphic argument need not be polymorphic, so reduction could lose a type.
fn refuse_patterns_under_quantifiers(program: &Program, pattern: TermId) -> Result<(), Fault> {
    let (head, arguments) = program.spine(pattern);
    let Some(scheme) = program.symbol_of(head).and_then(|symbol| program[symbol].scheme) else {
        return Ok(());
    };
    for (&argument, declared) in arguments.iter().zip(program.types.uncurried(scheme).0) {
        let is_variable =
            matches!(program[argument].kind, TermKind::Variable(_) | TermKind::Wildcard);
        if !is_variable
            && program.types.has_part(declared, &|shape| matches!(shape, TypeKind::Forall(..)))
        {
            let message = format!(
                "an argument of type `{}` is matched only by a variable or `_`",
                Names::new(&program.types).show(declared)
            );
            return fault(Diagnostic::new(Code::BadPattern, program[argument].span, message));
        }
    }
    arguments
        .into_iter()
        .try_for_each(|argument| refuse_patterns_under_quantifiers(program, argument))
}

impl<'p> Typing<'p> {
    fn new(program: &'p mut Program) -> Self {
        Self {
            program,
            basis: vec![],
            given: FxHashMap::default(),
            exact: None,
            patterns: TermId(0)..TermId(0),
            choices: Choices::default(),
        }
    }

    /// Returns the type of a term's principal pair, and gives its free variables theirs.
    fn open_term(&mut self, term: TermId) -> Result<Type, Fault> {
        let found = self.principal_pair(term)?;
        while let Some(&(free, _)) = self.basis.first() {
            let uses = self.basis.extract_if(.., |(variable, _)| *variable == free);
            let conjuncts = uses.map(|(_, conjunct)| conjunct).collect();
            self.program[free].type_ = Some(self.intersection(conjuncts));
        }
        Ok(found)
    }

    /// The two sides of a condition have one Curry type.
    fn condition(
        &mut self,
        Condition { sides: [left, right], .. }: Condition,
    ) -> Result<(), Fault> {
        let [expected, found] = [left, right].map(|side| {
            let found = self.principal_pair(side)?;
            self.curry_instance(found, self.program[side].span)
        });
        let (expected, found) = (expected?, found?);
        expect(self.program, self.program[right].span, found, expected, Reason::Compared(left))
    }

    /// Whether a variable's conjuncts are just those of `declared`.
    fn is_given_as(&mut self, variable: VariableId, declared: Type) -> bool {
        let declared = self.conjuncts(declared);
        let given = self.given.get(&variable).map_or(&[][..], Vec::as_slice);
        let types = &mut self.program.types;
        given.len() == declared.len()
            && given.iter().all(|&one| declared.iter().any(|&other| types.are_equal(one, other)))
    }

    fn check(&mut self, term: TermId, mut expected: Type, name: Span) -> Result<(), Fault> {
        let (span, whole, mark) = (self.program[term].span, expected, self.program.mark());
        if let TermKind::Abstraction(pattern, body) = self.program[term].kind.clone()
            && let TypeKind::Arrow(from, to) = *self.program.types.kind(expected)
        {
            pattern.variables().for_each(|variable| self.give(variable, from));
            self.program[pattern.term].type_ = Some(from);
            self.check(body, to, name)?;
            self.program.conclude(mark, term, whole);
            return Ok(());
        }
        let inferred = self.principal_pair(term)?;
        let mut found = inferred;
        while !self.is_curry(expected)
            && let TypeKind::Arrow(from, to) = *self.program.types.kind(expected)
        {
            match self.apply(term, found, Argument::Variable(from, span)) {
                Ok(result) => (found, expected) = (result, to),
                Err(_) => {
                    return mismatch(self.program, span, inferred, whole, Reason::Name(name), None);
                }
            }
        }
        let found = self.curry_instance(found, span)?;
        expect(self.program, span, found, expected, Reason::Name(name))?;
        if expected != whole {
            self.program.conclude_by(By::Lifting, mark, term, whole);
        }
        Ok(())
    }

    fn give(&mut self, variable: VariableId, of: Type) {
        self.program[variable].type_ = Some(of);
        let conjuncts = self.conjuncts(of);
        self.given.insert(variable, conjuncts);
    }

    /// Infers a term's principal pair, by Definition 4.8. It returns the type, and leaves the basis
    /// in `self.basis`.
    fn principal_pair(&mut self, term: TermId) -> Result<Type, Fault> {
        if !self.program.types.spend(0) {
            return fault(Diagnostic::new(
                Code::LimitExceeded,
                self.program[term].span,
                "the types grow too large",
            ));
        }
        let mark = self.program.mark();
        let found = match self.program[term].kind.clone() {
            // (≤)
            TermKind::Variable(variable) if let Some(conjuncts) = self.given.get(&variable) => {
                self.one_of(conjuncts.clone(), self.program[term].span)
            }
            // (i)
            TermKind::Variable(variable) => {
                let fresh = self.program.types.fresh(LEVEL);
                self.basis.push((variable, fresh));
                fresh
            }
            // (iv), with symbols curried
            TermKind::Symbol(symbol) => match self.exact {
                Some((function, exact)) if function == symbol && !self.patterns.contains(&term) => {
                    exact
                }
                _ => {
                    self.program.types.instantiate(self.program[symbol].scheme.ok_or(None)?, LEVEL)
                }
            },
            TermKind::Literal(_, type_) => type_,
            TermKind::Abstraction(pattern, body) => self.abstraction(&pattern, body)?,
            TermKind::Application(function, argument) => {
                let applied = self.principal_pair(function)?;
                self.apply(function, applied, Argument::Term(argument))?
            }
            TermKind::Let { pattern, subject, body, .. } => {
                let applied = self.abstraction(&pattern, body)?;
                self.program.conclude_by(By::Abstraction, mark, term, applied);
                self.apply(pattern.term, applied, Argument::Term(subject))?
            }
            _ => self.program.types.fresh(LEVEL),
        };
        self.program.conclude(mark, term, found);
        Ok(found)
    }

    /// (ii)
    fn abstraction(&mut self, pattern: &Pattern, body: TermId) -> Result<Type, Fault> {
        let start = self.basis.len();
        let to = self.principal_pair(body)?;
        let uses =
            self.basis.extract_if(start.., |(variable, _)| pattern.variables.contains(&variable.0));
        let conjuncts: Vec<Type> = uses.map(|(_, conjunct)| conjunct).collect();
        let from = if conjuncts.is_empty() {
            self.program.types.fresh(LEVEL)
        } else {
            self.intersection(conjuncts)
        };
        self.program[pattern.term].type_ = Some(from);
        pattern.variables().for_each(|variable| self.program[variable].type_ = Some(from));
        Ok(self.program.types.arrow(from, to))
    }

    /// (iii), with Definition 4.7: the argument is expanded, and each copy is unified with one
    /// conjunct.
    fn apply(
        &mut self,
        function: TermId,
        applied: Type,
        argument: Argument,
    ) -> Result<Type, Fault> {
        let span = match argument {
            Argument::Term(term) => self.program[term].span,
            Argument::Variable(_, span) => span,
        };
        let (from, to) = as_arrow(self.program, function, applied, span)?;
        let (conjuncts, mark) = (self.conjuncts(from), self.program.mark());
        // Each copy is made from the one before, while that is still untouched.
        let mut next: Option<(Type, Vec<(VariableId, Type)>)> = None;
        for (at, &conjunct) in conjuncts.iter().enumerate() {
            let (start, first_use) = (self.basis.len(), self.choices.use_count());
            let (given, may_copy) = match (next.take(), argument) {
                (Some((given, basis)), _) => {
                    self.basis.extend(basis);
                    (given, true)
                }
                (None, Argument::Variable(of, _)) => {
                    let conjuncts = self.conjuncts(of);
                    (self.one_of(conjuncts, span), false)
                }
                (None, Argument::Term(term)) => {
                    let found = self.principal_pair(term)?;
                    // Where a use takes one of several conjuncts, the next copy may need another.
                    (self.curry_instance(found, span)?, self.choices.use_count() == first_use)
                }
            };
            // A derivation needs the judgments of each copy, so there the argument is typed again.
            if may_copy && at + 1 < conjuncts.len() && !self.program.is_recording() {
                next = Some(self.expand(given, start));
            }
            let (quantified, wanted) = self.open(conjunct, |shape| shape.clone());
            if let Err(clash) = self.program.types.unify(given, wanted) {
                return mismatch(
                    self.program,
                    span,
                    given,
                    wanted,
                    Reason::Argument(function),
                    Some(clash),
                );
            }
            if !quantified.is_empty() {
                // An escape shows only once the argument's type is fully known.
                self.choose_conjuncts(first_use)?;
                self.close(&quantified, start, function, applied, span)?;
                if let Argument::Term(term) = argument {
                    self.program.conclude_by(
                        By::Generalization,
                        self.program.mark().saturating_sub(1),
                        term,
                        conjunct,
                    );
                }
            }
        }
        if let (Argument::Term(term), 2..) = (argument, conjuncts.len()) {
            self.program.conclude_by(By::Intersection, mark, term, from);
        }
        Ok(to)
    }

    /// Definition 4.3, for one more copy.
    fn expand(&mut self, of: Type, start: usize) -> (Type, Vec<(VariableId, Type)>) {
        let (types, mut renaming) = (&mut self.program.types, Renaming::default());
        let mut copy = |of| {
            types.copy(of, &mut renaming, &|shape| {
                matches!(shape, TypeKind::Variable(_)).then_some(TypeKind::Variable(LEVEL))
            })
        };
        let mut basis: Vec<_> = self.basis[start..]
            .iter()
            .map(|&(variable, conjunct)| (variable, copy(conjunct)))
            .collect();
        let given = copy(of);
        // Copies of one ground conjunct would double at each level.
        let mut seen = FxHashSet::default();
        basis.retain(|&(variable, conjunct)| {
            self.program.types.spend(0) && seen.insert((variable, conjunct))
        });
        (given, basis)
    }

    /// Keeps the quantified variables from escaping: the argument's basis is quantified over them,
    /// and the function's type may not hold them.
    fn close(
        &mut self,
        quantified: &[Type],
        start: usize,
        function: TermId,
        applied: Type,
        span: Span,
    ) -> Result<(), Fault> {
        let types = &mut self.program.types;
        if let Some(escaped) =
            types.variables(applied).into_iter().find(|variable| quantified.contains(variable))
            && Guard::Rigidity.holds()
        {
            let mut names = Names::new(types);
            let message = format!(
                "this argument is not polymorphic enough: the quantified `{}` would escape",
                names.show(escaped)
            );
            let because = format!("this would be `{}`", names.show(applied));
            return fault(
                Diagnostic::new(Code::TypeMismatch, span, message)
                    .related(self.program[function].span, because),
            );
        }
        for (_, conjunct) in &mut self.basis[start..] {
            for variable in types
                .variables(*conjunct)
                .into_iter()
                .rev()
                .filter(|variable| quantified.contains(variable))
            {
                *conjunct = types.add(TypeKind::Forall(variable, *conjunct));
            }
        }
        Ok(())
    }

    /// Takes the quantifiers off, with a new variable for each.
    fn open(
        &mut self,
        mut of: Type,
        variable: impl Fn(&TypeKind) -> TypeKind,
    ) -> (Vec<Type>, Type) {
        let (types, mut made, mut renaming) =
            (&mut self.program.types, Vec::new(), Renaming::default());
        while let TypeKind::Forall(bound, body) = *types.kind(of) {
            made.push(types.add(variable(types.kind(bound))));
            renaming.extend(made.last().map(|&fresh| (bound, fresh)));
            of = body;
        }
        let opened = if made.is_empty() { of } else { types.copy(of, &mut renaming, &|_| None) };
        (made, opened)
    }

    /// Lists the conjuncts of a type. Equal conjuncts count once.
    fn conjuncts(&mut self, of: Type) -> Vec<Type> {
        let TypeKind::Intersection(all) = self.program.types.kind(of).clone() else {
            return vec![of];
        };
        let mut distinct: Vec<Type> = Vec::new();
        for conjunct in all {
            if !distinct.iter().any(|&earlier| self.program.types.are_equal(earlier, conjunct)) {
                distinct.push(conjunct);
            }
        }
        distinct
    }

    fn intersection(&mut self, all: Vec<Type>) -> Type {
        if let [only] = all[..] {
            return only;
        }
        let whole = self.program.types.add(TypeKind::Intersection(all));
        match self.conjuncts(whole) {
            distinct if distinct.len() == 1 => distinct[0],
            distinct => self.program.types.add(TypeKind::Intersection(distinct)),
        }
    }

    fn is_curry(&self, of: Type) -> bool {
        let types = &self.program.types;
        !types.uncurried(of).0.into_iter().any(|argument| {
            matches!(types.kind(argument), TypeKind::Intersection(_) | TypeKind::Forall(..))
        })
    }

    /// Definition 4.6: the conjuncts of each intersection are unified.
    fn curry_instance(&mut self, of: Type, span: Span) -> Result<Type, Fault> {
        if self.is_curry(of) {
            return Ok(of);
        }
        let (arguments, mut curry) = self.program.types.uncurried(of);
        for argument in arguments.into_iter().rev() {
            let (conjuncts, types) = (self.conjuncts(argument), &mut self.program.types);
            let is_quantified = conjuncts
                .iter()
                .any(|&conjunct| matches!(types.kind(conjunct), TypeKind::Forall(..)));
            let before = (is_quantified
                || conjuncts.iter().any(|&conjunct| types.unify(conjunct, conjuncts[0]).is_err()))
            .then(|| Names::new(types).show(of));
            if let Some(shown) = before {
                let error = Diagnostic::new(
                    Code::TypeMismatch,
                    span,
                    format!("expected a type with no `&` and no `forall`, found `{shown}`"),
                );
                return fault(error.help(
                    "no instance of it has that form, and here it would make a type of rank 3",
                ));
            }
            curry = types.arrow(conjuncts[0], curry);
        }
        Ok(curry)
    }
}
