//! One function for each request. Each runs on the blocking pool, on the view that the request
//! arrived in.

pub mod display;
pub mod editing;
pub mod navigation;

use std::sync::atomic::AtomicBool;

use tower_lsp::lsp_types::{TextDocumentIdentifier, TextDocumentPositionParams};

use super::state::{View, path_of};
use crate::analysis::Analysis;
use crate::ide::Project;
use crate::workspace::is_tom;

pub struct Request<'a> {
    pub view: &'a View,
    pub is_cancelled: &'a AtomicBool,
}

impl Request<'_> {
    fn project(&self) -> Project<'_> {
        Project { snapshot: &self.view.snapshot, is_cancelled: self.is_cancelled }
    }

    /// `None` for a file that cannot be read, or that is Perl or plain Java.
    fn analysis(&self, document: &TextDocumentIdentifier) -> Option<Analysis> {
        self.any_analysis(document)
            .filter(|analysis| is_tom(&analysis.source().path, analysis.text()))
    }

    fn any_analysis(&self, document: &TextDocumentIdentifier) -> Option<Analysis> {
        self.view.snapshot.analyze(&path_of(&document.uri)).ok()
    }

    fn cursor(&self, at: &TextDocumentPositionParams) -> Option<(Analysis, u32)> {
        let analysis = self.analysis(&at.text_document)?;
        let offset = self.view.offset(analysis.source(), at.position);
        Some((analysis, offset))
    }
}
