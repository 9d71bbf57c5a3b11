//! Warns of a match in a rewriting calculus that is well typed, and can only fail.

use base::diagnostic::{Code, Diagnostic};

use crate::program::*;
use crate::types::{Type, TypeKind, Types};

pub fn check(program: &mut Program) {
    for item in program.item_ids().filter(|&item| !program[item].is_broken).collect::<Vec<_>>() {
        program.types.allow(program[item].terms.len());
        for term in program.terms_of(item) {
            let (pattern, subject) = match &program[term].kind {
                TermKind::Let { pattern, subject, .. } => (pattern.term, *subject),
                TermKind::Application(function, subject)
                    if let TermKind::Abstraction(pattern, _) = &program[*function].kind =>
                {
                    (pattern.term, *subject)
                }
                _ => continue,
            };
            if !superposes(program, pattern, subject) {
                let warning = Diagnostic::new(
                    Code::NeverMatches,
                    program[pattern].span,
                    "this pattern never matches its subject, so the result is `stk`",
                );
                program.diagnostics.push(warning.related(program[subject].span, "the subject"));
            }
        }
    }
}

/// Whether a pattern superposes with a subject, as they are written. The name of a `def` is not
/// unfolded.
fn superposes(program: &mut Program, pattern: TermId, subject: TermId) -> bool {
    let ((pattern_head, patterns), (head, arguments)) =
        (program.spine(pattern), program.spine(subject));
    let has_same_head = match (&program[pattern_head].kind, &program[head].kind) {
        (TermKind::Variable(_) | TermKind::Wildcard, _) => return true,
        (&TermKind::Type(one), &TermKind::Type(other)) => {
            let types = &mut program.types;
            return !is_closed(types, one)
                || !is_closed(types, other)
                || types.are_equal(one, other);
        }
        (_, TermKind::Symbol(symbol)) if program[*symbol].kind == SymbolKind::Definition => {
            return true;
        }
        (TermKind::Symbol(one), TermKind::Symbol(other)) => one == other,
        (TermKind::Literal(one, _), TermKind::Literal(other, _)) => one == other,
        (_, TermKind::Symbol(_) | TermKind::Literal(..)) => false,
        (pattern_head, TermKind::Stk) if arguments.is_empty() => {
            matches!(pattern_head, TermKind::Stk)
        }
        (_, TermKind::Abstraction(..)) if arguments.is_empty() => false,
        (TermKind::Symbol(_) | TermKind::Literal(..), &TermKind::Let { body, .. })
            if arguments.is_empty() && program.system.is_second_order() =>
        {
            return superposes(program, pattern, body);
        }
        _ => return true,
    };
    has_same_head
        && patterns.len() == arguments.len()
        && patterns
            .into_iter()
            .zip(arguments)
            .all(|(pattern, subject)| superposes(program, pattern, subject))
}

fn is_closed(types: &mut Types, of: Type) -> bool {
    types.variables(of).into_iter().all(|variable| {
        types.has_part(
            of,
            &|shape| matches!(shape, TypeKind::Forall(bound, _) if *bound == variable),
        )
    })
}
