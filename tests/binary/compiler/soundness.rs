//! A program in which `check --java` finds no error builds.

use rayon::prelude::*;
use serde_json::Value;

use super::draw;
use super::programs::{Program, programs};
use crate::dice::Dice;
use crate::{Folder, java};

const MUTANTS: u32 = 400;

/// Splits a text into its words and its other characters.
fn pieces(text: &str) -> Vec<&str> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut starts: Vec<usize> = text
        .char_indices()
        .filter(|&(at, c)| !is_word(c) || !text[..at].ends_with(is_word))
        .map(|(at, _)| at)
        .collect();
    starts.push(text.len());
    starts.windows(2).map(|pair| &text[pair[0]..pair[1]]).collect()
}

/// Changes one word on a line of Tom: to another word of the program, or by one of Tom's marks.
fn mutant(dice: &mut Dice, program: &Program) -> String {
    let (_, text) = program.main();
    let mut lines: Vec<String> = text.lines().map(String::from).collect();
    let of_tom: Vec<usize> = (0..lines.len())
        .filter(|&at| ["`", "->", " = "].iter().any(|mark| lines[at].contains(mark)))
        .collect();
    let is_word = |piece: &str| piece.starts_with(char::is_alphanumeric);
    let words = |line: &str| {
        pieces(line)
            .into_iter()
            .filter(|piece| is_word(piece))
            .map(String::from)
            .collect::<Vec<_>>()
    };
    let donor = words(&lines[*dice.pick(&of_tom)]);
    let line = &mut lines[*dice.pick(&of_tom)];
    let mut parts = pieces(line);
    let at = *dice.pick(&(0..parts.len()).filter(|&at| is_word(parts[at])).collect::<Vec<_>>());
    let replacement = match dice.roll(8) {
        0 => "_".into(),
        1 => format!("!{}", parts[at]),
        2 => format!("{}*", parts[at]),
        3 => format!("whole@{}", parts[at]),
        _ => dice.pick(&donor).clone(),
    };
    parts[at] = &replacement;
    *line = parts.concat();
    lines.join("\n")
}

#[test]
fn a_program_that_checks_clean_builds() {
    let Some(_) = java::javac() else { return };
    let (programs, folder) = (programs(), Folder::new(&[]));
    let mutants = draw(MUTANTS, |dice| {
        let program = dice.pick(&programs);
        (program, mutant(dice, program))
    });
    for (number, (program, text)) in mutants.iter().enumerate() {
        program
            .files
            .iter()
            .for_each(|(name, text)| folder.write(&format!("{number}/{name}"), text));
        folder.write(&format!("{number}/{}", program.main().0), text);
        folder.write(&format!("{number}/tom.toml"), "");
    }
    let report: Value =
        serde_json::from_str(&folder.run("check --java --format json").out).unwrap();
    // A note says that some of the Java could not be judged.
    let stops = report["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|found| found["severity"] == "error" || found["code"] == "missing-library");
    let refused: Vec<&str> = stops
        .map(|found| found["path"].as_str().unwrap().split(['/', '\\']).next().unwrap())
        .collect();
    let clean: Vec<usize> = (0..mutants.len())
        .filter(|number| !refused.contains(&number.to_string().as_str()))
        .collect();
    assert!((20..mutants.len() / 2).contains(&clean.len()), "{} are clean", clean.len());
    let failure = |number: &usize| {
        let output = folder.run(&format!("build {number}/{}", mutants[*number].0.main().0));
        (output.code != 0).then(|| format!("== {}\n{}", mutants[*number].0.name, output.error))
    };
    let failures: String = clean.par_iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{failures}");
}
