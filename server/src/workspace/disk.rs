//! Reads and parses each file once, for as long as it stays the same.

use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::SystemTime;

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

use super::{is_tom, standard};
use crate::signature::Source;
use crate::syntax::outline::{Declared, declared_in};
use crate::syntax::{MOST_BYTES, Mentions, may_declare, parse};
use crate::text::{FilePath, decode};

pub type Loaded = Result<Arc<Source>, String>;

#[derive(Default)]
pub struct Disk {
    files: DashMap<FilePath, Arc<Entry>, FxBuildHasher>,
}

#[derive(Default)]
struct Entry {
    stamp: Option<(SystemTime, u64)>,
    /// The epoch in which the stamp was last compared with the disk.
    verified: AtomicU64,
    source: OnceLock<Loaded>,
    mentions: OnceLock<Arc<Mentions>>,
    declared: OnceLock<Arc<[Declared]>>,
}

impl Disk {
    pub fn source(&self, path: &Path, epoch: u64) -> Loaded {
        let load =
            || Ok(Arc::new(Source::parse(path.into(), text_of(path)?, standard::contains(path))));
        self.entry(path, epoch).source.get_or_init(load).clone()
    }

    pub fn cached(&self, path: &Path, epoch: u64) -> Option<Arc<Source>> {
        self.entry(path, epoch).source.get()?.clone().ok()
    }

    pub fn mentions(&self, path: &Path, epoch: u64) -> Arc<Mentions> {
        let scan = || Arc::new(read_text(path).map(|text| Mentions::of(&text)).unwrap_or_default());
        self.entry(path, epoch).mentions.get_or_init(scan).clone()
    }

    /// Parses the file if it must, and keeps only the names.
    pub fn declared(&self, path: &Path, epoch: u64) -> Arc<[Declared]> {
        let scan = || match (self.cached(path, epoch), read_text(path)) {
            (Some(source), _) => declared_in(&source.syntax),
            (None, Ok(text)) if may_declare(&text) && is_tom(path, &text) => {
                declared_in(&parse(&text, None).0)
            }
            (None, _) => Arc::default(),
        };
        self.entry(path, epoch).declared.get_or_init(scan).clone()
    }

    pub fn forget(&self, path: &Path) {
        self.files.remove(path);
    }

    fn entry(&self, path: &Path, epoch: u64) -> Arc<Entry> {
        let known = self.files.get(path).map(|entry| entry.clone());
        if let Some(entry) = known.filter(|entry| entry.verified.load(Ordering::Relaxed) >= epoch) {
            return entry;
        }
        let stamp = path
            .metadata()
            .ok()
            .and_then(|metadata| Some((metadata.modified().ok()?, metadata.len())));
        let fresh = || Arc::new(Entry { stamp, verified: epoch.into(), ..Entry::default() });
        let mut entry = self.files.entry(path.into()).or_insert_with(fresh);
        if entry.stamp != stamp {
            *entry = fresh();
        }
        entry.verified.fetch_max(epoch, Ordering::Relaxed);
        entry.clone()
    }
}

pub fn text_of(path: &Path) -> Result<String, String> {
    standard::builtin_text(path).map_or_else(|| read_text(path), |text| Ok(text.to_owned()))
}

/// Never opens a pipe or a device, which could block. The error is the reason: "it is a folder".
pub fn read_text(path: &Path) -> Result<String, String> {
    let reason = |error: io::Error| {
        error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase()
    };
    let metadata = path.metadata().map_err(reason)?;
    if !metadata.is_file() {
        return Err(
            if metadata.is_dir() { "it is a folder" } else { "it is not a regular file" }.into()
        );
    }
    if metadata.len() > MOST_BYTES as u64 {
        return Err(format!("it is larger than {} MB", MOST_BYTES >> 20));
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
    std::fs::File::open(path)
        .and_then(|file| file.take(MOST_BYTES as u64).read_to_end(&mut bytes))
        .map_err(reason)?;
    decode(bytes).ok_or_else(|| "it is a binary file".into())
}
