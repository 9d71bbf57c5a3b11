//! The layout of a rule file. Within an item, the author's line breaks are kept.

use base::text::Span;
use rules::syntax::{ITEM_KEYWORDS, first_error, tokens};

use super::layout::{Gap, Indent, Word, has_line_break};

/// Beyond this, indentation would make a file grow with the square of its depth.
const MOST_LEVELS: usize = 20;

/// Fails with the place of a syntax error.
pub fn words(text: &str) -> Result<Vec<Word>, Span> {
    first_error(text).map_or(Ok(()), Err)?;
    let (mut before, mut depth, mut item) = (Span::default(), 0usize, "");
    let word = |span: Span| {
        let token_text = &text[span];
        depth -= usize::from(matches!(token_text, ")" | "]") && depth > 0);
        let starts_item = ITEM_KEYWORDS.contains(&token_text);
        item = if starts_item { token_text } else { item };
        let is_name = |word: &str| {
            word.starts_with(|c: char| c.is_alphabetic() || c == '_')
                && !ITEM_KEYWORDS.contains(&word)
                && !rules::syntax::TERM_KEYWORDS.contains(&word)
        };
        let gap = match (&text[before], token_text) {
            _ if starts_item || has_line_break(text, before, span) => Gap::Line,
            // `f(x, y)` is a call, and `f (x)` an application.
            (name, "(") if before.end == span.start && is_name(name) => Gap::None,
            (".", _) if item == "import" => Gap::None,
            ("(" | "[", _) | (_, ")" | "]" | "," | ".") => Gap::None,
            _ => Gap::Space,
        };
        let indent = Indent::Columns(if starts_item { 0 } else { 2 + 2 * depth.min(MOST_LEVELS) });
        depth += usize::from(matches!(token_text, "(" | "["));
        before = span;
        Word { span, gap, indent }
    };
    Ok(tokens(text, Span::new(0, text.len())).map(word).collect())
}
