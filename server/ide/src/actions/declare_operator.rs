//! With the pattern `neg(e)` where an `Expr` is expected, `Expr = zero()` becomes `Expr = zero() |
//! neg(e:Expr)`.

use super::super::{FileEdits, source_of};
use super::add_include::import;
use super::{Offers, free_name, indentation, separator_after};
use base::diagnostic::{Code, Diagnostic};
use base::text::Edit;
use semantics::signature::builtin_file;
use syntax::TermKind;

pub fn offer(offers: &mut Offers, diagnostic: &Diagnostic) {
    if diagnostic.code == Code::UnknownOperator
        && let Some((title, file)) = declaration(offers, diagnostic)
    {
        offers.add_in(&title, file);
    }
}

fn declaration(offers: &Offers, diagnostic: &Diagnostic) -> Option<(String, FileEdits)> {
    let analysis = offers.analysis;
    let (file, signature, typing) = (analysis.file(), analysis.signature(), analysis.typing());
    let (term, application) = offers.application(diagnostic.span)?;
    let sort = &signature[typing.of_term(term)?.sort];
    let source =
        source_of(analysis, sort.location.as_ref()?).filter(|source| !source.is_library)?;
    let module =
        source.syntax.modules.iter().find(|module| module.span.contains(sort.declaration))?;
    let definition = module.sorts.iter().rfind(|definition| definition.name.text == sort.name)?;

    let sort_of = |term| {
        let declared_sort = typing.of_term(term).map(|found| &signature[found.sort]);
        declared_sort
            .filter(|declared| declared.is_gom || builtin_file(&declared.name).is_some())
            .map_or(&*sort.name, |declared| &declared.name)
    };
    let is_star = |term| file[file.head_of(term)].kind.is_star();
    let existing = || {
        module
            .sorts
            .iter()
            .filter(|other| other.name.text == sort.name)
            .flat_map(|other| &other.operators)
            .flat_map(|operator| operator.domain.slots())
    };
    let mut slots: Vec<(String, &str)> = Vec::new();
    for argument in application.arguments.iter().filter(|argument| !is_star(argument.term)) {
        let argument_sort = sort_of(argument.term);
        let named = argument.slot.as_deref().or(file[argument.term].kind.variable());
        let stem = named.map_or_else(
            || {
                if matches!(file[argument.term].kind, TermKind::Literal(_)) {
                    "value".into()
                } else {
                    argument_sort.to_lowercase()
                }
            },
            |name| name.text.to_string(),
        );
        let is_free = |name: &String| {
            slots.iter().all(|(taken, _)| taken != name)
                && existing().all(|slot| slot.name.text != *name || slot.sort.text == argument_sort)
                && !syntax::tokens::is_keyword(name)
        };
        slots.push((free_name(&stem, is_free)?, argument_sort));
    }
    let domain = match slots.len() < application.arguments.len() {
        true => format!("{}*", slots.first().map_or(&*sort.name, |(_, element)| element)),
        false => {
            slots.iter().map(|(name, sort)| format!("{name}:{sort}")).collect::<Vec<_>>().join(", ")
        }
    };
    let declared = format!("{}({domain})", application.operator.text);

    let (text, last) = (&**source.text, definition.operators.last()?);
    let is_on_own_line =
        text[base::text::line_around(text, last.span.start)].trim_start().starts_with('|');
    let (offset, separator) = if is_on_own_line {
        separator_after(text, last.span.end, indentation(text, last.span.start))
    } else {
        (last.span.end, " ".into())
    };
    let mut edits = vec![Edit::insert(offset, format!("{separator}| {declared}"))];
    let mut lacking: Vec<&str> = slots
        .iter()
        .map(|(_, sort)| *sort)
        .filter(|sort| {
            builtin_file(sort).is_some() && module.imports.iter().all(|name| name.text != *sort)
        })
        .collect();
    lacking.sort_unstable();
    lacking.dedup();
    edits.extend((!lacking.is_empty()).then(|| import(text, module, &lacking.join(" "))));
    Some((
        format!("Declare `{declared}` in `{}`", sort.name),
        FileEdits { text: source.text.clone(), edits },
    ))
}
