//! Sorts, operators, Gom modules, the include graph and the built-in library. Knows nothing of
//! patterns.

pub mod api;
mod checks;
mod collect;
mod declare;
mod gom;
mod graph;
mod hierarchy;
pub mod library;
mod source;
pub mod standard;
mod symbols;

use std::ops::Index;
use std::sync::{Arc, OnceLock};

pub use checks::{check_declarations, is_restricted, members_of, restricted_names};
pub use gom::{GOM_BUILTINS, builtin_file};
pub use graph::{IncludeGraph, Link, MOST_INCLUDE_DEPTH, Resolver, Target, Unresolved};
pub use hierarchy::Hierarchy;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smol_str::SmolStr;
pub use source::{Namespace, Source};
pub use symbols::*;

use base::diagnostic::{Code, Diagnostic};
use syntax::Name;

pub const STRATEGY: &str = "Strategy";

/// How many names a misspelt one is compared with. The project's come before the library's.
const MOST_SUGGESTED: usize = 3_000;

/// Things by name, numbered in the order of their declaration.
#[derive(Debug)]
struct Table<T> {
    entries: Vec<Arc<T>>,
    by_name: FxHashMap<SmolStr, u32>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), by_name: FxHashMap::default() }
    }
}

impl<T> Table<T> {
    fn with_capacity(count: usize) -> Self {
        Self {
            entries: Vec::with_capacity(count),
            by_name: FxHashMap::with_capacity_and_hasher(count, FxBuildHasher),
        }
    }

    /// Returns the number of an earlier entry of that name, which stays.
    fn add(&mut self, name: &SmolStr, entry: &Arc<T>) -> Option<usize> {
        let next = self.entries.len();
        let number = *self.by_name.entry(name.clone()).or_insert(next as u32) as usize;
        if number == next {
            self.entries.push(entry.clone());
        }
        (number != next).then_some(number)
    }
}

/// Everything that one file and its includes declare.
#[derive(Debug)]
pub struct Signature {
    pub graph: IncludeGraph,
    pub hierarchy: Hierarchy,
    /// Whether every declaration is known. If not, an unknown name may be declared where we cannot
    /// see.
    pub is_complete: bool,
    sorts: Table<Sort>,
    operators: Table<Operator>,
    optional: OnceLock<Table<Operator>>,
    by_sort: OnceLock<Vec<Vec<OperatorId>>>,
    /// The errors on names that are declared twice, by node of the graph.
    duplicates: FxHashMap<usize, Vec<Diagnostic>>,
}

impl Signature {
    pub fn sort(&self, name: &str) -> Option<SortId> {
        self.sorts.by_name.get(name).map(|&number| SortId(number))
    }

    pub fn sorts(&self) -> impl Iterator<Item = SortId> + use<> {
        (0..self.sorts.entries.len() as u32).map(SortId)
    }

    pub fn operator(&self, name: &str) -> Option<OperatorId> {
        let optional = || {
            let number =
                gom::may_be_optional(name).then(|| self.optional().by_name.get(name))??;
            Some(number + self.operators.entries.len() as u32)
        };
        self.operators.by_name.get(name).copied().or_else(optional).map(OperatorId)
    }

    /// Lists the operators, without those that Gom's options add.
    pub fn operators(&self) -> impl Iterator<Item = OperatorId> + use<> {
        (0..self.operators.entries.len() as u32).map(OperatorId)
    }

    pub fn optional_operators(&self) -> impl Iterator<Item = OperatorId> + use<> {
        let first = self.operators.entries.len() as u32;
        (first..first + self.optional().entries.len() as u32).map(OperatorId)
    }

    fn optional(&self) -> &Table<Operator> {
        self.optional.get_or_init(|| collect::optional_operators(&self.graph))
    }

    pub fn operators_of(&self, sort: SortId) -> &[OperatorId] {
        let by_sort = self.by_sort.get_or_init(|| {
            let mut by_sort = vec![Vec::new(); self.sorts.entries.len()];
            for (operator, sort) in
                self.operators().filter_map(|id| Some((id, self.sort(&self[id].sort)?)))
            {
                by_sort[sort.0 as usize].push(operator);
            }
            by_sort
        });
        &by_sort[sort.0 as usize]
    }

    /// The error for a sort that is surely not declared.
    pub fn check_sort(&self, name: &Name) -> Option<Diagnostic> {
        if !self.is_complete || self.sort(&name.text).is_some() {
            return None;
        }
        let Name { text: name, span } = name;
        let error = Diagnostic::new(Code::UnknownSort, *span, format!("unknown sort `{name}`"));
        if let Some(path) = library::file_of_sort(name) {
            return Some(error.help(format!("Tom's library maps it: add `%include {{ {path} }}`")));
        }
        let names = self.sorts().map(|sort| self[sort].name.as_str()).take(MOST_SUGGESTED);
        let help =
            format!("a Java type needs a mapping: `%typeterm {name} {{ implement {{ {name} }} }}`");
        Some(error.help(help).suggest(name, names))
    }

    /// Lists the names of the operators that a misspelt name is compared with.
    pub fn operator_names(&self) -> impl Iterator<Item = &str> {
        self.operators().map(|operator| self[operator].name.as_str()).take(MOST_SUGGESTED)
    }

    pub fn unknown_operator(&self, name: &Name) -> Diagnostic {
        Diagnostic::new(
            Code::UnknownOperator,
            name.span,
            format!("unknown operator `{}`", name.text),
        )
        .suggest(&name.text, self.operator_names())
    }
}

impl Index<SortId> for Signature {
    type Output = Sort;

    fn index(&self, id: SortId) -> &Sort {
        &self.sorts.entries[id.0 as usize]
    }
}

impl Index<OperatorId> for Signature {
    type Output = Operator;

    fn index(&self, id: OperatorId) -> &Operator {
        let (number, declared) = (id.0 as usize, &self.operators.entries);
        declared.get(number).unwrap_or_else(|| &self.optional().entries[number - declared.len()])
    }
}
