use super::{Lowering, Node};
use crate::syntax::{
    Domain, Island, Member, Name, OperatorKeyword, OperatorMapping, Slot, SortMapping,
};
use crate::text::Span;

impl Lowering<'_> {
    pub(super) fn include(&mut self, node: Node) {
        self.region(node);
        let Some(path) = node.field("path") else {
            return self.error(node.span(), "this `%include` names no file");
        };
        let written = &self.text[path.span()];
        let before_comment = ["/*", " //"].iter().filter_map(|opener| written.find(opener)).min();
        let written = written[..before_comment.unwrap_or(written.len())].trim_end();
        let start = path.span().start;
        self.file.includes.push(Name {
            text: written.into(),
            span: Span { start, end: start + written.len() as u32 },
        });
    }

    pub(super) fn typeterm(&mut self, node: Node, islands: &mut Vec<Island>) {
        let members = self.members(node, islands);
        if let Some(name) = self.named(node, "name") {
            let supersort = self.named(node, "supersort");
            self.file.sorts.push(SortMapping { span: node.span(), name, supersort, members });
        }
    }

    pub(super) fn operator(&mut self, node: Node, islands: &mut Vec<Island>) {
        let members = self.members(node, islands);
        let (Some(name), Some(sort)) = (self.named(node, "name"), self.named(node, "sort")) else {
            return;
        };
        let keyword = match &self.text[self.keyword(node)] {
            "%oplist" => OperatorKeyword::List,
            "%oparray" => OperatorKeyword::Array,
            _ => OperatorKeyword::Op,
        };
        let domain = match self.named(node, "element") {
            Some(element) => Domain::List(element),
            None => Domain::Slots(self.slots(node.field("slots"))),
        };
        self.file.operators.push(OperatorMapping {
            span: node.span(),
            keyword,
            name,
            sort: Some(sort),
            domain,
            members,
        });
    }

    pub(super) fn slots(&self, list: Option<Node>) -> Vec<Slot> {
        let slots =
            list.into_iter().flat_map(Node::children).filter(|slot| slot.kind().ends_with("slot"));
        slots
            .filter_map(|slot| {
                let sort = self.named(slot, "sort")?;
                let unnamed = || Name { span: Span::empty(sort.span.start), ..Name::default() };
                Some(Slot { name: self.named(slot, "name").unwrap_or_else(unnamed), sort })
            })
            .collect()
    }

    fn members(&mut self, node: Node, islands: &mut Vec<Island>) -> Vec<Member> {
        self.region(node);
        let Some(mapping) = node.field("body") else { return vec![] };
        self.check_closed(mapping, "{");
        let mut members = Vec::new();
        for member in mapping.of_kind("mapping_member") {
            let Some(name) = self.named(member, "name") else { continue };
            let body = match member.field("body") {
                Some(block) => {
                    self.item(block, islands);
                    let Span { start, end } = block.span();
                    let inside = self.text[block.span()]
                        .strip_prefix('{')
                        .and_then(|rest| rest.strip_suffix('}'));
                    inside.map_or(Span::empty(start), |_| Span { start: start + 1, end: end - 1 })
                }
                None => {
                    self.error(member.span(), format!("`{}` needs a body in braces", name.text));
                    Span::empty(member.span().end)
                }
            };
            members.push(Member { name, parameters: self.parameters(member), body });
        }
        members
    }
}
