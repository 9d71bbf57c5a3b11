//! Type errors, with both types and both places.

use base::diagnostic::{Code, Diagnostic};
use base::text::Span;

use crate::program::{Program, TermId};
use crate::resolve::{Fault, fault};
use crate::types::{Clash, Names, Type, TypeKind};

/// The construct that demands a type.
#[derive(Clone, Copy)]
pub enum Reason {
    /// The function that takes the term.
    Argument(TermId),
    /// The first member of the structure.
    Member(TermId),
    /// What is matched against the pattern.
    Subject(TermId),
    /// The left side of the condition.
    Compared(TermId),
    /// The name whose type it is.
    Name(Span),
}

/// `found` is the type of what stands at `span`.
pub fn mismatch<T>(
    program: &Program,
    span: Span,
    found: Type,
    expected: Type,
    reason: Reason,
    clash: Option<Clash>,
) -> Result<T, Fault> {
    let mut names = Names::new(&program.types);
    let [wanted, given] = [expected, found].map(|type_| names.show(type_));
    let culprits = match clash {
        Some(Clash::Different(one, other)) => vec![one, other],
        Some(Clash::Escape(rigid)) => vec![rigid],
        _ => vec![],
    };
    let (place, because) = match reason {
        Reason::Argument(function) => (program[function].span, format!("this takes `{wanted}`")),
        Reason::Member(first) => (
            program[first].span,
            format!("this member is `{wanted}`, and a structure has one type"),
        ),
        Reason::Subject(subject) => (program[subject].span, format!("the subject is `{wanted}`")),
        Reason::Compared(left) => {
            (program[left].span, format!("it is compared with this `{wanted}`"))
        }
        Reason::Name(name) => (name, format!("the type of this name asks for `{wanted}`")),
    };
    let error =
        Diagnostic::new(Code::TypeMismatch, span, format!("expected `{wanted}`, found `{given}`"))
            .related(place, because);
    let rigid = |type_: &Type| matches!(program.types.kind(*type_), TypeKind::Rigid { .. });
    fault(
        match (
            culprits.iter().find_map(|&culprit| Some((culprit, hiding_pattern(program, culprit)?))),
            clash,
        ) {
            (Some((hidden, pattern)), _) => hidden_by(
                Diagnostic { code: Code::OpaqueVariable, ..error },
                &names.show(hidden),
                pattern,
            ),
            (_, Some(Clash::Infinite)) => error.help("the type would have to hold itself"),
            _ if let Some(culprit) = culprits.into_iter().find(rigid) => error.help(format!(
                "`{}` stands for every type, so it cannot be a particular one",
                names.show(culprit)
            )),
            _ => error,
        },
    )
}

pub fn hiding_pattern(program: &Program, of: Type) -> Option<Span> {
    if let TypeKind::Rigid { hidden_by, .. } = program.types.kind(of) { *hidden_by } else { None }
}

fn hidden_by(error: Diagnostic, hidden: &str, pattern: Span) -> Diagnostic {
    error
        .related(pattern, format!("this pattern hides `{hidden}`"))
        .help(format!("each match may bring another `{hidden}`, so nothing outside can rely on it"))
}

/// What stands at `span` has a type that holds one that `pattern` hides.
pub fn escape<T>(
    program: &Program,
    span: Span,
    what: &str,
    found: Type,
    hidden: Type,
    pattern: Span,
) -> Result<T, Fault> {
    let mut names = Names::new(&program.types);
    let [found, hidden] = [found, hidden].map(|type_| names.show(type_));
    let message = format!("{what} has the type `{found}`, but `{hidden}` is hidden by a pattern");
    fault(hidden_by(Diagnostic::new(Code::OpaqueVariable, span, message), &hidden, pattern))
}

pub fn takes_no<T>(
    program: &Program,
    function: TermId,
    found: Type,
    argument: Span,
    what: &str,
) -> Result<T, Fault> {
    let shown = Names::new(&program.types).show(found);
    let error = Diagnostic::new(
        Code::TypeMismatch,
        program[function].span,
        format!("this is `{shown}`, which takes no {what}"),
    );
    let error = error.related(argument, "but it is given this");
    fault(match hiding_pattern(program, found) {
        Some(pattern) => {
            hidden_by(Diagnostic { code: Code::OpaqueVariable, ..error }, &shown, pattern)
        }
        None => error,
    })
}

/// Unifies the type that was found with the one that is expected, or reports why they differ.
pub fn expect(
    program: &mut Program,
    span: Span,
    found: Type,
    expected: Type,
    reason: Reason,
) -> Result<(), Fault> {
    program
        .types
        .unify(found, expected)
        .or_else(|clash| mismatch(program, span, found, expected, reason, Some(clash)))
}

/// The two sides of the arrow that `found`, the type of `function`, is or is made to be.
pub fn as_arrow(
    program: &mut Program,
    function: TermId,
    found: Type,
    argument: Span,
) -> Result<(Type, Type), Fault> {
    match *program.types.kind(found) {
        TypeKind::Arrow(from, to) => Ok((from, to)),
        TypeKind::Variable(level) => {
            let [from, to] = [(); 2].map(|()| program.types.fresh(level));
            let arrow = program.types.arrow(from, to);
            _ = program.types.unify(found, arrow);
            Ok((from, to))
        }
        _ => takes_no(program, function, found, argument, "argument"),
    }
}
