//! Java in a backquote. Tom splits it into words by its own rules and joins them again, which garbles some.

use base::diagnostic::Diagnostic;
use base::text::{Edit, Span};
use syntax::tokens::{is_word_byte, tokens};

use super::{Context, refused};

const APART: &str = "compute this before the backquote, and use a variable";

pub fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    let text = context.text;
    for &quote in
        context.file.expressions.iter().filter(|expression| text[**expression].starts_with('`'))
    {
        let inside = Span { start: quote.start + 1, ..quote };
        if text[inside].starts_with(|c: char| c.is_ascii_digit() || matches!(c, '"' | '\'' | '-')) {
            let backquote = Span { end: inside.start, ..quote };
            let warning = refused(quote, "a backquote before a literal");
            found.push(warning.fix("Remove the backquote", Edit::replace(backquote, "")));
            continue;
        }
        if text[quote.end as usize..].starts_with('[') && text[inside].bytes().all(is_word_byte) {
            let warning =
                refused(quote, "an index after a backquote: it takes the bracket for named slots");
            found.push(
                warning.fix("Add brackets", Edit::replace(quote, format!("({})", &text[quote]))),
            );
            continue;
        }
        // To Tom, the backquote of `` `x.f(…) `` ends at the dot.
        let head = text[inside].split(['(', '[']).next().unwrap_or_default();
        if head != "xml" && !head.contains('.') {
            found.extend(in_backquote(context, inside));
        }
    }
}

fn in_backquote(context: &Context, inside: Span) -> Option<Diagnostic> {
    let (text, signature) = (context.text, context.signature);
    let words: Vec<Span> = tokens(text, inside).map(|token| token.span).collect();
    let word = |at: usize| words.get(at).map_or("", |&word_span| &text[word_span]);
    let is_name = |at: usize| {
        word(at).bytes().next().is_some_and(|first| is_word_byte(first) && !first.is_ascii_digit())
    };
    let is_operand = |at: usize| word(at).bytes().next().is_some_and(is_word_byte);
    let end =
        (0..words.len()).find(|&at| word(at) == "%" && word(at + 1) == "[").unwrap_or(words.len());
    let of_word = |at: usize| match word(at) {
        "`" => Some(
            refused(words[at], "a backquote inside another")
                .fix("Remove it", Edit::replace(words[at], "")),
        ),
        "{" => Some(refused(words[at], "braces in a backquote").help(APART)),
        keyword @ ("new" | "instanceof") => {
            Some(refused(words[at], &format!("`{keyword}` in a backquote")).help(APART))
        }
        "*" if at > 0
            && is_name(at - 1)
            && words[at - 1].end == words[at].start
            && is_operand(at + 1) =>
        {
            let what = format!("this product: it takes `{}*` for a sublist", word(at - 1));
            let edit = Edit::replace(words[at].to(Span::empty(words[at + 1].start)), " * ");
            Some(refused(words[at], &what).fix("Put spaces around `*`", edit))
        }
        "[" if word(at + 1) != "]" && word(at + 2) != "=" => Some(
            refused(words[at], "an index in a backquote: it takes the bracket for named slots")
                .help(APART),
        ),
        "." if word(at + 2) == "(" => {
            let operator = &signature[signature.operator(word(at + 1))?];
            let what =
                format!("a method named `{}`: it takes the name for the operator", operator.name);
            Some(
                refused(words[at + 1], &what)
                    .related_in(operator.location.clone(), format!("`{operator}`"))
                    .help(APART),
            )
        }
        block if block.starts_with("\"\"\"") => {
            Some(refused(words[at], "a text block in a backquote").help(APART))
        }
        number if number.starts_with(|c: char| c.is_ascii_digit()) && number.contains('_') => Some(
            refused(words[at], "`_` in a number in a backquote")
                .fix("Remove the underscores", Edit::replace(words[at], number.replace('_', ""))),
        ),
        _ => None,
    };
    let comment_after = |at: usize| {
        let gap = Span { start: words[at].end, end: words.get(at + 1)?.start };
        let comment = text[gap].trim_start();
        let start = gap.end - comment.len() as u32;
        comment.starts_with("//").then(|| {
            refused(Span { start, end: start + 2 }, "a line comment in a backquote")
                .help("write it as `/* … */`")
        })
    };
    (0..end).find_map(|at| of_word(at).or_else(|| comment_after(at)))
}
