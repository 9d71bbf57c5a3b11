//! The islands that hold terms: matches, backquotes, and the scopes around them.

use super::{Name, TermId};
use base::text::Span;

#[derive(Debug)]
pub enum Island {
    Match(Match),
    Term(TermId),
    Scope(Scope),
}

/// A strategy, a transformation or a hook: its Java parameters have sorts in the islands inside.
#[derive(Debug)]
pub struct Scope {
    pub span: Span,
    pub parameters: Parameters,
    /// The term after a strategy's `extends`.
    pub default: Option<TermId>,
    pub islands: Vec<Island>,
}

#[derive(Debug)]
pub enum Parameters {
    Declared(Vec<super::Slot>),
    /// A hook's parameters take the sorts of the operator's arguments.
    OfHook {
        operator: Name,
        names: Vec<Name>,
    },
}

#[derive(Debug)]
pub struct Match {
    pub span: Span,
    /// The word that opens the match: `%match`, `visit`, `definition` or `rules`.
    pub keyword: Span,
    pub kind: MatchKind,
    pub rules: Vec<Rule>,
}

#[derive(Debug)]
pub enum MatchKind {
    Subjects(Vec<Subject>),
    Visit(Name),
    /// A definition of a model transformation. Each rule has a subject of its own.
    Definition,
    /// A Gom `rules` hook.
    Rewrite,
    /// A Gom `graphrules` hook, whose labels are left out.
    GraphRewrite,
}

impl Rule {
    /// Each pattern that must match for the rule to fire, with its subject. A `visit` has none.
    pub fn matchings<'a>(
        &'a self,
        block: &'a Match,
    ) -> impl Iterator<Item = (TermId, Option<&'a Subject>)> {
        self.condition.conjuncts().iter().flat_map(move |part| part.matchings(block))
    }
}

impl Match {
    pub fn subjects(&self) -> &[Subject] {
        match &self.kind {
            MatchKind::Subjects(subjects) => subjects,
            _ => &[],
        }
    }
}

#[derive(Debug)]
pub struct Subject {
    pub span: Span,
    pub sort: Option<Name>,
    pub term: TermId,
}

#[derive(Debug)]
pub struct Rule {
    pub span: Span,
    /// The rule's patterns and constraints.
    pub header: Span,
    pub label: Option<Name>,
    pub condition: Condition,
    pub action: Action,
}

#[derive(Debug)]
pub enum Condition {
    /// A rule's patterns, one for each subject of the match.
    Patterns(Vec<TermId>),
    Match {
        pattern: TermId,
        subject: Subject,
    },
    Comparison {
        left: TermId,
        operator: &'static str,
        right: TermId,
    },
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Condition {
    /// The parts that are neither `&&` nor `||`, in order.
    pub fn leaves(&self) -> Vec<&Condition> {
        match self {
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::leaves).collect(),
            leaf => vec![leaf],
        }
    }

    /// The parts that must all hold.
    pub fn conjuncts(&self) -> &[Condition] {
        match self {
            Self::All(parts) => parts,
            other => std::slice::from_ref(other),
        }
    }

    /// The patterns of a leaf, each with its subject.
    pub fn matchings<'a>(
        &'a self,
        block: &'a Match,
    ) -> impl Iterator<Item = (TermId, Option<&'a Subject>)> {
        let subject = move |position| match self {
            Self::Match { subject, .. } => Some(subject),
            _ => block.subjects().get(position),
        };
        self.patterns()
            .iter()
            .enumerate()
            .map(move |(position, &pattern)| (pattern, subject(position)))
    }

    /// Returns the patterns of a condition that is neither `&&` nor `||`.
    pub fn patterns(&self) -> &[TermId] {
        match self {
            Self::Patterns(patterns) => patterns,
            Self::Match { pattern, .. } => std::slice::from_ref(pattern),
            _ => &[],
        }
    }
}

#[derive(Debug)]
pub enum Action {
    Java { span: Span, islands: Vec<Island> },
    Term(TermId),
}

impl Action {
    pub fn islands(&self) -> &[Island] {
        match self {
            Self::Java { islands, .. } => islands,
            Self::Term(_) => &[],
        }
    }
}
