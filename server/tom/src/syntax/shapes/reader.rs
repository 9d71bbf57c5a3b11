//! Cuts a text into items.

use base::text::Span;

use super::item::{Emptied, Item};
use super::spelling::{Keywords, Spelt, pass_space};
use super::{Grammar, Inside};
use crate::syntax::marks::{Sign, literal_length, marks, plain_length, template_length};
use crate::syntax::tokens::word_length;

/// A longer item is not likely to come again.
const MOST_TOKENS: usize = 2_000;

/// How far a parenthesis looks for its partner. Without a limit, nesting would take quadratic time.
const LONGEST_ARGUMENTS: usize = 1_000;

/// A pair of braces. They are numbered in the order in which they open.
#[derive(Clone, Copy)]
struct Block {
    span: Span,
    /// The number of the first one after it.
    next: usize,
}

/// What is left to read between two brackets.
pub struct Rest {
    at: usize,
    end: usize,
    /// The number of the next block.
    block: usize,
}

impl Rest {
    pub fn new(span: Span, block: usize) -> Self {
        Self { at: span.start as usize, end: span.end as usize, block }
    }
}

pub struct Reader<'a> {
    pub text: &'a str,
    keywords: &'a Keywords,
    blocks: Vec<Block>,
}

impl<'a> Reader<'a> {
    /// `None` if a brace has no partner.
    pub fn new(text: &'a str, keywords: &'a Keywords) -> Option<Self> {
        // A grammar takes a NUL for the end, even in a comment or a literal.
        memchr::memchr(0, text.as_bytes()).is_none().then_some(())?;
        let marks = marks(text);
        let mut blocks = Vec::<Block>::with_capacity(marks.len() / 2);
        let mut open = Vec::new();
        for mark in marks {
            let next = blocks.len();
            match mark.sign {
                Sign::Open => {
                    open.push(next);
                    blocks.push(Block { span: Span::empty(mark.offset), next });
                }
                Sign::Close => {
                    let block = &mut blocks[open.pop()?];
                    (block.span.end, block.next) = (mark.offset + 1, next);
                }
                Sign::Declaration => {}
            }
        }
        open.is_empty().then_some(Self { text, keywords, blocks })
    }

    /// The Java before the next block or island, without the spaces around it.
    pub fn pass_water(&self, rest: &mut Rest) -> Span {
        let is_space = |c| matches!(c, ' ' | '\t'..='\r' | '\u{a0}' | '\u{feff}');
        let end = rest.at + plain_length(&self.text.as_bytes()[rest.at..rest.end]);
        let water = self.text[rest.at..end].trim_ascii_start().trim_start_matches(is_space);
        let start = end - water.len();
        rest.at = end;
        Span::new(start, start + water.trim_ascii_end().trim_end_matches(is_space).len())
    }

    /// Returns whether there was another item, or `None` if the grammar might see other tokens.
    pub fn read<G: Grammar>(
        &self,
        rest: &mut Rest,
        inside: Inside<G::Kind>,
        item: &mut Item,
    ) -> Option<bool> {
        let wrapping = match inside {
            Inside::Nothing => return Some(false),
            _ if rest.at == rest.end => return Some(false),
            Inside::Items(wrapping) | Inside::OneItem(wrapping) => Some((wrapping, b"{}")),
            Inside::Islands { .. } => Some((["", ""], b"{}")),
            Inside::Parenthesized(wrapping) => Some((wrapping, b"()")),
            Inside::Top => None,
        };
        item.clear();
        if let Some(([before, _], [open, _])) = wrapping {
            item.shape.extend_from_slice(before.as_bytes());
            item.shape.push(*open);
        }
        self.read_tokens::<G>(rest, inside, item)?;
        item.brackets = wrapping.map(|([before, after], [_, close])| {
            item.shape.push(*close);
            let brackets = Span::new(before.len(), item.shape.len());
            item.shape.extend_from_slice(after.as_bytes());
            brackets
        });
        Some(item.count() > 0)
    }

    fn read_tokens<G: Grammar>(
        &self,
        rest: &mut Rest,
        inside: Inside<G::Kind>,
        item: &mut Item,
    ) -> Option<()> {
        let bytes = &self.text.as_bytes()[..rest.end];
        let may_end = !matches!(inside, Inside::OneItem(_) | Inside::Parenthesized(_));
        let has_water = matches!(inside, Inside::Islands { .. });
        let mut depth = 0;
        let (mut start, mut gap) = pass_space(bytes, rest.at, G::SEES_LAYOUT);
        // Between parentheses, a line that starts like a rule tells that one of them is lost.
        gap = gap.filter(|_| matches!(inside, Inside::Parenthesized(_)));
        while let [first, ..] = bytes[start..] {
            (item.count() < MOST_TOKENS).then_some(())?;
            if let Some(gap) = gap.filter(|&gap| gap == b'\n' || may_join(&item.shape, first)) {
                item.shape.push(gap);
            }
            let (length, spelt) = self.token::<G>(start, rest, inside, item)?;
            rest.at = start + length;
            let own = spelt.or(bytes.get(start..rest.at))?;
            item.push(Span::new(start, rest.at), own);
            let is_complete = match own {
                b"(" | b"[" => {
                    depth += 1;
                    false
                }
                b")" | b"]" => {
                    depth -= 1;
                    has_water && depth < 0
                }
                b"," => has_water && depth <= 0,
                b";" | [b'{' | b'%', .., b'}'] => depth <= 0,
                // A comment before an item would double the number of shapes.
                [b'/', _, ..] => item.count() == 1,
                _ => false,
            };
            (start, gap) = pass_space(bytes, rest.at, G::SEES_LAYOUT);
            if is_complete && may_end && starts_item::<G>(&bytes[start..]) {
                return Some(());
            }
        }
        rest.at = rest.end;
        Some(())
    }

    #[inline]
    fn token<G: Grammar>(
        &self,
        start: usize,
        rest: &mut Rest,
        inside: Inside<G::Kind>,
        item: &mut Item,
    ) -> Option<Spelt> {
        let ahead = &self.text.as_bytes()[start..rest.end];
        match ahead[0] {
            b'{' => {
                let Block { span, next } = *self.blocks.get(rest.block)?;
                (span.start as usize == start && span.end as usize <= rest.end).then_some(())?;
                item.emptied.push(Emptied { span, block: rest.block + 1 });
                rest.block = next;
                Some((span.len() as usize, Some(b"{}")))
            }
            b'(' if item.ends_with_name()
                && G::opens_arguments(&item.shape, inside)
                && let Some(length) = arguments_length(ahead) =>
            {
                let span = Span::new(start, start + length);
                item.emptied.push(Emptied { span, block: rest.block });
                while let Some(inner) =
                    self.blocks.get(rest.block).filter(|own| own.span.start < span.end)
                {
                    rest.block = inner.next;
                }
                Some((length, Some(b"()")))
            }
            // These have tokens of their own, up to their closing brace.
            b'%' if matches!(&ahead[1..=word_length(&ahead[1..])], b"include" | b"gom") => {
                let Block { span, next } = *self.blocks.get(rest.block)?;
                rest.block = next;
                Some(((span.end as usize).checked_sub(start)?, None))
            }
            _ => self.keywords.spell::<G>(ahead),
        }
    }
}

/// Whether a space is all that parts the next token from the last.
fn may_join(shape: &[u8], next: u8) -> bool {
    let stands_alone = |byte: u8| matches!(byte, b'(' | b')' | b'{' | b'}' | b';' | b',');
    !stands_alone(next) && shape.last().is_some_and(|&last| !stands_alone(last))
}

fn starts_item<G: Grammar>(ahead: &[u8]) -> bool {
    G::CONTINUATIONS.is_empty()
        || match &ahead[..word_length(ahead)] {
            [] => matches!(ahead, [b'{' | b'@', ..]),
            word => G::CONTINUATIONS.iter().all(|own| own.as_bytes() != word),
        }
}

/// With the parentheses.
fn arguments_length(ahead: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (0, 0);
    while at < LONGEST_ARGUMENTS {
        match ahead.get(at)? {
            b'(' => depth += 1,
            b')' if depth == 1 => return Some(at + 1),
            b')' => depth -= 1,
            b'%' if ahead[at..].starts_with(b"%[") => at += template_length(&ahead[at..]) - 1,
            b'"' | b'\'' | b'/' => at += literal_length(&ahead[at..]) - 1,
            _ => {}
        }
        at += 1;
    }
    None
}
