//! Lowers `%include`, `%typeterm` and the declarations of operators.

use super::{Field, Lowering, Node, NodeKind};
use crate::tokens::{looks_like_sort, tokens};
use crate::{
    Binding, Domain, Island, Member, Name, OperatorKeyword, OperatorMapping, Slot, SortMapping,
};
use base::diagnostic::Fix;
use base::text::{Edit, Span};

impl Lowering<'_> {
    pub(super) fn include(&mut self, node: Node) {
        self.region(node);
        let Some(path) = node.field(Field::Path) else {
            self.explained(
                node.span(),
                "this `%include` names no file",
                "write `%include { file.tom }`",
            );
            self.file.may_hide_declarations = true;
            return;
        };
        let written = crate::detect::without_comment(&self.text[path.span()]);
        let start = path.span().start;
        self.file.includes.push(Name {
            text: written.into(),
            span: Span { start, end: start + written.len() as u32 },
        });
    }

    pub(super) fn typeterm(&mut self, node: Node, islands: &mut Vec<Island>) {
        let members = self.members(node, islands);
        if let Some(name) = self.named(node, Field::Name) {
            let supersort = self.named(node, Field::Supersort);
            self.file.sorts.push(SortMapping { span: node.span(), name, supersort, members });
        }
    }

    pub(super) fn operator(&mut self, node: Node, islands: &mut Vec<Island>) {
        let members = self.members(node, islands);
        let (Some(name), Some(sort)) =
            (self.named(node, Field::Name), self.named(node, Field::Sort))
        else {
            return;
        };
        let keyword = match &self.text[self.keyword(node)] {
            "%oplist" => OperatorKeyword::List,
            "%oparray" => OperatorKeyword::Array,
            _ => OperatorKeyword::Op,
        };
        let domain = match self.named(node, Field::Element) {
            Some(element) => Domain::List(element),
            None => Domain::Slots(self.with_colons(self.slots(node.field(Field::Slots)))),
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

    /// A strategy takes Java's `Sort name` too, and an operator does not.
    fn with_colons(&mut self, mut slots: Vec<Slot>) -> Vec<Slot> {
        let mut edits = Vec::new();
        for Slot { name, sort, .. } in &mut slots {
            if sort.span.start < name.span.start {
                let span = sort.span.to(name.span);
                // In `f(x T)` only the colon is missing.
                if looks_like_sort(&name.text) && !looks_like_sort(&sort.text) {
                    std::mem::swap(name, sort);
                }
                edits.push(Edit::replace(span, format!("{}:{}", name.text, sort.text)));
            }
        }
        if let Some(first) = edits.first() {
            let help = format!("write `{}`", first.text);
            let error = self.explained(first.span, "a slot is written `name:Sort`", &help);
            error.fixes.push(Fix { title: "Write each slot as `name:Sort`".into(), edits });
        }
        slots
    }

    pub(super) fn slots(&self, list: Option<Node>) -> Vec<Slot> {
        let slots = list
            .into_iter()
            .flat_map(Node::children)
            .filter(|slot| matches!(slot.kind(), NodeKind::Slot | NodeKind::GomSlot));
        slots
            .filter_map(|slot| {
                let sort = self.named(slot, Field::Sort)?;
                let unnamed = || Name { span: Span::empty(sort.span.start), ..Name::default() };
                Some(Slot {
                    name: self.named(slot, Field::Name).unwrap_or_else(unnamed),
                    sort,
                    binding: self.binding(slot),
                })
            })
            .collect()
    }

    /// The grammar keeps no node for `inner` or for the brackets of `x:<P>`.
    fn binding(&self, slot: Node) -> Option<Binding> {
        let mut words = tokens(self.text, slot.span()).map(|token| &self.text[token.span]);
        match (words.next()?, words.next()?) {
            ("inner", next) if next != ":" => Some(Binding::Inner),
            ("outer", next) if next != ":" => Some(Binding::Outer),
            ("neutral", next) if next != ":" => Some(Binding::Neutral),
            _ => words.any(|word| word == "<").then_some(Binding::Abstraction),
        }
    }

    fn members(&mut self, node: Node, islands: &mut Vec<Island>) -> Vec<Member> {
        self.region(node);
        let Some(mapping) = node.field(Field::Body) else { return vec![] };
        self.check_closed(mapping, "{");
        let mut members = Vec::with_capacity(mapping.children().count());
        for member in mapping.of_kind(NodeKind::MappingMember) {
            let Some(name) = self.named(member, Field::Name) else { continue };
            let body = match member.field(Field::Body) {
                Some(block) => {
                    self.item(block, islands);
                    let Span { start, end } = block.span();
                    let inside = self.text[block.span()]
                        .strip_prefix('{')
                        .and_then(|rest| rest.strip_suffix('}'));
                    inside.map_or(Span::empty(start), |_| Span { start: start + 1, end: end - 1 })
                }
                None => {
                    let message = format!("`{}` needs a body in braces", name.text);
                    self.explained(
                        member.span(),
                        &message,
                        "a member reads `name(parameters) { Java }`",
                    );
                    Span::empty(member.span().end)
                }
            };
            members.push(Member { name, parameters: self.parameters(member), body });
        }
        members
    }
}
