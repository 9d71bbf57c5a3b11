//! The layout of a Gom module.

use base::diagnostic::Code;
use base::text::Span;
use syntax::tokens::tokens;
use syntax::{self, NodeKind};

use super::layout::{Gap, Indent, Word, has_line_break};

/// A longer definition gets a line for each operator.
const MOST_COLUMNS: usize = 100;

/// Fails with the place of a syntax error.
pub fn words(text: &str) -> Result<Vec<Word>, Span> {
    let mut file = syntax::parse(text);
    file.require_module(text);
    let is_syntax = |code| matches!(code, Code::Syntax | Code::LimitExceeded);
    file.errors
        .iter()
        .find(|error| is_syntax(error.code))
        .map_or(Ok(()), |error| Err(error.span))?;
    let is_item =
        |kind| matches!(kind, NodeKind::SortDefinition | NodeKind::AtomDefinition | NodeKind::Hook);
    let (mut words, mut end) = (Vec::new(), 0);
    let items: Vec<_> = file.regions.iter().filter(|region| is_item(region.kind)).collect();
    let first = items.first().map_or(text.len() as u32, |item| item.span.start);
    header(text, Span { start: 0, end: first }, &mut words);
    for item in items {
        match item.kind {
            // This item is inside the body of a hook.
            _ if item.span.start < end => continue,
            NodeKind::Hook => hook(text, item.span, &mut words),
            _ => definition(text, item.span, &mut words),
        }
        end = item.span.end;
    }
    Ok(words)
}

/// Between two words on one line.
fn gap(before: &str, word: &str) -> Gap {
    let is_tight = matches!(before, "(" | "<" | ":" | ".")
        || matches!(word, "(" | ")" | ">" | ":" | "." | "," | "*" | ";");
    if is_tight { Gap::None } else { Gap::Space }
}

/// Each word with the one before it.
fn pairs(text: &str, span: Span) -> impl Iterator<Item = (Span, Span)> {
    tokens(text, span).scan(Span::empty(span.start), |last, token| {
        Some((std::mem::replace(last, token.span), token.span))
    })
}

fn header(text: &str, span: Span, words: &mut Vec<Word>) {
    for (before, span) in pairs(text, span) {
        let (gap, indent) = match (&text[before], &text[span]) {
            ("", _) => (Gap::Line, 0),
            (before, "imports" | "public" | "abstract") if before != "." => (Gap::Line, 0),
            ("abstract", "syntax") => (Gap::Space, 2),
            (_, word) if word != "," && has_line_break(text, before, span) && words.len() > 3 => {
                (Gap::Line, 2)
            }
            (before, word) => (gap(before, word), 2),
        };
        words.push(Word { span, gap, indent: Indent::Columns(indent) });
    }
}

fn hook(text: &str, whole: Span, words: &mut Vec<Word>) {
    for (before, span) in pairs(text, whole) {
        let gap = if before.is_empty() { Gap::Line } else { gap(&text[before], &text[span]) };
        let is_body = &text[span] == "{";
        words.push(Word {
            span: if is_body { span.to(whole) } else { span },
            gap,
            indent: Indent::Columns(0),
        });
        if is_body {
            return;
        }
    }
}

fn definition(text: &str, whole: Span, words: &mut Vec<Word>) {
    let all: Vec<(Span, Span)> = pairs(text, whole).collect();
    let width = |&(before, span): &(Span, Span)| {
        text[span].chars().count() + usize::from(gap(&text[before], &text[span]) == Gap::Space)
    };
    let is_broken = |&(before, span): &(Span, Span)| {
        [&text[before], &text[span]].contains(&"|") && has_line_break(text, before, span)
    };
    let is_tall =
        all.iter().any(is_broken) || all.iter().map(width).sum::<usize>() > MOST_COLUMNS + 1;
    let (mut sign, mut is_bracketed, mut slots) = (None, false, Indent::Columns(2));
    for (at, &(before, span)) in all.iter().enumerate() {
        let below = |word: Option<usize>, more| {
            word.map_or(Indent::Columns(2), |word| Indent::Below(word, more))
        };
        // A comment after a bar is about the operator before it, so the bar stays with that.
        let is_commented = || {
            all.get(at + 1).is_some_and(|&(_, next)| {
                let between =
                    text[Span { start: span.end, end: next.start }].trim_start_matches([' ', '\t']);
                between.starts_with('/')
                    && between.contains(['\n', '\r'])
                    && !has_line_break(text, before, span)
            })
        };
        let (gap, indent) = match (&text[before], &text[span]) {
            ("", _) => (Gap::Line, Indent::Columns(0)),
            (_, "|") if is_tall && !is_commented() => (Gap::Line, below(sign, 0)),
            (_, "|") => (Gap::Space, below(sign, 0)),
            ("," | "(", word) if word != ")" && has_line_break(text, before, span) => {
                (Gap::Line, slots)
            }
            (before, word) if is_bracketed => (gap(before, word), slots),
            (before, word) => (gap(before, word), below(sign, 2)),
        };
        match &text[span] {
            "=" => sign = Some(words.len()),
            "(" => {
                let is_hanging =
                    all.get(at + 1).is_some_and(|&(_, next)| has_line_break(text, span, next));
                is_bracketed = true;
                slots = if is_hanging { below(sign, 4) } else { below(Some(words.len()), 1) };
            }
            ")" => (is_bracketed, slots) = (false, Indent::Columns(2)),
            _ => {}
        }
        words.push(Word { span, gap, indent });
    }
}
