//! From what a Java compiler says of our Java to what the user is told.
//!
//! A problem is dropped if it follows from a hole, or from a library that is not there.
//! The rest go to the user's own line.

mod libraries;
mod wording;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use base::diagnostic::{Code, Diagnostic, Severity};
use base::files::{FileId, Files, Text};
use base::text::{Span, line_around};
use codegen::{Origin, Unit};
use libraries::{Libraries, Verdict};
use rustc_hash::FxHashSet;
use semantics::java::{Class, Field};
use semantics::resolve;

use crate::analysis::{Findings, apply_settings};

/// An error of javac or of jdtls.
#[derive(Clone, Debug)]
pub struct Problem {
    /// The place of the error in the unit.
    pub span: Span,
    pub kind: Kind,
    pub message: String,
    /// A class that it concerns has a supertype that is not there.
    pub is_tainted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Syntax,
    /// A name was not found. The problem's span ends with that name.
    Unresolved(Symbol),
    /// A class of the class path needs one that is not there, or cannot be read.
    Inaccessible,
    /// The code was right in an older Java, before a word that it uses was reserved.
    OlderJava,
    /// A `catch` of what nothing throws.
    NeverThrown,
    Mismatch,
    /// The compiler crashed on the unit, or was too slow.
    Unfinished,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Package,
    Class,
    Method,
    Variable,
}

/// Turns the problems of a unit into findings, for each source file that has any.
pub fn findings(files: &Files, unit: &Unit, problems: &[Problem]) -> Vec<Findings> {
    let (Origin::Source(file) | Origin::Gom(file)) = &unit.origin else { return vec![] };
    let signature = resolve::signature(files, file);
    let mut sources = signature.graph.nodes.iter().filter(|node| !node.is_compiled_apart());
    // Where Tom does not parse, its Java is a guess.
    if sources.any(|node| !node.source.syntax.errors.is_empty()) {
        return vec![];
    }
    // What follows a syntax error is mostly its echo.
    let syntax_error =
        problems.iter().find(|problem| matches!(problem.kind, Kind::Syntax | Kind::OlderJava));
    let problems = syntax_error.map_or(problems, std::slice::from_ref);
    let mut libraries = Libraries::new(files, file, unit, problems, signature.is_complete);
    let mut by_file: BTreeMap<&FileId, (&Arc<Text>, Vec<Diagnostic>)> = BTreeMap::new();
    let root_text = &signature.graph.nodes[0].source.text;
    for problem in problems {
        if problem.kind == Kind::Unfinished {
            let message = "javac did not finish this file, so it may have more Java errors";
            let note = Diagnostic::new(Code::UncheckedJava, Span::empty(0), message);
            by_file.entry(file).or_insert((root_text, vec![])).1.push(note);
            continue;
        }
        let span = wording::focus(unit, problem);
        let blamed =
            unit.blame(span).or_else(|| syntax_error.and_then(|_| unit.blame_before(span.start)));
        let Some((text, place)) = blamed.filter(|_| !is_excused(unit, problem, span)) else {
            continue;
        };
        let diagnostic = match libraries.judge(problem, span) {
            Verdict::Silent => continue,
            Verdict::Missing(library) => wording::missing_library(place, &library),
            Verdict::Doubt(near) => wording::doubt(unit, span, place, &near),
            Verdict::Mistake(near) => wording::mistake(unit, problem, span, place, near),
        };
        let (_, found) = by_file.entry(&text.file).or_insert((text, vec![]));
        if found.last().is_none_or(|last| last.span != place) {
            found.push(diagnostic);
        }
    }
    let settle = |(text, found): (&Arc<Text>, _)| {
        let mut found = apply_settings(files, text, found, Severity::Info);
        found.retain(|diagnostic| diagnostic.code != Code::BadSuppression);
        (!found.is_empty()).then(|| Findings::new(files, text, found))
    };
    by_file.into_values().filter_map(settle).collect()
}

/// The note on a jar that is left out of a file's class path.
pub fn unreadable_jar(files: &Files, file: &FileId, jar: &Path, reason: &str) -> Option<Findings> {
    let (text, shown) =
        (files.text(file).ok()?, files.projects().short_address(&files.identify(jar)));
    let message = format!("`{shown}` is left out of the class path, since javac cannot read it");
    let note = Diagnostic::new(Code::MissingLibrary, Span::empty(0), message).label(reason);
    let mut notes = apply_settings(files, &text, vec![note], Severity::Info);
    notes.retain(|note| note.code != Code::BadSuppression);
    Some(Findings::new(files, &text, notes))
}

/// Whether a problem only follows from a hole, or from a class that is reported where the user names it.
fn is_excused(unit: &Unit, problem: &Problem, span: Span) -> bool {
    match problem.kind {
        Kind::Unresolved(_) => !unit.is_copied(span.start),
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
        let is_told = |known: &Diagnostic| {
            known.is_error() && known.code != Code::Java && known.span.meets(line)
        };
        new.code != Code::Java || !ours.diagnostics.iter().any(is_told)
    });
    for new in added.diagnostics.iter_mut().filter(|new| new.code == Code::Java) {
        let is_doubt = |known: &mut Diagnostic| {
            matches!(
                known.code,
                Code::UnknownName | Code::MissingBackquote | Code::ConstantAsVariable
            ) && known.span.meets(new.span)
        };
        for doubt in ours.diagnostics.extract_if(.., is_doubt).collect::<Vec<_>>() {
            *new = Diagnostic { code: new.code, severity: new.severity, ..doubt };
        }
    }
    ours.merge(&added);
}

/// Carries findings over an edit, and drops those that it may have fixed: the ones on its lines,
/// and the ones on a name that it has just imported or declared.
pub fn moved(findings: &Findings, files: &Files, new: &Arc<Text>) -> Findings {
    let (old, text) = (findings.text.as_bytes(), new.as_bytes());
    let [edited, written] = base::text::difference(&findings.text, new);
    let new_words = &words_around(text, written) - &words_around(old, edited);
    let shift = |offset: u32| (offset as usize + text.len() - old.len()) as u32;
    let carry = |diagnostic: &Diagnostic| {
        let span = match diagnostic.span {
            span if old == text => span,
            span if line_around(&findings.text, span.start)
                .to(line_around(&findings.text, span.end))
                .meets(edited) =>
            {
                return None;
            }
            span if new_words.contains(&old[span.range()]) => return None,
            span if span.start < edited.start => span,
            span => Span { start: shift(span.start), end: shift(span.end) },
        };
        let fixes = if old == text { diagnostic.fixes.clone() } else { vec![] };
        Some(Diagnostic { span, fixes, ..diagnostic.clone() })
    };
    Findings::new(files, new, findings.diagnostics.iter().filter_map(carry).collect())
}

/// Returns the words that a span meets, each whole.
fn words_around(text: &[u8], span: Span) -> FxHashSet<&[u8]> {
    let is_break = |byte: &u8| !syntax::tokens::is_word_byte(*byte);
    let start = text[..span.start as usize].iter().rposition(is_break).unwrap_or(0);
    let rest = text[span.end as usize..].iter().position(is_break);
    let end = rest.map_or(text.len(), |length| span.end as usize + length);
    text[start..end].split(is_break).filter(|word| !word.is_empty()).collect()
}

/// For a compiler that does not tell: whether the class around a place, or one that its message
/// names, has a supertype that is not there.
pub fn may_be_inherited(files: &Files, file: &FileId, place: Span, message: &str) -> bool {
    let Ok(analysis) = crate::Analysis::of(files, file) else { return false };
    let java = analysis.java();
    let node = java.root().covering(place.start);
    let is_named = |class: &Class| {
        message
            .split(|c: char| !c.is_alphanumeric())
            .any(|word| word == java.types().simple_name(class))
    };
    let statement = node
        .ancestors()
        .take_while(|above| above.kind() != semantics::java::Kind::Block)
        .last()
        .unwrap_or(node);
    let nearby = statement
        .descendants()
        .take(200)
        .filter_map(|part| java.expressions().type_of(part).class().cloned())
        .filter(is_named);
    let is_member = node
        .parent()
        .and_then(|above| above.field(Field::Object))
        .is_some_and(|object| object != node);
    let around = node
        .scopes()
        .filter(|scope| scope.kind().is_class_body() && !is_member)
        .map(|body| Class::Declared(body.id));
    let mut classes = around.chain(nearby);
    classes.any(|class| {
        matches!(class, Class::Declared(_)) && java.conversions().has_unseen_supertype(&class)
    })
}
