//! The helpers of sorts, and of operators that have slots.

use semantics::signature::{Operator, OperatorId, OperatorKind, STRATEGY, SortId};
use syntax::{Member, OperatorKeyword};

use super::{Helper, OperatorHelper, SortHelper, Writer};
use crate::program::{boxed, erased};

const OBJECT: &str = "java.lang.Object";

impl<'a> Writer<'a> {
    pub(super) fn sort_helper(&mut self, sort: SortId, kind: SortHelper) {
        let (program, helper) = (self.program, Helper::Sort(sort, kind));
        let (declared, class) = (&self.signature()[sort], program.class_of(Some(sort)));
        let member = |name| declared.location.as_ref().zip(program.member_of_sort(sort, name));
        match kind {
            SortHelper::Implement => {
                let Some((home, implement)) = member("implement") else { return };
                self.helper_head(helper, "void");
                self.in_node(program.node_of(home), |writer| writer.java_lines(implement.body));
                self.make(" term) {}");
            }
            SortHelper::HasSort => match member("is_sort") {
                Some((home, test)) if !program.is_primitive(sort) => {
                    self.mapped_helper(helper, "boolean", &[OBJECT], home, test)
                }
                _ => {
                    let or_null = if program.is_primitive(sort) { "" } else { "term == null || " };
                    let body =
                        format!("return {or_null}term instanceof {};", boxed(&erased(class)));
                    self.made_helper(helper, "boolean", &[(OBJECT, "term")], &body)
                }
            },
            SortHelper::Equal => match member("equals") {
                Some((home, test)) => {
                    self.mapped_helper(helper, "boolean", &[class, class], home, test)
                }
                None => {
                    let test = if self.is_unshared(sort) {
                        "one.deepEquals(other)"
                    } else {
                        "java.util.Objects.equals(one, other)"
                    };
                    self.made_helper(
                        helper,
                        "boolean",
                        &[(class, "one"), (class, "other")],
                        &format!("return {test};"),
                    )
                }
            },
        }
    }

    /// Finds a member of an operator's mapping. `slot` is the first parameter of a `get_slot` or a `get_default`.
    pub(in crate::write) fn member(
        &self,
        operator: &Operator,
        name: &str,
        slot: Option<usize>,
    ) -> Option<&'a Member> {
        let is_for_slot = |member: &Member| {
            slot.is_none_or(|slot| {
                member
                    .parameters
                    .first()
                    .is_some_and(|first| first.text == operator.slots[slot].name)
            })
        };
        self.program
            .mapping_of(operator)?
            .members
            .iter()
            .find(|member| member.name.text == name && is_for_slot(member))
    }

    /// Writes a helper from a mapping's member. One that is missing fails when it runs, as in Tom:
    /// where a use needs it, `check` reports `missing-member`.
    pub(super) fn write_member(
        &mut self,
        helper: Helper,
        operator: &Operator,
        (name, slot): (&str, Option<usize>),
        result: &str,
        classes: &[&str],
    ) {
        if let Some(member) = self.member(operator, name, slot) {
            return self.mapped_helper(helper, result, classes, &operator.location, member);
        }
        let names: Vec<String> =
            (0..classes.len()).map(|number| format!("argument{number}")).collect();
        let parameters: Vec<_> =
            classes.iter().copied().zip(names.iter().map(String::as_str)).collect();
        let body = match name {
            "is_fsym" => "return false;".into(),
            _ => format!(
                "throw new java.lang.UnsupportedOperationException(\"the mapping of {} has no {name}\");",
                operator.name
            ),
        };
        self.made_helper(helper, result, &parameters, &body);
    }

    pub(super) fn operator_helper(&mut self, id: OperatorId, kind: OperatorHelper) {
        let (operator, helper) = (&self.signature()[id], Helper::Operator(id, kind));
        let class = self.class_named(&operator.sort);
        let mut slot_class = |slot: usize| self.class_named(&operator.slots[slot].sort);
        let (member, result, classes) = match kind {
            OperatorHelper::Is => (("is_fsym", None), "boolean", vec![class]),
            OperatorHelper::Get(slot) => (("get_slot", Some(slot)), slot_class(slot), vec![class]),
            OperatorHelper::Default(slot) => {
                (("get_default", Some(slot)), slot_class(slot), vec![])
            }
            OperatorHelper::Make => {
                (("make", None), class, (0..operator.slots.len()).map(slot_class).collect())
            }
            OperatorHelper::Tag => {
                let modifiers = self.holders.last().map_or("", |holder| holder.modifiers);
                let (name, class) =
                    (self.helper_name(helper), self.program.class_of_operator(operator));
                return self.line(&format!("{modifiers} final int {name} = {class}.$TAG;"));
            }
        };
        let is_transformation = self
            .program
            .mapping_of(operator)
            .is_some_and(|mapping| mapping.keyword == OperatorKeyword::Transformation);
        if operator.kind == OperatorKind::Mapping || is_transformation {
            return self.write_member(helper, operator, member, result, &classes);
        }
        let names: Vec<String> = (1..=classes.len()).map(|number| format!("${number}")).collect();
        let expression = self.of_generated_class(operator, kind, &names);
        let parameters: Vec<_> =
            classes.into_iter().zip(names.iter().map(String::as_str)).collect();
        self.made_helper(helper, result, &parameters, &format!("return {expression};"));
    }

    /// Returns the body of a helper for an operator whose class we write: a constructor or a strategy.
    fn of_generated_class(
        &self,
        operator: &Operator,
        kind: OperatorHelper,
        arguments: &[String],
    ) -> String {
        let class = match operator.kind {
            OperatorKind::Strategy => self.qualifier(&operator.location) + &operator.name,
            _ => self.program.class_of_operator(operator),
        };
        match kind {
            OperatorHelper::Make if operator.is_generated() => {
                format!("{class}.make({})", arguments.join(", "))
            }
            OperatorHelper::Make => format!("new {class}({})", arguments.join(", ")),
            OperatorHelper::Get(slot)
                if operator.kind == OperatorKind::Congruence
                    && operator.slots[slot].sort == STRATEGY =>
            {
                let rank =
                    operator.slots[..slot].iter().filter(|slot| slot.sort == STRATEGY).count();
                format!("(({class}) $1).getVisitor({rank})")
            }
            OperatorHelper::Get(slot) => {
                format!("(({class}) $1).get{}()", operator.slots[slot].name)
            }
            _ => format!("$1 instanceof {class}"),
        }
    }
}
