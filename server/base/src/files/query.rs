//! Results that are kept. There is one rule: a result stands until something that it read changes.
//!
//! A [`Query`] is a function of the files and a key. Its result is kept with its
//! [`Record`], and asking again in a later view first compares that record with the view. Many
//! views may be in use at once: an edit never waits for a request on an older one.
//!
//! A query must not ask for itself with the same key, however indirectly.

use std::any::Any;
use std::borrow::Borrow;
use std::hash::Hash;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock, Weak};

use dashmap::DashMap;
use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::record::{Input, Record, Stamp, fingerprint, note, recorded};
use super::{Files, Revisions};

const MOST_QUERIES: usize = 64;

pub struct Query<K, V> {
    compute: fn(&Files, &K) -> V,
    keeping: Keeping<V>,
    /// The number of this query's table in [`Results`].
    number: OnceLock<usize>,
}

enum Keeping<V> {
    Always,
    Compared(fn(&V) -> u64),
    WhileHeld,
}

/// The stored results of all queries, in one table for each query.
pub(super) struct Results {
    tables: [OnceLock<Box<dyn Any + Send + Sync>>; MOST_QUERIES],
    /// The revision of the newest view.
    latest: AtomicU64,
}

/// The results of a view that may not replace the shared ones, by the address of their slot.
pub(super) type SetAside = Mutex<FxHashMap<usize, Arc<dyn Any + Send + Sync>>>;

type Table<K, V> = DashMap<K, Arc<Slot<K, V>>, FxBuildHasher>;

struct Slot<K: 'static, V: 'static> {
    query: &'static Query<K, V>,
    key: K,
    kept: Mutex<Option<Arc<Kept<V>>>>,
    /// Held while computing, so that two threads do not do the same work.
    turn: Mutex<()>,
}

struct Kept<V> {
    value: Weak<V>,
    /// The value itself, unless it is large. A large value lives only while some view holds it.
    owned: Option<Arc<V>>,
    stamp: u64,
    record: Record,
    confirmed_at: Revisions,
}

/// A slot of any query, as an input to another.
pub(super) trait AnyResult: Send + Sync {
    fn stamp(self: Arc<Self>, files: &Files) -> Option<Stamp>;
}

impl Default for Results {
    fn default() -> Self {
        Self { tables: [const { OnceLock::new() }; MOST_QUERIES], latest: AtomicU64::new(0) }
    }
}

impl Results {
    pub fn move_on_to(&self, revision: u64) {
        self.latest.fetch_max(revision, Ordering::Relaxed);
    }
}

impl<K, V> Query<K, V> {
    const fn with(compute: fn(&Files, &K) -> V, keeping: Keeping<V>) -> Self {
        Self { compute, keeping, number: OnceLock::new() }
    }

    pub const fn new(compute: fn(&Files, &K) -> V) -> Self {
        Self::with(compute, Keeping::Always)
    }

    /// If its result comes out the same after a change, those that read it still stand.
    pub const fn compared(compute: fn(&Files, &K) -> V) -> Self
    where
        V: Hash,
    {
        Self::with(compute, Keeping::Compared(fingerprint))
    }

    /// Makes a query whose value is freed when no view holds it. The results that have read it stay
    /// valid.
    pub const fn large(compute: fn(&Files, &K) -> V) -> Self {
        Self::with(compute, Keeping::WhileHeld)
    }
}

impl<K, V> Query<K, V>
where
    K: Clone + Eq + Hash + Send + Sync + 'static,
    V: Send + Sync + 'static,
{
    pub fn get<Q>(&'static self, files: &Files, key: &Q) -> Arc<V>
    where
        K: Borrow<Q>,
        Q: Eq + Hash + ToOwned<Owned = K> + ?Sized,
    {
        let table = self.table(files);
        let known = table.get(key).map(|slot| slot.clone());
        let slot = known.unwrap_or_else(|| {
            let (kept, turn) = Default::default();
            let slot = Arc::new(Slot { query: self, key: key.to_owned(), kept, turn });
            table.entry(key.to_owned()).or_insert(slot).clone()
        });
        let (value, stamp) = slot.value(files);
        note(Input::Result(slot), stamp);
        value
    }

    /// Whether `get` would answer at once. Nothing is recorded.
    pub fn is_at_hand(&'static self, files: &Files, key: &K) -> bool {
        let slot = self.table(files).get(key).map(|slot| slot.clone());
        slot.and_then(|slot| slot.at_hand(files)).is_some_and(|kept| kept.value.strong_count() > 0)
    }

    /// Each value that was last computed, for any key and in any view. Nothing is recorded.
    pub(crate) fn latest_values(&self, files: &Files) -> Vec<Arc<V>> {
        let slots = self.table(files).iter();
        slots.filter_map(|slot| slot.kept.lock().as_ref()?.value.upgrade()).collect()
    }

    fn table<'f>(&self, files: &'f Files) -> &'f Table<K, V> {
        static QUERIES: AtomicUsize = AtomicUsize::new(0);
        let number = *self.number.get_or_init(|| QUERIES.fetch_add(1, Ordering::Relaxed));
        let table = files.results.tables[number].get_or_init(|| Box::new(Table::<K, V>::default()));
        table.downcast_ref().expect("a query's number is its own")
    }
}

impl<V> Kept<V> {
    fn stamp(&self) -> Stamp {
        Stamp { value: self.stamp, is_editable: self.record.is_editable() }
    }

    /// Whether the result is known to be current without checking what it read.
    fn plainly_holds(&self, moment: Revisions) -> bool {
        self.confirmed_at.latest == moment.latest
            || (self.confirmed_at.layout == moment.layout && !self.record.is_editable())
    }
}

impl<K: Send + Sync, V: Send + Sync> Slot<K, V> {
    fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    fn value(&self, files: &Files) -> (Arc<V>, Stamp) {
        let standing = || {
            let kept = self.standing(files)?;
            Some((kept.value.upgrade()?, kept.stamp()))
        };
        if let Some(found) = standing() {
            return found;
        }
        // The newest view must not wait for an older one, so only it takes turns.
        let is_newest = files.moment.latest >= files.results.latest.load(Ordering::Relaxed);
        let turn = (is_newest && files.origin.is_none()).then(|| self.turn.lock());
        let has_waited = turn.is_some() && self.at_hand(files).is_some();
        has_waited.then(standing).flatten().unwrap_or_else(|| self.compute(files))
    }

    fn at_hand(&self, files: &Files) -> Option<Arc<Kept<V>>> {
        let shared = self.kept.lock().clone().filter(|kept| kept.plainly_holds(files.moment));
        let set_aside = || files.set_aside.lock().get(&self.address())?.clone().downcast().ok();
        // The shared value may have been freed, and then computed again by a fork.
        match shared {
            Some(shared) if shared.value.strong_count() > 0 => Some(shared),
            shared => set_aside().or(shared),
        }
    }

    /// What is kept, if it holds in this view.
    fn standing(&self, files: &Files) -> Option<Arc<Kept<V>>> {
        if let Some(kept) = self.at_hand(files) {
            return Some(kept);
        }
        let old = self.kept.lock().clone()?;
        let record = if old.confirmed_at.layout == files.moment.layout {
            old.record.confirmed_after_typing(files)?
        } else {
            old.record.confirmed(files)?
        };
        let (value, owned) = (old.value.clone(), old.owned.clone());
        let confirmed = Kept { value, owned, stamp: old.stamp, record, confirmed_at: files.moment };
        Some(self.keep(files, confirmed))
    }

    fn compute(&self, files: &Files) -> (Arc<V>, Stamp) {
        let (value, record) = recorded(|| Arc::new((self.query.compute)(files, &self.key)));
        let stamp = match self.query.keeping {
            Keeping::Compared(fingerprint) => fingerprint(&value),
            Keeping::Always | Keeping::WhileHeld => record.stamp(),
        };
        let kept = Kept {
            value: Arc::downgrade(&value),
            owned: (!matches!(self.query.keeping, Keeping::WhileHeld)).then(|| value.clone()),
            stamp,
            record,
            confirmed_at: files.moment,
        };
        let stamp = self.keep(files, kept).stamp();
        (value, stamp)
    }

    fn keep(&self, files: &Files, mut kept: Kept<V>) -> Arc<Kept<V>> {
        let is_common =
            |origin: &Revisions| origin.layout == files.moment.layout && !kept.record.is_editable();
        let moment =
            files.origin.map_or(Some(files.moment), |origin| Some(origin).filter(is_common));
        kept.confirmed_at = moment.unwrap_or(kept.confirmed_at);
        let kept = Arc::new(kept);
        let mut shared = self.kept.lock();
        let is_behind = |now: Revisions| {
            shared.as_ref().is_some_and(|old| old.confirmed_at.latest > now.latest)
        };
        if moment.is_none_or(is_behind) {
            files.set_aside.lock().insert(self.address(), kept.clone());
        } else {
            let outdated = shared.replace(kept.clone());
            drop(shared);
            drop(outdated);
        }
        kept
    }
}

impl<K: Send + Sync, V: Send + Sync> AnyResult for Slot<K, V> {
    fn stamp(self: Arc<Self>, files: &Files) -> Option<Stamp> {
        match self.query.keeping {
            Keeping::Compared(_) => Some(self.value(files).1),
            Keeping::Always | Keeping::WhileHeld => self.standing(files).map(|kept| kept.stamp()),
        }
    }
}
