//! `tom-lsp test`

use std::path::PathBuf;
use std::process::{Command, ExitCode};

use base::diagnostic::{Code, Diagnostic};
use base::files::{FileId, Files};
use base::text::Location;
use ide::analysis::Findings;
use jvm::Jdk;
use serde_json::{Value, json};

use super::formats::{Format, Report};
use super::selection::buildable;
use super::{Libraries, absolute_all, print};
use crate::build::tests::{Outcome, TestResult};
use crate::build::{Builder, Failure, groups};

#[derive(clap::Args)]
pub struct Options {
    /// Files and folders. In a folder, the files that use JUnit are run
    #[arg(default_value = ".")]
    paths: Vec<PathBuf>,
    /// Run only this class, or this method of a class
    #[arg(long, value_name = "CLASS[.METHOD]")]
    only: Option<String>,
    /// Print the results as JSON. What the tests print goes to standard error
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    libraries: Libraries,
}

pub fn run(options: &Options) -> Result<ExitCode, Failure> {
    let paths = absolute_all(&options.paths)?;
    let (files, jdk) = (options.libraries.workspace(&paths)?, Jdk::find()?);
    let mut targets = buildable(&files, &paths)?;
    // A test may have all that it needs of JUnit from the class that it extends.
    let is_test = |file: &FileId| {
        files.text(file).is_ok_and(|text| {
            text.contains("junit.") || (file.name().contains("Test") && text.contains(" extends "))
        })
    };
    targets.retain(|file| {
        file.kind().is_program()
            && (paths.iter().any(|path| files.identify(path) == *file) || is_test(file))
    });
    let mut results = Vec::new();
    for group in groups(&files, &targets) {
        let tests =
            Builder::new(&files, &jdk, &group[0])?.build_tests(&group, options.only.as_deref())?;
        let mut java = Command::new(jdk.program("java"));
        if options.json {
            java.stdout(std::io::stderr());
        }
        java.args(&tests.arguments)
            .status()
            .map_err(|error| format!("cannot run the tests: {error}"))?;
        results.extend(tests.results());
    }
    match &options.only {
        Some(name) if results.is_empty() => return Err(format!("no test is named `{name}`").into()),
        None if results.is_empty() => anstream::eprintln!("warning: no test was found"),
        _ => {}
    }
    print(&if options.json {
        format!("{:#}\n", as_json(&results))
    } else {
        summary(&files, &results)
    })?;
    Ok(u8::from(count(&results, Outcome::Failed) > 0).into())
}

fn count(results: &[TestResult], outcome: Outcome) -> usize {
    results.iter().filter(|result| result.outcome == outcome).count()
}

fn as_json(results: &[TestResult]) -> Value {
    let test = |result: &TestResult| {
        let place = result.places.first();
        json!({
            "name": result.name,
            "outcome": result.outcome,
            "message": result.message,
            "path": place.map(|(text, _)| text.file.real_path().display().to_string()),
            "line": place.map(|(text, span)| text.lines().line_of(span.start) + 1),
        })
    };
    json!({ "tests": Value::from_iter(results.iter().map(test)) })
}

/// Shows each failure, and then the counts.
pub fn summary(files: &Files, results: &[TestResult]) -> String {
    let failures = results.iter().filter(|result| result.outcome == Outcome::Failed);
    let [passed, failed, skipped] =
        [Outcome::Passed, Outcome::Failed, Outcome::Skipped].map(|outcome| count(results, outcome));
    let skipped = if skipped > 0 { format!("{skipped} skipped\n") } else { String::new() };
    let failures: String = failures.map(|result| failure(files, result)).collect();
    format!("{failures}{skipped}{passed} passed, {failed} failed\n")
}

/// Shows a failure at the innermost line of the user's, with the test's own line if that is another.
fn failure(files: &Files, TestResult { name, message, places, .. }: &TestResult) -> String {
    let Some((text, span)) = places.first() else {
        return format!("error[{}]: `{name}` failed: {message}\n\n", Code::TestFailed);
    };
    let mut error =
        Diagnostic::new(Code::TestFailed, *span, format!("`{name}` failed")).label(message);
    if let Some((outer, call)) =
        places.last().filter(|(outer, call)| (&outer.file, call) != (&text.file, span))
    {
        error = error.related_in(Location::new(&outer.file, *call), "the test was here");
    }
    Format::Human.render(&Report::new(
        vec![Findings::new(files, text, vec![error])],
        &|file| file.real_path().clone(),
        0,
        &[],
    ))
}
