//! Programs that the paper types but Tom 2.10 refuses.

use super::Context;
use crate::syntax::{Match, TermId, TermKind};
use base::diagnostic::{Code, Diagnostic, a};
use base::text::{Edit, Span};

pub fn check(context: &Context, matches: &[&Match], found: &mut Vec<Diagnostic>) {
    for block in matches {
        found.extend(
            (0..block.subjects().len())
                .filter_map(|position| subject_above_pattern(context, block, position)),
        );
    }
    for list in context.file.term_ids().filter(|&term| context.file[term].is_pattern) {
        let Some(outer) = context.file[list].kind.application() else { continue };
        found.extend(
            outer
                .arguments
                .iter()
                .skip(1)
                .filter_map(|argument| nested_list(context, &outer.operator.text, argument.term)),
        );
    }
}

fn subject_above_pattern(context: &Context, block: &Match, position: usize) -> Option<Diagnostic> {
    let (signature, subject) = (context.signature, &block.subjects()[position]);
    let written = subject.sort.as_ref()?;
    let declared = signature.sort(&written.text)?;
    let headers = block.rules.iter().filter_map(|rule| rule.condition.conjuncts().first());
    let patterns = || {
        headers.clone().filter_map(|first| {
            first.matchings(block).find(|(_, of)| of.is_some_and(|of| of.span == subject.span))
        })
    };
    let sorted = || {
        patterns().filter_map(|(pattern, _)| Some((pattern, context.typing.of_term(pattern)?.sort)))
    };
    let is_application =
        |pattern| context.file[context.file.head_of(pattern)].kind.application().is_some();
    let (pattern, sort) = sorted().find(|&(pattern, sort)| {
        sort != declared
            && is_application(pattern)
            && signature.hierarchy.is_subsort(sort, declared)
    })?;
    let message = format!(
        "Tom 2.10 refuses {} pattern on a subject declared {}",
        a(&signature[sort].name),
        a(&written.text)
    );
    let warning = Diagnostic::new(Code::CompilerRejects, context.file[pattern].span, message)
        .related(written.span, "the subject is declared here")
        .help("leave the subject's sort out, and Tom infers it from the patterns");
    // Without the declaration, a variable would match only the join of the other patterns.
    let keeps_meaning = sorted().all(|(pattern, _)| is_application(pattern))
        || sorted().any(|(pattern, sort)| is_application(pattern) && sort == declared);
    let removal = Edit::replace(
        Span {
            start: written.span.start,
            end: written.span.end + spaces_at(context.text, written.span.end),
        },
        "",
    );
    Some(if keeps_meaning { warning.fix("Remove the subject's sort", removal) } else { warning })
}

fn spaces_at(text: &str, offset: u32) -> u32 {
    text[offset as usize..].bytes().take_while(u8::is_ascii_whitespace).count() as u32
}

fn nested_list(context: &Context, outer: &str, argument: TermId) -> Option<Diagnostic> {
    let TermKind::Application(inner) = &context.file[argument].kind else { return None };
    (inner.operator.text == outer
        && context
            .operator(argument)
            .is_some_and(|list| list.is_list() && !list.is_nesting_list()))
    .then_some(())?;
    let span = context.file[argument].span;
    let warning = Diagnostic::new(
        Code::CompilerRejects,
        span,
        format!("Tom 2.10 refuses a nested `{outer}` pattern that does not come first"),
    )
    .help("write its items in the outer list");
    let items = inner.arguments.first().zip(inner.arguments.last());
    Some(
        match items
            .map(|(first, last)| context.file[first.term].span.to(context.file[last.term].span))
        {
            Some(items) => {
                warning.fix("Flatten the list", Edit::replace(span, &context.text[items]))
            }
            None => warning,
        },
    )
}
