//! Checking rules for aliases, anti-patterns and comparisons, as docs/type-system.md states them.
//!
//! Like those of the paper, they share no code with inference, and so can judge it.

use super::super::Type;
use super::super::check::Checker;
use syntax::{Action, Condition, Island, Rule, TermId, TermKind};

pub struct Extended<'a>(pub Checker<'a>);

#[derive(Clone, Copy)]
enum Demand {
    Below(Type),
    Exactly(Type),
}

impl Extended<'_> {
    pub fn accepts(&self, rule: &Rule) -> bool {
        let Action::Java { islands, .. } = &rule.action else { return false };
        let is_typed = |island: &Island| matches!(island, Island::Term(term) if self.0.least_type(*term).is_ok());
        islands.iter().all(is_typed)
            && rule.condition.leaves().into_iter().all(|leaf| self.holds(leaf) == Some(true))
    }

    fn holds(&self, leaf: &Condition) -> Option<bool> {
        let least = |term| self.0.least_type(term).ok();
        match *leaf {
            Condition::Match { pattern, ref subject } => {
                self.meets(pattern, Demand::Below(least(subject.term)?))
            }
            Condition::Comparison { left, right, .. } => Some(
                self.0.signature.hierarchy.are_comparable(least(left)?.sort, least(right)?.sort),
            ),
            _ => None,
        }
    }

    fn meets(&self, pattern: TermId, demand: Demand) -> Option<bool> {
        let (file, signature) = (self.0.file, self.0.signature);
        let mut least = self.least_type(pattern)?;
        let (Demand::Below(wanted) | Demand::Exactly(wanted)) = demand;
        // What is not an `f` may have any operator.
        if matches!(file[pattern].kind, TermKind::Anti(_)) {
            least.decoration = wanted.decoration;
        }
        let fits = match demand {
            Demand::Below(_) => least.is_subtype(wanted, signature),
            Demand::Exactly(_) => least == wanted,
        };
        // In `w@!p`, the position asks the same of `w` and of `!p`.
        let inner = file.unaliased(pattern);
        let is_negated = inner != pattern && matches!(file[inner].kind, TermKind::Anti(_));
        Some(fits && (!is_negated || self.meets(inner, demand)?))
    }

    fn least_type(&self, pattern: TermId) -> Option<Type> {
        let (file, signature) = (self.0.file, self.0.signature);
        let application = match &file[pattern].kind {
            TermKind::Anti(inner) => return self.least_type(*inner),
            TermKind::Alias { pattern: inner, .. } => {
                let variable_type = (self.0.context)(pattern)?;
                let is_negated = matches!(file[*inner].kind, TermKind::Anti(_));
                return (is_negated || self.least_type(*inner)? == variable_type)
                    .then_some(variable_type);
            }
            TermKind::Application(application) => application,
            _ => return (self.0.context)(pattern),
        };
        let id = signature.operator(&application.operator.text)?;
        let operator = &signature[id];
        let any = |sort: &str| signature.sort(sort).map(Type::plain);
        let built = Type { decoration: Some(id), ..any(&operator.sort)? };
        for (position, argument) in application.arguments.iter().enumerate() {
            let head = &file[file.head_of(argument.term)].kind;
            let is_sublist = head.is_star()
                || head.application().is_some_and(|inner| inner.operator.text == operator.name);
            let demand = match &operator.element {
                Some(_) if is_sublist => Demand::Exactly(built),
                Some(element) => Demand::Below(any(element)?),
                None => Demand::Below(any(&operator.slots[position].sort)?),
            };
            if !self.meets(argument.term, demand)? {
                return None;
            }
        }
        Some(built)
    }
}
