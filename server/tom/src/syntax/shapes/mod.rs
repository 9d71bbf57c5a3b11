//! Parses each shape of statement once.
//!
//! A grammar cannot tell `int n = f(x);` from `int size = count(items);`. Both have the *shape*
//! `int a=a(a);`, and a few thousand shapes make up most of any project. So a text is cut into
//! *items*, such as statements, members and rules. The grammar parses the shape of an item, with its
//! inner brackets emptied, and the tree is kept for the next item of that shape.
//!
//! Only what parses without a fault is put together in this way. At the first doubt there is no
//! result, and the caller gives the grammar the whole text, so no error is ever found here.

#[cfg(any(test, fuzzing))]
mod agreement;
mod assembly;
mod item;
mod reader;
mod spelling;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod tom;

use std::fmt::Debug;
use std::sync::Arc;

use base::text::Span;
use item::Item;
use quick_cache::Weighter;
use quick_cache::sync::Cache;
use spelling::Keywords;
use xxhash_rust::xxh3::xxh3_128;

/// For the trees of one grammar.
const MOST_BYTES_KEPT: u64 = 2 << 20;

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
    type Kind: Copy + Debug + PartialEq + Send + Sync;
    type Field: Copy + Debug + PartialEq + Send + Sync;

    /// Whether it tells one kind of space from another, and a comment from a space.
    const SEES_LAYOUT: bool;
    /// Whether it tells a `$` in a name from a letter.
    const SEES_DOLLARS: bool;
    /// Words that it tells from names, though no node is named after them.
    const HIDDEN_KEYWORDS: &[&str];
    /// Words that carry on an item after its semicolon or its brace. If there are any, an operator
    /// does so too.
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
            // If only the root ends there, the two brackets are no pair.
            (holder > 0).then_some(())?;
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
