//! A percent sign that starts a statement, and yet no island. Java has no such statement.

use base::diagnostic::{Diagnostic, nearest};
use base::text::{Edit, Span, line_around};

use super::error;
use crate::keywords::{self, KEYWORDS};
use crate::tokens::{Token, TokenKind, tokens};

pub(super) fn is_keyword(word: &str) -> bool {
    form_of(word).is_some()
}

pub(super) fn form_of(keyword: &str) -> Option<&'static str> {
    keywords::named(keyword).filter(|found| found.starts_statement()).map(|found| found.form)
}

/// The first in a stretch of Java, with the text that was meant as its island.
pub(crate) fn misspelt_keyword(text: &str, java: Span) -> Option<(Diagnostic, Span)> {
    memchr::memchr(b'%', text[java].as_bytes())?;
    let before = text[..java.start as usize].trim_end();
    let mut starts_statement = before.is_empty() || before.ends_with(['{', '}']);
    let mut words = tokens(text, java).peekable();
    while let Some(token) = words.next() {
        let word = words.peek().filter(|word| word.kind == TokenKind::Word);
        if let (true, "%", Some(word)) = (starts_statement, &text[token.span], word)
            && let Some(found) = explain(text, token.span, word.span)
        {
            return Some((found, extent(text, token.span.start)));
        }
        starts_statement = &text[token.span] == ";";
    }
    None
}

/// To the end of its line, and of the block that opens there or on the next.
fn extent(text: &str, start: u32) -> Span {
    let line = Span { start, ..line_around(text, start) };
    let rest: Vec<Token> = tokens(text, Span::new(start as usize, text.len())).collect();
    let next_line = rest.partition_point(|token| token.span.start < line.end);
    let opener = rest.iter().take(next_line + 1).position(|token| &text[token.span] == "{");
    let past = opener.and_then(|opener| super::site::past_block(text, &rest, opener));
    past.map_or(line, |past| line.to(rest[past - 1].span))
}

fn explain(text: &str, sign: Span, word: Span) -> Option<Diagnostic> {
    let (typed, span) = (&text[word], sign.to(word));
    let keywords =
        || KEYWORDS.iter().filter(|keyword| keyword.starts_statement()).map(|keyword| keyword.name);
    let Some(form) = form_of(typed).filter(|_| sign.end == word.start) else {
        let meant = match typed {
            "switch" | "case" => "match",
            "import" => "include",
            "operator" => "op",
            "type" | "sort" => "typeterm",
            _ if is_keyword(typed) => typed,
            _ => nearest(typed, keywords())?,
        };
        let found = error(span, format!("`{}` is no construct of Tom", &text[span]));
        let edit = Edit::replace(span, format!("%{meant}"));
        return Some(
            found
                .help(format!("did you mean `%{meant}`?"))
                .fix(format!("Change to `%{meant}`"), edit),
        );
    };
    let found = |message| error(span, message).help(format!("write `{form}`"));
    let rest = Span { start: word.end, ..line_around(text, word.end) };
    let written = text[rest].split("//").next().unwrap_or_default().trim_end();
    let replace =
        |old: &str, new| Edit::replace(Span { end: rest.start + old.len() as u32, ..rest }, new);
    let path = written.trim_matches([' ', '\t', '"', '\'', '<', '>', '(', ')', ';']);
    Some(match (typed, written.split_once('{')) {
        ("include", None) if !path.is_empty() && !path.contains([' ', '}']) => {
            found("the path of an `%include` goes in braces".into())
                .fix("Put the path in braces", replace(written, format!(" {{ {path} }}")))
        }
        ("match", Some((subjects, _))) if !subjects.contains(')') => {
            found("the subjects of a `%match` go in parentheses".into())
                .fix("Add the parentheses", replace(subjects, format!("({}) ", subjects.trim())))
        }
        ("match", _) => found("expected `(` or `{` after `%match`".into()),
        ("include" | "gom", _) => found(format!("expected `{{` after `%{typed}`")),
        _ => found(format!("expected a name after `%{typed}`")),
    })
}
