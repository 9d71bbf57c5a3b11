//! CT-FUN, with named slots and symbol disjunctions.

use super::Generator;
use crate::signature::{Operator, OperatorId};
use crate::typing::{Force, Operand, Reason, Relation, Type};
use base::diagnostic::{Code, Diagnostic, a, counted, quoted};
use syntax::{Application, Name, TermId, TermKind};

impl Generator<'_> {
    pub(super) fn application(&mut self, id: TermId, application: &Application) {
        let arguments = || application.arguments.iter().map(|argument| argument.term);
        let Some(first) = self.head(id, application) else {
            arguments().for_each(|argument| self.term(argument, None));
            let holds_xml = arguments()
                .next_back()
                .is_some_and(|last| matches!(self.file[last].kind, TermKind::Xml(_)));
            if application.operator.text == "xml" && holds_xml {
                self.has_sort(id, "TNode", Reason::Xml);
            }
            return;
        };
        let (signature, because) = (self.signature, application.operator.span);
        let operator = &signature[first];
        if operator.is_list() && !application.by_slot && application.alternatives.is_empty() {
            return self.list(id, first, arguments(), because);
        }
        let has_star = arguments().filter(|&argument| self.reject_star(argument)).count() > 0;
        let fits = application.by_slot || application.arguments.len() == operator.slots.len();
        if !fits && !has_star {
            self.error(arity_error(application, operator));
        }
        // After one mistake, the rest is a guess that may inform but not fail.
        let force = (!fits).then_some(Force::Fallback);
        if let Some((built, reason)) = self.own_type(first, application) {
            let constraint =
                self.constrain(id, Relation::Equal, Operand::Ground(built), reason, because);
            constraint.force = force.unwrap_or(constraint.force);
        }
        for (position, argument) in application.arguments.iter().enumerate() {
            let slot = match &argument.slot {
                Some(name) => self.named_slot(application, position, name),
                None => Some(position).filter(|&position| position < operator.slots.len()),
            };
            let sort = slot.and_then(|slot| signature.sort(&operator.slots[slot].sort));
            self.term(argument.term, sort);
            let is_misplaced =
                has_star && self.file[self.file.head_of(argument.term)].kind.is_star();
            let force = force.or(is_misplaced.then_some(Force::Fallback));
            self.expect(
                argument.term,
                sort,
                Reason::Slot(first, slot.unwrap_or_default()),
                because,
                force,
            );
        }
    }

    /// The operator whose slots type the arguments. In a backquote, any other name is a Java call.
    fn head(&mut self, id: TermId, application: &Application) -> Option<OperatorId> {
        let signature = self.signature;
        let first = signature.operator(&application.operator.text);
        let unknown = match first {
            Some(_) => application
                .alternatives
                .iter()
                .find(|name| signature.operator(&name.text).is_none()),
            None => Some(&application.operator),
        };
        if let Some(name) = unknown {
            if signature.is_complete
                && (self.file[id].is_pattern
                    || application.by_slot && !application.arguments.is_empty())
            {
                self.error(signature.unknown_operator(name));
            }
            return None;
        }
        match application
            .alternatives
            .iter()
            .find_map(|other| self.mismatch(first?, other, application))
        {
            Some(error) => self.error(error),
            None => return first,
        }
        None
    }

    fn mismatch(
        &self,
        first: OperatorId,
        name: &Name,
        application: &Application,
    ) -> Option<Diagnostic> {
        let signature = self.signature;
        let (one, other) = (&signature[first], &signature[signature.operator(&name.text)?]);
        let sorts = [one, other].map(|operator| signature.sort(&operator.sort));
        let slot_sort = |operator: &Operator, slot: &Name| {
            Some(operator.slots[operator.slot(&slot.text)?].sort.clone())
        };
        let differs = |slot: &Name| matches!((slot_sort(one, slot), slot_sort(other, slot)), (Some(a), Some(b)) if a != b);
        let problem = if matches!(sorts, [Some(a), Some(b)] if signature.hierarchy.join(a, b).is_none())
        {
            format!("one builds {} and the other {}", a(&one.sort), a(&other.sort))
        } else if (one.is_list() || other.is_list())
            && !application.by_slot
            && !application.arguments.is_empty()
        {
            "a list operator must stand alone".into()
        } else if application.by_slot {
            let slot = application
                .arguments
                .iter()
                .filter_map(|argument| argument.slot.as_ref())
                .find(|slot| differs(slot))?;
            format!("their slots `{}` have different sorts", slot.text)
        } else if !one
            .slots
            .iter()
            .map(|slot| &slot.sort)
            .eq(other.slots.iter().map(|slot| &slot.sort))
        {
            "their arguments have different sorts".into()
        } else {
            return None;
        };
        let message =
            format!("`{}` and `{}` cannot share a pattern: {problem}", one.name, other.name);
        let error = Diagnostic::new(Code::DisjunctionMismatch, name.span, message)
            .label(format!("`{other}`"));
        Some(error.related(application.operator.span, format!("`{one}`")))
    }

    /// `s^f`, or for `(f|g)` the join.
    fn own_type(&mut self, first: OperatorId, application: &Application) -> Option<(Type, Reason)> {
        let signature = self.signature;
        let sort_of = |operator: OperatorId| signature.sort(&signature[operator].sort);
        let joined = sort_of(first).and_then(|sort| {
            let mut others = application.alternatives.iter();
            others.try_fold(sort, |sort, name| {
                signature.hierarchy.join(sort, sort_of(signature.operator(&name.text)?)?)
            })
        });
        let Some(sort) = joined else {
            self.generated.unknown.push(application.operator.span);
            return None;
        };
        Some(match application.alternatives.is_empty() {
            true => (Type { sort, decoration: Some(first) }, Reason::Builds(first)),
            false => (Type::plain(sort), Reason::Disjunction),
        })
    }

    /// Returns a named slot's position in the first operator, if every operator of the pattern has
    /// that slot.
    fn named_slot(
        &mut self,
        application: &Application,
        position: usize,
        name: &Name,
    ) -> Option<usize> {
        let signature = self.signature;
        let mut operators = application
            .heads()
            .filter_map(|head| signature.operator(&head.text))
            .map(|id| &signature[id])
            .peekable();
        let slot = operators.peek()?.slot(&name.text);
        if let Some(lacking) = operators.find(|operator| operator.slot(&name.text).is_none()) {
            let slots = || lacking.slots.iter().map(|slot| slot.name.as_str());
            let mut error = Diagnostic::new(
                Code::UnknownSlot,
                name.span,
                format!("`{}` has no slot `{}`", lacking.name, name.text),
            );
            error.help = (!lacking.slots.is_empty()).then(|| format!("it has {}", quoted(slots())));
            self.error(
                error
                    .suggest(&name.text, slots())
                    .related_in(lacking.location.clone(), format!("`{lacking}`")),
            );
            return None;
        }
        let mut earlier =
            application.arguments[..position].iter().filter_map(|argument| argument.slot.as_ref());
        if let Some(first) = earlier.find(|earlier| earlier.text == name.text) {
            let error = Diagnostic::new(
                Code::DuplicateSlot,
                name.span,
                format!("slot `{}` is given twice", name.text),
            );
            self.error(error.related(first.span, "first given here"));
            return None;
        }
        slot
    }
}

fn arity_error(application: &Application, operator: &Operator) -> Diagnostic {
    let (needed, found) = (counted(operator.slots.len(), "argument"), application.arguments.len());
    Diagnostic::new(
        Code::Arity,
        application.operator.span,
        format!("`{}` takes {needed}, not {found}", operator.name),
    )
    .related_in(operator.location.clone(), format!("`{operator}`"))
}
