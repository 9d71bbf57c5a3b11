//! Parses each file once, for as long as it stays the same and somebody holds the result.

use std::sync::Arc;

use base::files::{FileId, FileKind, Files, OpenBuffer, Query, Text, Unreadable};
use base::text::{Columns, LineIndex, Location, Position, Span};
use parking_lot::Mutex;

use crate::bodies::find_bodies_again;
use crate::cursor::{Site, site_at};
use crate::parser::parse_bodies;
use crate::{Body, File, find_bodies, parse};

/// One version of one file, with its syntax.
#[derive(Debug)]
pub struct ParsedFile {
    pub id: FileId,
    pub text: Arc<Text>,
    pub syntax: File,
}

static PARSED: Query<FileId, ParsedFile> = Query::large(|files, file| {
    let (text, mut syntax) = match (files.text(file), files.buffers().of(file)) {
        (Ok(text), Some(buffer)) => {
            let syntax =
                parse_bodies(&text, buffer_bodies(buffer, &text).to_vec(), buffer.focus.as_deref());
            (text, syntax)
        }
        (Ok(text), None) => (text.clone(), parse(&text)),
        (Err(reason), _) => {
            let syntax =
                if reason == Unreadable::TooLarge { File::too_large() } else { File::default() };
            (Arc::new(Text::new(file, String::new())), syntax)
        }
    };
    match file.kind() {
        FileKind::Gom => syntax.require_module(&text),
        kind if kind.is_program() => syntax.require_balance(),
        _ => {}
    }
    ParsedFile { id: text.file.clone(), text, syntax }
});

/// A file that cannot be read counts as empty.
pub fn parsed(files: &Files, file: &FileId) -> Arc<ParsedFile> {
    let parsed = PARSED.get(files, file);
    // A program is seldom asked for twice, and keeping each would fill the memory.
    if !file.kind().is_program() {
        files.hold(&parsed);
    }
    parsed
}

/// The text of a buffer that was last searched for bodies, and those bodies.
#[derive(Default)]
struct LastScan(Mutex<Option<Scan>>);

type Scan = (Arc<Text>, Arc<[Body]>);

/// Finds the bodies of an open file. After an edit inside one, only that one is scanned again.
pub fn buffer_bodies(buffer: &OpenBuffer, text: &Arc<Text>) -> Arc<[Body]> {
    let last = buffer.carried::<LastScan>();
    let mut last = last.0.lock();
    let found = match &*last {
        Some((old_text, old)) if Arc::ptr_eq(old_text, text) => return old.clone(),
        Some((old_text, old)) => find_bodies_again(old_text, old, text),
        None => find_bodies(text),
    };
    last.insert((text.clone(), found.into())).1.clone()
}

impl ParsedFile {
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

    /// Whether the file is one Gom module and nothing else.
    pub fn is_gom(&self) -> bool {
        self.id.kind() == FileKind::Gom
            || self.syntax.modules.first().is_some_and(|module| module.options.is_none())
    }
}
