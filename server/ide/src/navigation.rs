//! Definitions, type definitions and links.

use super::{Place, place};
use crate::analysis::{Analysis, Symbol};
use base::text::Span;
use tom::signature::SortId;
use tom::typing::VariableKind;

pub fn definition(analysis: &Analysis, offset: u32) -> Option<Place> {
    let occurrence = analysis.occurrence_at(offset)?;
    let is_java = match occurrence.symbol {
        Symbol::Variable(id) => {
            matches!(analysis.typing().bindings[id].kind, VariableKind::JavaSubject { .. })
        }
        symbol => symbol == Symbol::JavaVariable,
    };
    if is_java {
        let declared = analysis
            .source()
            .java()
            .declared_type(&analysis.text()[occurrence.span], occurrence.span.start)?;
        return Some(Place { text: analysis.version().clone(), span: declared.name });
    }
    place(analysis, &analysis.definition(occurrence.symbol)?)
}

pub fn type_definition(analysis: &Analysis, offset: u32) -> Option<Place> {
    place(analysis, analysis.signature()[sort_at(analysis, offset)?].location.as_ref()?)
}

/// The sort under the cursor, or the sort of what is.
pub(super) fn sort_at(analysis: &Analysis, offset: u32) -> Option<SortId> {
    let (signature, occurrence) = (analysis.signature(), analysis.occurrence_at(offset)?);
    match occurrence.symbol {
        Symbol::Sort(id) => Some(id),
        Symbol::Operator(id) => signature.sort(&signature[id].sort),
        Symbol::Slot(id, slot) => signature.sort(&signature[id].slots[slot].sort),
        Symbol::Variable(id) => analysis.typing().of_variable(id).map(|own| own.sort),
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
