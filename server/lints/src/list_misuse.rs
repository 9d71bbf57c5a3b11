//! Constructed lists that the paper rejects and Tom 2.10 compiles.

use super::Context;
use base::diagnostic::{Code, Diagnostic, a};
use base::text::{Edit, Span};
use semantics::signature::Operator;
use syntax::{Match, TermId, TermKind};

pub fn check(context: &Context, _: &[&Match], found: &mut Vec<Diagnostic>) {
    let reread: rustc_hash::FxHashSet<TermId> = context.typing.reread.iter().copied().collect();
    for term in context.file.term_ids().filter(|&term| !context.file[term].is_pattern) {
        let (list, arguments) = match &context.file[term].kind {
            TermKind::Application(application) => (
                context.operator(term),
                application.arguments.iter().map(|argument| argument.term).collect(),
            ),
            TermKind::Xml(xml) => (
                context.signature.operator("concTNode").map(|id| &context.signature[id]),
                xml.nodes(),
            ),
            _ => continue,
        };
        let Some(list) = list.filter(|list| list.is_list()) else { continue };
        found.extend(
            arguments
                .into_iter()
                .filter_map(|argument| misuse(context, list, argument, reread.contains(&argument))),
        );
    }
}

fn misuse(
    context: &Context,
    list: &Operator,
    argument: TermId,
    is_reread: bool,
) -> Option<Diagnostic> {
    let (term, signature) = (&context.file[argument], context.signature);
    let argument_type = context.typing.of_term(argument)?;
    let warning = |message| Diagnostic::new(Code::ListMisuse, term.span, message);
    let described = |name| format!("`{name}` is {}", a(&argument_type.show(signature)));
    match &term.kind {
        TermKind::Variable { name, is_star: true } if is_reread => Some(
            warning(format!(
                "{}, an element of `{}`, yet it has a star",
                described(&name.text),
                list.name
            ))
            .fix(
                "Remove the star",
                Edit::replace(Span { start: name.span.end, end: term.span.end }, ""),
            ),
        ),
        TermKind::Variable { name, is_star: false } if is_reread => Some(
            warning(format!(
                "{}, a sublist of `{}`, yet it has no star",
                described(&name.text),
                list.name
            ))
            .fix("Add a star", Edit::insert(name.span.end, "*")),
        ),
        // Only a variable can be given a star, so any other sublist is fine if it is of this list.
        kind if kind.is_star() || is_reread => {
            let other = argument_type
                .decoration
                .map(|other| &signature[other])
                .filter(|other| other.is_list() && other.name != list.name)?;
            let element = signature.sort(list.element.as_ref()?)?;
            let message =
                format!("this sublist comes from `{}`, not from `{}`", other.name, list.name);
            let help = format!("`{}` does not take it apart as a list of its own", list.name);
            (!signature.hierarchy.is_subsort(argument_type.sort, element))
                .then(|| warning(message).help(help))
        }
        _ => None,
    }
}
