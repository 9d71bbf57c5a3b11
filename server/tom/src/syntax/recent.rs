//! The latest trees of closed files, by their text. A program is read once for the classes that it
//! declares and again to be checked, and mappings repeat each other.

use std::sync::Arc;

use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};
use xxhash_rust::xxh3::xxh3_128;

/// Of text, in each of the two generations.
const MOST_BYTES: usize = 128 << 10;

pub struct Recent<T>(Mutex<Generations<T>>);

struct Generations<T> {
    young: FxHashMap<u128, Arc<T>>,
    old: FxHashMap<u128, Arc<T>>,
    young_bytes: usize,
}

impl<T> Recent<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(Generations {
            young: FxHashMap::with_hasher(FxBuildHasher),
            old: FxHashMap::with_hasher(FxBuildHasher),
            young_bytes: 0,
        }))
    }

    pub fn get(&self, text: &str, parse: impl FnOnce() -> T) -> Arc<T> {
        if text.len() > MOST_BYTES / 2 {
            return Arc::new(parse());
        }
        let key = xxh3_128(text.as_bytes());
        let mut kept = self.0.lock();
        if let Some(tree) = kept.young.get(&key) {
            return tree.clone();
        }
        let known = kept.old.remove(&key);
        drop(kept);
        let tree = known.unwrap_or_else(|| Arc::new(parse()));
        let Generations { young, old, young_bytes } = &mut *self.0.lock();
        *young_bytes += text.len();
        if *young_bytes > MOST_BYTES {
            std::mem::swap(young, old);
            young.clear();
            *young_bytes = text.len();
        }
        young.insert(key, tree.clone());
        tree
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_is_parsed_again_only_once_others_have_crowded_it_out() {
        let recent = Recent::new();
        let crowd = |count| (0..count).for_each(|n| _ = recent.get(&format!("{n:1024}"), || 0));
        assert_eq!(*recent.get("a", || 1), 1);
        crowd(MOST_BYTES / 1024);
        assert_eq!(*recent.get("a", || 2), 1);
        crowd(4 * MOST_BYTES / 1024);
        assert_eq!(*recent.get("a", || 3), 3);
    }
}
