//! Mappings and strategies that Tom's grammar does not take.

use base::diagnostic::Diagnostic;
use base::text::Edit;

use super::{Context, refused};
use syntax::{Island, OperatorKeyword, OperatorMapping, SortMapping};

pub fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    found.extend(context.file.sorts.iter().filter_map(late_implement));
    for mapping in &context.file.operators {
        found.extend(
            missing_brackets(context, mapping)
                .or_else(|| odd_slot(mapping))
                .or_else(|| missing_default(context, mapping)),
        );
    }
}

fn late_implement(mapping: &SortMapping) -> Option<Diagnostic> {
    let late = mapping.members.iter().skip(1).find(|member| member.name.text == "implement")?;
    Some(refused(late.name.span, "an `implement` that is not the first member").help("move it up"))
}

fn missing_brackets(context: &Context, mapping: &OperatorMapping) -> Option<Diagnostic> {
    let name = &mapping.name;
    let is_bare = context.text[name.span.end as usize..].trim_start().starts_with(['{', 'e']);
    is_bare.then(|| {
        refused(name.span, &format!("`{}` without brackets", name.text))
            .fix(format!("Change to `{}()`", name.text), Edit::insert(name.span.end, "()"))
    })
}

fn odd_slot(mapping: &OperatorMapping) -> Option<Diagnostic> {
    let slots = mapping.domain.slots();
    if let Some(unnamed) = slots.iter().find(|slot| slot.name.text.is_empty()) {
        return Some(refused(unnamed.sort.span, "a slot with no name").help("write `name:Sort`"));
    }
    let mut styles = slots.iter().map(|slot| (slot, slot.name.span.start < slot.sort.span.start));
    let (_, first_has_colon) = styles.next()?;
    let (other, _) = styles.find(|&(_, has_colon)| has_colon != first_has_colon)?;
    Some(
        refused(other.name.span, "`name:Sort` and `Sort name` in one list")
            .help("write them all alike"),
    )
}

fn missing_default(context: &Context, mapping: &OperatorMapping) -> Option<Diagnostic> {
    if !matches!(mapping.keyword, OperatorKeyword::Strategy { .. }) {
        return None;
    }
    let lacks_default = |island: &Island| matches!(island, Island::Scope(scope) if scope.span == mapping.span && scope.default.is_none());
    context.file.islands.iter().find(|island| lacks_default(island))?;
    let body = mapping.span.start + context.text[mapping.span].find('{')? as u32;
    let warning = refused(mapping.name.span, "a strategy that does not say what it extends").help(
        "where no rule applies, `extends Identity()` keeps the term and `extends Fail()` fails",
    );
    Some(warning.fix("Add `extends Identity()`", Edit::insert(body, "extends Identity() ")))
}
