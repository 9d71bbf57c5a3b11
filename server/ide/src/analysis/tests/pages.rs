//! Runs the Markdown pages of `tests/pages`, and the examples of the diagnostics manual.

use base::files::FileId;
use serde_json::json;

use crate::fixture::{Fixture, diagnostics, in_repository};
use crate::hover::hover;
use base::diagnostic::{Code, Severity};

/// Each block's file name, which may be empty, and its text.
fn blocks(section: &str) -> impl Iterator<Item = (&str, &str)> {
    section
        .split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix("tom")?.split_once('\n'))
        .map(|(name, text)| (name.trim(), text))
}

/// What a line's comment expects, and what the line has.
fn compare(fixture: &Fixture, file: &FileId, with_hints: bool) -> Vec<String> {
    let analysis = crate::Analysis::of(&fixture.files, file).unwrap();
    let (text, lines, diagnostics) =
        (analysis.text(), analysis.source().lines(), diagnostics(&fixture.files, file));
    let mut failures = Vec::new();
    for (row, line) in (0..).map_while(|row| Some((row, lines.line(text, row)?))) {
        let (code, comment) = text[line].rsplit_once("//= ").unwrap_or((&text[line], ""));
        let mut expected: Vec<&str> =
            comment.split("; ").map(str::trim).filter(|claim| !claim.is_empty()).collect();
        let on_line = diagnostics.iter().filter(|found| {
            lines.line_of(found.span.start) == row
                && (with_hints || found.severity != Severity::Hint)
        });
        let mut found: Vec<String> =
            on_line.map(|found| format!("{} {}", found.severity.name(), found.code)).collect();
        for name in expected
            .iter()
            .filter_map(|claim| claim.split_once(": "))
            .map(|(name, _)| name.trim_end_matches('*'))
        {
            let is_named = |occurrence: &&crate::analysis::Occurrence| {
                line.contains(occurrence.span) && &text[occurrence.span] == name
            };
            let shown = analysis
                .occurrences()
                .iter()
                .find(is_named)
                .and_then(|at| hover(&analysis, at.span.start));
            found.extend(
                shown.and_then(|(_, markup)| markup.render(false).lines().next().map(String::from)),
            );
        }
        expected.sort_unstable();
        found.sort_unstable();
        failures.extend(
            (expected != found)
                .then(|| format!("{}\n    expected {expected:?}, found {found:?}", code.trim())),
        );
    }
    failures
}

#[test]
fn the_pages_hold() {
    let (mut failures, mut sections) = (Vec::new(), 0);
    for page in in_repository("tests/pages").read_dir().unwrap().map(|entry| entry.unwrap().path())
    {
        for section in std::fs::read_to_string(&page).unwrap().split("\n## ").skip(1) {
            let files = blocks(section).map(|(name, text)| {
                if name.is_empty() { text.to_owned() } else { format!("//- {name}\n{text}") }
            });
            let fixture = Fixture::new(&files.collect::<String>());
            let title = section.lines().next().unwrap();
            let found = fixture
                .written
                .iter()
                .flat_map(|file| compare(&fixture, file, section.contains("//= hint")));
            failures.extend(found.map(|failure| {
                format!("{}, {title}: {failure}", page.file_name().unwrap().display())
            }));
            sections += 1;
        }
    }
    assert!(sections > 0 && failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn each_code_has_an_example_that_gives_it_and_a_fix_that_does_not() {
    let manual = std::fs::read_to_string(in_repository("docs/diagnostics.md")).unwrap();
    for &code in Code::ALL {
        let documentation = code.section_of(&manual);
        assert!(!documentation.is_empty(), "{code} is not documented");
        // These need more than one small file, or javac, or another system, and the tests of the binary give them.
        if matches!(
            code,
            Code::LimitExceeded
                | Code::IncludedError
                | Code::BadInclude
                | Code::IncludeCase
                | Code::Java
                | Code::NotCompiled
                | Code::TestFailed
                | Code::MissingLibrary
                | Code::UncheckedJava
        ) {
            continue;
        }
        let codes = |text| {
            Fixture::new(text)
                .with_settings(json!({ "severity": { code.name(): "warning" } }))
                .codes()
        };
        let documentation = documentation.replace("```rew\n", "```tom\n//- Example.rew\n");
        let found: Vec<_> = blocks(&documentation).map(|(_, text)| codes(text)).collect();
        assert_eq!(found, [vec![code.name()], vec![]]);
    }
}
