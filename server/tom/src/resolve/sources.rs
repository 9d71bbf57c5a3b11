//! Parses each file once, for as long as it stays the same and somebody holds it.

use std::sync::Arc;

use base::files::{FileId, FileKind, Files, OpenBuffer, Query, Text, Unreadable};
use parking_lot::Mutex;

use crate::java::{ParseCache, declares_type};
use crate::signature::Source;
use crate::syntax::{self, Body, File, Memory, Mentions, Reading, has_island, is_perl};

/// What a buffer's last parses leave for the next.
#[derive(Default)]
pub(crate) struct Carried {
    bodies: Mutex<Option<Scanned>>,
    tom: Memory,
    pub java: ParseCache,
}

type Scanned = (Arc<Text>, Arc<[Body]>);

static SOURCE: Query<FileId, Source> = Query::large(parse);

static MENTIONS: Query<FileId, Mentions> = Query::compared(|files, file| {
    files.text(file).map(|text| Mentions::of(&text)).unwrap_or_default()
});

/// A file that cannot be read counts as empty.
pub fn source(files: &Files, file: &FileId) -> Arc<Source> {
    let source = SOURCE.get(files, file);
    // A program is seldom asked for twice, and keeping each would fill the memory.
    if !file.kind().is_program() {
        files.hold(&source);
    }
    source
}

/// What a file may include or define, without a parse.
pub fn mentions(files: &Files, file: &FileId) -> Arc<Mentions> {
    MENTIONS.get(files, file)
}

/// Tells Tom from what shares its extensions: plain Java, and the `.t` of Perl and of other tools.
pub fn is_tom(text: &Text) -> bool {
    let has_class = || {
        let file = syntax::parse(text, None);
        // Past a limit nothing is known, and that is worth an error.
        declares_type(&file.stand_in)
            || file.errors.iter().any(|error| error.code == base::diagnostic::Code::LimitExceeded)
    };
    match text.file.kind() {
        FileKind::Java => has_island(text),
        FileKind::Tom => !is_perl(text) && (has_island(text) || has_class()),
        FileKind::Fragment | FileKind::Gom | FileKind::Other => true,
        FileKind::Grammar | FileKind::Rules | FileKind::Jar => false,
    }
}

fn parse(files: &Files, file: &FileId) -> Source {
    let text = match files.text(file) {
        Ok(text) => text,
        Err(reason) => {
            let syntax =
                if reason == Unreadable::TooLarge { File::too_large() } else { File::default() };
            return Source::new(Arc::new(Text::new(file, String::new())), syntax);
        }
    };
    let syntax = match files.buffer_of(file) {
        Some(buffer) => {
            let (memory, bodies) = (&buffer.carried::<Carried>().tom, &bodies(buffer, &text));
            syntax::parse(&text, Some(Reading { memory, bodies, focus: buffer.focus.as_deref() }))
        }
        None => syntax::parse(&text, None),
    };
    Source::new(text, syntax)
}

/// Those of a buffer's text.
pub fn bodies(buffer: &OpenBuffer, text: &Arc<Text>) -> Arc<[Body]> {
    let carried = buffer.carried::<Carried>();
    let mut last = carried.bodies.lock();
    let found = match &*last {
        Some((old_text, old)) if Arc::ptr_eq(old_text, text) => return old.clone(),
        Some((old_text, old)) => syntax::find_bodies_again(old_text, old, text),
        None => syntax::find_bodies(text),
    };
    last.insert((text.clone(), found.into())).1.clone()
}
