mod extended;
mod paper;
mod theorems;

use super::solve::{Solution, solve};
use super::{Constraint, Force, Operand, Origin, Reason, Relation, Type, TypeVariable};
use crate::signature::Signature;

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

/// `Z^l`, or `Z` for `Z^?`.
fn ground(signature: &Signature, written: &str) -> Type {
    let (sort, decoration) = written
        .split_once('^')
        .map_or((written, None), |(sort, operator)| (sort, signature.operator(operator)));
    Type { sort: signature.sort(sort).unwrap(), decoration }
}

/// `None` where the paper's inference fails.
fn solved(constraints: &[Constraint], variables: usize, signature: &Signature) -> Option<Solution> {
    Some(solve(constraints, variables, signature, false)).filter(|found| {
        found.conflicts.is_empty() && found.clashes.is_empty() && found.reread.is_empty()
    })
}
