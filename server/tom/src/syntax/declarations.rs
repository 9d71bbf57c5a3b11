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
    /// `None` for a strategy or a transformation.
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
    /// With the sort of the elements.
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
    /// Inside the braces.
    pub body: Span,
}

#[derive(Debug)]
pub struct Module {
    pub span: Span,
    pub name: Name,
    /// `None` in a `.gom` file, whose options sit in a build script.
    pub options: Option<Vec<Name>>,
    pub imports: Vec<Name>,
    pub sorts: Vec<SortDefinition>,
    pub hooks: Vec<Hook>,
}

impl Module {
    /// The `Term` of `a.b.Term`.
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
}

#[derive(Debug)]
pub struct Hook {
    pub span: Span,
    pub scope: Option<HookScope>,
    pub target: Name,
    pub kind: Name,
    pub parameters: Vec<Name>,
    /// With its braces.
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
