//! The edits that make one text of another.

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::{Edit, Span};

/// Returns the span of each text that runs from their first difference to their last. A span may
/// split a character.
pub fn difference(old: &str, new: &str) -> [Span; 2] {
    // Whole chunks compare many times faster than bytes do.
    const CHUNK: usize = 256;
    let (old, new) = (old.as_bytes(), new.as_bytes());
    let is_equal = |(one, other): &(&[u8], &[u8])| one == other;
    let mut start =
        CHUNK * old.chunks_exact(CHUNK).zip(new.chunks_exact(CHUNK)).take_while(is_equal).count();
    start += old[start..].chunks(1).zip(new[start..].chunks(1)).take_while(is_equal).count();
    let (mut old, mut new) = (&old[start..], &new[start..]);
    for size in [CHUNK, 1] {
        let shared = size
            * old.rchunks_exact(size).zip(new.rchunks_exact(size)).take_while(is_equal).count();
        (old, new) = (&old[..old.len() - shared], &new[..new.len() - shared]);
    }
    [old, new].map(|rest| Span::new(start, start + rest.len()))
}

/// Small ones, in order, that split no name.
pub fn changes(old: &str, new: &str) -> Vec<Edit> {
    let ((old_words, old_starts), (new_words, new_starts)) = (words(old), words(new));
    let steps = capture_diff_slices(Algorithm::Patience, &old_words, &new_words);
    let (mut edits, mut at) = (Vec::new(), 0);
    for (tag, removed, added) in steps.iter().map(|step| step.as_tag_tuple()) {
        let span = Span::new(old_starts[at], old_starts[at + removed.len()]);
        let text = if added.is_empty() {
            ""
        } else {
            &new[new_starts[added.start]..new_starts[added.end]]
        };
        edits.extend((tag != DiffTag::Equal).then(|| Edit::replace(span, text)));
        at += removed.len();
    }
    edits
}

/// Names, line ends and other characters; and where each starts, and the last ends.
fn words(text: &str) -> (Vec<&str>, Vec<usize>) {
    let is_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '$');
    let mut last = ' ';
    let starts = text.char_indices().filter(|&(_, c)| {
        let before = std::mem::replace(&mut last, c);
        !(is_name(before) && is_name(c) || (before, c) == ('\r', '\n'))
    });
    let starts: Vec<usize> = starts.map(|(at, _)| at).chain([text.len()]).collect();
    (starts.windows(2).map(|ends| &text[ends[0]..ends[1]]).collect(), starts)
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #[test]
        fn they_give_the_new_text(old in "[abé (\r\n]{0,30}", new in "[abé (\r\n]{0,30}") {
            let mut text = old.clone();
            for edit in changes(&old, &new).iter().rev() {
                text.replace_range(edit.span.range(), &edit.text);
            }
            assert_eq!(text, new);
        }
    }

    #[test]
    fn what_lies_between_two_changes_is_left() {
        let edits = changes("f(x$1) {", "import a; f(x$1) throws E {");
        assert!(edits.len() == 2 && edits.iter().all(|edit| edit.span.is_empty()), "{edits:?}");
    }
}
