//! Which files belong together, and their settings.
//!
//! A file's identity has its links resolved, but people think of it by where the project has it:
//! `src/Main.t`, even if `src` is a link. That path is its *address*. Settings, nearness and
//! everything that is shown go by address.

mod ignores;
mod listing;
mod roots;
mod settings;
#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};

pub use listing::{Listed, Listing, Reach};
pub use settings::{SETTINGS_FILE, Settings};

use crate::files::Files;

/// The part of a view that knows projects: their roots, their files and their settings.
#[derive(Clone, Copy)]
pub struct Projects<'f> {
    files: &'f Files,
}

impl Files {
    pub fn projects(&self) -> Projects<'_> {
        Projects { files: self }
    }
}

/// What the editor or the command line says of the project.
#[derive(Debug)]
pub struct Configuration {
    /// The workspace folders, as the client spells them.
    pub folders: Vec<PathBuf>,
    /// The settings of the editor or the command line, which apply on top of any `tom.toml`.
    pub overrides: Settings,
    /// Ends the listing of a root that is no project, such as a whole disk.
    pub most_listed: usize,
    stamp: u64,
}

impl Configuration {
    pub fn new(folders: Vec<PathBuf>, overrides: Settings) -> Self {
        static MADE: AtomicU64 = AtomicU64::new(0);
        let stamp = MADE.fetch_add(1, Ordering::Relaxed);
        Self { folders, overrides, most_listed: 500_000, stamp }
    }

    pub fn listing_at_most(self, most_listed: usize) -> Self {
        Self { most_listed, ..self }
    }

    pub(crate) fn stamp(&self) -> u64 {
        self.stamp
    }
}

impl Default for Configuration {
    fn default() -> Self {
        Self::new(vec![], Settings::default())
    }
}
