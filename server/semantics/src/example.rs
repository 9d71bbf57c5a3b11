//! One file from a string, for the tests of this crate and of those above it.

use std::path::Path;
use std::sync::Arc;

use base::diagnostic::Diagnostic;
use base::files::{Disk, Files};

use crate::java::{Bodies, Java, java_file};
use crate::resolve;
use crate::signature::{Signature, Source, check_declarations, standard};
use crate::typing::{Typing, infer};
use syntax::File;

pub struct Example {
    files: Files,
    pub source: Arc<Source>,
    pub signature: Arc<Signature>,
    pub typing: Typing,
    pub errors: Vec<Diagnostic>,
}

fn java<'a>(files: &'a Files, signature: &'a Arc<Signature>) -> Java<'a> {
    Java::new(
        files,
        signature,
        java_file(files, &signature.graph.nodes[0].source.id, Bodies::WithIslands),
    )
}

impl Example {
    pub fn new(text: &str) -> Self {
        let mut files = Files::new(Disk::with_builtin(standard::builtin()));
        let path = Path::new("Example.t");
        files.open(path, 0, text);
        let signature = resolve::signature(&files, &files.identify(path));
        let source = signature.graph.nodes[0].source.clone();
        let (typing, mut errors) = infer(&source.syntax, &signature, &java(&files, &signature));
        errors.extend(check_declarations(&signature, 0));
        errors.extend(source.syntax.errors.iter().cloned());
        errors.sort_by_key(|error| error.span);
        Self { files, source, signature, typing, errors }
    }

    pub fn file(&self) -> &File {
        &self.source.syntax
    }

    pub fn text(&self) -> &str {
        &self.source.text
    }

    pub fn java(&self) -> Java<'_> {
        let java = java(&self.files, &self.signature);
        java.learn_terms(|term| self.typing.of_pattern_variable(term));
        java
    }
}
