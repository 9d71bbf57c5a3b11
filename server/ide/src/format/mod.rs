//! Formats programs, Gom modules and rule files. Only the white space between words changes.

mod gom;
mod layout;
mod program;
mod rule_file;
#[cfg(test)]
mod tests;

use base::files::{FileKind, Files, Text};
use base::text::{Edit, Span, apply_edits};
use layout::Word;
pub(crate) use program::step_of;
use syntax::java::{Bodies, java_file};

/// Why a file is left alone.
#[derive(Debug, PartialEq, Eq)]
pub enum Refusal {
    OtherLanguage,
    SyntaxError(Span),
    /// The result would not have the same words, which is a fault of ours.
    Unsafe,
}

/// Whether `fmt` takes such files of a folder without being asked for programs.
pub fn is_formatted_kind(kind: FileKind) -> bool {
    matches!(kind, FileKind::Gom | FileKind::Rules)
}

/// Returns the edits that format a text, in order. A text that is formatted already gets none.
pub fn format(files: &Files, text: &Text) -> Result<Vec<Edit>, Refusal> {
    if matches!(text.file.kind(), FileKind::Tom | FileKind::Fragment) {
        let is_java = syntax::is_tom(text) && java_file(files, &text.file, Bodies::None).is_java();
        return if is_java { program::edits(text) } else { Err(Refusal::OtherLanguage) };
    }
    let words = |version: &str| match text.file.kind() {
        FileKind::Gom => gom::words(version).map_err(Refusal::SyntaxError),
        FileKind::Rules => rule_file::words(version).map_err(Refusal::SyntaxError),
        _ => Err(Refusal::OtherLanguage),
    };
    let before = words(text)?;
    let edits = layout::edits(text, &before).ok_or(Refusal::Unsafe)?;
    let result = apply_edits(text, &edits);
    let is_same = |after: Vec<Word>| {
        after
            .iter()
            .map(|word| &result[word.span.range()])
            .eq(before.iter().map(|word| &text[word.span]))
    };
    if edits.is_empty() || words(&result).is_ok_and(is_same) {
        Ok(edits)
    } else {
        Err(Refusal::Unsafe)
    }
}
