//! Parses each file once, for as long as it stays the same and somebody holds it.

use std::sync::Arc;

use base::files::{FileId, Files, Query, Text, Unreadable};
use parking_lot::Mutex;

use crate::signature::Source;
use crate::syntax::{self, File, Mentions, Tree};

/// The last text of a buffer that was parsed, with its tree.
#[derive(Default)]
struct LastParse(Mutex<Option<(Arc<Text>, Tree)>>);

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

fn parse(files: &Files, file: &FileId) -> Source {
    let text = match files.text(file) {
        Ok(text) => text,
        Err(reason) => {
            let syntax =
                if reason == Unreadable::TooLarge { File::too_large() } else { File::default() };
            return Source::new(Arc::new(Text::new(file, String::new())), syntax);
        }
    };
    let last = files.buffer_of(file).and_then(|buffer| buffer.carried::<LastParse>());
    let old = last.and_then(|last| last.0.lock().take()).map(|(old, mut tree)| {
        tree.edit(&old, &text);
        tree
    });
    let (syntax, tree) = syntax::parse(&text, old.as_ref());
    if let Some(last) = last {
        *last.0.lock() = tree.map(|tree| (text.clone(), tree));
    }
    Source::new(text, syntax)
}
