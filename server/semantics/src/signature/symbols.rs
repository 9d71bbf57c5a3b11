//! Sorts and operators.
//!
//! Each has the `location` of the name that it comes from, and its own name ends with that one:
//! `ConsL`, `HeadL` and `_L` all point at `L`. Navigation and rename rely on this.
//! A name that Tom makes up has an empty span.

use std::fmt;

use smol_str::SmolStr;

use base::text::{Location, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SortId(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct OperatorId(pub(super) u32);

impl SortId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub struct Sort {
    pub name: SmolStr,
    /// The place of the name. It is `None` for the sort of a literal whose mapping is not included.
    pub location: Option<Location>,
    pub declaration: Span,
    pub supersort: Option<SmolStr>,
    /// The Java type that implements it.
    pub class: SmolStr,
    pub is_gom: bool,
    /// Every term is built by one of the sort's constructors.
    pub is_closed: bool,
}

#[derive(Clone, Debug)]
pub struct Operator {
    pub name: SmolStr,
    pub location: Location,
    pub declaration: Span,
    pub sort: SmolStr,
    /// The slots, of which a list has none.
    pub slots: Vec<Slot>,
    /// The sort of the elements, if the operator is a list.
    pub element: Option<SmolStr>,
    pub kind: OperatorKind,
    /// A hook or a list theory may build another term than the one written.
    pub is_rewritten: bool,
    /// Whether the operator's module has atoms, so that its terms are equal up to a renaming.
    pub is_fresh: bool,
    /// Matched modulo a neutral element or commutativity.
    pub has_theory: bool,
}

#[derive(Clone, Debug)]
pub struct Slot {
    pub name: SmolStr,
    pub sort: SmolStr,
    /// The slot's name in the operator's file.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum OperatorKind {
    Mapping,
    Strategy,
    Constructor,
    Cons { list: SmolStr },
    Empty { list: SmolStr },
    Congruence,
    TermGraph,
}

impl Operator {
    pub fn slot(&self, name: &str) -> Option<usize> {
        self.slots.iter().position(|slot| slot.name == name)
    }

    pub fn is_list(&self) -> bool {
        self.element.is_some()
    }

    pub fn is_constant(&self) -> bool {
        self.slots.is_empty() && !self.is_list()
    }

    /// A constructor of a Gom sort.
    pub fn is_gom(&self) -> bool {
        matches!(
            self.kind,
            OperatorKind::Constructor | OperatorKind::Cons { .. } | OperatorKind::Empty { .. }
        )
    }

    /// Whether Gom writes a class for the operator: it is a constructor, or one that term graphs add.
    pub fn is_generated(&self) -> bool {
        self.is_gom() || self.kind == OperatorKind::TermGraph
    }

    /// A list whose elements have the list's own sort.
    pub fn is_nesting_list(&self) -> bool {
        self.element.as_ref() == Some(&self.sort)
    }

    /// The name in the declaration that it comes from.
    pub fn base_name(&self) -> &str {
        &self.name[self.name.len() - self.location.span.len() as usize..]
    }

    pub fn is_derived(&self) -> bool {
        self.base_name() != self.name
    }

    /// The arguments as the rank shows them: `l: Z`, or `Z*`.
    pub fn parameters(&self) -> Vec<String> {
        let slots = self.slots.iter().map(|slot| match slot.name.as_str() {
            "" => slot.sort.to_string(),
            name => format!("{name}: {}", slot.sort),
        });
        slots.chain(self.element.iter().map(|element| format!("{element}*"))).collect()
    }
}

/// The rank: `plus(l: Z, r: Z) -> Z`.
impl fmt::Display for Operator {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}({}) -> {}", self.name, self.parameters().join(", "), self.sort)
    }
}
