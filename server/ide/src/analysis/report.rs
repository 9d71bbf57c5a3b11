//! A file's diagnostics as the user sees them: with severities, suppressions and pointers into
//! includes.
//!
//! A report holds the texts that its spans count in and no trees, so one can be kept for every
//! file.

use std::sync::Arc;

use base::diagnostic::{Code, Diagnostic, Related, Severity};
use base::files::{FileId, FileKind, Files, Query, Text, Unreadable};
use base::paths::folder_of;
use base::project::Settings;
use base::text::Location;
use rustc_hash::FxHashSet;
use semantics::resolve;
use semantics::signature::{Link, builtin_file, standard};
use syntax::is_tom;
use syntax::suppressions;

use super::Analysis;
use crate::rule_files::RuleFile;

/// Some diagnostics of one file.
#[derive(Clone, Debug)]
pub struct Findings {
    pub text: Arc<Text>,
    /// The diagnostics, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// The other files that the diagnostics point into.
    cited: Vec<Arc<Text>>,
}

#[derive(Debug, Default)]
pub struct Report {
    /// Not so for Perl, plain Java, the standard library, and what is generated, excluded or cannot be read.
    pub is_checked: bool,
    pub own: Option<Arc<Findings>>,
    /// The errors of the files that it includes.
    pub included: Vec<Arc<Findings>>,
}

static REPORT: Query<(FileId, Severity), Report> =
    Query::new(|files, (file, least)| compute_report(files, file, *least).unwrap_or_default());

/// The errors of a file as some root sees it. The key is the root and then the file.
static ERRORS: Query<(FileId, FileId), Option<Arc<Findings>>> =
    Query::new(|files, (root, file)| {
        let analysis = Analysis::under(files, root, file);
        if analysis.errors().is_empty() || !is_checked(files, analysis.version()) {
            return None;
        }
        Findings::of(&analysis, settle(&analysis, analysis.errors().to_vec(), Severity::Error))
    });

/// By a root file: those that it includes and that have errors, each with its node, in order.
static TROUBLES: Query<FileId, Vec<(usize, Arc<Findings>)>> = Query::new(|files, root| {
    let signature = resolve::signature(files, root);
    let nodes = signature.graph.nodes.iter().enumerate().skip(1);
    // A `%gom` module of another program is that program's business.
    let included = nodes.filter(|(_, node)| {
        !node.source.is_library && (node.module.is_none() || node.source.is_gom())
    });
    let troubled = included.filter_map(|(index, node)| {
        let file = &node.source.id;
        let context = if node.is_compiled_apart() { file } else { root };
        Some((index, Option::clone(&ERRORS.get(files, &(context.clone(), file.clone())))?))
    });
    troubled.collect()
});

/// Reports the diagnostics of a file that are at least as severe as `least`. Milder ones are not
/// computed.
pub fn report(files: &Files, file: &FileId, least: Severity) -> Arc<Report> {
    REPORT.get(files, &(file.clone(), least))
}

impl Findings {
    /// Gathers some diagnostics of an analysis, or returns `None` if there are none.
    fn of(analysis: &Analysis, diagnostics: Vec<Diagnostic>) -> Option<Arc<Self>> {
        (!diagnostics.is_empty())
            .then(|| Arc::new(Self::new(analysis.files(), analysis.version(), diagnostics)))
    }

    pub fn new(files: &Files, text: &Arc<Text>, diagnostics: Vec<Diagnostic>) -> Self {
        let related = diagnostics.iter().flat_map(|diagnostic| &diagnostic.related);
        let mut others: Vec<&FileId> =
            related.filter_map(|related| related.file.as_ref()).collect();
        others.sort();
        others.dedup();
        let cited = others.into_iter().filter_map(|file| files.text(file).ok()).collect();
        Self { text: text.clone(), diagnostics, cited }
    }

    /// Adds those of `other`, for the same file, that have no twin here.
    pub fn merge(&mut self, other: &Self) {
        let place = |diagnostic: &Diagnostic| (diagnostic.span, diagnostic.code);
        let seen: FxHashSet<_> = self.diagnostics.iter().map(place).collect();
        self.diagnostics
            .extend(other.diagnostics.iter().filter(|new| !seen.contains(&place(new))).cloned());
        self.diagnostics.sort_by_key(place);
        self.cited.extend(other.cited.iter().cloned());
    }

    pub(super) fn cites(&self, file: &FileId) -> bool {
        self.cited.iter().any(|text| text.file == *file)
    }

    /// Each related place of one of the diagnostics, with its text.
    pub fn related<'d>(
        &'d self,
        diagnostic: &'d Diagnostic,
    ) -> impl Iterator<Item = (&'d Text, &'d Related)> {
        diagnostic.related.iter().filter_map(|related| {
            let mut texts = std::iter::once(&self.text).chain(&self.cited);
            let text =
                texts.find(|text| related.file.as_ref().is_none_or(|file| *file == text.file))?;
            Some((&**text, related))
        })
    }
}

fn compute_report(files: &Files, file: &FileId, least: Severity) -> Option<Report> {
    let _text = match files.text(file) {
        Err(Unreadable::TooLarge) => return Some(too_large(files, file)),
        _ if file.kind() == FileKind::Rules => return of_rule_file(files, file, least),
        other => other.ok().filter(|text| is_checked(files, text))?,
    };
    let analysis = Analysis::of(files, file).ok()?;
    Some(Draft::of(&analysis, least).settle(files, analysis.version(), least))
}

/// A report before severities and suppressions.
#[derive(Clone, Default)]
pub(super) struct Draft {
    pub own: Vec<Diagnostic>,
    /// The diagnostics that mark each include which brings in errors.
    pub pointers: Vec<Diagnostic>,
    pub included: Vec<Arc<Findings>>,
}

impl Draft {
    pub fn of(analysis: &Analysis, least: Severity) -> Self {
        let nodes = &analysis.signature().graph.nodes;
        let troubles = TROUBLES.get(analysis.files(), &nodes[0].source.id);
        let below = analysis.checked.node + 1..nodes[analysis.checked.node].end;
        let included = troubles.iter().filter(|(node, _)| below.contains(node));
        Self {
            own: own_diagnostics(analysis, least),
            pointers: analysis
                .links()
                .iter()
                .filter_map(|link| pointer(analysis, link, &troubles))
                .collect(),
            included: included.map(|(_, errors)| errors.clone()).collect(),
        }
    }

    pub fn settle(self, files: &Files, text: &Arc<Text>, least: Severity) -> Report {
        let all =
            apply_settings(files, text, self.own.into_iter().chain(self.pointers).collect(), least);
        let findings = (!all.is_empty()).then(|| Arc::new(Findings::new(files, text, all)));
        Report { is_checked: true, own: findings, included: self.included }
    }
}

pub(super) fn own_diagnostics(analysis: &Analysis, least: Severity) -> Vec<Diagnostic> {
    let settings = settings(analysis.files(), analysis.id());
    let mut all = [analysis.errors(), &analysis.checked.doubts].concat();
    all.extend(
        analysis.with_lints(|context| lints::run(context, |code| settings.severity(code) <= least)),
    );
    all.retain(|diagnostic| !is_lent_builtin(analysis, diagnostic));
    all
}

fn of_rule_file(files: &Files, file: &FileId, least: Severity) -> Option<Report> {
    let rules = RuleFile::of(files, file)
        .filter(|_| !files.projects().is_excluded(&files.projects().address(file)))?;
    let found = apply_settings(files, &rules.text, rules.program.diagnostics.clone(), least);
    let findings = (!found.is_empty()).then(|| Arc::new(Findings::new(files, &rules.text, found)));
    Some(Report { is_checked: true, own: findings, included: vec![] })
}

fn too_large(files: &Files, file: &FileId) -> Report {
    let source = resolve::source(files, file);
    let findings = Findings::new(files, &source.text, source.syntax.errors.clone());
    Report { is_checked: true, own: Some(Arc::new(findings)), included: vec![] }
}

pub(super) fn is_checked(files: &Files, text: &Text) -> bool {
    !standard::contains(&text.file)
        && is_tom(text)
        && !files.projects().is_excluded(&files.projects().address(&text.file))
        && resolve::output(files, &text.file).is_none()
}

fn settings(files: &Files, file: &FileId) -> Arc<Settings> {
    files.projects().settings_in(folder_of(&files.projects().address(file)))
}

fn settle(
    analysis: &Analysis,
    mut diagnostics: Vec<Diagnostic>,
    least: Severity,
) -> Vec<Diagnostic> {
    diagnostics.retain(|diagnostic| !is_lent_builtin(analysis, diagnostic));
    apply_settings(analysis.files(), analysis.version(), diagnostics, least)
}

/// Applies suppressions and severities, and keeps what is at least as severe as `least`.
pub(crate) fn apply_settings(
    files: &Files,
    text: &Text,
    mut diagnostics: Vec<Diagnostic>,
    least: Severity,
) -> Vec<Diagnostic> {
    let line_of = |offset| text.lines().line_of(offset);
    let mut silenced = FxHashSet::default();
    for suppression in suppressions(text) {
        match text[suppression.code].parse::<Code>() {
            Ok(code) => _ = silenced.insert((code, line_of(suppression.line.start))),
            Err(problem) => {
                diagnostics.push(Diagnostic::new(Code::BadSuppression, suppression.code, problem))
            }
        }
    }
    let settings = settings(files, &text.file);
    diagnostics.retain_mut(|diagnostic| {
        diagnostic.severity = settings.severity(diagnostic.code);
        let is_silenced = !silenced.is_empty()
            && silenced.contains(&(diagnostic.code, line_of(diagnostic.span.start)));
        diagnostic.severity <= least && !is_silenced
    });
    diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
    diagnostics
}

/// Gom compiles a module together with those that import it, and a builtin sort that any of them
/// imports serves all.
fn is_lent_builtin(analysis: &Analysis, diagnostic: &Diagnostic) -> bool {
    let (files, module) = (analysis.files(), analysis.source());
    let sort = analysis.text().get(diagnostic.span.range()).unwrap_or_default();
    if diagnostic.code != Code::UnknownSort || !module.is_gom() || builtin_file(sort).is_none() {
        return false;
    }
    let lends = |other: &FileId| {
        let graph = &resolve::signature(files, other).graph;
        let mut links = graph.nodes.iter().flat_map(|node| &node.links);
        graph.node_of(&module.id).is_some() && links.any(|link| link.name.text == sort)
    };
    let beside = files.projects().files_in(folder_of(&files.projects().address(&module.id)));
    beside.iter().filter(|other| other.kind() == FileKind::Gom && **other != module.id).any(lends)
}

/// The error on an include that brings in a file with errors.
fn pointer(
    analysis: &Analysis,
    link: &Link,
    troubles: &[(usize, Arc<Findings>)],
) -> Option<Diagnostic> {
    let target = *link.target.as_ref().ok()?;
    let node = &analysis.signature().graph.nodes[target];
    if node.parent != Some((analysis.checked.node, link.name.span)) {
        return None;
    }
    let (troubled, errors) =
        troubles.get(troubles.partition_point(|(troubled, _)| *troubled < target))?;
    let first = errors.diagnostics.first().filter(|_| *troubled < node.end)?;
    let message = format!("`{}` has an error: {}", errors.text.file.name(), first.message);
    let error = Diagnostic::new(Code::IncludedError, link.name.span, message);
    Some(error.related_in(Location::new(&errors.text.file, first.span), &first.message))
}
