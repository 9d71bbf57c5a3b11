//! The pattern `plus(a)` becomes `plus(a, _)`, and the term `` `plus(a) `` becomes `` `plus(a, r)
//! ``.

use super::super::match_at;
use super::{Offers, free_name};
use base::diagnostic::{Code, Diagnostic};
use base::text::Edit;

pub fn offer(offers: &mut Offers, diagnostic: &Diagnostic) {
    if diagnostic.code != Code::Arity {
        return;
    }
    if let Some(edit) = arguments(offers, diagnostic) {
        offers.add("Fill in the missing arguments", vec![edit]);
    } else if let Some(edit) = patterns(offers, diagnostic) {
        offers.add("Fill in the missing patterns", vec![edit]);
    }
}

fn arguments(offers: &Offers, diagnostic: &Diagnostic) -> Option<Edit> {
    let (analysis, signature) = (offers.analysis, offers.analysis.signature());
    let (id, application) = offers.application(diagnostic.span)?;
    let (term, given) = (&analysis.file()[id], &application.arguments);
    let missing =
        signature[signature.operator(&application.operator.text)?].slots.get(given.len()..)?;
    // A placeholder must not be taken for a variable of the rule.
    let is_free = |name: &String| {
        !analysis
            .typing()
            .bindings
            .variables
            .iter()
            .any(|variable| variable.name.text == *name && variable.scope.contains(term.span))
    };
    let placeholder = |slot: &str| match slot {
        _ if term.is_pattern || slot.is_empty() => Some("_".to_owned()),
        _ => free_name(slot, is_free),
    };
    let added =
        missing.iter().map(|slot| placeholder(&slot.name)).collect::<Option<Vec<_>>>()?.join(", ");
    Some(Edit::insert(
        term.span.end - 1,
        if given.is_empty() { added } else { format!(", {added}") },
    ))
}

fn patterns(offers: &Offers, diagnostic: &Diagnostic) -> Option<Edit> {
    let block = match_at(offers.analysis, diagnostic.span.start)?;
    let given = block
        .rules
        .iter()
        .find(|rule| rule.header == diagnostic.span)?
        .condition
        .leaves()
        .first()?
        .patterns();
    let missing = block.subjects().len().checked_sub(given.len())?;
    Some(Edit::insert(offers.analysis.file()[*given.last()?].span.end, ", _".repeat(missing)))
}
