//! Follows type arguments, so that `names.get(0)` is a `String` if `names` is a `List<String>`.
//!
//! Nothing is inferred, and among overloads the first is taken. That is good enough to offer names,
//! and too weak for an error, so only an editor's questions use it.

use syntax::java::{Declaration, Field, Kind, Node, NodeId};

use super::names::Denoted;
use super::{Class, Java, Type};

/// How many declarations one question follows. Only a cycle has more.
const MOST_STEPS: usize = 32;

/// A type with its arguments.
#[derive(Clone)]
struct Applied {
    erased: Type,
    arguments: Vec<Applied>,
}

/// What some type parameters stand for, by the nodes of their names.
type Bindings = Vec<(NodeId, Applied)>;

#[derive(Clone, Copy)]
pub(super) struct Generics<'j> {
    java: &'j Java<'j>,
    steps: usize,
}

impl From<Type> for Applied {
    fn from(erased: Type) -> Self {
        Self { erased, arguments: vec![] }
    }
}

impl<'j> Generics<'j> {
    /// Returns the type of a call or a variable, if libraries are in sight.
    pub fn type_of(java: &'j Java<'j>, expression: Node<'j>) -> Option<Type> {
        let generics = java.libraries().are_in_sight().then_some(Self { java, steps: 0 })?;
        Some(generics.of_expression(expression)?.erased)
    }

    fn further(self) -> Option<Self> {
        (self.steps < MOST_STEPS).then_some(Self { steps: self.steps + 1, ..self })
    }

    fn of_expression(self, node: Node<'j>) -> Option<Applied> {
        let declared = match node.kind() {
            Kind::ParenthesizedExpression => return self.of_expression(node.children().next()?),
            Kind::CastExpression | Kind::ObjectCreationExpression => {
                return Some(self.written(node.field(Field::Type)?, &vec![]));
            }
            Kind::MethodInvocation if !self.java.is_tom_name(node.field(Field::Name)?) => {
                self.java.expressions().callee(node).found.first()?.declaration()?
            }
            Kind::Identifier | Kind::FieldAccess => match self.java.names().denoted(node) {
                Denoted::Variable(variable) => variable.declaration()?,
                _ => return None,
            },
            _ => return None,
        };
        self.further()?.of_use(node, declared)
    }

    fn of_use(self, node: Node<'j>, declared: Declaration<'j>) -> Option<Applied> {
        let written = declared.written_type().filter(|_| !declared.has_more_dimensions())?;
        if written.text() == "var" {
            return self.of_expression(declared.initializer()?);
        }
        let receiver = match node.field(Field::Object).filter(|object| object.kind() != Kind::This)
        {
            Some(object) => self.of_expression(object),
            None => {
                let around = node.scopes().find(|scope| scope.kind().is_class_body());
                around.map(|body| Type::Class(Class::Declared(body.id)).into())
            }
        };
        let mut bindings = Bindings::new();
        if let Some(receiver) = receiver.filter(|_| declared.is_member()) {
            self.bind(&receiver, &mut bindings, &mut vec![]);
        }
        Some(self.written(written, &bindings))
    }

    /// Binds the type parameters of a class and of all above it.
    fn bind(self, applied: &Applied, bindings: &mut Bindings, seen: &mut Vec<NodeId>) {
        let body = applied.erased.class().and_then(|class| self.java.libraries().body_of(class));
        let Some(holder) = body.and_then(Node::parent).filter(|it| !seen.contains(&it.id)) else {
            return;
        };
        seen.push(holder.id);
        let parameters = holder.child(Kind::TypeParameters).into_iter().flat_map(Node::children);
        let names = parameters.filter_map(|parameter| parameter.child(Kind::TypeIdentifier));
        bindings.extend(names.map(|name| name.id).zip(applied.arguments.iter().cloned()));
        for supertype in super::hierarchy::written_supertypes(holder) {
            self.bind(&self.written(supertype, bindings), bindings, seen);
        }
    }

    fn written(self, node: Node<'j>, bindings: &Bindings) -> Applied {
        if node.kind() == Kind::Wildcard {
            let bound = node.children().last().filter(|_| node.child(Kind::Super).is_none());
            return bound.map_or(Type::Unknown.into(), |bound| self.written(bound, bindings));
        }
        if node.kind() == Kind::TypeIdentifier
            && let Denoted::Parameter(parameter) = self.java.names().denoted(node)
        {
            let name = parameter.declaration().map(|declared| declared.name.id);
            let bound = bindings.iter().find(|(parameter, _)| Some(*parameter) == name);
            return bound.map_or(Type::Unknown.into(), |(_, applied)| applied.clone());
        }
        let arguments = node.child(Kind::TypeArguments).into_iter().flat_map(Node::children);
        Applied {
            erased: self.java.types().written_type(node),
            arguments: arguments.map(|argument| self.written(argument, bindings)).collect(),
        }
    }
}
