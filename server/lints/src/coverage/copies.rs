//! Rules that are the same but for the names of their variables.

use std::mem::discriminant;

use rustc_hash::FxHashMap;

use super::super::Context;
use base::text::Span;
use semantics::typing::{VariableId, VariableKind};
use syntax::{Application, Condition, Rule, TermId, TermKind};

/// Whether the second rule has the patterns and the guards of the first, but for the names of the
/// first one's own variables. It may have more guards.
pub fn is_copy(context: &Context, one: &Rule, other: &Rule) -> bool {
    let (ones, others) = (one.condition.conjuncts(), other.condition.conjuncts());
    let mut renamed = FxHashMap::default();
    let mut is_same = |terms| is_renaming(context, one.span, terms, &mut renamed);
    !ones.is_empty()
        && ones.len() <= others.len()
        && ones.iter().zip(others).all(|(one, other)| is_same_condition([one, other], &mut is_same))
}

fn is_same_condition(
    parts: [&Condition; 2],
    is_same: &mut impl FnMut([TermId; 2]) -> bool,
) -> bool {
    use Condition::{All, Any, Comparison, Match, Patterns};
    match parts {
        [Patterns(ones), Patterns(others)] => {
            ones.len() == others.len() && ones.iter().zip(others).all(|(&a, &b)| is_same([a, b]))
        }
        [All(ones), All(others)] | [Any(ones), Any(others)] => {
            ones.len() == others.len()
                && ones.iter().zip(others).all(|(a, b)| is_same_condition([a, b], is_same))
        }
        [Match { pattern, subject }, Match { pattern: other, subject: matched }] => {
            subject.sort.as_ref().map(|sort| &sort.text)
                == matched.sort.as_ref().map(|sort| &sort.text)
                && is_same([*pattern, *other])
                && is_same([subject.term, matched.term])
        }
        [
            &Comparison { left, operator, right },
            &Comparison { left: a, operator: sign, right: b },
        ] => operator == sign && is_same([left, a]) && is_same([right, b]),
        _ => false,
    }
}

fn is_renaming(
    context: &Context,
    rule: Span,
    [one, other]: [TermId; 2],
    renamed: &mut FxHashMap<VariableId, VariableId>,
) -> bool {
    let (file, typing) = (context.file, context.typing);
    let is_same_variable = match (typing.bindings.of(one), typing.bindings.of(other)) {
        (Some(a), Some(b)) if typing.bindings[a].is_own_to(rule) => {
            *renamed.entry(a).or_insert(b) == b && typing.of_variable(a) == typing.of_variable(b)
        }
        (Some(a), Some(b)) if typing.bindings[a].kind == VariableKind::Pattern => a == b,
        // A Java variable is known by its name, unless a pattern of the second rule takes that.
        (_, b) => {
            let [one, other] =
                [one, other].map(|term| file[term].kind.variable().map(|name| &name.text));
            one == other && b.is_none_or(|b| typing.bindings[b].kind != VariableKind::Pattern)
        }
    };
    let is_same_head = match (&file[one].kind, &file[other].kind) {
        (TermKind::Application(a), TermKind::Application(b)) => {
            let names = |application: &'_ Application| {
                let slots =
                    application.arguments.iter().filter_map(|argument| argument.slot.as_deref());
                application.heads().chain(slots).map(|name| name.text.clone()).collect::<Vec<_>>()
            };
            // A method may answer otherwise the second time.
            let is_pure = file[one].is_pattern
                || context.operator(one).is_some_and(|operator| operator.is_gom());
            is_pure
                && (a.by_slot, a.theory, b.theory) == (b.by_slot, None, None)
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
