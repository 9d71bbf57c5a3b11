//! `tom-lsp test`

use std::fs;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

use base::diagnostic::{Code, Diagnostic};
use base::files::{FileId, Files};
use base::text::Span;
use codegen::Origin;
use ide::analysis::Findings;
use jvm::Jdk;

use super::formats::{Format, Report};
use super::selection::buildable;
use super::{Libraries, absolute, print};
use crate::build::{Builder, Built, Failure, groups};

const RUNNER: &str = "tom.library.run.TestRun";

/// The runtime's class for each version of JUnit, with a class that shows that version to be there. The
/// first that takes a test class runs it.
const FRAMEWORKS: [(&str, &str); 3] = [
    ("tom.library.run.JUnit4", "org.junit.runner.JUnitCore"),
    ("tom.library.run.JUnit3", "junit.framework.TestCase"),
    ("tom.library.run.JUnit5", "org.junit.platform.launcher.Launcher"),
];

#[derive(clap::Args)]
pub struct Options {
    /// Files and folders. In a folder, the files that use JUnit are run
    #[arg(default_value = ".")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    libraries: Libraries,
}

#[derive(Default)]
struct Counts {
    passed: usize,
    failed: usize,
    skipped: usize,
}

pub fn run(options: &Options) -> Result<ExitCode, Failure> {
    let paths: Vec<PathBuf> =
        options.paths.iter().map(|path| absolute(path)).collect::<Result<_, _>>()?;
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
    let mut counts = Counts::default();
    for group in groups(&files, &targets) {
        let builder = Builder::new(&files, &jdk, &group[0])?;
        let frameworks = frameworks(&files, &builder, &group)?;
        let built = builder.build(&group, &[&[RUNNER][..], &frameworks].concat())?;
        let results = run_tests(&builder, &built, &frameworks)
            .map_err(|error| format!("cannot run the tests: {error}"))?;
        show(&files, &built, &results, &mut counts)?;
    }
    if counts.passed + counts.failed + counts.skipped == 0 {
        anstream::eprintln!("warning: no test was found");
    }
    let skipped =
        if counts.skipped > 0 { format!("{} skipped\n", counts.skipped) } else { String::new() };
    print(&format!("{skipped}{} passed, {} failed\n", counts.passed, counts.failed))?;
    Ok(u8::from(counts.failed > 0).into())
}

fn frameworks(
    files: &Files,
    builder: &Builder,
    group: &[FileId],
) -> Result<Vec<&'static str>, String> {
    let uses_jupiter = group
        .iter()
        .any(|file| files.text(file).is_ok_and(|text| text.contains("org.junit.jupiter")));
    let is_needed = |(runner, library): &(&str, &str)| {
        builder.class_path.has(library) && (uses_jupiter || !runner.ends_with('5'))
    };
    let found: Vec<&str> =
        FRAMEWORKS.into_iter().filter(is_needed).map(|(runner, _)| runner).collect();
    let advice = "give its jars with `--class-path`, or as `class-path` in `tom.toml`";
    if uses_jupiter && !found.iter().any(|runner| runner.ends_with('5')) {
        return Err(format!(
            "JUnit 5 needs its platform's launcher and its engine on the class path: {advice}"
        ));
    }
    if found.is_empty() {
        Err(format!("JUnit is not on the class path: {advice}"))
    } else {
        Ok(found)
    }
}

/// Runs the tests of a build's roots, and returns the lines that the runner wrote.
fn run_tests(builder: &Builder, built: &Built, frameworks: &[&str]) -> std::io::Result<String> {
    let roots = built.closure.roots.iter().filter(|unit| matches!(unit.origin, Origin::Source(_)));
    let outermost: Vec<String> = roots
        .flat_map(|unit| unit.classes.iter().map(|class| unit.qualified(class).to_string()))
        .collect();
    let class_of = |entry: &str| Some(entry.strip_suffix(".class")?.replace('/', "."));
    let is_candidate = |entry: &str| {
        class_of(entry)
            .is_some_and(|class| outermost.iter().any(|name| class.split('$').next() == Some(name)))
    };
    let candidates: Vec<String> = jvm::archive::read(&built.jar, is_candidate)?
        .keys()
        .filter_map(|entry| class_of(entry))
        .collect();
    let folder = tempfile::tempdir_in(builder.store.folder())?;
    let [results, list] = ["results", "classes"].map(|name| folder.path().join(name));
    fs::write(&list, candidates.join("\n"))?;
    let mut java = Command::new(builder.jdk.program("java"));
    java.arg("-ea").arg("-cp").arg(builder.run_path(built).map_err(std::io::Error::other)?);
    java.arg(RUNNER).args([&results, &list]).args(frameworks).status()?;
    fs::read_to_string(results)
}

fn show(files: &Files, built: &Built, results: &str, counts: &mut Counts) -> Result<(), String> {
    for line in results.lines() {
        match line.split('\t').collect::<Vec<_>>()[..] {
            ["passed", _] => counts.passed += 1,
            ["skipped", _] => counts.skipped += 1,
            ["failed", test, message, ref frames @ ..] => {
                counts.failed += 1;
                print(&failure(files, built, test, message, frames))?;
            }
            _ => {}
        }
    }
    if results.lines().last() != Some("done") {
        counts.failed += 1;
        print("error: the JVM ended before the tests did\n")?;
    }
    Ok(())
}

/// Shows a failure at the innermost line of the user's, with the test's own line if that is another.
fn failure(files: &Files, built: &Built, test: &str, message: &str, frames: &[&str]) -> String {
    let place = |frame: &&str| {
        let [class, line, file] = frame.splitn(3, ' ').collect::<Vec<_>>()[..] else { return None };
        let unit = built
            .closure
            .classes
            .get(class)
            .or_else(|| built.closure.classes.get(class.split('$').next()?))?;
        let text = unit.sources().iter().find(|text| text.file.name() == file)?;
        let span = text.lines().line(text, line.parse::<u32>().ok()?.checked_sub(1)?)?;
        let start = span.end - text[span].trim_start().len() as u32;
        Some((text, Span { start, end: start + text[span].trim().len() as u32 }))
    };
    let mut places = frames.iter().filter_map(place);
    let Some((text, span)) = places.next() else {
        return format!("error[{}]: `{test}` failed: {message}\n\n", Code::TestFailed);
    };
    let mut error =
        Diagnostic::new(Code::TestFailed, span, format!("`{test}` failed")).label(message);
    if let Some((outer, call)) =
        places.next_back().filter(|(outer, call)| (&outer.file, *call) != (&text.file, span))
    {
        error = error.related_in(base::text::Location::new(&outer.file, call), "the test was here");
    }
    Format::Human.render(&Report::new(
        vec![Findings::new(files, text, vec![error])],
        &|file| file.real_path().clone(),
        0,
        &[],
    ))
}
