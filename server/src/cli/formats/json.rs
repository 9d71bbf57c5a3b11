//! Our own JSON.

use serde_json::{Value, json};

use super::{Entry, Report, Source, ends};
use base::diagnostic::Severity;
use base::text::Span;

fn located(source: &Source, span: Span, mut fields: Value) -> Value {
    let [start, end] = ends(source, span);
    fields["path"] = source.path.as_str().into();
    fields["start"] = json!({ "line": start.line, "column": start.column });
    fields["end"] = json!({ "line": end.line, "column": end.column });
    fields
}

pub fn plain(report: &Report) -> Value {
    let diagnostics = report.entries().map(|Entry { source, diagnostic, related }| {
        let related = related.into_iter();
        let fields = json!({
            "code": diagnostic.code.name(),
            "severity": diagnostic.severity.name(),
            "message": diagnostic.message,
            "label": diagnostic.label,
            "help": diagnostic.help,
            "related": Value::from_iter(related.map(|(source, related)| located(&source, related.span, json!({ "message": related.message })))),
        });
        located(&source, diagnostic.span, fields)
    });
    json!({
        "diagnostics": Value::from_iter(diagnostics),
        "summary": { "files": report.checked, "errors": report.count(Severity::Error), "warnings": report.count(Severity::Warning) },
    })
}
