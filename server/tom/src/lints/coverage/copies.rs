//! Rules that are the same but for the names of their variables.

use std::mem::discriminant;

use rustc_hash::FxHashMap;

use super::super::Context;
use crate::syntax::{Application, Condition, Rule, TermId, TermKind};
use crate::typing::VariableId;
use base::text::Span;

/// Whether two unguarded rules have the same patterns, but for the names of the first one's own
/// variables.
pub fn is_copy(context: &Context, one: &Rule, other: &Rule) -> bool {
    let (Condition::Patterns(ones), Condition::Patterns(others)) =
        (&one.condition, &other.condition)
    else {
        return false;
    };
    let mut renamed = FxHashMap::default();
    ones.len() == others.len()
        && ones
            .iter()
            .zip(others)
            .all(|(&a, &b)| is_renaming(context, one.span, [a, b], &mut renamed))
}

fn is_renaming(
    context: &Context,
    rule: Span,
    [one, other]: [TermId; 2],
    renamed: &mut FxHashMap<VariableId, VariableId>,
) -> bool {
    let (file, typing) = (context.file, context.typing);
    let is_same_variable = match (typing.bindings.of(one), typing.bindings.of(other)) {
        (Some(a), Some(b)) if typing.bindings[a].scope == rule => {
            *renamed.entry(a).or_insert(b) == b && typing.of_variable(a) == typing.of_variable(b)
        }
        (a, b) => a == b,
    };
    let is_same_head = match (&file[one].kind, &file[other].kind) {
        (TermKind::Application(a), TermKind::Application(b)) => {
            let names = |application: &'_ Application| {
                let slots =
                    application.arguments.iter().filter_map(|argument| argument.slot.as_ref());
                application.heads().chain(slots).map(|name| name.text.clone()).collect::<Vec<_>>()
            };
            (a.by_slot, a.has_theory, b.has_theory) == (b.by_slot, false, false)
                && names(a) == names(b)
        }
        (
            a @ (TermKind::Variable { .. } | TermKind::Wildcard { .. } | TermKind::Alias { .. }),
            b,
        ) => discriminant(a) == discriminant(b) && a.is_star() == b.is_star(),
        (TermKind::Literal(_) | TermKind::Alternatives(_), _) => {
            context.text[file[one].span] == context.text[file[other].span]
        }
        _ => false,
    };
    let [mut ones, mut others] = [vec![], vec![]];
    file[one].kind.each_child(|child| ones.push(child));
    file[other].kind.each_child(|child| others.push(child));
    is_same_variable
        && is_same_head
        && ones.len() == others.len()
        && ones.into_iter().zip(others).all(|(a, b)| is_renaming(context, rule, [a, b], renamed))
}
