//! The editor's buffers.
//!
//! They are kept by the path that the editor spells, because it may open one file twice, through
//! a link. The one that was touched last then stands for the file.

use std::any::Any;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::record::{Input, fingerprint, unrecorded};
use super::{Change, FileId, Files, Text, tick};
use crate::text::{Buffer, Columns, Position, Span};

const MOST_FOCUSES: usize = 6;

/// One version of one buffer.
pub struct OpenBuffer {
    /// The path as the editor spells it. It is relative for a buffer that is not saved as a file.
    pub path: Arc<Path>,
    pub version: i32,
    /// Grows with each opening and each edit of any buffer.
    pub stamp: u64,
    /// The parts that a [focused](Files::focused) view reads in full.
    pub focus: Option<Box<[Span]>>,
    rope: Buffer,
    text: Mutex<Option<Arc<Text>>>,
    carried: Arc<Mutex<Vec<Arc<dyn Any + Send + Sync>>>>,
}

pub struct TextChange<'a> {
    /// The range to replace, or `None` to replace the whole text.
    pub range: Option<[Position; 2]>,
    pub text: &'a str,
}

#[derive(Clone, Default)]
pub(super) struct Buffers {
    by_path: FxHashMap<Arc<Path>, Arc<OpenBuffer>>,
    /// Found when first needed, since following links takes the disk.
    identities: Arc<OnceLock<Identities>>,
}

struct Identities {
    paths: FxHashMap<FileId, Vec<Arc<Path>>>,
    /// The path and the identity of each open buffer, sorted.
    all: Vec<(Arc<Path>, FileId)>,
    stamp: u64,
}

impl OpenBuffer {
    pub(super) fn text(&self, file: &FileId) -> Arc<Text> {
        let mut known = self.text.lock();
        // A link may have come to lead elsewhere.
        known.take_if(|text| text.file != *file);
        known.get_or_insert_with(|| Arc::new(Text::new(file, self.rope.text()))).clone()
    }

    /// A value that lives from the opening to the closing, such as a tree for the next parse. There is
    /// one of each type. It must hold no view, which would keep the buffer alive.
    pub fn carried<T: Any + Default + Send + Sync>(&self) -> Arc<T> {
        let mut all = self.carried.lock();
        all.iter().find_map(|carried| carried.clone().downcast().ok()).unwrap_or_else(|| {
            let new = Arc::new(T::default());
            all.push(new.clone());
            new
        })
    }
}

impl Buffers {
    pub fn to_be_identified(&self) -> Self {
        Self { by_path: self.by_path.clone(), identities: Arc::default() }
    }
}

/// The part of a view that reads the editor's buffers.
#[derive(Clone, Copy)]
pub struct OpenBuffers<'f> {
    files: &'f Files,
}

impl<'f> OpenBuffers<'f> {
    /// Finds the buffer that the editor has opened under exactly this path.
    pub fn at(self, path: &Path) -> Option<&'f Arc<OpenBuffer>> {
        self.files.buffers.by_path.get(path)
    }

    pub fn all(self) -> impl Iterator<Item = &'f Arc<OpenBuffer>> {
        self.files.buffers.by_path.values()
    }

    /// The buffer that stands for a file.
    pub fn of(self, file: &FileId) -> Option<&'f Arc<OpenBuffer>> {
        self.all_of(file).max_by_key(|buffer| buffer.stamp)
    }

    fn all_of(self, file: &FileId) -> impl Iterator<Item = &'f Arc<OpenBuffer>> + use<'f> {
        let paths = self.files.identities().paths.get(file).into_iter().flatten();
        paths.filter_map(move |path| self.at(path))
    }

    /// Whether the file is open twice, with two different texts.
    pub fn is_contested(self, file: &FileId) -> bool {
        let mut ropes = self.all_of(file).map(|buffer| &buffer.rope);
        ropes.next().is_some_and(|first| ropes.any(|other| other != first))
    }

    /// So many parts have been asked about since the last change that all may as well be read.
    pub fn is_browsed(self) -> bool {
        self.files.focuses.lock().len() >= MOST_FOCUSES
    }

    /// A number that differs whenever anything but the text of this file does.
    pub fn stamp_around(self, file: &FileId) -> u64 {
        let of_file = self.of(file).map(|buffer| buffer.stamp);
        let others = self.all().map(|other| other.stamp).filter(|&stamp| Some(stamp) != of_file);
        fingerprint(&(self.files.moment.layout, others.max()))
    }
}

impl Files {
    pub fn buffers(&self) -> OpenBuffers<'_> {
        OpenBuffers { files: self }
    }

    pub fn open(&mut self, path: &Path, version: i32, text: &str) {
        let buffer = OpenBuffer {
            path: path.into(),
            version,
            stamp: tick(),
            focus: None,
            rope: Buffer::new(text),
            text: Mutex::default(),
            carried: Arc::default(),
        };
        self.put(buffer, Change::OpenFiles);
    }

    /// Returns whether the buffer is open.
    pub fn edit<'e>(
        &mut self,
        path: &Path,
        version: i32,
        changes: impl IntoIterator<Item = TextChange<'e>>,
        columns: Columns,
    ) -> bool {
        let Some(old) = self.buffers().at(path) else { return false };
        let mut rope = old.rope.clone();
        for change in changes {
            match change.range {
                Some([from, to]) => rope.replace(from, to, change.text, columns),
                None => rope = Buffer::new(change.text),
            }
        }
        let buffer = OpenBuffer {
            path: old.path.clone(),
            version,
            stamp: tick(),
            focus: None,
            rope,
            text: Mutex::default(),
            carried: old.carried.clone(),
        };
        self.put(buffer, Change::Edit);
        true
    }

    /// A view in which an open file has the same text, but only some of its parts are read in full.
    /// The first few are kept with this view, so that the requests after an edit share one.
    pub fn focused(&self, file: &FileId, parts: &[Span]) -> Self {
        let Some(old) = self.buffers().of(file) else { return self.clone() };
        let mut known = self.focuses.lock();
        let is_same = |view: &&Self| {
            view.buffers().of(file).is_some_and(|buffer| buffer.focus.as_deref() == Some(parts))
        };
        if let Some(view) = known.iter().find(is_same) {
            return view.clone();
        }
        let buffer = OpenBuffer {
            path: old.path.clone(),
            version: old.version,
            stamp: tick(),
            focus: Some(parts.into()),
            rope: old.rope.clone(),
            text: Mutex::new(Some(old.text(file))),
            carried: old.carried.clone(),
        };
        let mut view = self.fork();
        view.put(buffer, Change::Edit);
        if known.len() < MOST_FOCUSES {
            known.push(view.clone());
        }
        view
    }

    fn put(&mut self, buffer: OpenBuffer, change: Change) {
        Arc::make_mut(&mut self.buffers).by_path.insert(buffer.path.clone(), Arc::new(buffer));
        self.advance(change);
    }

    pub fn close(&mut self, path: &Path) {
        Arc::make_mut(&mut self.buffers).by_path.remove(path);
        self.advance(Change::OpenFiles);
    }

    /// The view for a question about `path`, in which its own buffer stands for its file.
    pub fn seen_from(&self, path: &Path) -> (Self, FileId) {
        let file = self.identify(path);
        let Some(buffer) = self.buffers().at(path) else { return (self.clone(), file) };
        if self.buffers().of(&file).is_some_and(|first| Arc::ptr_eq(first, buffer)) {
            return (self.clone(), file);
        }
        let mut fork = self.fork();
        fork.edit(path, buffer.version, [], Columns::default());
        (fork, file)
    }

    /// Each buffer's path and file, in order of path.
    pub(crate) fn open_paths(&self) -> &[(Arc<Path>, FileId)] {
        let identities = self.identities();
        self.record(Input::OpenFiles, identities.stamp);
        &identities.all
    }

    pub(super) fn open_files_stamp(&self) -> u64 {
        self.identities().stamp
    }

    fn identities(&self) -> &Identities {
        self.buffers.identities.get_or_init(|| {
            let identified = |path: &Arc<Path>| (path.clone(), self.identify(path));
            let mut all: Vec<_> =
                unrecorded(|| self.buffers.by_path.keys().map(identified).collect());
            all.sort();
            let mut paths: FxHashMap<FileId, Vec<Arc<Path>>> = FxHashMap::default();
            for (path, file) in &all {
                paths.entry(file.clone()).or_default().push(path.clone());
            }
            Identities { paths, stamp: fingerprint(&all), all }
        })
    }
}
