//! `%match(t) { a() -> { … } }` becomes `%match(t) { a() -> { … } f(x) -> { } }`.

use super::super::match_at;
use super::{Offers, deeper_indentation, free_name, indentation, separator_after};
use crate::Analysis;
use base::text::{Edit, Span};
use lints::coverage::{Exhaustiveness, exhaustiveness};
use syntax::tokens::{is_keyword, tokens};
use syntax::{Match, NodeKind};

pub fn offer(offers: &mut Offers, offset: u32) {
    let (analysis, text) = (offers.analysis, offers.analysis.text());
    let Some(block) = match_at(analysis, offset) else { return };
    let Some(body) = analysis
        .file()
        .regions
        .iter()
        .find(|region| region.kind == NodeKind::Rules && region.span.end == block.span.end)
    else {
        return;
    };
    let verdict = (offset <= body.span.start)
        .then(|| analysis.with_lints(|context| exhaustiveness(context, block)));
    let Some(Some(Exhaustiveness::Missing { patterns, .. })) = verdict else { return };
    let (offset, separator) = match block.rules.last() {
        Some(last) => separator_after(text, last.span.end, indentation(text, last.span.start)),
        None => {
            separator_after(text, body.span.start + 1, &deeper_indentation(text, block.span.start))
        }
    };
    let rules: String = patterns
        .iter()
        .map(|pattern| format!("{separator}{} -> {{ }}", with_slot_names(analysis, block, pattern)))
        .collect();
    offers.add("Insert the missing cases", vec![Edit::insert(offset, rules)]);
}

/// Names each `_` after its slot. A repeated name would ask for equal terms, so each is a fresh one.
fn with_slot_names(analysis: &Analysis, block: &Match, pattern: &str) -> String {
    let (signature, text) = (analysis.signature(), analysis.text());
    let around = analysis
        .typing()
        .bindings
        .iter()
        .filter(|(_, variable)| variable.scope.contains(block.span));
    let subjects = block.subjects().iter().map(|subject| &text[analysis.file()[subject.term].span]);
    let mut taken: Vec<String> = around
        .map(|(_, variable)| &*variable.name.text)
        .chain(subjects)
        .map(String::from)
        .collect();
    // Each open bracket, with its operator and the number of its arguments so far.
    let mut open = Vec::new();
    let (mut edits, mut previous) = (Vec::new(), "");
    for token in tokens(pattern, Span::new(0, pattern.len())) {
        match (&pattern[token.span], open.last_mut()) {
            ("(", _) => open.push((signature.operator(previous), 0)),
            (")", _) => _ = open.pop(),
            (",", Some((_, count))) => {
                *count += 1;
                edits.push(Edit::insert(token.span.end, " "));
            }
            ("_", Some(&mut (Some(operator), count))) => {
                let slot = signature[operator]
                    .slots
                    .get(count)
                    .filter(|slot| slot.name.starts_with(char::is_alphabetic));
                let is_free = |name: &String| {
                    !taken.contains(name) && !is_keyword(name) && signature.operator(name).is_none()
                };
                let name = slot.and_then(|slot| free_name(&slot.name, is_free));
                edits.extend(name.clone().map(|name| Edit::replace(token.span, name)));
                taken.extend(name);
            }
            _ => {}
        }
        previous = &pattern[token.span];
    }
    base::text::apply_edits(pattern, &edits)
}
