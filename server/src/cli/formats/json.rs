//! Our own JSON, and SARIF.

use serde_json::{Value, json};

use super::super::documentation;
use super::{Entry, Report, Source, ends};
use base::diagnostic::{Code, Severity};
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

fn sarif_level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error | Severity::Warning => severity.name(),
        Severity::Info | Severity::Hint => "note",
        Severity::Off => "none",
    }
}

/// In a SARIF message, square brackets would make a link and braces a placeholder.
fn sarif_message(text: &str) -> Value {
    json!({ "text": text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}") })
}

fn sarif_location(source: &Source, span: Span) -> Value {
    let path = &source.path;
    let is_absolute = std::path::Path::new(&path).is_absolute();
    let escape = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric()
            || b"/-._~".contains(&byte)
            || (is_absolute && byte == b':') =>
        {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    let uri: String = path.trim_start_matches('/').bytes().map(escape).collect();
    let [start, end] = ends(source, span);
    json!({ "physicalLocation": {
        "artifactLocation": { "uri": if is_absolute { format!("file:///{uri}") } else { uri } },
        "region": { "startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column },
    }})
}

pub fn sarif(report: &Report) -> Value {
    let rules = Code::ALL.iter().map(|code| {
        let summary = documentation(*code).split("\n\n").next().unwrap_or_default().replace('\n', " ");
        json!({ "id": code.name(), "shortDescription": sarif_message(&summary), "defaultConfiguration": { "level": sarif_level(code.default_severity()) } })
    });
    let results = report.entries().map(|Entry { source, diagnostic, related }| {
        let related = related.into_iter().enumerate().map(|(id, (source, related))| {
            let mut location = sarif_location(&source, related.span);
            (location["id"], location["message"]) = (id.into(), sarif_message(&related.message));
            location
        });
        json!({
            "ruleId": diagnostic.code.name(),
            "level": sarif_level(diagnostic.severity),
            "message": sarif_message(&diagnostic.full_message()),
            "locations": [sarif_location(&source, diagnostic.span)],
            "relatedLocations": Value::from_iter(related),
        })
    });
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "tom-lsp", "version": env!("CARGO_PKG_VERSION"), "rules": Value::from_iter(rules) } },
            "columnKind": "unicodeCodePoints",
            "results": Value::from_iter(results),
        }],
    })
}
