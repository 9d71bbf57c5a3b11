//! What a rule asks for, with its names resolved and its shorthands gone.

use base::text::Span;
use semantics::signature::{OperatorId, SortId};
use semantics::typing::VariableId;
use smol_str::SmolStr;
use syntax::{TermId, Theory};

#[derive(Debug)]
pub(crate) struct Rule {
    pub span: Span,
    pub condition: Goal,
    /// The rule's variables that its action uses.
    pub used: Vec<VariableId>,
    /// All the variables of its patterns, which a debugger may want to see.
    pub variables: Vec<VariableId>,
    pub has_label: bool,
}

#[derive(Debug)]
pub(crate) enum Goal {
    /// A pattern for the subject with this number.
    Subject(usize, Pattern),
    /// `pattern << subject`
    Match(Pattern, Operand),
    Comparison {
        left: Operand,
        operator: &'static str,
        right: Operand,
    },
    All(Vec<Goal>),
    Any(Vec<Goal>),
}

/// A term that Java computes.
#[derive(Debug)]
pub(crate) struct Operand {
    pub term: TermId,
    pub span: Span,
    pub sort: Option<SortId>,
    /// The rule's variables that the term uses.
    pub needs: Vec<VariableId>,
    /// The variable, if the term is only that.
    pub variable: Option<VariableId>,
}

#[derive(Debug)]
pub(crate) struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

/// A constant as the host language writes it.
pub(crate) type Literal = SmolStr;

#[derive(Debug)]
pub(crate) enum PatternKind {
    Anything,
    /// A variable that occurs nowhere else. It asks for nothing, and only a debugger may read it.
    Unused(VariableId),
    /// `is_outer` says that an enclosing rule has bound the variable.
    Variable {
        id: VariableId,
        sort: Option<SortId>,
        is_outer: bool,
    },
    /// `x@p` is both `x` and `p`.
    Both(Box<[Pattern; 2]>),
    Not(Box<Pattern>),
    Literals(Vec<Literal>),
    /// Each argument comes with its position in each of the operators.
    Application {
        operators: Vec<OperatorId>,
        arguments: Vec<(Vec<usize>, Pattern)>,
    },
    List {
        operator: OperatorId,
        theory: Option<Theory>,
        items: Vec<Item>,
    },
}

#[derive(Debug)]
pub(crate) struct Item {
    pub pattern: Pattern,
    /// Whether the pattern is for any number of elements, and not for one.
    pub is_sublist: bool,
}

impl Pattern {
    /// Visits the variables, and tells of each whether it is under a `!`.
    pub fn each_variable(&self, is_negated: bool, visit: &mut impl FnMut(VariableId, bool)) {
        match &self.kind {
            PatternKind::Anything | PatternKind::Unused(_) | PatternKind::Literals(_) => {}
            PatternKind::Variable { id, .. } => visit(*id, is_negated),
            PatternKind::Both(both) => {
                both.iter().for_each(|part| part.each_variable(is_negated, visit))
            }
            PatternKind::Not(negated) => negated.each_variable(true, visit),
            PatternKind::Application { arguments, .. } => {
                arguments.iter().for_each(|(_, argument)| argument.each_variable(is_negated, visit))
            }
            PatternKind::List { items, .. } => {
                items.iter().for_each(|item| item.pattern.each_variable(is_negated, visit))
            }
        }
    }

    pub fn binds(&self, variable: VariableId) -> bool {
        let mut binds = false;
        self.each_variable(false, &mut |id, is_negated| binds |= id == variable && !is_negated);
        binds
    }

    pub fn is_anything(&self) -> bool {
        matches!(self.kind, PatternKind::Anything)
    }
}

impl Goal {
    /// Whether the goal gives a variable a value, on some side of each `||`.
    pub fn binds(&self, variable: VariableId) -> bool {
        match self {
            Self::Subject(_, pattern) | Self::Match(pattern, _) => pattern.binds(variable),
            Self::Comparison { .. } => false,
            Self::All(parts) | Self::Any(parts) => parts.iter().any(|part| part.binds(variable)),
        }
    }

    /// Adds the variables that the goal reads: in its terms, and under its `!`.
    pub fn add_needs(&self, needs: &mut Vec<VariableId>) {
        match self {
            Self::Subject(_, pattern) | Self::Match(pattern, _) => {
                pattern.each_variable(false, &mut |id, is_negated| {
                    needs.extend(is_negated.then_some(id))
                });
                if let Self::Match(_, subject) = self {
                    needs.extend(&subject.needs);
                }
            }
            Self::Comparison { left, right, .. } => {
                needs.extend(left.needs.iter().chain(&right.needs))
            }
            Self::All(parts) | Self::Any(parts) => {
                parts.iter().for_each(|part| part.add_needs(needs))
            }
        }
    }
}
