//! What a file declares at its top level.

use std::sync::Arc;

use base::files::{FileId, Files, Query};
use smol_str::SmolStr;

use super::{Bodies, DeclarationKind, java_file};

#[derive(Hash)]
pub struct TopLevel {
    pub package: SmolStr,
    pub classes: Vec<SmolStr>,
}

/// A search asks this of every file of a folder, so the answer is kept and the trees are not.
static TOP_LEVEL: Query<FileId, TopLevel> = Query::compared(|files, file| {
    let java = java_file(&files.holding_nothing(), file, Bodies::None);
    let classes =
        java.root().declarations().filter(|declared| declared.kind == DeclarationKind::Class);
    let written = classes.filter(|class| !class.holder.is_made());
    TopLevel {
        package: java.root().package(),
        classes: written.map(|class| class.name.text().into()).collect(),
    }
});

pub fn top_level(files: &Files, file: &FileId) -> Arc<TopLevel> {
    TOP_LEVEL.get(files, file)
}
