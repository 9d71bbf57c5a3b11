//! Tom's literals and texts, as Java writes them.

use std::borrow::Cow;

use syntax::literals::characters;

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
