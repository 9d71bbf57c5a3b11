//! The braces of a text, and the keywords that declare something. It passes over comments, literals
//! and meta-quotes as the grammar's scanner does.

use crate::syntax::tokens::{first_token, word_length};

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
    let (bytes, mut marks, mut at) = (text.as_bytes(), Vec::with_capacity(text.len() / 16), 0);
    loop {
        at += plain_length(&bytes[at..]);
        let (sign, length) = match &bytes[at..] {
            [] => return marks,
            [b'{', ..] => (Some(Sign::Open), 1),
            [b'}', ..] => (Some(Sign::Close), 1),
            rest @ [b'%', b'[', ..] => (None, template_length(rest)),
            [b'%', rest @ ..] => (declares(rest).then_some(Sign::Declaration), 1),
            _ => (None, 1),
        };
        marks.extend(sign.map(|sign| Mark { sign, offset: at as u32 }));
        at += length;
    }
}

/// That of the Java before a brace, a backquote or a percent sign.
pub fn plain_length(rest: &[u8]) -> usize {
    static STOPS: [bool; 256] = {
        let (mut table, mut stops) = ([false; 256], b"{}`%\"'/".as_slice());
        while let [stop, others @ ..] = stops {
            (table[*stop as usize], stops) = (true, others);
        }
        table
    };
    let mut at = 0;
    while let Some(passed) = rest[at..].iter().position(|&byte| STOPS[usize::from(byte)]) {
        at += passed;
        if !matches!(rest[at], b'"' | b'\'' | b'/') {
            return at;
        }
        at += literal_length(&rest[at..]);
    }
    rest.len()
}

fn declares(after_percent: &[u8]) -> bool {
    const KEYWORDS: [&str; 14] = [
        "include",
        "gom",
        "op",
        "oplist",
        "oparray",
        "typeterm",
        "strategy",
        "transformation",
        "tracelink",
        "resolve",
        "rule",
        "vas",
        "typelist",
        "typearray",
    ];
    let word = &after_percent[..word_length(after_percent)];
    KEYWORDS.iter().any(|keyword| keyword.as_bytes() == word)
}

/// Or that of a comment. An apostrophe takes one character, since other hosts use it as an operator.
pub fn literal_length(rest: &[u8]) -> usize {
    let inside = match rest {
        [b'\'', b'\\', _, more @ ..] => 3 + word_length(more),
        [b'\'', b'\n' | b'\r', ..] => 1,
        [b'\'', _, more @ ..] => 2 + more.iter().take_while(|&&byte| byte & 0xC0 == 0x80).count(),
        _ => return first_token(rest).1,
    };
    inside + usize::from(rest.get(inside) == Some(&b'\''))
}

pub fn template_length(text: &[u8]) -> usize {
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
