//! CT-EMPTY, CT-ELEM, CT-MERGE and CT-STAR. The paper peels a list from the right; a loop gives the
//! same set.

use super::Generator;
use crate::signature::{OperatorId, SortId};
use crate::typing::{Force, Operand, Reason, Relation, Type};
use base::text::Span;
use syntax::{TermId, TermKind};

impl Generator<'_> {
    /// Generates a list's constraints, starting with CT-EMPTY: α = `s^l`.
    pub(super) fn list(
        &mut self,
        id: TermId,
        list: OperatorId,
        arguments: impl Iterator<Item = TermId>,
        because: Span,
    ) {
        match self.signature.sort(&self.signature[list].sort) {
            Some(sort) => {
                let list_type = Operand::Ground(Type { sort, decoration: Some(list) });
                self.constrain(id, Relation::Equal, list_type, Reason::List(list), because);
            }
            None => self.generated.unknown.push(because),
        }
        self.list_arguments(list, arguments, because);
    }

    pub(super) fn list_arguments(
        &mut self,
        list: OperatorId,
        arguments: impl Iterator<Item = TermId>,
        because: Span,
    ) {
        let operator = &self.signature[list];
        let sort = self.signature.sort(&operator.sort);
        let element = operator.element.as_ref().and_then(|element| self.signature.sort(element));
        for argument in arguments {
            self.reject_wildcard(argument);
            self.term(argument, element);
            let head = &self.file[self.file.head_of(argument)];
            let sublist = match &head.kind {
                kind if kind.is_star() => Some(Reason::Star(list)),
                TermKind::Application(inner) if inner.operator.text == operator.name => {
                    Some(Reason::Merge(list))
                }
                // A string stands for its characters.
                TermKind::Literal("String") if operator.sort == "String" => continue,
                _ => None,
            };
            let or_else = |otherwise: Option<SortId>| {
                Some(otherwise.map_or(Force::Java, |otherwise| Force::ListArgument { otherwise }))
            };
            match (sublist, sort) {
                // CT-STAR and CT-MERGE: the sublist has the type α, which is `s^l`.
                (Some(reason), Some(sort)) if head.is_pattern => {
                    let list_type = Operand::Ground(Type { sort, decoration: Some(list) });
                    self.place(argument, Relation::Equal, list_type, reason, because, None);
                }
                // A constructed list takes any sublist of its sort.
                (Some(reason), _) => self.expect(argument, sort, reason, because, or_else(element)),
                // CT-ELEM: αe <: `e^?`.
                (None, _) if head.is_pattern => {
                    self.expect(argument, element, Reason::Element(list), because, None)
                }
                (None, _) => {
                    self.expect(argument, element, Reason::Element(list), because, or_else(sort))
                }
            }
        }
    }

    /// `(x*, y)` means the one list operator of its position's sort.
    pub(super) fn bare_list(&mut self, id: TermId, items: &[TermId], hint: Option<SortId>) {
        let (signature, span) = (self.signature, self.file[id].span);
        let operators = hint.map_or(&[][..], |sort| signature.operators_of(sort));
        let mut lists = operators.iter().filter(|&&operator| signature[operator].is_list());
        match (lists.next(), lists.next()) {
            (Some(&list), None)
                if items.len() != 1 || self.file[self.file.head_of(items[0])].kind.is_star() =>
            {
                self.list(id, list, items.iter().copied(), span)
            }
            _ => {
                self.generated.unknown.push(span);
                items.iter().for_each(|&item| self.term(item, None));
            }
        }
    }
}
