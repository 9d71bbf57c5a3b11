//! The one identity of a file, and its kind.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::path::Path;
use std::sync::Arc;

use super::disk::Place;
use crate::paths::{compare, extension, name_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FileKind {
    /// `.t`
    Tom,
    /// `.tom`, which is made to be included.
    Fragment,
    Gom,
    Java,
    /// `.g` or `.g4`: an ANTLR grammar, which may use operators as tokens.
    Grammar,
    /// `.rew`
    Rules,
    Jar,
    /// A file with any other extension, or a buffer that has no name.
    Other,
}

impl FileKind {
    pub fn of(path: &Path) -> Self {
        use FileKind::*;
        let known = [
            ("t", Tom),
            ("java", Java),
            ("tom", Fragment),
            ("gom", Gom),
            ("g", Grammar),
            ("g4", Grammar),
            ("jar", Jar),
            ("rew", Rules),
        ];
        let written = extension(path);
        known
            .into_iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(written))
            .map_or(Other, |(_, kind)| kind)
    }

    /// Java that stands by itself, with islands or without.
    pub fn is_program(self) -> bool {
        matches!(self, Self::Tom | Self::Java | Self::Other)
    }
}

/// A file, whatever link or spelling led to it. It derefs to its path with every link resolved.
///
/// [`Files::identify`](super::Files::identify) gives one.
#[derive(Clone)]
pub struct FileId(pub(super) Arc<Place>);

impl FileId {
    pub fn kind(&self) -> FileKind {
        self.0.kind
    }

    pub fn name(&self) -> &str {
        name_of(self)
    }

    pub fn real_path(&self) -> &Arc<Path> {
        &self.0.path
    }

    /// The text that the server itself has for it.
    pub fn is_builtin(&self) -> bool {
        self.0.builtin.is_some()
    }
}

impl Deref for FileId {
    type Target = Path;

    fn deref(&self) -> &Path {
        &self.0.path
    }
}

impl PartialEq for FileId {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for FileId {}

impl Hash for FileId {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for FileId {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { compare(self, other) }
    }
}

impl PartialOrd for FileId {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for FileId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.path.fmt(formatter)
    }
}
