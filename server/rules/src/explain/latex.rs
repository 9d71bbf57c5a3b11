//! A derivation as LaTeX. It is made of fractions, so it needs `amsmath` alone, and KaTeX and MathJax show it too.

use std::fmt::Write;
use std::iter::Peekable;

use base::text::Span;

use super::Line;
use crate::syntax::tokens;

pub fn document(
    heading: &str,
    assumptions: &[String],
    lines: &[Line],
    errors: &[String],
) -> String {
    let mut out = String::new();
    for comment in heading.lines().chain(errors.iter().flat_map(|error| error.lines())) {
        _ = writeln!(out, "% {comment}");
    }
    if !assumptions.is_empty() {
        let all: Vec<String> = assumptions.iter().map(|assumption| formula(assumption)).collect();
        _ = writeln!(out, "\\[ \\Gamma = \\{{ {} \\}} \\]", all.join(",\\; "));
    }
    let mut rest = lines.iter().peekable();
    while let Some(root) = rest.next() {
        out += "\\[\n";
        inference(root, &mut rest, &mut out);
        out += "\\]\n";
    }
    out
}

/// Writes a judgment below its premises, which it takes from `rest`.
fn inference<'l>(
    line: &Line,
    rest: &mut Peekable<impl Iterator<Item = &'l Line>>,
    out: &mut String,
) {
    let margin = "  ".repeat(line.depth.min(super::MOST_INDENT));
    _ = writeln!(out, "{margin}\\dfrac{{");
    let mut gap = String::new();
    while let Some(premise) = rest.next_if(|next| next.depth > line.depth) {
        *out += &std::mem::replace(&mut gap, format!("{margin}  \\qquad\n"));
        inference(premise, rest, out);
    }
    let name: String = line
        .rule
        .chars()
        .map(|c| sign(&c.to_string()).map_or(c.to_string(), |it| format!("{{{it}}}")))
        .collect();
    _ = writeln!(
        out,
        "{margin}}}{{{}}}\\,{{\\scriptstyle\\mathrm{{{name}}}}}",
        formula(&line.judgment)
    );
}

fn sign(word: &str) -> Option<&'static str> {
    Some(match word {
        "Γ" => "\\Gamma",
        "Λ" => "\\Lambda",
        "⊢" => "\\vdash",
        "->" | "→" => "\\to",
        "<<" => "\\ll",
        "<==" => "\\Leftarrow",
        "==" => "=",
        "!=" => "\\neq",
        "&" | "∩" => "\\cap",
        "forall" | "∀" => "\\forall",
        ";" => "\\wr",
        "≤" => "\\leq",
        "·" => "\\cdot",
        "°" => "^\\circ",
        "…" => "\\ldots",
        _ => return None,
    })
}

fn formula(text: &str) -> String {
    let (mut out, mut end, mut is_after_operand) = (String::new(), 0, false);
    for token in tokens(text, Span::new(0, text.len())) {
        let word = &text[token];
        let is_word = sign(word).is_none()
            && word.contains(|c: char| c.is_alphanumeric() || c == '_' || c == '"');
        // A blank is an application, and mathematics would drop it.
        let is_applied =
            is_after_operand && token.start > end && (is_word || matches!(word, "(" | "["));
        out += if is_applied { "\\; " } else { " " };
        out += &match word.strip_prefix('\'') {
            _ if !is_word => sign(word).unwrap_or(word).into(),
            Some(name) if let Some(Ok(number)) = name.strip_prefix('t').map(str::parse::<u32>) => {
                format!("\\tau_{{{number}}}")
            }
            Some(name @ ("a" | "b" | "c" | "d")) => ["\\alpha", "\\beta", "\\gamma", "\\delta"]
                [usize::from(name.as_bytes()[0] - b'a')]
            .into(),
            _ if word.starts_with('"') => format!("\\texttt{{{}}}", escaped(word)),
            _ if word.starts_with(char::is_lowercase) => format!("\\mathsf{{{}}}", escaped(word)),
            _ => format!("\\mathit{{{}}}", escaped(word.trim_start_matches('\''))),
        };
        (end, is_after_operand) = (token.end, is_word || matches!(word, ")" | "]"));
    }
    out.trim_start().into()
}

fn escaped(word: &str) -> String {
    let escape = |c: char| match c {
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '_' | '{' | '}' | '$' | '%' | '&' | '#' => format!("\\{c}"),
        _ => c.to_string(),
    };
    word.chars().map(escape).collect()
}
