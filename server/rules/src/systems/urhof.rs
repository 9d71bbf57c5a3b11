//! Type assignment in uRhoF, by Figure 9 of Liquori and Wack: the types of `rhof`, for terms that have none in them.
//!
//! The question is undecidable, so this search is sound and not complete. It takes a quantified type from a
//! declaration, and never guesses one. Against `(forall 'a. 'a -> 'a) -> int`, the `F` of `F -> F F 1` gets the
//! quantified type, and each use of it an instance that unification finds.

use base::diagnostic::Code;

use super::errors::{Reason, as_arrow, expect};
use super::inference::Inference;
use super::rhof::{is_stuck, stuck};
use super::{Declared, relaxed};
use crate::derivation::By;
use crate::program::*;
use crate::resolve::Fault;
use crate::types::{Type, TypeKind};

struct Search<'p>(Inference<'p>);

pub fn closed_term(
    program: &mut Program,
    body: TermId,
    declared: Option<Declared>,
) -> Result<Type, Fault> {
    let (expected, name) = declared.unwrap_or_else(|| (program.types.fresh(1), program[body].span));
    let outcome = Search(Inference::new(program)).check(body, expected, Reason::Name(name));
    outcome.map(|()| expected).map_err(|fault| {
        fault.map(|mut error| {
            if error.code == Code::TypeMismatch && !error.message.starts_with("`stk`") {
                error.code = Code::CannotInfer;
                error.message = format!("no derivation was found: {}", error.message);
            }
            error
        })
    })
}

impl Search<'_> {
    fn fresh(&mut self) -> Type {
        self.0.program.types.fresh(self.0.level)
    }

    fn expect(
        &mut self,
        term: TermId,
        found: Type,
        expected: Type,
        reason: Reason,
    ) -> Result<(), Fault> {
        expect(self.0.program, self.0.program[term].span, found, expected, reason)
    }

    fn check(&mut self, term: TermId, expected: Type, reason: Reason) -> Result<(), Fault> {
        let (mark, level) = (self.0.program.mark(), self.0.level);
        if is_stuck(self.0.program, term) {
            return stuck(self.0.program, term, expected);
        }
        match (self.0.program.types.kind(expected).clone(), self.0.program[term].kind.clone()) {
            // (Term·Abs∀)
            (TypeKind::Forall(bound, body), _) => {
                self.0.level += 1;
                let types = &mut self.0.program.types;
                let rigid = types.add(TypeKind::Rigid {
                    name: "".into(),
                    level: level + 1,
                    hidden_by: None,
                });
                let opened = types.substitute(body, bound, rigid);
                self.check(term, opened, reason)?;
                self.0.level = level;
                self.0.program[term].type_ = Some(expected);
                self.0.program.conclude_by(By::Generalization, mark, term, expected);
                return Ok(());
            }
            // (Term·Abs→)
            (_, TermKind::Abstraction(pattern, body)) => {
                let [from, to] = [self.fresh(), self.fresh()];
                let arrow = self.0.program.types.arrow(from, to);
                self.expect(term, arrow, expected, reason)?;
                self.bind(pattern.term, from, reason)?;
                self.check(body, to, reason)?;
            }
            // (Term·Match→)
            (_, TermKind::Let { pattern, subject, body, .. }) => {
                let mut given = self.infer(subject)?;
                if !self.is_variable(pattern.term) {
                    given = self.instance(subject, given);
                }
                self.bind(pattern.term, given, Reason::Subject(subject))?;
                self.check(body, expected, reason)?;
            }
            // (Term·Struct)
            (_, TermKind::Structure(members)) => {
                members.into_iter().try_for_each(|member| self.check(member, expected, reason))?;
            }
            _ => {
                let found = self.infer(term)?;
                let found = self.instance(term, found);
                return self.expect(term, found, expected, reason);
            }
        }
        self.0.level = level;
        self.0.program.conclude(mark, term, expected);
        Ok(())
    }

    /// Returns a type of the term, which may be a quantified one.
    fn infer(&mut self, term: TermId) -> Result<Type, Fault> {
        match self.0.program[term].kind {
            TermKind::Application(function, argument) => {
                self.application(term, function, argument, false)
            }
            TermKind::Variable(_) | TermKind::Symbol(_) | TermKind::Literal(..) => {
                self.0.infer(term)
            }
            _ => {
                let (found, span) = (self.fresh(), self.0.program[term].span);
                self.check(term, found, Reason::Name(span)).map(|()| found)
            }
        }
    }

    /// (Term·Appl→)
    fn application(
        &mut self,
        whole: TermId,
        function: TermId,
        argument: TermId,
        is_pattern: bool,
    ) -> Result<Type, Fault> {
        let (mark, reason) = (self.0.program.mark(), Reason::Argument(function));
        let applied = if is_pattern { self.pattern(function)? } else { self.infer(function)? };
        let (applied, span) = (self.instance(function, applied), self.0.program[argument].span);
        let (from, to) = as_arrow(self.0.program, function, applied, span)?;
        if is_pattern {
            let found = self.pattern(argument)?;
            self.expect(argument, found, from, reason)?;
        } else {
            self.check(argument, from, reason)?;
        }
        self.0.program.conclude(mark, whole, to);
        Ok(to)
    }

    /// (Term·App∀), for each quantifier at the top of the type that was just derived for a term.
    fn instance(&mut self, term: TermId, mut of: Type) -> Type {
        while let TypeKind::Forall(bound, body) = *self.0.program.types.kind(of) {
            let (unknown, mark) = (self.fresh(), self.0.program.mark().saturating_sub(1));
            of = self.0.program.types.substitute(body, bound, unknown);
            self.0.program.conclude_by(By::Instance, mark, term, of);
        }
        of
    }

    fn is_variable(&self, pattern: TermId) -> bool {
        matches!(self.0.program[pattern].kind, TermKind::Variable(_) | TermKind::Wildcard)
    }

    /// Types a pattern alone, keeps the types that it hides inside it, and gives it the type of its subject.
    fn bind(&mut self, pattern: TermId, given: Type, reason: Reason) -> Result<(), Fault> {
        let found = self.pattern(pattern)?;
        relaxed::enter(&mut self.0, pattern, found);
        self.expect(pattern, found, given, reason)
    }

    fn pattern(&mut self, pattern: TermId) -> Result<Type, Fault> {
        let found = match self.0.program[pattern].kind {
            TermKind::Application(function, argument) => {
                self.application(pattern, function, argument, true)?
            }
            _ => self.0.pattern(pattern)?,
        };
        Ok(self.instance(pattern, found))
    }
}
