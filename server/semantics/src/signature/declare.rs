//! What one file declares, whoever includes it.

use std::sync::{Arc, OnceLock};
use syntax::HookKind;

use smol_str::SmolStr;

use super::{Operator, OperatorKind, STRATEGY, Slot, Sort, Source, gom};
use base::text::Span;
use syntax::{Domain, Name, OperatorMapping, SortMapping, member_body};

#[derive(Debug, Default)]
pub struct Group {
    pub sorts: Vec<Arc<Sort>>,
    pub operators: Vec<Arc<Operator>>,
    /// `term_graphs` and `congruences` are the operators that Gom's options add. They are many and
    /// seldom used, so they are made on demand.
    pub term_graphs: OnceLock<Vec<Arc<Operator>>>,
    pub congruences: OnceLock<Vec<Arc<Operator>>>,
}

#[derive(Debug, Default)]
pub struct Declarations {
    pub mappings: Group,
    /// What may be declared more than once: by `%resolve`, or inside Gom hooks, each of which is
    /// compiled apart.
    pub private: Group,
    pub modules: Vec<Group>,
}

impl Declarations {
    pub fn of(source: &Source) -> Self {
        let modules =
            source.syntax.modules.iter().map(|module| gom::declare(source, module)).collect();
        let mut declared = Self { modules, ..Self::default() };
        for mapping in &source.syntax.sorts {
            declared.group(source, mapping.span).sorts.push(Arc::new(sort(source, mapping)));
        }
        for mapping in &source.syntax.operators {
            declared
                .group(source, mapping.span)
                .operators
                .push(Arc::new(operator(source, mapping)));
        }
        declared.private.operators.extend(
            source.syntax.resolves.iter().map(|sorts| Arc::new(placeholder(source, sorts))),
        );
        declared
    }

    fn group(&mut self, source: &Source, span: Span) -> &mut Group {
        if is_private(source, span) { &mut self.private } else { &mut self.mappings }
    }
}

pub fn is_private(source: &Source, span: Span) -> bool {
    let mut hooks = source.syntax.modules.iter().flat_map(|module| &module.hooks);
    hooks.any(|hook| hook.span.contains(span) && hook.kind != HookKind::Mapping)
}

fn sort(source: &Source, mapping: &SortMapping) -> Sort {
    Sort {
        name: mapping.name.text.clone(),
        location: Some(source.location(mapping.name.span)),
        declaration: mapping.span,
        supersort: mapping.supersort.as_ref().map(|name| name.text.clone()),
        class: member_body(&mapping.members, "implement", &source.text).unwrap_or_default().into(),
        is_gom: false,
        is_closed: false,
    }
}

fn operator(source: &Source, mapping: &OperatorMapping) -> Operator {
    let (sort, kind) = match &mapping.sort {
        Some(sort) => (sort.text.clone(), OperatorKind::Mapping),
        None => (STRATEGY.into(), OperatorKind::Strategy),
    };
    Operator::declared(source, &mapping.name, mapping.span, sort, &mapping.domain, kind)
}

/// `%resolve` stands in for a target element with a term of this operator, until the element
/// exists.
fn placeholder(source: &Source, [from, to]: &[Name; 2]) -> Operator {
    let slot = |name: &str, sort: &str| Slot {
        name: format!("tom_resolve_element_attribute_{name}").into(),
        sort: sort.into(),
        span: Span::empty(to.span.start),
    };
    let name = Name {
        text: format!("Resolve{}{}", from.text, to.text).into(),
        span: Span::empty(to.span.start),
    };
    let bare = Operator::declared(
        source,
        &name,
        name.span,
        to.text.clone(),
        &Domain::Slots(vec![]),
        OperatorKind::Mapping,
    );
    Operator { slots: vec![slot("o", &from.text), slot("name", "String")], ..bare }
}

impl Operator {
    pub(super) fn declared(
        source: &Source,
        name: &Name,
        declaration: Span,
        sort: SmolStr,
        domain: &Domain,
        kind: OperatorKind,
    ) -> Self {
        let slots = domain.slots().iter();
        Self {
            name: name.text.clone(),
            location: source.location(name.span),
            declaration,
            sort,
            slots: slots
                .map(|slot| Slot {
                    name: slot.name.text.clone(),
                    sort: slot.sort.text.clone(),
                    span: slot.name.span,
                })
                .collect(),
            element: domain.element().map(|element| element.text.clone()),
            kind,
            is_rewritten: false,
            is_fresh: false,
            has_theory: false,
        }
    }
}
