//! What a computation read, and whether it is still so.
//!
//! Each input has a *stamp*, a number that differs whenever its value does. A record is the list of
//! inputs that were read, each with the stamp that it had.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::query::AnyResult;
use super::{FileId, Files};

#[derive(Clone)]
pub(super) enum Input {
    /// The reader asked what is at a path. This is how a file that was looked for and not found is
    /// recorded.
    Entry(FileId),
    Metadata(FileId),
    Folder(FileId),
    Content(FileId),
    IsOpen(FileId),
    OpenFiles,
    Configuration,
    Result(Arc<dyn AnyResult>),
}

#[derive(Clone)]
pub(super) struct Read {
    input: Input,
    stamp: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Stamp {
    pub value: u64,
    /// Whether the input comes from a buffer, so that typing can change it.
    pub is_editable: bool,
}

#[derive(Clone)]
pub(super) struct Record {
    reads: Arc<[Read]>,
    /// The places in `reads` of those that typing can change. A keystroke checks no other.
    editable: Box<[u32]>,
}

/// An input by its address, which is its own while a read holds it, and then its stamp.
type ReadKey = (Discriminant<Input>, usize, u64);

#[derive(Default)]
struct Recording {
    reads: Vec<Read>,
    /// The keys of all reads but the first few, which are quicker to compare one by one.
    later: FxHashSet<ReadKey>,
    editable: Vec<u32>,
}

thread_local! {
    /// The computations that are running on this thread, the innermost last. So a computation
    /// must not hand its work to other threads.
    static RECORDINGS: RefCell<Vec<Recording>> = RefCell::default();
}

pub(super) fn fingerprint<T: Hash + ?Sized>(value: &T) -> u64 {
    let mut hasher = std::hash::DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

pub(super) fn recorded<T>(compute: impl FnOnce() -> T) -> (T, Record) {
    /// Ends the recording, also in a panic.
    struct Running(usize);
    impl Drop for Running {
        fn drop(&mut self) {
            RECORDINGS.with_borrow_mut(|recordings| recordings.truncate(self.0));
        }
    }
    let _running = RECORDINGS.with_borrow_mut(|recordings| {
        recordings.push(Recording::default());
        Running(recordings.len() - 1)
    });
    let value = compute();
    let Recording { reads, editable, .. } =
        RECORDINGS.with_borrow_mut(Vec::pop).unwrap_or_default();
    (value, Record { reads: reads.into(), editable: editable.into() })
}

pub(super) fn unrecorded<T>(compute: impl FnOnce() -> T) -> T {
    recorded(compute).0
}

pub(super) fn note(input: Input, stamp: Stamp) {
    RECORDINGS.with_borrow_mut(|recordings| {
        let Some(recording) = recordings.last_mut() else { return };
        let read = Read { input, stamp: stamp.value };
        if recording.is_new(&read) {
            recording.editable.extend(stamp.is_editable.then_some(recording.reads.len() as u32));
            recording.reads.push(read);
        }
    });
}

impl Recording {
    /// A computation reads the same few things again and again.
    fn is_new(&mut self, read: &Read) -> bool {
        const MOST_COMPARED: usize = 16;
        let key = read.key();
        let (first, _) = self.reads.split_at(self.reads.len().min(MOST_COMPARED));
        first.iter().all(|earlier| earlier.stamp != read.stamp || earlier.key() != key)
            && (first.len() < MOST_COMPARED || self.later.insert(key))
    }
}

impl Read {
    fn key(&self) -> ReadKey {
        let address = match &self.input {
            Input::Entry(file)
            | Input::Metadata(file)
            | Input::Folder(file)
            | Input::Content(file)
            | Input::IsOpen(file) => Arc::as_ptr(&file.0).addr(),
            Input::Result(result) => Arc::as_ptr(result).addr(),
            Input::OpenFiles | Input::Configuration => 0,
        };
        (discriminant(&self.input), address, self.stamp)
    }
}

impl Files {
    pub(super) fn record(&self, input: Input, stamp: u64) {
        let is_editable =
            matches!(&input, Input::Content(file) if self.buffers().of(file).is_some());
        note(input, Stamp { value: stamp, is_editable });
    }

    /// Returns the current stamp of an input, or `None` for a result that is outdated and not worth
    /// computing just to compare.
    fn stamp_of(&self, input: &Input) -> Option<Stamp> {
        let value = match input {
            Input::Result(result) => return result.clone().stamp(self),
            Input::Content(file) => match self.buffers().of(file) {
                Some(buffer) => return Some(Stamp { value: buffer.stamp, is_editable: true }),
                None => self.disk.content_stamp(file),
            },
            Input::Entry(file) => fingerprint(&self.disk.entry(file)),
            Input::Metadata(file) => self.disk.metadata_stamp(file),
            Input::Folder(folder) => self.disk.folder(folder).stamp,
            Input::IsOpen(file) => self.buffers().of(file).is_some().into(),
            Input::OpenFiles => self.open_files_stamp(),
            Input::Configuration => self.configuration.stamp(),
        };
        Some(Stamp { value, is_editable: false })
    }
}

impl Record {
    pub fn is_editable(&self) -> bool {
        !self.editable.is_empty()
    }

    /// The same inputs give the same result, so this serves as the result's stamp.
    pub fn stamp(&self) -> u64 {
        let mut hasher = std::hash::DefaultHasher::new();
        self.reads.iter().for_each(|read| hasher.write_u64(read.stamp));
        hasher.finish()
    }

    /// The record again, if nothing that it read has changed.
    /// They are compared in order, since an early one may decide that a later one is not needed.
    pub fn confirmed(&self, files: &Files) -> Option<Self> {
        self.confirm(files, 0..self.reads.len() as u32)
    }

    /// Does what `confirmed` does, more quickly, when nothing but typing has happened since.
    pub fn confirmed_after_typing(&self, files: &Files) -> Option<Self> {
        self.confirm(files, self.editable.iter().copied())
    }

    fn confirm(&self, files: &Files, places: impl Iterator<Item = u32>) -> Option<Self> {
        let mut editable = Vec::new();
        for place in places {
            let read = &self.reads[place as usize];
            let now = files.stamp_of(&read.input).filter(|now| now.value == read.stamp)?;
            editable.extend(now.is_editable.then_some(place));
        }
        Some(Self { reads: self.reads.clone(), editable: editable.into() })
    }
}
