//! Keeps the trees of the parts of files by their text, so that an edit parses only the part that it
//! is in. A tree depends on its text alone, so nothing ever outdates one, and open and closed files
//! share them.

use std::sync::{Arc, OnceLock};

use quick_cache::sync::{Cache, DefaultLifecycle};
use quick_cache::{OptionsBuilder, Weighter};
use rustc_hash::FxBuildHasher;
use xxhash_rust::xxh3::xxh3_128;

/// The memory for the trees of one grammar. It holds the skeleton of a file of several megabytes.
const MOST_BYTES: u64 = 6 << 20;

pub trait Tree {
    fn bytes(&self) -> usize;
}

/// The keys are hashes of texts.
pub struct TreeCache<T>(OnceLock<Cache<u128, Arc<T>, ByBytes, FxBuildHasher>>);

#[derive(Clone)]
struct ByBytes;

impl<T: Tree> Weighter<u128, Arc<T>> for ByBytes {
    fn weight(&self, _: &u128, tree: &Arc<T>) -> u64 {
        const BOOKKEEPING: usize = 150;
        (BOOKKEEPING + tree.bytes()) as u64
    }
}

impl<T: Tree> TreeCache<T> {
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    pub fn get(&self, text: &str, parse: impl FnOnce(&str) -> T) -> Arc<T> {
        let (trees, key) = (self.0.get_or_init(empty), xxh3_128(text.as_bytes()));
        trees.get(&key).unwrap_or_else(|| {
            let tree = Arc::new(parse(text));
            trees.insert(key, tree.clone());
            tree
        })
    }
}

fn empty<T: Tree>() -> Cache<u128, Arc<T>, ByBytes, FxBuildHasher> {
    const USUAL_BYTES: u64 = 1_000;
    // With several shards, each would be too small for a large skeleton.
    let options = OptionsBuilder::new()
        .shards(1)
        .weight_capacity(MOST_BYTES)
        .estimated_items_capacity((MOST_BYTES / USUAL_BYTES) as usize)
        .build()
        .expect("both capacities are given");
    Cache::with_options(options, ByBytes, FxBuildHasher, DefaultLifecycle::default())
}
