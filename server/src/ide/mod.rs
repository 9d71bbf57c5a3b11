//! Editor features, one to a file, each from a snapshot and an offset. Knows nothing of the
//! protocol.

pub mod actions;
pub mod completion;
mod cursor;
pub mod explain;
pub mod hierarchy;
pub mod hover;
pub mod inlay_hints;
mod markup;
pub mod navigation;
pub mod ranges;
pub mod references;
pub mod rename;
mod search;
pub mod semantic_tokens;
pub mod signature_help;
pub mod symbols;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use markup::Markup;
pub use search::Project;

use crate::analysis::Analysis;
use crate::signature::Source;
use crate::syntax::Match;
use crate::text::{Edit, Location, Span};

/// A span, with the version of the file that it counts in.
#[derive(Clone, Debug)]
pub struct Place {
    pub source: Arc<Source>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct FileEdits {
    pub source: Arc<Source>,
    pub edits: Vec<Edit>,
}

fn place(analysis: &Analysis, location: &Location) -> Option<Place> {
    Some(Place {
        source: analysis.signature().graph.source_of(&location.file)?.clone(),
        span: location.span,
    })
}

/// The innermost match around an offset.
fn match_at(analysis: &Analysis, offset: u32) -> Option<&Match> {
    analysis.file().matches().into_iter().rfind(|block| block.span.touches(offset))
}
