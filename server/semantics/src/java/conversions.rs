//! What javac accepts between two types, after chapter 5 of the Java Language Specification.

use smol_str::SmolStr;

use super::known::{OBJECT, known};
use super::types::{PRIMITIVES, class_name};
use super::{Class, Java, Type};
use crate::signature::SortId;
use syntax::java::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes,
    No,
    /// The answer depends on something that the model cannot see.
    Unknown,
}

impl From<bool> for Answer {
    fn from(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }
}

fn unboxed(type_: &Type) -> Option<&'static str> {
    match type_ {
        Type::Primitive(name) => Some(name),
        Type::Class(Class::Known(class)) => {
            PRIMITIVES.iter().find(|(_, boxed)| *boxed == class.name).map(|(name, _)| *name)
        }
        _ => None,
    }
}

fn boxed(type_: &Type) -> Option<Class> {
    match type_ {
        Type::Primitive(name) => {
            known(PRIMITIVES.iter().find(|(primitive, _)| primitive == name)?.1).map(Class::Known)
        }
        _ => type_.class().cloned(),
    }
}

fn widens(from: &str, to: &str) -> bool {
    let rank = |name| PRIMITIVES.iter().position(|(primitive, _)| *primitive == name);
    from == to || (from != "boolean" && to != "char" && rank(from) < rank(to))
}

/// The part of the model that tells whether one type converts to another.
#[derive(Clone, Copy)]
pub struct Conversions<'j> {
    pub(super) java: &'j Java<'j>,
}

impl<'j> Conversions<'j> {
    /// Returns a class's name with its package and the classes around it, or `None` for a local or
    /// anonymous class.
    fn qualified_name(self, class: &Class) -> Option<SmolStr> {
        let body = match class {
            Class::Declared(body) => self.java.node(*body),
            Class::Known(known) => return Some(known.name.into()),
            Class::Unseen { name, .. } => return Some(name.clone()).filter(|name| name != "$"),
            Class::Gom(_) => return None,
        };
        let mut parts = Vec::new();
        for scope in body
            .scopes()
            .filter(|scope| !scope.kind().declares_class() && scope.kind() != Kind::Program)
        {
            parts.push(class_name(scope).filter(|name| !name.is_made())?.text());
        }
        let package = self.java.names().unit_of(body).package();
        parts.extend((!package.is_empty()).then_some(package.as_str()));
        parts.reverse();
        Some(parts.join(".").into())
    }

    pub(super) fn is_same(self, one: &Class, other: &Class) -> bool {
        match (one, other) {
            (Class::Declared(one), Class::Declared(other)) if one == other => true,
            (Class::Known(one), Class::Known(other)) => one.name == other.name,
            (Class::Gom(one), Class::Gom(other)) => {
                one.location() == other.location() && one.name() == other.name()
            }
            _ if self.java.types().simple_name(one) != self.java.types().simple_name(other) => {
                false
            }
            _ => self
                .qualified_name(one)
                .is_some_and(|name| Some(name) == self.qualified_name(other)),
        }
    }

    /// One of a library: the JDK's are there for a compiler, even where we do not know them.
    pub fn has_unseen_supertype(self, class: &Class) -> bool {
        self.java
            .hierarchy()
            .ancestry(class)
            .iter()
            .any(|above| matches!(above, Class::Unseen { name, .. } if !name.starts_with("java")))
    }

    fn is_subclass(self, class: &Class, of: &Class) -> Answer {
        let ancestry = self.java.hierarchy().ancestry(class);
        if ancestry.iter().any(|above| self.is_same(above, of)) {
            return Answer::Yes;
        }
        let name = self.java.types().simple_name(of);
        let may_be_below = |above: &Class| match (above, of) {
            // A namesake may be the same class, seen through another copy or not seen at all.
            _ if self.java.types().simple_name(above) == name => true,
            (Class::Unseen { name, .. }, Class::Gom(of)) => {
                name.contains(".types.") || of.has_class_named(name)
            }
            (Class::Unseen { .. }, Class::Known(of)) => !of.is_final,
            (Class::Unseen { .. }, _) => true,
            // A newer JDK has put these above older classes.
            (Class::Known(_), Class::Unseen { .. }) => {
                name.starts_with("Sequenced") || name.starts_with("Consta")
            }
            _ => false,
        };
        if ancestry.iter().any(may_be_below) { Answer::Unknown } else { Answer::No }
    }

    /// Whether a value of type `from` may be assigned to a variable of type `to`.
    pub fn is_assignable(self, from: &Type, to: &Type) -> Answer {
        let is_nowhere =
            |type_: &Type| matches!(type_, Type::Class(Class::Unseen { is_nowhere: true, .. }));
        // A class that is nowhere to be found may be a misspelling of any.
        if is_nowhere(from) || is_nowhere(to) { Answer::Unknown } else { self.converts(from, to) }
    }

    fn converts(self, from: &Type, to: &Type) -> Answer {
        match (from, to) {
            (Type::Unknown, _)
            | (_, Type::Unknown | Type::Null)
            | (Type::Array(_), Type::Array(_)) => Answer::Unknown,
            (Type::Null, _) => (!matches!(to, Type::Primitive(_))).into(),
            (_, Type::Primitive(wide)) => {
                unboxed(from).is_some_and(|narrow| widens(narrow, wide)).into()
            }
            (_, Type::Array(_)) => Answer::No,
            (Type::Array(_), Type::Class(class)) => {
                let of_arrays = [OBJECT, "java.lang.Cloneable", "java.io.Serializable"];
                matches!(class, Class::Known(known) if of_arrays.contains(&known.name)).into()
            }
            (_, Type::Class(class)) => boxed(from)
                .map_or(Answer::Unknown, |boxed_class| self.is_subclass(&boxed_class, class)),
        }
    }

    /// Whether no value has both types, so that not even a cast leads from one to the other.
    pub fn are_disjoint(self, one: &Type, other: &Type) -> bool {
        let is_apart = |from, to| {
            self.is_assignable(from, to) == Answer::No && !self.may_extend_into(from, to)
        };
        is_apart(one, other) && is_apart(other, one)
    }

    /// Whether a class below `from` may implement `to`.
    fn may_extend_into(self, from: &Type, to: &Type) -> bool {
        let may_be_interface = match to.class() {
            Some(Class::Declared(body)) => self.java.node(*body).kind() == Kind::InterfaceBody,
            Some(Class::Known(known)) => known.is_interface,
            Some(Class::Unseen { is_nowhere, .. }) => !is_nowhere,
            Some(Class::Gom(_)) | None => false,
        };
        may_be_interface
            && match from.class() {
                Some(Class::Gom(class)) if class.is_strategy() => true,
                Some(Class::Gom(class)) => {
                    let is_collection =
                        self.converts(&Type::known("java.util.Collection"), to) != Answer::No;
                    (class.may_be_list() && is_collection) || class.has_interface_hook()
                }
                Some(Class::Known(known)) => !known.is_final,
                Some(_) => true,
                None => false,
            }
    }

    /// Whether Java may take a term of one sort for another, where Tom leaves the check to javac.
    /// Of a class that is nowhere to be found, the mappings are all that is known.
    pub fn sort_converts(self, from: SortId, to: SortId) -> bool {
        let [from, to] = [from, to].map(|sort| self.java.types().class_of(sort));
        if let (Some(narrow), Some(wide)) = (unboxed(&from), unboxed(&to)) {
            return widens(narrow, wide);
        }
        match (self.converts(&from, &to), from.class(), to.class()) {
            (Answer::Unknown, Some(Class::Unseen { is_nowhere: true, .. }), other) => {
                matches!(other, Some(Class::Known(_)) | None)
            }
            (answer, ..) => answer != Answer::No,
        }
    }

    /// Whether no object is a term of both sorts.
    pub fn sorts_are_disjoint(self, one: SortId, other: SortId) -> bool {
        let is_apart = |from, to| {
            !self.sort_converts(from, to)
                && !self.may_extend_into(
                    &self.java.types().class_of(from),
                    &self.java.types().class_of(to),
                )
        };
        !self.java.signature.hierarchy.are_comparable(one, other)
            && is_apart(one, other)
            && is_apart(other, one)
    }
}
