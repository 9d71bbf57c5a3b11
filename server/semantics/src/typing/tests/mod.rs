//! Tests of typing, against the examples and the theorems of the paper.

mod extended;
mod paper;
mod theorems;

use super::solve::{Solution, Steps, solve};
use super::{
    Constraint, Force, Host, HostVariable, Operand, Origin, Reason, Relation, Type, TypeVariable,
};
use crate::signature::{Signature, SortId};
use syntax::Name;

/// The paper has no host language.
struct NoJava;

impl Host for NoJava {
    fn converts(&self, _: SortId, _: SortId) -> bool {
        false
    }

    fn is_subclass(&self, _: SortId, _: SortId) -> bool {
        false
    }

    fn variable(&self, _: &Name) -> HostVariable {
        HostVariable::Unknown
    }
}

fn constraint(left: u32, relation: Relation, right: Operand) -> Constraint {
    let origin = Origin {
        reason: Reason::Variable,
        span: Default::default(),
        term: None,
        because: Default::default(),
    };
    Constraint {
        left: TypeVariable(left),
        relation,
        right,
        force: Force::Pattern,
        is_on_sorts: false,
        origin,
    }
}

/// Reads a type that is written `Z^l`, or `Z` for `Z^?`.
fn ground(signature: &Signature, written: &str) -> Type {
    let (sort, decoration) = written
        .split_once('^')
        .map_or((written, None), |(sort, operator)| (sort, signature.operator(operator)));
    Type { sort: signature.sort(sort).unwrap(), decoration }
}

/// Solves some constraints, or returns `None` where the paper's inference fails.
fn solved(constraints: &[Constraint], variables: usize, signature: &Signature) -> Option<Solution> {
    Some(solve(constraints, variables, signature, &NoJava, Steps::Dropped)).filter(|found| {
        found.conflicts.is_empty() && found.clashes.is_empty() && found.reread.is_empty()
    })
}
