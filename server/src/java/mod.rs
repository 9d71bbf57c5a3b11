//! The Java tools that judge a projection: where they are, what they may read, and javac.
//!
//! Opening a project must not run its code. So a tool comes only from the user's environment or
//! editor, never from `tom.toml` or the current folder, and is told to load nothing from the class
//! path but signatures.

mod class_path;
mod javac;
mod jdk;

use std::collections::BTreeMap;
use std::sync::Arc;

use base::files::{FileId, Files};
pub use class_path::{ClassPath, ClassPaths};
use ide::analysis::Findings;
use ide::java_problems;
pub use jdk::{Jdk, cache_folder, on_path};
use rayon::prelude::*;
use tom::projection::{Closure, batches, units_of};

/// In one run of javac. It bounds the memory, and leaves work for the other threads.
const MOST_ROOTS: usize = 64;

/// What javac says of some files, and of the fragments that they include.
pub fn check(
    jdk: &Jdk,
    files: &Files,
    class_paths: &ClassPaths,
    targets: &[FileId],
) -> Result<Vec<Findings>, String> {
    let mut groups: BTreeMap<_, (Arc<ClassPath>, Vec<&FileId>)> = BTreeMap::new();
    for file in targets {
        let class_path = class_paths.of(files, file)?;
        groups.entry(class_path.entries.clone()).or_insert((class_path, vec![])).1.push(file);
    }
    let mut jobs = Vec::new();
    for (class_path, members) in groups.into_values() {
        let close = |file: &&FileId| {
            Closure::of(files, units_of(files, file), &|class| class_path.has(class))
        };
        let closures: Vec<Closure> = members.par_iter().map(close).collect();
        jobs.extend(
            batches(closures, MOST_ROOTS).into_iter().map(|batch| (class_path.clone(), batch)),
        );
    }
    let judged = javac::compile(jdk, &jobs)?;
    Ok(judged
        .par_iter()
        .flat_map_iter(|(unit, problems)| java_problems::findings(files, unit, problems))
        .collect())
}
