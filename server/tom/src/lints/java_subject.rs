//! `never-matches`, where a subject's declared Java type implements an unrelated sort.

use super::Context;
use crate::signature::{SortId, is_open_type};
use crate::syntax::java::{class_header, is_primitive, simple_name};
use crate::syntax::{Match, Subject, TermId, TermKind};
use crate::typing::VariableKind;
use base::diagnostic::{Code, Diagnostic, a};
use base::text::Span;

/// Confirming a find takes time in proportion to the file, so the bytes spent on that have a
/// budget.
const MOST_PARSED: usize = 32 << 20;

pub fn check(context: &Context, matches: &[&Match], found: &mut Vec<Diagnostic>) {
    let mut parses = MOST_PARSED / context.text.len().max(1) + 1;
    for block in matches {
        // The rules of one match mostly ask the same question.
        let mut last = None;
        for rule in block.rules.iter().filter(|rule| context.is_sound(rule.header)) {
            let warning = rule.matchings(block).find_map(|(pattern, subject)| {
                let (subject, sort) = (subject?, required_sort(context, pattern)?);
                if last.is_none_or(|(asked, _)| asked != (subject.term, sort)) {
                    last = Some((
                        (subject.term, sort),
                        unrelated_declaration(context, subject, sort, &mut parses),
                    ));
                }
                let (declaration, declared) = last?.1?;
                let [needed, declared] =
                    [sort, declared].map(|sort| a(&context.signature[sort].name));
                let name = &context.text[context.file[subject.term].span];
                let message = format!(
                    "this pattern never matches: it needs {needed}, and `{name}` is {declared}"
                );
                Some(
                    Diagnostic::new(Code::NeverMatches, context.file[pattern].span, message)
                        .related(declaration, "declared here"),
                )
            });
            found.extend(warning);
        }
    }
}

fn required_sort(context: &Context, pattern: TermId) -> Option<SortId> {
    let is_built = matches!(
        context.file[context.file.unaliased(pattern)].kind,
        TermKind::Application(_) | TermKind::Literal(_)
    );
    context.typing.of_term(pattern).filter(|_| is_built).map(|own| own.sort)
}

fn unrelated_declaration(
    context: &Context,
    subject: &Subject,
    needed: SortId,
    parses: &mut usize,
) -> Option<(Span, SortId)> {
    let (signature, variable) =
        (context.signature, &context.typing.bindings[context.typing.bindings.of(subject.term)?]);
    let unrelated = |class: &str| {
        (!class.is_empty()
            && simple_name(class) != simple_name(&signature[needed].class)
            && !is_open_type(class))
        .then_some(())?;
        let sorts: Vec<SortId> = signature.sorts_of_class(class).collect();
        sorts
            .first()
            .copied()
            .filter(|_| sorts.iter().all(|&sort| are_unrelated(context, sort, needed)))
    };
    match variable.kind {
        VariableKind::Pattern => None,
        VariableKind::Parameter { sort } => {
            Some((variable.name.span, unrelated(&signature[sort?].class)?))
        }
        VariableKind::JavaSubject { .. } => {
            unrelated(context.java.likely_type(&variable.name.text, subject.span.start)?)?;
            *parses = parses.checked_sub(1)?;
            let declared = context.java.declared_type(&variable.name.text, subject.span.start)?;
            Some((
                declared.written_type.to(declared.name),
                unrelated(&context.text[declared.written_type])?,
            ))
        }
    }
}

fn are_unrelated(context: &Context, one: SortId, other: SortId) -> bool {
    let signature = context.signature;
    let is_excused = signature.hierarchy.are_comparable(one, other)
        || signature.java_converts(one, other)
        || signature.java_converts(other, one);
    !is_excused && !may_be_above(context, one, other) && !may_be_above(context, other, one)
}

/// Whether the class of `upper` may well be a Java supertype of the class of `lower`.
fn may_be_above(context: &Context, upper: SortId, lower: SortId) -> bool {
    let (upper, lower) = (&context.signature[upper], &context.signature[lower]);
    let (above, below) = (simple_name(&upper.class), simple_name(&lower.class));
    let is_final = |class| is_primitive(class) || class == "String";
    if upper.is_gom || is_final(above) || is_final(below) {
        return false;
    }
    let header = |class: &str| {
        class_header(context.text, class)
            .or_else(|| class_header(&(context.class_source)(class)?, class))
    };
    let is_foreign =
        |class: &str, written: &str| written.contains('.') || context.java.may_import(class);
    let mut ancestors = vec![below.to_owned()];
    let mut next = 0;
    while let Some(class) = ancestors.get(next).filter(|_| next < MOST_ANCESTORS) {
        ancestors.extend(header(class).into_iter().flat_map(|header| header.supertypes));
        next += 1;
    }
    match header(above) {
        _ if ancestors.iter().any(|class| class == above) => true,
        Some(known) => {
            known.is_interface || (is_foreign(below, &lower.class) && header(below).is_none())
        }
        // Nothing is known but the names, such as `ATerm` and `ATermAppl`.
        None => is_foreign(above, &upper.class) || below.contains(above),
    }
}

const MOST_ANCESTORS: usize = 32;
