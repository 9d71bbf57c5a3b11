//! `never-matches`, where a subject's declared Java type is one that no term of the pattern has.

use base::diagnostic::{Code, Diagnostic, a};

use super::Context;
use semantics::java::{Declaration, Type};
use semantics::signature::SortId;
use syntax::{Match, Subject, TermId, TermKind};

pub fn check(context: &Context, matches: &[&Match], found: &mut Vec<Diagnostic>) {
    for block in matches.iter().filter(|_| context.java.is_host()) {
        // The rules of one match mostly ask the same question.
        let mut last = None;
        for rule in block.rules.iter().filter(|rule| context.is_sound(rule.header)) {
            let warning = rule.matchings(block).find_map(|(pattern, subject)| {
                let subject = subject?;
                let needed = required_sort(context, pattern)?;
                if last.as_ref().is_none_or(|(asked, _)| *asked != (subject.term, needed)) {
                    last = Some((
                        (subject.term, needed),
                        unrelated_declaration(context, subject, needed),
                    ));
                }
                let (declaration, declared) = last.as_ref()?.1.as_ref()?;
                let [needed, declared] = [a(&context.signature[needed].name), a(declared)];
                let name = declaration.name.text();
                let message = format!(
                    "this pattern never matches: it needs {needed}, and `{name}` is {declared}"
                );
                let warning =
                    Diagnostic::new(Code::NeverMatches, context.file[pattern].span, message);
                Some(warning.related_in(super::boundary::typed_name(*declaration), "declared here"))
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
    context.typing.of_term(pattern).filter(|_| is_built).map(|found| found.sort)
}

/// With the name of the sort, or else of the class, that it is declared as.
fn unrelated_declaration<'j>(
    context: &'j Context,
    subject: &Subject,
    needed: SortId,
) -> Option<(Declaration<'j>, String)> {
    let java = context.java;
    let is_java = context.file[subject.term].kind.variable().is_some()
        && context.typing.of_pattern_variable(subject.term).is_none();
    let name = java
        .root()
        .name_at(context.file[subject.term].span.start)
        .filter(|name| is_java && !name.is_broken())?;
    let lookup = java.members().variable(name);
    let declaration = lookup.found.first().filter(|_| lookup.is_sure)?.declaration()?;
    if java.types().is_declared_as(declaration, needed) {
        return None;
    }
    let declared_type = java.types().declared_type(declaration);
    let sorts = java.types().sorts_of(&declared_type);
    let is_unrelated = match declared_type {
        Type::Unknown => false,
        _ if sorts.is_empty() => {
            java.conversions().are_disjoint(&declared_type, &java.types().class_of(needed))
        }
        _ => sorts.iter().all(|&sort| java.conversions().sorts_are_disjoint(sort, needed)),
    };
    let shown = || {
        sorts.first().map_or_else(
            || java.types().show(&declared_type),
            |&sort| context.signature[sort].name.to_string(),
        )
    };
    is_unrelated.then(|| (declaration, shown()))
}
