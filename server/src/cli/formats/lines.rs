//! The formats with one line for each diagnostic.

use super::{Entry, ends, printable};
use base::diagnostic::Severity;

pub fn concise(Entry { source, diagnostic, .. }: &Entry) -> String {
    let [start, _] = ends(source, diagnostic.span);
    let path = &source.path;
    printable(&format!(
        "{path}:{}:{}: {}[{}]: {}",
        start.line,
        start.column,
        diagnostic.severity.name(),
        diagnostic.code,
        diagnostic.message
    ))
}

pub fn github(Entry { source, diagnostic, .. }: &Entry) -> String {
    let data =
        |text: &str| printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"));
    let path = data(&source.path_in_repository()).replace(':', "%3A").replace(',', "%2C");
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
