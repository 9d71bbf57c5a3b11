//! A file's diagnostics as the user sees them: with severities, suppressions and pointers into
//! includes.

use std::sync::Arc;

use super::snapshot::Troubles;
use super::{Analysis, Snapshot};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::lints;
use crate::signature::{Link, builtin_file};
use crate::syntax::suppressions;
use crate::text::FilePath;
use crate::workspace::is_tom;

impl Snapshot {
    pub fn diagnostics(&self, analysis: &Analysis) -> Vec<Diagnostic> {
        if !self.is_checked(analysis) {
            return vec![];
        }
        let settings = self.workspace.settings(&analysis.source().path);
        let least = if self.wants_hints { Severity::Hint } else { Severity::Info };
        let warnings = analysis.results().warnings.get_or_init(|| {
            analysis.with_lints(&self.workspace, |context| {
                lints::run(context, |code| settings.severity(code) <= least)
            })
        });
        let mut all = self.settle(
            analysis,
            analysis
                .errors()
                .iter()
                .chain(warnings)
                .cloned()
                .chain(self.pointers(analysis))
                .collect(),
        );
        all.retain(|diagnostic| diagnostic.severity <= least);
        all.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
        all
    }

    /// The files that `analysis` includes and that have errors, each with those.
    pub fn included_errors(&self, analysis: &Analysis) -> Vec<(Analysis, Vec<Diagnostic>)> {
        let troubles = self.is_checked(analysis).then(|| self.troubles(analysis));
        let below = analysis.node + 1..analysis.signature().graph.nodes[analysis.node].end;
        let troubled = troubles
            .iter()
            .filter_map(|troubles| troubles.get())
            .flatten()
            .filter(|(node, ..)| below.contains(node));
        troubled.map(|(_, file, errors)| (file.clone(), errors.clone())).collect()
    }

    fn is_checked(&self, analysis: &Analysis) -> bool {
        let source = analysis.source();
        !source.is_library
            && is_tom(&source.path, &source.text)
            && !self.workspace.settings(&source.path).excludes(&source.path)
    }

    fn errors(&self, analysis: &Analysis) -> Vec<Diagnostic> {
        let mut errors = if analysis.errors().is_empty() {
            vec![]
        } else {
            self.settle(analysis, analysis.errors().to_vec())
        };
        errors.retain(Diagnostic::is_error);
        errors
    }

    fn settle(&self, analysis: &Analysis, mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        diagnostics.retain(|diagnostic| !self.is_lent_builtin(analysis, diagnostic));
        let mut silenced = rustc_hash::FxHashSet::default();
        let lines = || analysis.source().lines();
        for suppression in suppressions(analysis.text()) {
            match analysis.text()[suppression.code].parse::<Code>() {
                Ok(code) => _ = silenced.insert((code, lines().line_of(suppression.line.start))),
                Err(problem) => diagnostics.push(Diagnostic::new(
                    Code::BadSuppression,
                    suppression.code,
                    problem,
                )),
            }
        }
        diagnostics.retain(|diagnostic| {
            silenced.is_empty()
                || !silenced.contains(&(diagnostic.code, lines().line_of(diagnostic.span.start)))
        });
        let settings = self.workspace.settings(&analysis.source().path);
        diagnostics
            .iter_mut()
            .for_each(|diagnostic| diagnostic.severity = settings.severity(diagnostic.code));
        diagnostics
    }

    /// Gom compiles a module together with those that import it, and a builtin sort that any of
    /// them imports serves all.
    fn is_lent_builtin(&self, analysis: &Analysis, diagnostic: &Diagnostic) -> bool {
        let (source, sort) =
            (analysis.source(), analysis.text().get(diagnostic.span.range()).unwrap_or_default());
        let is_asked =
            diagnostic.code == Code::UnknownSort && source.is_gom() && builtin_file(sort).is_some();
        let lends = |other: &FilePath| {
            self.analyze(other).is_ok_and(|other| {
                let graph = &other.signature().graph;
                graph.node_of(&source.path).is_some()
                    && graph
                        .nodes
                        .iter()
                        .flat_map(|node| &node.links)
                        .any(|link| link.name.text == sort)
            })
        };
        is_asked && self.workspace.possible_importers(&source.path).iter().any(lends)
    }

    /// The cell is filled.
    fn troubles(&self, analysis: &Analysis) -> Troubles {
        let nodes = &analysis.signature().graph.nodes;
        let root = &nodes[0].source.path;
        let cell = if self.keeps(root) {
            self.troubles.entry(root.clone()).or_default().clone()
        } else {
            Arc::default()
        };
        cell.get_or_init(|| {
            // A `%gom` module of another program is that program's business.
            let included = nodes.iter().enumerate().skip(1).filter(|(_, node)| {
                !node.source.is_library && (node.module.is_none() || node.source.is_gom())
            });
            let analyses = included.map(|(index, node)| match node.is_compiled_apart() {
                true => (index, self.analyze_source(node.source.clone())),
                false => (index, Analysis { unit: analysis.unit.clone(), node: index }),
            });
            let troubled = analyses.filter_map(|(index, file)| {
                let errors = self.errors(&file);
                (!errors.is_empty() && self.is_checked(&file)).then_some((index, file, errors))
            });
            troubled.collect()
        });
        cell
    }

    fn pointers(&self, analysis: &Analysis) -> Vec<Diagnostic> {
        let (nodes, troubles) = (&analysis.signature().graph.nodes, self.troubles(analysis));
        let troubles = troubles.get().map_or(&[][..], Vec::as_slice);
        let pointer = |link: &Link| {
            let target =
                *link.target.as_ref().ok().filter(|&&target| {
                    nodes[target].parent == Some((analysis.node, link.name.span))
                })?;
            let (_, file, errors) = troubles
                .get(troubles.partition_point(|(node, ..)| *node < target))
                .filter(|(node, ..)| *node < nodes[target].end)?;
            let first = errors.first()?;
            let message =
                format!("`{}` has an error: {}", file.source().file_name(), first.message);
            Some(
                Diagnostic::new(Code::IncludedError, link.name.span, message)
                    .related_in(file.source().location(first.span), &first.message),
            )
        };
        analysis.links().iter().filter_map(pointer).collect()
    }
}
