//! What a simple or qualified name denotes, after chapter 6 of the Java Language Specification.

use std::cell::RefCell;
use std::path::Path;
use std::sync::Arc;

use base::files::FileId;
use base::paths::folder_of;
use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use super::class_files::{self, SECONDARY};
use super::known::known;
use super::members::Member;
use super::types::last_part;
use super::{Class, Java, TomName, Type};
use syntax::java::{Bodies, DeclarationKind, Field, Kind, Namespace, Node, NodeId};

pub(super) enum Denoted<'j> {
    Variable(Member<'j>),
    Value(Type),
    Class(Class),
    Package(SmolStr),
    /// A type variable, with its declaration.
    Parameter(Member<'j>),
    Unknown,
}

/// Resolves the names of classes, packages and variables.
#[derive(Clone, Copy)]
pub struct Names<'j> {
    pub(super) java: &'j Java<'j>,
}

#[derive(Default)]
pub(super) struct Cache {
    /// The classes found so far, by the file that asks and a simple or a qualified name.
    imported: RefCell<FxHashMap<(u32, SmolStr), Option<Class>>>,
    /// The root of the project around each file that has asked.
    roots: RefCell<FxHashMap<u32, Arc<Path>>>,
}

impl<'j> Names<'j> {
    /// Finds what a name means, or what the expression before a dot means.
    pub(super) fn denoted(self, node: Node<'j>) -> Denoted<'j> {
        match node.kind() {
            Kind::GenericType => {
                node.children().next().map_or(Denoted::Unknown, |name| self.denoted(name))
            }
            Kind::ScopedTypeIdentifier | Kind::ScopedIdentifier | Kind::FieldAccess => {
                let (Some(qualifier), Some(name)) =
                    (node.children().next(), node.children().last())
                else {
                    return Denoted::Unknown;
                };
                match (self.denoted(qualifier), name.kind()) {
                    (Denoted::Class(class), Kind::This) => Denoted::Value(Type::Class(class)),
                    (outer, Kind::Identifier | Kind::TypeIdentifier) if qualifier != name => {
                        self.select(outer, node, name.text())
                    }
                    _ => Denoted::Unknown,
                }
            }
            Kind::Identifier | Kind::TypeIdentifier => self.simple(node),
            _ => Denoted::Value(self.java.expressions().type_of(node)),
        }
    }

    fn simple(self, node: Node<'j>) -> Denoted<'j> {
        let name = node.text();
        let parent = node.parent().unwrap_or(node);
        match self.java.tom_name(node) {
            Some(TomName::Variable(sort)) if node.kind() == Kind::Identifier => {
                return Denoted::Value(
                    sort.map_or(Type::Unknown, |sort| self.java.types().class_of(sort)),
                );
            }
            _ if node.is_made() => return Denoted::Unknown,
            _ => {}
        }
        if parent.kind() == Kind::ScopedIdentifier
            && outermost(node).parent().is_some_and(is_header)
            || is_header(parent)
        {
            return Denoted::Package(name.into());
        }
        let is_annotation = matches!(
            parent.kind(),
            Kind::Annotation | Kind::MarkerAnnotation | Kind::ScopedIdentifier
        );
        let may_be_variable = node.kind() == Kind::Identifier && !is_annotation;
        if may_be_variable
            && let Some(variable) = self.java.members().variable(node).found.into_iter().next()
        {
            return Denoted::Variable(variable);
        }
        let is_qualifier = is_qualifier(node);
        if may_be_variable && !is_qualifier {
            return Denoted::Unknown;
        }
        match self.java.members().lookup(node, name, Namespace::Types).found.into_iter().next() {
            Some(member) => member.into_type(),
            None => match self.imported(node, name) {
                Some(class) => Denoted::Class(class),
                None if is_qualifier && !name.starts_with(char::is_uppercase) => {
                    Denoted::Package(name.into())
                }
                // The name may be a constant that we do not see.
                None if may_be_variable => Denoted::Unknown,
                None => Denoted::Class(self.out_of_sight(node, name)),
            },
        }
    }

    /// `name` after a dot, in the qualified name `whole`.
    fn select(self, outer: Denoted<'j>, whole: Node<'j>, name: &str) -> Denoted<'j> {
        let is_type = whole.kind() == Kind::ScopedTypeIdentifier;
        let first = |class: &Class, namespace| {
            self.java.members().member(class, name, namespace).found.into_iter().next()
        };
        let receiver = match outer {
            Denoted::Package(package) => {
                let qualified = format_smolstr!("{package}.{name}");
                let ends_type = is_type && !is_qualifier(whole);
                let is_class = ends_type
                    || (name.starts_with(char::is_uppercase) && !is_in_package_header(whole));
                return match self.class_in(whole, &package, name) {
                    Some(class) => Denoted::Class(class),
                    None if is_class => Denoted::Class(Class::unseen(qualified)),
                    None => Denoted::Package(qualified),
                };
            }
            Denoted::Class(class) => {
                let field = (!is_type).then(|| first(&class, Namespace::Variables)).flatten();
                let nested = || {
                    let qualified = match &class {
                        Class::Known(outer) => format_smolstr!("{}.{name}", outer.name),
                        _ => name.into(),
                    };
                    known(&qualified)
                        .map(Class::Known)
                        .or_else(|| is_type.then(|| Class::unseen(qualified)))
                };
                let found = field
                    .map(Denoted::Variable)
                    .or_else(|| first(&class, Namespace::Types).map(Member::into_type));
                return found.or_else(|| nested().map(Denoted::Class)).unwrap_or(Denoted::Unknown);
            }
            Denoted::Variable(variable) => self.java.members().member_type(&variable),
            Denoted::Value(type_) => type_,
            Denoted::Parameter(_) | Denoted::Unknown => Type::Unknown,
        };
        match receiver {
            Type::Array(_) if name == "length" => Denoted::Value(Type::Primitive("int")),
            Type::Class(class) => {
                first(&class, Namespace::Variables).map_or(Denoted::Unknown, Denoted::Variable)
            }
            _ => Denoted::Unknown,
        }
    }

    /// A top-level class, by its package. Gom comes first, since its old output may lie around.
    fn class_in(self, from: Node, package: &str, name: &str) -> Option<Class> {
        let key = (from.id.file, format_smolstr!("{package}.{name}"));
        let known = self.java.names.imported.borrow().get(&key).cloned();
        known.unwrap_or_else(|| {
            let found = self.find_class_in(from, package, name);
            self.java.names.imported.borrow_mut().insert(key, found.clone());
            found
        })
    }

    fn find_class_in(self, from: Node, package: &str, name: &str) -> Option<Class> {
        let qualified = format_smolstr!("{package}.{name}");
        let may_be_own = !package.starts_with("java.") && !self.java.libraries().contain(from);
        let own = || {
            let of_gom = self.java.gom().gom_class(from, package, name);
            of_gom.or_else(|| self.class_of_project(from, package, name))
        };
        known(&qualified)
            .map(Class::Known)
            .or_else(|| may_be_own.then(own)?)
            .or_else(|| self.java.libraries().class(qualified.trim_start_matches('.')))
    }

    fn class_of_project(self, from: Node, package: &str, name: &str) -> Option<Class> {
        let address = self.java.files.projects().address(&from.file.source.id);
        let folder = folder_of(&address);
        let mut roots = self.java.names.roots.borrow_mut();
        let root = roots.entry(from.id.file).or_insert_with(|| match folder.is_absolute() {
            true => self.java.files.projects().root_of(folder).into(),
            false => folder.into(),
        });
        self.top_level(
            &class_files::in_project(self.java.files, root, folder, package, name)?,
            name,
        )
    }

    fn class_beside(self, from: Node, package: &str, name: &str) -> Option<Class> {
        let address = self.java.files.projects().address(&from.file.source.id);
        self.top_level(
            &class_files::in_folder(self.java.files, folder_of(&address), package, name)?,
            name,
        )
    }

    fn top_level(self, file: &FileId, name: &str) -> Option<Class> {
        self.top_level_body(file, name).map(Class::Declared)
    }

    pub(super) fn top_level_body(self, file: &FileId, name: &str) -> Option<NodeId> {
        let source = crate::resolve::original(self.java.files, file.clone());
        let mut declared = self.java.tree_of(&source, Bodies::None).declared(name);
        let class = declared.find(|declared| declared.kind == DeclarationKind::Class)?;
        Some(class.holder.field(Field::Body)?.id)
    }

    /// The file whose package and imports apply: for a fragment, the program around it.
    pub(super) fn unit_of(self, node: Node<'j>) -> Node<'j> {
        let graph = &self.java.signature.graph;
        let is_included = graph
            .node_of(&node.file.source.id)
            .is_some_and(|index| index > 0 && !graph.nodes[index].is_compiled_apart());
        if is_included {
            self.java.tree_of(&graph.nodes[0].source.id, Bodies::None)
        } else {
            node.root()
        }
    }

    /// A class that the file sees by its simple name, and does not declare.
    fn imported(self, at: Node, name: &str) -> Option<Class> {
        if let Some(class) = self.java.gom().gom_class_in_hook(at, name) {
            return Some(class);
        }
        let unit = self.unit_of(self.java.node(at.id));
        let key = (unit.id.file, SmolStr::from(name));
        if let Some(known) = self.java.names.imported.borrow().get(&key) {
            return known.clone();
        }
        self.java.names.imported.borrow_mut().insert(key.clone(), None);
        let found = self.search_imports(unit, name);
        self.java.names.imported.borrow_mut().insert(key, found.clone());
        found
    }

    fn search_imports(self, unit: Node<'j>, name: &str) -> Option<Class> {
        let imports = || unit.imports().filter_map(Import::of);
        let class = |denoted| if let Denoted::Class(class) = denoted { Some(class) } else { None };
        if let Some(single) = imports()
            .find(|import| !import.is_wildcard && last_part(import.path.text()).trim() == name)
        {
            let found = class(self.denoted(single.path));
            return found
                .or_else(|| (!single.is_static).then(|| Class::unseen(single.path.dotted())));
        }
        let package = unit.package();
        let on_demand = |import: Import<'j>| match self.denoted(import.path) {
            Denoted::Package(package) => self.class_in(unit, &package, name),
            Denoted::Class(outer) => class(
                self.java
                    .members()
                    .member(&outer, name, Namespace::Types)
                    .found
                    .into_iter()
                    .next()?
                    .into_type(),
            ),
            _ => None,
        };
        self.class_beside(unit, &package, name)
            .or_else(|| known(&format_smolstr!("java.lang.{name}")).map(Class::Known))
            .or_else(|| imports().filter(|import| import.is_wildcard).find_map(on_demand))
            .or_else(|| {
                name.starts_with(char::is_uppercase).then(|| self.class_in(unit, &package, name))?
            })
            .or_else(|| self.java.libraries().class(&format_smolstr!("java.lang.{name}")))
    }

    /// A class that no import leads to.
    fn out_of_sight(self, at: Node, name: &str) -> Class {
        let unit = self.unit_of(self.java.node(at.id));
        let is_open = |import: Import| {
            import.is_wildcard && !self.java.gom().is_gom_package(unit, &import.path.dotted())
        };
        let may_be_imported = self.java.libraries().contain(unit)
            || unit.imports().filter_map(Import::of).any(is_open)
            || !self.java.signature.is_complete;
        // Reading a whole folder is worth it only where the class can be nowhere else.
        let secondary = || {
            let folder =
                folder_of(&self.java.files.projects().address(&unit.file.source.id)).to_owned();
            let [only] = &SECONDARY.get(self.java.files, &(folder, name.into()))[..] else {
                return None;
            };
            self.top_level(only, name)
        };
        let found = (!may_be_imported).then(secondary).flatten();
        found.unwrap_or_else(|| Class::Unseen { name: name.into(), is_nowhere: !may_be_imported })
    }
}

pub(super) struct Import<'j> {
    /// The imported name, without any `.*` at its end.
    pub path: Node<'j>,
    pub is_static: bool,
    pub is_wildcard: bool,
}

impl<'j> Import<'j> {
    pub fn of(declaration: Node<'j>) -> Option<Self> {
        let path = declaration
            .children()
            .find(|part| matches!(part.kind(), Kind::Identifier | Kind::ScopedIdentifier))?;
        let has = |kind| declaration.child(kind).is_some();
        Some(Self { path, is_static: has(Kind::Static), is_wildcard: has(Kind::Asterisk) })
    }
}

fn is_header(node: Node) -> bool {
    matches!(node.kind(), Kind::ImportDeclaration | Kind::PackageDeclaration)
}

fn is_in_package_header(node: Node) -> bool {
    outermost(node).parent().is_some_and(|above| above.kind() == Kind::PackageDeclaration)
}

fn outermost(node: Node) -> Node {
    node.ancestors()
        .take_while(|above| above.kind() == Kind::ScopedIdentifier)
        .last()
        .unwrap_or(node)
}

/// A dot follows it, or `::`.
pub(super) fn is_qualifier(node: Node) -> bool {
    node.parent().is_some_and(|parent| match parent.kind() {
        Kind::MethodInvocation | Kind::FieldAccess => node.role() == Some(Field::Object),
        Kind::ScopedTypeIdentifier | Kind::ScopedIdentifier | Kind::MethodReference => {
            parent.children().next() == Some(node)
        }
        _ => false,
    })
}
