//! Termination by the general scheme: Definition 3.1 of van Bakel, Barbanera and Fernández.

use base::diagnostic::{Code, Diagnostic};
use base::text::Span;
use rustc_hash::FxHashSet;

use super::{Guard, groups};
use crate::program::*;
use crate::types::TypeKind;

pub fn check(program: &mut Program) {
    let hazard = program.symbol_ids().find_map(|symbol| hazard_of_constant(program, symbol));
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
                    meets_scheme(program, item, &members, hazard.as_deref())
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

/// Why a function could come out of any pattern of the file, if this constant is a reason.
fn hazard_of_constant(program: &mut Program, symbol: SymbolId) -> Option<String> {
    let scheme = program[symbol].scheme.filter(|_| program[symbol].kind == SymbolKind::Constant)?;
    let name = program[symbol].name.clone();
    let types = &mut program.types;
    types.allow(0);
    let is_arrow = |shape: &TypeKind| matches!(shape, TypeKind::Arrow(..));
    if types.uncurried(scheme).0.into_iter().any(|argument| types.has_part(argument, &is_arrow)) {
        return Some(format!("a pattern, in a file whose `{name}` can hold a function"));
    }
    (!types.hidden_variables(scheme).is_empty())
        .then(|| format!("a pattern, in a file whose `{name}` hides a type"))
}

/// The place and the reason that put a rule outside the scheme.
type Outside = (Span, String);

fn meets_scheme(
    program: &Program,
    item: ItemId,
    group: &FxHashSet<SymbolId>,
    hazard: Option<&str>,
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
            Some(head) if head == rule.function && term < rule.left.term => {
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
    let is_variable = |&pattern: &TermId| matches!(program[pattern].kind, TermKind::Variable(_));
    let (variables, others): (Vec<_>, Vec<_>) =
        rule.arguments.iter().copied().partition(is_variable);
    let arguments: Vec<_> =
        variables.into_iter().flat_map(|term| program.variables_in(term)).collect();
    others
        .into_iter()
        .try_for_each(|pattern| variables_are_safe(program, pattern, &arguments, hazard))
}

/// A variable that could bring a function out of a pattern must be one of the rule's `arguments`
/// too. `hazard` describes what lies above this part of the pattern, if that could hold a function.
fn variables_are_safe(
    program: &Program,
    pattern: TermId,
    arguments: &[VariableId],
    hazard: Option<&str>,
) -> Result<(), Outside> {
    let (head, parts) = program.spine(pattern);
    match (&program[head].kind, hazard) {
        (&TermKind::Variable(id), Some(hazard)) => {
            let variable = &program[id];
            let lack = if !arguments.contains(&id) {
                "is no argument too"
            } else if !variable.has_argument_type && Guard::RepeatedAtDeclaredType.holds() {
                "has another type there than as an argument"
            } else {
                return Ok(());
            };
            Err((program[head].span, format!("`{}` is inside {hazard}, and {lack}", variable.name)))
        }
        (&TermKind::Symbol(symbol), _) => {
            let Symbol { name, kind, scheme, .. } = &program[symbol];
            let arrows = scheme.map_or(0, |scheme| program.types.uncurried(scheme).0.len());
            let nearer = if *kind != SymbolKind::Constant {
                Some(format!("a call of `{name}`"))
            } else {
                (parts.len() > arrows).then(|| format!("`{name}` applied past its arrows"))
            };
            let hazard = nearer.as_deref().or(hazard);
            parts
                .into_iter()
                .try_for_each(|part| variables_are_safe(program, part, arguments, hazard))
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
    program.spine(pattern).1.into_iter().any(|argument| {
        are_equal(program, argument, part) || holds_strictly(program, argument, part)
    })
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
