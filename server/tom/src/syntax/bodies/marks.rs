//! The braces of a text, and the keywords that declare something. It passes over comments, literals
//! and meta-quotes as the grammar's scanner does.

use crate::syntax::tokens::{first_token, is_word_byte};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    Open,
    Close,
    Declaration,
}

pub struct Mark {
    pub sign: Sign,
    pub offset: u32,
}

impl Mark {
    /// What it adds to the depth.
    pub fn weight(&self) -> i32 {
        i32::from(self.sign == Sign::Open) - i32::from(self.sign == Sign::Close)
    }
}

pub fn marks(text: &str) -> Vec<Mark> {
    let (bytes, mut marks, mut at) = (text.as_bytes(), Vec::new(), 0);
    let mut is_sign = [false; 256];
    b"{}\"'/%".iter().for_each(|&sign| is_sign[usize::from(sign)] = true);
    let matters = |&byte: &u8| is_sign[usize::from(byte)];
    while let Some(skipped) = bytes.get(at..).and_then(|rest| rest.iter().position(matters)) {
        at += skipped;
        let (sign, length) = match &bytes[at..] {
            [b'{', ..] => (Some(Sign::Open), 1),
            [b'}', ..] => (Some(Sign::Close), 1),
            rest @ [b'%', b'[', ..] => (None, template_length(rest)),
            [b'%', rest @ ..] => (declares(rest).then_some(Sign::Declaration), 1),
            rest => (None, literal_length(rest)),
        };
        marks.extend(sign.map(|sign| Mark { sign, offset: at as u32 }));
        at += length;
    }
    marks
}

fn word_length(rest: &[u8]) -> usize {
    rest.iter().take_while(|&&byte| is_word_byte(byte)).count()
}

fn declares(after_percent: &[u8]) -> bool {
    const KEYWORDS: &str = "include gom op oplist oparray typeterm strategy transformation tracelink resolve rule vas typelist typearray";
    let word = &after_percent[..word_length(after_percent)];
    KEYWORDS.split(' ').any(|keyword| keyword.as_bytes() == word)
}

/// Or that of a comment. An apostrophe takes one character, since other hosts use it as an operator.
fn literal_length(rest: &[u8]) -> usize {
    let inside = match rest {
        [b'\'', b'\\', _, more @ ..] => 3 + word_length(more),
        [b'\'', b'\n' | b'\r', ..] => 1,
        [b'\'', _, more @ ..] => 2 + more.iter().take_while(|&&byte| byte & 0xC0 == 0x80).count(),
        _ => return first_token(rest).1,
    };
    inside + usize::from(rest.get(inside) == Some(&b'\''))
}

fn template_length(text: &[u8]) -> usize {
    let (mut at, mut is_in_java) = (2, false);
    while at < text.len() {
        at += match (&text[at..], is_in_java) {
            ([b']', b'%', ..], _) => return at + 2,
            ([b'@', b'@', ..], false) => 2,
            ([b'@', ..], _) => {
                is_in_java = !is_in_java;
                1
            }
            (rest @ [b'"' | b'\'', ..], true) => literal_length(rest),
            _ => 1,
        };
    }
    at
}
