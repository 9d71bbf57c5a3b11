//! The trees of the parts of one buffer, by their text, so that an edit parses only the part it is in.

use std::collections::VecDeque;
use std::sync::Arc;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

pub struct Parts<T>(Mutex<Kept<T>>);

struct Kept<T> {
    /// Each with the last pass over the whole file that used it.
    trees: FxHashMap<u128, (Arc<T>, Option<u32>)>,
    passes: u32,
    /// The latest that no such pass has used, the oldest first.
    recent: VecDeque<u128>,
}

/// One reading of a buffer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pass {
    Whole,
    /// Of a file so large that the trees of all its bodies are not worth their memory.
    Large,
    /// Of a few bodies. It must not crowd out the others.
    Focused,
}

impl Pass {
    pub fn of(text: &str, is_focused: bool) -> Self {
        const MOST_BYTES_KEPT: usize = 1 << 20;
        match text.len() {
            _ if is_focused => Self::Focused,
            ..=MOST_BYTES_KEPT => Self::Whole,
            _ => Self::Large,
        }
    }
}

impl<T> Default for Parts<T> {
    fn default() -> Self {
        Self(Mutex::new(Kept { trees: FxHashMap::default(), passes: 0, recent: VecDeque::new() }))
    }
}

impl<T> Parts<T> {
    /// Drops what the last few passes have had no use for.
    pub fn begin(&self, pass: Pass) {
        /// A buffer is read in more than one way, and a slip is soon undone.
        const PASSES_KEPT: u32 = 6;
        if pass != Pass::Focused {
            let Kept { trees, passes, .. } = &mut *self.0.lock();
            *passes += 1;
            trees.retain(|_, (_, used)| used.is_none_or(|used| used + PASSES_KEPT > *passes));
        }
    }

    pub fn get_body(&self, text: &str, pass: Pass, parse: impl FnOnce() -> T) -> Arc<T> {
        if pass == Pass::Large { Arc::new(parse()) } else { self.get(text, pass, parse) }
    }

    pub fn get(&self, text: &str, pass: Pass, parse: impl FnOnce() -> T) -> Arc<T> {
        const MOST_RECENT: usize = 16;
        let key = xxh3_128(text.as_bytes());
        let known = self.0.lock().trees.get(&key).map(|(tree, _)| tree.clone());
        let tree = known.unwrap_or_else(|| Arc::new(parse()));
        let Kept { trees, passes, recent } = &mut *self.0.lock();
        let (_, used) = trees.entry(key).or_insert_with(|| (tree.clone(), None));
        if pass != Pass::Focused {
            *used = Some(*passes);
        } else if used.is_none() {
            recent.retain(|&other| other != key);
            recent.push_back(key);
        }
        let oldest = (recent.len() > MOST_RECENT).then(|| recent.pop_front()).flatten();
        if let Some(oldest) =
            oldest.filter(|key| trees.get(key).is_some_and(|(_, used)| used.is_none()))
        {
            trees.remove(&oldest);
        }
        tree
    }
}
