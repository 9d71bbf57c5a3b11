//! The classes of the JDK, of jars and of the runtime, for an editor's questions.
//!
//! Checks do without them, so that their results do not depend on what is installed.

use std::cell::RefCell;

use base::files::{FileId, Files};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use syntax::java::{Node, NodeId};

use super::types::last_part;
use super::{Class, Java};

/// Finds the Java file that declares a top-level class of a library, given the file that uses it and
/// the class's qualified name.
pub type LibrarySources = fn(&Files, &FileId, &str) -> Option<FileId>;

#[derive(Clone, Copy)]
pub struct Libraries<'j> {
    pub(super) java: &'j Java<'j>,
}

#[derive(Default)]
pub(super) struct Cache {
    pub sources: Option<LibrarySources>,
    /// The bodies of the classes that have been asked for, by their qualified names.
    bodies: RefCell<FxHashMap<SmolStr, Option<NodeId>>>,
    /// The numbers of the trees that come from libraries.
    trees: RefCell<FxHashSet<u32>>,
}

impl<'j> Libraries<'j> {
    pub fn are_in_sight(self) -> bool {
        self.java.libraries.sources.is_some()
    }

    pub fn contain(self, node: Node) -> bool {
        self.java.libraries.trees.borrow().contains(&node.id.file)
    }

    /// Finds a top-level class by its qualified name.
    pub(super) fn class(self, name: &str) -> Option<Class> {
        self.top_level(name).map(Class::Declared)
    }

    fn top_level(self, name: &str) -> Option<NodeId> {
        let Cache { sources, bodies, trees } = &self.java.libraries;
        let sources = (*sources)?;
        let find = || {
            let file = sources(self.java.files, &self.java.root().file.source.id, name)?;
            let body = self.java.names().top_level_body(&file, last_part(name))?;
            trees.borrow_mut().insert(body.file);
            Some(body)
        };
        *bodies.borrow_mut().entry(name.into()).or_insert_with(find)
    }

    /// Returns the body of a class, if a source that is in sight declares it.
    pub fn body_of(self, class: &Class) -> Option<Node<'j>> {
        match class {
            Class::Declared(body) => Some(self.java.node(*body)),
            Class::Known(known) if self.are_in_sight() => {
                let nested = || {
                    let (outer, name) = known.name.rsplit_once('.')?;
                    let mut declared = self.java.node(self.top_level(outer)?).declared(name);
                    declared.next()?.holder.field(super::Field::Body)
                };
                self.top_level(known.name).map(|body| self.java.node(body)).or_else(nested)
            }
            _ => None,
        }
    }
}
