//! What happens to the types of the item that is explained.
//!
//! Each variable gets its name when it is made, so the unification steps, the derivation and the error all agree.

use rustc_hash::FxHashMap;

use super::{Clash, Names, Type, TypeKind, Types};

#[derive(Clone, Default)]
pub struct Journal {
    pub(crate) is_on: bool,
    pub(super) names: FxHashMap<Type, String>,
    /// The steps so far, each with the types as they were at that moment.
    pub lines: Vec<String>,
}

impl Types {
    /// Names a variable `'t1`, `'t2` and so on, unless the user has named it.
    pub(super) fn name_for_journal(&mut self, of: Type) {
        let needs_name = match self.kind(of) {
            TypeKind::Variable(_) => true,
            TypeKind::Rigid { name, .. } => name.is_empty(),
            _ => false,
        };
        if needs_name {
            let name = format!("'t{}", self.journal.names.len() + 1);
            self.journal.names.entry(of).or_insert(name);
        }
    }

    /// Unifies two types, and writes down the equation and its solution.
    pub(super) fn unify_in_journal(&mut self, one: Type, other: Type) -> Result<(), Clash> {
        let mut variables = self.variables(one);
        let more: Vec<Type> =
            self.variables(other).into_iter().filter(|it| !variables.contains(it)).collect();
        variables.extend(more);
        variables.iter().for_each(|&variable| self.name_for_journal(variable));
        let mut names = Names::new(self);
        let equation = format!("{}  =  {}", names.show(one), names.show(other));
        let outcome = self.unify_or_restore(one, other);
        let mut names = Names::new(self);
        let bound = variables.into_iter().filter(|&variable| self.find(variable) != variable);
        let bindings: Vec<String> = bound
            .map(|variable| {
                format!("{} := {}", self.journal.names[&variable], names.show(variable))
            })
            .collect();
        match outcome {
            Err(_) => self.journal.lines.push(format!("{equation}  has no solution")),
            Ok(()) if bindings.is_empty() => {}
            Ok(()) => {
                self.journal.lines.push(format!("{equation}  gives  {}", bindings.join(", ")))
            }
        }
        outcome
    }
}
