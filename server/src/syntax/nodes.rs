//! A tree-sitter tree copied into one vector, by one walk that cannot overflow the stack.

use std::num::NonZeroUsize;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use tree_sitter::{Language, Tree};

use super::MOST_NESTING;
use crate::text::Span;

struct Vocabulary {
    /// `None` for punctuation and comments, which are left out.
    kinds: Vec<Option<&'static str>>,
    fields: Vec<&'static str>,
}

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    static LANGUAGE: LazyLock<Language> = LazyLock::new(|| tree_sitter_tom::LANGUAGE.into());
    let kind = |id| {
        LANGUAGE
            .node_kind_for_id(id)
            .filter(|&kind| LANGUAGE.node_kind_is_named(id) && kind != "comment")
    };
    Vocabulary {
        kinds: (0..LANGUAGE.node_kind_count() as u16).map(kind).collect(),
        fields: (0..=LANGUAGE.field_count() as u16)
            .map(|id| LANGUAGE.field_name_for_id(id).unwrap_or(""))
            .collect(),
    }
});

#[derive(Clone, Copy)]
struct Entry {
    kind: &'static str,
    field: u16,
    span: Span,
    /// Counts the node itself.
    size: u32,
    /// For braces, the address of the opening one in the tree. While that tree lives, the same
    /// address means the same node.
    identity: Option<NonZeroUsize>,
}

pub struct Nodes {
    /// Keeps the identities valid.
    _tree: Tree,
    entries: Vec<Entry>,
    /// Text that the parser skipped, or the place and name of a token that it made up.
    pub errors: Vec<(Span, Option<String>)>,
}

impl Nodes {
    /// Fails with the first node that lies too deep. Blocks that `tree` shares with `earlier` are
    /// copied, not walked.
    pub fn flatten(text: &str, tree: &Tree, earlier: Option<&Nodes>) -> Result<Self, Span> {
        let earlier = earlier
            .filter(|earlier| earlier.errors.is_empty())
            .map_or(&[][..], |earlier| &earlier.entries);
        let blocks: FxHashMap<_, _> = (0..earlier.len())
            .filter_map(|at| {
                Some((earlier[at].identity?, &earlier[at..at + earlier[at].size as usize]))
            })
            .collect();
        let vocabulary = &*VOCABULARY;
        let has_error = tree.root_node().has_error();
        let mut nodes = Self {
            _tree: tree.clone(),
            entries: Vec::with_capacity(earlier.len() + 64),
            errors: Vec::new(),
        };
        let mut open: Vec<usize> = Vec::new();
        let mut cursor = tree.walk();
        loop {
            let node = cursor.node();
            let span = || Span::new(node.start_byte(), node.end_byte());
            let is_missing = has_error && node.is_missing();
            if is_missing || (has_error && node.is_error()) {
                nodes.errors.push((span(), is_missing.then(|| node.kind().to_owned())));
            }
            let kind =
                vocabulary.kinds.get(node.kind_id() as usize).copied().unwrap_or(Some("ERROR"));
            if let Some(kind) = kind.filter(|_| !is_missing) {
                let field = cursor.field_id().map_or(0, u16::from);
                let own = nodes.entries.len();
                nodes.entries.push(Entry { kind, field, span: span(), size: 1, identity: None });
                if !is_read_from_text(kind, text, nodes.entries[own].span)
                    && cursor.goto_first_child()
                {
                    let identity = matches!(kind, "block" | "rules")
                        .then(|| NonZeroUsize::new(cursor.node().id()))
                        .flatten();
                    nodes.entries[own].identity = identity;
                    match identity
                        .and_then(|identity| blocks.get(&identity))
                        .filter(|block| open.len() + block.len() < MOST_NESTING)
                    {
                        Some(block) => {
                            nodes.copy_below(own, block);
                            cursor.goto_parent();
                        }
                        None if open.len() >= MOST_NESTING => {
                            return Err(Span::empty(span().start));
                        }
                        None => {
                            open.push(own);
                            continue;
                        }
                    }
                }
            }
            while !cursor.goto_next_sibling() {
                let Some(parent) = open.pop() else { return Ok(nodes) };
                nodes.entries[parent].size = (nodes.entries.len() - parent) as u32;
                cursor.goto_parent();
            }
        }
    }

    fn copy_below(&mut self, parent: usize, block: &[Entry]) {
        let shift = self.entries[parent].span.start.wrapping_sub(block[0].span.start);
        let moved = |span: Span| Span {
            start: span.start.wrapping_add(shift),
            end: span.end.wrapping_add(shift),
        };
        self.entries[parent].size = block.len() as u32;
        self.entries
            .extend(block[1..].iter().map(|&entry| Entry { span: moved(entry.span), ..entry }));
    }

    pub fn root(&self) -> Node<'_> {
        Node(&self.entries)
    }
}

/// Walking a tree costs far more than reading text, and these nodes are most of one.
fn is_read_from_text(kind: &str, text: &str, span: Span) -> bool {
    match (kind, &text.as_bytes()[span.range()]) {
        ("variable" | "variable_pattern" | "sort" | "parameters", _) => true,
        ("block", [b'{', inside @ .., b'}']) => memchr::memchr3(b'{', b'`', b'%', inside).is_none(),
        _ => false,
    }
}

/// A named node, followed by its descendants.
#[derive(Clone, Copy)]
pub struct Node<'a>(&'a [Entry]);

impl<'a> Node<'a> {
    pub fn kind(self) -> &'static str {
        self.0[0].kind
    }

    pub fn span(self) -> Span {
        self.0[0].span
    }

    pub fn field_name(self) -> &'static str {
        VOCABULARY.fields[self.0[0].field as usize]
    }

    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        let mut rest = &self.0[1..];
        std::iter::from_fn(move || rest.split_off(..rest.first()?.size as usize).map(Node))
    }

    pub fn fields(self, name: &'static str) -> impl Iterator<Item = Node<'a>> {
        self.children().filter(move |child| child.field_name() == name)
    }

    pub fn field(self, name: &'static str) -> Option<Node<'a>> {
        self.fields(name).next()
    }

    pub fn of_kind(self, kind: &'static str) -> impl Iterator<Item = Node<'a>> {
        self.children().filter(move |child| child.kind() == kind)
    }
}
