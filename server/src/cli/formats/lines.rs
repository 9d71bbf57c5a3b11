//! The formats with one line for each diagnostic.

use super::{ends, printable, shown_path};
use crate::diagnostic::{Diagnostic, Severity};
use crate::signature::Source;

pub fn concise(source: &Source, diagnostic: &Diagnostic) -> String {
    let ([start, _], path) = (ends(source, diagnostic.span), shown_path(&source.path));
    printable(&format!(
        "{path}:{}:{}: {}[{}]: {}",
        start.line,
        start.column,
        diagnostic.severity.name(),
        diagnostic.code,
        diagnostic.message
    ))
}

pub fn github(source: &Source, diagnostic: &Diagnostic) -> String {
    let data =
        |text: &str| printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"));
    let path = data(&shown_path(&source.path)).replace(':', "%3A").replace(',', "%2C");
    let level = match diagnostic.severity {
        Severity::Error | Severity::Warning => diagnostic.severity.name(),
        _ => "notice",
    };
    let [start, end] = ends(source, diagnostic.span);
    // GitHub takes columns only within one line.
    let columns = if start.line == end.line {
        format!(",col={},endColumn={}", start.column, end.column)
    } else {
        String::new()
    };
    format!(
        "::{level} file={path},line={},endLine={}{columns},title={}::{}",
        start.line,
        end.line,
        diagnostic.code,
        data(&diagnostic.full_message())
    )
}
