//! Edits to one file, and whether an editor can be trusted to apply them.

use std::sync::Arc;

use base::diagnostic::quoted;
use base::files::{Files, Text, TextChange};
use base::text::{Columns, Edit, Encoding, apply_edits};

#[derive(Clone, Debug)]
pub struct FileEdits {
    /// The version that they count in.
    pub text: Arc<Text>,
    pub edits: Vec<Edit>,
}

/// A view in which the edits are made.
pub fn applied(files: &Files, edited: &[FileEdits]) -> Files {
    let mut after = files.fork();
    for FileEdits { text, edits } in edited {
        let new = apply_edits(text, edits);
        match files.buffers().of(&text.file) {
            // An edit of an open buffer keeps the trees of the parts that stay the same.
            Some(open) => {
                _ = after.edit(
                    &open.path,
                    0,
                    [TextChange { range: None, text: &new }],
                    Columns::default(),
                )
            }
            None => after.open(&files.projects().address(&text.file), 0, &new),
        }
    }
    after
}

const MOST_NAMED: usize = 5;

/// Fails with what to do first, if editing these texts could damage a file.
pub fn check_safe(files: &Files, edited: &[&Arc<Text>]) -> Result<(), String> {
    let texts = || edited.iter();
    let shown = |text: &Text| files.projects().short_address(&text.file);
    // The editor would open such a file with its own guess, and save what the guess made of it.
    let foreign =
        texts().filter(|text| text.encoding.is_some_and(|stored| stored != Encoding::Utf8));
    let foreign: Vec<String> = foreign.map(|text| shown(text)).collect();
    if !foreign.is_empty() {
        let named = quoted(foreign.iter().take(MOST_NAMED).map(String::as_str));
        let (more, them) = match foreign.len() {
            1 => (" is".to_owned(), "it"),
            ..=MOST_NAMED => (" are".to_owned(), "them"),
            count => (format!(" and {} more files are", count - MOST_NAMED), "them"),
        };
        return Err(format!(
            "{named}{more} not UTF-8, and the editor could damage {them}. Open {them} with the \
             right encoding, or convert {them} to UTF-8, and try again"
        ));
    }
    if let Some(text) = texts().find(|text| files.buffers().is_contested(&text.file)) {
        return Err(format!(
            "`{}` is open twice, through a link, with different texts. Close one, and try again",
            shown(text)
        ));
    }
    check_current(files, texts().copied())
}

/// Fails if a text is no longer what a view or the disk has, since its edits would miss their places.
pub fn check_current<'t>(
    files: &Files,
    texts: impl IntoIterator<Item = &'t Arc<Text>>,
) -> Result<(), String> {
    for text in texts {
        let change = match files.text(&text.file) {
            Ok(now) if files.is_outdated(&now) => "has just changed on the disk",
            Ok(now) if **now == ***text => continue,
            _ => "has changed in the meantime",
        };
        return Err(format!(
            "`{}` {change}. Try again",
            files.projects().short_address(&text.file)
        ));
    }
    Ok(())
}
