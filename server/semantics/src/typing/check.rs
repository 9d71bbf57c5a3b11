//! Type checking: Figure 2 of the paper, on the paper's own fragment. It shares no code with
//! inference, and so can judge it.

use super::Type;
use crate::signature::{OperatorId, Signature};
use syntax::{Action, Argument, Condition, File, Island, Rule, Subject, TermId, TermKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rejection {
    IllTyped,
    /// The rule uses something that the paper does not have, such as Java or an anti-pattern.
    OutsideThePaper,
}

type Checked<T = ()> = Result<T, Rejection>;

pub struct Checker<'a> {
    pub file: &'a File,
    pub signature: &'a Signature,
    /// Γ, by occurrence of a variable.
    pub context: &'a dyn Fn(TermId) -> Option<Type>,
}

impl Checker<'_> {
    /// T-RULE: the condition and each term of the action are well typed.
    pub fn rule(&self, rule: &Rule, subjects: &[Subject]) -> Checked {
        self.condition(&rule.condition, subjects)?;
        match &rule.action {
            Action::Term(term) => self.least_type(*term).map(drop),
            Action::Java { islands, .. } => islands.iter().try_for_each(|island| match island {
                Island::Term(term) => self.least_type(*term).map(drop),
                _ => Err(Rejection::OutsideThePaper),
            }),
        }
    }

    fn condition(&self, condition: &Condition, subjects: &[Subject]) -> Checked {
        match condition {
            // T-CONJ
            Condition::All(parts) => {
                parts.iter().try_for_each(|part| self.condition(part, subjects))
            }
            Condition::Match { pattern, subject } => self.matching(*pattern, subject),
            Condition::Patterns(patterns) if patterns.len() == subjects.len() => patterns
                .iter()
                .zip(subjects)
                .try_for_each(|(pattern, subject)| self.matching(*pattern, subject)),
            _ => Err(Rejection::OutsideThePaper),
        }
    }

    /// T-MATCH, where τ is the subject's least type, as CT-MATCH has it.
    fn matching(&self, pattern: TermId, subject: &Subject) -> Checked {
        if subject.sort.is_some() {
            return Err(Rejection::OutsideThePaper);
        }
        self.has_type(pattern, self.least_type(subject.term)?)
    }

    /// SUB and GEN: a term has each type above its least one.
    fn has_type(&self, term: TermId, expected: Type) -> Checked {
        require(self.least_type(term)?.is_subtype(expected, self.signature))
    }

    pub fn least_type(&self, term: TermId) -> Checked<Type> {
        let application = match &self.file[term].kind {
            // T-VAR and T-SVAR
            TermKind::Variable { .. } => {
                return (self.context)(term).ok_or(Rejection::OutsideThePaper);
            }
            TermKind::Application(application)
                if application.alternatives.is_empty() && !application.by_slot =>
            {
                application
            }
            _ => return Err(Rejection::OutsideThePaper),
        };
        let id = self
            .signature
            .operator(&application.operator.text)
            .ok_or(Rejection::OutsideThePaper)?;
        let operator = &self.signature[id];
        let built = Type { decoration: Some(id), ..self.any(&operator.sort)? };
        if let Some(element) = &operator.element {
            return self
                .list(id, built, self.any(element)?, &application.arguments)
                .map(|()| built);
        }
        // T-FUN
        require(application.arguments.len() == operator.slots.len())?;
        for (argument, slot) in application.arguments.iter().zip(&operator.slots) {
            self.has_type(argument.term, self.any(&slot.sort)?)?;
        }
        Ok(built)
    }

    /// Checks a list's arguments from the right. With no argument left, this is T-EMPTY.
    fn list(
        &self,
        list: OperatorId,
        list_type: Type,
        element: Type,
        arguments: &[Argument],
    ) -> Checked {
        arguments.iter().rev().try_for_each(|last| {
            let kind = &self.file[last.term].kind;
            let is_same_list = kind
                .application()
                .is_some_and(|inner| inner.operator.text == self.signature[list].name);
            match kind.is_star() || is_same_list {
                // T-MERGE
                true => require(self.least_type(last.term)? == list_type),
                // T-ELEM
                false => self.has_type(last.term, element),
            }
        })
    }

    /// `sort^?`
    fn any(&self, sort: &str) -> Checked<Type> {
        self.signature.sort(sort).map(Type::plain).ok_or(Rejection::OutsideThePaper)
    }
}

fn require(holds: bool) -> Checked {
    if holds { Ok(()) } else { Err(Rejection::IllTyped) }
}
