//! One item: its shape, and the way from there back to its text.

use base::text::Span;

use super::spelling::{NAME, is_placeholder};

/// A pair of brackets whose inside the shape leaves out.
#[derive(Clone, Copy)]
pub struct Emptied {
    pub span: Span,
    /// The number of the first block after its opening bracket.
    pub block: usize,
}

#[derive(Clone, Copy)]
struct Token {
    in_text: Span,
    in_shape: Span,
}

#[derive(Default)]
pub struct Item {
    /// With its wrapping.
    pub shape: Vec<u8>,
    /// Where the shape has the brackets of its wrapping.
    pub brackets: Option<Span>,
    pub emptied: Vec<Emptied>,
    tokens: Vec<Token>,
}

impl Item {
    pub fn clear(&mut self) {
        self.shape.clear();
        self.emptied.clear();
        self.tokens.clear();
    }

    pub fn count(&self) -> usize {
        self.tokens.len()
    }

    pub fn ends_with_name(&self) -> bool {
        self.tokens.last().is_some_and(|last| &self.shape[last.in_shape.range()] == NAME)
    }

    /// The tokens in which a span of the shape starts and ends, and how much of each it leaves out.
    /// Spaces at its end are dropped.
    pub fn place(&self, span: Span) -> Option<([u16; 2], [u16; 2])> {
        let last_before = |offset| {
            self.tokens.partition_point(|token| token.in_shape.start < offset).checked_sub(1)
        };
        let [first, last] = [last_before(span.start + 1)?, last_before(span.end)?];
        let [opening, closing] = [first, last].map(|at| self.tokens[at].in_shape);
        (span.start < opening.end && first <= last).then_some(())?;
        let margins = [span.start - opening.start, closing.end.saturating_sub(span.end)];
        let is_whole_or_copied =
            |token: Span, margin| margin == 0 || !is_placeholder(&self.shape[token.range()]);
        (is_whole_or_copied(opening, margins[0]) && is_whole_or_copied(closing, margins[1]))
            .then_some(())?;
        let [before, after] = margins.map(|margin| u16::try_from(margin).ok());
        Some(([first as u16, last as u16], [before?, after?]))
    }

    /// The reverse of `place`, into the text.
    pub fn span(&self, [first, last]: [u16; 2], [before, after]: [u16; 2]) -> Span {
        Span {
            start: self.tokens[usize::from(first)].in_text.start + u32::from(before),
            end: self.tokens[usize::from(last)].in_text.end - u32::from(after),
        }
    }

    #[inline]
    pub fn push(&mut self, in_text: Span, spelt: &[u8]) {
        let start = self.shape.len();
        match spelt {
            [only] => self.shape.push(*only),
            _ => self.shape.extend_from_slice(spelt),
        }
        self.tokens.push(Token { in_text, in_shape: Span::new(start, self.shape.len()) });
    }
}
