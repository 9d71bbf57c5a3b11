//! Java's types, without their type arguments.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Java;
use super::generated::GomClass;
use super::known::{Known, STRATEGY_CLASS, STRING, known};
use super::names::Denoted;
use crate::signature::SortId;
use syntax::java::{Bodies, Declaration, Field, Kind, Node, NodeId};

#[derive(Clone, Debug)]
pub enum Type {
    Primitive(&'static str),
    Class(Class),
    Array(Arc<Type>),
    Null,
    /// The type is not known. A type variable counts as unknown too.
    Unknown,
}

#[derive(Clone, Debug)]
pub enum Class {
    /// A class of the project is identified by its body.
    Declared(NodeId),
    Gom(GomClass),
    Known(&'static Known),
    /// A class whose source is not at hand: it is in a library, or its generator has not run.
    Unseen {
        name: SmolStr,
        /// Nothing imports it, so no library has it either.
        is_nowhere: bool,
    },
}

pub(super) const PRIMITIVES: [(&str, &str); 8] = [
    ("boolean", "java.lang.Boolean"),
    ("byte", "java.lang.Byte"),
    ("short", "java.lang.Short"),
    ("char", "java.lang.Character"),
    ("int", "java.lang.Integer"),
    ("long", "java.lang.Long"),
    ("float", "java.lang.Float"),
    ("double", "java.lang.Double"),
];

impl Type {
    pub(super) fn primitive(name: &str) -> Option<Self> {
        PRIMITIVES
            .iter()
            .find(|(primitive, _)| *primitive == name)
            .map(|(primitive, _)| Self::Primitive(primitive))
    }

    pub(super) fn known(name: &str) -> Self {
        known(name).map_or(Self::Unknown, |known| Self::Class(Class::Known(known)))
    }

    pub fn class(&self) -> Option<&Class> {
        match self {
            Self::Class(class) => Some(class),
            _ => None,
        }
    }
}

impl Class {
    pub(super) fn unseen(name: impl Into<SmolStr>) -> Self {
        Self::Unseen { name: name.into(), is_nowhere: false }
    }
}

pub(super) fn last_part(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

/// Finds the types that declarations and sorts have.
#[derive(Clone, Copy)]
pub struct Types<'j> {
    pub(super) java: &'j Java<'j>,
}

#[derive(Default)]
pub(super) struct Cache {
    types: RefCell<FxHashMap<NodeId, Type>>,
    sorts: RefCell<FxHashMap<SortId, Type>>,
    /// The sorts that a type implements, by the type's name as it is shown.
    implemented: RefCell<FxHashMap<String, Vec<SortId>>>,
}

impl<'j> Types<'j> {
    /// Returns a class's name without its package. An anonymous class has the empty name.
    pub fn simple_name(self, class: &Class) -> SmolStr {
        match class {
            Class::Declared(body) => {
                class_name(self.java.node(*body)).map_or("", Node::text).into()
            }
            Class::Gom(class) => class.name(),
            Class::Known(known) => last_part(known.name).into(),
            Class::Unseen { name, .. } => last_part(name).into(),
        }
    }

    pub fn show(self, type_: &Type) -> String {
        match type_ {
            Type::Primitive(name) => (*name).into(),
            Type::Class(class) => self.simple_name(class).into(),
            Type::Array(element) => format!("{}[]", self.show(element)),
            Type::Null => "null".into(),
            Type::Unknown => "?".into(),
        }
    }

    /// The type that a node has or names.
    pub(super) fn remembered(self, node: Node, find: impl FnOnce() -> Type) -> Type {
        if let Some(known) = self.java.types.types.borrow().get(&node.id) {
            return known.clone();
        }
        // `var x = x;`
        self.java.types.types.borrow_mut().insert(node.id, Type::Unknown);
        let found = find();
        self.java.types.types.borrow_mut().insert(node.id, found.clone());
        found
    }

    /// The type that a node in a type's position names.
    pub fn written_type(self, node: Node) -> Type {
        let inner =
            |child: Option<Node>| child.map_or(Type::Unknown, |child| self.written_type(child));
        match node.kind() {
            Kind::IntegralType | Kind::FloatingPointType | Kind::BooleanType => {
                Type::primitive(node.text()).unwrap_or(Type::Unknown)
            }
            Kind::ArrayType => {
                let dimensions = node
                    .field(Field::Dimensions)
                    .map_or(1, |written| written.text().matches('[').count());
                (0..dimensions.min(255)).fold(inner(node.field(Field::Element)), |element, _| {
                    Type::Array(element.into())
                })
            }
            Kind::AnnotatedType => inner(node.children().last()),
            _ if node.is_made() => self.marked_type(node).unwrap_or(Type::Unknown),
            _ => match self.java.names().denoted(node) {
                Denoted::Class(class) => Type::Class(class),
                _ => Type::Unknown,
            },
        }
    }

    /// A type of the stand-in's own, such as `$Sort<$T>`.
    fn marked_type(self, node: Node) -> Option<Type> {
        let (marker, argument) = node.text().split_once("<$").unwrap_or((node.text(), ""));
        let name = argument.trim_end_matches('>');
        let signature = self.java.signature;
        Some(match marker {
            "$Strategy" => Type::known(STRATEGY_CLASS),
            "$Sort" => self.class_of(signature.sort(name)?),
            "$Operator" => {
                Type::Class(Class::Gom(GomClass::of_operator(signature, signature.operator(name)?)))
            }
            "$Result" => self.class_of(signature.sort(&signature[signature.operator(name)?].sort)?),
            "$Argument" => {
                let operator = &signature[signature.operator(name)?];
                let parameter = node.parent()?;
                let position =
                    parameter.parent()?.children().position(|other| other == parameter)?;
                let sort = match &operator.element {
                    Some(element) => [element, &operator.sort].get(position).copied(),
                    None => operator.slots.get(position).map(|slot| &slot.sort),
                };
                self.class_of(signature.sort(sort?)?)
            }
            _ => return None,
        })
    }

    /// The type of a variable, or the result of a method.
    pub fn declared_type(self, declaration: Declaration) -> Type {
        if declaration.holder.kind() == Kind::EnumConstant {
            return Type::Class(Class::Declared(declaration.scope().id));
        }
        match declaration.written_type() {
            // How many there are is seldom worth knowing.
            Some(_) if declaration.has_more_dimensions() => Type::Array(Type::Unknown.into()),
            Some(written) if written.text() == "var" => declaration
                .initializer()
                .map_or(Type::Unknown, |value| self.java.expressions().type_of(value)),
            Some(written) => self.remembered(written, || self.written_type(written)),
            None => Type::Unknown,
        }
    }

    /// Whether its type is written as the sort's class is. Most are, and namesakes never clash, so
    /// the name need not be resolved.
    pub fn is_declared_as(self, declaration: Declaration, sort: SortId) -> bool {
        let class = &self.java.signature[sort].class;
        let is_namesake = |written: Node| {
            !class.contains(['<', '[']) && last_part(written.text()) == last_part(class)
        };
        declaration.written_type().is_some_and(is_namesake) && !declaration.has_more_dimensions()
    }

    /// The type that implements a sort of the file's signature.
    pub fn class_of(self, sort: SortId) -> Type {
        if let Some(known) = self.java.types.sorts.borrow().get(&sort) {
            return known.clone();
        }
        self.java.types.sorts.borrow_mut().insert(sort, Type::Unknown);
        let found = self.implementation(sort).unwrap_or(Type::Unknown);
        self.java.types.sorts.borrow_mut().insert(sort, found.clone());
        found
    }

    fn implementation(self, id: SortId) -> Option<Type> {
        let sort = &self.java.signature[id];
        if sort.is_gom {
            return Some(Type::Class(Class::Gom(GomClass::of_sort(self.java.signature, id))));
        }
        // Most are one of these, and need no parse of their file.
        let plain = if sort.class == "String" { STRING } else { &sort.class };
        if let Some(plain) =
            Type::primitive(plain).or_else(|| Some(Type::Class(Class::Known(known(plain)?))))
        {
            return Some(plain);
        }
        let name = sort.location.as_ref()?;
        let mapping = self
            .java
            .tree_of(&name.file, Bodies::None)
            .covering(name.span.start)
            .scopes()
            .next()?;
        Some(self.declared_type(mapping.declared("$implement").next()?))
    }

    /// The sorts that a type implements.
    pub fn sorts_of(self, type_: &Type) -> Vec<SortId> {
        let name = self.show(type_);
        if let Some(known) = self.java.types.implemented.borrow().get(&name) {
            return known.clone();
        }
        let namesakes = self
            .java
            .signature
            .sorts()
            .filter(|&sort| self.java.signature[sort].class.contains(&name));
        let found: Vec<SortId> =
            namesakes.filter(|&sort| self.show(&self.class_of(sort)) == name).collect();
        self.java.types.implemented.borrow_mut().insert(name, found.clone());
        found
    }
}

/// The name of the class that has this body.
pub(super) fn class_name(body: Node) -> Option<Node> {
    body.parent().filter(|holder| holder.kind().declares_class())?.field(Field::Name)
}
