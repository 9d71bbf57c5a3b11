//! Algorithm Type2 of Liquori and Wack's Figure 5.

use base::diagnostic::{Code, Diagnostic};

use super::errors::{Reason, escape, mismatch, takes_no};
use super::{Declared, Guard};
use crate::program::*;
use crate::resolve::{Fault, fault};
use crate::types::{Type, TypeKind};

pub fn closed_term(
    program: &mut Program,
    body: TermId,
    declared: Option<Declared>,
) -> Result<Type, Fault> {
    match declared {
        Some((expected, name)) => {
            check(program, body, expected, Reason::Name(name), true).map(|()| expected)
        }
        None => type2(program, body),
    }
}

fn check(
    program: &mut Program,
    term: TermId,
    expected: Type,
    reason: Reason,
    may_be_stuck: bool,
) -> Result<(), Fault> {
    if may_be_stuck && is_stuck(program, term) {
        return stuck(program, term, expected);
    }
    let found = type2(program, term)?;
    if program.types.are_equal(found, expected) {
        Ok(())
    } else {
        mismatch(program, program[term].span, found, expected, reason, None)
    }
}

pub fn is_stuck(program: &Program, term: TermId) -> bool {
    match &program[term].kind {
        TermKind::Structure(members) => members.iter().all(|&member| is_stuck(program, member)),
        kind => matches!(kind, TermKind::Stk),
    }
}

/// (Term·Stuck)
pub fn stuck(program: &mut Program, term: TermId, expected: Type) -> Result<(), Fault> {
    if matches!(*program.types.kind(expected), TypeKind::Forall(bound, body) if bound == program.types.find(body))
    {
        let error = Diagnostic::new(
            Code::TypeMismatch,
            program[term].span,
            "`stk` cannot have the type `forall 'a. 'a`",
        );
        return fault(error.help("that type is falsehood, and a failure proves nothing"));
    }
    let mark = program.mark();
    if let TermKind::Structure(members) = program[term].kind.clone() {
        members.into_iter().try_for_each(|member| stuck(program, member, expected))?;
    }
    program.conclude(mark, term, expected);
    Ok(())
}

fn type_argument(program: &Program, term: TermId) -> Option<Type> {
    if let TermKind::Type(written) = program[term].kind { Some(written) } else { None }
}

fn type2(program: &mut Program, term: TermId) -> Result<Type, Fault> {
    let mark = program.mark();
    let found = match program[term].kind.clone() {
        // (Term·Var), (Term·Const)
        TermKind::Variable(variable) => program[variable].type_.ok_or(None)?,
        TermKind::Symbol(symbol) => program[symbol].scheme.ok_or(None)?,
        TermKind::Wildcard => program[term].type_.ok_or(None)?,
        TermKind::Literal(_, type_) => type_,
        TermKind::Type(_) => {
            return fault(Diagnostic::new(
                Code::TypeMismatch,
                program[term].span,
                "expected a term, found a type",
            ));
        }
        TermKind::Stk => {
            let error = Diagnostic::new(
                Code::CannotInfer,
                program[term].span,
                "nothing gives this `stk` a type",
            );
            return fault(error.help("put it in a structure, or name it: `def fail : TYPE = stk`"));
        }
        TermKind::Application(function, argument) => {
            let applied = type2(program, function)?;
            match (program.types.kind(applied).clone(), type_argument(program, argument)) {
                // (Term·Appl∀)
                (TypeKind::Forall(bound, body), Some(given)) => {
                    program.types.substitute(body, bound, given)
                }
                // (Term·Appl→)
                (TypeKind::Arrow(from, to), None) => {
                    check(program, argument, from, Reason::Argument(function), false)
                        .map(|()| to)?
                }
                (TypeKind::Forall(..), None) => {
                    return takes_no(
                        program,
                        function,
                        applied,
                        program[argument].span,
                        "term before it is given a `[TYPE]`",
                    );
                }
                (_, given) => {
                    return takes_no(
                        program,
                        function,
                        applied,
                        program[argument].span,
                        if given.is_some() { "type" } else { "argument" },
                    );
                }
            }
        }
        TermKind::Abstraction(pattern, body) => match type_argument(program, pattern.term) {
            // (Term·Abs∀)
            Some(bound) => {
                let body = type2(program, body)?;
                program.types.add(TypeKind::Forall(bound, body))
            }
            // (Term·Abs→)
            None => {
                let (from, to) = (type2(program, pattern.term)?, type2(program, body)?);
                keep_bound_types(program, &pattern, body)?;
                program.types.arrow(from, to)
            }
        },
        TermKind::Let { pattern, subject, body, .. } => {
            match (type_argument(program, pattern.term), type_argument(program, subject)) {
                // (Term·Match∀)
                (Some(bound), Some(given)) => {
                    let body = type2(program, body)?;
                    program.types.substitute(body, bound, given)
                }
                (Some(_), None) => {
                    return fault(Diagnostic::new(
                        Code::TypeMismatch,
                        program[subject].span,
                        "expected a `[TYPE]`, found a term",
                    ));
                }
                // (Term·Match→)
                (None, _) => {
                    let given = type2(program, subject)?;
                    check(program, pattern.term, given, Reason::Subject(subject), false)?;
                    let found = type2(program, body)?;
                    keep_bound_types(program, &pattern, body).map(|()| found)?
                }
            }
        }
        // (Term·Struct)
        TermKind::Structure(members) => {
            let first = members
                .iter()
                .copied()
                .find(|&member| !is_stuck(program, member))
                .unwrap_or(members[0]);
            let found = type2(program, first)?;
            members.into_iter().filter(|&member| member != first).try_for_each(|member| {
                check(program, member, found, Reason::Member(first), true)
            })?;
            found
        }
    };
    program.conclude(mark, term, found);
    Ok(found)
}

/// A type that a pattern binds may be in the type neither of the pattern nor of the body.
fn keep_bound_types(program: &mut Program, pattern: &Pattern, body: TermId) -> Result<(), Fault> {
    let scope = program[body].span;
    let is_bound_here = |variable: &&Variable| variable.is_type() && variable.scope.contains(scope);
    let bound: Vec<Type> = pattern
        .variables()
        .map(|variable| &program[variable])
        .filter(is_bound_here)
        .filter_map(|variable| variable.type_)
        .collect();
    for part in
        [pattern.term, body].into_iter().filter(|_| !bound.is_empty() && Guard::Rigidity.holds())
    {
        let found = program[part].type_.ok_or(None)?;
        if let Some(hidden) =
            program.types.variables(found).into_iter().find(|variable| bound.contains(variable))
        {
            return escape(
                program,
                program[part].span,
                "this",
                found,
                hidden,
                program[pattern.term].span,
            );
        }
    }
    Ok(())
}
