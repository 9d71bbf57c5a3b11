//! Takes the times and the sizes that the benchmark compares.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::client;

pub fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1e3
}

/// Runs a command, which must succeed, and returns what it prints.
pub fn printed(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}

pub fn percentile(mut samples: Vec<f64>, percent: usize) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[(samples.len() * percent / 100).min(samples.len() - 1)]
}

/// Returns the median of each figure, over runs that all have the same figures.
pub fn medians(runs: impl Iterator<Item = Vec<f64>>) -> Vec<f64> {
    let runs: Vec<Vec<f64>> = runs.collect();
    (0..runs[0].len()).map(|at| percentile(runs.iter().map(|run| run[at]).collect(), 50)).collect()
}

/// The yardstick: a new parser, and a tree that nothing reads.
pub fn bare_parse(text: &[u8]) {
    bare_parse_by(tree_sitter_tom::LANGUAGE.into(), text);
}

pub fn bare_parse_by(language: tree_sitter::Language, text: &[u8]) {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&language).unwrap();
    std::hint::black_box(parser.parse(text, None).unwrap());
}

pub fn check(folder: &Path) -> f64 {
    check_by(client::command(), folder)
}

pub fn check_by(mut command: Command, folder: &Path) -> f64 {
    command
        .args(["check", "--format", "concise"])
        .arg(folder)
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    milliseconds(|| {
        assert!(
            matches!(command.status().unwrap().code(), Some(0 | 1)),
            "the check of {} failed",
            folder.display()
        )
    })
}

/// Reads a server's memory, `VmRSS`, or its peak, `VmHWM`. The result is not a number where there
/// is no `/proc`.
pub fn megabytes(client: &client::Client, field: &str) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", client.process.id()))
        .unwrap_or_default();
    let kilobytes = status.lines().find_map(|line| {
        line.strip_prefix(field)?.trim_matches([':', ' ', '\t', 'k', 'B']).parse::<f64>().ok()
    });
    kilobytes.map_or(f64::NAN, |kilobytes| kilobytes / 1024.0)
}
