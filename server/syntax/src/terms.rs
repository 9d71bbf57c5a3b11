//! Patterns and backquote terms, which share one representation.

use super::{Island, Name};
use base::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TermId(pub(super) u32);

impl TermId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug)]
pub struct Term {
    pub span: Span,
    pub kind: TermKind,
    pub is_pattern: bool,
    /// Whether the term is written `(x)`, which Tom takes for Java.
    pub is_bracketed: bool,
}

#[derive(Debug)]
pub enum TermKind {
    Variable {
        name: Name,
        is_star: bool,
    },
    Wildcard {
        is_star: bool,
    },
    /// A literal has the name of its builtin sort.
    Literal(&'static str),
    Application(Application),
    Alias {
        name: Name,
        pattern: TermId,
    },
    Anti(TermId),
    /// `1|2`
    Alternatives(Vec<TermId>),
    /// `(x*, y)`, whose operator follows from the position.
    BareList(Vec<TermId>),
    Xml(Box<Xml>),
    /// `&name` in a graph rule: the subterm that has this label.
    Reference(Name),
    /// Java with no known sort, and the Tom in it.
    Java {
        terms: Vec<TermId>,
        islands: Vec<Island>,
    },
    /// A term that the user has not written yet.
    Missing,
}

#[derive(Debug)]
pub struct Application {
    pub operator: Name,
    /// The `g` and `h` of `(f|g|h)`.
    pub alternatives: Box<[Name]>,
    pub theory: Option<Theory>,
    /// Whether the application is written `f[slot=…]`.
    pub by_slot: bool,
    pub arguments: Box<[Argument]>,
}

/// What a list pattern is matched modulo, besides associativity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theory {
    /// `l?(…)` also matches a lone element, as if it were a list of one.
    NeutralElement,
    /// `l??(…)` matches the elements in any order.
    Commutativity,
}

#[derive(Debug)]
pub enum Xml {
    /// An element is written `<a x="1">…</a>`. A pattern may have several names, `<(a|b)/>`, or the
    /// name `_`.
    Element { names: Vec<Name>, attributes: XmlList, children: XmlList },
    /// `x="1"`
    Attribute { name: Name, value: TermId },
    /// Other nodes are written `#TEXT("a")`, `#COMMENT(…)` or `#PROCESSING-INSTRUCTION(…)`.
    Node { kind: Name, data: Vec<TermId> },
}

#[derive(Debug, Default)]
pub struct XmlList {
    pub items: Vec<TermId>,
    /// A pattern in parentheses lists every item. Any other lets more lie between them.
    pub is_explicit: bool,
}

impl Xml {
    /// The parts that are strings.
    pub fn strings(&self) -> &[TermId] {
        match self {
            Self::Element { .. } => &[],
            Self::Attribute { value, .. } => std::slice::from_ref(value),
            Self::Node { data, .. } => data,
        }
    }

    /// The attributes of an element, and then its children.
    pub fn nodes(&self) -> Vec<TermId> {
        match self {
            Self::Element { attributes, children, .. } => {
                [&attributes.items[..], &children.items].concat()
            }
            _ => vec![],
        }
    }
}

#[derive(Debug)]
pub struct Argument {
    /// Boxed, since few have one and a large file has many arguments.
    pub slot: Option<Box<Name>>,
    pub term: TermId,
}

impl Application {
    /// The argument for the slot that has this position and name.
    pub fn argument(&self, position: usize, slot: &str) -> Option<TermId> {
        let named = || {
            self.arguments
                .iter()
                .find(|argument| argument.slot.as_ref().is_some_and(|name| name.text == slot))
        };
        if self.by_slot { named() } else { self.arguments.get(position) }
            .map(|argument| argument.term)
    }

    pub fn heads(&self) -> impl Iterator<Item = &Name> {
        std::iter::once(&self.operator).chain(&self.alternatives)
    }
}

impl TermKind {
    pub fn each_child(&self, mut visit: impl FnMut(TermId)) {
        match self {
            Self::Application(application) => {
                application.arguments.iter().for_each(|argument| visit(argument.term))
            }
            Self::Alias { pattern: child, .. } | Self::Anti(child) => visit(*child),
            Self::Alternatives(terms) | Self::BareList(terms) | Self::Java { terms, .. } => {
                terms.iter().copied().for_each(visit)
            }
            Self::Xml(xml) => xml.strings().iter().copied().chain(xml.nodes()).for_each(visit),
            Self::Variable { .. }
            | Self::Wildcard { .. }
            | Self::Literal(_)
            | Self::Reference(_)
            | Self::Missing => {}
        }
    }

    /// The name of a variable or of an alias.
    pub fn variable(&self) -> Option<&Name> {
        match self {
            Self::Variable { name, .. } | Self::Alias { name, .. } => Some(name),
            _ => None,
        }
    }

    pub fn application(&self) -> Option<&Application> {
        match self {
            Self::Application(application) => Some(application),
            _ => None,
        }
    }

    /// As a pattern, it may match one term in several ways, which Tom tries in a loop.
    pub fn has_many_matches(&self) -> bool {
        self.is_star()
            || matches!(self, Self::Xml(_))
            || self.application().is_some_and(|list| list.theory.is_some())
    }

    pub fn is_star(&self) -> bool {
        matches!(self, Self::Variable { is_star: true, .. } | Self::Wildcard { is_star: true })
    }
}

/// Whether no literal that is written otherwise has the same value and is plain too.
pub fn is_plain_literal(literal: &str) -> bool {
    let is_plain_number = literal.parse::<i64>().is_ok_and(|number| number.to_string() == literal);
    let is_plain_text = literal.starts_with('"') && !literal.starts_with("\"\"\"")
        || literal.chars().count() == 3 && literal.starts_with('\'');
    is_plain_number || (is_plain_text && !literal.contains('\\'))
}

impl super::File {
    /// The `p` of `w@!p`, which decides whether the whole is a sublist.
    pub fn head_of(&self, mut id: TermId) -> TermId {
        while let TermKind::Alias { pattern, .. } | TermKind::Anti(pattern) = self[id].kind {
            id = pattern;
        }
        id
    }

    /// Returns a pattern without its aliases: the `p` of `v@w@p`.
    pub fn unaliased(&self, mut id: TermId) -> TermId {
        while let TermKind::Alias { pattern, .. } = self[id].kind {
            id = pattern;
        }
        id
    }
}
