//! Small pieces of English that messages share.

/// Quotes a name and puts the right article before it: "a `Bool`", "an `int`".
pub fn a(name: &str) -> String {
    let article =
        if name.starts_with(['a', 'e', 'i', 'o', 'A', 'E', 'I', 'O']) { "an" } else { "a" };
    format!("{article} `{name}`")
}

/// Joins a number and a noun, which takes its plural: "1 slot", "2 slots".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Quotes some names and joins them with commas: "`a`, `b`".
pub fn quoted<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    names.into_iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}

/// The candidate that `typed` is most likely a slip for.
pub fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let most_slips = (typed.len() / 3).clamp(1, 3);
    let lowercase = typed.to_lowercase();
    // A slip adds or removes at most two kinds of letter, which rules out most names at once.
    let letters = |name: &str| name.bytes().fold(0u32, |all, byte| all | 1 << (byte % 32));
    let own_letters = letters(typed);
    let may_be_near = |candidate: &str| {
        !typed.is_ascii()
            || !candidate.is_ascii()
            || (letters(candidate) ^ own_letters).count_ones() as usize <= 2 * most_slips
    };
    candidates
        .into_iter()
        .filter(|candidate| {
            *candidate != typed
                && candidate.len().abs_diff(typed.len()) <= most_slips
                && may_be_near(candidate)
        })
        .map(|candidate| (strsim::osa_distance(&lowercase, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= most_slips && distance < typed.len())
        .min()
        .map(|(_, candidate)| candidate)
}
