//! Files on disk and in the editor, their settings, and how an include finds one.

mod context;
mod disk;
mod document;
mod layout;
mod listing;
pub mod paths;
mod resolve;
mod settings;
pub mod standard;

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use disk::read_text;
use disk::{Disk, Loaded};
pub use document::Document;
use layout::Layout;
pub use listing::{Listing, is_candidate, is_tom, walk};
use rustc_hash::{FxBuildHasher, FxHashMap};
pub use settings::{SETTINGS_FILE, Settings};

use crate::signature::Source;
use crate::syntax::File;
use crate::syntax::outline::{Declared, declared_in};
use crate::text::FilePath;

/// The state of every file at one moment. A clone is cheap, and does not see later changes.
#[derive(Clone, Default)]
pub struct Workspace {
    documents: Arc<FxHashMap<FilePath, Arc<Document>>>,
    disk: Arc<Disk>,
    layout: Arc<Layout>,
}

impl Workspace {
    /// `settings` come from the editor or the command line, and apply on top of any `tom.toml`.
    pub fn configure(&mut self, folders: Vec<PathBuf>, settings: Settings) {
        self.layout = Arc::new(Layout::new(folders, settings));
    }

    pub fn folders(&self) -> &[PathBuf] {
        &self.layout.folders
    }

    pub fn overrides(&self) -> &Settings {
        &self.layout.overrides
    }

    /// Grows whenever what was read from the disk may be out of date.
    pub fn epoch(&self) -> u64 {
        self.layout.epoch
    }

    pub fn files_changed(&mut self, paths: &[PathBuf]) {
        // A stamp can miss a change within one tick of the clock.
        paths.iter().for_each(|path| self.disk.forget(path));
        self.layout = Arc::new(self.layout.after_changes(paths));
    }

    pub fn documents(&self) -> impl Iterator<Item = &Arc<Document>> {
        self.documents.values()
    }

    pub fn document(&self, path: &Path) -> Option<&Arc<Document>> {
        self.documents.get(path)
    }

    /// Changes when an edit adds, removes or renames a Gom module.
    pub fn fingerprint_of_open_modules(&self) -> u64 {
        let of = |source: Arc<Source>| {
            let modules: Vec<_> = source
                .syntax
                .modules
                .iter()
                .map(|module| (&module.name.text, module.options.is_some()))
                .collect();
            FxBuildHasher.hash_one((&source.path, modules))
        };
        self.documents().map(|document| of(document.source())).fold(0, u64::wrapping_add)
    }

    pub fn put_document(&mut self, document: Document) {
        let path = document.path.clone();
        if Arc::make_mut(&mut self.documents).insert(path.clone(), Arc::new(document)).is_none() {
            self.layout = Arc::new(self.layout.after_changes(&[path.to_path_buf()]));
        }
    }

    pub fn close_document(&mut self, path: &Path) {
        Arc::make_mut(&mut self.documents).remove(path);
        self.files_changed(&[path.to_owned()]);
    }

    /// The editor's version if there is one. The error is the reason: "it is a folder".
    pub fn source(&self, path: &Path) -> Loaded {
        match self.documents.get(path) {
            Some(document) => Ok(document.source()),
            None => self.disk.source(path, self.epoch()),
        }
    }

    /// As `source`, but a program is not kept, since nothing is likely to include it.
    pub fn source_in_passing(
        &self,
        path: &Path,
        is_wanted: impl FnOnce(&str) -> bool,
    ) -> Option<Arc<Source>> {
        let known = self
            .documents
            .get(path)
            .map(|document| document.source())
            .or_else(|| self.disk.cached(path, self.epoch()));
        if let Some(source) = known {
            return is_wanted(&source.text).then_some(source);
        }
        let text = disk::text_of(path).ok().filter(|text| is_wanted(text))?;
        if paths::is_program(path) {
            Some(Arc::new(Source::parse(path.into(), text, false)))
        } else {
            self.source(path).ok()
        }
    }

    pub fn declared(&self, path: &Path) -> Arc<[Declared]> {
        self.documents.get(path).map_or_else(
            || self.disk.declared(path, self.epoch()),
            |open| declared_in(&open.source().syntax),
        )
    }

    /// A source that may lack its syntax, for turning offsets into positions.
    pub fn text_only(&self, path: &Path) -> Option<Arc<Source>> {
        let unparsed = || {
            Some(Arc::new(Source::new(path.into(), read_text(path).ok()?, File::default(), false)))
        };
        self.documents.get(path).map(|open| open.source()).or_else(unparsed)
    }

    pub fn settings(&self, file: &Path) -> Arc<Settings> {
        self.layout.settings(file.parent().unwrap_or(file))
    }

    /// The files of the project that holds `file`, then those of the other workspace folders.
    pub fn listings(&self, file: Option<&Path>) -> impl Iterator<Item = Arc<Listing>> {
        self.layout.listings(file)
    }

    /// The Tom files, and the Java files that may be, of the project around `file`: open ones and
    /// those not ignored.
    pub fn project_files(&self, file: Option<&Path>) -> Vec<FilePath> {
        let listed = self.listings(file).flat_map(|listing| listing.sources().to_vec());
        let kept = listed.filter(|path| !self.settings(path).excludes(path));
        let mut files: Vec<FilePath> = kept.chain(self.documents.keys().cloned()).collect();
        files.sort();
        files.dedup();
        files
    }
}
