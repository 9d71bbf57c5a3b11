use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::standard;
use crate::signature::Source;
use crate::syntax::{self, Tree};
use crate::text::{Buffer, Columns, FilePath, Position};

/// One version of a file that is open in the editor. It is parsed when something first asks.
pub struct Document {
    pub path: FilePath,
    pub version: i32,
    buffer: Buffer,
    /// The latest tree, edited to match this version's offsets.
    tree: Mutex<Option<Tree>>,
    source: OnceLock<Arc<Source>>,
}

impl Document {
    pub fn new(path: FilePath, version: i32, text: &str) -> Self {
        Self {
            path,
            version,
            buffer: Buffer::new(text),
            tree: Mutex::default(),
            source: OnceLock::new(),
        }
    }

    /// An edit without a range replaces the whole text.
    pub fn edited<'e>(
        &self,
        version: i32,
        edits: impl Iterator<Item = (Option<[Position; 2]>, &'e str)>,
        columns: Columns,
    ) -> Self {
        let (mut buffer, mut tree) = (self.buffer.clone(), self.tree());
        for (range, text) in edits {
            match range {
                Some([from, to]) => {
                    let change = buffer.replace(from, to, text, columns);
                    tree.iter_mut().for_each(|tree| tree.edit(change));
                }
                None => (buffer, tree) = (Buffer::new(text), None),
            }
        }
        Self {
            path: self.path.clone(),
            version,
            buffer,
            tree: Mutex::new(tree),
            source: OnceLock::new(),
        }
    }

    fn tree(&self) -> Option<Tree> {
        self.tree.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn source(&self) -> Arc<Source> {
        let parse = || {
            let text = self.buffer.text();
            let (file, tree) = syntax::parse(&text, self.tree().as_ref());
            *self.tree.lock().unwrap_or_else(PoisonError::into_inner) = tree;
            Arc::new(Source::new(self.path.clone(), text, file, standard::contains(&self.path)))
        };
        self.source.get_or_init(parse).clone()
    }
}
