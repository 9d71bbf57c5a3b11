//! Which files may include a given one.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::layout::cached;
use super::listing::name_of;
use super::paths::{distance, extension};
use super::{Listing, Workspace};
use crate::syntax::Mentions;
use crate::text::FilePath;

/// From the name of an included file to the files on disk that name it.
pub type Includers = FxHashMap<String, Vec<FilePath>>;

impl Workspace {
    pub(super) fn mentions(&self, path: &Path) -> Arc<Mentions> {
        match self.documents.get(path) {
            Some(document) => Arc::new(Mentions::of(&document.source().text)),
            None => self.disk.mentions(path, self.epoch()),
        }
    }

    /// Reads one file into the index ahead of need.
    pub fn index(&self, path: &Path) {
        self.disk.mentions(path, self.epoch());
    }

    fn scan_includers(&self, listing: &Listing) -> Includers {
        let mut includers = Includers::default();
        for path in listing.sources().iter().filter(|path| extension(path) != "gom") {
            for name in &self.disk.mentions(path, self.epoch()).includes {
                includers.entry(name.clone()).or_default().push(path.clone());
            }
        }
        includers
    }

    /// The files that include something of the same name, nearest first.
    pub fn possible_includers(&self, fragment: &Path) -> Vec<FilePath> {
        let name = name_of(fragment);
        let names_it = |path: &&FilePath| self.mentions(path).includes.iter().any(|included| included == name);
        let mut found: Vec<FilePath> = self.documents.keys().filter(names_it).cloned().collect();
        for listing in self.listings(Some(fragment)) {
            let includers = cached(&self.layout.includers, &listing.root, Arc::default);
            let on_disk = includers.get_or_init(|| self.scan_includers(&listing)).get(name).into_iter().flatten();
            found.extend(on_disk.filter(|path| !self.documents.contains_key(*path)).cloned());
        }
        found.sort_by_cached_key(|path| (distance(fragment, path), path.clone()));
        found.dedup();
        found
    }
}
