use std::sync::OnceLock;

use super::declare::Declarations;
use crate::syntax::java::Java;
use crate::syntax::{self, File};
use crate::text::{Columns, FilePath, LineIndex, Location, Position, Span};

/// One version of one file, parsed.
#[derive(Debug)]
pub struct Source {
    pub path: FilePath,
    pub text: Box<str>,
    pub syntax: File,
    /// Part of Tom's standard library, which is neither checked nor edited.
    pub is_library: bool,
    lines: OnceLock<LineIndex>,
    declarations: OnceLock<Declarations>,
}

impl Source {
    pub fn new(path: FilePath, text: String, mut syntax: File, is_library: bool) -> Self {
        if is_named_gom(&path) {
            syntax.require_module(&text);
        }
        Self {
            path,
            text: text.into(),
            syntax,
            is_library,
            lines: OnceLock::new(),
            declarations: OnceLock::new(),
        }
    }

    pub fn parse(path: FilePath, text: String, is_library: bool) -> Self {
        let (syntax, _) = syntax::parse(&text, None);
        Self::new(path, text, syntax, is_library)
    }

    pub fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(&self.text))
    }

    pub fn position(&self, offset: u32, columns: Columns) -> Position {
        self.lines().position(&self.text, offset, columns)
    }

    pub fn location(&self, span: Span) -> Location {
        Location::new(&self.path, span)
    }

    pub fn java(&self) -> Java<'_> {
        Java::new(&self.text, &self.syntax)
    }

    pub fn file_name(&self) -> &str {
        self.path.file_name().and_then(|name| name.to_str()).unwrap_or_default()
    }

    /// One Gom module and nothing else.
    pub fn is_gom(&self) -> bool {
        is_named_gom(&self.path)
            || self.syntax.modules.first().is_some_and(|module| module.options.is_none())
    }

    /// Whether the file itself gives its includers a sort, or else an operator, of that name.
    pub fn declares(&self, name: &str, is_sort: bool) -> bool {
        self.declarations().modules.iter().chain([&self.declarations().mappings]).any(|group| {
            match is_sort {
                true => group.sorts.iter().any(|sort| sort.name == name),
                false => group.operators.iter().any(|operator| operator.name == name),
            }
        })
    }

    pub(super) fn declarations(&self) -> &Declarations {
        self.declarations.get_or_init(|| Declarations::of(self))
    }
}

fn is_named_gom(path: &FilePath) -> bool {
    path.extension().is_some_and(|extension| extension == "gom")
}
