//! Lowers backquote terms, and finds the Tom inside their Java.

use super::{Lowering, Node, NodeKind};
use crate::{Island, TermId, TermKind};

impl Lowering<'_> {
    pub(super) fn term(&mut self, node: Node) -> TermId {
        let kind = match node.kind() {
            NodeKind::Backquote => {
                let term = node.children().next();
                if term.is_some_and(|term| term.kind() == NodeKind::Unfinished) {
                    let help = "write a variable or a term, as in `` `x `` or `` `f(x) ``";
                    self.explained(node.span(), "expected a term after the backquote", help);
                }
                return self.required(term, node, false);
            }
            NodeKind::Variable => self.variable(Some(node), false),
            NodeKind::StarVariable => self.variable(node.children().next(), true),
            NodeKind::Number | NodeKind::String | NodeKind::Character => self.literal(node),
            NodeKind::Application | NodeKind::SlotApplication | NodeKind::GraphApplication => {
                self.application(node, false)
            }
            NodeKind::XmlTerm | NodeKind::XmlNodeTerm => self.xml(node, false),
            NodeKind::GraphLabel => return self.labelled(node, false),
            NodeKind::GraphReference => self.reference(node),
            NodeKind::Parenthesized
                if node.children().count() == 1 && self.check_closed(node, "(") =>
            {
                let inner = self.required(node.children().next(), node, false);
                self.file.terms[inner.index()].is_bracketed = true;
                return inner;
            }
            NodeKind::Unfinished | NodeKind::Error => TermKind::Missing,
            _ => {
                let (mut terms, mut islands) = (Vec::new(), Vec::new());
                self.java_parts(node, &mut terms, &mut islands);
                TermKind::Java { terms, islands }
            }
        };
        self.push(node.span(), kind, false)
    }

    fn java_parts(&mut self, node: Node, terms: &mut Vec<TermId>, islands: &mut Vec<Island>) {
        match node.kind() {
            NodeKind::Block | NodeKind::Template => return self.item(node, islands),
            NodeKind::Parenthesized => _ = self.check_closed(node, "("),
            NodeKind::Index => _ = self.check_closed(node, "["),
            NodeKind::JavaExpression => {}
            _ => return,
        }
        let mut follows_new = false;
        for part in node.children() {
            match part.kind() {
                NodeKind::Member
                | NodeKind::JavaType
                | NodeKind::JavaOperator
                | NodeKind::Unclosed => {}
                NodeKind::Block
                | NodeKind::Template
                | NodeKind::Index
                | NodeKind::Parenthesized => self.java_parts(part, terms, islands),
                // In `x.new f(…)`, `f` names a Java class.
                NodeKind::Application if follows_new => {
                    part.children().skip(1).for_each(|child| terms.push(self.term(child)))
                }
                _ => terms.push(self.term(part)),
            }
            follows_new = self.text[part.span()].strip_prefix('.') == Some("new");
        }
    }
}
