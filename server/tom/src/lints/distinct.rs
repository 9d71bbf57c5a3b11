//! When no term can have two given operators.

use crate::signature::{Operator, OperatorKind};
use crate::syntax::is_plain_literal;

pub fn are_distinct(one: &Operator, other: &Operator) -> bool {
    use OperatorKind::{Cons, Empty, Mapping};
    match (&one.kind, &other.kind) {
        _ if one.has_theory || other.has_theory => false,
        (Cons { .. }, Empty { .. }) | (Empty { .. }, Cons { .. }) => true,
        _ if one.is_gom() && other.is_gom() => one.location != other.location,
        // Hand-written mappings can overlap.
        (Mapping { test: Some(one) }, Mapping { test: Some(other) }) => tests_exclude(one, other),
        _ => false,
    }
}

/// Whether two `is_fsym` tests are the same positive test for equality, with different literals or
/// tags.
fn tests_exclude(one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(|test| test.lines().collect::<Vec<_>>());
    let mut differences = (0..one.len().min(other.len())).filter(|&at| one[at] != other[at]);
    let (Some(at), None, true) = (differences.next(), differences.next(), one.len() == other.len())
    else {
        return false;
    };
    let is_tag = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_uppercase())
            && !word.contains(|c: char| c.is_lowercase())
    };
    let is_positive = (0..one.len()).all(|at| {
        !matches!(one[at], "|" | "?" | "^" | "false" | "!")
            || one[at..].starts_with(&["!", "=", "null"])
    });
    let (mut before, after) = (&one[..at], &one[at + 1..]);
    while let [outer @ .., _, "."] = before {
        before = outer;
    }
    let ends_operand = matches!(after, [] | [")" | ";", ..] | ["&", "&", ..]);
    let starts_operand = matches!(before, [] | ["("] | [.., "&", "&"] | [.., "&" | "(", "("]);
    let is_equality = match (before, after) {
        ([.., "=", "="], _) => ends_operand,
        ([.., ".", "is" | "equals" | "isEqual" | "hasName" | "hasTag", "("], [")", ..]) => true,
        (_, ["=", "=", ..] | [".", "equals", "(", ..]) => starts_operand,
        _ => false,
    };
    is_positive
        && is_equality
        && [one[at], other[at]].into_iter().all(|word| is_plain_literal(word) || is_tag(word))
}
