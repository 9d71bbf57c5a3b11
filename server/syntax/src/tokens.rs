//! The one lexer. It serves what must work with no tree: a look at a text before it is parsed, and a
//! text that is broken.
//!
//! `%match(s) { "a}" /* b */` gives `%`, `match`, `(`, `s`, `)`, `{`, a literal and a comment.

use base::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Word,
    Literal,
    Comment,
    /// A whole `%[…]%`, whose text may hold any brace or quote.
    Template,
    /// Each character of punctuation is a token by itself.
    Punctuation,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

pub fn is_word_byte(byte: u8) -> bool {
    // A table, since every byte of Java passes through here.
    static IS_WORD: [bool; 256] = {
        let (mut table, mut byte) = ([true; 256], 0u8);
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$');
            byte += 1;
        }
        table
    };
    IS_WORD[byte as usize]
}

fn word_length(ahead: &[u8]) -> usize {
    ahead.iter().position(|&byte| !is_word_byte(byte)).unwrap_or(ahead.len())
}

pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.bytes().all(|c| c.is_ascii_alphanumeric() || c == b'_')
}

/// The words that Java reserves, in order.
pub const KEYWORDS: [&str; 53] = [
    "abstract",
    "assert",
    "boolean",
    "break",
    "byte",
    "case",
    "catch",
    "char",
    "class",
    "const",
    "continue",
    "default",
    "do",
    "double",
    "else",
    "enum",
    "extends",
    "false",
    "final",
    "finally",
    "float",
    "for",
    "goto",
    "if",
    "implements",
    "import",
    "instanceof",
    "int",
    "interface",
    "long",
    "native",
    "new",
    "null",
    "package",
    "private",
    "protected",
    "public",
    "return",
    "short",
    "static",
    "strictfp",
    "super",
    "switch",
    "synchronized",
    "this",
    "throw",
    "throws",
    "transient",
    "true",
    "try",
    "void",
    "volatile",
    "while",
];

/// Whether Java reserves a word.
pub fn is_keyword(word: &str) -> bool {
    KEYWORDS.binary_search(&word).is_ok()
}

/// Whether a word looks like a sort, by convention alone: `Term` and `int` do, and `size` does not.
pub(super) fn looks_like_sort(word: &str) -> bool {
    word.starts_with(char::is_uppercase) || is_keyword(word)
}

/// The tokens in `span`, without comments.
pub fn tokens(text: &str, span: Span) -> impl Iterator<Item = Token> {
    tokens_and_comments(text, span).filter(|token| token.kind != TokenKind::Comment)
}

pub fn tokens_and_comments(text: &str, span: Span) -> impl Iterator<Item = Token> {
    let bytes = &text.as_bytes()[..span.end as usize];
    let mut at = span.start as usize;
    std::iter::from_fn(move || {
        at += bytes[at..].iter().position(|&byte| byte > b' ')?;
        let (kind, length) = first_token(&bytes[at..]);
        at += length;
        Some(Token { kind, span: Span::new(at - length, at) })
    })
}

#[inline]
fn first_token(rest: &[u8]) -> (TokenKind, usize) {
    let through = |from: usize, end: &[u8]| {
        memchr::memmem::find(&rest[from..], end).map_or(rest.len(), |at| from + at + end.len())
    };
    let word = || word_length(rest);
    match rest {
        [b'/', b'/', ..] => {
            (TokenKind::Comment, memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()))
        }
        [b'/', b'*', ..] => (TokenKind::Comment, through(2, b"*/")),
        [b'"', b'"', b'"', ..] => (TokenKind::Literal, through(3, b"\"\"\"")),
        [b'"' | b'\'', ..] => (TokenKind::Literal, quoted_length(rest)),
        [b'%', b'[', ..] => (TokenKind::Template, template_length(rest)),
        [b'0'..=b'9', ..] => (TokenKind::Literal, word()),
        [first, ..] if is_word_byte(*first) => (TokenKind::Word, word()),
        _ => (TokenKind::Punctuation, 1),
    }
}

/// A string that is never closed ends with its line. Such an apostrophe takes only the next
/// character, as in the grammar's scanner, since Tom's other hosts use it as an operator.
fn quoted_length(rest: &[u8]) -> usize {
    let mut at = 1;
    while let Some(&byte) = rest.get(at).filter(|byte| !matches!(byte, b'\n' | b'\r')) {
        if byte == rest[0] {
            return at + 1;
        }
        at += if byte == b'\\' { 2 } else { 1 };
    }
    let line = &rest[..at.min(rest.len())];
    let is_continuation = |byte: &&u8| **byte & 0xC0 == 0x80;
    match line {
        [b'\'', _, after @ ..] => 2 + after.iter().take_while(is_continuation).count(),
        _ => line.len(),
    }
}

/// Between two at signs a template holds Java, whose literals may hide a `]%`.
fn template_length(rest: &[u8]) -> usize {
    let (mut at, mut is_in_java) = (2, false);
    while at < rest.len() {
        at += match (&rest[at..], is_in_java) {
            ([b']', b'%', ..], _) => return at + 2,
            ([b'@', b'@', ..], false) => 2,
            ([b'@', ..], _) => {
                is_in_java = !is_in_java;
                1
            }
            (literal @ [b'"' | b'\'', ..], true) => first_token(literal).1,
            _ => 1,
        };
    }
    rest.len()
}
