use super::{Lowering, Node};
use crate::syntax::{TermId, TermKind};

#[derive(Default)]
struct Parts {
    strings: Vec<TermId>,
    nodes: Vec<TermId>,
}

impl Lowering<'_> {
    pub(super) fn xml(&mut self, node: Node, is_pattern: bool) -> TermKind {
        let mut parts = Parts::default();
        if node.kind().starts_with("xml_node") {
            let content = node.of_kind("parenthesized").next().unwrap_or(node);
            let data = content.children().filter(|child| child.kind() != "xml_node_kind");
            parts.strings = data.map(|child| self.pattern_or_term(child, is_pattern)).collect();
        } else {
            self.check_tags(node);
            let content =
                node.children().filter(|child| matches!(child.field_name(), "attribute" | "child"));
            content.for_each(|child| self.xml_part(child, is_pattern, &mut parts));
        }
        TermKind::Xml { strings: parts.strings, nodes: parts.nodes }
    }

    fn xml_part(&mut self, node: Node, is_pattern: bool, parts: &mut Parts) {
        match node.kind() {
            "xml_attribute_list" | "xml_child_list" | "list_pattern" => {
                node.children().for_each(|child| self.xml_part(child, is_pattern, parts))
            }
            "xml_attribute" | "xml_attribute_pattern" => {
                let value = self.required(node.field("value"), node, is_pattern);
                let Some(name) = self.named(node, "alias") else {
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
        let (Some(start), Some(end)) = (node.field("name"), node.field("end")) else { return };
        let [opened, closed] =
            [start, end].map(|tag| self.text[tag.span()].split_whitespace().collect::<String>());
        if opened != closed {
            self.error(end.span(), format!("`</{closed}>` does not close `<{opened}>`"));
        }
    }
}
