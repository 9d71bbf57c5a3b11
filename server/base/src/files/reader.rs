//! The one reader: the open buffer if there is one, else the disk.

use std::io::{self, Read};
use std::ops::Deref;
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::{fmt, fs};

use super::record::Input;
use super::{FileId, Files};
use crate::text::{Columns, Encoding, LineIndex, Position, decode};

/// How large a file may be.
pub const MOST_BYTES: usize = 32 << 20;

/// One version of one file. It derefs to its characters.
#[derive(Debug)]
pub struct Text {
    pub file: FileId,
    /// How it is stored on the disk. `None` for a buffer.
    pub encoding: Option<Encoding>,
    characters: Box<str>,
    lines: OnceLock<LineIndex>,
}

/// Why a file has no text. It prints as a clause: "it is a folder".
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Unreadable {
    Missing,
    Folder,
    /// A pipe or a device, which could block.
    Special,
    TooLarge,
    Binary,
    /// The system refused to read the file, and gave this reason.
    Refused(String),
}

impl Files {
    pub fn text(&self, file: &FileId) -> Result<Arc<Text>, Unreadable> {
        let (text, stamp) = match self.buffers().of(file) {
            Some(buffer) => (Ok(buffer.text(file)), buffer.stamp),
            None => self.disk.text(file),
        };
        self.record(Input::Content(file.clone()), stamp);
        text
    }

    /// Whether the disk has changed under a closed file since `text` was read. It looks now.
    pub fn is_outdated(&self, text: &Text) -> bool {
        let is_same = |now: Arc<Text>| **now == **text && now.encoding == text.encoding;
        text.encoding.is_some() && !self.disk.read(&text.file).0.is_ok_and(is_same)
    }
}

impl Text {
    /// Makes a text from characters that are already decoded, as an editor's are.
    pub fn new(file: &FileId, characters: String) -> Self {
        let characters = characters.into();
        Self { file: file.clone(), encoding: None, characters, lines: OnceLock::new() }
    }

    pub(super) fn decode(file: &FileId, bytes: Vec<u8>) -> Result<Self, Unreadable> {
        let (characters, encoding) = decode(bytes).ok_or(Unreadable::Binary)?;
        Ok(Self { encoding: Some(encoding), ..Self::new(file, characters) })
    }

    pub fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(self))
    }

    pub fn position(&self, offset: u32, columns: Columns) -> Position {
        self.lines().position(self, offset, columns)
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.characters
    }
}

/// Reads a regular file. Any other kind, such as a pipe, could block, so it is not opened.
pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>, Unreadable> {
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(if metadata.is_dir() { Unreadable::Folder } else { Unreadable::Special });
    }
    if metadata.len() > MOST_BYTES as u64 {
        return Err(Unreadable::TooLarge);
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
    fs::File::open(path)?.take(MOST_BYTES as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

impl From<io::Error> for Unreadable {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::NotFound {
            return Self::Missing;
        }
        let words = error.to_string();
        Self::Refused(words.split(" (os error").next().unwrap_or_default().to_lowercase())
    }
}

impl fmt::Display for Unreadable {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Missing => formatter.write_str("no such file or directory"),
            Self::Folder => formatter.write_str("it is a folder"),
            Self::Special => formatter.write_str("it is not a regular file"),
            Self::TooLarge => write!(formatter, "it is larger than {} MB", MOST_BYTES >> 20),
            Self::Binary => formatter.write_str("it is a binary file"),
            Self::Refused(words) => formatter.write_str(words),
        }
    }
}
