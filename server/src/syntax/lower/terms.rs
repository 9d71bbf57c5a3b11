use super::{Lowering, Node};
use crate::syntax::{Island, TermId, TermKind};

impl Lowering<'_> {
    pub(super) fn term(&mut self, node: Node) -> TermId {
        let kind = match node.kind() {
            "backquote" => {
                let term = node.children().next();
                if term.is_some_and(|term| term.kind() == "unfinished") {
                    self.error(node.span(), "expected a term after the backquote");
                }
                return self.required(term, node, false);
            }
            "variable" => self.variable(Some(node), false),
            "star_variable" => self.variable(node.children().next(), true),
            "number" | "string" | "character" => self.literal(node),
            "application" | "slot_application" | "graph_application" => {
                self.application(node, false)
            }
            "xml_term" | "xml_node_term" => self.xml(node, false),
            "graph_label" => return self.required(node.field("term"), node, false),
            "parenthesized" if node.children().count() == 1 && self.check_closed(node, "(") => {
                return self.required(node.children().next(), node, false);
            }
            "unfinished" | "ERROR" => TermKind::Missing,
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
            "block" | "template" => return self.item(node, islands),
            "parenthesized" => _ = self.check_closed(node, "("),
            "index" => _ = self.check_closed(node, "["),
            "java_expression" => {}
            _ => return,
        }
        let mut follows_new = false;
        for part in node.children() {
            match part.kind() {
                "member" | "java_type" | "java_operator" | "unclosed" => {}
                "block" | "template" | "index" | "parenthesized" => {
                    self.java_parts(part, terms, islands)
                }
                // In `x.new f(…)`, `f` names a Java class.
                "application" if follows_new => {
                    part.children().skip(1).for_each(|child| terms.push(self.term(child)))
                }
                _ => terms.push(self.term(part)),
            }
            follows_new = self.text[part.span()].strip_prefix('.') == Some("new");
        }
    }
}
