//! Where a syntax error is: in which kind of list, and in which of its items.

use base::diagnostic::Diagnostic;
use base::text::{Span, line_around};

use super::expected::{first_wrong, parses};
use crate::tokens::{Token, TokenKind, tokens};
use crate::{File, NodeKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Context {
    Java,
    /// The head of an island runs from its keyword to its brace.
    Head,
    Rules,
    /// The rules of a `visit`, whose actions may be terms.
    VisitRules,
    Visits,
    Mapping,
    /// A Gom module, from its start.
    Module,
    /// The sorts and hooks of a module.
    Definitions,
    Rewrites,
    /// A path, or the body of a construct that has no help of its own.
    Other,
}

pub(super) struct Site<'t> {
    pub text: &'t str,
    pub context: Context,
    /// The broken item, up to a brace.
    pub span: Span,
    pub tokens: &'t [Token],
    /// The token that comes before the site's first one.
    preceding: Option<Span>,
    /// Whether an opening brace follows the site.
    pub has_body: bool,
    /// The offset up to which another error may be an echo of this one.
    pub spoils: u32,
}

impl Context {
    /// What the grammar needs around an item to read it in this context.
    pub fn wrapping(self) -> [&'static str; 2] {
        match self {
            Self::Java | Self::Head | Self::Other => ["", ""],
            Self::Rules | Self::VisitRules => ["%match(s){", "\n}"],
            Self::Visits => ["%strategy S(){", "\n}"],
            Self::Mapping => ["%op S f(){", "\n}"],
            Self::Module => ["%gom{", "\n}"],
            Self::Definitions => ["%gom{module M abstract syntax ", "\n}"],
            Self::Rewrites => ["%gom{module M abstract syntax module M:rules(){", "\n}}"],
        }
    }

    /// The context inside a brace that follows `head`.
    fn inside(self, head: &[Token], text: &str) -> Self {
        let has = |word| head.iter().any(|token| &text[token.span] == word);
        match self {
            Self::Head => match head.get(1).map_or("", |keyword| &text[keyword.span]) {
                "match" => Self::Rules,
                "strategy" => Self::Visits,
                "gom" => Self::Module,
                "op" | "oplist" | "oparray" | "typeterm" => Self::Mapping,
                _ => Self::Other,
            },
            Self::Visits => Self::VisitRules,
            Self::Module | Self::Definitions if has("graphrules") => Self::Other,
            Self::Module | Self::Definitions => {
                let kind = head.iter().rev().nth(2).map(|kind| &text[kind.span]);
                if kind == Some("rules") { Self::Rewrites } else { Self::Java }
            }
            _ => Self::Java,
        }
    }

    fn item_kind(self) -> Option<NodeKind> {
        match self {
            Self::Rules | Self::VisitRules => Some(NodeKind::Rule),
            Self::Module | Self::Definitions => Some(NodeKind::SortDefinition),
            Self::Rewrites => Some(NodeKind::RewriteRule),
            _ => None,
        }
    }
}

impl<'t> Site<'t> {
    /// Returns the text of a token, or the empty string past either end of the site.
    pub fn word(&self, at: usize) -> &'t str {
        self.tokens.get(at).map_or("", |token| &self.text[token.span])
    }

    pub fn is_name(&self, at: usize) -> bool {
        self.tokens.get(at).is_some_and(|token| token.kind == TokenKind::Word)
    }

    /// Whether a pattern or a term can end with this token.
    pub fn ends_operand(&self, at: usize) -> bool {
        let is_atom = self.tokens.get(at).is_some_and(|token| token.kind != TokenKind::Punctuation);
        is_atom || matches!(self.word(at), ")" | "]" | "*")
    }

    /// Whether the text from this token on starts with `sign`, which may be several tokens.
    pub fn has_sign(&self, at: usize, sign: &str) -> bool {
        let rest = self.tokens.get(at).map(|token| &self.text[token.span.start as usize..]);
        rest.is_some_and(|rest| rest.starts_with(sign))
    }

    /// Returns the span of the tokens `first..=last`.
    pub fn over(&self, first: usize, last: usize) -> Span {
        self.tokens[first].span.to(self.tokens[last.min(self.tokens.len() - 1)].span)
    }

    /// What is missing before a token that starts a line may belong to the line above.
    pub fn after_line_break(&self, error: Diagnostic, at: usize) -> Diagnostic {
        let before =
            at.checked_sub(1).map_or(self.preceding, |before| Some(self.tokens[before].span));
        match before
            .filter(|previous| !line_around(self.text, previous.end).meets(self.tokens[at].span))
        {
            Some(before) => error.related(before, "it follows this"),
            None => error,
        }
    }

    /// Each token with the number of brackets around it. A bracket is not inside itself.
    pub fn depths(&self) -> impl Iterator<Item = (usize, i32)> {
        (0..self.tokens.len()).scan(0, |depth, at| {
            *depth -= i32::from(matches!(self.word(at), ")" | "]"));
            let before = *depth;
            *depth += i32::from(matches!(self.word(at), "(" | "["));
            Some((at, before))
        })
    }

    /// The bracket that closes the one at `opener`.
    pub fn closer(&self, opener: usize) -> Option<usize> {
        let mut rest = self.depths().skip(opener);
        let (_, depth) = rest.next()?;
        rest.find(|&(_, inner)| inner == depth).map(|(at, _)| at)
    }

    /// The brackets that are open before a token, the innermost last.
    pub fn open_before(&self, end: usize) -> Vec<usize> {
        let mut open = Vec::new();
        for at in 0..end {
            match self.word(at) {
                "(" | "[" => open.push(at),
                ")" | "]" => _ = open.pop(),
                _ => {}
            }
        }
        open
    }
}

pub(super) fn words(text: &str, span: Span) -> Vec<Token> {
    tokens(text, span).collect()
}

/// Follows the islands of a file by their keywords and braces.
#[derive(Clone)]
pub(super) struct Walk<'t> {
    text: &'t str,
    pub words: &'t [Token],
    context: Context,
    /// What to go back to at each closing brace.
    outer: Vec<Context>,
    /// The token that starts the current stretch.
    first: usize,
    next: usize,
}

impl<'t> Walk<'t> {
    pub fn new(text: &'t str, words: &'t [Token]) -> Self {
        let is_module = words.first().is_some_and(|first| &text[first.span] == "module");
        Self::within(text, words, if is_module { Context::Module } else { Context::Java })
    }

    pub fn within(text: &'t str, words: &'t [Token], context: Context) -> Self {
        Self { text, words, context, outer: vec![], first: 0, next: 0 }
    }

    fn word(&self, at: usize) -> &'t str {
        self.words.get(at).map_or("", |token| &self.text[token.span])
    }

    fn starts_island(&self) -> bool {
        self.word(self.next) == "%" && super::keywords::is_keyword(self.word(self.next + 1))
    }

    fn step(&mut self) {
        let at = self.next;
        let new = match (self.word(at), self.context) {
            ("{", current) => {
                self.outer.push(match current {
                    Context::Head => Context::Java,
                    Context::Module => Context::Definitions,
                    other => other,
                });
                Some((current.inside(&self.words[self.first..at], self.text), at + 1))
            }
            ("}", _) => Some((self.outer.pop().unwrap_or(Context::Java), at + 1)),
            (";", Context::Java | Context::Head) => Some((Context::Java, at + 1)),
            (_, Context::Java | Context::Head) if self.starts_island() => Some((Context::Head, at)),
            _ => None,
        };
        (self.context, self.first) = new.unwrap_or((self.context, self.first));
        self.next += 1;
    }

    /// The broken item at an error, which may not come before the last one asked for.
    pub fn site(&mut self, file: &File, error: Span) -> Option<Site<'t>> {
        let is_before = |candidate: &Self, start| {
            start < error.start || (start == error.start && candidate.starts_island())
        };
        while self.words.get(self.next).is_some_and(|next| is_before(self, next.span.start)) {
            self.step();
        }
        let site = item(self.text, self.words, file, error, self.context, self.first);
        if site.as_ref().is_some_and(|site| !parses(site, &[])) {
            return site;
        }
        self.clone().next_broken(file)
    }

    /// Recovery may give up much that is right, so the mistake can lie further on.
    fn next_broken(mut self, file: &File) -> Option<Site<'t>> {
        /// How many items are tried, since each costs a parse.
        const MOST_ITEMS: usize = 64;
        for _ in 0..MOST_ITEMS {
            let site = stretch(self.text, self.words, self.context, self.first);
            if !matches!(self.context, Context::Java | Context::Other) && !parses(&site, &[]) {
                let place = Span::empty(first_wrong(&site).unwrap_or(site.span.start));
                let refined = item(self.text, self.words, file, place, self.context, self.first);
                return Some(refined.filter(|candidate| !parses(candidate, &[])).unwrap_or(site));
            }
            let first = self.first;
            while self.first == first && self.next < self.words.len() {
                self.step();
            }
        }
        None
    }
}

/// The token after the block that opens at `opener`.
pub(super) fn past_block(text: &str, words: &[Token], opener: usize) -> Option<usize> {
    let mut depth = 0;
    let length = words[opener..].iter().position(|token| {
        depth += i32::from(&text[token.span] == "{") - i32::from(&text[token.span] == "}");
        depth <= 0
    });
    length.map(|length| opener + length + 1)
}

/// Makes the site that runs from the token `first` to the next brace.
fn stretch<'t>(text: &'t str, words: &'t [Token], context: Context, first: usize) -> Site<'t> {
    let rest = &words[first.min(words.len())..];
    let ends = |(at, token): (usize, &Token)| match &text[token.span] {
        "{" | "}" => true,
        ";" => matches!(context, Context::Java | Context::Head),
        "%" => context == Context::Head && at > 0,
        _ => false,
    };
    let (tokens, after) =
        rest.split_at(rest.iter().enumerate().position(ends).unwrap_or(rest.len()));
    let has_body = after.first().is_some_and(|brace| &text[brace.span] == "{");
    let place = rest.first().map_or(text.len() as u32, |token| token.span.start);
    let span = tokens.last().map_or(Span::empty(place), |last| tokens[0].span.to(last.span));
    let past = has_body.then(|| past_block(text, after, 0)).flatten();
    let spoils = past.map_or(span.end + 1, |past| after[past - 1].span.end);
    let preceding =
        first.checked_sub(1).and_then(|before| words.get(before)).map(|token| token.span);
    Site { text, context, span, tokens, preceding, has_body, spoils: spoils.min(text.len() as u32) }
}

/// The stretch around an error, without the sound items at its ends.
fn item<'t>(
    text: &'t str,
    words: &'t [Token],
    file: &File,
    error: Span,
    context: Context,
    first: usize,
) -> Option<Site<'t>> {
    let mut site = stretch(text, words, context, first);
    if context == Context::Java {
        let quote = site.tokens.iter().position(|token| &text[token.span] == "`")?;
        site = stretch(text, words, context, first + quote);
        site.spoils = site.span.end;
    }
    let kind = context.item_kind();
    let items =
        || file.regions.iter().filter(|region| Some(region.kind) == kind).map(|region| region.span);
    let is_definition = kind == Some(NodeKind::SortDefinition);
    // A definition has no end mark, so the error may be the rest of the one before it.
    let before = items().rfind(|item| item.start >= site.span.start && item.end <= error.start);
    let start = before.map_or(site.span.start, |item| match is_definition {
        true => item.start,
        false if line_around(text, item.end).touches(error.start) => item.start,
        false => item.end,
    });
    let line_end = line_around(text, error.end).end;
    let end = items().find(|item| item.start > line_end && item.start < site.span.end);
    let tokens = &site.tokens[site.tokens.partition_point(|token| token.span.start < start)..];
    let tokens = &tokens
        [..tokens.partition_point(|token| end.is_none_or(|end| token.span.end <= end.start))];
    if context == Context::Module && before.is_some() {
        site.context = Context::Definitions;
    }
    site.span = tokens.first()?.span.to(tokens.last()?.span);
    site.preceding = words[..words.partition_point(|token| token.span.start < site.span.start)]
        .last()
        .map(|token| token.span);
    site.tokens = tokens;
    if end.is_some() {
        (site.has_body, site.spoils) = (false, site.span.end);
    }
    // Only the end of the hook tells where a broken rewrite rule ends.
    if context == Context::Rewrites && site.has_body {
        let opener = words[..first].iter().rposition(|token| &text[token.span] == "rules")? + 3;
        site.spoils =
            past_block(text, words, opener).map_or(site.spoils, |past| words[past - 1].span.end);
    }
    (context != Context::Other).then_some(site)
}
