//! A tree-sitter tree copied into one vector, by one walk that cannot overflow the stack.

use std::sync::{Arc, LazyLock};

use tree_sitter::{Language, Tree};

use super::MOST_NESTING;
use super::bodies::Body;
use super::kinds::{Field, NodeKind};
use base::text::Span;

/// The kinds and fields of nodes, indexed by the grammar's numbers.
struct Vocabulary {
    /// The kind of each node. It is `None` for punctuation and comments, which are left out.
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

/// A node of a flattened tree. Its descendants follow it.
#[derive(Clone, Copy)]
pub struct Entry<Kind = NodeKind, Role = Field> {
    pub kind: Kind,
    pub field: Option<Role>,
    pub span: Span,
    /// The number of entries that the node takes, with its own.
    pub size: u32,
}

/// The nodes of a text, or else the place of the first node that lies too deep.
pub type Parsed = Result<Nodes, Span>;

impl crate::cache::Tree for Parsed {
    fn bytes(&self) -> usize {
        self.as_ref().map_or(0, |nodes| size_of_val(&*nodes.entries))
    }
}

pub struct Nodes {
    entries: Vec<Entry>,
    /// Text that the parser skipped, or the place and name of a token that it made up.
    pub errors: Vec<(Span, Option<String>)>,
}

impl Nodes {
    /// Fails with the first node that lies too deep.
    pub fn flatten(text: &str, tree: &Tree) -> Result<Self, Span> {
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
            let kind = vocabulary
                .kinds
                .get(node.kind_id() as usize)
                .copied()
                .unwrap_or(Some(NodeKind::Error));
            if let Some(kind) = kind.filter(|_| !is_missing) {
                let field =
                    cursor.field_id().and_then(|id| vocabulary.fields[usize::from(id.get())]);
                let index = nodes.entries.len();
                nodes.entries.push(Entry { kind, field, span: span(), size: 1 });
                let is_sound = !(has_error && node.has_error());
                if !(is_sound
                    && is_read_from_text(
                        kind,
                        text.get(nodes.entries[index].span.range()).unwrap_or_default(),
                    ))
                    && cursor.goto_first_child()
                {
                    if open.len() >= MOST_NESTING {
                        return Err(Span::empty(span().start));
                    }
                    open.push(index);
                    continue;
                }
            }
            while !cursor.goto_next_sibling() {
                let Some(parent) = open.pop() else {
                    nodes.entries.shrink_to_fit();
                    return Ok(nodes);
                };
                nodes.entries[parent].size = (nodes.entries.len() - parent) as u32;
                cursor.goto_parent();
            }
        }
    }

    /// The nodes of a file, from those of its skeleton. `parse` gives those of a body and the offset
    /// of its brace there, unless it is to stay empty. `None` if the grammar sees some body otherwise.
    pub fn filled(
        &self,
        bodies: &[Body],
        parse: impl Fn(&Body) -> Option<(Arc<Result<Self, Span>>, u32)>,
    ) -> Option<Self> {
        // Each closing brace in the skeleton, with how much was cut out before it.
        let cuts = bodies.iter().scan(0, |cut, body| {
            *cut += body.span.len() - 2;
            Some((body.span.end - 1 - *cut, *cut))
        });
        let cuts: Vec<(u32, u32)> = cuts.collect();
        let in_file = |span: Span| {
            let moved = |offset: u32, last: u32| {
                offset
                    + cuts[..cuts.partition_point(|&(brace, _)| brace <= last)]
                        .last()
                        .map_or(0, |&(_, cut)| cut)
            };
            Span {
                start: moved(span.start, span.start),
                end: moved(span.end, span.end.saturating_sub(1).max(span.start)),
            }
        };
        let errors =
            self.errors.iter().map(|(span, missing)| (in_file(*span), missing.clone())).collect();
        let mut whole =
            Self { entries: Vec::with_capacity(self.entries.len() + bodies.len()), errors };
        let (mut pending, mut open) = (bodies.iter().peekable(), Vec::<(usize, usize)>::new());
        for at in 0..=self.entries.len() {
            while let Some((index, _)) = open.pop_if(|(_, end)| *end <= at) {
                whole.entries[index].size = (whole.entries.len() - index) as u32;
            }
            let Some(&entry) = self.entries.get(at) else { break };
            let span = in_file(entry.span);
            open.push((whole.entries.len(), at + entry.size as usize));
            whole.entries.push(Entry { span, ..entry });
            let kind = |body: &Body| {
                if body.strategy.is_some() { NodeKind::Rules } else { NodeKind::Block }
            };
            let Some(body) = pending.next_if(|body| body.span == span && kind(body) == entry.kind)
            else {
                continue;
            };
            let is_filled = match parse(body) {
                Some((nodes, brace)) => {
                    whole.fill(body, entry.kind, nodes.as_ref().as_ref().ok()?, brace)?
                }
                None => false,
            };
            // A block with no children would be read from its text.
            let nothing = Entry {
                kind: NodeKind::Java,
                field: None,
                span: Span::empty(span.start + 1),
                size: 1,
            };
            whole.entries.extend((!is_filled && entry.kind == NodeKind::Block).then_some(nothing));
        }
        whole.errors.sort_by_key(|(span, _)| span.start);
        pending.peek().is_none().then_some(whole)
    }

    /// Adds what is inside a body. Returns whether the grammar made anything of it.
    fn fill(&mut self, body: &Body, kind: NodeKind, parsed: &Self, brace: u32) -> Option<bool> {
        let place = |offset: u32| body.span.start + offset.saturating_sub(brace);
        let moved = |span: Span| Span { start: place(span.start), end: place(span.end) };
        let found =
            parsed.entries.iter().position(|entry| entry.kind == kind && entry.span.start == brace);
        let subtree =
            found.map_or(&[][..], |at| &parsed.entries[at..at + parsed.entries[at].size as usize]);
        let is_closed = |first: &Entry| {
            moved(first.span) == body.span
                && Node(subtree).children().all(|child| child.kind() != NodeKind::Unclosed)
        };
        let is_whole = subtree.first().is_some_and(is_closed);
        if !(is_whole || !body.is_balanced || !parsed.errors.is_empty()) {
            return None;
        }
        self.errors
            .extend(parsed.errors.iter().map(|(span, missing)| (moved(*span), missing.clone())));
        self.entries.extend(
            subtree.iter().skip(1).map(|&entry| Entry { span: moved(entry.span), ..entry }),
        );
        Some(is_whole || subtree.len() > 1)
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
fn is_read_from_text(kind: NodeKind, text: &str) -> bool {
    match (kind, text.as_bytes()) {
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

    /// Lists the node and all those below it.
    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> {
        (0..self.0.len()).map(move |at| Node(&self.0[at..at + self.0[at].size as usize]))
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
