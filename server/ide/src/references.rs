//! Where a name is used: in the file, or in the project.

use super::uses::{FileUses, Role, Sought, Use};
use super::{Place, Project};
use crate::Analysis;

pub fn highlights(analysis: &Analysis, offset: u32) -> Vec<Use> {
    let uses = Sought::at(analysis, offset).map_or(vec![], |(sought, _)| sought.uses_in(analysis));
    uses.into_iter().filter(|found| found.is_certain).collect()
}

/// Whether a [near](Analysis::near) analysis has all the highlights.
pub fn stays_in_body(near: &Analysis, offset: u32) -> bool {
    Sought::at(near, offset).is_none_or(|(Sought { definition, .. }, _)| {
        definition.file == *near.id()
            && syntax::is_in_body(&near.file().bodies, definition.span.start)
    })
}

pub fn references(
    project: Project,
    analysis: &Analysis,
    offset: u32,
    with_declarations: bool,
) -> Option<Vec<Place>> {
    let (sought, _) = Sought::at(analysis, offset)?;
    let of_file =
        |file: &Analysis| FileUses { text: file.version().clone(), uses: sought.uses_in(file) };
    let mut all = sought.in_each_file(project, analysis, None, of_file);
    all.extend(sought.uses_in_grammars(project, analysis));
    all.extend(sought.uses_in_rule_files(project, analysis));
    // A generated name is seldom anything else, whereas `size` or `add` mostly is.
    let is_shown = |found: &Use| {
        (found.is_certain || sought.role != Role::Declared)
            && (with_declarations || !found.is_declaration)
    };
    let places = all.iter().flat_map(|FileUses { text, uses }| {
        uses.iter()
            .filter(|found| is_shown(found))
            .map(|found| Place { text: text.clone(), span: found.span })
    });
    Some(places.collect())
}
