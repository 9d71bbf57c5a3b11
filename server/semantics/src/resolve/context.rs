//! The program that a fragment is read with.

use std::path::{Path, PathBuf};

use base::files::{FileId, FileKind, Files, Query};
use base::paths::{distance, folder_of, name_of};
use base::project::{Listed, Reach};
use rustc_hash::FxHashMap;

use super::search::Search;
use crate::signature::{MOST_INCLUDE_DEPTH, standard};
use syntax::java::{Bodies, java_file};
use syntax::mentions;

/// By the root of a listing, then by the name of an included file: the files that name it.
static INCLUDERS: Query<PathBuf, FxHashMap<String, Vec<Listed>>> = Query::new(|files, root| {
    let mut includers: FxHashMap<String, Vec<Listed>> = FxHashMap::default();
    let listing = files.projects().listing(root, Reach::Sources);
    for listed in listing.files.iter().filter(|listed| {
        !matches!(listed.file.kind(), FileKind::Gom | FileKind::Grammar | FileKind::Rules)
    }) {
        for written in &mentions(files, &listed.file).includes {
            includers
                .entry(name_of(Path::new(written)).to_owned())
                .or_default()
                .push(listed.clone());
        }
    }
    includers
});

/// The file that a chain of nearest includers has led to.
#[derive(Clone, Hash)]
enum Reached {
    End(FileId),
    Fragment(FileId),
}

/// The file that lies 2ⁿ includers above a fragment, by the fragment and `n`. Doubling keeps a long
/// chain from taking quadratic time, and a cycle from asking for itself.
static ANCESTOR: Query<(FileId, u32), Reached> = Query::compared(|files, (fragment, doublings)| {
    let Some(half) = doublings.checked_sub(1) else {
        return match includer_of(files, fragment) {
            Some(includer) if includer.kind().is_program() => Reached::End(includer),
            Some(includer) => Reached::Fragment(includer),
            None => Reached::End(fragment.clone()),
        };
    };
    match ancestor(files, fragment, half) {
        Reached::Fragment(halfway) => ancestor(files, &halfway, half),
        end => end,
    }
});

static ROOT: Query<FileId, FileId> = Query::compared(|files, file| {
    // A program's extension is given to fragments too.
    let is_fragment = file.kind() == FileKind::Fragment
        || !java_file(files, file, Bodies::WithIslands).is_compilation_unit();
    if !is_fragment {
        return file.clone();
    }
    let mut reached = file.clone();
    for doublings in 0..=MOST_INCLUDE_DEPTH.ilog2() + 1 {
        match ancestor(files, file, doublings) {
            Reached::End(root) => return root,
            Reached::Fragment(further) => reached = further,
        }
    }
    // Any start gives the same member of a cycle.
    let next = |fragment: &FileId| match ancestor(files, fragment, 0) {
        Reached::Fragment(includer) if includer != reached => Some(includer),
        _ => None,
    };
    let cycle = std::iter::successors(Some(reached.clone()), next).take(MOST_INCLUDE_DEPTH);
    cycle.min().unwrap_or_else(|| file.clone())
});

/// The file whose signature `file` is read under: for a fragment, the nearest program that includes
/// it.
pub fn root_of(files: &Files, file: &FileId) -> FileId {
    let may_be_fragment = matches!(file.kind(), FileKind::Fragment | FileKind::Tom);
    if may_be_fragment && !standard::contains(file) {
        FileId::clone(&ROOT.get(files, file))
    } else {
        file.clone()
    }
}

fn ancestor(files: &Files, fragment: &FileId, doublings: u32) -> Reached {
    Reached::clone(&ANCESTOR.get(files, &(fragment.clone(), doublings)))
}

/// The nearest program that includes `fragment`, or else the nearest other fragment that does.
fn includer_of(files: &Files, fragment: &FileId) -> Option<FileId> {
    let address = files.projects().address(fragment);
    let mut names = vec![fragment.name().to_owned()];
    let mut candidates: Vec<Listed> = files.projects().open_files().to_vec();
    let listings = files.projects().listings(Some(folder_of(&address)), Reach::Sources);
    names.extend(listings.iter().flat_map(|listing| listing.other_names(fragment)));
    for listing in &listings {
        let includers = INCLUDERS.get(files, &listing.root);
        candidates.extend(names.iter().filter_map(|name| includers.get(name)).flatten().cloned());
    }
    candidates.retain(|Listed { file, .. }| {
        file != fragment && file.kind() != FileKind::Gom && !standard::contains(file)
    });
    candidates.sort_by_cached_key(|listed| {
        (
            !listed.file.kind().is_program(),
            distance(&address, &listed.address),
            listed.address.clone(),
        )
    });
    candidates.into_iter().map(|listed| listed.file).find(|candidate| {
        let mentioned = mentions(files, candidate);
        let is_namesake =
            |written: &&String| names.iter().any(|name| name == name_of(Path::new(written)));
        let leads_here = |written: &String| {
            Search::new(files, candidate).locate(candidate, written).file.as_ref() == Some(fragment)
        };
        mentioned.includes.iter().filter(is_namesake).any(leads_here)
    })
}
