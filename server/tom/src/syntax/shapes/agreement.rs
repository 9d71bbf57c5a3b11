//! Holds each assembled tree against the grammar's own, in tests and for the fuzzer.

use super::{Entries, Entry, Grammar, Inside};

/// The roots are left out.
pub fn assert_same<G: Grammar>(text: &str, assembled: &Entries<G>, inside: Inside<G::Kind>) {
    let parsed = G::parse(text).unwrap_or_else(|| panic!("the grammar finds a fault in\n{text}"));
    // Spaces may fall on either side of the end of Java.
    let trimmed = |mut entry: Entry<G::Kind, G::Field>| {
        if matches!(inside, Inside::Islands { water, .. } if water == entry.kind) {
            entry.span.end = entry.span.start + text[entry.span].trim_end().len() as u32;
        }
        entry
    };
    let [assembled, parsed] =
        [assembled, &parsed].map(|all| all[1..].iter().copied().map(trimmed).collect::<Vec<_>>());
    // Those of a wrong size come before the one that is to blame.
    for (one, other) in assembled.iter().zip(&parsed) {
        let is_same = (one.kind, one.field, one.span) == (other.kind, other.field, other.span);
        assert!(is_same, "{one:?} is {other:?}, at `{}` in\n{text}", &text[other.span]);
    }
    assert!(assembled == parsed, "{text}");
}
