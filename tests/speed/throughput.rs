//! `check` on a whole tree.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::measure::{bare_parse, check, milliseconds, percentile};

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

pub fn report(folder: &Path, files: &[PathBuf]) {
    let texts: Vec<Vec<u8>> = files.iter().map(|file| std::fs::read(file).unwrap()).collect();
    let parse_all =
        || milliseconds(|| texts.par_iter().with_max_len(1).for_each(|text| bare_parse(text)));
    let (bare, checked): (Vec<f64>, Vec<f64>) =
        (0..RUNS).map(|_| (parse_all(), check(folder))).unzip();
    let (bare, checked, bytes) =
        (percentile(bare, 50), percentile(checked, 50), texts.iter().map(Vec::len).sum::<usize>());
    println!("\n{} files, {:.1} MB; medians of {RUNS} runs", files.len(), bytes as f64 / 1e6);
    println!("  bare parse  {bare:8.1} ms");
    println!("  check       {checked:8.1} ms  {:.2} x  (target 2)", checked / bare);
}
