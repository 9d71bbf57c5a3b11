//! The outline of a file, and the search for a declaration by name.

use std::sync::Arc;

use smol_str::SmolStr;

use super::Project;
use crate::signature::Source;
use crate::syntax::{Domain, File, Name, OperatorKeyword};
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Module,
    Sort,
    Operator,
    Strategy,
    Slot,
    Hook,
}

#[derive(Clone, Debug)]
pub struct Outline {
    pub name: SmolStr,
    pub detail: String,
    pub kind: Kind,
    pub span: Span,
    pub name_span: Span,
    pub children: Vec<Outline>,
}

fn entry(name: &Name, detail: String, kind: Kind, span: Span, mut children: Vec<Outline>) -> Outline {
    children.retain(|child| !child.name.is_empty());
    children.sort_by_key(|child| child.span);
    Outline { name: name.text.clone(), detail, kind, span, name_span: name.span, children }
}

fn operator(name: &Name, kind: Kind, span: Span, domain: &Domain, sort: &str) -> Outline {
    let slot = |slot: &crate::syntax::Slot| {
        let span = Span {
            start: slot.name.span.start.min(slot.sort.span.start),
            end: slot.name.span.end.max(slot.sort.span.end),
        };
        entry(&slot.name, slot.sort.text.to_string(), Kind::Slot, span, vec![])
    };
    let sorts: Vec<&str> = domain.sorts().map(|sort| sort.text.as_str()).collect();
    let detail = format!("({}{}) -> {sort}", sorts.join(", "), if domain.element().is_some() { "*" } else { "" });
    entry(name, detail, kind, span, domain.slots().iter().map(slot).collect())
}

pub fn outline(file: &File) -> Vec<Outline> {
    let sorts = file.sorts.iter().map(|mapping| {
        let detail = mapping.supersort.as_ref().map(|supersort| format!("extends {}", supersort.text));
        entry(&mapping.name, detail.unwrap_or_default(), Kind::Sort, mapping.span, vec![])
    });
    let operators = file.operators.iter().map(|mapping| {
        let is_strategy = matches!(mapping.keyword, OperatorKeyword::Strategy { .. } | OperatorKeyword::Transformation);
        let sort = mapping.sort.as_ref().map_or(crate::signature::STRATEGY, |sort| &sort.text);
        operator(
            &mapping.name,
            if is_strategy { Kind::Strategy } else { Kind::Operator },
            mapping.span,
            &mapping.domain,
            sort,
        )
    });
    let modules = file.modules.iter().map(|module| {
        let sorts = module.sorts.iter().map(|sort| {
            let constructors = sort
                .operators
                .iter()
                .map(|own| operator(&own.name, Kind::Operator, own.span, &own.domain, &sort.name.text));
            entry(&sort.name, String::new(), Kind::Sort, sort.span, constructors.collect())
        });
        let hooks = module.hooks.iter().map(|hook| {
            let name = Name {
                text: format!("{}:{}", hook.target.text, hook.kind.text).into(),
                span: hook.target.span.to(hook.kind.span),
            };
            entry(&name, String::new(), Kind::Hook, hook.span, vec![])
        });
        entry(&module.name, String::new(), Kind::Module, module.span, sorts.chain(hooks).collect())
    });
    entry(
        &Name::default(),
        String::new(),
        Kind::Module,
        Span::default(),
        sorts.chain(operators).chain(modules).collect(),
    )
    .children
}

/// Each entry with the name of its parent, outer first.
pub fn flatten(outline: Vec<Outline>, parent: Option<&SmolStr>, flat: &mut Vec<(Outline, Option<SmolStr>)>) {
    for mut entry in outline {
        let (children, name) = (std::mem::take(&mut entry.children), entry.name.clone());
        flat.push((entry, parent.cloned()));
        flatten(children, Some(&name), flat);
    }
}

const MOST_FOUND: usize = 256;

/// The best matches first.
pub fn search(project: Project, query: &str) -> Vec<(Arc<Source>, Outline, Option<SmolStr>)> {
    let declares = |text: &str| {
        ["%op", "%typeterm", "%strategy", "%transformation", "syntax"].iter().any(|word| text.contains(word))
    };
    let rank = |entry: &Outline| (closeness(&entry.name, query), entry.kind == Kind::Slot, entry.name.len());
    let in_file = |source: Arc<Source>| {
        let mut flat = Vec::new();
        flatten(outline(&source.syntax), None, &mut flat);
        flat.retain(|(entry, _)| entry.kind != Kind::Hook && closeness(&entry.name, query).is_some());
        flat.sort_by_cached_key(|(entry, _)| rank(entry));
        Some(
            flat.into_iter()
                .take(MOST_FOUND)
                .map(|(entry, parent)| (source.clone(), entry, parent))
                .collect::<Vec<_>>(),
        )
    };
    let mut found: Vec<_> = project.scan(None, &[], declares, in_file).into_iter().flatten().collect();
    found.sort_by_cached_key(|(_, entry, _)| rank(entry));
    found.truncate(MOST_FOUND);
    found
}

/// Lower is closer: the same name, a prefix, a part, or the letters in order.
pub(super) fn closeness(name: &str, query: &str) -> Option<u8> {
    let mut letters = name.bytes();
    query.bytes().all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(&wanted))).then_some(())?;
    let position = name.to_ascii_lowercase().find(&query.to_ascii_lowercase());
    Some(match position {
        _ if name == query => 0,
        Some(0) => 1,
        Some(_) => 2,
        None => 3,
    })
}
