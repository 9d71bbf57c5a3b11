//! `%match(t) { a() -> { … } }` becomes `%match(t) { a() -> { … } f(_) -> { } }`.

use super::super::match_at;
use super::{Offers, indentation, separator_after};
use base::text::Edit;
use lints::coverage::{Exhaustiveness, exhaustiveness};
use syntax::NodeKind;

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
        None => separator_after(
            text,
            body.span.start + 1,
            &format!("{}  ", indentation(text, block.span.start)),
        ),
    };
    let rules: String =
        patterns.iter().map(|pattern| format!("{separator}{pattern} -> {{ }}")).collect();
    offers.add("Insert the missing cases", vec![Edit::insert(offset, rules)]);
}
