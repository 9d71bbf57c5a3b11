//! The rule (Λ°) of López-Fraguas, Martin-Martin and Rodríguez-Hortalá's Figure 13.
//!
//! An opacifying type variable becomes rigid, one level deeper than everything outside the body.
//! Unification then keeps it from the types of the pattern and of outer variables.

use super::Guard;
use super::errors::{escape, hiding_pattern};
use super::inference::Inference;
use crate::program::TermId;
use crate::resolve::Fault;
use crate::types::{Clash, Level, Type, TypeKind};

pub fn enter(inference: &mut Inference, pattern: TermId, found: Type) {
    let hidden = inference.opacifying(pattern, found);
    if hidden.is_empty() || !Guard::Rigidity.holds() {
        return;
    }
    inference.level += 1;
    let rigid = TypeKind::Rigid {
        name: "".into(),
        level: inference.level,
        hidden_by: Some(inference.program[pattern].span),
    };
    hidden.into_iter().for_each(|(_, type_)| inference.program.types.set(type_, rigid.clone()));
}

/// Nor may it be in `found`, the type of the body.
pub fn leave(
    inference: &mut Inference,
    outer: Level,
    body: TermId,
    found: Type,
) -> Result<(), Fault> {
    if std::mem::replace(&mut inference.level, outer) == outer {
        return Ok(());
    }
    let program = &mut *inference.program;
    let outside = program.types.fresh(outer);
    match program.types.unify(outside, found) {
        Err(Clash::Escape(hidden)) => escape(
            program,
            program[body].span,
            "this",
            found,
            hidden,
            hiding_pattern(program, hidden).ok_or(None)?,
        ),
        _ => Ok(()),
    }
}
