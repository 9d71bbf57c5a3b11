//! A tree-sitter tree copied into one vector, by one walk that cannot overflow the stack.

use std::num::NonZeroUsize;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use tree_sitter::{Language, Tree};

use super::MOST_NESTING;
use super::kinds::{Field, NodeKind};
use base::text::Span;

/// By the grammar's numbers.
struct Vocabulary {
    /// `None` for punctuation and comments, which are left out.
    kinds: Vec<Option<NodeKind>>,
    fields: Vec<Option<Field>>,
}

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let language = Language::from(tree_sitter_tom::LANGUAGE);
    let kind = |id| {
        NodeKind::named(language.node_kind_for_id(id).filter(|_| language.node_kind_is_named(id))?)
    };
    let field = |id| Field::named(language.field_name_for_id(id)?);
    Vocabulary {
        kinds: (0..language.node_kind_count() as u16).map(kind).collect(),
        fields: (0..=language.field_count() as u16).map(field).collect(),
    }
});

#[derive(Clone, Copy)]
struct Entry {
    kind: NodeKind,
    field: Option<Field>,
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
            let kind = vocabulary
                .kinds
                .get(node.kind_id() as usize)
                .copied()
                .unwrap_or(Some(NodeKind::Error));
            if let Some(kind) = kind.filter(|_| !is_missing) {
                let field =
                    cursor.field_id().and_then(|id| vocabulary.fields[usize::from(id.get())]);
                let own = nodes.entries.len();
                nodes.entries.push(Entry { kind, field, span: span(), size: 1, identity: None });
                let is_sound = !(has_error && node.has_error());
                if !(is_sound && is_read_from_text(kind, text, nodes.entries[own].span))
                    && cursor.goto_first_child()
                {
                    let identity = matches!(kind, NodeKind::Block | NodeKind::Rules)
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

    /// Whether each brace of the outermost Java has its partner.
    pub fn is_balanced(&self, text: &str) -> bool {
        let is_unclosed =
            |node: Node| node.children().any(|last| last.kind() == NodeKind::Unclosed);
        // A stray brace has no node, so it lies between two that have.
        let ends = self.root().children().map(|child| child.span().end);
        let starts = self.root().children().map(|child| child.span().start);
        let mut gaps = std::iter::once(0).chain(ends).zip(starts.chain([text.len() as u32]));
        let has_brace = |(start, end)| {
            super::tokens::tokens(text, Span { start, end }).any(|token| &text[token.span] == "}")
        };
        !self.root().children().last().is_some_and(is_unclosed) && !gaps.any(has_brace)
    }

    pub fn root(&self) -> Node<'_> {
        Node(&self.entries)
    }
}

/// Walking a tree costs far more than reading text, and these nodes are most of one.
fn is_read_from_text(kind: NodeKind, text: &str, span: Span) -> bool {
    match (kind, &text.as_bytes()[span.range()]) {
        (
            NodeKind::Variable | NodeKind::VariablePattern | NodeKind::Sort | NodeKind::Parameters,
            _,
        ) => true,
        (NodeKind::Block, [b'{', inside @ .., b'}']) => {
            memchr::memchr3(b'{', b'`', b'%', inside).is_none()
        }
        _ => false,
    }
}

/// A named node, followed by its descendants.
#[derive(Clone, Copy)]
pub struct Node<'a>(&'a [Entry]);

impl<'a> Node<'a> {
    pub fn kind(self) -> NodeKind {
        self.0[0].kind
    }

    pub fn span(self) -> Span {
        self.0[0].span
    }

    /// The field of its parent that it is.
    pub fn role(self) -> Option<Field> {
        self.0[0].field
    }

    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        let mut rest = &self.0[1..];
        std::iter::from_fn(move || rest.split_off(..rest.first()?.size as usize).map(Node))
    }

    pub fn fields(self, name: Field) -> impl Iterator<Item = Node<'a>> {
        self.children().filter(move |child| child.role() == Some(name))
    }

    pub fn field(self, name: Field) -> Option<Node<'a>> {
        self.fields(name).next()
    }

    pub fn of_kind(self, kind: NodeKind) -> impl Iterator<Item = Node<'a>> {
        self.children().filter(move |child| child.kind() == kind)
    }
}
