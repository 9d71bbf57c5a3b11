//! One file's Java, as a tree in one vector.

mod class_outline;
mod declarations;
mod flow;
mod kinds;
mod parse;
mod part;
mod top_level;

use std::sync::Arc;

use base::files::{FileId, Files, Query};
use base::text::{Location, Span};
pub use class_outline::{ClassOutline, outline_of};
use declarations::Declarations;
pub use declarations::{Declaration, DeclarationKind, Namespace};
pub use kinds::{Field, Kind};
pub use top_level::{TopLevel, top_level};

use crate::{ParsedFile, StandIn, parsed};

/// The choice of method bodies to parse. The others are left empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bodies {
    /// Enough for what other files see.
    None,
    /// Only the bodies with islands are parsed, which is enough to check the file.
    WithIslands,
    All,
}

pub struct JavaFile {
    pub source: Arc<ParsedFile>,
    entries: Vec<Entry>,
    declarations: Declarations,
    is_compilation_unit: bool,
}

#[derive(Clone, Copy)]
struct Entry {
    kind: Kind,
    field: Option<Field>,
    /// Whether the node is in a part that has a syntax error, or below one.
    is_broken: bool,
    /// Whether the node may declare more than its children show.
    is_incomplete: bool,
    /// The node's place in the stand-in.
    span: Span,
    /// The number of nodes in the subtree, this one included.
    size: u32,
    parent: u32,
    /// The nearest node above it that is a scope.
    scope: u32,
}

static JAVA_FILE: Query<(FileId, Bodies), JavaFile> = Query::large(|files, (file, bodies)| {
    let source = parsed(files, file);
    let entries = parse::parse(&source.syntax.stand_in, *bodies);
    JavaFile::new(source, entries)
});

pub fn java_file(files: &Files, file: &FileId, bodies: Bodies) -> Arc<JavaFile> {
    let java = JAVA_FILE.get(files, &(file.clone(), bodies));
    // Many programs ask for one fragment's.
    if bodies == Bodies::None || !file.kind().is_program() || files.buffers().of(file).is_some() {
        files.hold(&java);
    }
    java
}

/// Whether a text with no island declares a class.
pub(crate) fn declares_type(stand_in: &StandIn) -> bool {
    let entries = parse::parse(stand_in, Bodies::None);
    entries.iter().any(|entry| entry.kind.declares_class())
}

impl Entry {
    fn new(kind: Kind, field: Option<Field>, span: Span) -> Self {
        Self {
            kind,
            field,
            is_broken: false,
            is_incomplete: false,
            span,
            size: 1,
            parent: 0,
            scope: 0,
        }
    }
}

impl JavaFile {
    fn new(source: Arc<ParsedFile>, mut entries: Vec<Entry>) -> Self {
        let mut parent = 0;
        for index in 1..entries.len() {
            while parent + entries[parent].size as usize <= index {
                parent = entries[parent].parent as usize;
            }
            let above = entries[parent];
            entries[index].parent = parent as u32;
            entries[index].scope = if above.kind.is_scope() { parent as u32 } else { above.scope };
            entries[index].is_broken |= above.is_broken;
            parent = index;
        }
        let mut file = Self {
            source,
            entries,
            declarations: Declarations::default(),
            is_compilation_unit: false,
        };
        file.is_compilation_unit = file.has_only_classes();
        file.declarations = Declarations::of(file.root());
        file
    }

    pub fn root(&self) -> Node<'_> {
        self.node(NodeId::default())
    }

    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node { file: self, id }
    }

    /// Tom has C, Caml, Python and Ada hosts too, in files with the same extension.
    pub fn is_java(&self) -> bool {
        let is_class =
            |node: Node| node.kind().declares_class() && !node.is_made() && !node.is_broken();
        // With a mistake at its top level, it is still Java by its first words.
        let starts_as_java = || {
            let first = self.root().children().next();
            first.is_some_and(|first| {
                matches!(first.kind(), Kind::PackageDeclaration | Kind::ImportDeclaration)
                    && first.text().ends_with(';')
            }) || self.source.syntax.stand_in.text.trim_start().starts_with("public class ")
        };
        !self.source.id.kind().is_program()
            || self.root().children().any(is_class)
            || starts_as_java()
    }

    /// Whether the file has a class, and nothing outside its classes that only a class can hold.
    pub fn is_compilation_unit(&self) -> bool {
        self.is_compilation_unit
    }

    fn has_only_classes(&self) -> bool {
        let written = || self.root().children().filter(|child| !child.is_made()).map(Node::kind);
        let is_member =
            |kind| matches!(kind, Kind::MethodDeclaration | Kind::LocalVariableDeclaration);
        written().any(Kind::declares_class)
            && (self.root().is_incomplete() || !written().any(is_member))
    }
}

/// A node among all the files that one model of Java has looked at.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct NodeId {
    pub file: u32,
    index: u32,
}

impl NodeId {
    pub fn root_of(file: usize) -> Self {
        Self { file: file as u32, index: 0 }
    }
}

#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub file: &'a JavaFile,
    pub id: NodeId,
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl<'a> Node<'a> {
    fn entry(self) -> &'a Entry {
        &self.file.entries[self.id.index as usize]
    }

    fn at(self, index: u32) -> Self {
        Self { id: NodeId { index, ..self.id }, ..self }
    }

    fn stand_in(self) -> &'a StandIn {
        &self.file.source.syntax.stand_in
    }

    pub fn kind(self) -> Kind {
        self.entry().kind
    }

    /// The field of its parent that it is.
    pub fn role(self) -> Option<Field> {
        self.entry().field
    }

    /// Returns the node's text in the stand-in.
    pub fn text(self) -> &'a str {
        self.stand_in().text.get(self.entry().span.range()).unwrap_or_default()
    }

    /// What lies between two of its children, such as an operator.
    pub fn text_between(self, one: Self, other: Self) -> &'a str {
        let between = one.entry().span.end as usize..other.entry().span.start as usize;
        self.stand_in().text.get(between).unwrap_or_default().trim()
    }

    /// Returns the node's place in the source.
    pub fn span(self) -> Span {
        self.stand_in().to_source(self.entry().span)
    }

    /// Returns the start of the node's span, at half the cost of `span`.
    pub fn start(self) -> u32 {
        self.stand_in().start_in_source(self.entry().span.start)
    }

    pub fn location(self) -> Location {
        self.file.source.location(self.span())
    }

    /// Whether the node starts with text that stands in for an island.
    pub fn is_made(self) -> bool {
        self.stand_in().is_made(self.entry().span.start)
    }

    pub fn is_broken(self) -> bool {
        self.entry().is_broken
    }

    /// Whether this scope may declare more than we see.
    pub fn is_incomplete(self) -> bool {
        self.entry().is_broken || self.entry().is_incomplete
    }

    pub fn root(self) -> Self {
        self.at(0)
    }

    pub fn parent(self) -> Option<Self> {
        (self.id.index > 0).then(|| self.at(self.entry().parent))
    }

    /// Lists the nodes above this one, the nearest first.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.parent(), |node| node.parent())
    }

    /// The scopes around it, itself too if it is one, the nearest first.
    pub fn scopes(self) -> impl Iterator<Item = Self> {
        let outer = |node: &Self| (node.id.index > 0).then(|| node.at(node.entry().scope));
        std::iter::successors(if self.kind().is_scope() { Some(self) } else { outer(&self) }, outer)
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let end = self.id.index + self.entry().size;
        let within = move |index: u32| (index < end).then(|| self.at(index));
        std::iter::successors(within(self.id.index + 1), move |child| {
            within(child.id.index + child.entry().size)
        })
    }

    /// Itself and all below it, in order.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.id.index..self.id.index + self.entry().size).map(move |index| self.at(index))
    }

    pub fn field(self, field: Field) -> Option<Self> {
        self.children().find(|child| child.role() == Some(field))
    }

    pub fn child(self, kind: Kind) -> Option<Self> {
        self.children().find(|child| child.kind() == kind)
    }

    pub fn contains(self, other: Self) -> bool {
        self.id.file == other.id.file
            && (self.id.index..self.id.index + self.entry().size).contains(&other.id.index)
    }

    pub fn precedes(self, other: Self) -> bool {
        self.id.index < other.id.index
    }

    /// The smallest node of its file that holds an offset of the source.
    pub fn covering(self, offset: u32) -> Self {
        let (place, is_copied) = self.stand_in().from_source(offset);
        // Between two pieces, it is in neither.
        let starts_before = |entry: &Entry| entry.span.start < place + u32::from(is_copied);
        let last =
            self.at(self.file.entries.partition_point(starts_before).saturating_sub(1) as u32);
        std::iter::once(last)
            .chain(last.ancestors())
            .find(|node| place < node.entry().span.end)
            .unwrap_or(self.root())
    }

    /// The name that the user wrote at an offset of the source, or just before it.
    pub fn name_at(self, offset: u32) -> Option<Self> {
        let mut candidates =
            [offset, offset.saturating_sub(1)].into_iter().map(|offset| self.covering(offset));
        candidates
            .find(|node| node.kind().is_name() && !node.is_made() && node.span().touches(offset))
    }

    /// The brackets around an expression say nothing.
    pub fn unbracketed(mut self) -> Self {
        while let Some(inner) =
            self.children().next().filter(|_| self.kind() == Kind::ParenthesizedExpression)
        {
            self = inner;
        }
        self
    }

    pub fn has_modifier(self, modifier: Kind) -> bool {
        self.child(Kind::Modifiers).is_some_and(|modifiers| modifiers.child(modifier).is_some())
    }
}
