//! Two invariants, on the examples or on the folder that `TOM_PROGRAMS` names.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use crate::analysis::{Analysis, Snapshot, Symbol};
use crate::exercise;
use crate::ide::{Project, rename::rename};
use crate::syntax::STACK_SIZE;
use crate::syntax::tokens::tokens;
use crate::text::{Span, apply_edits};
use crate::workspace::{Document, Settings, Workspace, is_tom};

fn for_each_file(visit: impl Fn(&Snapshot, &Analysis) + Sync) {
    let root = std::env::var_os("TOM_PROGRAMS")
        .map_or(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/examples"), PathBuf::from);
    let mut workspace = Workspace::default();
    workspace.configure(vec![root], Settings::default());
    let (files, snapshot) = (workspace.project_files(None), Snapshot::new(workspace, true));
    // Threads of our own: a task of rayon's that waits may start another, and so nest them without
    // end.
    let next = AtomicUsize::new(0);
    _ = rayon::ThreadPoolBuilder::new().stack_size(STACK_SIZE).build_global();
    let work = || {
        while let Some(path) = files.get(next.fetch_add(1, Relaxed)) {
            let analysis =
                snapshot.analyze(path).ok().filter(|analysis| is_tom(path, analysis.text()));
            analysis.iter().for_each(|analysis| visit(&snapshot, analysis));
        }
    };
    std::thread::scope(|scope| {
        (0..rayon::current_num_threads())
            .for_each(|_| drop(scope.spawn(|| exercise::on_large_stack(work))))
    });
}

/// A request that searches the project costs as much as checking it, so only one name in this many
/// gets those.
fn stride() -> usize {
    std::env::var("TOM_STRIDE").map_or(1, |stride| stride.parse().unwrap())
}

#[test]
fn no_request_at_any_token_panics() {
    let (asked, searched) = (AtomicUsize::new(0), AtomicUsize::new(0));
    for_each_file(|snapshot, analysis| {
        exercise::whole_file(snapshot, analysis);
        for token in tokens(analysis.text(), Span::new(0, analysis.text().len())) {
            exercise::in_file(snapshot, analysis, token.span.start);
            if asked.fetch_add(1, Relaxed) % stride() == 0 {
                exercise::across_files(snapshot, analysis, token.span.start);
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
    for_each_file(|snapshot, analysis| {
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
                analysis.source().path.display(),
                declared.span.start
            );
            let project = Project { snapshot, is_cancelled: &AtomicBool::new(false) };
            let Ok(renamed) = rename(project, analysis, declared.span.start, "quiteFresh")
                .inspect_err(|reason| println!("refused {place}: {reason}"))
            else {
                refused.fetch_add(1, Relaxed);
                continue;
            };
            let mut workspace = snapshot.workspace.clone();
            for file in &renamed.files {
                workspace.put_document(Document::new(
                    file.source.path.clone(),
                    0,
                    &apply_edits(&file.source.text, &file.edits),
                ));
            }
            let after = Snapshot::new(workspace, true);
            renamed.files.par_iter().for_each(|file| {
                let [old, new] = [snapshot, &after].map(|snapshot| {
                    let analysis = snapshot.analyze(&file.source.path).unwrap();
                    let lines = analysis.source().lines();
                    snapshot
                        .diagnostics(&analysis)
                        .iter()
                        .map(|found| (lines.line_of(found.span.start), found.code))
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
                    file.source.path.display()
                );
            });
            count.fetch_add(1, Relaxed);
        }
    });
    println!("{variables:?} variables and {operators:?} operators renamed, {refused:?} refused");
    assert!(variables.into_inner() > 0 && operators.into_inner() > 0);
}
