//! Termination by the general scheme: Definition 3.1 of van Bakel, Barbanera and Fernández.

use base::diagnostic::{Code, Diagnostic};
use base::text::Span;
use rustc_hash::FxHashSet;

use super::{Guard, groups};
use crate::program::*;
use crate::types::Shape;

pub fn check(program: &mut Program) {
    let are_constants_plain = program.symbol_ids().all(|symbol| is_plain(program, symbol));
    for group in groups(program, |_| true) {
        let members: FxHashSet<SymbolId> = group.iter().copied().collect();
        for &function in &group {
            let mut terminates =
                program[function].rules.iter().all(|&item| !program[item].is_broken);
            for item in program.sound_rules(function).collect::<Vec<_>>() {
                let is_total = |other: SymbolId| {
                    other == function
                        || program[other].kind != SymbolKind::Function
                        || program[other].terminates
                };
                terminates &= right_side(program, item)
                    .filter_map(|term| program.symbol_of(term))
                    .all(is_total);
                if let Err((span, reason)) =
                    meets_scheme(program, item, &members, are_constants_plain)
                {
                    terminates = false;
                    let name = program[program.spine(program.rule(item).left.term).0].span;
                    let found = Diagnostic::new(
                        Code::MayNotTerminate,
                        name,
                        format!("this rule is outside the general scheme: {reason}"),
                    );
                    program.diagnostics.push(found.related(span, reason));
                }
            }
            program[function].terminates = terminates;
        }
    }
}

fn right_side(program: &Program, item: ItemId) -> impl Iterator<Item = TermId> + use<> {
    (program.rule(item).left.term.0 + 1..program[item].terms.end).map(TermId)
}

/// Not a constant that can hold a function, or a value of a hidden type.
fn is_plain(program: &mut Program, symbol: SymbolId) -> bool {
    let Some(scheme) =
        program[symbol].scheme.filter(|_| program[symbol].kind == SymbolKind::Constant)
    else {
        return true;
    };
    let types = &mut program.types;
    types.allow(0);
    let has_arrow = types
        .uncurried(scheme)
        .0
        .into_iter()
        .any(|own| types.has_part(own, &|shape| matches!(shape, Shape::Arrow(..))));
    !has_arrow && types.hidden_variables(scheme).is_empty()
}

type Outside = (Span, String);

fn meets_scheme(
    program: &Program,
    item: ItemId,
    group: &FxHashSet<SymbolId>,
    are_constants_plain: bool,
) -> Result<(), Outside> {
    let rule = program.rule(item);
    let (name, (head, _)) = (&program[rule.function].name, program.spine(rule.left.term));
    for term in program.terms_of(item).filter(|&term| term != head) {
        match program.symbol_of(term) {
            Some(other) if other != rule.function && group.contains(&other) => {
                return Err((
                    program[term].span,
                    format!("`{}` leads back to `{name}`", program[other].name),
                ));
            }
            Some(own) if own == rule.function && term < rule.left.term => {
                return Err((program[term].span, format!("a pattern holds `{name}` itself")));
            }
            _ => {}
        }
    }
    let applied: FxHashSet<TermId> = right_side(program, item)
        .filter_map(|term| {
            if let TermKind::Application(function, _) = program[term].kind {
                Some(function)
            } else {
                None
            }
        })
        .collect();
    for call in right_side(program, item).filter(|term| !applied.contains(term)) {
        let (head, arguments) = program.spine(call);
        if program.symbol_of(head) != Some(rule.function) {
            continue;
        }
        match arguments.get(..rule.arguments.len()) {
            None => {
                return Err((
                    program[call].span,
                    "a recursive call has fewer arguments than the rule has patterns".into(),
                ));
            }
            Some(arguments)
                if !is_smaller(program, arguments, &rule.arguments)
                    && Guard::SmallerArguments.holds() =>
            {
                return Err((
                    program[call].span,
                    "the arguments of a recursive call are not smaller than the patterns".into(),
                ));
            }
            _ => {}
        }
    }
    let repeated: FxHashSet<VariableId> = rule
        .arguments
        .iter()
        .filter_map(|&own| {
            if let TermKind::Variable(variable) = program[own].kind { Some(variable) } else { None }
        })
        .collect();
    rule.arguments.iter().try_for_each(|&pattern| {
        variables_are_safe(program, pattern, &repeated, are_constants_plain)
    })
}

/// `is_plain` says that what lies above the pattern could not pass on a function.
fn variables_are_safe(
    program: &Program,
    pattern: TermId,
    repeated: &FxHashSet<VariableId>,
    is_plain: bool,
) -> Result<(), Outside> {
    let (head, arguments) = program.spine(pattern);
    match program[head].kind {
        TermKind::Variable(variable) if !is_plain && !repeated.contains(&variable) => Err((
            program[head].span,
            format!(
                "`{}` is inside a pattern that may hold a function, and is no argument too",
                program[variable].name
            ),
        )),
        TermKind::Symbol(symbol) => {
            let arrows =
                program[symbol].scheme.map_or(0, |scheme| program.types.uncurried(scheme).0.len());
            let is_plain = is_plain
                && program[symbol].kind == SymbolKind::Constant
                && arguments.len() <= arrows;
            arguments
                .into_iter()
                .try_for_each(|argument| variables_are_safe(program, argument, repeated, is_plain))
        }
        _ => Ok(()),
    }
}

/// The multiset extension of the strict subterm order.
fn is_smaller(program: &Program, arguments: &[TermId], patterns: &[TermId]) -> bool {
    let (mut patterns, mut arguments) = (patterns.to_vec(), arguments.to_vec());
    arguments.retain(|&argument| {
        patterns
            .iter()
            .position(|&pattern| are_equal(program, pattern, argument))
            .map(|twin| patterns.swap_remove(twin))
            .is_none()
    });
    !patterns.is_empty()
        && arguments.iter().all(|&argument| {
            patterns.iter().any(|&pattern| holds_strictly(program, pattern, argument))
        })
}

fn holds_strictly(program: &Program, pattern: TermId, part: TermId) -> bool {
    program
        .spine(pattern)
        .1
        .into_iter()
        .any(|own| are_equal(program, own, part) || holds_strictly(program, own, part))
}

fn are_equal(program: &Program, one: TermId, other: TermId) -> bool {
    match (&program[one].kind, &program[other].kind) {
        (TermKind::Variable(one), TermKind::Variable(other)) => one == other,
        (TermKind::Symbol(one), TermKind::Symbol(other)) => one == other,
        (TermKind::Literal(one, _), TermKind::Literal(other, _)) => one == other,
        (&TermKind::Application(f, a), &TermKind::Application(g, b)) => {
            are_equal(program, f, g) && are_equal(program, a, b)
        }
        _ => false,
    }
}
