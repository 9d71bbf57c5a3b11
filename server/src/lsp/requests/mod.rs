//! One function for each request. Each runs on the blocking pool, on the view that the request
//! arrived in.

pub mod display;
pub mod editing;
pub mod navigation;

use std::sync::atomic::AtomicBool;

use tower_lsp::lsp_types::{TextDocumentIdentifier, TextDocumentPositionParams};

use ide::{Analysis, Project};
use tom::resolve::is_tom;

use super::convert::Converter;
use super::spelling::path_of;
use super::state::View;

pub struct Request<'a> {
    pub view: &'a View,
    pub is_cancelled: &'a AtomicBool,
}

impl Request<'_> {
    fn project<'a>(&'a self, analysis: &'a Analysis) -> Project<'a> {
        Project { files: analysis.files(), is_cancelled: self.is_cancelled }
    }

    fn converter<'a>(&'a self, analysis: &'a Analysis) -> Converter<'a> {
        Converter { view: self.view, files: analysis.files() }
    }

    /// `None` for a file that cannot be read, or that is Perl or plain Java.
    fn analysis(&self, document: &TextDocumentIdentifier) -> Option<Analysis> {
        self.analysis_if(document, is_tom)
    }

    fn analysis_if(
        &self,
        document: &TextDocumentIdentifier,
        is_wanted: fn(&base::files::Text) -> bool,
    ) -> Option<Analysis> {
        let (files, file) = self.view.files.seen_from(&path_of(&document.uri));
        let _text = files.text(&file).ok().filter(|text| is_wanted(text))?;
        Analysis::of(&files, &file).ok()
    }

    fn cursor(&self, at: &TextDocumentPositionParams) -> Option<(Analysis, u32)> {
        let analysis = self.analysis(&at.text_document)?;
        let offset = self.view.offset(analysis.version(), at.position);
        Some((analysis, offset))
    }
}
