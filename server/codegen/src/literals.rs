//! Tom's literals and texts, as Java writes them.

use std::borrow::Cow;

/// Returns a literal as Java takes it. Only `'abc'`, which Tom reads as a string, has to change.
pub(crate) fn in_java(literal: &str) -> Cow<'_, str> {
    let pieces = if literal.starts_with('\'') { characters(literal) } else { vec![] };
    if pieces.len() < 2 {
        return literal.into();
    }
    let escaped: String =
        pieces.iter().map(|&piece| if piece == "\"" { "\\\"" } else { piece }).collect();
    format!("\"{escaped}\"").into()
}

/// Splits a quoted literal into its characters, each as it would stand between apostrophes.
pub(crate) fn characters(literal: &str) -> Vec<&str> {
    let mut rest = literal.get(1..literal.len().saturating_sub(1)).unwrap_or_default();
    let mut pieces = Vec::new();
    while let Some(first) = rest.chars().next() {
        let length = match rest.as_bytes() {
            [b'\\', b'u', ..] => 6,
            [b'\\', digits @ ..] if digits.first().is_some_and(u8::is_ascii_digit) => {
                1 + digits
                    .iter()
                    .take(3)
                    .take_while(|digit| (b'0'..b'8').contains(digit))
                    .count()
                    .max(1)
            }
            [b'\\', ..] => 2,
            _ => first.len_utf8(),
        };
        let (piece, after) = rest.split_at(rest.ceil_char_boundary(length));
        pieces.push(if piece == "'" { "\\'" } else { piece });
        rest = after;
    }
    pieces
}

/// Returns a text as a string literal.
pub(crate) fn quoted(text: &str) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => literal.extend(['\\', character]),
            '\n' => literal.push_str("\\n"),
            '\r' => literal.push_str("\\r"),
            '\t' => literal.push_str("\\t"),
            _ => literal.push(character),
        }
    }
    literal + "\""
}
