//! `%match(s)` becomes `%match(Nat s)`.

use super::super::match_at;
use super::Offers;
use base::diagnostic::{Code, Diagnostic};
use base::text::{Edit, Span};
use semantics::signature::SortId;

const MOST_OFFERED: usize = 8;

/// The sort that the subject's Java type implements, or else the project's own sorts.
pub fn offer(offers: &mut Offers, diagnostic: &Diagnostic) {
    let Some(subject) = diagnostic
        .related
        .first()
        .filter(|_| diagnostic.code == Code::CannotInfer)
        .map(|related| related.span)
    else {
        return;
    };
    let (analysis, signature) = (offers.analysis, offers.analysis.signature());
    let java = analysis.java();
    let declared = java.root().name_at(subject.start).filter(|name| name.span() == subject);
    let mut sorts =
        declared.map_or(vec![], |name| java.types().sorts_of(&java.expressions().type_of(name)));
    if sorts.is_empty() {
        sorts = signature.sorts().filter(|&sort| signature[sort].location.is_some()).collect();
    }
    sorts.into_iter().take(MOST_OFFERED).for_each(|sort| state(offers, subject, sort));
}

pub fn offer_inferred(offers: &mut Offers, offset: u32) {
    let (analysis, typing) = (offers.analysis, offers.analysis.typing());
    let Some(block) = match_at(analysis, offset) else { return };
    let Some(subject) = block
        .subjects()
        .iter()
        .find(|subject| subject.span.touches(offset) && subject.sort.is_none())
    else {
        return;
    };
    let Some(sort) = typing.of_subject(subject, analysis.signature()) else { return };
    // Tom 2.10 refuses a pattern of a subsort on a declared subject.
    let mut patterns = block
        .rules
        .iter()
        .flat_map(|rule| rule.matchings(block))
        .filter(|(_, of)| of.is_some_and(|of| of.span == subject.span));
    if patterns.all(|(pattern, _)| typing.of_term(pattern).is_none_or(|found| found.sort == sort)) {
        state(offers, subject.span, sort);
    }
}

fn state(offers: &mut Offers, subject: Span, sort: SortId) {
    let name = &offers.analysis.signature()[sort].name;
    offers.add(
        &format!("State the subject's sort: `{name}`"),
        vec![Edit::insert(subject.start, format!("{name} "))],
    );
}
