//! From what a Java compiler says of a projection to what the user is told.
//!
//! A problem is dropped if it lies in text that we made, if it follows from a library that is not
//! there, or if a build's option would mend it. The rest go to the user's own line.

mod libraries;
mod wording;

use std::collections::BTreeMap;
use std::sync::Arc;

use base::diagnostic::{Code, Diagnostic, Severity};
use base::files::{FileId, Files, Text};
use base::text::{Span, line_around};
use libraries::{Libraries, Verdict};
use tom::projection::{Origin, Unit};
use tom::resolve;

use crate::analysis::{Findings, apply_settings};

/// An error of javac or of jdtls.
#[derive(Clone, Debug)]
pub struct Problem {
    /// In the unit.
    pub span: Span,
    pub kind: Kind,
    pub message: String,
    /// A class that it concerns has a supertype that is not there.
    pub is_tainted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Syntax,
    /// Its span ends with the name that was not found.
    Unresolved(Symbol),
    /// An instance member, in a static place.
    NotStatic,
    /// A `catch` of what nothing throws.
    NeverThrown,
    Mismatch,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Package,
    Class,
    Method,
    Variable,
}

/// For each file that a unit was written from and that has any.
pub fn findings(files: &Files, unit: &Unit, problems: &[Problem]) -> Vec<Findings> {
    let (Origin::Source(file) | Origin::Gom(file)) = &unit.origin else { return vec![] };
    let signature = resolve::signature(files, file);
    let mut sources = signature.graph.nodes.iter().filter(|node| !node.is_compiled_apart());
    // Where Tom does not parse, the projection is a guess.
    if sources.any(|node| !node.source.syntax.errors.is_empty()) {
        return vec![];
    }
    let has_syntax_error = problems.iter().any(|problem| problem.kind == Kind::Syntax);
    let mut libraries = Libraries::new(files, file, unit, problems, signature.is_complete);
    let mut by_file: BTreeMap<&FileId, (&Arc<Text>, Vec<Diagnostic>)> = BTreeMap::new();
    for problem in problems.iter().filter(|own| !has_syntax_error || own.kind == Kind::Syntax) {
        let span = wording::focus(unit, problem);
        let Some((text, place)) = unit.blame(span).filter(|_| !is_excused(unit, problem, span)) else { continue };
        let diagnostic = match libraries.judge(problem, span) {
            Verdict::Silent => continue,
            Verdict::Missing(library) => wording::missing_library(place, &library),
            Verdict::Mistake(near) => wording::mistake(unit, problem, span, place, near),
        };
        let (_, found) = by_file.entry(&text.file).or_insert((text, vec![]));
        // After a syntax error, the rest of its line is an echo.
        let line = line_around(text, place.start);
        let is_echo = |earlier: &Diagnostic| earlier.span == place || (has_syntax_error && line.touches(earlier.span.start));
        if !found.iter().rev().take(MOST_COMPARED).any(is_echo) {
            found.push(diagnostic);
        }
    }
    let settle = |(text, found): (&Arc<Text>, _)| {
        let mut found = apply_settings(files, text, found, Severity::Info);
        found.retain(|own| own.code != Code::BadSuppression);
        (!found.is_empty()).then(|| Findings::new(files, text, found))
    };
    by_file.into_values().filter_map(settle).collect()
}

const MOST_COMPARED: usize = 16;

fn is_excused(unit: &Unit, problem: &Problem, span: Span) -> bool {
    let name = unit.text.get(span.range()).unwrap_or_default();
    match problem.kind {
        // Tom's own helpers, and the class that `--genIntrospector` adds.
        Kind::Unresolved(_) => {
            !unit.is_copied(span.start) || name.starts_with("tom_") || name == "LocalIntrospector"
        }
        Kind::NotStatic => unit.may_be_inner.iter().any(|strategy| strategy.contains(span)),
        Kind::NeverThrown => unit.may_throw,
        _ => problem.message.contains("$Unknown"),
    }
}

/// Adds a compiler's diagnostics to ours, so that no mistake is told twice. Ours says it better,
/// unless it was only a doubt, which the compiler has now settled.
pub fn merge(ours: &mut Findings, theirs: &Findings) {
    let text = ours.text.clone();
    let mut added = theirs.clone();
    added.diagnostics.retain(|new| {
        let line = line_around(&text, new.span.start.min(text.len() as u32));
        let is_told = |own: &Diagnostic| own.is_error() && own.code != Code::Java && own.span.meets(line);
        new.code != Code::Java || !ours.diagnostics.iter().any(is_told)
    });
    for new in added.diagnostics.iter_mut().filter(|new| new.code == Code::Java) {
        let is_doubt = |own: &mut Diagnostic| {
            matches!(own.code, Code::UnknownName | Code::MissingBackquote | Code::ConstantAsVariable) && own.span.meets(new.span)
        };
        for doubt in ours.diagnostics.extract_if(.., is_doubt).collect::<Vec<_>>() {
            *new = Diagnostic { code: new.code, severity: new.severity, ..doubt };
        }
    }
    ours.merge(&added);
}

/// Carries findings over an edit. Those that it touches are dropped, since they may be mended.
pub fn moved(findings: &Findings, files: &Files, new: &Arc<Text>) -> Findings {
    let (old, text) = (findings.text.as_bytes(), new.as_bytes());
    let same = |(one, other): &(&u8, &u8)| one == other;
    let start = old.iter().zip(text).take_while(same).count();
    let shared = old[start..].iter().rev().zip(text[start..].iter().rev()).take_while(same).count();
    let edited = Span::new(start, old.len() - shared);
    let shift = |offset: u32| (offset as usize + text.len() - old.len()) as u32;
    let carry = |diagnostic: &Diagnostic| {
        let span = match diagnostic.span {
            span if old == text => span,
            span if line_around(&findings.text, span.start).to(line_around(&findings.text, span.end)).meets(edited) => return None,
            span if span.start < edited.start => span,
            span => Span { start: shift(span.start), end: shift(span.end) },
        };
        let fixes = if old == text { diagnostic.fixes.clone() } else { vec![] };
        Some(Diagnostic { span, fixes, ..diagnostic.clone() })
    };
    Findings::new(files, new, findings.diagnostics.iter().filter_map(carry).collect())
}
