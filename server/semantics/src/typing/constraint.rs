//! Constraints, each with the place and the reason that it comes from.

use super::Type;
use crate::signature::{OperatorId, Signature, SortId};
use base::diagnostic::a;
use base::text::Span;
use syntax::TermId;

/// The α of the paper. Each term, each variable and each subject has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeVariable(pub(super) u32);

impl TypeVariable {
    pub fn of(term: TermId) -> Self {
        Self(term.index() as u32)
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand<Ground = Type> {
    Variable(TypeVariable),
    Ground(Ground),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Subtype,
    /// One side must be below the other. This is tested on the solution, and narrows neither side.
    Comparable,
}

#[derive(Clone, Copy, Debug)]
pub struct Constraint {
    pub left: TypeVariable,
    pub relation: Relation,
    pub right: Operand,
    pub force: Force,
    /// Whether the constraint relates only the sorts, and leaves the decorations free.
    pub is_on_sorts: bool,
    pub origin: Origin,
}

/// How a constraint may give way. They are solved in this order, so that a mistake in an action is
/// blamed there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Force {
    Pattern,
    Action,
    /// Tom leaves it to javac, so Java's conversions satisfy it too.
    Java,
    /// As `Java`, for an argument of a constructed list, which may also be read as the other thing:
    /// sublist or element.
    ListArgument {
        otherwise: SortId,
    },
    /// The constraint counts only for a variable that no other constraint informs.
    Fallback,
}

impl Force {
    pub(super) fn turn(self) -> u8 {
        match self {
            Self::Pattern => 0,
            Self::Action => 1,
            Self::Java | Self::ListArgument { .. } => 2,
            Self::Fallback => 3,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub reason: Reason,
    /// What to mark if the constraint fails.
    pub span: Span,
    pub term: Option<TermId>,
    /// What asks for it, such as the operator around the term.
    pub because: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Variable,
    StarVariable,
    Builds(OperatorId),
    Slot(OperatorId, usize),
    List(OperatorId),
    Element(OperatorId),
    Merge(OperatorId),
    Star(OperatorId),
    Pattern,
    Subject,
    DeclaredSubject,
    Downcast,
    Result,
    Default,
    Literal,
    Alias,
    Anti,
    Alternative,
    Disjunction,
    Comparison,
    Parameter,
    Xml,
    InXml,
}

impl Reason {
    /// The inference rule of Figure 4, or in lower case the extension, that makes the constraint.
    pub fn rule(self) -> &'static str {
        match self {
            Self::Variable => "CT-VAR",
            Self::StarVariable => "CT-SVAR",
            Self::Builds(_) | Self::Slot(..) => "CT-FUN",
            Self::List(_) => "CT-EMPTY",
            Self::Element(_) => "CT-ELEM",
            Self::Merge(_) => "CT-MERGE",
            Self::Star(_) => "CT-STAR",
            Self::Pattern | Self::Subject | Self::DeclaredSubject => "CT-MATCH",
            Self::Result => "CT-RULE",
            Self::Default => "default",
            Self::Downcast => "downcast",
            Self::Literal => "literal",
            Self::Alias => "alias",
            Self::Anti => "anti",
            Self::Alternative | Self::Disjunction => "disjunction",
            Self::Comparison => "comparison",
            Self::Parameter => "parameter",
            Self::Xml | Self::InXml => "xml",
        }
    }

    /// Whether the constraint says what a term is, rather than what its position needs.
    pub fn is_intrinsic(self) -> bool {
        matches!(
            self,
            Self::Builds(_)
                | Self::List(_)
                | Self::Literal
                | Self::Disjunction
                | Self::Parameter
                | Self::Xml
        )
    }
}

impl Constraint {
    /// Why a ground constraint holds: "slot `n` of `suc` needs a `Pos`".
    pub fn describe(&self, signature: &Signature) -> String {
        let Operand::Ground(ground) = self.right else { return "it follows from this".into() };
        let sort = a(&signature[ground.sort].name);
        let name = |operator: OperatorId| &signature[operator].name;
        match self.origin.reason {
            Reason::Builds(operator) | Reason::List(operator) => {
                format!("`{}` builds {sort}", name(operator))
            }
            Reason::Slot(operator, slot) => match signature[operator].slots[slot].name.as_str() {
                "" => format!("argument {} of `{}` needs {sort}", slot + 1, name(operator)),
                slot => format!("slot `{slot}` of `{}` needs {sort}", name(operator)),
            },
            Reason::Element(list) => format!("an element of `{}` must be {sort}", name(list)),
            Reason::Merge(list) | Reason::Star(list) => {
                format!("a sublist of `{}` is {}", name(list), a(&ground.show(signature)))
            }
            Reason::DeclaredSubject | Reason::Downcast => format!("the subject is declared {sort}"),
            Reason::Result => format!("the result of this rule must be {sort}"),
            Reason::Default => {
                format!("a strategy extends {sort}, such as `Identity()` or `Fail()`")
            }
            Reason::Literal => format!("this literal is {sort}"),
            Reason::Disjunction => format!("each of these operators builds {sort}"),
            Reason::Parameter => format!("this parameter is {sort}"),
            Reason::Xml => format!("XML stands for {sort}"),
            _ => format!("this place needs {sort}"),
        }
    }
}
