//! The errors that stop a build, as `check` would print them.

use std::collections::BTreeMap;
use std::sync::Arc;

use base::diagnostic::{Code, Diagnostic, Severity};
use base::files::{FileId, Files, Text};
use base::text::Span;
use codegen::{Origin, Unit};
use ide::analysis::{self, Findings};
use ide::java_problems::{self, Problem};
use jvm::javac;
use rayon::prelude::*;

use super::Failure;

/// The parts of Tom's library that we do not have, each by a name that a program would use.
const NOT_COMPILED: [(&str, &str); 4] = [
    ("tom.library.bytecode", "the bytecode library"),
    ("tom.library.enumerator", "the enumerator"),
    ("tom.library.factory", "the enumerator"),
    ("tom.library.emf", "the EMF library"),
];

#[derive(Default)]
struct Errors(BTreeMap<FileId, Findings>);

impl Errors {
    fn add(&mut self, findings: &Findings) {
        let mut errors = findings.clone();
        errors.diagnostics.retain(Diagnostic::is_error);
        if !errors.diagnostics.is_empty() {
            self.0
                .entry(errors.text.file.clone())
                .and_modify(|known| known.merge(&errors))
                .or_insert(errors);
        }
    }

    fn add_one(&mut self, files: &Files, text: &Arc<Text>, error: Diagnostic) {
        self.add(&Findings::new(files, text, vec![error]));
    }

    fn stop(self) -> Result<(), Failure> {
        if self.0.is_empty() {
            Ok(())
        } else {
            Err(Failure::Errors(self.0.into_values().collect()))
        }
    }
}

/// Fails if a target, or the file of a unit, has an error of Tom's, or something that cannot be compiled.
pub fn before_javac(
    files: &Files,
    targets: &[FileId],
    units: &[&Arc<Unit>],
    is_compiled: &dyn Fn(&str) -> bool,
) -> Result<(), Failure> {
    let is_tom = |unit: &&&Arc<Unit>| matches!(unit.origin, Origin::Source(_) | Origin::Gom(_));
    let mut checked: Vec<&FileId> =
        units.iter().filter(is_tom).filter_map(|unit| unit.origin.file()).chain(targets).collect();
    checked.sort();
    checked.dedup();
    let mut errors = Errors::default();
    let reports: Vec<_> = checked
        .into_par_iter()
        .map(|file| analysis::report(files, file, Severity::Error))
        .collect();
    for report in reports {
        report.own.iter().chain(&report.included).for_each(|findings| errors.add(findings));
    }
    errors.stop()?;
    // A setting or a comment can silence an error, but cannot fill its hole.
    let mut errors = Errors::default();
    for unit in units {
        unit.holes.iter().for_each(|(text, hole)| errors.add_one(files, text, hole.clone()));
        if let Some((text, error)) = missing_part(unit, is_compiled) {
            errors.add_one(files, text, error);
        }
    }
    errors.stop()
}

fn missing_part<'u>(
    unit: &'u Unit,
    is_compiled: &dyn Fn(&str) -> bool,
) -> Option<(&'u Arc<Text>, Diagnostic)> {
    let is_named = |package: &str| unit.paths().any(|path| path.starts_with(package));
    let has_toms_jar = || is_compiled("tom.library.bytecode.BytecodeReader");
    let of_library = NOT_COMPILED
        .into_iter()
        .find(|(package, _)| unit.has_copies() && is_named(package) && !has_toms_jar());
    let enumerates = || {
        unit.paths()
            .any(|path| path.ends_with(".getEnumeration"))
            .then_some((".getEnumeration", "the enumerator"))
    };
    let (name, part) = of_library.or_else(enumerates)?;
    let (text, span) = unit
        .text
        .match_indices(name)
        .find_map(|(at, _)| unit.to_source(Span::new(at, at + name.len())))?;
    Some((
        text,
        Diagnostic::new(
            Code::NotCompiled,
            span,
            format!("this needs {part} of Tom, which is not compiled"),
        ),
    ))
}

/// Puts javac's errors in the user's terms. What `check` would pass over, such as a missing library,
/// is an error here.
pub fn of_javac<'u>(
    files: &Files,
    unit_of: &dyn Fn(usize) -> &'u Unit,
    all: Vec<javac::Error>,
) -> Failure {
    let mut by_unit: BTreeMap<usize, Vec<Problem>> = BTreeMap::new();
    all.into_iter()
        .for_each(|error| by_unit.entry(error.unit).or_default().push(crate::java::problem(error)));
    let mut errors = Errors::default();
    for (&unit, problems) in &mut by_unit {
        problems.sort_by_key(|problem| problem.span);
        for mut findings in java_problems::findings(files, unit_of(unit), problems) {
            for missing in findings
                .diagnostics
                .iter_mut()
                .filter(|diagnostic| diagnostic.code == Code::MissingLibrary)
            {
                missing.severity = Severity::Error;
                missing.message = missing.message.split(", so ").next().unwrap_or_default().into();
                missing.help = Some(
                    "give its jar with `--class-path`, or as `class-path` in `tom.toml`".into(),
                );
            }
            errors.add(&findings);
        }
    }
    if let Err(failure) = errors.stop() {
        return failure;
    }
    let (mut errors, mut unplaced) = (Errors::default(), Vec::new());
    for (unit, problem) in by_unit
        .iter()
        .flat_map(|(&unit, problems)| problems.iter().map(move |problem| (unit_of(unit), problem)))
    {
        let message = if problem.message.is_empty() {
            "javac could not finish this file"
        } else {
            &problem.message
        };
        match unit.blame(problem.span) {
            Some((text, span)) => errors.add_one(
                files,
                text,
                Diagnostic::new(Code::Java, span, message.replace('\n', "; ")),
            ),
            None => unplaced.push(format!("{}: {message}", unit.path())),
        }
    }
    unplaced.dedup();
    unplaced.truncate(5);
    errors.stop().err().unwrap_or_else(|| {
        Failure::Refused(format!(
            "javac refuses the generated Java. Is a library missing from the class path?\n{}",
            unplaced.join("\n")
        ))
    })
}
