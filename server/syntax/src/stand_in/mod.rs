//! The file as plain Java: the user's Java as it is, and a stand-in for each island.
//!
//! | Tom | Stand-in |
//! |---|---|
//! | `` `f[a=x*] `` | `f(x)` |
//! | `%match(s) { p && x > 0 -> { … } }` | `{ s; if($){ x; 0; { … } } }` |
//! | `%strategy S(k:K) … { visit T { … } }` | `class S … { $Sort<K> k; $Sort<T> $visit(){ … } }` |
//! | a mapping, a Gom hook | a class, with a method for each piece of Java |
//! | `%include { … }` | the variable `$include` |
//!
//! Patterns leave nothing. Each piece of the text is *copied* or *made*, and knows its place in the
//! source. Made names start with `$`.

mod declarations;
mod terms;

use base::text::Span;

use super::kinds::{Field, NodeKind};
use super::nodes::{Node, Nodes};

#[derive(Debug, Default)]
pub struct StandIn {
    pub text: String,
    /// The pieces, which are in the same order in the stand-in and in the source.
    pieces: Vec<Piece>,
    /// The blocks, each before those inside it.
    pub blocks: Vec<Block>,
    /// There is Java outside the islands. A file of mappings seldom has any.
    pub has_java: bool,
    /// What is around the islands is plainly no Java, so it is not parsed.
    pub is_other_host: bool,
}

/// A stretch of the stand-in with one origin. It runs up to the start of the next piece.
#[derive(Clone, Copy, Debug)]
struct Piece {
    start: u32,
    source: u32,
    is_copied: bool,
}

impl Piece {
    fn in_source(&self, offset: u32) -> u32 {
        if self.is_copied { self.source + offset - self.start } else { self.source }
    }
}

/// A pair of braces. They always balance, whatever the source does.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub span: Span,
    pub has_island: bool,
    /// Whether the block holds the members of a mapped operator, which no other Java can name.
    pub is_mapping: bool,
    /// The blocks inside it follow it, up to here.
    pub end: usize,
}

impl StandIn {
    pub(super) fn of(source: &str, nodes: &Nodes) -> Self {
        let text = String::with_capacity(source.len());
        let mut writer = Writer { source, out: Self { text, ..Self::default() }, islands: 0 };
        writer.items(nodes.root());
        let is_java = |node: Node| match node.kind() {
            NodeKind::Java => super::tokens::tokens(source, node.span()).next().is_some(),
            kind => matches!(kind, NodeKind::Block | NodeKind::Strategy | NodeKind::Error),
        };
        writer.out.text.shrink_to_fit();
        writer.out.pieces.shrink_to_fit();
        let is_other_host = super::detect::is_other_host(&writer.out.text);
        let has_java = nodes.root().children().any(is_java);
        StandIn { has_java, is_other_host, ..writer.out }
    }

    /// Lists the block comments of the Java, by their places in the source.
    pub fn block_comments(&self) -> impl Iterator<Item = Span> {
        let java = Span::new(0, if self.is_other_host { 0 } else { self.text.len() });
        let spans = super::tokens::tokens_and_comments(&self.text, java).map(|token| token.span);
        spans
            .filter(|&span| self.text[span.range()].starts_with("/*"))
            .map(|span| self.to_source(span))
    }

    fn piece_at(&self, offset: u32) -> Option<&Piece> {
        self.pieces[..self.pieces.partition_point(|piece| piece.start <= offset)].last()
    }

    pub fn is_made(&self, offset: u32) -> bool {
        self.piece_at(offset).is_none_or(|piece| !piece.is_copied)
    }

    pub fn start_in_source(&self, offset: u32) -> u32 {
        self.piece_at(offset).map_or(0, |piece| piece.in_source(offset))
    }

    pub fn to_source(&self, span: Span) -> Span {
        let start = self.start_in_source(span.start);
        let last = self.piece_at(span.end.saturating_sub(1));
        Span { start, end: last.map_or(0, |piece| piece.in_source(span.end)).max(start) }
    }

    /// Returns where a place of the source is in the stand-in, and whether that very character was
    /// copied. If it was not, the place is that of what came before.
    pub fn from_source(&self, offset: u32) -> (u32, bool) {
        let next = self.pieces.partition_point(|piece| piece.source <= offset);
        let end = self.pieces.get(next).map_or(self.text.len() as u32, |piece| piece.start);
        let copied = self.pieces[..next].last().filter(|piece| piece.is_copied);
        let place = copied.map(|piece| piece.start + offset - piece.source);
        place.filter(|&place| place < end).map_or((end, false), |place| (place, true))
    }
}

struct Writer<'t> {
    source: &'t str,
    out: StandIn,
    /// How many islands have been met so far.
    islands: usize,
}

impl Writer<'_> {
    fn copy(&mut self, span: Span) {
        let start = self.out.text.len() as u32;
        let last = self.out.pieces.last().filter(|last| last.is_copied);
        match last.map(|last| last.source + start - last.start) {
            _ if span.is_empty() => return,
            Some(end) if end == span.start => {}
            // What lay between may have been all that parted two words, or ended a comment.
            Some(_) => {
                self.make("\n", span.start);
                return self.copy(span);
            }
            None => self.out.pieces.push(Piece { start, source: span.start, is_copied: true }),
        }
        let text = &self.source[span];
        // The Java grammar does not end a comment at a lone CR.
        match memchr::memchr(b'\r', text.as_bytes()).is_some() {
            true => self.out.text.push_str(&text.replace('\r', "\n")),
            false => self.out.text.push_str(text),
        }
    }

    /// `source` is the place that it stands for.
    fn make(&mut self, text: &str, source: u32) {
        let start = self.out.text.len() as u32;
        let last = self.out.pieces.last();
        if last.is_none_or(|last| last.is_copied || last.source < source) {
            self.out.pieces.push(Piece { start, source, is_copied: false });
        }
        self.out.text.push_str(text);
    }

    fn braced(&mut self, source: Span, inside: impl FnOnce(&mut Self)) {
        let number = self.out.blocks.len();
        let islands_before = self.islands;
        let span = Span::empty(self.out.text.len() as u32);
        self.out.blocks.push(Block { span, has_island: false, is_mapping: false, end: 0 });
        self.make("{", source.start);
        inside(self);
        self.make("}", source.end);
        self.out.blocks[number] = Block {
            span: Span { end: self.out.text.len() as u32, ..span },
            has_island: self.islands > islands_before,
            is_mapping: false,
            end: self.out.blocks.len(),
        };
    }

    fn java(&mut self, span: Span) {
        self.copy(span);
        let text = self.source[span].as_bytes();
        let last_line = &text[memchr::memrchr2(b'\n', b'\r', text).unwrap_or(0)..];
        if memchr::memchr_iter(b'/', last_line).any(|at| last_line.get(at + 1) == Some(&b'/')) {
            self.make("\n", span.end);
        }
    }

    fn items(&mut self, node: Node) {
        node.children().for_each(|child| self.item(child));
    }

    fn inside_braces(&mut self, block: Node) {
        let Span { start, end } = block.span();
        // A block of plain Java has no children.
        match block.children().next() {
            None if end >= start + 2 => self.java(Span { start: start + 1, end: end - 1 }),
            _ => self.items(block),
        }
    }

    fn item(&mut self, node: Node) {
        let span = node.span();
        let is_java = matches!(node.kind(), NodeKind::Java | NodeKind::Block);
        self.islands += usize::from(!is_java);
        match node.kind() {
            NodeKind::Java => self.java(span),
            NodeKind::Block => self.braced(span, |writer| writer.inside_braces(node)),
            NodeKind::Backquote | NodeKind::Template => {
                self.make(" ", span.start);
                self.term(node);
                self.make(" ", span.end);
            }
            NodeKind::Match => self.braced(span, |writer| {
                node.field(Field::Subjects).into_iter().for_each(|all| writer.condition(all));
                writer.rules(node);
            }),
            NodeKind::Tracelink | NodeKind::Resolve => {
                self.call("$", node, node.fields(Field::Term))
            }
            NodeKind::Include => self.make(" $ $include;", span.start),
            NodeKind::Typeterm | NodeKind::Operator | NodeKind::ListOperator => {
                let first = self.out.blocks.len();
                self.mapping(node);
                self.out.blocks[first].is_mapping = node.kind() != NodeKind::Typeterm;
            }
            NodeKind::Strategy | NodeKind::Transformation => self.strategy(node),
            NodeKind::Gom | NodeKind::GomModule | NodeKind::Error => self.items(node),
            NodeKind::Hook => self.hook(node),
            // What it would have declared is unknown.
            NodeKind::RemovedConstruct | NodeKind::Unfinished => self.make(" $ $lost;", span.start),
            _ => {}
        }
    }

    /// Writes the rules in the body of a match, a visit or a hook.
    fn rules(&mut self, holder: Node) {
        self.islands += 1;
        for rule in holder.field(Field::Body).into_iter().flat_map(Node::children) {
            self.make("if($)", rule.span().start);
            self.braced(rule.span(), |writer| match rule.kind() {
                NodeKind::Block => writer.item(rule),
                NodeKind::Rule | NodeKind::RewriteRule => {
                    for part in rule.children() {
                        match part.role() {
                            Some(Field::Condition) => writer.condition(part),
                            Some(Field::Action) if part.kind() == NodeKind::Block => {
                                writer.item(part)
                            }
                            Some(Field::Action | Field::Right) => writer.statement(part),
                            _ => {}
                        }
                    }
                }
                _ => {}
            });
        }
    }

    /// Writes the subjects of a condition, and the sides of its comparisons.
    fn condition(&mut self, node: Node) {
        match node.kind() {
            NodeKind::Subject => node.fields(Field::Term).for_each(|term| self.statement(term)),
            NodeKind::Comparison => {
                let sides = node.fields(Field::Left).chain(node.fields(Field::Right));
                sides.for_each(|side| self.statement(side));
            }
            NodeKind::Subjects
            | NodeKind::MatchConstraint
            | NodeKind::Conjunction
            | NodeKind::Disjunction
            | NodeKind::ParenthesizedConstraint => {
                node.children().for_each(|part| self.condition(part))
            }
            _ => {}
        }
    }

    fn statement(&mut self, term: Node) {
        self.term(term);
        self.make(";", term.span().end);
    }
}
