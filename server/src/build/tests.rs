//! Prepares a run of JUnit, and reads what `TestRun.java` wrote about it.

use std::ffi::OsString;
use std::fs;
use std::sync::Arc;

use base::files::{FileId, Files, Text};
use base::text::Span;
use codegen::Origin;
use tempfile::TempDir;

use super::{Builder, Built, Failure};

const RUNNER: &str = "tom.library.run.TestRun";

/// The runtime's class for each version of JUnit, with a class that shows that version to be there. The
/// first that takes a test class runs it.
const FRAMEWORKS: [(&str, &str); 3] = [
    ("tom.library.run.JUnit4", "org.junit.runner.JUnitCore"),
    ("tom.library.run.JUnit3", "junit.framework.TestCase"),
    ("tom.library.run.JUnit5", "org.junit.platform.launcher.Launcher"),
];

pub struct TestRun {
    pub built: Built,
    /// The arguments of `java` that run the tests.
    pub arguments: Vec<OsString>,
    folder: TempDir,
}

#[derive(Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    Passed,
    Failed,
    Skipped,
}

pub struct TestResult {
    pub name: String,
    pub outcome: Outcome,
    pub message: String,
    /// The user's lines in the stack trace of a failure, the innermost first.
    pub places: Vec<(Arc<Text>, Span)>,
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

/// Returns the method that a name such as `MainTest.adds` chooses in a class. It is empty for the whole class.
fn chosen_in<'n>(class: &str, name: &'n str) -> Option<&'n str> {
    let is_class = |written: &str| {
        class
            .strip_suffix(written)
            .is_some_and(|before| before.is_empty() || before.ends_with(['.', '$']))
    };
    if is_class(name) {
        Some("")
    } else {
        name.rsplit_once('.').filter(|(owner, _)| is_class(owner)).map(|(_, method)| method)
    }
}

impl Builder<'_> {
    /// Builds some files with a runner for their tests. `only` may name one class, or one method of it.
    pub fn build_tests(&self, group: &[FileId], only: Option<&str>) -> Result<TestRun, Failure> {
        let frameworks = frameworks(self.files, self, group)?;
        let built = self.build(group, &[&[RUNNER][..], &frameworks].concat())?;
        let cannot = |error: std::io::Error| format!("cannot run the tests: {error}");
        let mut classes = candidates(&built).map_err(cannot)?;
        classes.retain(|class| only.is_none_or(|name| chosen_in(class, name).is_some()));
        let method = only.zip(classes.first()).and_then(|(name, class)| chosen_in(class, name));
        let folder = tempfile::tempdir_in(self.store.folder()).map_err(cannot)?;
        let [results, list] = ["results", "classes"].map(|name| folder.path().join(name));
        fs::write(&list, classes.join("\n")).map_err(cannot)?;
        let mut arguments = self.class_path_arguments(&built)?;
        arguments.extend(
            method.filter(|name| !name.is_empty()).map(|name| format!("-Dtom.test={name}").into()),
        );
        arguments.extend(["-ea".into(), RUNNER.into(), results.into(), list.into()]);
        arguments.extend(frameworks.into_iter().map(OsString::from));
        Ok(TestRun { built, arguments, folder })
    }
}

/// Lists the classes of a build's roots, the nested ones too.
fn candidates(built: &Built) -> std::io::Result<Vec<String>> {
    let roots = built.closure.roots.iter().filter(|unit| matches!(unit.origin, Origin::Source(_)));
    let outermost: Vec<_> =
        roots.flat_map(|unit| unit.classes.iter().map(|class| unit.qualified(class))).collect();
    let class_of = |entry: &str| Some(entry.strip_suffix(".class")?.replace('/', "."));
    let is_candidate = |entry: &str| {
        class_of(entry)
            .is_some_and(|class| outermost.iter().any(|name| class.split('$').next() == Some(name)))
    };
    Ok(jvm::archive::read(&built.jar, is_candidate)?
        .keys()
        .filter_map(|entry| class_of(entry))
        .collect())
}

impl TestRun {
    /// Reads the results, once the JVM has ended.
    pub fn results(&self) -> Vec<TestResult> {
        let lines = fs::read_to_string(self.folder.path().join("results")).unwrap_or_default();
        let cut_short = (lines.lines().last() != Some("done"))
            .then_some("failed\tthe JVM\tit ended before the tests did");
        let result = |line: &str| {
            let mut fields = line.split('\t');
            let outcome = match fields.next()? {
                "passed" => Outcome::Passed,
                "skipped" => Outcome::Skipped,
                _ => Outcome::Failed,
            };
            let (name, message) = (fields.next()?.into(), fields.next().unwrap_or_default().into());
            Some(TestResult {
                name,
                outcome,
                message,
                places: fields.filter_map(|frame| self.place(frame)).collect(),
            })
        };
        lines.lines().chain(cut_short).filter_map(result).collect()
    }

    fn place(&self, frame: &str) -> Option<(Arc<Text>, Span)> {
        let [class, line, file] = frame.splitn(3, ' ').collect::<Vec<_>>()[..] else { return None };
        let classes = &self.built.closure.classes;
        let unit = classes.get(class).or_else(|| classes.get(class.split('$').next()?))?;
        let text = unit.sources().iter().find(|text| text.file.name() == file)?;
        let span = text.lines().line(text, line.parse::<u32>().ok()?.checked_sub(1)?)?;
        let start = span.end - text[span].trim_start().len() as u32;
        Some((text.clone(), Span { start, end: start + text[span].trim().len() as u32 }))
    }
}
