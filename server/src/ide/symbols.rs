//! The search for a declaration by name.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Place, Project};
use crate::syntax::outline::{Declared, Kind};

const MOST_FOUND: usize = 256;

/// The best matches first.
pub fn search(project: Project, query: &str) -> Vec<(Place, Declared)> {
    let workspace = &project.snapshot.workspace;
    let files = workspace.project_files(None);
    let pending = files.par_iter().filter(|_| !project.is_cancelled.load(Ordering::Relaxed));
    let declared: Vec<_> = pending.map(|path| (path, workspace.declared(path))).collect();
    let all =
        declared.iter().flat_map(|(path, entries)| entries.iter().map(move |entry| (*path, entry)));
    let rank = |entry: &Declared| {
        Some((closeness(&entry.name, query)?, entry.kind == Kind::Slot, entry.name.len()))
    };
    let mut found: Vec<_> = all
        .filter(|(_, entry)| entry.kind != Kind::Hook)
        .filter_map(|(path, entry)| Some((rank(entry)?, path, entry)))
        .collect();
    found.sort_by_key(|(rank, ..)| *rank);
    let mut texts = FxHashMap::default();
    let placed = found.into_iter().take(MOST_FOUND).filter_map(|(_, path, entry)| {
        let source = texts
            .entry(path)
            .or_insert_with(|| workspace.text_only(path))
            .as_ref()
            .map(Arc::clone)?;
        Some((Place { source, span: entry.name_span }, entry.clone()))
    });
    placed.collect()
}

/// Lower is closer: the same name, a prefix, a part, or the letters in order.
pub(super) fn closeness(name: &str, query: &str) -> Option<u8> {
    let mut letters = name.bytes();
    query
        .bytes()
        .all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(&wanted)))
        .then_some(())?;
    let position = name.to_ascii_lowercase().find(&query.to_ascii_lowercase());
    Some(match position {
        _ if name == query => 0,
        Some(0) => 1,
        Some(_) => 2,
        None => 3,
    })
}
