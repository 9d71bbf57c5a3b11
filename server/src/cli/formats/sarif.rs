//! SARIF 2.1.0, as GitHub's code scanning reads it.

use std::path::Path;

use base::diagnostic::{Code, Severity};
use base::text::Span;
use serde_json::{Value, json};

use super::super::documentation;
use super::{Entry, Report, Source, ends};

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error | Severity::Warning => severity.name(),
        Severity::Info | Severity::Hint => "note",
        Severity::Off => "none",
    }
}

/// Makes a SARIF message. Square brackets would make a link there and braces a placeholder, so both
/// are escaped.
fn message(text: &str) -> Value {
    json!({ "text": text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}") })
}

fn location(source: &Source, span: Span) -> Value {
    let path = source.path_in_repository();
    let is_absolute = Path::new(&path).is_absolute();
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

/// Turns each link to a page of the manual into its text, since a log has no page to lead to.
fn without_local_links(page: &str) -> String {
    let mut plain = String::new();
    let mut rest = page;
    while let Some((before, after)) = rest.split_once("](") {
        let link = before.rsplit_once('[').zip(after.split_once(')'));
        match link.filter(|(_, (target, _))| target.starts_with('#') || target.contains(".md")) {
            Some(((start, text), (_, after_link))) => {
                plain.extend([start, text]);
                rest = after_link;
            }
            None => {
                plain.extend([before, "]("]);
                rest = after;
            }
        }
    }
    plain + rest
}

/// GitHub shows no more of a description.
const MOST_DESCRIBED: usize = 1000;

fn rule(code: Code) -> Value {
    let page = without_local_links(documentation(code));
    let summary = page.split("\n\n").next().unwrap_or_default().replace('\n', " ");
    let sentence = summary.split_inclusive(". ").next().unwrap_or_default().trim_end();
    let mut help = message(&page);
    help["markdown"] = page.into();
    json!({
        "id": code.name(),
        "name": code.name(),
        "shortDescription": message(sentence),
        "fullDescription": message(&summary[..summary.floor_char_boundary(MOST_DESCRIBED)]),
        "help": help,
        "defaultConfiguration": { "level": level(code.default_severity()) },
    })
}

pub fn log(report: &Report) -> Value {
    let rules = Code::ALL.iter().copied().map(rule);
    let results = report.entries().map(|Entry { source, diagnostic, related }| {
        let related = related.into_iter().enumerate().map(|(id, (source, related))| {
            let mut place = location(&source, related.span);
            (place["id"], place["message"]) = (id.into(), message(&related.message));
            place
        });
        json!({
            "ruleId": diagnostic.code.name(),
            "ruleIndex": Code::ALL.iter().position(|code| *code == diagnostic.code),
            "level": level(diagnostic.severity),
            "message": message(&diagnostic.full_message()),
            "locations": [location(&source, diagnostic.span)],
            "relatedLocations": Value::from_iter(related),
        })
    });
    let failures =
        report.failures.iter().map(|cause| json!({ "level": "error", "message": message(cause) }));
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "tom-lsp", "version": env!("CARGO_PKG_VERSION"), "rules": Value::from_iter(rules) } },
            "invocations": [{
                "executionSuccessful": report.failures.is_empty(),
                "toolExecutionNotifications": Value::from_iter(failures),
            }],
            "columnKind": "unicodeCodePoints",
            "results": Value::from_iter(results),
        }],
    })
}
