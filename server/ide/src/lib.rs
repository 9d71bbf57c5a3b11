//! Analyses, and the editor's features: one to a file, each from an [`Analysis`] and an offset. It
//! knows nothing of the protocol.
//!
//! This crate is internal. Any release may change it.
#![doc(hidden)]

pub mod actions;
pub mod analysis;
pub mod calls;
pub mod completion;

mod edits;
#[cfg(any(test, fuzzing))]
pub mod exercise;
pub mod explain;
#[cfg(test)]
mod fixture;
pub mod format;
pub mod hierarchy;
pub mod hover;
mod imports;
pub mod inlay_hints;
pub mod java_compiler;
pub mod java_problems;
mod javadoc;
mod markup;
pub mod navigation;
pub mod outline;
pub mod ranges;
pub mod references;
pub mod rename;
pub mod rule_files;
pub mod runnables;
mod search;
pub mod semantic_tokens;
pub mod signature_help;
pub mod skeleton;
pub mod symbols;
#[cfg(test)]
mod tests;
mod uses;

use std::sync::Arc;

pub use analysis::Analysis;
use base::files::Text;
use base::text::{Location, Span};
pub use edits::FileEdits;
pub use markup::Markup;
pub use search::Project;
use semantics::signature::Source;
use syntax::Match;
pub use uses::Use;

/// A span, with the version of the file that it counts in.
#[derive(Clone, Debug)]
pub struct Place {
    pub text: Arc<Text>,
    pub span: Span,
}

/// The file of a location that the analysis's signature has.
fn source_of<'a>(analysis: &'a Analysis, location: &Location) -> Option<&'a Arc<Source>> {
    analysis.signature().graph.source_of(&location.file)
}

fn place(analysis: &Analysis, location: &Location) -> Option<Place> {
    let in_signature = source_of(analysis, location).map(|source| source.text.clone());
    Some(Place {
        text: in_signature.or_else(|| analysis.files().text(&location.file).ok())?,
        span: location.span,
    })
}

/// The innermost match around an offset.
fn match_at(analysis: &Analysis, offset: u32) -> Option<&Match> {
    analysis.file().matches().into_iter().rfind(|block| block.span.touches(offset))
}
