use super::{Field, Lowering, Node, NodeKind};
use crate::syntax::{TermId, TermKind};

#[derive(Default)]
struct Parts {
    strings: Vec<TermId>,
    nodes: Vec<TermId>,
}

impl Lowering<'_> {
    pub(super) fn xml(&mut self, node: Node, is_pattern: bool) -> TermKind {
        let mut parts = Parts::default();
        if matches!(node.kind(), NodeKind::XmlNodePattern | NodeKind::XmlNodeTerm) {
            let content = node.of_kind(NodeKind::Parenthesized).next().unwrap_or(node);
            let data = content.children().filter(|child| child.kind() != NodeKind::XmlNodeKind);
            parts.strings = data.map(|child| self.pattern_or_term(child, is_pattern)).collect();
        } else {
            self.check_tags(node);
            let content = node
                .children()
                .filter(|child| matches!(child.role(), Some(Field::Attribute | Field::Child)));
            content.for_each(|child| self.xml_part(child, is_pattern, &mut parts));
        }
        TermKind::Xml { strings: parts.strings, nodes: parts.nodes }
    }

    fn xml_part(&mut self, node: Node, is_pattern: bool, parts: &mut Parts) {
        match node.kind() {
            NodeKind::XmlAttributeList | NodeKind::XmlChildList | NodeKind::ListPattern => {
                node.children().for_each(|child| self.xml_part(child, is_pattern, parts))
            }
            NodeKind::XmlAttribute | NodeKind::XmlAttributePattern => {
                let value = self.required(node.field(Field::Value), node, is_pattern);
                let Some(name) = self.named(node, Field::Alias) else {
                    return parts.strings.push(value);
                };
                let pattern = self.push(
                    node.span(),
                    TermKind::Xml { strings: vec![value], nodes: vec![] },
                    true,
                );
                parts.nodes.push(self.push(node.span(), TermKind::Alias { name, pattern }, true));
            }
            _ => parts.nodes.push(self.pattern_or_term(node, is_pattern)),
        }
    }

    fn check_tags(&mut self, node: Node) {
        let (Some(start), Some(end)) = (node.field(Field::Name), node.field(Field::End)) else {
            return;
        };
        let [opened, closed] =
            [start, end].map(|tag| self.text[tag.span()].split_whitespace().collect::<String>());
        if opened != closed {
            let message = format!("`</{closed}>` does not close `<{opened}>`");
            self.explained(end.span(), &message, &format!("write `</{opened}>`"));
        }
    }
}
