//! Puts the trees of a text's items together.

use std::cell::Cell;

use base::text::Span;

use super::item::{Emptied, Item};
use super::reader::{Reader, Rest};
use super::{Entries, Entry, Grammar, Inside, Placed, Shapes, ends_with};
use crate::syntax::MOST_NESTING;
use crate::syntax::tokens::tokens;

thread_local! {
    /// Items whose memory can be used again.
    static SPARE: Cell<Vec<Item>> = Cell::default();
}

impl<G: Grammar> Shapes<G> {
    /// The tree that the grammar would give for the text from `start` on, below a root of that kind.
    pub fn assemble(
        &self,
        text: &str,
        start: u32,
        root: G::Kind,
        inside: Inside<G::Kind>,
    ) -> Option<Entries<G>> {
        let span = Span::new(0, text.len());
        let mut entries = Vec::with_capacity(text.len() / 4);
        entries.push(Entry { kind: root, field: None, span, size: 1 });
        let mut assembly = Assembly {
            shapes: self,
            reader: Reader::new(text, &self.keywords)?,
            entries,
            spare: SPARE.take(),
        };
        assembly.fill(Span { start, ..span }, 0, inside, MOST_NESTING - 1)?;
        let Assembly { mut entries, spare, .. } = assembly;
        SPARE.set(spare);
        entries[0].size = entries.len() as u32;
        entries.shrink_to_fit();
        #[cfg(any(test, fuzzing))]
        super::agreement::assert_same::<G>(text, &entries, inside);
        Some(entries)
    }
}

struct Assembly<'a, G: Grammar> {
    shapes: &'a Shapes<G>,
    reader: Reader<'a>,
    entries: Entries<G>,
    spare: Vec<Item>,
}

impl<G: Grammar> Assembly<'_, G> {
    /// Adds the nodes of `span`, whose first pair of braces has the number `block`. They may nest
    /// `room` deep.
    fn fill(
        &mut self,
        span: Span,
        block: usize,
        inside: Inside<G::Kind>,
        room: usize,
    ) -> Option<()> {
        let mut item = self.spare.pop().unwrap_or_default();
        let mut rest = Rest::new(span, block);
        // The last node that was added at this level.
        let mut last = None;
        loop {
            if matches!(inside, Inside::Islands { .. }) {
                let span = self.reader.pass_water(&mut rest);
                self.add_water(span, inside, &mut last)?;
            }
            if !self.reader.read::<G>(&mut rest, inside, &mut item)? {
                break;
            }
            let tree = self.shapes.tree_of(&item)?;
            let room = room.checked_sub(tree.len())?;
            let (mut tree, mut pairs) = (&tree[..], &item.emptied[..]);
            while let Some(first) = tree.first() {
                let own = tree.split_off(..first.size.into())?;
                if matches!(inside, Inside::Islands { water, .. } if water == first.kind) {
                    self.add_water(item.span(first.tokens, first.margins), inside, &mut last)?;
                } else {
                    last = Some(self.entries.len());
                    self.add(own, &item, &mut pairs, room)?;
                }
            }
            // The grammar took some brackets for something else.
            pairs.is_empty().then_some(())?;
        }
        self.spare.push(item);
        Some(())
    }

    /// It runs on from any that is just before it.
    fn add_water(
        &mut self,
        span: Span,
        inside: Inside<G::Kind>,
        last: &mut Option<usize>,
    ) -> Option<()> {
        let Inside::Islands { water: kind, is_action } = inside else { return None };
        // An arrow may be that of the next rule, which would mean that a brace is lost.
        (!(is_action && has_arrow(&self.reader.text[span]))).then_some(())?;
        match last.map(|last| &mut self.entries[last]) {
            _ if span.is_empty() => {}
            Some(before) if before.kind == kind => before.span.end = span.end,
            _ => {
                *last = Some(self.entries.len());
                self.entries.push(Entry { kind, field: None, span, size: 1 });
            }
        }
        Some(())
    }

    /// Adds a node and those below it, and fills those of `pairs` that are among them.
    fn add(
        &mut self,
        tree: &[Placed<G>],
        item: &Item,
        pairs: &mut &[Emptied],
        room: usize,
    ) -> Option<()> {
        let (&Placed { kind, field, tokens, margins, .. }, mut below) = tree.split_first()?;
        let entry = Entry { kind, field, span: item.span(tokens, margins), size: 1 };
        let own = self.entries.len();
        self.entries.push(entry);
        while let Some(first) = below.first() {
            self.add(below.split_off(..first.size.into())?, item, pairs, room)?;
        }
        if let Some((pair, others)) = pairs.split_first()
            && ends_with(entry.span, pair.span)
        {
            *pairs = others;
            let between = Span { start: pair.span.start + 1, end: pair.span.end - 1 };
            match G::inside(&entry, &self.reader.text[pair.span])? {
                Inside::Nothing => {}
                _ if between.is_empty() => {}
                inside => self.fill(between, pair.block, inside, room)?,
            }
        }
        self.entries[own].size = (self.entries.len() - own) as u32;
        Some(())
    }
}

/// Outside comments and literals.
pub fn has_arrow(java: &str) -> bool {
    let starts_arrow = |at: usize| java.as_bytes()[at..].starts_with(b"->");
    memchr::memchr_iter(b'-', java.as_bytes()).any(starts_arrow)
        && tokens(java, Span::new(0, java.len()))
            .any(|token| starts_arrow(token.span.start as usize))
}
