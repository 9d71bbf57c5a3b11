//! `%typeterm`, `%op`, `%oplist`, `%oparray` and the head of a `%strategy`.

use super::duplicate_slots;
use crate::signature::{STRATEGY, Signature, Source};
use crate::syntax::{Member, Name, OperatorKeyword, OperatorMapping, SortMapping};
use base::diagnostic::{Code, Diagnostic, counted, quoted};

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
        errors.extend(mapping.members.iter().filter_map(|member| check_member(member, None)));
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
            _ => check_members(mapping, errors),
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

fn check_members(mapping: &OperatorMapping, errors: &mut Vec<Diagnostic>) {
    let before = errors.len();
    errors.extend(mapping.members.iter().filter_map(|member| check_member(member, Some(mapping))));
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
