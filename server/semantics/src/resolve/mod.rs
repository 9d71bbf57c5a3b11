//! From a file's identity to its syntax and its signature, in a project that was never built.
//!
//! - `search` finds what an include or an import means.
//! - `context` finds the program that a fragment is read with.
//! - `generated` tells what a build wrote from what a person did.

mod context;
mod generated;
mod holders;
mod search;

use std::sync::Arc;

use base::files::{FileId, FileKind, Files, Query};
use base::paths::{folder_of, relative};
pub use context::root_of;
pub use generated::{
    HEADER, Output, classes_of_grammar, module_package, original, output, parser_classes,
};
pub use search::{imported_module, module_named};

use crate::signature::{IncludeGraph, Signature, Source};

static SOURCE: Query<FileId, Source> =
    Query::large(|files, file| Source::new(syntax::parsed(files, file)));

/// A file that cannot be read counts as empty.
pub fn source(files: &Files, file: &FileId) -> Arc<Source> {
    let source = SOURCE.get(files, file);
    // Many programs include one fragment or module.
    if !file.kind().is_program() {
        files.hold(&source);
    }
    source
}

static SIGNATURE: Query<FileId, Signature> = Query::large(|files, root| {
    let graph = IncludeGraph::build(source(files, root), &search::Search::new(files, root));
    Signature::new(graph, root.kind() != FileKind::Fragment)
});

/// Returns the sorts and operators that `root` and its includes declare.
pub fn signature(files: &Files, root: &FileId) -> Arc<Signature> {
    let signature = SIGNATURE.get(files, root);
    // Many programs ask for one module's.
    if !root.kind().is_program() {
        files.hold(&signature);
    }
    signature
}

/// What `from` writes to include a fragment, or the mapping that Gom generates from a module.
pub fn include_path(files: &Files, from: &FileId, included: &FileId) -> String {
    let (from, address) = (files.projects().address(from), files.projects().address(included));
    let module = address.file_stem().unwrap_or_default().to_string_lossy();
    let mapping = match included.kind() {
        FileKind::Gom => {
            address.with_file_name(module.to_lowercase()).join(format!("{module}.tom"))
        }
        _ => address.to_path_buf(),
    };
    relative(folder_of(if from.is_absolute() { &from } else { &address }), &mapping)
}
