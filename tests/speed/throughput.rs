//! `check` on a whole tree.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::builds::{builds, side_by_side};
use crate::measure::{bare_parse, bare_parse_by, check_by, medians, milliseconds};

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
    let stand_in = syntax::parse(&String::from_utf8_lossy(text)).stand_in;
    (stand_in.has_java && !stand_in.is_other_host).then_some(stand_in.text)
}

pub fn report(folder: &Path, files: &[PathBuf]) {
    let texts: Vec<Vec<u8>> = files.iter().map(|file| std::fs::read(file).unwrap()).collect();
    let java: Vec<String> = texts.iter().filter_map(|text| plain_java(text)).collect();
    let parse_java =
        |text: &String| bare_parse_by(tree_sitter_java::LANGUAGE.into(), text.as_bytes());
    let builds = builds();
    let run = |_| {
        let tom =
            milliseconds(|| texts.par_iter().with_max_len(1).for_each(|text| bare_parse(text)));
        let java = milliseconds(|| java.par_iter().with_max_len(1).for_each(parse_java));
        let checks = builds.iter().map(|build| check_by(build.command(), folder));
        [tom, java].into_iter().chain(checks).collect()
    };
    let [tom, java, checks @ ..] = &medians((0..RUNS).map(run))[..] else { unreachable!() };
    let bytes: usize = texts.iter().map(Vec::len).sum();
    println!("\n{} files, {:.1} MB; medians of {RUNS} runs", files.len(), bytes as f64 / 1e6);
    println!("  bare parse  {:6.1} ms  (Tom {tom:.1}, Java {java:.1})", tom + java);
    println!(
        "  check       {}  {:.2} x the bare parse  (target 2)",
        side_by_side(checks.iter().copied(), "ms"),
        checks[0] / (tom + java)
    );
}
