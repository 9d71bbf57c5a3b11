//! A file's declarations, as a tree of names.

use std::sync::Arc;

use smol_str::SmolStr;

use super::{Domain, File, Name, OperatorKeyword, Slot};
use base::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Module,
    Sort,
    Operator,
    Strategy,
    Slot,
    Hook,
    Class,
    Interface,
    Enum,
    Method,
    Constructor,
    Field,
    /// A `%match` or a `visit`.
    Match,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outline {
    pub name: SmolStr,
    pub detail: String,
    pub kind: Kind,
    pub span: Span,
    pub name_span: Span,
    pub children: Vec<Outline>,
}

fn entry(
    name: &Name,
    detail: String,
    kind: Kind,
    span: Span,
    mut children: Vec<Outline>,
) -> Outline {
    children.retain(|child| !child.name.is_empty());
    children.sort_by_key(|child| child.span);
    Outline { name: name.text.clone(), detail, kind, span, name_span: name.span, children }
}

fn operator(name: &Name, kind: Kind, span: Span, domain: &Domain, sort: &str) -> Outline {
    let slot = |slot: &Slot| {
        let span = Span {
            start: slot.name.span.start.min(slot.sort.span.start),
            end: slot.name.span.end.max(slot.sort.span.end),
        };
        entry(&slot.name, slot.sort.text.to_string(), Kind::Slot, span, vec![])
    };
    let sorts: Vec<&str> = domain.sorts().map(|sort| sort.text.as_str()).collect();
    let detail = format!(
        "({}{}) -> {sort}",
        sorts.join(", "),
        if domain.element().is_some() { "*" } else { "" }
    );
    entry(name, detail, kind, span, domain.slots().iter().map(slot).collect())
}

pub fn outline(file: &File) -> Vec<Outline> {
    let sorts = file.sorts.iter().map(|mapping| {
        let detail =
            mapping.supersort.as_ref().map(|supersort| format!("extends {}", supersort.text));
        entry(&mapping.name, detail.unwrap_or_default(), Kind::Sort, mapping.span, vec![])
    });
    let operators = file.operators.iter().map(|mapping| {
        let is_strategy = matches!(
            mapping.keyword,
            OperatorKeyword::Strategy { .. } | OperatorKeyword::Transformation
        );
        let sort = mapping.sort.as_ref().map_or("Strategy", |sort| &sort.text);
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
            let constructors = sort.operators.iter().map(|constructor| {
                operator(
                    &constructor.name,
                    Kind::Operator,
                    constructor.span,
                    &constructor.domain,
                    &sort.name.text,
                )
            });
            entry(&sort.name, String::new(), Kind::Sort, sort.span, constructors.collect())
        });
        let hooks = module.hooks.iter().map(|hook| {
            let name = Name {
                text: format!("{}:{}", hook.target.text, hook.keyword.text).into(),
                span: hook.target.span.to(hook.keyword.span),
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

/// An entry without its children, and small enough to keep for every file of a project.
#[derive(Clone, Debug)]
pub struct Declared {
    pub name: SmolStr,
    pub parent: SmolStr,
    pub kind: Kind,
    pub span: Span,
    pub name_span: Span,
}

/// Lists the declarations of a file, each before those inside it.
pub fn declared_in(file: &File) -> Arc<[Declared]> {
    flatten(&outline(file), &SmolStr::default()).into()
}

pub fn flatten(outline: &[Outline], parent: &SmolStr) -> Vec<Declared> {
    let with_children = |entry: &Outline| {
        let &Outline { kind, span, name_span, .. } = entry;
        std::iter::once(Declared {
            name: entry.name.clone(),
            parent: parent.clone(),
            kind,
            span,
            name_span,
        })
        .chain(flatten(&entry.children, &entry.name))
    };
    outline.iter().flat_map(with_children).collect()
}
