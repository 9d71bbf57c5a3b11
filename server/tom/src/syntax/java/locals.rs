//! Java's variable declarations, guessed from the words alone.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::syntax::tokens::{Token, TokenKind, is_word_byte};
use base::text::Span;

pub struct Local {
    pub name: Span,
    /// The last word of the type. Empty where it is no plain word.
    pub written_type: Span,
    scope: usize,
}

#[derive(Default)]
pub struct Locals {
    by_name: FxHashMap<SmolStr, Vec<Local>>,
    scopes: Vec<Span>,
}

const BEFORE_EXPRESSIONS: [&str; 9] =
    ["return", "throw", "new", "else", "case", "instanceof", "assert", "do", "yield"];

impl Locals {
    pub fn scan(text: &str, tokens: impl Iterator<Item = Token>) -> Self {
        let mut locals = Self { scopes: vec![Span::new(0, text.len())], ..Self::default() };
        // Each open brace, with the depth of the parentheses around it.
        let mut braces = vec![(0, 0)];
        let mut depth = 0usize;
        // The scope that parameters wait for.
        let mut header = None;
        let mut previous = Token { kind: TokenKind::Comment, span: Span::default() };
        for token in tokens {
            match text.as_bytes()[token.span.start as usize] {
                b'(' => depth += 1,
                b')' => depth = depth.saturating_sub(1),
                b';' if depth == 0 => header = None,
                b'{' => {
                    let scope = header.take().unwrap_or_else(|| locals.open(token.span));
                    locals.scopes[scope].end = text.len() as u32;
                    braces.push((scope, std::mem::take(&mut depth)));
                }
                b'}' if braces.len() > 1 => {
                    let (scope, outer_depth) = braces.pop().unwrap_or_default();
                    (locals.scopes[scope].end, depth, header) = (token.span.end, outer_depth, None);
                }
                _ if token.kind == TokenKind::Word => {
                    if let Some(written_type) = type_before(text, previous, token, depth) {
                        let scope = match depth {
                            0 => braces[braces.len() - 1].0,
                            _ => *header.get_or_insert_with(|| locals.open(token.span)),
                        };
                        let local = Local { name: token.span, written_type, scope };
                        locals.by_name.entry(text[token.span].into()).or_default().push(local);
                    }
                }
                _ => {}
            }
            previous = token;
        }
        locals
    }

    fn open(&mut self, start: Span) -> usize {
        self.scopes.push(start);
        self.scopes.len() - 1
    }

    pub fn named(&self, name: &str) -> &[Local] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The nearest one before `offset` that is in scope, or else a field after it.
    pub fn visible(&self, name: &str, offset: u32) -> Option<&Local> {
        let named = self.named(name);
        let (before, after) =
            named.split_at(named.partition_point(|local| local.name.start < offset));
        before.iter().rev().chain(after).find(|local| self.scopes[local.scope].touches(offset))
    }
}

/// `Some` if `word` looks declared.
fn type_before(text: &str, previous: Token, word: Token, depth: usize) -> Option<Span> {
    let (through_previous, rest) = (
        &text.as_bytes()[..previous.span.end as usize],
        &text.as_bytes()[word.span.end as usize..],
    );
    let after = rest.trim_ascii_start();
    let ends_declarator = matches!(after, [b';' | b',' | b')' | b':' | b'[' | b'/' | b'=', ..])
        && !after.starts_with(b"==");
    if previous.kind == TokenKind::Word {
        let is_pattern_binding = matches!(after, [b'&' | b'?', ..]);
        return ((ends_declarator || is_pattern_binding)
            && !BEFORE_EXPRESSIONS.contains(&&text[previous.span]))
        .then_some(previous.span);
    }
    let is_declared = match through_previous {
        [.., b'>' | b']'] => {
            ends_declarator
                && text.as_bytes()[through_previous.len()..word.span.start as usize]
                    .trim_ascii()
                    .is_empty()
        }
        [.., b'.'] => ends_declarator && through_previous.ends_with(b"..."),
        [.., b','] if depth == 0 => ends_declarator || after.starts_with(b"}"),
        [.., b'{'] if matches!(after, [b',' | b'}', ..]) => true,
        _ => is_lambda_parameter(after),
    };
    is_declared.then_some(Span::default())
}

fn is_lambda_parameter(after: &[u8]) -> bool {
    const LONGEST_PARAMETERS: usize = 200;
    let is_in_list =
        |byte: &&u8| is_word_byte(**byte) || byte.is_ascii_whitespace() || **byte == b',';
    let others = if after.starts_with(b",") {
        after.iter().take(LONGEST_PARAMETERS).take_while(is_in_list).count()
    } else {
        0
    };
    after.starts_with(b"->")
        || after[others..]
            .strip_prefix(b")")
            .is_some_and(|rest| rest.trim_ascii_start().starts_with(b"->"))
}
