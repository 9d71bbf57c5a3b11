//! The model of Java: what names mean and which types expressions have, across the project, the JDK and
//! the classes that Gom generates. It needs no JVM.
//!
//! Much of a real program is out of sight, in jars or in code that a build would write. So the model
//! answers yes, no or unknown, and only a certain answer may make an error.
//!
//! A [`Java`] holds the trees, and hands out one part for each kind of question, such as
//! `java.members().lookup(…)`. It is cheap to make, and learns as it is asked: it parses another file only when a name
//! leads there, and then without the bodies of its methods.

mod class_files;
mod conversions;
mod expressions;
mod generated;
mod generics;
mod gom_packages;
mod hierarchy;
mod known;
mod libraries;
mod meaning;
mod members;
mod names;
mod types;

use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use base::files::{FileId, Files};
pub use conversions::Answer;
use elsa::FrozenVec;
pub use generated::{Generated, GomClass};
pub use known::{common_classes, is_strategy_member, known};
pub use libraries::LibrarySources;
pub use meaning::Meaning;
pub use members::{Lookup, Member, Visible};
use rustc_hash::FxHashMap;
pub use types::{Class, Type};

use crate::signature::{OperatorId, Signature, SortId};
pub use syntax::java::{
    Bodies, Declaration, DeclarationKind, Field, JavaFile, Kind, Namespace, Node, NodeId, java_file,
};
use syntax::{File, TermId, TermKind};

pub struct Java<'a> {
    files: &'a Files,
    pub signature: &'a Arc<Signature>,
    /// The trees that have been read. The first is that of the file itself.
    trees: FrozenVec<Arc<JavaFile>>,
    numbers: RefCell<FxHashMap<(FileId, Bodies), usize>>,
    /// The names inside Tom terms, by the offset at which each starts.
    tom_names: OnceCell<FxHashMap<u32, TomName>>,
    names: names::Cache,
    hierarchy: hierarchy::Cache,
    libraries: libraries::Cache,
    members: members::Cache,
    types: types::Cache,
}

/// A name that Java's grammar takes for its own, and that is Tom's.
#[derive(Clone, Copy)]
enum TomName {
    Variable(Option<SortId>),
    Operator(OperatorId),
}

impl<'a> Java<'a> {
    /// `signature` is the one that `file` is read under.
    pub fn new(files: &'a Files, signature: &'a Arc<Signature>, file: Arc<JavaFile>) -> Self {
        Self {
            files,
            signature,
            trees: FrozenVec::from(vec![file]),
            numbers: RefCell::default(),
            tom_names: OnceCell::new(),
            names: Default::default(),
            hierarchy: Default::default(),
            libraries: Default::default(),
            members: Default::default(),
            types: Default::default(),
        }
    }

    /// Brings the classes of libraries into sight.
    pub fn with_libraries(mut self, sources: Option<LibrarySources>) -> Self {
        self.libraries.sources = sources;
        self
    }

    pub fn libraries(&self) -> libraries::Libraries<'_> {
        libraries::Libraries { java: self }
    }

    fn names(&self) -> names::Names<'_> {
        names::Names { java: self }
    }

    pub fn hierarchy(&self) -> hierarchy::Hierarchy<'_> {
        hierarchy::Hierarchy { java: self }
    }

    pub fn members(&self) -> members::Members<'_> {
        members::Members { java: self }
    }

    pub fn types(&self) -> types::Types<'_> {
        types::Types { java: self }
    }

    pub fn conversions(&self) -> conversions::Conversions<'_> {
        conversions::Conversions { java: self }
    }

    pub fn expressions(&self) -> expressions::Expressions<'_> {
        expressions::Expressions { java: self }
    }

    pub fn meanings(&self) -> meaning::Meanings<'_> {
        meaning::Meanings { java: self }
    }

    pub fn gom(&self) -> gom_packages::GomPackages<'_> {
        gom_packages::GomPackages { java: self }
    }

    /// Tells the model about the Tom terms, which it must know before it types any expression.
    /// `variable` says whether a term is a pattern variable, and of which sort.
    pub fn learn_terms(&self, variable: impl Fn(TermId) -> Option<Option<SortId>>) {
        let file = self.syntax();
        let name = |term: TermId| match &file[term].kind {
            _ if file[term].is_pattern => None,
            TermKind::Variable { name, .. } => {
                Some((name.span.start, TomName::Variable(variable(term)?)))
            }
            TermKind::Application(call) => Some((
                call.operator.span.start,
                TomName::Operator(self.signature.operator(&call.operator.text)?),
            )),
            _ => None,
        };
        self.tom_names.get_or_init(|| {
            // A vector tells the table its size, so that it never grows.
            file.term_ids().filter_map(name).collect::<Vec<_>>().into_iter().collect()
        });
    }

    /// Whether it is a pattern variable or an operator, in a term.
    pub fn is_tom_name(&self, name: Node) -> bool {
        self.tom_name(name).is_some()
    }

    /// Returns what Tom takes a name for. The name must be in the file itself.
    fn tom_name(&self, name: Node) -> Option<TomName> {
        let found =
            self.tom_names.get().filter(|_| name.id.file == 0)?.get(&name.start()).copied()?;
        // Only an operator that is named like a keyword has a made name.
        (!name.is_made() || matches!(found, TomName::Operator(_))).then_some(found)
    }

    fn syntax(&self) -> &File {
        &self.trees[0].source.syntax
    }

    /// Whether the program that the file belongs to is in Java.
    pub fn is_host(&self) -> bool {
        self.names().unit_of(self.root()).file.is_java()
    }

    /// The version of Java that the project's settings name.
    pub fn source_level(&self) -> Option<u32> {
        let address = self.files.projects().address(&self.trees[0].source.id);
        self.files.projects().settings_in(base::paths::folder_of(&address)).source_level
    }

    /// Returns the root of the file's own tree.
    pub fn root(&self) -> Node<'_> {
        self.node(NodeId::default())
    }

    pub fn node(&self, id: NodeId) -> Node<'_> {
        self.trees[id.file as usize].node(id)
    }

    /// Returns the root of the tree of any file.
    fn tree_of(&self, file: &FileId, bodies: Bodies) -> Node<'_> {
        if *file == self.trees[0].source.id { self.root() } else { self.load(file, bodies) }
    }

    fn load(&self, file: &FileId, bodies: Bodies) -> Node<'_> {
        let mut numbers = self.numbers.borrow_mut();
        let number = *numbers.entry((file.clone(), bodies)).or_insert_with(|| {
            self.trees.push(java_file(self.files, file, bodies));
            self.trees.len() - 1
        });
        self.node(NodeId::root_of(number))
    }

    /// The root of any file, with all its bodies.
    pub fn whole_tree(&self, file: &FileId) -> Node<'_> {
        self.load(file, Bodies::All)
    }
}
