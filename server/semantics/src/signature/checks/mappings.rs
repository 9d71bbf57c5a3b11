//! `%typeterm`, `%op`, `%oplist`, `%oparray` and the head of a `%strategy`.

use base::text::Edit;
use rustc_hash::FxHashMap;

use super::{duplicate_slots, repeated_parameter};
use crate::signature::{STRATEGY, Signature, Source};
use base::diagnostic::{Code, Diagnostic, counted, quoted};
use syntax::tokens::{Token, TokenKind, is_word_byte, tokens};
use syntax::{Member, Name, OperatorKeyword, OperatorMapping, SortMapping};

/// The members that a mapping may have, each with its usual parameters. `None` asks for those of
/// `%typeterm`.
pub fn members_of(
    keyword: Option<OperatorKeyword>,
) -> &'static [(&'static str, &'static [&'static str])] {
    match keyword {
        None => &[("implement", &[]), ("is_sort", &["t"]), ("equals", &["a", "b"])],
        Some(OperatorKeyword::List) => &[
            ("is_fsym", &["t"]),
            ("make_empty", &[]),
            ("make_insert", &["e", "l"]),
            ("get_head", &["l"]),
            ("get_tail", &["l"]),
            ("is_empty", &["l"]),
        ],
        Some(OperatorKeyword::Array) => &[
            ("is_fsym", &["t"]),
            ("make_empty", &["n"]),
            ("make_append", &["e", "l"]),
            ("get_element", &["l", "n"]),
            ("get_size", &["l"]),
        ],
        Some(_) => &[
            ("is_fsym", &["t"]),
            ("make", &[]),
            ("get_slot", &["slot", "t"]),
            ("get_default", &["slot"]),
            ("implement", &[]),
        ],
    }
}

pub fn check(signature: &Signature, source: &Source, errors: &mut Vec<Diagnostic>) {
    for mapping in &source.syntax.sorts {
        errors.extend(
            mapping.supersort.iter().filter_map(|supersort| signature.check_sort(supersort)),
        );
        errors.extend(cycle(signature, source, mapping));
        errors.extend(check_sort_members(source, mapping));
    }
    let mut lacks_strategies = signature.is_complete && signature.sort(STRATEGY).is_none();
    for mapping in &source.syntax.operators {
        errors.extend(
            mapping
                .sort
                .iter()
                .chain(mapping.domain.sorts())
                .filter_map(|sort| signature.check_sort(sort)),
        );
        duplicate_slots(&mapping.name, &mapping.domain, errors);
        let Name { text: name, span } = &mapping.name;
        match mapping.keyword {
            OperatorKeyword::Strategy { visits: 0 } => errors.push(
                Diagnostic::new(
                    Code::BadStrategy,
                    *span,
                    format!("strategy `{name}` visits nothing"),
                )
                .help("add a `visit Sort { … }` block"),
            ),
            OperatorKeyword::Strategy { .. } if std::mem::take(&mut lacks_strategies) => errors
                .push(
                    Diagnostic::new(
                        Code::BadStrategy,
                        *span,
                        format!("strategy `{name}` needs the strategy library"),
                    )
                    .help("add `%include { sl.tom }`"),
                ),
            OperatorKeyword::Strategy { .. } | OperatorKeyword::Transformation => {}
            _ => check_members(source, mapping, errors),
        }
    }
    errors.extend(source.syntax.linked_sorts.iter().filter_map(|sort| signature.check_sort(sort)));
}

fn cycle(signature: &Signature, source: &Source, mapping: &SortMapping) -> Option<Diagnostic> {
    let sort = signature
        .sort(&mapping.name.text)
        .filter(|sort| signature.hierarchy.cycles.contains(sort))?;
    let supersort = mapping
        .supersort
        .as_ref()
        .filter(|_| signature[sort].location == Some(source.location(mapping.name.span)))?;
    let chain = signature
        .hierarchy
        .ancestors(signature.sort(&supersort.text)?)
        .map(|above| signature[above].name.as_str());
    let chain = chain.take(10).collect::<Vec<_>>().join("` extends `");
    let message = format!("`{0}` is its own supersort: `{0}` extends `{chain}`", mapping.name.text);
    Some(Diagnostic::new(Code::SubtypeCycle, supersort.span, message))
}

fn check_sort_members(source: &Source, mapping: &SortMapping) -> Vec<Diagnostic> {
    let mut errors = check_each(source, &mapping.members, None);
    let Name { text: name, span } = &mapping.name;
    if errors.is_empty() && mapping.members.iter().all(|member| member.name.text != "implement") {
        let message = format!("the sort `{name}` does not say which Java type implements it");
        let help = format!("add `implement {{ {name} }}` as its first member");
        errors.push(Diagnostic::new(Code::BadMapping, *span, message).help(help));
    }
    errors
}

fn check_each(
    source: &Source,
    members: &[Member],
    operator: Option<&OperatorMapping>,
) -> Vec<Diagnostic> {
    let mut seen = FxHashMap::default();
    let check = |member: &Member| {
        let name = &member.name;
        let slot =
            member.parameters.first().filter(|_| matches!(&*name.text, "get_slot" | "get_default"));
        let first = seen.insert((name.text.clone(), slot.map(|slot| slot.text.clone())), name.span);
        let repeated = first.map(|first| {
            Diagnostic::new(Code::BadMapping, name.span, format!("`{}` is given twice", name.text))
                .related(first, "first given here")
        });
        check_member(member, operator)
            .or(repeated)
            .or_else(|| {
                repeated_parameter(
                    &member.parameters[usize::from(slot.is_some())..],
                    Code::BadMapping,
                )
            })
            .or_else(|| unknown_parameter(source, member))
    };
    members.iter().filter_map(check).collect()
}

/// Tom puts an argument in the place of `$x`, and leaves any other such word for javac to refuse.
fn unknown_parameter(source: &Source, member: &Member) -> Option<Diagnostic> {
    let text = &**source.text;
    let names = || member.parameters.iter().map(|parameter| parameter.text.as_str());
    let is_unknown = |token: &Token| {
        let name = text[token.span].strip_prefix('$').filter(|_| token.kind == TokenKind::Word);
        name.is_some_and(|name| !name.is_empty() && !names().any(|parameter| parameter == name))
            && !text[..token.span.start as usize].ends_with('.')
    };
    // Nearly all bodies pass this, and need no closer look.
    let names_parameter = |after: &str| {
        names().any(|parameter| {
            after
                .strip_prefix(parameter)
                .is_some_and(|rest| !rest.bytes().next().is_some_and(is_word_byte))
        })
    };
    let body = &text[member.body];
    let mut after_dollars = memchr::memchr_iter(b'$', body.as_bytes()).map(|at| &body[at + 1..]);
    if member.name.text == "implement" || after_dollars.all(names_parameter) {
        return None;
    }
    let span = tokens(text, member.body).find(is_unknown)?.span;
    let written = &text[span];
    // Java's own names may start with a dollar too.
    let syntax = &source.syntax;
    let is_in_mapping = |at: usize| {
        let mut all = syntax
            .sorts
            .iter()
            .map(|mapping| mapping.span)
            .chain(syntax.operators.iter().map(|mapping| mapping.span));
        all.any(|mapping| mapping.touches(at as u32))
    };
    if !text.match_indices(written).all(|(at, _)| is_in_mapping(at)) {
        return None;
    }
    let message = format!("`{written}` names no parameter of `{}`", member.name.text);
    let mut error = Diagnostic::new(Code::BadMapping, span, message);
    error.help = names().next().map(|_| format!("it has {}", quoted(names())));
    Some(match &member.parameters[..] {
        [only] => error.fix(
            format!("Change to `${}`", only.text),
            Edit::replace(span, format!("${}", only.text)),
        ),
        _ => error,
    })
}

fn check_members(source: &Source, mapping: &OperatorMapping, errors: &mut Vec<Diagnostic>) {
    let before = errors.len();
    errors.extend(check_each(source, &mapping.members, Some(mapping)));
    if mapping.keyword == OperatorKeyword::Op || errors.len() > before {
        return;
    }
    let makers = members_of(Some(mapping.keyword))
        .iter()
        .map(|(name, _)| *name)
        .filter(|name| name.starts_with("make"));
    let missing: Vec<&str> = makers
        .filter(|name| mapping.members.iter().all(|member| member.name.text != *name))
        .collect();
    if !missing.is_empty() {
        let message = format!("the list `{}` needs {}", mapping.name.text, quoted(missing));
        errors.push(Diagnostic::new(Code::BadMapping, mapping.name.span, message));
    }
}

fn check_member(member: &Member, operator: Option<&OperatorMapping>) -> Option<Diagnostic> {
    let Name { text: name, span } = &member.name;
    let known = members_of(operator.map(|operator| operator.keyword));
    let Some((_, usual)) = known.iter().find(|(known, _)| known == name) else {
        let names = || known.iter().map(|(name, _)| *name);
        let error = Diagnostic::new(
            Code::BadMapping,
            *span,
            format!("`{name}` does not belong in this mapping"),
        );
        return Some(error.help(format!("it may have {}", quoted(names()))).suggest(name, names()));
    };
    let slots = operator.map_or(&[][..], |operator| operator.domain.slots());
    let needed = if name == "make" { slots.len() } else { usual.len() };
    if member.parameters.len() != needed {
        let message = format!(
            "`{name}` takes {} here, not {}",
            counted(needed, "parameter"),
            member.parameters.len()
        );
        return Some(Diagnostic::new(Code::BadMapping, *span, message));
    }
    let slot = member.parameters.first().filter(|_| usual.first() == Some(&"slot"))?;
    let names = || slots.iter().map(|slot| slot.name.text.as_str());
    let message = format!("`{}` has no slot `{}`", operator?.name.text, slot.text);
    names().all(|name| name != slot.text).then(|| {
        Diagnostic::new(Code::UnknownSlot, slot.span, message).suggest(&slot.text, names())
    })
}
