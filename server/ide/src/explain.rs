//! The derivation of the rule at a place.

use crate::analysis::Analysis;
use base::text::Span;
use semantics::typing::derivation;

/// Explains the sorts of the first rule that starts in `place`, such as a line, or else of the
/// innermost rule around it.
pub fn explain(analysis: &Analysis, place: Span) -> Option<String> {
    let matches = analysis.file().matches();
    let rules =
        || matches.iter().flat_map(|&block| block.rules.iter().map(move |rule| (block, rule)));
    let starting = rules()
        .filter(|(_, rule)| place.touches(rule.span.start))
        .min_by_key(|(_, rule)| rule.span.start);
    let (block, rule) = starting.or_else(|| {
        rules().filter(|(_, rule)| rule.span.meets(place)).min_by_key(|(_, rule)| rule.span.len())
    })?;
    Some(derivation(
        analysis.text(),
        analysis.file(),
        analysis.signature(),
        &analysis.typing().bindings,
        &analysis.java(),
        block,
        rule,
    ))
}
