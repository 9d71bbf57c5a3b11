//! Definitions, type definitions and links.

use super::{Place, place};
use crate::analysis::{Analysis, Symbol};
use base::text::{Location, Span};
use semantics::java::Meaning;
use semantics::signature::SortId;

/// The name at an offset, and the names that it may come from.
pub(super) fn origins(analysis: &Analysis, offset: u32) -> Option<(Span, Vec<Location>)> {
    if let Some(occurrence) = analysis.tom_occurrence_at(offset) {
        return Some((occurrence.span, Vec::from_iter(analysis.definition(occurrence.symbol))));
    }
    let java = analysis.java();
    let name = java.root().name_at(offset)?;
    Some((name.span(), java.meanings().meaning(name).locations()))
}

/// More than one for a call that may mean several overloads.
pub fn definitions(analysis: &Analysis, offset: u32) -> Vec<Place> {
    let all = origins(analysis, offset).into_iter().flat_map(|(_, all)| all);
    all.filter_map(|location| place(analysis, &location)).collect()
}

pub fn type_definition(analysis: &Analysis, offset: u32) -> Option<Place> {
    let of_sort =
        sort_at(analysis, offset).and_then(|sort| analysis.signature()[sort].location.clone());
    let of_java = || {
        let java = analysis.java();
        let Meaning::Declared(all) = java.meanings().meaning(java.root().name_at(offset)?) else {
            return None;
        };
        java.meanings()
            .of_class(java.types().declared_type(*all.first()?).class()?)
            .locations()
            .pop()
    };
    place(analysis, &of_sort.or_else(of_java)?)
}

/// The sort under the cursor, or the sort of what is.
pub(super) fn sort_at(analysis: &Analysis, offset: u32) -> Option<SortId> {
    let (signature, occurrence) = (analysis.signature(), analysis.occurrence_at(offset)?);
    match occurrence.symbol {
        Symbol::Sort(id) => Some(id),
        Symbol::Operator(id) => signature.sort(&signature[id].sort),
        Symbol::Slot(id, slot) => signature.sort(&signature[id].slots[slot].sort),
        Symbol::Variable(id) => analysis.typing().of_variable(id).map(|found| found.sort),
        Symbol::Link(_) | Symbol::JavaCall | Symbol::JavaVariable => None,
    }
}

/// Each include and import that leads somewhere.
pub fn links(analysis: &Analysis) -> Vec<(Span, Place)> {
    let target = |at| place(analysis, &analysis.definition(Symbol::Link(at))?);
    analysis
        .links()
        .iter()
        .enumerate()
        .filter_map(|(at, link)| Some((link.name.span, target(at)?)))
        .collect()
}
