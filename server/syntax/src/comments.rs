//! The comments that mean something: documentation, and suppressions.

use base::text::{Span, line_around};

/// The comment on the lines just above a declaration, or else after it on its line, without its
/// marks.
pub fn doc_comment(text: &str, declaration: Span) -> Option<String> {
    let lines = comment_above(text, declaration.start).or_else(|| {
        let rest = &text[declaration.end as usize..line_around(text, declaration.end).end as usize];
        Some(vec![rest.trim_start().strip_prefix("//")?])
    })?;
    let lines = lines.iter().map(|line| line.trim().trim_start_matches(['/', '*']).trim());
    let doc = lines.filter(|line| !line.starts_with(MARKER)).collect::<Vec<_>>().join("\n");
    Some(doc.trim().to_owned()).filter(|doc| doc.contains(char::is_alphanumeric))
}

fn comment_above(text: &str, start: u32) -> Option<Vec<&str>> {
    let before = text[..start as usize].trim_end_matches([' ', '\t', '|']);
    let above = without_line_end(before).unwrap_or(before);
    if let Some(body) = above.trim_end_matches([' ', '\t']).strip_suffix("*/") {
        let opener = body.rfind("/*")?;
        let starts_line =
            text[line_around(text, opener as u32).start as usize..opener].trim().is_empty();
        return starts_line.then(|| {
            body[opener + 2..].split(['\n', '\r']).filter(|line| !line.is_empty()).collect()
        });
    }
    let mut lines = Vec::new();
    let mut rest = before;
    while let Some(above) = without_line_end(rest) {
        let line = line_around(text, above.len() as u32);
        let Some(comment) = text[line].trim_start().strip_prefix("//") else { break };
        lines.push(comment);
        rest = &text[..line.start as usize];
    }
    lines.reverse();
    Some(lines).filter(|lines| !lines.is_empty())
}

fn without_line_end(text: &str) -> Option<&str> {
    text.strip_suffix("\r\n").or_else(|| text.strip_suffix(['\n', '\r']))
}

const MARKER: &str = "tom-lsp:";

/// One code named by a comment `tom-lsp: allow(code, …)`.
pub struct Suppression {
    pub code: Span,
    /// The comment's own line or, if it stands alone, the next line of code.
    pub line: Span,
}

pub fn suppressions(text: &str) -> Vec<Suppression> {
    let mut found = Vec::new();
    for at in memchr::memmem::find_iter(text.as_bytes(), MARKER) {
        let mut line = line_around(text, at as u32);
        let before = text[line.start as usize..at].trim_end();
        let Some(code_before) = before.strip_suffix("//").or_else(|| before.strip_suffix("/*"))
        else {
            continue;
        };
        let Some(rest) =
            text[at + MARKER.len()..line.end as usize].trim_start().strip_prefix("allow(")
        else {
            continue;
        };
        let Some((list, after)) = rest.split_once(')') else { continue };
        let mut start = line.end as usize - rest.len();
        let code_after = after.split_once("*/").map_or("", |(_, code)| code);
        if code_before.trim().is_empty() && code_after.trim().is_empty() {
            let mut below = super::tokens::tokens(text, Span::new(line.end as usize, text.len()));
            line = below.next().map_or(line, |token| line_around(text, token.span.start));
        }
        for code in list.split(',') {
            let first = start + code.len() - code.trim_start().len();
            found.push(Suppression { code: Span::new(first, first + code.trim().len()), line });
            start += code.len() + 1;
        }
    }
    found
}
