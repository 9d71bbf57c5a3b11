//! The derivation of one item, recorded while a system types it.
//!
//! A system takes a mark before it types the parts of a term, and then concludes. The judgments since the mark become
//! the premises. Their types are those of the shared graph, so each has the final substitution applied to it.

use crate::program::*;
use crate::types::Type;

/// A typing rule. Each system has its own name for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum By {
    Variable,
    Symbol,
    Stuck,
    Structure,
    Application,
    Abstraction,
    /// The premises are the subject, the pattern and the body.
    Let,
    TypeAbstraction,
    TypeApplication,
    TypeLet,
    /// The rules from here on have premises about the same term.
    Generalization,
    Instance,
    Intersection,
    Lifting,
    /// A rule of a function is well typed. The judgment's term is the left side.
    Rule,
}

#[derive(Clone)]
pub struct Assumption {
    pub variable: VariableId,
    pub quantified: Vec<Type>,
    pub type_: Type,
}

#[derive(Clone)]
pub struct Judgment {
    pub by: By,
    /// In `rank2`, a `let` is the term of an abstraction and of its application.
    pub term: TermId,
    pub type_: Type,
    /// What its context has beyond that of its conclusion.
    pub assumed: Vec<Assumption>,
    pub premises: Vec<Judgment>,
}

impl Program {
    pub(crate) fn is_recording(&self) -> bool {
        self.types.journal.is_on
    }

    pub(crate) fn mark(&self) -> usize {
        self.judgments.len()
    }

    /// Gives a term its type, by the rule that its form calls for.
    pub(crate) fn conclude(&mut self, mark: usize, term: TermId, type_: Type) {
        self[term].type_ = Some(type_);
        if !self.is_recording() {
            return;
        }
        let is_type = |part: TermId| matches!(self[part].kind, TermKind::Type(_));
        let by = match &self[term].kind {
            TermKind::Variable(_) | TermKind::Wildcard => By::Variable,
            TermKind::Symbol(_) | TermKind::Literal(..) | TermKind::Type(_) => By::Symbol,
            TermKind::Stk => By::Stuck,
            TermKind::Structure(_) => By::Structure,
            TermKind::Application(_, argument) if is_type(*argument) => By::TypeApplication,
            TermKind::Application(..) => By::Application,
            TermKind::Abstraction(pattern, _) if is_type(pattern.term) => By::TypeAbstraction,
            TermKind::Abstraction(..) => By::Abstraction,
            TermKind::Let { pattern, .. } if is_type(pattern.term) => By::TypeLet,
            TermKind::Let { .. } if self.system == System::Rank2 => By::Application,
            TermKind::Let { .. } => By::Let,
        };
        self.conclude_by(by, mark, term, type_);
    }

    pub(crate) fn conclude_by(&mut self, by: By, mark: usize, term: TermId, type_: Type) {
        if !self.is_recording() {
            return;
        }
        let mut premises = self.judgments.split_off(mark);
        let binder = match (by, &self[term].kind, self.explained) {
            (By::Rule, _, Some(item)) => Some(&self.rule(item).left),
            (By::Abstraction | By::Let | By::TypeAbstraction | By::TypeLet, kind, _) => {
                match kind {
                    TermKind::Abstraction(pattern, _) | TermKind::Let { pattern, .. } => {
                        Some(pattern)
                    }
                    _ => None,
                }
            }
            _ => None,
        };
        for (position, premise) in premises.iter_mut().enumerate().skip(usize::from(by == By::Let))
        {
            let is_body_of_let = by == By::Let && position == 2;
            let variables = binder.iter().flat_map(|pattern| pattern.variables());
            premise.assumed =
                variables.filter_map(|it| self.assumption(it, is_body_of_let)).collect();
        }
        self.judgments.push(Judgment { by, term, type_, assumed: vec![], premises });
    }

    pub(crate) fn assumption(
        &self,
        variable: VariableId,
        is_generalized: bool,
    ) -> Option<Assumption> {
        let quantified = if is_generalized { self[variable].quantified.clone() } else { vec![] };
        Some(Assumption { variable, quantified, type_: self[variable].type_? })
    }

    /// Returns the context of a judgment that is no premise: the free variables of an open term, and the binders
    /// that an error left unfinished.
    pub fn context_of(&self, item: ItemId, root: &Judgment) -> Vec<Assumption> {
        let span = self[root.term].span;
        let assumption = |id: VariableId| {
            let is_in_scope = self[id].scope.contains(span);
            let is_in_pattern = span.contains(self[id].span) && !span.contains(self[id].scope);
            let is_assumed =
                self[id].is_free() || (root.by != By::Rule && (is_in_scope || is_in_pattern));
            self.assumption(id, is_in_scope).filter(|_| is_assumed)
        };
        self[item].variables.clone().map(VariableId).filter_map(assumption).collect()
    }
}
