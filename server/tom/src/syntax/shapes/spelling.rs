//! How a shape spells a token: every name, plain literal and comment as all others of its kind.

use rustc_hash::FxHashSet;

use super::Grammar;
use crate::syntax::marks::{literal_length, template_length};
use crate::syntax::tokens::{first_token, is_word_byte, word_length};

pub const NAME: &[u8] = b"a";
const STRING: &[u8] = b"\"a\"";
const COMMENT: &[u8] = b"/**/";

/// A token's length in the text, and its spelling unless it stays as it is.
pub type Spelt = (usize, Option<&'static [u8]>);

/// The words that a shape keeps.
pub struct Keywords {
    all: FxHashSet<Box<[u8]>>,
    /// By its first byte, a bit for each length that a keyword has. Most names stop here.
    lengths: [u32; 256],
}

impl Keywords {
    pub fn of<G: Grammar>() -> Self {
        let language = G::language();
        let unnamed = (0..language.node_kind_count() as u16)
            .filter(|&id| language.node_kind_is_visible(id) && !language.node_kind_is_named(id))
            .filter_map(|id| language.node_kind_for_id(id));
        let words = unnamed
            .chain(G::HIDDEN_KEYWORDS.iter().copied())
            .flat_map(|name| name.as_bytes().split(|&byte| !is_word_byte(byte)))
            .filter(|word| !word.is_empty());
        let all: FxHashSet<Box<[u8]>> = words.map(Box::from).collect();
        let mut lengths = [0; 256];
        all.iter().for_each(|word| lengths[usize::from(word[0])] |= 1 << word.len());
        Self { all, lengths }
    }

    fn has(&self, word: &[u8]) -> bool {
        let lengths = self.lengths[usize::from(word[0])];
        lengths.unbounded_shr(word.len() as u32) & 1 == 1 && self.all.contains(word)
    }

    /// The first token. `None` if the grammar might see another.
    #[inline]
    pub fn spell<G: Grammar>(&self, ahead: &[u8]) -> Option<Spelt> {
        Some(match ahead {
            [b'0'..=b'9', ..] => number(ahead),
            [first, ..] if is_word_byte(*first) => {
                let word = &ahead[..word_length(ahead)];
                let is_name = word.is_ascii() && !self.has(word);
                let has_dollar = || G::SEES_DOLLARS && word.iter().any(|byte| matches!(byte, b'$'));
                (word.len(), is_name.then(|| if has_dollar() { b"$" } else { NAME }))
            }
            [b'%', b'[', ..] => (template_length(ahead), None),
            [b'%' | b'#', rest @ ..] => (1 + word_length(rest), None),
            [b'/', b'/' | b'*', ..] => (comment_length(ahead)?, Some(COMMENT)),
            [b'"', b'"', b'"', ..] | [b'}' | b'\\' | ..b' ', ..] => return None,
            // Whether its term is missing depends on the whole of the next line.
            [b'`', ..=b' ' | b'/', ..] => return None,
            [b'"' | b'\'', ..] => quoted(ahead)?,
            _ => (1, None),
        })
    }
}

/// Whether a token of a shape stands for others of any length, and so has no places inside.
pub fn is_placeholder(token: &[u8]) -> bool {
    [STRING, COMMENT, b"{}", b"()"].contains(&token)
}

/// With any letters after its point, which are no name.
fn number(ahead: &[u8]) -> Spelt {
    let length = ahead.iter().take_while(|&&byte| is_word_byte(byte) || byte == b'.').count();
    let is_octal = ahead[0] == b'0' && length > 1;
    (length, (!is_octal && ahead[..length].iter().all(u8::is_ascii_digit)).then_some(b"1"))
}

fn quoted(ahead: &[u8]) -> Option<Spelt> {
    let literal = &ahead[..literal_length(ahead)];
    (literal.len() > 1 && literal.last() == literal.first()).then_some(())?;
    let mut escaped = memchr::memchr_iter(b'\\', literal).filter_map(|at| literal.get(at + 1));
    let is_plain =
        literal[0] == b'"' && escaped.all(|own| matches!(own, b'n' | b't' | b'"' | b'\\'));
    Some((literal.len(), is_plain.then_some(STRING)))
}

/// `None` if it is never closed.
fn comment_length(ahead: &[u8]) -> Option<usize> {
    let comment = &ahead[..first_token(ahead).1];
    matches!(comment, [b'/', b'/', ..] | [_, _, .., b'*', b'/']).then_some(comment.len())
}

/// Where the next token starts, and what stands for the space before it.
#[inline]
pub fn pass_space(bytes: &[u8], mut at: usize, sees_layout: bool) -> (usize, Option<u8>) {
    let mut gap = None;
    loop {
        at += match bytes.get(at) {
            Some(b'\n' | b'\r') if sees_layout => {
                gap = Some(b'\n');
                1
            }
            Some(b' ' | b'\t'..=b'\r') => 1,
            Some(b'/') if !sees_layout && let Some(length) = comment_length(&bytes[at..]) => length,
            _ => return (at, gap),
        };
        gap = gap.or(Some(b' '));
    }
}
