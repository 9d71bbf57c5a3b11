//! A backquote term as a tree of calls, kept small enough for javac and for the JVM.
//!
//! A part that grows too deep or too large moves into a method, and the user's Java in it stays behind as
//! that method's arguments: `make$f(make$f(… make$f(x$) …))` becomes `make$f(… term$1(x$) …)`.

use base::text::Span;
use semantics::signature::SortId;

use super::Writer;
use super::helpers::{Helper, Outlined};

/// javac recurses on nested calls, and its stack holds a few hundred.
const MOST_DEPTH: u32 = 48;

/// javac takes exponential time over nested calls around an argument that has an error.
const MOST_DEPTH_AROUND_JAVA: u32 = 10;

/// A method has at most 255 parameters, and a `long` counts twice.
const MOST_LEAVES: u32 = 100;

const MOST_CALLS: u32 = 1_000;

pub(super) struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
    /// The sort that the place of the expression asks for.
    pub sort: Option<SortId>,
    size: Size,
}

pub(super) enum ExpressionKind {
    Call(Callee, Vec<Expression>),
    /// The user's Java, with the reason for its sort, and the place of a star to leave out.
    Java {
        demand: Option<String>,
        star: Option<u32>,
    },
    /// Java of ours that names no local.
    Constant(String),
    /// Java of ours that names a local.
    Local(String),
}

pub(super) enum Callee {
    Helper(Helper),
    Outlined { name: String, needs_instance: bool },
    Unknown,
}

#[derive(Clone, Copy, Default)]
struct Size {
    depth: u32,
    calls: u32,
    /// The parts that only make sense where the backquote is.
    leaves: u32,
}

impl Size {
    fn around(arguments: &[Expression]) -> Self {
        arguments.iter().map(|argument| argument.size).fold(
            Self { depth: 1, calls: 1, leaves: 0 },
            |all, one| Self {
                depth: all.depth.max(one.depth + 1),
                calls: all.calls + one.calls,
                leaves: all.leaves + one.leaves,
            },
        )
    }

    fn is_too_large(self) -> bool {
        let most_depth = if self.leaves > 0 { MOST_DEPTH_AROUND_JAVA } else { MOST_DEPTH };
        self.depth > most_depth || self.calls > MOST_CALLS || self.leaves > MOST_LEAVES
    }
}

impl Expression {
    pub fn leaf(kind: ExpressionKind, span: Span, sort: Option<SortId>) -> Self {
        let leaves = u32::from(!matches!(kind, ExpressionKind::Constant(_)));
        Self { kind, span, sort, size: Size { leaves, ..Size::default() } }
    }

    /// Makes a literal, which may move into a method as it is.
    pub fn literal(demand: Option<String>, span: Span, sort: Option<SortId>) -> Self {
        Self {
            kind: ExpressionKind::Java { demand, star: None },
            span,
            sort,
            size: Size::default(),
        }
    }

    /// Whether the expression must stay where the backquote is. An outlined call does as a whole.
    fn stays(&self) -> bool {
        self.size.leaves > 0 && !matches!(self.kind, ExpressionKind::Call(Callee::Helper(_), _))
    }

    /// Replaces each part that must stay by a parameter, and moves it to `leaves`.
    fn take_leaves(&mut self, leaves: &mut Vec<Expression>) {
        if self.stays() {
            let parameter = Self::leaf(
                ExpressionKind::Local(format!("${}", leaves.len() + 1)),
                self.span,
                self.sort,
            );
            leaves.push(std::mem::replace(self, parameter));
        } else if let ExpressionKind::Call(_, arguments) = &mut self.kind {
            arguments.iter_mut().for_each(|argument| argument.take_leaves(leaves));
        }
    }

    fn each_part<'e>(&'e self, visit: &mut impl FnMut(&'e Self)) {
        visit(self);
        if let ExpressionKind::Call(_, arguments) = &self.kind {
            arguments.iter().for_each(|argument| argument.each_part(visit));
        }
    }
}

impl Writer<'_> {
    /// Makes a call, after outlining its arguments if it would be too large with them.
    pub(super) fn call(
        &mut self,
        callee: Callee,
        mut arguments: Vec<Expression>,
        span: Span,
        sort: Option<SortId>,
    ) -> Expression {
        if Size::around(&arguments).is_too_large() {
            let is_worth_it = |argument: &Expression| {
                matches!(argument.kind, ExpressionKind::Call(Callee::Helper(_), _))
                    && argument.size.depth > 1
            };
            arguments =
                arguments
                    .into_iter()
                    .map(|argument| {
                        if is_worth_it(&argument) { self.outlined_call(argument) } else { argument }
                    })
                    .collect();
        }
        let mut size = Size::around(&arguments);
        size.leaves += u32::from(matches!(callee, Callee::Unknown));
        Expression { kind: ExpressionKind::Call(callee, arguments), span, sort, size }
    }

    fn needs_instance(&self, expression: &Expression) -> bool {
        let mut needs = false;
        expression.each_part(&mut |part| {
            needs |= match part.kind {
                ExpressionKind::Call(
                    Callee::Helper(Helper::Operator(id, _) | Helper::List(id, _)),
                    _,
                ) => self.program.needs_instance(id),
                ExpressionKind::Call(Callee::Outlined { needs_instance, .. }, _) => needs_instance,
                _ => false,
            }
        });
        needs
    }

    fn outlined_call(&mut self, mut expression: Expression) -> Expression {
        let (span, sort, mut leaves) = (expression.span, expression.sort, Vec::new());
        expression.take_leaves(&mut leaves);
        self.outlined += 1;
        let name = format!("term${}", self.outlined);
        let callee = Callee::Outlined {
            name: name.clone(),
            needs_instance: self.needs_instance(&expression),
        };
        self.outline(Outlined::Term { node: self.view.node, name, expression });
        let size = Size { depth: 1, calls: 1, leaves: u32::from(!leaves.is_empty()) };
        Expression { kind: ExpressionKind::Call(callee, leaves), span, sort, size }
    }

    pub(super) fn outlined_term(&mut self, name: &str, expression: &Expression) {
        let mut parameters = Vec::new();
        expression.each_part(&mut |part| {
            if let ExpressionKind::Local(parameter) = &part.kind {
                parameters.push(format!("{} {parameter}", self.program.class_of(part.sort)));
            }
        });
        self.start_helper(self.needs_instance(expression), true);
        let result = self.class(expression.sort);
        self.make(&format!("{result} {name}({})", parameters.join(", ")));
        self.braced(|writer| {
            writer.line_for("return ", expression.span);
            writer.expression(expression, &mut writer.line_of(expression.span));
            writer.make(";");
        });
    }

    pub(super) fn line_of(&self, span: Span) -> u32 {
        self.view.source.lines().line_of(span.start)
    }

    /// Writes an expression. `line` is the source line that the output is at: an argument on another
    /// starts a new line, so that a stack trace shows its own.
    pub(super) fn expression(&mut self, expression: &Expression, line: &mut u32) {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Constant(java) | ExpressionKind::Local(java) => {
                self.make_for(java, span)
            }
            ExpressionKind::Java { demand, star } => {
                let start = self.out.end();
                if let Some(star) = *star {
                    self.spliced_callee(Span { end: star, ..span });
                }
                self.java(Span { start: star.map_or(span.start, |star| star + 1), ..span });
                self.out.demands.extend(demand.iter().map(|reason| {
                    (Span { start, end: self.out.text.len() as u32 }, reason.clone())
                }));
            }
            ExpressionKind::Call(callee, arguments) => {
                let name = match callee {
                    Callee::Helper(helper) => self.helper(*helper),
                    Callee::Outlined { name, .. } => name.clone(),
                    Callee::Unknown => format!("new {}", crate::program::UNKNOWN),
                };
                self.make_for(&(name + "("), span);
                for (position, argument) in arguments.iter().enumerate() {
                    let next_line = self.line_of(argument.span);
                    let is_later = next_line > *line;
                    self.make_for(
                        if position == 0 {
                            ""
                        } else if is_later {
                            ","
                        } else {
                            ", "
                        },
                        span,
                    );
                    if is_later {
                        *line = next_line;
                        self.aligned(argument.span.start, Self::new_line);
                    }
                    self.expression(argument, line);
                }
                self.make_for(")", span);
            }
        }
    }
}
