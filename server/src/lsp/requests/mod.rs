//! One function for each request. Each runs on the blocking pool, on the view that the request
//! arrived in.

pub mod display;
pub mod editing;
pub mod hierarchies;
pub mod lenses;
pub mod navigation;
pub mod running;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use tower_lsp::lsp_types::{Range, TextDocumentIdentifier, TextDocumentPositionParams};

use base::files::{FileKind, Files, Text};
use base::text::Span;
use ide::java_compiler::JavaCompiler;
use ide::rule_files::RuleFile;
use ide::{Analysis, Project};
use syntax::is_tom;

use super::convert::Converter;
use super::spelling::path_of;
use super::state::Shared;
use super::view::View;
use crate::java::Javac;

pub struct Request<'a> {
    pub view: &'a View,
    /// The session, which may have moved on from `view`.
    pub shared: &'a Shared,
    pub is_cancelled: &'a AtomicBool,
    pub has_jdtls: bool,
}

/// An open Tom file or rule file.
enum Document {
    Tom(Analysis),
    Rules(Files, Arc<RuleFile>),
}

impl Document {
    fn files(&self) -> &Files {
        match self {
            Self::Tom(analysis) => analysis.files(),
            Self::Rules(files, _) => files,
        }
    }

    fn text(&self) -> &Arc<Text> {
        match self {
            Self::Tom(analysis) => analysis.version(),
            Self::Rules(_, rules) => &rules.text,
        }
    }
}

impl Request<'_> {
    fn project<'a>(&'a self, files: &'a Files) -> Project<'a> {
        let compiler = self.view.java.refusal().is_none().then_some(&Javac as &dyn JavaCompiler);
        Project { files, is_cancelled: self.is_cancelled, compiler }
    }

    /// Lets an analysis see into the JDK and the jars, if the workspace allows it.
    fn with_libraries(&self, analysis: &Analysis) -> Analysis {
        let is_allowed = self.view.java.refusal().is_none();
        analysis.clone().with_libraries(is_allowed.then_some(crate::library_classes::source_of))
    }

    /// Leaves the libraries to jdtls if it runs, since it can say more of them.
    fn with_libraries_unless_jdtls(&self, analysis: &Analysis) -> Analysis {
        if self.has_jdtls { analysis.clone() } else { self.with_libraries(analysis) }
    }

    fn converter<'a>(&'a self, files: &'a Files) -> Converter<'a> {
        Converter { view: self.view, files }
    }

    /// Returns a document's analysis, or `None` if it cannot be read or is Perl or plain Java.
    fn analysis(&self, document: &TextDocumentIdentifier) -> Option<Analysis> {
        let (files, text) = self.text_if(document, is_tom)?;
        Analysis::of(&files, &text.file).ok()
    }

    fn text_if(
        &self,
        document: &TextDocumentIdentifier,
        is_wanted: fn(&Text) -> bool,
    ) -> Option<(Files, Arc<Text>)> {
        let (files, file) = self.view.files.seen_from(&path_of(&document.uri));
        files.text(&file).ok().filter(|text| is_wanted(text)).map(|text| (files, text))
    }

    /// Analyses a document for a question about one range, whose answer lies in no other body.
    fn near(&self, document: &TextDocumentIdentifier, range: Range) -> Option<(Document, Span)> {
        self.near_if(document, range, is_tom)
    }

    fn near_if(
        &self,
        document: &TextDocumentIdentifier,
        range: Range,
        is_wanted: fn(&Text) -> bool,
    ) -> Option<(Document, Span)> {
        if let Some((files, rules)) = self.rule_file(document) {
            let span = self.view.span(&rules.text, range);
            return Some((Document::Rules(files, rules), span));
        }
        let (files, text) = self.text_if(document, is_wanted)?;
        let span = self.view.span(&text, range);
        Some((Document::Tom(Analysis::near(&files, &text.file, span).ok()?), span))
    }

    fn near_cursor(&self, at: &TextDocumentPositionParams) -> Option<(Document, u32)> {
        let near = self.near(&at.text_document, Range::new(at.position, at.position));
        near.map(|(document, span)| (document, span.start)).or_else(|| self.place(at))
    }

    /// Analyses plain Java, if the name at the cursor comes from Tom or Gom. Other names are left to Java's own tools.
    fn in_plain_java(&self, at: &TextDocumentPositionParams) -> Option<(Analysis, u32)> {
        let (files, text) =
            self.text_if(&at.text_document, |text| text.file.kind() == FileKind::Java)?;
        let (analysis, offset) =
            (Analysis::of(&files, &text.file).ok()?, self.view.offset(&text, at.position));
        let definitions = ide::navigation::definitions(&analysis, offset);
        definitions.iter().any(|place| is_tom(&place.text)).then_some((analysis, offset))
    }

    fn rule_file(&self, document: &TextDocumentIdentifier) -> Option<(Files, Arc<RuleFile>)> {
        let (files, file) = self.view.files.seen_from(&path_of(&document.uri));
        RuleFile::of(&files, &file).map(|rules| (files, rules))
    }

    fn place(&self, at: &TextDocumentPositionParams) -> Option<(Document, u32)> {
        let Some((files, rules)) = self.rule_file(&at.text_document) else {
            return self.cursor(at).map(|(analysis, offset)| (Document::Tom(analysis), offset));
        };
        let offset = self.view.offset(&rules.text, at.position);
        Some((Document::Rules(files, rules), offset))
    }

    fn cursor(&self, at: &TextDocumentPositionParams) -> Option<(Analysis, u32)> {
        let Some(analysis) = self.analysis(&at.text_document) else {
            return self.in_plain_java(at);
        };
        let offset = self.view.offset(analysis.version(), at.position);
        Some((analysis, offset))
    }
}
