//! The type system of *A Type System for Tom* (Kirchner, Moreau and Tavares). Knows nothing of
//! tree-sitter or files.

mod bindings;
mod check;
mod constraint;
mod cycles;
mod derivation;
mod generate;
mod host;
mod report;
mod scopes;
mod solve;
#[cfg(test)]
mod tests;
mod types;

pub use bindings::{Bindings, Variable, VariableId, VariableKind};
pub use constraint::{Constraint, Force, Operand, Origin, Reason, Relation, TypeVariable};
pub use derivation::derivation;
use generate::{generate, type_variable};
pub use host::{Host, HostVariable};
use report::Reporter;
use solve::Steps;
pub use types::Type;

use crate::signature::{Signature, SortId};
use crate::syntax::{File, Subject, TermId};
use base::diagnostic::Diagnostic;

/// What inference found in one file.
#[derive(Debug, Default)]
pub struct Typing {
    pub bindings: Bindings,
    terms: Vec<Option<Type>>,
    /// With the constraint that decided the sort.
    variables: Vec<Option<(Type, Constraint)>>,
    /// Arguments of constructed lists that fit only as an element though starred, or only as a
    /// sublist though not.
    pub reread: Vec<TermId>,
}

impl Typing {
    pub fn of_term(&self, term: TermId) -> Option<Type> {
        self.terms[term.index()]
    }

    pub fn of_variable(&self, variable: VariableId) -> Option<Type> {
        self.variables[variable.index()].map(|(found, _)| found)
    }

    /// The sort that its patterns are matched at.
    pub fn of_subject(&self, subject: &Subject, signature: &Signature) -> Option<SortId> {
        match &subject.sort {
            Some(written) => signature.sort(&written.text),
            None => self.of_term(subject.term).map(|own| own.sort),
        }
    }

    /// For a term that is a pattern variable, its sort if it has one.
    pub fn of_pattern_variable(&self, term: TermId) -> Option<Option<SortId>> {
        let id =
            self.bindings.of(term).filter(|&id| self.bindings[id].kind == VariableKind::Pattern)?;
        Some(self.of_variable(id).map(|own| own.sort))
    }

    pub fn why(&self, variable: VariableId) -> Option<&Constraint> {
        self.variables[variable.index()].as_ref().map(|(_, cause)| cause)
    }
}

pub fn infer(file: &File, signature: &Signature, host: &dyn Host) -> (Typing, Vec<Diagnostic>) {
    let mut errors = Vec::new();
    let bindings = Bindings::resolve(file, signature, host, &mut errors);
    let generated = generate(file, signature, &bindings);
    let constraints = &generated.constraints;
    let solution =
        solve::solve(constraints, generated.type_variables, signature, host, Steps::Dropped);
    let reporter =
        Reporter { file, signature, host, bindings: &bindings, constraints, solution: &solution };
    errors.extend(reporter.conflicts());
    if signature.is_complete {
        let unknown: Vec<_> =
            errors.iter().map(|error| error.span).chain(generated.unknown).collect();
        errors.extend(reporter.uninferred(&unknown));
    }
    errors.extend(generated.errors);
    let explained =
        |variable| Some((solution.type_of(variable)?, constraints[solution.cause_of(variable)?]));
    let typing = Typing {
        terms: file.term_ids().map(|term| solution.type_of(TypeVariable::of(term))).collect(),
        variables: bindings.iter().map(|(id, _)| explained(type_variable(file, id))).collect(),
        reread: solution
            .reread
            .iter()
            .filter_map(|&index| constraints[index].origin.term)
            .collect(),
        bindings,
    };
    (typing, errors)
}
