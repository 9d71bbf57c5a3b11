//! What is being typed at an offset. The tree gives the construct; the words before the cursor give
//! the rest, since a half-typed term has no tree.

mod terms;

pub use terms::{Call, Position, TermSite};

use base::text::Span;
use tom::signature::Source;
use tom::syntax::tokens::{TokenKind, is_word_byte, tokens_and_comments};
use tom::syntax::{NodeKind, OperatorKeyword};

#[derive(Debug)]
pub enum Site<'t> {
    /// Plain Java, a comment, a string, or a new name.
    Nothing,
    /// After a `%`.
    Construct,
    /// With what is typed of the path.
    Include(Span),
    Sort,
    GomSort,
    Import,
    HookKind,
    Visit,
    /// In the body of a mapping. `None` for `%typeterm`.
    Member(Option<OperatorKeyword>),
    Term(TermSite<'t>),
}

pub fn word_at(text: &str, offset: u32) -> Span {
    let (before, after) = text.as_bytes().split_at(offset as usize);
    let length = |bytes: &mut dyn Iterator<Item = &u8>| {
        bytes.take_while(|&&byte| is_word_byte(byte)).count() as u32
    };
    Span {
        start: offset - length(&mut before.iter().rev()),
        end: offset + length(&mut after.iter()),
    }
}

/// A token before the cursor.
#[derive(Clone, Copy)]
struct Word<'t> {
    text: &'t str,
    span: Span,
    is_name: bool,
}

pub fn site_at(source: &Source, offset: u32) -> Site<'_> {
    let text = &**source.text;
    let (kind, construct, start) = enclosing(source, offset);
    let word = word_at(text, offset);
    let mut words = Vec::new();
    for token in tokens_and_comments(text, Span { start, end: word.start.max(start) }) {
        let own = &text[token.span];
        let is_open = match token.kind {
            TokenKind::Comment => own.starts_with("//") || own.len() < 4 || !own.ends_with("*/"),
            TokenKind::Literal => {
                own.starts_with(['"', '\'']) && (own.len() < 2 || !own.ends_with(&own[..1]))
            }
            _ => false,
        };
        if is_open && token.span.end == word.start {
            return Site::Nothing;
        }
        words.extend((token.kind != TokenKind::Comment).then_some(Word {
            text: own,
            span: token.span,
            is_name: token.kind == TokenKind::Word,
        }));
    }
    let is_in_body = start > construct.start || words.iter().any(|word| word.text == "{");
    match kind {
        NodeKind::Template => Site::Nothing,
        NodeKind::Rules
        | NodeKind::Rule
        | NodeKind::RewriteRules
        | NodeKind::RewriteRule
        | NodeKind::GraphRules
        | NodeKind::GraphRule => terms::in_rules(text, &words, word.start),
        NodeKind::Visits => {
            if last(&words) == "visit" {
                Site::Sort
            } else {
                Site::Visit
            }
        }
        NodeKind::Visit if last(&words) == "visit" => Site::Sort,
        NodeKind::Typeterm | NodeKind::Operator | NodeKind::ListOperator if is_in_body => {
            let operator = source.syntax.operators.iter().find(|mapping| mapping.span == construct);
            if matches!(last(&words), "" | "{") {
                Site::Member(operator.map(|mapping| mapping.keyword))
            } else {
                Site::Nothing
            }
        }
        NodeKind::Gom
        | NodeKind::GomModule
        | NodeKind::SortDefinition
        | NodeKind::AtomDefinition
        | NodeKind::Hook => in_gom(&words),
        NodeKind::SourceFile if source.is_gom() => in_gom(&words),
        _ => in_java(text, &words, word.start, offset),
    }
}

fn last<'t>(words: &[Word<'t>]) -> &'t str {
    words.last().map_or("", |word| word.text)
}

/// The innermost construct, and the end of the last finished thing in it.
fn enclosing(source: &Source, offset: u32) -> (NodeKind, Span, u32) {
    let regions = &source.syntax.regions;
    let mut start = 0;
    for region in
        regions[..regions.partition_point(|region| region.span.start < offset)].iter().rev()
    {
        let is_finished = source.text[region.span].ends_with(['}', '%'])
            || (region.kind == NodeKind::Interpolation && region.span.len() > 1);
        if region.kind == NodeKind::Unfinished {
            continue;
        } else if offset < region.span.end || (offset == region.span.end && !is_finished) {
            return (region.kind, region.span, start.max(region.span.start));
        } else if is_finished {
            start = start.max(region.span.end);
        }
    }
    (NodeKind::SourceFile, Span::default(), start)
}

fn in_java<'t>(text: &'t str, words: &[Word<'t>], word_start: u32, offset: u32) -> Site<'t> {
    let statement =
        &words[words.iter().rposition(|word| word.text == ";").map_or(0, |at| at + 1)..];
    if let Some(percent) =
        statement.last().filter(|word| word.text == "%" && word.span.end == word_start)
    {
        // After an operand, it is Java's remainder.
        let before = text
            [base::text::line_around(text, word_start).start as usize..percent.span.start as usize]
            .trim_end();
        return if before.is_empty() || before.ends_with(['{', '}', ';', '/']) {
            Site::Construct
        } else {
            Site::Nothing
        };
    }
    let is_keyword = |pair: &[Word]| {
        pair[0].text == "%" && pair[0].span.end == pair[1].span.start && pair[1].is_name
    };
    let header = statement
        .windows(2)
        .rposition(is_keyword)
        .map(|at| (statement[at + 1].text, &statement[at + 2..]));
    match header {
        Some(("include", [brace, path @ ..]))
            if brace.text == "{" && path.iter().all(|word| word.text != "}") =>
        {
            Site::Include(Span {
                start: path.first().map_or(word_start, |word| word.span.start),
                end: offset,
            })
        }
        Some(("match", [open, subjects @ ..])) if open.text == "(" => {
            terms::in_header(subjects, Position::Subject)
                .unwrap_or_else(|| terms::in_backquote(statement, word_start))
        }
        Some(("strategy", rest))
            if let Some(at) = rest.iter().position(|word| word.text == "extends") =>
        {
            terms::in_header(&rest[at + 1..], Position::Strategy).unwrap_or(Site::Nothing)
        }
        Some(("op" | "oplist" | "oparray", []))
        | Some(("oplist" | "oparray", [_, _, Word { text: "(", .. }])) => Site::Sort,
        Some(("op" | "strategy" | "transformation" | "tracelink" | "resolve", rest))
            if last(rest) == ":" =>
        {
            Site::Sort
        }
        Some(("typeterm", rest)) if last(rest) == "extends" => Site::Sort,
        Some(("gom", rest)) if rest.iter().any(|word| word.text == "module") => in_gom(rest),
        _ => terms::in_backquote(statement, word_start),
    }
}

fn in_gom<'t>(words: &[Word]) -> Site<'t> {
    let latest = |wanted: &[&str]| words.iter().rposition(|word| wanted.contains(&word.text));
    let open = latest(&["(", ")"]).filter(|&at| words[at].text == "(");
    let is_in_hook = open.is_some_and(|at| at >= 2 && words[at - 2].text == ":");
    match last(words) {
        _ if latest(&["imports"]) > latest(&["abstract", "public", "="]) => Site::Import,
        ":" if open.is_none() => Site::HookKind,
        ":" | "(" | "<" | "sort" | "binds" if !is_in_hook => Site::GomSort,
        _ => Site::Nothing,
    }
}
