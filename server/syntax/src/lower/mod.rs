//! From the grammar's nodes to the typed tree. Any tree lowers, however broken.

mod errors;
mod gom;
mod mappings;
mod patterns;
mod rules;
mod terms;
#[cfg(test)]
mod tests;
mod xml;

use super::kinds::{Field, NodeKind};
use super::nodes::{Node, Nodes};
use super::tokens::{TokenKind, tokens};
use super::{Body, File, Island, Name, Region, Term, TermId, TermKind};
use base::text::Span;

struct Lowering<'t> {
    text: &'t str,
    /// What the parser itself recovered from.
    recovered: &'t [(Span, Option<String>)],
    file: File,
}

pub fn lower(text: &str, nodes: &Nodes, bodies: Vec<Body>) -> File {
    let mut lowering =
        Lowering { text, recovered: &nodes.errors, file: File { bodies, ..File::default() } };
    lowering.file.islands = lowering.islands_in(nodes.root());
    lowering.finish_errors();
    let mut file = lowering.file;
    file.terms.shrink_to_fit();
    file.stand_in = super::StandIn::of(text, nodes);
    file.expressions.sort_unstable();
    file.regions.sort_by_key(|region| (region.span.start, std::cmp::Reverse(region.span.end)));
    file
}

impl Lowering<'_> {
    fn islands_in(&mut self, node: Node) -> Vec<Island> {
        let mut islands = Vec::new();
        node.children().for_each(|child| self.item(child, &mut islands));
        islands.shrink_to_fit();
        islands
    }

    fn item(&mut self, node: Node, islands: &mut Vec<Island>) {
        match node.kind() {
            NodeKind::Block => {
                self.region(node);
                node.children().for_each(|child| self.item(child, islands));
            }
            NodeKind::Backquote => {
                self.file.expressions.push(node.span());
                let errors = self.file.errors.len();
                islands.push(Island::Term(self.term(node)));
                if self.file.errors.len() > errors {
                    self.file.broken.push(node.span());
                }
            }
            NodeKind::Java => self.check_keywords(node),
            NodeKind::Template => self.template(node, islands),
            NodeKind::Match => islands.push(Island::Match(self.match_construct(node))),
            NodeKind::Include => self.include(node),
            NodeKind::Typeterm => self.typeterm(node, islands),
            NodeKind::Operator | NodeKind::ListOperator => self.operator(node, islands),
            NodeKind::Strategy => islands.push(self.strategy(node)),
            NodeKind::Transformation => islands.push(self.transformation(node)),
            NodeKind::Tracelink | NodeKind::Resolve => self.link(node, islands),
            NodeKind::Gom => self.inline_gom(node, islands),
            NodeKind::GomModule => self.module(node, None, islands),
            NodeKind::RemovedConstruct => self.removed(node),
            NodeKind::Unfinished => self.unfinished_island(node),
            NodeKind::Error => node.children().for_each(|child| self.item(child, islands)),
            _ => {}
        }
    }

    fn template(&mut self, node: Node, islands: &mut Vec<Island>) {
        self.region(node);
        self.file.expressions.push(node.span());
        self.check_closed(node, "%[");
        for interpolation in node.of_kind(NodeKind::Interpolation) {
            self.region(interpolation);
            self.check_closed(interpolation, "@");
            islands.extend(self.islands_in(interpolation));
        }
    }

    fn region(&mut self, node: Node) {
        self.file.regions.push(Region { kind: node.kind(), span: node.span() });
    }

    fn name(&self, node: Node) -> Name {
        Name { text: self.text[node.span()].into(), span: node.span() }
    }

    fn named(&self, node: Node, field: Field) -> Option<Name> {
        node.field(field).map(|child| self.name(child))
    }

    fn parameters(&self, node: Node) -> Vec<Name> {
        let words = node
            .field(Field::Parameters)
            .into_iter()
            .flat_map(|list| tokens(self.text, list.span()));
        let words = words.filter(|token| token.kind == TokenKind::Word);
        // Most have one or two, and a file of mappings has thousands.
        let mut names = Vec::with_capacity(2);
        names.extend(
            words.map(|token| Name { text: self.text[token.span].into(), span: token.span }),
        );
        names
    }

    /// The first word of a construct, with its percent sign.
    fn keyword(&self, node: Node) -> Span {
        let mut words = tokens(self.text, node.span()).take(2);
        let word = words.find(|token| &self.text[token.span] != "%");
        Span { end: word.map_or(node.span().start, |word| word.span.end), ..node.span() }
    }

    fn push(&mut self, span: Span, kind: TermKind, is_pattern: bool) -> TermId {
        self.file.terms.push(Term { span, kind, is_pattern, is_bracketed: false });
        TermId(self.file.terms.len() as u32 - 1)
    }
}
