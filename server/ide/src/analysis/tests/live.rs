//! After any edits, what is updated equals what a fresh start gives.

use std::sync::Arc;

use base::diagnostic::{Diagnostic, Severity};
use base::files::{FileId, Files, TextChange};
use base::project::Listed;
use base::text::{Columns, Span};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, TestRunner};
use syntax::is_tom;

use crate::Analysis;
use crate::analysis::{Report, live, report};
use crate::references::{highlights, stays_in_body};
use crate::semantic_tokens::semantic_tokens;

fn replace_all(files: &mut Files, path: &std::path::Path, text: &str) {
    files.edit(path, 0, [TextChange { range: None, text }], Columns::default());
}

/// Asks for everything that an editor asks for after an edit.
fn ask_all(files: &Files, file: &FileId) -> Arc<Report> {
    live::tokens(files, file);
    live::outline(files, file);
    live::folds(files, file);
    live::report(files, file).0
}

fn assert_fresh(files: &Files, file: &FileId) {
    let (updated, tokens) = (live::report(files, file).0, live::tokens(files, file).unwrap());
    let (outline, folds) = (live::outline(files, file), live::folds(files, file));
    let (mut fresh, text) = (files.clone(), files.text(file).unwrap());
    assert_eq!(
        *syntax::buffer_bodies(files.buffers().of(file).unwrap(), &text),
        syntax::find_bodies(&text)
    );
    fresh.open(&files.projects().address(file), 0, &text);
    let [one, other] = [updated, report(&fresh, file, Severity::Hint)]
        .map(|report| report.own.as_ref().map_or(vec![], |findings| findings.diagnostics.clone()));
    let only = |one: &[Diagnostic], other: &[Diagnostic]| {
        one.iter().filter(|diagnostic| !other.contains(diagnostic)).cloned().collect::<Vec<_>>()
    };
    assert!(
        one == other,
        "{file:?}: updated {:?}, fresh {:?} in\n{}",
        only(&one, &other),
        only(&other, &one),
        &**text
    );
    let (whole, text) = (Analysis::of(&fresh, file).unwrap(), &**text);
    assert!(semantic_tokens(&whole).eq(tokens.iter().copied()), "{file:?}:\n{text}");
    assert_eq!(outline, Some(crate::outline::outline(&whole)), "{file:?}:\n{text}");
    assert_eq!(folds, Some(crate::ranges::folds(&whole)), "{file:?}:\n{text}");
}

#[test]
fn updated_results_equal_fresh_ones() {
    let files = super::programs::folder();
    let read = |listed: Listed| {
        Some((
            listed.address,
            files.text(&listed.file).ok().filter(|text| is_tom(text))?.to_string(),
        ))
    };
    let mut programs: Vec<_> =
        files.projects().project_files(None).into_iter().filter_map(read).collect();
    programs.retain(|(_, text)| syntax::find_bodies(text).len() > 1);
    assert!(!programs.is_empty());
    programs.push((std::path::Path::new("Main.t").into(), PROGRAM.into()));
    let pieces = [
        "",
        "",
        "",
        "q",
        "q",
        " ",
        "\n",
        "é",
        "`",
        "`x",
        "(",
        ")",
        "{",
        "}",
        "\"",
        "/*",
        "//",
        ",",
        ";",
        "->",
        "%",
        "%[",
        "%match(s) { x -> { } }",
        "throw e;",
        "%include { int.tom }",
    ];
    let edit = (
        any::<Index>(),
        prop::sample::select(vec![0, 0, 1, 1, 3, 12]),
        prop::sample::select(pieces.to_vec()),
        any::<bool>(),
    );
    let cases = 40 * programs.len().clamp(10, 200) as u32;
    let config = Config { max_shrink_iters: 0, ..super::programs::seeded(cases) };
    let run = TestRunner::new(config).run(
        &(any::<Index>(), prop::collection::vec(edit, 1..5)),
        |(which, edits)| {
            let ((path, text), mut files) = (which.get(&programs), files.clone());
            let (file, mut text) = (files.identify(path), text.clone());
            files.open(path, 0, &text);
            ask_all(&files, &file);
            for (place, length, piece, is_undone) in edits {
                let (before, start) =
                    (text.clone(), text.floor_char_boundary(place.index(text.len())));
                text.replace_range(start..text.floor_char_boundary(start + length), piece);
                replace_all(&mut files, path, &text);
                assert_fresh(&files, &file);
                text = if is_undone { before } else { text };
            }
            Ok(())
        },
    );
    run.unwrap();
}

const PROGRAM: &str = "class Main {
  %gom { module M abstract syntax T = a() | f(x:T) }
  %include { sl.tom }
  %strategy S() extends Identity() {
    visit T { f(x) -> { return `x; } }
  }
  Object one() {
    return `Repeat(S());
  }
  // About two.
  Object two(T t) {
    %match(t) { f(y) -> { return `f(y, y); } }
  }
}";

/// The codes after an edit, and whether the whole file had to be analysed.
fn after(old: &str, new: &str) -> (String, bool) {
    let mut files = super::programs::folder();
    let path = std::path::Path::new("Main.t");
    files.open(path, 0, PROGRAM);
    let file = files.identify(path);
    ask_all(&files, &file);
    replace_all(&mut files, path, &PROGRAM.replacen(old, new, 1));
    let found = ask_all(&files, &file);
    let is_whole = crate::analysis::CHECKED.is_at_hand(&files, &(file.clone(), file.clone()));
    assert_fresh(&files, &file);
    let codes: Vec<_> = found
        .own
        .iter()
        .flat_map(|findings| &findings.diagnostics)
        .map(|diagnostic| diagnostic.code.to_string())
        .collect();
    (codes.join(" "), is_whole)
}

#[test]
fn only_a_declaration_costs_the_whole_file() {
    for (old, new, codes, is_whole) in [
        ("f(y, y)", "f(y)", "endless-strategy", false),
        ("About", "All about", "endless-strategy arity", false),
        ("return `x;", "throw new Error(`x);", "arity", false),
        ("return `Repeat(S());", "%match(a()) { f(z -> { } }", "syntax arity", false),
        ("return `Repeat(S());", "if (true) {", "syntax arity", false),
        ("return `Repeat(S());", "}", "syntax arity", false),
        ("f(x:T)", "f(x:T, z:T)", "arity endless-strategy arity", true),
    ] {
        assert_eq!(after(old, new), (codes.into(), is_whole), "{new}");
    }
}

#[test]
fn highlights_that_stay_in_a_body_need_no_other() {
    let path = std::path::Path::new("Main.t");
    let open = || {
        let mut files = super::programs::folder();
        files.open(path, 0, PROGRAM);
        (files.identify(path), files)
    };
    let (file, files) = open();
    let whole = Analysis::of(&files, &file).unwrap();
    let spans = |analysis: &Analysis, offset| -> Vec<Span> {
        highlights(analysis, offset).iter().map(|highlight| highlight.span).collect()
    };
    let mut local = std::collections::BTreeSet::new();
    for offset in 0..PROGRAM.len() as u32 {
        let (file, files) = open();
        let near = Analysis::near(&files, &file, Span::empty(offset)).unwrap();
        if stays_in_body(&near, offset) {
            assert_eq!(spans(&near, offset), spans(&whole, offset), "at {offset}");
            local.extend(spans(&near, offset).iter().map(|span| &PROGRAM[span.range()]));
        }
    }
    assert_eq!(Vec::from_iter(local), ["x", "y"]);
}
