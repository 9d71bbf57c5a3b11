//! What is well typed in a rewriting calculus, and yet suspect.

use base::diagnostic::{Code, Diagnostic};

use crate::program::*;
use crate::types::{Shape, Type, Types};

pub fn check(program: &mut Program) {
    for item in program.item_ids().filter(|&item| !program[item].is_broken).collect::<Vec<_>>() {
        if let ItemKind::Declaration(symbols) = &program[item].kind {
            let found = symbols.first().and_then(|&symbol| non_positive(program, &program[symbol]));
            program.diagnostics.extend(found);
        }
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

/// As the `f` of Example 3.7 in Liquori and Wack.
fn non_positive(program: &Program, constant: &Symbol) -> Option<Diagnostic> {
    let types = &program.types;
    let (arguments, result) = types.uncurried(constant.scheme?);
    let Shape::Named(name, _) = types.shape(result) else { return None };
    let is_own = |shape: &Shape| matches!(shape, Shape::Named(other, _) if other == name);
    let is_negative =
        |shape: &Shape| matches!(shape, Shape::Arrow(from, _) if types.has_part(*from, &is_own));
    let message = || {
        format!(
            "`{name}` is left of an arrow in an argument of its own constant, so typed terms can diverge"
        )
    };
    let span = constant.declared?.1;
    arguments
        .into_iter()
        .any(|own| types.has_part(own, &is_negative))
        .then(|| Diagnostic::new(Code::NonPositive, span, message()))
}

/// Superposition, on the source. The name of a `def` is not looked into.
fn superposes(program: &mut Program, pattern: TermId, subject: TermId) -> bool {
    let ((own, patterns), (head, arguments)) = (program.spine(pattern), program.spine(subject));
    let has_same_head = match (&program[own].kind, &program[head].kind) {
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
        (own, TermKind::Stk) if arguments.is_empty() => matches!(own, TermKind::Stk),
        (_, TermKind::Abstraction(..)) if arguments.is_empty() => false,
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
    types.variables(of).into_iter().all(|own| {
        types.has_part(of, &|shape| matches!(shape, Shape::Forall(bound, _) if *bound == own))
    })
}
