//! Which files may include a given one.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::layout::cached;
use super::paths::{distance, extension, is_program, name_of};
use super::{Listing, Workspace, standard};
use crate::syntax::Mentions;
use crate::text::FilePath;

/// From the name of an included file to the files on disk that name it.
pub type Includers = FxHashMap<String, Vec<FilePath>>;

impl Workspace {
    fn mentions(&self, path: &Path) -> Arc<Mentions> {
        match self.documents.get(path) {
            Some(document) => Arc::new(Mentions::of(&document.source().text)),
            None => self.disk.mentions(path, self.epoch()),
        }
    }

    /// Walks the workspace folders ahead of need, and returns the files to index.
    pub fn list(&self) -> Vec<FilePath> {
        self.listings(None).for_each(|listing| _ = listing.named(""));
        self.project_files(None)
    }

    /// Reads one file into the index ahead of need.
    pub fn index(&self, path: &Path) {
        self.disk.mentions(path, self.epoch());
    }

    fn scan_includers(&self, listing: &Listing) -> Includers {
        let mut includers = Includers::default();
        for path in listing.sources().iter().filter(|path| extension(path) != "gom") {
            for written in &self.disk.mentions(path, self.epoch()).includes {
                includers
                    .entry(name_of(Path::new(written)).to_owned())
                    .or_default()
                    .push(path.clone());
            }
        }
        includers
    }

    /// The other `.gom` files beside a module.
    pub fn possible_importers(&self, module: &Path) -> Vec<FilePath> {
        let Some(folder) = module.parent().filter(|folder| folder.is_absolute()) else {
            return vec![];
        };
        let mut modules = cached(&self.layout.neighbours, folder, || {
            let entries = folder
                .read_dir()
                .into_iter()
                .flatten()
                .flatten()
                .map(|entry| FilePath::from(entry.path()));
            entries.filter(|path| extension(path) == "gom").collect()
        });
        modules.extend(
            self.documents
                .keys()
                .filter(|path| extension(path) == "gom" && path.parent() == Some(folder))
                .cloned(),
        );
        modules.retain(|path| **path != *module);
        modules
    }

    /// The nearest program that includes `fragment`, or else the nearest other fragment that does.
    pub fn includer_of(&self, fragment: &Path) -> Option<FilePath> {
        let mut candidates: Vec<FilePath> =
            self.documents.keys().filter(|path| extension(path) != "gom").cloned().collect();
        for listing in self.listings(Some(fragment)) {
            let includers = cached(&self.layout.includers, &listing.root, Arc::default);
            candidates.extend(
                includers
                    .get_or_init(|| self.scan_includers(&listing))
                    .get(name_of(fragment))
                    .into_iter()
                    .flatten()
                    .cloned(),
            );
        }
        candidates.retain(|path| **path != *fragment && !standard::contains(path));
        candidates
            .sort_by_cached_key(|path| (!is_program(path), distance(fragment, path), path.clone()));
        candidates.into_iter().find(|path| {
            let (mentions, search) = (self.mentions(path), self.resolver(path));
            let mut namesakes = mentions
                .includes
                .iter()
                .map(Path::new)
                .filter(|written| name_of(written) == name_of(fragment));
            namesakes.any(|written| {
                search.locate(path, written).is_some_and(|found| *found == *fragment)
            })
        })
    }
}
