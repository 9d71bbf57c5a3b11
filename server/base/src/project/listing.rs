//! The files under one root, each once.
//!
//! Each folder is sifted by itself, so a change lists only the folder that it happened in. Links
//! are followed last, so a file keeps its real path wherever it has one under the root.

use std::collections::VecDeque;
use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Projects;
use super::ignores::{self, Verdict};
use crate::files::{Entry, FileId, FileKind, Files, Query, Unreadable};
use crate::paths::{below, folder_of, name_of};
use crate::system::folded;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reach {
    /// The files that git ignores are left out.
    Sources,
    /// Ignored files too, since a generated mapping can be included.
    Everything,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Listed {
    pub file: FileId,
    pub address: Arc<Path>,
}

#[derive(Debug, Default)]
pub struct Listing {
    pub root: PathBuf,
    /// The source files that were found.
    pub files: Vec<Listed>,
    pub jars: Vec<Listed>,
    /// The links to files and to folders, also to those that were seen already.
    pub(super) links: Vec<Listed>,
    pub unreadable: Vec<(Arc<Path>, Unreadable)>,
    /// The ignore files that hid something.
    pub ignored_by: Vec<PathBuf>,
    /// Whether the walk stopped early, at `Configuration::most_listed`.
    pub is_cut: bool,
    by_name: OnceLock<FxHashMap<Box<str>, Vec<u32>>>,
}

/// The contents of one folder, without those of its subfolders.
#[derive(Default, Hash)]
struct Shelf {
    items: Vec<Item>,
    ignored_by: Vec<PathBuf>,
    trouble: Option<Unreadable>,
}

#[derive(Clone, Hash)]
struct Item {
    listed: Listed,
    is_folder: bool,
    is_link: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct ShelfKey {
    address: Arc<Path>,
    /// The highest folder whose ignore files count. `None` if none do.
    top: Option<Arc<Path>>,
}

static LISTING: Query<(PathBuf, Reach), Listing> = Query::compared(list);
static SHELF: Query<ShelfKey, Shelf> = Query::compared(sift);

impl Projects<'_> {
    /// Lists the files below a folder, which is given by its address.
    pub fn listing(self, root: &Path, reach: Reach) -> Arc<Listing> {
        LISTING.get(self.files, &(root.to_owned(), reach))
    }

    /// The files in one folder, open and ignored ones too.
    pub fn files_in(self, folder: &Path) -> Vec<FileId> {
        let shelf = SHELF.get(self.files, &ShelfKey { address: folder.into(), top: None });
        let open = self.open_files();
        let open = open.iter().filter(|open| folder_of(&open.address) == folder);
        let on_disk = shelf.items.iter().filter(|item| !item.is_folder).map(|item| &item.listed);
        on_disk.chain(open).map(|listed| listed.file.clone()).collect()
    }

    /// A message for each listing so far that stopped at its limit.
    pub fn listing_problems(self) -> Vec<String> {
        let most = self.files.configuration().most_listed;
        let cut = LISTING.latest_values(self.files).into_iter().filter(|listing| listing.is_cut);
        let problem = |listing: Arc<Listing>| {
            format!(
                "`{}` has more than {most} folders and source files, so the rest of them are not \
                 searched; open a smaller folder",
                listing.root.display()
            )
        };
        cut.map(problem).collect()
    }
}

impl Listing {
    /// The names that links give a file.
    pub fn other_names(&self, file: &FileId) -> impl Iterator<Item = String> {
        let links = self.links.iter().filter(move |link| link.file == *file);
        links.map(|link| name_of(&link.address).to_owned())
    }

    /// Each file of that name, once for each of its addresses.
    pub fn named(&self, name: &str) -> Vec<Listed> {
        let by_name = self.by_name.get_or_init(|| {
            let mut by_name: FxHashMap<Box<str>, Vec<u32>> = FxHashMap::default();
            for (at, listed) in self.files.iter().enumerate() {
                by_name.entry(folded(name_of(&listed.address)).into()).or_default().push(at as u32);
            }
            by_name
        });
        let namesakes =
            by_name.get(&*folded(name)).into_iter().flatten().map(|&at| &self.files[at as usize]);
        let mut found: Vec<Listed> = namesakes.clone().cloned().collect();
        for link in &self.links {
            if name_of(&link.address) == name {
                found.push(link.clone());
            }
            for Listed { file, .. } in namesakes.clone().filter(|listed| listed.file != link.file) {
                let address = below(&link.file, file).map(|rest| link.address.join(rest).into());
                found.extend(address.map(|address| Listed { file: file.clone(), address }));
            }
        }
        found
    }
}

impl Hash for Listing {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.files, &self.jars, &self.links, &self.unreadable, &self.ignored_by, self.is_cut)
            .hash(state);
    }
}

fn list(files: &Files, (root, reach): &(PathBuf, Reach)) -> Listing {
    let top = (*reach == Reach::Sources).then(|| ignores::top_for(files, root));
    let real_root = files.identify(root);
    let mut room = files.configuration().most_listed;
    let mut listing = Listing { root: root.clone(), ..Listing::default() };
    let mut seen = FxHashSet::default();
    let listed = Listed { file: real_root.clone(), address: root.as_path().into() };
    let mut pending = vec![Item { listed, is_folder: true, is_link: false }];
    let mut links = VecDeque::new();
    while let Some(Item { listed, is_folder, .. }) = pending.pop().or_else(|| links.pop_front()) {
        if !seen.insert(listed.file.clone()) {
            continue;
        }
        let Some(left) = room.checked_sub(1) else {
            listing.is_cut = true;
            break;
        };
        room = left;
        if !is_folder {
            let is_jar = FileKind::of(&listed.address) == FileKind::Jar;
            if is_jar { &mut listing.jars } else { &mut listing.files }.push(listed);
            continue;
        }
        let shelf =
            SHELF.get(files, &ShelfKey { address: listed.address.clone(), top: top.clone() });
        listing.unreadable.extend(shelf.trouble.clone().map(|reason| (listed.address, reason)));
        listing.ignored_by.extend_from_slice(&shelf.ignored_by);
        pending.extend(shelf.items.iter().rev().filter(|item| !item.is_link).cloned());
        // A link to a folder above the root is a loop, and would bring in all that is beside it.
        let leads_up = |item: &Item| real_root.starts_with(&*item.listed.file);
        for link in shelf.items.iter().filter(|item| item.is_link && !leads_up(item)) {
            listing.links.push(link.listed.clone());
            links.push_back(link.clone());
        }
    }
    listing.ignored_by.sort();
    listing.ignored_by.dedup();
    listing
}

fn sift(files: &Files, ShelfKey { address, top }: &ShelfKey) -> Shelf {
    let real = files.identify(address);
    let folder = files.folder(&real);
    let entries = match &folder.entries {
        Ok(entries) => entries,
        Err(reason) => return Shelf { trouble: Some(reason.clone()), ..Shelf::default() },
    };
    // Tools such as cargo tag the folders that hold nothing but their own output.
    if entries.iter().any(|(name, _)| name == "CACHEDIR.TAG") {
        return Shelf::default();
    }
    let rules = top.as_ref().map(|top| ignores::rules(files, top, address));
    let is_spelt_really = real.as_os_str() == address.as_os_str();
    let mut shelf = Shelf::default();
    for (name, entry) in entries {
        let is_tracked = |rules: &Arc<ignores::Rules>| rules.tracks(files, &address.join(name));
        let is_hidden = name.as_encoded_bytes().starts_with(b".");
        let is_of_git = [".git", ".gitignore", ".ignore"].iter().any(|known| name == known);
        if is_hidden && (is_of_git || !rules.as_ref().is_some_and(is_tracked)) {
            continue;
        }
        let is_link = matches!(entry, Entry::Link(_));
        let path = real.join(name);
        let file = if is_link { files.identify(&path) } else { files.disk().place(&path) };
        let is_folder = *entry == Entry::Folder || (is_link && files.is_folder(&file));
        if is_link
            && !is_folder
            && (FileKind::of(&path) == FileKind::Other || !files.is_file(&file))
        {
            continue;
        }
        let address: Arc<Path> = if is_spelt_really && !is_link {
            file.real_path().clone()
        } else {
            address.join(name).into()
        };
        match rules.as_ref().map(|rules| rules.verdict(files, &address, is_folder)) {
            Some(Verdict::Ignored { by }) if shelf.ignored_by.contains(&by) => {}
            Some(Verdict::Ignored { by }) => shelf.ignored_by.push(by),
            Some(Verdict::Taken) | None => {
                shelf.items.push(Item { listed: Listed { file, address }, is_folder, is_link });
            }
        }
    }
    shelf
}
