//! What a name in the user's Java refers to.

use base::text::Location;

use super::generated::Generated;
use super::names::{Denoted, is_qualifier};
use super::types::class_name;
use super::{Class, Java, Member};
use syntax::java::{Declaration, DeclarationKind, Field, Kind, Namespace, Node};

pub enum Meaning<'j> {
    /// More than one if it is a call of overloaded methods that we cannot choose between.
    Declared(Vec<Declaration<'j>>),
    Generated(Generated),
    /// Something that has no source here: a package, a label, a member of a known class, or a name
    /// of Tom's.
    Elsewhere,
    /// The name could mean anything that is spelt so.
    Unknown,
}

impl Meaning<'_> {
    /// The names that it may come from.
    pub fn locations(&self) -> Vec<Location> {
        match self {
            Self::Declared(all) => all.iter().map(|declared| declared.name.location()).collect(),
            Self::Generated(generated) => vec![generated.source.clone()],
            Self::Elsewhere | Self::Unknown => vec![],
        }
    }
}

fn of_members(found: Vec<Member>) -> Meaning {
    let declared: Vec<Declaration> = found.iter().filter_map(Member::declaration).collect();
    match found.first() {
        None => Meaning::Unknown,
        Some(Member::Declared(_)) => Meaning::Declared(declared),
        Some(other) => other.generated().cloned().map_or(Meaning::Elsewhere, Meaning::Generated),
    }
}

/// Tells what the names that the user wrote refer to.
#[derive(Clone, Copy)]
pub struct Meanings<'j> {
    pub(super) java: &'j Java<'j>,
}

impl<'j> Meanings<'j> {
    pub fn meaning(self, name: Node<'j>) -> Meaning<'j> {
        let Some(parent) = name.parent().filter(|_| self.java.tom_name(name).is_none()) else {
            return Meaning::Elsewhere;
        };
        let is_last = parent.children().last() == Some(name);
        match (name.declaration(), parent.kind()) {
            (Some(declared), _) if declared.kind == DeclarationKind::Constructor => {
                self.of_class(&Class::Declared(declared.scope().id))
            }
            (Some(declared), _) => Meaning::Declared(vec![declared]),
            (_, Kind::LabeledStatement | Kind::BreakStatement | Kind::ContinueStatement) => {
                Meaning::Elsewhere
            }
            (_, Kind::ElementValuePair) if name.role() == Some(Field::Key) => Meaning::Elsewhere,
            (_, Kind::MethodInvocation) if name.role() == Some(Field::Name) => self.of_call(parent),
            (_, Kind::MethodReference) if is_last && !is_qualifier(name) => {
                let receiver = parent
                    .children()
                    .next()
                    .and_then(|object| self.java.expressions().receiver(object));
                receiver.map_or(Meaning::Unknown, |(class, _)| {
                    of_members(
                        self.java.members().member(&class, name.text(), Namespace::Methods).found,
                    )
                })
            }
            (_, Kind::SwitchLabel) if let Some(constant) = self.enum_constant(name) => constant,
            (_, Kind::ScopedIdentifier)
                if is_last && let Some(method) = self.imported_method(parent) =>
            {
                method
            }
            (_, Kind::ScopedIdentifier | Kind::ScopedTypeIdentifier | Kind::FieldAccess)
                if is_last =>
            {
                self.of_name(parent)
            }
            _ => self.of_name(name),
        }
    }

    fn of_call(self, call: Node<'j>) -> Meaning<'j> {
        let called = self.java.expressions().callee(call);
        // The members of a class of the JDK are not listed, and are surely none of ours.
        let receiver =
            call.field(Field::Object).and_then(|object| self.java.expressions().receiver(object));
        match receiver {
            Some((Class::Known(_), _)) if called.found.is_empty() => Meaning::Elsewhere,
            _ => of_members(called.found),
        }
    }

    fn of_name(self, name: Node<'j>) -> Meaning<'j> {
        match self.java.names().denoted(name) {
            Denoted::Variable(member) | Denoted::Parameter(member) => of_members(vec![member]),
            Denoted::Class(class) => self.of_class(&class),
            Denoted::Package(package) => self
                .java
                .gom()
                .sort_of_package(name, &package)
                .map_or(Meaning::Unknown, Meaning::Generated),
            Denoted::Value(_) => Meaning::Elsewhere,
            Denoted::Unknown => Meaning::Unknown,
        }
    }

    pub fn of_class(self, class: &Class) -> Meaning<'j> {
        match class {
            Class::Declared(_) | Class::Known(_) => {
                let name = self.java.libraries().body_of(class).and_then(class_name);
                let declaration = name.and_then(Node::declaration);
                declaration.map_or(Meaning::Elsewhere, |declared| Meaning::Declared(vec![declared]))
            }
            Class::Gom(class) => class.origin().map_or(Meaning::Elsewhere, Meaning::Generated),
            Class::Unseen { .. } => Meaning::Unknown,
        }
    }

    /// The Gom declaration behind a top-level class that a compiler names, or behind a method of it.
    pub fn gom_source(self, package: &str, class: &str, method: Option<&str>) -> Option<Location> {
        let class = self.java.gom().gom_class(self.java.root(), package, class)?;
        let meaning = match method {
            Some(method) => {
                of_members(self.java.members().member(&class, method, Namespace::Methods).found)
            }
            None => self.of_class(&class),
        };
        meaning.locations().pop()
    }

    /// Whether a supertype whose members are not all known could declare a name too, and so capture
    /// this use of it, or clash with this declaration of a method.
    pub fn may_be_inherited(self, name: Node) -> bool {
        let Some(parent) = name.parent() else { return false };
        let namespace = match (name.declaration(), parent.kind()) {
            (Some(declared), _) if declared.kind == DeclarationKind::Method => Namespace::Methods,
            (None, Kind::MethodInvocation)
                if name.role() == Some(Field::Name) && parent.field(Field::Object).is_none() =>
            {
                Namespace::Methods
            }
            (None, _) if self.is_variable_use(name) => Namespace::Variables,
            _ => return false,
        };
        !self.java.is_tom_name(name)
            && !self.java.members().lookup(name, name.text(), namespace).is_sure
    }

    /// `case RED` needs no qualifier, and hides a variable of that name.
    fn enum_constant(self, label: Node<'j>) -> Option<Meaning<'j>> {
        let switch = label.ancestors().find(|above| above.kind() == Kind::SwitchExpression)?;
        let subject = self.java.expressions().type_of(switch.field(Field::Condition)?);
        let Some(class @ Class::Declared(_)) = subject.class() else { return None };
        Some(of_members(
            self.java.members().member(class, label.text(), Namespace::Variables).found,
        ))
    }

    fn imported_method(self, path: Node<'j>) -> Option<Meaning<'j>> {
        path.parent()?.child(Kind::Static)?;
        let Denoted::Class(class) = self.java.names().denoted(path.field(Field::Scope)?) else {
            return None;
        };
        let found = self
            .java
            .members()
            .member(&class, path.field(Field::Name)?.text(), Namespace::Methods)
            .found;
        (!found.is_empty()).then(|| of_members(found))
    }

    /// Whether this identifier can only be a variable: not a member, a label, a class or a package.
    pub fn is_variable_use(self, name: Node) -> bool {
        let Some(parent) =
            name.parent().filter(|_| name.kind() == Kind::Identifier && !name.is_made())
        else {
            return false;
        };
        let is_other = matches!(name.role(), Some(Field::Name | Field::Field | Field::Key))
            || matches!(
                parent.kind(),
                Kind::LabeledStatement
                    | Kind::BreakStatement
                    | Kind::ContinueStatement
                    | Kind::SwitchLabel
                    | Kind::ScopedIdentifier
                    | Kind::Error
            )
            || (parent.kind() == Kind::MethodReference && !is_qualifier(name))
            || name.declaration().is_some();
        if is_other || !is_qualifier(name) {
            return !is_other;
        }
        // Java's naming conventions tell a class from a package: `Math.abs(n)`,
        // `java.util.List.of()`.
        let chain = name.ancestors().take_while(|above| above.kind() == Kind::FieldAccess);
        let mut parts = chain.filter_map(|access| access.field(Field::Field)).chain([name]);
        let is_class = |part: Node| part.text().starts_with(char::is_uppercase);
        !parts.any(is_class) && !self.is_class_name(name)
    }

    /// Gom's classes may start with a small letter: `leaf.make()`.
    fn is_class_name(self, name: Node) -> bool {
        let whole = name
            .ancestors()
            .take_while(|above| above.kind() == Kind::FieldAccess)
            .last()
            .unwrap_or(name);
        match self.java.names().denoted(self.java.node(whole.id)) {
            Denoted::Class(_) => true,
            Denoted::Package(path) => {
                path.contains(".types.") || self.java.signature.operator(&path).is_some()
            }
            _ => false,
        }
    }
}
