//! Runs the layers below on a snapshot of the workspace, and keeps what an edit leaves valid.

mod diagnostics;
mod occurrences;
mod snapshot;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::{Arc, OnceLock};

pub use occurrences::{Occurrence, Symbol};
pub use snapshot::Snapshot;

use crate::diagnostic::Diagnostic;
use crate::lints;
use crate::signature::{Link, Signature, Source, check_declarations};
use crate::syntax::File;
use crate::syntax::java::Java;
use crate::typing::{self, Typing};
use crate::workspace::{Workspace, read_text};

/// A root file and all that it includes, under one signature.
struct Unit {
    signature: Signature,
    /// By node of the include graph.
    files: Vec<Results>,
}

#[derive(Default)]
struct Results {
    checked: OnceLock<Checked>,
    warnings: OnceLock<Vec<Diagnostic>>,
    occurrences: OnceLock<Vec<Occurrence>>,
}

struct Checked {
    typing: Typing,
    /// In order, and before settings and suppressions.
    errors: Vec<Diagnostic>,
}

/// One file, in the context of its unit.
#[derive(Clone)]
pub struct Analysis {
    unit: Arc<Unit>,
    node: usize,
}

impl PartialEq for Analysis {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.unit, &other.unit) && self.node == other.node
    }
}

impl Analysis {
    pub fn signature(&self) -> &Signature {
        &self.unit.signature
    }

    pub fn source(&self) -> &Arc<Source> {
        &self.signature().graph.nodes[self.node].source
    }

    pub fn links(&self) -> &[Link] {
        &self.signature().graph.nodes[self.node].links
    }

    pub fn text(&self) -> &str {
        &self.source().text
    }

    pub fn file(&self) -> &File {
        &self.source().syntax
    }

    pub fn typing(&self) -> &Typing {
        &self.checked(&self.source().java()).typing
    }

    /// Before settings and suppressions.
    pub fn errors(&self) -> &[Diagnostic] {
        &self.checked(&self.source().java()).errors
    }

    fn results(&self) -> &Results {
        &self.unit.files[self.node]
    }

    fn checked(&self, java: &Java) -> &Checked {
        self.results().checked.get_or_init(|| {
            let (typing, mut errors) = typing::infer(self.file(), self.signature(), java);
            errors.extend(check_declarations(self.signature(), self.node));
            errors.retain(|error| !self.file().is_broken(error.span));
            errors.extend(self.file().errors.iter().cloned());
            errors.sort_by_key(|error| error.span);
            Checked { typing, errors }
        })
    }

    pub fn with_lints<T>(
        &self,
        workspace: &Workspace,
        run: impl FnOnce(&lints::Context) -> T,
    ) -> T {
        let java = self.source().java();
        let Checked { typing, errors } = self.checked(&java);
        let class_source = |class: &str| {
            let nearest = |extension| {
                workspace
                    .nearest_file(&self.source().path, Path::new(&format!("{class}.{extension}")))
            };
            read_text(&nearest("java").or_else(|| nearest("t"))?).ok()
        };
        let (text, file, signature) = (self.text(), self.file(), self.signature());
        run(&lints::Context {
            text,
            file,
            signature,
            typing,
            java: &java,
            errors,
            class_source: &class_source,
        })
    }
}
