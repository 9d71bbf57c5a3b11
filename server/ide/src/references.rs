use super::{Place, Project, place};
use crate::analysis::{Analysis, Occurrence, Symbol};
use base::files::FileId;
use base::text::Location;
use tom::typing::VariableKind;

/// The occurrences in one file of the name that is declared at `definition`, derived names too.
pub(super) fn occurrences_of(analysis: &Analysis, definition: &Location) -> Vec<Occurrence> {
    analysis
        .occurrences()
        .iter()
        .filter(|occurrence| analysis.definition(occurrence.symbol).as_ref() == Some(definition))
        .copied()
        .collect()
}

pub fn highlights(analysis: &Analysis, offset: u32) -> Vec<Occurrence> {
    let definition = analysis
        .occurrence_at(offset)
        .and_then(|occurrence| analysis.definition(occurrence.symbol));
    definition.map_or(vec![], |definition| occurrences_of(analysis, &definition))
}

pub fn references(
    project: Project,
    analysis: &Analysis,
    offset: u32,
    with_declarations: bool,
) -> Option<Vec<Place>> {
    let symbol = analysis.occurrence_at(offset)?.symbol;
    let definition = analysis.definition(symbol)?;
    let places = |file: &Analysis| {
        let wanted = occurrences_of(file, &definition)
            .into_iter()
            .filter(|occurrence| with_declarations || !occurrence.is_declaration);
        wanted
            .map(|occurrence| Place { text: file.version().clone(), span: occurrence.span })
            .collect::<Vec<_>>()
    };
    if is_local(analysis, symbol) {
        return Some(places(analysis));
    }
    let declared = place(analysis, &definition)?;
    let name = declared.text[declared.span].rsplit('.').next().unwrap_or_default();
    let visit = |file: &FileId| Some(places(&Analysis::of(project.files, file).ok()?));
    Some(
        project
            .scan(
                analysis.id(),
                &known_files(analysis, &definition),
                |text| text.contains(name),
                visit,
            )
            .concat(),
    )
}

/// A strategy's parameter is not: it is also a slot, which other files can name.
pub(super) fn is_local(analysis: &Analysis, symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Variable(id) if !matches!(analysis.typing().bindings[id].kind, VariableKind::Parameter { .. }))
}

/// The files to search even if the project does not list them.
pub(super) fn known_files(analysis: &Analysis, definition: &Location) -> Vec<FileId> {
    let included = analysis
        .signature()
        .graph
        .nodes
        .iter()
        .map(|node| &node.source)
        .filter(|source| !source.is_library);
    included.map(|source| source.id.clone()).chain([definition.file.clone()]).collect()
}
