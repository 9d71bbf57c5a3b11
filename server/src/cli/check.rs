//! `tom-lsp check`

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use super::formats::{FileReport, Format, Report};
use super::{COULD_NOT_CHECK, Includes, absolute, complain, print, snapshot};
use crate::analysis::Snapshot;
use crate::diagnostic::{Severity, counted};
use crate::signature::Source;
use crate::syntax::{File, MOST_BYTES};
use crate::workspace::paths::{extension, is_program};
use crate::workspace::{is_candidate, is_tom, read_text, walk};

#[derive(clap::Args)]
pub struct Options {
    /// Files and folders. In a folder, Perl tests, plain Java and what git ignores are skipped
    #[arg(default_value = ".")]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Exit with 1 on warnings too
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    includes: Includes,
}

pub fn run(options: &Options) -> Result<ExitCode, String> {
    let paths: Vec<PathBuf> =
        options.paths.iter().map(|path| absolute(path)).collect::<Result<_, _>>()?;
    let snapshot = snapshot(&paths, &options.includes)?;
    let mut failures = Vec::new();
    let files = find_files(&snapshot, &paths, &mut failures)?;
    let (mut reports, mut checked) = (BTreeMap::new(), 0);
    for outcome in check_all(&snapshot, &files) {
        match outcome {
            Ok(found) => {
                checked += usize::from(found.is_some());
                found.into_iter().flatten().for_each(|report| merge(&mut reports, report));
            }
            Err(cause) => failures.push(cause),
        }
    }
    let report =
        Report { files: reports.into_values().collect(), workspace: &snapshot.workspace, checked };
    print(&options.format.render(&report))?;
    failures.iter().for_each(|cause| complain(cause));
    let [errors, warnings] =
        [Severity::Error, Severity::Warning].map(|severity| report.count(severity));
    if options.format.is_for_people() {
        anstream::eprintln!(
            "Checked {}: {}, {}",
            counted(checked, "file"),
            counted(errors, "error"),
            counted(warnings, "warning")
        );
    }
    let is_rejected = errors > 0 || (options.deny_warnings && warnings > 0);
    // Freeing every tree would only delay the exit.
    std::mem::forget(report);
    std::mem::forget(snapshot);
    Ok(if failures.is_empty() { u8::from(is_rejected) } else { COULD_NOT_CHECK }.into())
}

/// Each with whether the user named it.
fn find_files(
    snapshot: &Snapshot,
    paths: &[PathBuf],
    failures: &mut Vec<String>,
) -> Result<BTreeMap<PathBuf, bool>, String> {
    let mut files = BTreeMap::new();
    for path in paths.iter().filter(|path| path.is_dir()) {
        for entry in walk(path, true) {
            match entry {
                Ok(file) => {
                    files.extend((is_candidate(&file) && file.is_file()).then_some((file, false)))
                }
                Err(error) => failures.extend(error.is_io().then(|| error.to_string())),
            }
        }
    }
    files.extend(paths.iter().filter(|path| !path.is_dir()).map(|path| (path.clone(), true)));
    let mut problems = BTreeSet::new();
    files.retain(|file, _| {
        let settings = snapshot.workspace.settings(file);
        problems.extend(settings.problems.iter().cloned());
        !settings.excludes(file)
    });
    if problems.is_empty() { Ok(files) } else { Err(Vec::from_iter(problems).join("\nerror: ")) }
}

type Outcome = Result<Option<Vec<FileReport>>, String>;

fn check_all(snapshot: &Snapshot, files: &BTreeMap<PathBuf, bool>) -> Vec<Outcome> {
    let style = ProgressStyle::with_template("Checking {pos}/{len} {wide_bar}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let progress = ProgressBar::new(files.len() as u64).with_style(style);
    let done = AtomicU64::new(0);
    let check = |&(path, &is_named): &(&PathBuf, &bool)| {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            check_file(snapshot, path, is_named)
        }));
        let count = done.fetch_add(1, Ordering::Relaxed) + 1;
        // A short run shows no bar at all.
        if progress.elapsed() > Duration::from_millis(500) {
            progress.set_position(count);
        }
        outcome.unwrap_or_else(|_| {
            Err(format!("an internal error stopped the check of `{}`", path.display()))
        })
    };
    let (fragments, others): (Vec<_>, Vec<_>) =
        files.iter().partition(|(path, _)| extension(path) == "tom");
    // Finding a fragment's includer takes the index, which one thread would build while the others
    // wait.
    if !fragments.is_empty() {
        let workspace = &snapshot.workspace;
        rayon::join(
            || workspace.list(),
            || files.par_iter().for_each(|(path, _)| workspace.index(path)),
        );
    }
    // A fragment is read with a program that includes it, whose analysis is then there to be
    // reused.
    let mut outcomes: Vec<_> = fragments
        .iter()
        .chain(&others)
        .enumerate()
        .par_bridge()
        .map(|(turn, file)| (turn, check(file)))
        .collect();
    outcomes.sort_by_key(|(turn, _)| *turn);
    progress.finish_and_clear();
    outcomes.into_iter().map(|(_, outcome)| outcome).collect()
}

/// `None` for a file that is not Tom.
fn check_file(snapshot: &Snapshot, path: &Path, is_named: bool) -> Outcome {
    let Some(source) = snapshot.workspace.source_in_passing(path, |text| is_tom(path, text)) else {
        return match read_text(path) {
            Err(_) if path.metadata().is_ok_and(|metadata| metadata.len() > MOST_BYTES as u64) => {
                let source =
                    Arc::new(Source::new(path.into(), String::new(), File::too_large(), false));
                Ok(Some(vec![FileReport { diagnostics: source.syntax.errors.clone(), source }]))
            }
            // Other programs write binary files with these extensions too.
            Err(reason) if is_named || !(reason.contains("binary") && is_program(path)) => {
                Err(format!("cannot read `{}`: {reason}", path.display()))
            }
            _ => Ok(None),
        };
    };
    let analysis = snapshot.analyze_source(source);
    let own = (analysis.clone(), snapshot.diagnostics(&analysis));
    let found = std::iter::once(own)
        .chain(snapshot.included_errors(&analysis))
        .filter(|(_, diagnostics)| !diagnostics.is_empty());
    Ok(Some(
        found
            .map(|(file, diagnostics)| FileReport { source: file.source().clone(), diagnostics })
            .collect(),
    ))
}

/// An included file's error is printed once, however many files include it.
fn merge(reports: &mut BTreeMap<Arc<Path>, FileReport>, report: FileReport) {
    let Some(known) = reports.get_mut(&report.source.path) else {
        return drop(reports.insert(report.source.path.clone(), report));
    };
    let seen: BTreeSet<_> =
        known.diagnostics.iter().map(|diagnostic| (diagnostic.span, diagnostic.code)).collect();
    known
        .diagnostics
        .extend(report.diagnostics.into_iter().filter(|new| !seen.contains(&(new.span, new.code))));
    known.diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
}
