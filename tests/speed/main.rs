//! `cargo bench [-- FOLDER [FILE]]`: the real binary against a bare tree-sitter parse of the same
//! files, in one run.
//!
//! With no folder it generates a workspace, and also measures how time and memory grow with each
//! dimension of one.

mod building;
mod builds;
#[path = "../support/client.rs"]
#[expect(dead_code, reason = "the tests use all of it")]
mod client;
mod compiled;
mod generate;
mod java;
mod large_file;
mod latency;
mod maude;
mod measure;
mod rule_files;
mod scaling;
mod throughput;
#[path = "../support/java.rs"]
#[expect(dead_code, reason = "the tests use all of it")]
mod tools;

use std::path::{Path, PathBuf};

fn main() {
    let sections: [(&str, fn()); 7] = [
        ("--building", building::report),
        ("--compiled", compiled::report),
        ("--rule-files", rule_files::report),
        ("--maude", maude::report),
        ("--java", java::report),
        ("--large-file", large_file::report),
        ("--scaling", scaling::report),
    ];
    let is_given = |flag| std::env::args().any(|argument| argument == flag);
    if let Some((_, report)) = sections.into_iter().find(|&(flag, _)| is_given(flag)) {
        return report();
    }
    let arguments: Vec<PathBuf> = std::env::args_os()
        .skip(1)
        .filter(|argument| argument != "--bench")
        .map(PathBuf::from)
        .collect();
    let absolute = |path: &Path| {
        path.canonicalize().unwrap_or_else(|error| panic!("{}: {error}", path.display()))
    };
    let generated = tempfile::tempdir().unwrap();
    if arguments.is_empty() {
        generate::workspace(generated.path(), 400, 300);
    }
    let folder = absolute(arguments.first().map_or(generated.path(), PathBuf::as_path));
    let files = throughput::tom_files(&folder);
    let largest = || {
        files
            .iter()
            .filter(|file| file.extension().is_some_and(|end| end == "t"))
            .max_by_key(|file| file.metadata().unwrap().len())
    };
    let edited = arguments
        .get(1)
        .map(|file| absolute(&folder.join(file)))
        .or_else(|| largest().cloned())
        .expect("the folder has no Tom program");
    println!("{} threads", rayon::current_num_threads());
    throughput::report(&folder, &files);
    latency::report(&folder, &edited);
    if arguments.is_empty() {
        large_file::report();
        scaling::report();
        rule_files::report();
        maude::report();
        java::report();
        building::report();
        compiled::report();
    }
}
