//! Finds a lost brace by the indentation around it.
//!
//! Without its partner, a brace pairs with one of the block around it, and so on outwards. The
//! search starts at the brace that is left over and follows those wrong pairs back in.
//!
//! ```text
//! void f() {      3. This brace is the one left over.
//!   if (a) {      2. Its partner is indented unlike it, so this is the brace that lost its own.
//!     g();
//! }               1. This brace pairs with that of the `if`.
//! ```

use std::cmp::Ordering;

use base::diagnostic::Diagnostic;
use base::text::{Edit, Span, line_around};

use super::error;
use crate::tokens::Token;

struct Braces<'t> {
    text: &'t str,
    words: &'t [Token],
}

/// Two braces that belong together, given by the numbers of their tokens.
struct Pair {
    open: usize,
    close: usize,
    depth: usize,
}

/// `trouble` is the first place where the grammar gave up, if it did.
pub(super) fn lost_brace(text: &str, words: &[Token], trouble: Option<Span>) -> Option<Diagnostic> {
    let braces = Braces { text, words };
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (at, token) in words.iter().enumerate() {
        match &text[token.span] {
            "{" => open.push(at),
            "}" => match open.pop() {
                Some(opener) => pairs.push(Pair { open: opener, close: at, depth: open.len() }),
                None => {
                    let start = braces.wrong_pair(&pairs, trouble, Ordering::Greater);
                    let orphan = match start {
                        Some(pair) => braces.orphan(&pairs, pair.close, pair.open, pair.depth + 1),
                        None => braces.orphan(&pairs, at, 0, 0),
                    };
                    return Some(braces.never_opened(orphan));
                }
            },
            _ => {}
        }
    }
    let left_over = *open.last()?;
    Some(braces.never_closed(match braces.wrong_pair(&pairs, trouble, Ordering::Less) {
        Some(pair) => braces.unclosed(&pairs, pair.open, pair.close, pair.depth + 1),
        None => braces.unclosed(&pairs, left_over, usize::MAX, open.len()),
    }))
}

impl Braces<'_> {
    fn span(&self, at: usize) -> Span {
        self.words[at].span
    }

    fn line(&self, at: usize) -> Span {
        line_around(self.text, self.span(at).start)
    }

    fn indentation(&self, at: usize) -> &str {
        let line = &self.text[self.line(at)];
        &line[..line.len() - line.trim_start().len()]
    }

    fn indent(&self, at: usize) -> usize {
        let advance = |width, c| if c == '\t' { width / 8 * 8 + 8 } else { width + 1 };
        self.indentation(at).chars().fold(0, advance)
    }

    fn starts_line(&self, at: usize) -> bool {
        at == 0 || self.text[self.span(at - 1).to(self.span(at))].contains(['\n', '\r'])
    }

    /// Whether only closing braces stand before a token on its line.
    fn leads_line(&self, at: usize) -> bool {
        let before = Span { start: self.line(at).start, end: self.span(at).start };
        self.text[before].chars().all(|c| c == '}' || c.is_whitespace())
    }

    fn spans_lines(&self, pair: &Pair) -> bool {
        self.text[self.span(pair.open).to(self.span(pair.close))].contains(['\n', '\r'])
    }

    /// The innermost one around the trouble whose end is indented so, compared with its start.
    /// It is a surer start than the brace that is left over, since code further out may be untidy.
    fn wrong_pair<'p>(
        &self,
        pairs: &'p [Pair],
        trouble: Option<Span>,
        shift: Ordering,
    ) -> Option<&'p Pair> {
        let place = trouble?.start;
        let mut around = pairs
            .iter()
            .filter(|pair| self.span(pair.open).to(self.span(pair.close)).touches(place));
        around.find(|pair| {
            self.spans_lines(pair) && self.indent(pair.close).cmp(&self.indent(pair.open)) == shift
        })
    }

    /// The opening brace that has taken the partner of `outer`, or the one that took its own.
    fn unclosed(
        &self,
        pairs: &[Pair],
        mut outer: usize,
        mut end: usize,
        mut depth: usize,
    ) -> usize {
        for _ in 0..MOST_DEPTH {
            let is_child =
                |pair: &&Pair| pair.depth == depth && pair.open > outer && pair.close < end;
            let has_taken = |pair: &&Pair| {
                self.spans_lines(pair)
                    && self.indent(pair.close) <= self.indent(outer)
                    && self.indent(pair.close) < self.indent(pair.open)
            };
            let Some(pair) = pairs.iter().filter(is_child).find(has_taken) else { break };
            (outer, end, depth) = (pair.open, pair.close, depth + 1);
        }
        outer
    }

    /// Finds the closing brace that has no partner, as `unclosed` finds an opening one.
    fn orphan(&self, pairs: &[Pair], mut outer: usize, mut start: usize, depth: usize) -> usize {
        for depth in depth..depth + MOST_DEPTH {
            let is_child =
                |pair: &&Pair| pair.depth == depth && pair.open >= start && pair.close < outer;
            let has_taken = |pair: &&Pair| {
                self.spans_lines(pair)
                    && self.indent(pair.close) > self.indent(pair.open)
                    && (self.indent(pair.open) <= self.indent(outer) || !self.leads_line(outer))
            };
            let Some(pair) = pairs.iter().filter(is_child).rfind(has_taken) else { break };
            (outer, start) = (pair.close, pair.open);
        }
        outer
    }

    fn never_closed(&self, open: usize) -> Diagnostic {
        let indent = self.indent(open);
        let is_outside = |&at: &usize| self.starts_line(at) && self.indent(at) <= indent;
        let last = (open + 1..self.words.len()).find(is_outside).unwrap_or(self.words.len()) - 1;
        let end = self.span(last).end;
        let found = error(self.span(open), "this `{` is never closed")
            .related(self.span(last), "by the indentation, its block ends here")
            .help("add the `}`");
        let rest = &self.text[Span { start: self.span(open).end, end }];
        let brace = match rest.contains(['\n', '\r']) {
            true => format!("\n{}}}", self.indentation(open)),
            false => " }".into(),
        };
        // With other blocks on its line, there is more than one place for it.
        let is_certain = rest.matches('{').count() == rest.matches('}').count()
            && self.text[self.line(open)].matches('{').count() == 1
            && self.text[Span { start: end, ..self.line(last) }].trim().is_empty();
        if is_certain { found.fix("Insert `}`", Edit::insert(end, brace)) } else { found }
    }

    fn never_opened(&self, close: usize) -> Diagnostic {
        let indent = self.indent(close);
        let is_head = |&at: &usize| self.starts_line(at) && self.indent(at) <= indent;
        let head = (0..close).rfind(is_head).filter(|_| self.leads_line(close));
        let Some(head) = head.filter(|&head| self.indent(head) == indent) else {
            return error(self.span(close), "this `}` closes a block that no `{` opens")
                .help("add the `{`, or remove the `}`");
        };
        let last = (head + 1..=close).find(|&at| self.starts_line(at)).unwrap_or(close) - 1;
        if matches!(&self.text[self.span(last)], ";" | "}") {
            return error(self.span(close), "this `}` closes a block that no `{` opens")
                .related(self.span(last), "the line above it at that depth is complete")
                .help("remove it");
        }
        let found = error(self.span(last), "expected a `{` on this line")
            .related(self.span(close), "by the indentation, this closes it")
            .help("add the `{`");
        match self.text[self.line(head)].contains('{') {
            true => found,
            false => found.fix("Insert `{`", Edit::insert(self.span(last).end, " {")),
        }
    }
}

/// Each level costs a pass over the pairs.
const MOST_DEPTH: usize = 64;
