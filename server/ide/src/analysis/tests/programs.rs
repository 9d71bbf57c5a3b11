//! Two invariants, on the examples or on the folder that `TOM_PROGRAMS` names.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use base::text::Span;
use proptest::test_runner::{Config, RngSeed};
use rayon::prelude::*;
use syntax::STACK_SIZE;
use syntax::is_tom;
use syntax::tokens::tokens;

use crate::analysis::{Analysis, Symbol};
use crate::fixture::{diagnostics, in_repository, workspace};
use crate::rename::rename;
use crate::{Project, exercise};

pub fn folder() -> base::files::Files {
    workspace(
        std::env::var_os("TOM_PROGRAMS").map_or(in_repository("docs/examples"), PathBuf::from),
    )
}

/// Returns a configuration whose random edits are the same in every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn for_each_file(visit: impl Fn(&Analysis) + Sync) {
    let files = folder();
    let all = files.projects().project_files(None);
    // Threads of our own: a task of rayon's that waits may start another, and so nest them without
    // end.
    let next = AtomicUsize::new(0);
    _ = rayon::ThreadPoolBuilder::new().stack_size(STACK_SIZE).build_global();
    let work = || {
        while let Some(listed) = all.get(next.fetch_add(1, Relaxed)) {
            let analysis = Analysis::of(&files, &listed.file).ok();
            analysis.iter().filter(|analysis| is_tom(analysis.version())).for_each(&visit);
        }
    };
    std::thread::scope(|scope| {
        (0..rayon::current_num_threads())
            .for_each(|_| drop(scope.spawn(|| exercise::on_large_stack(work))))
    });
}

/// A request that searches the project costs as much as checking it, so only one name in this many
/// gets those.
pub fn stride() -> usize {
    std::env::var("TOM_STRIDE").map_or(1, |stride| stride.parse().unwrap())
}

#[test]
fn no_request_at_any_token_panics() {
    let (asked, searched) = (AtomicUsize::new(0), AtomicUsize::new(0));
    for_each_file(|analysis| {
        exercise::whole_file(analysis);
        for token in tokens(analysis.text(), Span::new(0, analysis.text().len())) {
            exercise::in_file(analysis, token.span.start);
            if asked.fetch_add(1, Relaxed) % stride() == 0 {
                exercise::across_files(analysis, token.span.start);
                searched.fetch_add(1, Relaxed);
            }
        }
    });
    println!("{asked:?} tokens, {searched:?} of them with the requests that search the project");
    assert!(asked.into_inner() > 0);
}

#[test]
fn renaming_to_a_fresh_name_keeps_the_diagnostics() {
    let [variables, operators, seen, refused] = [(); 4].map(|()| AtomicUsize::new(0));
    for_each_file(|analysis| {
        for declared in analysis.occurrences().iter().filter(|occurrence| occurrence.is_declaration)
        {
            let count = match declared.symbol {
                Symbol::Variable(_) => &variables,
                Symbol::Operator(_) if seen.fetch_add(1, Relaxed) % stride() == 0 => &operators,
                _ => continue,
            };
            let place = format!(
                "{} at {}:{}",
                &analysis.text()[declared.span],
                analysis.source().id.display(),
                declared.span.start
            );
            let project = Project {
                files: analysis.files(),
                is_cancelled: &AtomicBool::new(false),
                compiler: None,
            };
            let Ok(renamed) = rename(project, analysis, declared.span.start, "quiteFresh")
                .inspect_err(|reason| println!("refused {place}: {reason}"))
            else {
                refused.fetch_add(1, Relaxed);
                continue;
            };
            let after = crate::edits::applied(analysis.files(), &renamed.files);
            renamed.files.par_iter().for_each(|file| {
                let [old, new] = [analysis.files(), &after].map(|files| {
                    let text = files.text(&file.text.file).unwrap();
                    let found = diagnostics(files, &text.file).into_iter();
                    found
                        .map(|found| (text.lines().line_of(found.span.start), found.code))
                        .collect::<Vec<_>>()
                });
                // These are about the old name itself.
                let is_about_name = old.iter().any(|(_, code)| {
                    ["constant-as-variable", "missing-backquote"].contains(&code.name())
                });
                let is_marked_unused = analysis.text()[declared.span].starts_with('_');
                assert!(
                    old == new || is_about_name || is_marked_unused,
                    "renaming {place} changes {}",
                    file.text.file.display()
                );
            });
            count.fetch_add(1, Relaxed);
        }
    });
    println!("{variables:?} variables and {operators:?} operators renamed, {refused:?} refused");
    assert!(variables.into_inner() > 0 && operators.into_inner() > 0);
}
