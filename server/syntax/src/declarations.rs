//! Mappings and Gom modules, as written.

use smol_str::SmolStr;

use super::Name;
use base::text::Span;

/// `%typeterm`
#[derive(Debug)]
pub struct SortMapping {
    pub span: Span,
    pub name: Name,
    pub supersort: Option<Name>,
    pub members: Vec<Member>,
}

/// An operator declared outside Gom.
#[derive(Debug)]
pub struct OperatorMapping {
    pub span: Span,
    pub keyword: OperatorKeyword,
    pub name: Name,
    /// The operator's sort. It is `None` for a strategy or a transformation.
    pub sort: Option<Name>,
    pub domain: Domain,
    pub members: Vec<Member>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperatorKeyword {
    Op,
    List,
    Array,
    Strategy { visits: usize },
    Transformation,
}

#[derive(Clone, Debug)]
pub enum Domain {
    Slots(Vec<Slot>),
    /// A list takes any number of elements of this sort.
    List(Name),
}

impl Domain {
    pub fn slots(&self) -> &[Slot] {
        match self {
            Self::Slots(slots) => slots,
            Self::List(_) => &[],
        }
    }

    pub fn element(&self) -> Option<&Name> {
        match self {
            Self::Slots(_) => None,
            Self::List(element) => Some(element),
        }
    }

    pub fn sorts(&self) -> impl Iterator<Item = &Name> {
        self.slots().iter().map(|slot| &slot.sort).chain(self.element())
    }
}

#[derive(Clone, Debug)]
pub struct Slot {
    /// Empty where an old mapping gives only the sort.
    pub name: Name,
    pub sort: Name,
    pub binding: Option<Binding>,
}

/// How a slot of Fresh Gom takes part in binding atoms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    /// `x:<P>`: the atoms that this pattern binds are in scope in its inner parts.
    Abstraction,
    /// The slot is in the scope of the pattern that holds it.
    Inner,
    /// The slot is outside that scope.
    Outer,
    /// The slot holds no atom that binding concerns.
    Neutral,
}

/// The text of the member with this name.
pub fn member_body<'t>(members: &[Member], name: &str, text: &'t str) -> Option<&'t str> {
    members.iter().find(|member| member.name.text == name).map(|member| text[member.body].trim())
}

/// `make(a,b) { … }` and its kind.
#[derive(Debug)]
pub struct Member {
    pub name: Name,
    pub parameters: Vec<Name>,
    /// The text inside the braces.
    pub body: Span,
}

#[derive(Debug)]
pub struct Module {
    pub span: Span,
    pub name: Name,
    /// The options of `%gom(…)`. They are `None` in a `.gom` file, whose options sit in a build
    /// script.
    pub options: Option<Vec<Name>>,
    pub imports: Vec<Name>,
    pub sorts: Vec<SortDefinition>,
    pub hooks: Vec<Hook>,
}

impl Module {
    /// Returns the last part of the module's name: the `Term` of `a.b.Term`.
    pub fn short_name(&self) -> &str {
        self.name.text.rsplit('.').next().unwrap_or_default()
    }

    pub fn operators(&self) -> impl Iterator<Item = &Constructor> {
        self.sorts.iter().flat_map(|sort| &sort.operators)
    }
}

#[derive(Debug)]
pub struct SortDefinition {
    pub span: Span,
    pub name: Name,
    pub is_atom: bool,
    pub binds: Vec<Name>,
    pub operators: Vec<Constructor>,
}

#[derive(Debug)]
pub struct Constructor {
    pub span: Span,
    pub name: Name,
    pub domain: Domain,
    /// The list is written `L(<P>*)`, so each element is an [abstraction](Binding::Abstraction).
    pub has_abstractions: bool,
}

#[derive(Debug)]
pub struct Hook {
    pub span: Span,
    pub scope: Option<HookScope>,
    pub target: Name,
    pub kind: HookKind,
    /// The word that names the kind.
    pub keyword: Name,
    pub parameters: Vec<Name>,
    /// The hook's body, with its braces.
    pub body: Span,
    /// The operators at the head of a `rules` hook's left sides.
    pub rewrites: Vec<SmolStr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HookScope {
    Module,
    Sort,
    Operator,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HookKind {
    Make,
    MakeInsert,
    MakeEmpty,
    Theory(ListTheory),
    Block,
    Import,
    Interface,
    Mapping,
    Rules,
    GraphRules,
    Unknown,
}

/// The normal form that a list of its own sort is kept in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListTheory {
    Free,
    Flattened,
    AssociativeUnit,
    AssociativeCommutative,
    AssociativeCommutativeUnit,
}

/// Each kind of hook, with its keyword and what it does.
pub const HOOK_KINDS: [(HookKind, &str, &str); 14] = [
    (HookKind::Make, "make", "Runs Java whenever the operator is built"),
    (HookKind::MakeInsert, "make_insert", "Runs Java whenever an element is added to the list"),
    (HookKind::MakeEmpty, "make_empty", "Runs Java whenever the empty list is built"),
    (
        HookKind::Theory(ListTheory::AssociativeUnit),
        "AU",
        "Makes the list associative, with a neutral element",
    ),
    (
        HookKind::Theory(ListTheory::AssociativeCommutativeUnit),
        "ACU",
        "Makes the list associative and commutative, with a neutral element",
    ),
    (
        HookKind::Theory(ListTheory::AssociativeCommutative),
        "AC",
        "Makes the list associative and commutative",
    ),
    (HookKind::Theory(ListTheory::Flattened), "FL", "Flattens nested lists"),
    (HookKind::Theory(ListTheory::Free), "Free", "Leaves nested lists as they are written"),
    (HookKind::Block, "block", "Adds members to the generated class"),
    (HookKind::Import, "import", "Adds imports to the generated class"),
    (HookKind::Interface, "interface", "Adds interfaces to the generated class"),
    (HookKind::Mapping, "mapping", "Adds declarations to the generated mapping"),
    (HookKind::Rules, "rules", "Keeps terms in normal form by rewrite rules"),
    (HookKind::GraphRules, "graphrules", "Declares a strategy from term-graph rules"),
];

impl HookKind {
    pub fn named(keyword: &str) -> Self {
        HOOK_KINDS
            .iter()
            .find(|(_, name, _)| *name == keyword)
            .map_or(Self::Unknown, |(kind, ..)| *kind)
    }

    /// Whether the hook's Java runs when a term is built.
    pub fn is_maker(self) -> bool {
        matches!(self, Self::Make | Self::MakeInsert | Self::MakeEmpty)
    }

    pub fn theory(self) -> Option<ListTheory> {
        if let Self::Theory(theory) = self { Some(theory) } else { None }
    }
}

impl ListTheory {
    pub fn has_unit(self) -> bool {
        matches!(self, Self::AssociativeUnit | Self::AssociativeCommutativeUnit)
    }

    pub fn is_commutative(self) -> bool {
        matches!(self, Self::AssociativeCommutative | Self::AssociativeCommutativeUnit)
    }
}
