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
pub use types::Type;

use crate::signature::{Signature, SortId};
use base::diagnostic::Diagnostic;
use syntax::{File, Subject, TermId};

/// What inference found in one file.
#[derive(Debug, Default)]
pub struct Typing {
    pub bindings: Bindings,
    terms: Vec<Option<Type>>,
    /// The type of each variable, with the constraint that decided its sort.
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
            None => self.of_term(subject.term).map(|found| found.sort),
        }
    }

    /// Returns `Some` for a term that is a pattern variable, with its sort if it has one.
    pub fn of_pattern_variable(&self, term: TermId) -> Option<Option<SortId>> {
        let id =
            self.bindings.of(term).filter(|&id| self.bindings[id].kind == VariableKind::Pattern)?;
        Some(self.of_variable(id).map(|found| found.sort))
    }

    pub fn why(&self, variable: VariableId) -> Option<&Constraint> {
        self.variables[variable.index()].as_ref().map(|(_, cause)| cause)
    }
}

pub fn infer(file: &File, signature: &Signature, host: &dyn Host) -> (Typing, Vec<Diagnostic>) {
    let mut errors = Vec::new();
    let bindings = Bindings::resolve(file, signature, host, &mut errors);
    let (mut terms, mut variables) =
        (vec![None; file.terms.len()], vec![None; bindings.variables.len()]);
    let (unbound, mut reread) =
        (errors.iter().map(|error| error.span).collect::<Vec<_>>(), Vec::new());
    for first in (0..file.islands.len()).step_by(ISLANDS_AT_ONCE) {
        let islands = first..file.islands.len().min(first + ISLANDS_AT_ONCE);
        let generated = generate(file, signature, &bindings, islands.clone());
        let constraints = &generated.constraints;
        let (solution, solved) = solve::solve_part(constraints, signature, host);
        let reporter = Reporter {
            file,
            signature,
            host,
            bindings: &bindings,
            constraints,
            solution: &solution,
        };
        let conflicts = reporter.conflicts();
        let unknown: Vec<_> = conflicts
            .iter()
            .map(|error| error.span)
            .chain(generated.unknown)
            .chain(unbound.iter().copied())
            .collect();
        errors.extend(conflicts);
        if signature.is_complete {
            errors.extend(reporter.uninferred(islands.clone(), &unknown));
        }
        errors.extend(generated.errors);
        for term in solved.into_iter().filter(|term| term.index() < file.terms.len()) {
            terms[term.index()] = solution.type_of(term);
        }
        for (id, _) in bindings.of_islands(islands) {
            let unknown = type_variable(file, id);
            variables[id.index()] = solution
                .type_of(unknown)
                .zip(solution.cause_of(unknown).map(|cause| constraints[cause]));
        }
        reread.extend(solution.reread.iter().filter_map(|&index| constraints[index].origin.term));
    }
    (Typing { bindings, terms, variables, reread }, errors)
}

/// Solving a large file's all together would take more memory than the rest of its analysis.
const ISLANDS_AT_ONCE: usize = 64;
