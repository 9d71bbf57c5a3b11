//! A parsed file, with what it declares.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use syntax::ParsedFile;

use super::declare::Declarations;

#[derive(Debug)]
pub struct Source {
    parsed: Arc<ParsedFile>,
    /// The file is part of Tom's standard library, which is neither checked nor edited.
    pub is_library: bool,
    declarations: OnceLock<Declarations>,
}

impl Deref for Source {
    type Target = ParsedFile;

    fn deref(&self) -> &ParsedFile {
        &self.parsed
    }
}

/// The two kinds of name that a signature has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Namespace {
    Sorts,
    Operators,
}

impl Source {
    pub fn new(parsed: Arc<ParsedFile>) -> Self {
        Self {
            is_library: super::standard::contains(&parsed.id),
            parsed,
            declarations: OnceLock::new(),
        }
    }

    /// Whether the file itself gives its includers that name.
    pub fn declares(&self, name: &str, namespace: Namespace) -> bool {
        self.declarations().modules.iter().chain([&self.declarations().mappings]).any(|group| {
            match namespace {
                Namespace::Sorts => group.sorts.iter().any(|sort| sort.name == name),
                Namespace::Operators => {
                    group.operators.iter().any(|operator| operator.name == name)
                }
            }
        })
    }

    pub(super) fn declarations(&self) -> &Declarations {
        self.declarations.get_or_init(|| Declarations::of(self))
    }
}
