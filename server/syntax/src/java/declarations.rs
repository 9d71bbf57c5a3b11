//! What a file declares, by scope and name.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{Field, Kind, Node};

/// Java keeps these apart: a method and a variable may share a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Variables,
    Methods,
    Types,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DeclarationKind {
    Local,
    Parameter,
    Field,
    EnumConstant,
    Method,
    Constructor,
    Class,
    TypeParameter,
}

#[derive(Clone, Copy)]
pub struct Declaration<'a> {
    pub kind: DeclarationKind,
    pub name: Node<'a>,
    /// The node that has its modifiers and its type.
    pub holder: Node<'a>,
}

#[derive(Default)]
pub(super) struct Declarations {
    /// The declared names, sorted by scope and then by name.
    names: Box<[DeclaredName]>,
    by_scope: FxHashMap<u32, Range<u32>>,
    /// The import declarations, including those of Gom's `import` hooks.
    imports: Vec<u32>,
}

#[derive(Clone, Copy)]
struct DeclaredName {
    scope: u32,
    index: u32,
    initials: u64,
}

/// The first bytes of a name, which sort as it does and nearly always tell it from others.
fn initials(name: &str) -> u64 {
    let bytes = name.bytes().chain(std::iter::repeat(0)).take(size_of::<u64>());
    bytes.fold(0, |all, byte| all << 8 | u64::from(byte))
}

impl Declarations {
    pub fn of(root: Node) -> Self {
        let (mut names, mut imports) = (Vec::new(), Vec::new());
        for node in root.descendants() {
            let index = node.id.index;
            if node.kind() == Kind::ImportDeclaration {
                imports.push(index);
            } else if let Some(declaration) = node.declaration() {
                // Each mapping is a class of this name, and nothing refers to one.
                if declaration.kind == DeclarationKind::Class && node.text() == "$" {
                    continue;
                }
                let scope = declaration.scope().id.index;
                names.push(DeclaredName { scope, index, initials: initials(node.text()) });
            }
        }
        let text = |declared: &DeclaredName| (root.at(declared.index).text(), declared.index);
        names.sort_unstable_by(|one, other| {
            let by_initials = (one.scope, one.initials).cmp(&(other.scope, other.initials));
            by_initials.then_with(|| text(one).cmp(&text(other)))
        });
        let mut by_scope = FxHashMap::default();
        for (at, declared) in (0..).zip(&names) {
            by_scope.entry(declared.scope).or_insert(at..at).end += 1;
        }
        Self { names: names.into(), by_scope, imports }
    }
}

impl<'a> Node<'a> {
    /// Returns the declaration that this node is the name of.
    pub fn declaration(self) -> Option<Declaration<'a>> {
        use DeclarationKind::*;
        let parent = self.kind().is_name().then(|| self.parent())??;
        let is_named = self.role() == Some(super::Field::Name);
        let is_plain = self.kind() == Kind::Identifier;
        let (kind, holder) = match parent.kind() {
            Kind::VariableDeclarator if is_named => {
                let holder = parent.parent()?;
                match holder.kind() {
                    Kind::SpreadParameter => (Parameter, holder),
                    Kind::FieldDeclaration | Kind::ConstantDeclaration => (Field, holder),
                    // A fragment has members and no class.
                    _ if holder.parent() == Some(self.root()) => (Field, holder),
                    _ => (Local, holder),
                }
            }
            Kind::FormalParameter if is_named => {
                let is_component = parent.scopes().next()?.kind() == Kind::RecordDeclaration;
                (if is_component { Field } else { Parameter }, parent)
            }
            Kind::CatchFormalParameter
            | Kind::Resource
            | Kind::EnhancedForStatement
            | Kind::InstanceofExpression
                if is_named =>
            {
                (Local, parent)
            }
            Kind::TypePattern | Kind::RecordPatternComponent if is_plain => (Local, parent),
            Kind::InferredParameters => (Parameter, self),
            Kind::LambdaExpression if self.role() == Some(super::Field::Parameters) => {
                (Parameter, self)
            }
            Kind::EnumConstant if is_named => (EnumConstant, parent),
            Kind::MethodDeclaration | Kind::AnnotationTypeElementDeclaration if is_named => {
                (Method, parent)
            }
            Kind::ConstructorDeclaration | Kind::CompactConstructorDeclaration if is_named => {
                (Constructor, parent)
            }
            Kind::TypeParameter => (TypeParameter, parent),
            kind if kind.declares_class() && is_named => (Class, parent),
            _ => return None,
        };
        Some(Declaration { kind, name: self, holder })
    }

    /// Lists what this scope declares, sorted by name.
    pub fn declarations(self) -> impl Iterator<Item = Declaration<'a>> {
        self.names().iter().filter_map(move |declared| self.at(declared.index).declaration())
    }

    /// Lists what this scope declares under one name, in the order of the text.
    pub fn declared(self, name: &str) -> impl Iterator<Item = Declaration<'a>> {
        let mut names = self.names();
        if !names.is_empty() {
            let wanted = initials(name);
            let is_before = |declared: &DeclaredName| match declared.initials == wanted {
                true => self.at(declared.index).text() < name,
                false => declared.initials < wanted,
            };
            names = &names[names.partition_point(is_before)..];
            let is_named = |declared: &&DeclaredName| {
                declared.initials == wanted && self.at(declared.index).text() == name
            };
            names = &names[..names.iter().take_while(is_named).count()];
        }
        names.iter().filter_map(move |declared| self.at(declared.index).declaration())
    }

    fn names(self) -> &'a [DeclaredName] {
        let all = &self.file.declarations;
        let range = all.by_scope.get(&self.id.index);
        range.map_or(&[], |range| &all.names[range.start as usize..range.end as usize])
    }

    /// Lists the imports of the node's file.
    pub fn imports(self) -> impl Iterator<Item = Self> {
        self.file.declarations.imports.iter().map(move |&index| self.at(index))
    }

    /// Returns the package of the node's file, which is empty for the default package.
    pub fn package(self) -> SmolStr {
        let name = self
            .root()
            .child(Kind::PackageDeclaration)
            .and_then(|package| package.children().last());
        name.map(Self::dotted).unwrap_or_default()
    }

    /// A qualified name, without the spaces and comments in it.
    pub fn dotted(self) -> SmolStr {
        let parts: Vec<&str> =
            self.descendants().filter(|part| part.kind().is_name()).map(Self::text).collect();
        parts.join(".").into()
    }
}

impl<'a> Declaration<'a> {
    /// Returns the namespace of the declared name. A constructor has none, since it is found
    /// through its class.
    pub fn namespace(self) -> Option<Namespace> {
        match self.kind {
            DeclarationKind::Constructor => None,
            DeclarationKind::Method => Some(Namespace::Methods),
            DeclarationKind::Class | DeclarationKind::TypeParameter => Some(Namespace::Types),
            _ => Some(Namespace::Variables),
        }
    }

    pub fn scope(self) -> Node<'a> {
        let mut scopes = self.name.scopes();
        let nearest = scopes.next().unwrap_or(self.name.root());
        match self.kind {
            // These are scopes themselves, and their names lie in the next one.
            DeclarationKind::Class | DeclarationKind::Method | DeclarationKind::Constructor
                if nearest == self.holder =>
            {
                scopes.next().unwrap_or(nearest)
            }
            DeclarationKind::Field if nearest.kind() == Kind::RecordDeclaration => {
                nearest.field(Field::Body).unwrap_or(nearest)
            }
            _ => nearest,
        }
    }

    pub fn is_member(self) -> bool {
        self.scope().kind().is_class_body() || self.scope() == self.name.root()
    }

    /// Whether its text has a modifier, such as `public`.
    pub fn is_marked(self, modifier: &str) -> bool {
        let modifiers = self.holder.child(Kind::Modifiers).map_or("", Node::text);
        modifiers.split(|c: char| !c.is_alphanumeric()).any(|word| word == modifier)
    }

    pub fn is_private(self) -> bool {
        self.holder.has_modifier(Kind::Private)
    }

    /// A variable's type or a method's result, as it is written.
    pub fn written_type(self) -> Option<Node<'a>> {
        match self.holder.kind() {
            Kind::InstanceofExpression => self.holder.field(Field::Right),
            Kind::CatchFormalParameter => {
                let caught = self.holder.child(Kind::CatchType)?;
                caught.children().next().filter(|_| caught.children().count() == 1)
            }
            Kind::SpreadParameter | Kind::TypePattern | Kind::RecordPatternComponent => {
                self.holder.children().find(|child| child.kind() != Kind::Modifiers)
            }
            _ => self.holder.field(Field::Type),
        }
    }

    /// Brackets follow its name, or dots its type.
    pub fn has_more_dimensions(self) -> bool {
        self.holder.kind() == Kind::SpreadParameter
            || self
                .name
                .parent()
                .is_some_and(|declarator| declarator.field(Field::Dimensions).is_some())
    }

    pub fn initializer(self) -> Option<Node<'a>> {
        self.name
            .parent()
            .filter(|parent| parent.kind() == Kind::VariableDeclarator)?
            .field(Field::Value)
    }

    /// Lists the parameters of a method or a constructor.
    pub fn parameters(self) -> impl Iterator<Item = Declaration<'a>> {
        let all = self.holder.field(Field::Parameters).into_iter().flat_map(Node::children);
        all.filter_map(|parameter| {
            parameter
                .child(Kind::VariableDeclarator)
                .unwrap_or(parameter)
                .field(Field::Name)?
                .declaration()
        })
    }

    /// Whether a call with that many arguments could mean it.
    pub fn takes(self, count: usize) -> bool {
        let declared = self.parameters().count();
        let is_variadic = self
            .parameters()
            .last()
            .is_some_and(|last| last.holder.kind() == Kind::SpreadParameter);
        declared == count || (is_variadic && count + 1 >= declared)
    }
}
