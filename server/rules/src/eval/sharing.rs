//! Whether the subterms of a term may be shared.

use crate::program::*;

/// Orthogonal rules are confluent, so rewriting a shared subterm early changes no result. With
/// others it can: the first rule that matches a call *as it stands* is taken.
pub fn are_orthogonal(program: &Program, function: SymbolId) -> bool {
    let rules: Vec<&Rule> =
        program[function].rules.iter().map(|&item| program.rule(item)).collect();
    let is_apart = |(at, rule): (usize, &&Rule)| {
        rules[..at].iter().all(|earlier| !overlap(program, earlier.left.term, rule.left.term))
    };
    let has_calls =
        |rule: &Rule| rule.arguments.iter().any(|&pattern| holds_function(program, pattern));
    rules.iter().all(|rule| is_linear(program, rule) && !has_calls(rule))
        && rules.iter().enumerate().all(is_apart)
}

pub fn is_linear(program: &Program, rule: &Rule) -> bool {
    program.variables_in(rule.left.term).len() == rule.left.variables.len()
}

fn holds_function(program: &Program, pattern: TermId) -> bool {
    match program[pattern].kind {
        TermKind::Symbol(symbol) => program[symbol].kind == SymbolKind::Function,
        TermKind::Application(function, argument) => {
            holds_function(program, function) || holds_function(program, argument)
        }
        _ => false,
    }
}

fn overlap(program: &Program, one: TermId, other: TermId) -> bool {
    match (&program[one].kind, &program[other].kind) {
        (TermKind::Variable(_) | TermKind::Wildcard, _)
        | (_, TermKind::Variable(_) | TermKind::Wildcard) => true,
        (TermKind::Symbol(one), TermKind::Symbol(other)) => one == other,
        (TermKind::Literal(one, _), TermKind::Literal(other, _)) => one == other,
        (&TermKind::Application(f, a), &TermKind::Application(g, b)) => {
            overlap(program, f, g) && overlap(program, a, b)
        }
        _ => false,
    }
}
