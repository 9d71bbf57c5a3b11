//! A tree-sitter tree copied into one vector, by one walk that cannot overflow the stack.

use std::sync::LazyLock;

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
    let kind = |id| LANGUAGE.node_kind_for_id(id).filter(|&kind| LANGUAGE.node_kind_is_named(id) && kind != "comment");
    Vocabulary {
        kinds: (0..LANGUAGE.node_kind_count() as u16).map(kind).collect(),
        fields: (0..=LANGUAGE.field_count() as u16).map(|id| LANGUAGE.field_name_for_id(id).unwrap_or("")).collect(),
    }
});

struct Entry {
    kind: &'static str,
    field: u16,
    span: Span,
    /// Counts the node itself.
    size: u32,
}

pub struct Nodes {
    entries: Vec<Entry>,
    /// Text that the parser skipped, or the place and name of a token that it made up.
    pub errors: Vec<(Span, Option<String>)>,
}

impl Nodes {
    /// Fails with the first node that lies too deep.
    pub fn flatten(tree: &Tree) -> Result<Self, Span> {
        let vocabulary = &*VOCABULARY;
        let has_error = tree.root_node().has_error();
        let mut nodes = Self { entries: Vec::new(), errors: Vec::new() };
        let mut open: Vec<usize> = Vec::new();
        let mut cursor = tree.walk();
        loop {
            let node = cursor.node();
            let span = || Span::new(node.start_byte(), node.end_byte());
            let is_missing = has_error && node.is_missing();
            if is_missing || (has_error && node.is_error()) {
                nodes.errors.push((span(), is_missing.then(|| node.kind().to_owned())));
            }
            let kind = vocabulary.kinds.get(node.kind_id() as usize).copied().unwrap_or(Some("ERROR"));
            if let Some(kind) = kind.filter(|_| !is_missing) {
                let field = cursor.field_id().map_or(0, u16::from);
                nodes.entries.push(Entry { kind, field, span: span(), size: 1 });
                // A variable is read from its text, and variables are most of a tree.
                if !matches!(kind, "variable" | "variable_pattern" | "sort") && cursor.goto_first_child() {
                    open.push(nodes.entries.len() - 1);
                    if open.len() > MOST_NESTING {
                        return Err(Span::new(node.start_byte(), node.start_byte()));
                    }
                    continue;
                }
            }
            while !cursor.goto_next_sibling() {
                let Some(parent) = open.pop() else { return Ok(nodes) };
                nodes.entries[parent].size = (nodes.entries.len() - parent) as u32;
                cursor.goto_parent();
            }
        }
    }

    pub fn root(&self) -> Node<'_> {
        Node(&self.entries)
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
