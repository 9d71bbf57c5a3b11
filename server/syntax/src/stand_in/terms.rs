//! A backquote term is nearly Java already: an operator becomes a call, and a star is dropped.

use base::text::Span;

use super::{Field, Node, NodeKind, Writer};
use crate::tokens::is_keyword;

impl Writer<'_> {
    pub(super) fn term(&mut self, node: Node) {
        let span = node.span();
        match node.kind() {
            NodeKind::Backquote | NodeKind::StarVariable => match node.children().next() {
                Some(inner) => self.term(inner),
                None => self.make("$", span.start),
            },
            NodeKind::Variable | NodeKind::Identifier if &self.source[span] == "_" => {
                self.make("$", span.start)
            }
            NodeKind::Variable
            | NodeKind::Identifier
            | NodeKind::Number
            | NodeKind::String
            | NodeKind::Character
            | NodeKind::Member
            | NodeKind::JavaType
            | NodeKind::JavaOperator => self.copy(span),
            NodeKind::Application | NodeKind::SlotApplication => {
                // `true()` is an operator.
                match node
                    .field(Field::Operator)
                    .filter(|name| !is_keyword(&self.source[name.span()]))
                {
                    Some(name) => self.copy(name.span()),
                    None => self.make("$", span.start),
                }
                let arguments =
                    node.children().skip(1).filter_map(|argument| match argument.kind() {
                        NodeKind::SlotArgument => argument.field(Field::Term),
                        _ => Some(argument),
                    });
                let opening = node.children().next().map_or(span.start, |name| name.span().end);
                self.list(["(", ")"], Span { start: opening, ..span }, arguments);
            }
            NodeKind::Parenthesized => self.list(["(", ")"], span, node.children()),
            NodeKind::Index => self.list(["[", "]"], span, node.children()),
            NodeKind::JavaExpression => {
                let mut copied = span.start;
                for part in node.children() {
                    self.java(Span { start: copied, end: part.span().start });
                    self.term(part);
                    copied = part.span().end;
                }
                self.java(Span { start: copied, end: span.end });
            }
            NodeKind::Block => self.item(node),
            NodeKind::Template => {
                self.call("$template", node, node.of_kind(NodeKind::Interpolation))
            }
            NodeKind::Interpolation
                if node.children().any(|part| part.kind() != NodeKind::Unclosed) =>
            {
                self.items(node)
            }
            NodeKind::XmlTerm => {
                let is_content =
                    |part: &Node| matches!(part.role(), Some(Field::Attribute | Field::Child));
                self.call("$", node, node.children().filter(is_content));
            }
            NodeKind::XmlAttribute => self.call("$", node, node.fields(Field::Value)),
            NodeKind::XmlNodeTerm => self.call("$", node, node.of_kind(NodeKind::Parenthesized)),
            _ => self.make("$", span.start),
        }
    }

    pub(super) fn call<'n>(
        &mut self,
        name: &str,
        node: Node,
        arguments: impl Iterator<Item = Node<'n>>,
    ) {
        self.make(name, node.span().start);
        self.list(["(", ")"], node.span(), arguments);
    }

    fn list<'n>(
        &mut self,
        [open, close]: [&str; 2],
        span: Span,
        items: impl Iterator<Item = Node<'n>>,
    ) {
        self.make(open, span.start);
        let mut previous: Option<Node> = None;
        for item in items.filter(|item| item.kind() != NodeKind::Unclosed) {
            // In XML, the parts of `x.f(y)` are children of their own.
            let continues = |before: Node| {
                item.kind() == NodeKind::Member
                    || (before.kind(), item.kind()) == (NodeKind::Member, NodeKind::Parenthesized)
            };
            if let Some(before) = previous.filter(|&before| !continues(before)) {
                self.make(",", before.span().end);
            }
            self.term(item);
            previous = Some(item);
        }
        self.make(close, span.end);
    }
}
