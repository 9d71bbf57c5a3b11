//! One file under its signature, typed. Everything here is a query on the files.

pub mod live;
mod occurrences;
mod report;
#[cfg(test)]
pub(crate) mod tests;

use std::sync::{Arc, OnceLock};

use base::diagnostic::Diagnostic;
use base::files::{FileId, Files, Query, Text, Unreadable};
use base::text::{Edit, Span};
pub use occurrences::{Occurrence, Symbol};
pub(crate) use report::apply_settings;
pub use report::{Findings, Report, report};
use semantics::java::{Bodies, Java, JavaFile, LibrarySources, java_file};
use semantics::resolve;
use semantics::signature::{Link, Signature, Source, check_declarations};
use semantics::typing::{self, Typing};
use syntax::File;

use crate::FileEdits;

struct Checked {
    signature: Arc<Signature>,
    /// The file's node in the include graph.
    node: usize,
    tree: Arc<JavaFile>,
    typing: Typing,
    /// The errors in the order of the text, before settings and suppressions are applied.
    errors: Vec<Diagnostic>,
    /// The warnings that are found together with the errors at the boundary with Java.
    doubts: Vec<Diagnostic>,
    occurrences: OnceLock<Vec<Occurrence>>,
}

/// The analysis of a file. The key is its root and then the file, which may be the root itself.
static CHECKED: Query<(FileId, FileId), Checked> = Query::large(|files, (root, file)| {
    let in_context = resolve::signature(files, root);
    let (signature, node) = match in_context.graph.node_of(file) {
        Some(node) => (in_context, node),
        None => (resolve::signature(files, file), 0),
    };
    let source = signature.graph.nodes[node].source.clone();
    let (text, syntax) = (&**source.text, &source.syntax);
    let tree = java_file(files, file, Bodies::WithIslands);
    let java = Java::new(files, &signature, tree.clone());
    let (typing, mut errors) = typing::infer(syntax, &signature, &java);
    errors.extend(check_declarations(&signature, node));
    errors.retain(|error| !syntax.is_broken(error.span));
    errors.extend(syntax.errors.iter().cloned());
    errors.sort_by_key(|error| error.span);

    java.learn_terms(|term| typing.of_pattern_variable(term));
    let context = lints::Context {
        text,
        file: syntax,
        signature: &signature,
        typing: &typing,
        java: &java,
        errors: &errors,
    };
    let (certain, doubts): (Vec<_>, _) =
        lints::boundary::check(&context).into_iter().partition(Diagnostic::is_error);
    errors.extend(certain);
    errors.sort_by_key(|error| error.span);
    drop(java);
    Checked { signature, node, tree, typing, errors, doubts, occurrences: OnceLock::new() }
});

/// One file at one moment, in the context of the program that it belongs to.
#[derive(Clone)]
pub struct Analysis {
    files: Files,
    checked: Arc<Checked>,
    libraries: Option<LibrarySources>,
}

impl PartialEq for Analysis {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.checked, &other.checked)
    }
}

impl Analysis {
    pub fn of(files: &Files, file: &FileId) -> Result<Self, Unreadable> {
        let _text = files.text(file)?;
        // Finding the root and typing both need it.
        let _tree = java_file(files, file, Bodies::WithIslands);
        let root = resolve::root_of(files, file);
        let analysis = Self::under(files, &root, file);
        if root != *file {
            files.hold(&analysis.checked.signature);
        }
        if files.buffers().of(file).is_some() {
            files.hold(&analysis.checked);
        }
        Ok(analysis)
    }

    /// Enough for a question about `span`. In an open file, the bodies that it does not meet may be empty.
    pub fn near(files: &Files, file: &FileId, span: Span) -> Result<Self, Unreadable> {
        let is_whole = files.buffers().is_browsed()
            || CHECKED.is_at_hand(files, &(file.clone(), file.clone()));
        let Some(buffer) = files.buffers().of(file).filter(|_| !is_whole) else {
            return Self::of(files, file);
        };
        let bodies = syntax::buffer_bodies(buffer, &files.text(file)?);
        let met: Vec<Span> =
            bodies.iter().filter(|body| body.member().meets(span)).map(|body| body.span).collect();
        match met.len() == bodies.len() {
            true => Self::of(files, file),
            false => Self::of(&files.focused(file, &met), file),
        }
    }

    fn under(files: &Files, root: &FileId, file: &FileId) -> Self {
        let checked = CHECKED.get(files, &(root.clone(), file.clone()));
        Self { files: files.clone(), checked, libraries: None }
    }

    /// Lets the Java model of this analysis see into libraries.
    pub fn with_libraries(self, libraries: Option<LibrarySources>) -> Self {
        Self { libraries, ..self }
    }

    /// Asks the Java model about a place, as it would be after an edit there. Half-typed code is
    /// finished in this way, so that it parses.
    pub(crate) fn java_after<T>(
        &self,
        edits: Vec<Edit>,
        offset: u32,
        ask: impl FnOnce(&Java) -> Option<T>,
    ) -> Option<T> {
        let edited = [FileEdits { text: self.version().clone(), edits }];
        let files = crate::edits::applied(&self.files, &edited);
        let finished = Self::near(&files, self.id(), Span::empty(offset)).ok()?;
        ask(&finished.with_libraries(self.libraries).java_at(offset))
    }

    pub fn files(&self) -> &Files {
        &self.files
    }

    pub fn signature(&self) -> &Signature {
        &self.checked.signature
    }

    pub fn source(&self) -> &Arc<Source> {
        &self.signature().graph.nodes[self.checked.node].source
    }

    pub fn id(&self) -> &FileId {
        &self.source().id
    }

    pub fn links(&self) -> &[Link] {
        &self.signature().graph.nodes[self.checked.node].links
    }

    pub fn text(&self) -> &str {
        &self.source().text
    }

    /// The text with its file and its lines.
    pub fn version(&self) -> &Arc<Text> {
        &self.source().text
    }

    pub fn file(&self) -> &File {
        &self.source().syntax
    }

    pub fn typing(&self) -> &Typing {
        &self.checked.typing
    }

    /// Returns the errors, before settings and suppressions are applied.
    pub fn errors(&self) -> &[Diagnostic] {
        &self.checked.errors
    }

    pub fn with_lints<T>(&self, run: impl FnOnce(&lints::Context) -> T) -> T {
        run(&lints::Context {
            text: self.text(),
            file: self.file(),
            signature: self.signature(),
            typing: self.typing(),
            java: &self.model(self.checked.tree.clone()),
            errors: self.errors(),
        })
    }

    /// The model, with every method of this file.
    pub fn java(&self) -> Java<'_> {
        self.model(java_file(&self.files, self.id(), Bodies::All))
    }

    /// Returns the Java model for a question about one place. If the method there has an island,
    /// nothing more is parsed.
    pub fn java_at(&self, offset: u32) -> Java<'_> {
        let tree = &self.checked.tree;
        match tree
            .root()
            .covering(offset)
            .scopes()
            .any(|scope| scope.is_incomplete() && !scope.is_broken())
        {
            true => self.java(),
            false => self.model(tree.clone()),
        }
    }

    fn model(&self, tree: Arc<JavaFile>) -> Java<'_> {
        let java =
            Java::new(&self.files, &self.checked.signature, tree).with_libraries(self.libraries);
        java.learn_terms(|term| self.typing().of_pattern_variable(term));
        java
    }
}
