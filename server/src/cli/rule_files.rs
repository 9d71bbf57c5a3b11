//! `tom-lsp eval`, `erase` and `compare`

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use base::files::Files;
use clap::builder::styling::AnsiColor;
use ide::analysis::Findings;
use ide::rule_files::comparison::{ACCEPTED, Comparison, REFUSED};
use ide::rule_files::{RuleFile, running};
use rules::eval::{self, DEFAULT_STEPS};
use rules::program::{ItemKind, System};

use super::formats::{Format, Report};
use super::selection::cannot_read;
use super::{Includes, absolute, print, workspace};

#[derive(clap::Args)]
pub struct Target {
    /// A rule file, `.rew`
    file: PathBuf,
    #[command(flatten)]
    includes: Includes,
}

#[derive(clap::Args)]
pub struct Evaluation {
    #[command(flatten)]
    target: Target,
    /// Give up on a term after this many steps
    #[arg(long, value_name = "N", default_value_t = DEFAULT_STEPS)]
    steps: u64,
    /// Print each step: its rule, and the term with its redex marked
    #[arg(long)]
    trace: bool,
}

fn open(target: &Target) -> Result<(Files, Arc<RuleFile>), String> {
    let (path, shown) = (absolute(&target.file)?, target.file.display());
    let files = workspace(std::slice::from_ref(&path), &target.includes)?;
    let id = files.identify(&path);
    let _text = files.text(&id).map_err(|reason| cannot_read(&target.file, &reason))?;
    let file = RuleFile::of(&files, &id);
    Ok((files, file.ok_or(format!("`{shown}` is no rule file: its name must end in `.rew`"))?))
}

/// A file with errors is not run, even if they are silenced.
fn with_sound_file(
    target: &Target,
    run: impl FnOnce(&RuleFile) -> Result<(), String>,
) -> Result<ExitCode, String> {
    let (files, file) = open(target)?;
    let errors: Vec<_> =
        file.program.diagnostics.iter().filter(|found| found.is_error()).cloned().collect();
    if errors.is_empty() {
        return run(&file).map(|()| ExitCode::SUCCESS);
    }
    let address = |file: &base::files::FileId| -> Arc<Path> { files.projects().address(file) };
    let report = Report::new(vec![Findings::new(&files, &file.text, errors)], &address, 1, &[]);
    print(&Format::Human.render(&report)).map(|()| ExitCode::FAILURE)
}

pub fn evaluate(options: &Evaluation) -> Result<ExitCode, String> {
    with_sound_file(&options.target, |file| {
        // A reader that has gone needs no more steps.
        let is_cancelled = AtomicBool::new(false);
        let trace = |rule: &str, term: &str| {
            use std::io::Write;
            let has_failed =
                std::io::stdout().write_all(running::trace_line(rule, term).as_bytes()).is_err();
            is_cancelled.fetch_or(has_failed, std::sync::atomic::Ordering::Relaxed);
        };
        let budget = eval::Options {
            steps: options.steps,
            is_cancelled: &is_cancelled,
            trace: options.trace.then_some(&trace),
        };
        let mut evaluator = eval::Evaluator::new(&file.program);
        running::evaluations(file).into_iter().try_for_each(|(span, term)| {
            let result = evaluator.evaluate(term, &budget);
            print(&format!("{}: {result}\n", file.text.lines().line_of(span.start) + 1))
        })
    })
}

pub fn erase(target: &Target) -> Result<ExitCode, String> {
    with_sound_file(target, |file| {
        let program = &file.program;
        if program.system != System::Rhof {
            return Err(format!(
                "only `rhof` has types to erase, and this file is in `{}`",
                program.system
            ));
        }
        program.items.iter().try_for_each(|item| {
            let ItemKind::Definition { symbol, body } = item.kind else { return Ok(()) };
            let (line, name) =
                (file.text.lines().line_of(item.span.start) + 1, &program[symbol].name);
            let erased = eval::erase(program, body)
                .map_err(|_| format!("`{name}` is too large to print"))?;
            print(&format!("{line}: {name} = {erased}\n"))
        })
    })
}

pub fn compare(target: &Target) -> Result<ExitCode, String> {
    let (files, file) = open(target)?;
    let mut text = Comparison::of(&files, &file).in_full();
    for (sign, colour) in [(ACCEPTED, AnsiColor::Green), (REFUSED, AnsiColor::Red)] {
        let style = colour.on_default();
        text = text.replace(sign, &format!("{style}{sign}{style:#}"));
    }
    print(&text).map(|()| ExitCode::SUCCESS)
}
