//! What is known of the folders, until something on disk changes.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

use super::context::Includers;
use super::{Listing, SETTINGS_FILE, Settings, paths};
use crate::text::FilePath;

/// By path. Bytes hash and compare much faster than components do.
type Cache<V> = DashMap<OsString, V, FxBuildHasher>;

#[derive(Default)]
pub struct Layout {
    pub epoch: u64,
    pub folders: Vec<PathBuf>,
    pub overrides: Settings,
    settings: Cache<Arc<Settings>>,
    roots: Cache<PathBuf>,
    listings: Cache<Arc<Listing>>,
    /// By a folder joined with a path as it is written: the file there.
    pub present: Cache<Option<FilePath>>,
    /// Whether a mapping that exists is Gom's output.
    pub generated: Cache<bool>,
    /// By folder: its `.gom` files.
    pub neighbours: Cache<Vec<FilePath>>,
    /// By root.
    pub includers: Cache<Arc<OnceLock<Includers>>>,
    /// By `folder/owner:Module`: the file that defines the module.
    pub modules: Cache<Option<FilePath>>,
}

impl Layout {
    pub fn new(folders: Vec<PathBuf>, overrides: Settings) -> Self {
        // Workspaces that part ways still share what was read, so no two may have the same epoch.
        static LATEST: AtomicU64 = AtomicU64::new(0);
        let epoch = LATEST.fetch_add(1, Ordering::Relaxed) + 1;
        Self { folders, overrides, epoch, ..Self::default() }
    }

    pub fn after_changes(&self, paths: &[PathBuf]) -> Self {
        let kept =
            self.listings.iter().filter(|listing| paths.iter().all(|path| listing.survives(path)));
        let listings = kept.map(|listing| (listing.key().clone(), listing.clone())).collect();
        Self { listings, ..Self::new(self.folders.clone(), self.overrides.clone()) }
    }

    /// From the nearest `tom.toml` at or above `folder`.
    pub fn settings(&self, folder: &Path) -> Arc<Settings> {
        cached(&self.settings, folder, || {
            let file = folder.join(SETTINGS_FILE);
            match folder.parent() {
                _ if folder.is_absolute() && file.exists() => {
                    Arc::new(Settings::from_file(&file).overridden_by(&self.overrides))
                }
                Some(parent) => self.settings(parent),
                None => Arc::new(Settings::default().overridden_by(&self.overrides)),
            }
        })
    }

    pub fn listings(&self, file: Option<&Path>) -> impl Iterator<Item = Arc<Listing>> {
        let own = file.and_then(Path::parent).filter(|folder| folder.is_absolute()).map(|folder| {
            let around = self.folders.iter().filter(|root| folder.starts_with(root)).min();
            around
                .cloned()
                .unwrap_or_else(|| cached(&self.roots, folder, || paths::guess_root(folder, None)))
        });
        let others: Vec<PathBuf> = self
            .folders
            .iter()
            .filter(|root| own.as_ref().is_none_or(|own| !root.starts_with(own)))
            .cloned()
            .collect();
        own.into_iter()
            .chain(others)
            .map(|root| cached(&self.listings, &root, || Arc::new(Listing::new(root.clone()))))
    }
}

/// No guard is held while `compute` runs, or given out.
pub fn cached<V: Clone>(cache: &Cache<V>, key: &Path, compute: impl FnOnce() -> V) -> V {
    let known = cache.get(key.as_os_str()).map(|value| value.clone());
    known.unwrap_or_else(|| {
        let value = compute();
        cache.entry(key.into()).or_insert(value).clone()
    })
}
