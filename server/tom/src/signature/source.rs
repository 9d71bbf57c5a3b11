//! One version of one file, parsed.

use std::sync::{Arc, OnceLock};

use base::files::{FileId, FileKind, Text};
use base::text::{Columns, LineIndex, Location, Position, Span};

use super::declare::Declarations;
use crate::syntax::File;
use crate::syntax::cursor::{Site, site_at};

#[derive(Debug)]
pub struct Source {
    pub id: FileId,
    pub text: Arc<Text>,
    pub syntax: File,
    /// Part of Tom's standard library, which is neither checked nor edited.
    pub is_library: bool,
    declarations: OnceLock<Declarations>,
}

/// The two kinds of name that a signature has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Namespace {
    Sorts,
    Operators,
}

impl Source {
    pub fn new(text: Arc<Text>, mut syntax: File) -> Self {
        let id = text.file.clone();
        match id.kind() {
            FileKind::Gom => syntax.require_module(&text),
            kind if kind.is_program() => syntax.require_balance(),
            _ => {}
        }
        let is_library = super::standard::contains(&id);
        Self { id, text, syntax, is_library, declarations: OnceLock::new() }
    }

    pub fn lines(&self) -> &LineIndex {
        self.text.lines()
    }

    pub fn position(&self, offset: u32, columns: Columns) -> Position {
        self.text.position(offset, columns)
    }

    pub fn location(&self, span: Span) -> Location {
        Location::new(&self.id, span)
    }

    pub fn site_at(&self, offset: u32) -> Site {
        site_at(&self.text, &self.syntax, self.is_gom(), offset)
    }

    /// One Gom module and nothing else.
    pub fn is_gom(&self) -> bool {
        self.id.kind() == FileKind::Gom
            || self.syntax.modules.first().is_some_and(|module| module.options.is_none())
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
