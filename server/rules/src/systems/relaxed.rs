//! The rule (Λ°) of López-Fraguas, Martin-Martin and Rodríguez-Hortalá's Figure 13.
//!
//! An opacifying type variable becomes rigid, one level deeper than everything outside the body.
//! Unification then keeps it from the types of the pattern and of outer variables.

use super::Guard;
use super::errors::{escape, hiding_pattern};
use super::inference::Inference;
use crate::program::{TermId, TermKind};
use crate::resolve::Fault;
use crate::types::{Clash, Level, Type, TypeKind};

pub fn enter(inference: &mut Inference, pattern: TermId, found: Type) {
    let mut hidden = inference.opacifying(pattern, found);
    let types = &inference.program.types;
    let assumed = hidden.iter().filter(|(_, type_)| types.kind(*type_).is_assumed());
    inference.hidden_assumed.extend(assumed.map(|&(_, type_)| (pattern, type_)));
    hidden.retain(|(_, type_)| matches!(types.kind(*type_), TypeKind::Variable(_)));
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

/// Ends the body of an abstraction. No opacifying variable may be in `found`, the body's type.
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

/// A free variable of the assumptions has no level to keep it in, so it is sought once all types are known.
pub fn keep_assumed_variables_hidden(inference: &mut Inference) -> Result<(), Fault> {
    let program = &mut *inference.program;
    for &(pattern, hidden) in &inference.hidden_assumed {
        // This is the abstraction, or the part of a rule's left side that takes the pattern.
        let taker = (pattern.0..program.terms.len() as u32).map(TermId).find_map(|term| {
            match &program[term].kind {
                TermKind::Abstraction(taken, _) if taken.term == pattern => Some(term),
                TermKind::Application(function, argument) if *argument == pattern => {
                    Some(*function)
                }
                _ => None,
            }
        });
        let (span, whole) =
            taker.and_then(|term| Some((program[term].span, program[term].type_?))).ok_or(None)?;
        if program.types.variables(whole).contains(&hidden) {
            return escape(program, span, "this", whole, hidden, program[pattern].span);
        }
    }
    Ok(())
}
