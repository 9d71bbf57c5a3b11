//! One file under its signature, typed. Everything here is a query on the files.

mod occurrences;
mod report;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

use base::diagnostic::Diagnostic;
use base::files::{FileId, Files, Query, Text, Unreadable};
use base::paths::{distance, folder_of};
pub use occurrences::{Occurrence, Symbol};
pub use report::{Findings, Report, report};
use tom::signature::{Link, Signature, Source, check_declarations};
use tom::syntax::File;
use tom::typing::{self, Typing};
use tom::{lints, resolve};

struct Checked {
    signature: Arc<Signature>,
    /// Of the include graph.
    node: usize,
    typing: Typing,
    /// In order, and before settings and suppressions.
    errors: Vec<Diagnostic>,
    occurrences: OnceLock<Vec<Occurrence>>,
}

/// By a root file and one that it includes, or that is itself.
static CHECKED: Query<(FileId, FileId), Checked> = Query::large(|files, (root, file)| {
    let in_context = resolve::signature(files, root);
    let (signature, node) = match in_context.graph.node_of(file) {
        Some(node) => (in_context, node),
        None => (resolve::signature(files, file), 0),
    };
    let source = &signature.graph.nodes[node].source;
    let (typing, mut errors) = typing::infer(&source.syntax, &signature, &source.java());
    errors.extend(check_declarations(&signature, node));
    errors.retain(|error| !source.syntax.is_broken(error.span));
    errors.extend(source.syntax.errors.iter().cloned());
    errors.sort_by_key(|error| error.span);
    Checked { signature, node, typing, errors, occurrences: OnceLock::new() }
});

/// One file at one moment, in the context of the program that it belongs to.
#[derive(Clone)]
pub struct Analysis {
    files: Files,
    checked: Arc<Checked>,
}

impl PartialEq for Analysis {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.checked, &other.checked)
    }
}

impl Analysis {
    pub fn of(files: &Files, file: &FileId) -> Result<Self, Unreadable> {
        let _text = files.text(file)?;
        let root = resolve::root_of(files, file);
        let analysis = Self::under(files, &root, file);
        if root != *file {
            files.hold(&analysis.checked.signature);
        }
        if files.buffer_of(file).is_some() {
            files.hold(&analysis.checked);
        }
        Ok(analysis)
    }

    fn under(files: &Files, root: &FileId, file: &FileId) -> Self {
        Self { files: files.clone(), checked: CHECKED.get(files, &(root.clone(), file.clone())) }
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

    /// Before settings and suppressions.
    pub fn errors(&self) -> &[Diagnostic] {
        &self.checked.errors
    }

    pub fn with_lints<T>(&self, run: impl FnOnce(&lints::Context) -> T) -> T {
        run(&lints::Context {
            text: self.text(),
            file: self.file(),
            signature: self.signature(),
            typing: self.typing(),
            java: &self.source().java(),
            errors: self.errors(),
            class_source: &|class| self.class_source(class),
        })
    }

    fn class_source(&self, class: &str) -> Option<Arc<Text>> {
        let address = self.files.address(self.id());
        let nearest = |extension| {
            let named =
                self.files.files_named(folder_of(&address), &format!("{class}.{extension}"));
            named
                .into_iter()
                .min_by_key(|listed| (distance(&address, &listed.address), listed.address.clone()))
        };
        self.files.text(&nearest("java").or_else(|| nearest("t"))?.file).ok()
    }
}
