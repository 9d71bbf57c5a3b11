//! Parses each shape of statement once.
//!
//! A grammar cannot tell `int n = f(x);` from `int size = count(items);`. Both have the *shape*
//! `int a=a(a);`, and a few thousand shapes make up most of any project. So a text is cut into
//! *items*, such as statements, members and rules. The grammar parses the shape of an item, with its
//! inner brackets emptied, and the tree is kept for the next item of that shape.
//!
//! Only what parses without a fault is put together in this way. At the first doubt there is no
//! result, and the caller gives the grammar the whole text, so no error is ever found here.

mod item;
mod reader;
mod spelling;
#[cfg(test)]
pub(crate) mod tests;
pub(super) mod tom;

use std::cell::Cell;
use std::sync::Arc;

use base::text::Span;
use item::{Emptied, Item};
use quick_cache::Weighter;
use quick_cache::sync::Cache;
use reader::{Reader, Rest};
use spelling::Keywords;
use xxhash_rust::xxh3::xxh3_128;

use super::MOST_NESTING;
use super::tokens::tokens;

/// For the trees of one grammar.
const MOST_BYTES_KEPT: u64 = 2 << 20;

thread_local! {
/// Items whose memory can be used again.
static SPARE: Cell<Vec<Item>> = Cell::default();
}

/// A node, which its descendants follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry<Kind, Field> {
    pub kind: Kind,
    pub field: Option<Field>,
    pub span: Span,
    /// Counts the node itself.
    pub size: u32,
}

/// What the assembly needs to know of a grammar.
pub trait Grammar {
    type Kind: Copy + PartialEq + Send + Sync;
    type Field: Copy + Send + Sync;

    /// Whether it tells one kind of space from another, and a comment from a space.
    const SEES_LAYOUT: bool;
    /// Whether it tells a `$` in a name from a letter.
    const SEES_DOLLARS: bool;

    /// Words that it tells from names, though no node is named after them.
    const HIDDEN_KEYWORDS: &[&str];
    /// Words that carry on an item after its semicolon or its brace. If there are any, so may operators.
    const CONTINUATIONS: &[&str];

    fn language() -> tree_sitter::Language;

    /// `None` if anything is wrong with the text.
    fn parse(text: &str) -> Option<Entries<Self>>;

    /// Whether a parenthesis after this much of a shape opens arguments that can be read apart.
    fn opens_arguments(shape: &[u8], inside: Inside<Self::Kind>) -> bool;

    /// For the smallest node that ends with a pair of brackets. `text` is theirs.
    fn inside(node: &Entry<Self::Kind, Self::Field>, text: &str) -> Option<Inside<Self::Kind>>;
}

type Entries<G> = Vec<Entry<<G as Grammar>::Kind, <G as Grammar>::Field>>;

/// What to put before and after a pair of brackets for the grammar to read it as it is meant.
pub type Wrapping = [&'static str; 2];

/// How to read what is between two brackets, or a whole text.
#[derive(Clone, Copy)]
pub enum Inside<Kind> {
    /// It has no nodes.
    Nothing,
    /// No item depends on those around it.
    Items(Wrapping),
    OneItem(Wrapping),
    /// One item, and the only kind that is not in braces.
    Parenthesized(Wrapping),
    /// Tom's islands and blocks are items, and the Java between them is a node of the kind `water`.
    Islands {
        water: Kind,
        is_action: bool,
    },
    /// Items with no braces around them.
    Top,
}

/// A node of a shape, by the tokens that it starts and ends in.
struct Placed<G: Grammar> {
    kind: G::Kind,
    field: Option<G::Field>,
    size: u16,
    tokens: [u16; 2],
    /// How much of each of those two lies outside it.
    margins: [u16; 2],
}

/// `None` if it does not parse.
type Shape<G> = Option<Arc<[Placed<G>]>>;

#[derive(Clone)]
struct Bytes;

impl<G: Grammar> Weighter<u128, Shape<G>> for Bytes {
    fn weight(&self, _: &u128, shape: &Shape<G>) -> u64 {
        const BOOKKEEPING: usize = 100;
        (BOOKKEEPING + shape.as_deref().map_or(0, size_of_val)) as u64
    }
}

pub struct Shapes<G: Grammar> {
    keywords: Keywords,
    /// By the hash of a shape with its wrapping.
    trees: Cache<u128, Shape<G>, Bytes>,
}

impl<G: Grammar> Shapes<G> {
    pub fn new() -> Self {
        const USUAL_BYTES: u64 = 250;
        let expected = (MOST_BYTES_KEPT / USUAL_BYTES) as usize;
        Self {
            keywords: Keywords::of::<G>(),
            trees: Cache::with_weighter(expected, MOST_BYTES_KEPT, Bytes),
        }
    }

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
        Some(entries)
    }

    fn tree_of(&self, item: &Item) -> Shape<G> {
        let key = xxh3_128(&item.shape);
        self.trees.get(&key).unwrap_or_else(|| {
            let tree = parse(item);
            self.trees.insert(key, tree.clone());
            tree
        })
    }
}

fn parse<G: Grammar>(item: &Item) -> Shape<G> {
    let entries = G::parse(str::from_utf8(&item.shape).ok()?)?;
    let inside = match item.brackets {
        Some(brackets) => {
            let holder = entries.iter().rposition(|entry| ends_with(entry.span, brackets))?;
            let below = &entries[holder + 1..holder + entries[holder].size as usize];
            &below[below.partition_point(|entry| entry.span.start < brackets.start)..]
        }
        None => &entries[1..],
    };
    let place = |entry: &Entry<_, _>| {
        let (tokens, margins) = item.place(entry.span)?;
        let size = entry.size.try_into().ok()?;
        Some(Placed { kind: entry.kind, field: entry.field, size, tokens, margins })
    };
    inside.iter().map(place).collect()
}

fn ends_with(node: Span, brackets: Span) -> bool {
    node.end == brackets.end && node.start <= brackets.start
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
        // It may be that of the next rule, which would mean that a brace is lost.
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
fn has_arrow(java: &str) -> bool {
    let starts_arrow = |at: usize| java.as_bytes()[at..].starts_with(b"->");
    memchr::memchr_iter(b'-', java.as_bytes()).any(starts_arrow)
        && tokens(java, Span::new(0, java.len()))
            .any(|token| starts_arrow(token.span.start as usize))
}
