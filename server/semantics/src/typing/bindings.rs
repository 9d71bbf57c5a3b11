//! The variables of a file, and the one that each term means.

use std::ops::Range;

use crate::signature::SortId;
use base::text::Span;
use syntax::{Name, TermId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VariableId(pub(super) u32);

impl VariableId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug)]
pub struct Variable {
    /// The name at the variable's first occurrence.
    pub name: Name,
    pub kind: VariableKind,
    pub is_star: bool,
    /// The rule, match, strategy or hook that sees it.
    pub scope: Span,
    pub occurrences: u32,
    /// Whether the variable has a value in the rule's action.
    pub is_bound: bool,
}

impl Variable {
    /// A pattern of that very rule introduces it.
    pub fn is_own_to(&self, rule: Span) -> bool {
        self.kind == VariableKind::Pattern && self.scope == rule
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    Pattern,
    /// A Java variable that is matched. `like` is an earlier subject of the same name.
    JavaSubject {
        like: Option<VariableId>,
    },
    Parameter {
        sort: Option<SortId>,
    },
}

#[derive(Debug, Default)]
pub struct Bindings {
    pub variables: Vec<Variable>,
    /// The variable of each term. It is `None` for a Java variable that stands alone, and for a
    /// term that is no variable.
    pub(super) by_term: Vec<Option<VariableId>>,
    /// Java variables in terms, each with the pattern variable of its name that has no value there.
    pub shadowed: Vec<(TermId, VariableId)>,
    /// The number of the first variable of each outermost island.
    pub(super) starts: Vec<u32>,
}

impl Bindings {
    pub fn of(&self, term: TermId) -> Option<VariableId> {
        self.by_term[term.index()]
    }

    /// Lists the variables of some of the outermost islands.
    pub(super) fn of_islands(
        &self,
        islands: Range<usize>,
    ) -> impl Iterator<Item = (VariableId, &Variable)> {
        let start = |island: usize| {
            self.starts.get(island).map_or(self.variables.len() as u32, |&start| start)
        };
        (start(islands.start)..start(islands.end))
            .map(|id| (VariableId(id), &self.variables[id as usize]))
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (VariableId, &Variable)> {
        self.variables
            .iter()
            .enumerate()
            .map(|(index, variable)| (VariableId(index as u32), variable))
    }
}

impl std::ops::Index<VariableId> for Bindings {
    type Output = Variable;

    fn index(&self, id: VariableId) -> &Variable {
        &self.variables[id.index()]
    }
}
