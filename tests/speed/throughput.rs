//! `check` on a whole tree.

use std::path::{Path, PathBuf};
use std::process::Command;

use rayon::prelude::*;

use crate::measure::{bare_parse, bare_parse_by, check, check_by, milliseconds, percentile};

const RUNS: usize = 9;

/// Java files are left out, so any time that `check` spends on them counts against it.
pub fn tom_files(folder: &Path) -> Vec<PathBuf> {
    let paths = ignore::WalkBuilder::new(folder)
        .require_git(false)
        .build()
        .flatten()
        .map(ignore::DirEntry::into_path);
    paths
        .filter(|path| {
            path.is_file()
                && path.extension().is_some_and(|end| end == "t" || end == "tom" || end == "gom")
        })
        .collect()
}

/// Java's grammar gets each file that has Java outside its mappings, with the islands replaced so
/// that no time goes into recovering from them.
fn plain_java(text: &[u8]) -> Option<String> {
    let stand_in = tom::syntax::parse(&String::from_utf8_lossy(text), None).stand_in;
    (stand_in.has_java && !stand_in.is_other_host).then_some(stand_in.text)
}

pub fn report(folder: &Path, files: &[PathBuf]) {
    let texts: Vec<Vec<u8>> = files.iter().map(|file| std::fs::read(file).unwrap()).collect();
    let java: Vec<String> = texts.iter().filter_map(|text| plain_java(text)).collect();
    let parse_java =
        |text: &String| bare_parse_by(tree_sitter_java::LANGUAGE.into(), text.as_bytes());
    let earlier = std::env::var_os("TOM_BASELINE");
    let run = |_| {
        [
            milliseconds(|| texts.par_iter().with_max_len(1).for_each(|text| bare_parse(text))),
            milliseconds(|| java.par_iter().with_max_len(1).for_each(parse_java)),
            check(folder),
            earlier.as_ref().map_or(f64::NAN, |program| check_by(Command::new(program), folder)),
        ]
    };
    let runs: Vec<[f64; 4]> = (0..RUNS).map(run).collect();
    let [tom, java, checked, baseline] =
        [0, 1, 2, 3].map(|at| percentile(runs.iter().map(|run| run[at]).collect(), 50));
    let bytes: usize = texts.iter().map(Vec::len).sum();
    println!("\n{} files, {:.1} MB; medians of {RUNS} runs", files.len(), bytes as f64 / 1e6);
    println!("  bare parse  {:8.1} ms  (Tom {tom:.1}, Java {java:.1})", tom + java);
    println!("  check       {checked:8.1} ms  {:.2} x  (target 1.5)", checked / (tom + java));
    if earlier.is_some() {
        println!(
            "  baseline    {baseline:8.1} ms; check takes {:.2} x as long  (target 1)",
            checked / baseline
        );
    }
}
