//! XML notation, in patterns and in terms.

use super::{Field, Lowering, Node, NodeKind};
use crate::{TermKind, Xml, XmlList};

impl Lowering<'_> {
    pub(super) fn xml(&mut self, node: Node, is_pattern: bool) -> TermKind {
        if let Some(kind) = self.named(node, Field::Kind) {
            let content = node.of_kind(NodeKind::Parenthesized).next().unwrap_or(node);
            let data = content.children().filter(|child| child.kind() != NodeKind::XmlNodeKind);
            let data = data.map(|child| self.pattern_or_term(child, is_pattern)).collect();
            return TermKind::Xml(Box::new(Xml::Node { kind, data }));
        }
        self.check_tags(node);
        let tags = node.fields(Field::Name).flat_map(Node::descendants);
        let names =
            tags.filter(|tag| tag.kind() == NodeKind::XmlName).map(|tag| self.name(tag)).collect();
        let [attributes, children] = [Field::Attribute, Field::Child].map(|field| {
            let mut list = XmlList::default();
            node.fields(field).for_each(|part| self.xml_part(part, is_pattern, &mut list));
            list
        });
        TermKind::Xml(Box::new(Xml::Element { names, attributes, children }))
    }

    fn xml_part(&mut self, node: Node, is_pattern: bool, list: &mut XmlList) {
        match node.kind() {
            NodeKind::XmlAttributeList | NodeKind::XmlChildList | NodeKind::ListPattern => {
                list.is_explicit |= self.text[node.span()].starts_with('(');
                node.children().for_each(|child| self.xml_part(child, is_pattern, list))
            }
            NodeKind::XmlAttribute | NodeKind::XmlAttributePattern => {
                let value = self.required(node.field(Field::Value), node, is_pattern);
                let name = self.named(node, Field::Name).unwrap_or_default();
                let attribute = TermKind::Xml(Box::new(Xml::Attribute { name, value }));
                let pattern = self.push(node.span(), attribute, is_pattern);
                list.items.push(match self.named(node, Field::Alias) {
                    Some(name) => self.push(node.span(), TermKind::Alias { name, pattern }, true),
                    None => pattern,
                });
            }
            _ => list.items.push(self.pattern_or_term(node, is_pattern)),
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
