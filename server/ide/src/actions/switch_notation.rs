//! `plus(a, _)` becomes `plus[l=a]`, and back.

use super::Offers;
use base::text::{Edit, Span};
use semantics::signature::Operator;
use syntax::tokens::{TokenKind, tokens_and_comments};
use syntax::{Application, TermKind};

pub fn offer(offers: &mut Offers, offset: u32) {
    if let Some((title, edit)) = rewrite(offers, offset) {
        offers.add(title, vec![edit]);
    }
}

fn rewrite(offers: &Offers, offset: u32) -> Option<(&'static str, Edit)> {
    let (file, text, signature) =
        (offers.analysis.file(), offers.analysis.text(), offers.analysis.signature());
    let around = file
        .terms
        .iter()
        .filter(|term| term.span.touches(offset))
        .filter_map(|term| Some((term, term.kind.application()?)));
    let (term, application) = around
        .filter(|(_, application)| application.by_slot || !application.arguments.is_empty())
        .min_by_key(|(term, _)| term.span.len())?;
    let heads: Vec<&Operator> = application
        .heads()
        .map(|name| signature.operator(&name.text).map(|id| &signature[id]))
        .collect::<Option<_>>()?;
    let operator = heads[0];
    let rank = |operator: &Operator| {
        operator.slots.iter().map(|slot| (slot.name.clone(), slot.sort.clone())).collect::<Vec<_>>()
    };
    let has_comment =
        tokens_and_comments(text, term.span).any(|token| token.kind == TokenKind::Comment);
    let is_plain = !operator.is_list()
        && operator.slots.iter().all(|slot| !slot.name.is_empty())
        && heads.iter().all(|other| rank(other) == rank(operator));
    if !is_plain
        || has_comment
        || file.is_broken(term.span)
        || !gives_each_slot_once(application, operator)
    {
        return None;
    }

    let after_head = application.heads().last()?.span.end;
    let brackets = Span {
        start: after_head + text[after_head as usize..].find(['(', '['])? as u32,
        end: term.span.end,
    };
    let given = operator.slots.iter().enumerate().map(|(at, slot)| {
        (slot, application.argument(at, &slot.name).map(|argument| &file[argument]))
    });
    Some(if application.by_slot {
        let arguments: Vec<&str> = given
            .map(|(_, argument)| argument.map_or("_", |argument| &text[argument.span]))
            .collect();
        (
            "Write the arguments in order",
            Edit::replace(brackets, format!("({})", arguments.join(", "))),
        )
    } else {
        let kept = given.filter_map(|(slot, argument)| {
            Some((
                slot,
                argument.filter(|argument| !matches!(argument.kind, TermKind::Wildcard { .. }))?,
            ))
        });
        let arguments: Vec<String> = kept
            .map(|(slot, argument)| format!("{}={}", slot.name, &text[argument.span]))
            .collect();
        ("Name the slots", Edit::replace(brackets, format!("[{}]", arguments.join(", "))))
    })
}

fn gives_each_slot_once(application: &Application, operator: &Operator) -> bool {
    let given = operator
        .slots
        .iter()
        .enumerate()
        .filter(|(at, slot)| application.argument(*at, &slot.name).is_some())
        .count();
    given == application.arguments.len() && (application.by_slot || given == operator.slots.len())
}
