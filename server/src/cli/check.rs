//! `tom-lsp check`

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use base::diagnostic::{Severity, counted};
use base::files::{Batches, FileId, FileKind, Files, Unreadable};
use base::project::Reach;
use ide::analysis::{self, Findings};
use indicatif::{ProgressBar, ProgressStyle};
use jvm::Jdk;
use rayon::prelude::*;

use super::formats::{Format, Report};
use super::selection::{Target, cannot_read, select};
use super::{COULD_NOT_CHECK, Includes, absolute_all, complain, print, workspace};
use crate::java::Plan;

#[derive(clap::Args)]
pub struct Options {
    /// Files and folders. In a folder, Perl tests, plain Java and what git ignores are skipped
    #[arg(default_value = ".")]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Check the Java too, with the javac of JAVA_HOME or PATH
    #[arg(long)]
    java: bool,
    /// Exit with 1 on warnings too
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    includes: Includes,
}

pub fn run(options: &Options) -> Result<ExitCode, String> {
    // Code scanning takes a missing log for an old one, so a run that cannot start writes one too.
    check(options).or_else(|cause| {
        if options.format == Format::Sarif {
            let failures = std::slice::from_ref(&cause);
            print(&Format::Sarif.render(&Report::new(
                vec![],
                &|file| file.real_path().clone(),
                0,
                failures,
            )))?;
        }
        Err(cause)
    })
}

fn check(options: &Options) -> Result<ExitCode, String> {
    let paths = absolute_all(&options.paths)?;
    let files = workspace(&paths, &options.includes)?;
    let jdk = options.java.then(Jdk::find).transpose()?;
    let mut selection = select(&files, &paths)?;
    let mut found: BTreeMap<FileId, Findings> = BTreeMap::new();
    let mut checked = 0;
    for outcome in check_all(&files, &selection.targets) {
        let Ok(report) = outcome.map_err(|cause| selection.failures.push(cause)) else { continue };
        checked += usize::from(report.is_checked);
        // An included file's error is printed once, however many files include it.
        for findings in report.own.iter().chain(&report.included) {
            let known = found.entry(findings.text.file.clone());
            known
                .and_modify(|known| known.merge(findings))
                .or_insert_with(|| Findings::clone(findings));
        }
    }
    if let Some(jdk) = jdk {
        let is_tom = |file: &&FileId| {
            files
                .text(file)
                .is_ok_and(|_| analysis::report(&files, file, Severity::Info).is_checked)
        };
        let programs: Vec<FileId> = selection
            .targets
            .keys()
            .filter(|file| file.kind() != FileKind::Rules)
            .filter(is_tom)
            .cloned()
            .collect();
        match Plan::new(&jdk, &files, &programs).and_then(|plan| plan.run(&[])) {
            Ok(compiled) => {
                for theirs in compiled.findings.iter().filter(|findings| {
                    !files.projects().is_excluded(&files.projects().address(&findings.text.file))
                }) {
                    let none = || Findings::new(&files, &theirs.text, vec![]);
                    ide::java_problems::merge(
                        found.entry(theirs.text.file.clone()).or_insert_with(none),
                        theirs,
                    );
                }
            }
            Err(cause) => selection.failures.push(cause),
        }
    }
    let address = |file: &FileId| {
        selection
            .targets
            .get(file)
            .map_or_else(|| files.projects().address(file), |target| target.address.clone())
    };
    let report = Report::new(found.into_values().collect(), &address, checked, &selection.failures);
    print(&options.format.render(&report))?;
    selection.failures.iter().for_each(|cause| complain(cause));
    if checked == 0 && selection.failures.is_empty() {
        anstream::eprintln!("warning: no file was checked: {}", selection.why_empty());
    }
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
    std::mem::forget(files.clone());
    Ok(if selection.failures.is_empty() { u8::from(is_rejected) } else { COULD_NOT_CHECK }.into())
}

/// What so many files have included is kept for as many more.
const FILES_IN_BATCH: usize = 256;

type Outcome = Result<Arc<analysis::Report>, String>;

fn check_all(files: &Files, targets: &BTreeMap<FileId, Target>) -> Vec<Outcome> {
    let style = ProgressStyle::with_template("Checking {pos}/{len} {wide_bar}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let progress = ProgressBar::new(targets.len() as u64).with_style(style);
    let done = AtomicU64::new(0);
    let batches = Batches::new(files, FILES_IN_BATCH);
    let check = |(file, target): (&FileId, &Target)| {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            check_file(&batches.next_view(), file, target)
        }));
        let count = done.fetch_add(1, Ordering::Relaxed) + 1;
        // A short run shows no bar at all.
        if progress.elapsed() > Duration::from_millis(500) {
            progress.set_position(count);
        }
        outcome.unwrap_or_else(|_| {
            Err(format!("an internal error stopped the check of `{}`", target.address.display()))
        })
    };
    // Finding a fragment's includer takes the index, which one thread would build while the others
    // wait.
    if targets.keys().any(|file| file.kind() == FileKind::Fragment) {
        let index = || targets.par_iter().for_each(|(file, _)| _ = syntax::mentions(files, file));
        rayon::join(|| files.projects().listings(None, Reach::Everything), index);
    }
    // In order of path, since neighbours include the same files.
    let in_turn = targets.iter().enumerate();
    let mut outcomes: Vec<_> =
        in_turn.par_bridge().map(|(turn, file)| (turn, check(file))).collect();
    outcomes.sort_by_key(|(turn, _)| *turn);
    progress.finish_and_clear();
    // The batches are left with the view, which is never freed.
    files.hold(&Arc::new(batches));
    outcomes.into_iter().map(|(_, outcome)| outcome).collect()
}

fn check_file(files: &Files, file: &FileId, target: &Target) -> Outcome {
    match files.text(file) {
        // Other programs write binary files with these extensions too.
        Err(Unreadable::Binary) if file.kind().is_program() && !target.is_named => {
            Ok(Arc::default())
        }
        Ok(_) | Err(Unreadable::TooLarge) => Ok(analysis::report(files, file, Severity::Info)),
        Err(reason) => Err(cannot_read(&target.address, &reason)),
    }
}
