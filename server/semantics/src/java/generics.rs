//! Follows type arguments, so that `names.get(0)` is a `String` if `names` is a `List<String>`.
//!
//! They reach the parameters of a lambda too: the `name` of `names.forEach(name -> …)` is a `String`.
//! Nothing is inferred from a lambda's result, and among overloads the first is taken. That is good
//! enough to offer names, and too weak for an error, so only an editor's questions use it.

use std::cell::Cell;

use syntax::java::{Declaration, Field, Kind, Namespace, Node, NodeId};

use super::names::Denoted;
use super::{Class, Java, Member, Type};

/// How many declarations one question follows in all. A cycle, as in `var a = f(a, a)`, has no end.
const MOST_STEPS: usize = 128;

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
    steps_left: &'j Cell<usize>,
    /// Whether `? super T` counts as `T`, which it does for what is passed to a lambda.
    takes_lower_bounds: bool,
}

impl From<Type> for Applied {
    fn from(erased: Type) -> Self {
        Self { erased, arguments: vec![] }
    }
}

/// Returns the number of a node among the children of its parent.
fn position_of(node: Node) -> Option<usize> {
    node.parent()?.children().position(|sibling| sibling == node)
}

impl<'j> Generics<'j> {
    /// Returns the type of a call or a variable, if libraries are in sight.
    pub fn type_of(java: &'j Java<'j>, expression: Node<'j>) -> Option<Type> {
        if !java.libraries().are_in_sight() {
            return None;
        }
        let steps_left = &Cell::new(MOST_STEPS);
        let generics = Generics { java, steps_left, takes_lower_bounds: false };
        Some(generics.of_expression(expression)?.erased)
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
        self.steps_left.set(self.steps_left.get().checked_sub(1)?);
        self.of_use(node, declared)
    }

    fn of_use(self, node: Node<'j>, declared: Declaration<'j>) -> Option<Applied> {
        match declared.written_type() {
            _ if declared.has_more_dimensions() => None,
            None => self.of_lambda_parameter(declared.name),
            Some(written) if written.text() != "var" => {
                Some(self.written(written, &self.bindings_at(node, declared)))
            }
            Some(_) if declared.holder.kind() == Kind::EnhancedForStatement => {
                self.of_element(declared.holder.field(Field::Value)?)
            }
            Some(_) => self.of_expression(declared.initializer()?),
        }
    }

    /// Returns the type of the elements of an array or an `Iterable`.
    fn of_element(self, all: Node<'j>) -> Option<Applied> {
        let applied = self.of_argument(all);
        if let Type::Array(element) = &applied.erased {
            return Some(Type::clone(element).into());
        }
        let methods =
            self.java.members().member(applied.erased.class()?, "iterator", Namespace::Methods);
        let iterator = methods.found.iter().find_map(Member::declaration)?.written_type()?;
        self.written(iterator, &self.bindings_of(&applied)).arguments.into_iter().next()
    }

    /// Returns the type of any expression, with its type arguments if they can be followed.
    fn of_argument(self, node: Node<'j>) -> Applied {
        self.of_expression(node).unwrap_or_else(|| self.java.expressions().type_of(node).into())
    }

    fn of_lambda_parameter(self, name: Node<'j>) -> Option<Applied> {
        let list = name.parent()?;
        let (lambda, position) = match list.kind() {
            Kind::LambdaExpression => (list, 0),
            Kind::InferredParameters => (list.parent()?, position_of(name)?),
            _ => return None,
        };
        let function = self.expected_of(lambda)?;
        let methods = self.java.members().all(function.erased.class()?, Namespace::Methods);
        let mut declared = methods.iter().filter_map(|method| method.member.declaration());
        let called = declared.find(|method| self.is_function(*method))?;
        let parameter = called.parameters().nth(position)?.written_type()?;
        Some(self.written(parameter, &self.bindings_of(&function)))
    }

    /// Whether a method is the one that a lambda implements. `Comparator` declares `equals` as well.
    fn is_function(self, method: Declaration) -> bool {
        // The declarations of a compiled class have no bodies, so there only the modifier tells.
        let is_abstract = method.is_marked("abstract")
            || (method.holder.field(Field::Body).is_none()
                && !method.scope().declarations().any(|other| other.is_marked("abstract")));
        is_abstract && !method.is_marked("static") && method.name.text() != "equals"
    }

    /// Returns the interface that a lambda must implement, as an argument or as a variable's value.
    fn expected_of(self, lambda: Node<'j>) -> Option<Applied> {
        let holder = lambda.parent()?;
        let (written, bindings) = match holder.kind() {
            Kind::VariableDeclarator => (holder.parent()?.field(Field::Type)?, vec![]),
            Kind::ArgumentList => {
                let call = holder.parent()?;
                let method = self.java.expressions().callee(call).found.first()?.declaration()?;
                let parameter = method.parameters().nth(position_of(lambda)?)?;
                (parameter.written_type()?, self.bindings_at(call, method))
            }
            _ => return None,
        };
        Some(Self { takes_lower_bounds: true, ..self }.written(written, &bindings))
    }

    /// Binds the type parameters that a use of a member decides, by its receiver and its arguments.
    fn bindings_at(self, node: Node<'j>, declared: Declaration<'j>) -> Bindings {
        if !declared.is_member() {
            return vec![];
        }
        let receiver = match node.field(Field::Object).filter(|object| object.kind() != Kind::This)
        {
            Some(object) => self.of_expression(object),
            None => {
                let around = node.scopes().find(|scope| scope.kind().is_class_body());
                around.map(|body| Type::Class(Class::Declared(body.id)).into())
            }
        };
        let mut bindings = receiver.map_or(vec![], |receiver| self.bindings_of(&receiver));
        let arguments = node.field(Field::Arguments).into_iter().flat_map(Node::children);
        for (parameter, argument) in declared.parameters().zip(arguments) {
            let variable =
                parameter.written_type().and_then(|written| self.type_parameter(written));
            let Some(variable) = variable.filter(|it| it.scope() == declared.holder) else {
                continue;
            };
            let given = self.of_argument(argument);
            // For `T...`, an array gives its elements.
            let given = match &given.erased {
                Type::Array(element) if parameter.has_more_dimensions() => {
                    Type::clone(element).into()
                }
                _ => given,
            };
            bindings.push((variable.name.id, given));
        }
        bindings
    }

    fn bindings_of(self, applied: &Applied) -> Bindings {
        let mut bindings = Bindings::new();
        self.bind(applied, &mut bindings, &mut vec![]);
        bindings
    }

    /// Returns the declaration of the type parameter that a written type is, if it is one.
    fn type_parameter(self, written: Node<'j>) -> Option<Declaration<'j>> {
        match (written.kind() == Kind::TypeIdentifier)
            .then(|| self.java.names().denoted(written))?
        {
            Denoted::Parameter(parameter) => parameter.declaration(),
            _ => None,
        }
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
            let bound = node
                .children()
                .last()
                .filter(|_| self.takes_lower_bounds || node.child(Kind::Super).is_none());
            return bound.map_or(Type::Unknown.into(), |bound| self.written(bound, bindings));
        }
        if let Some(parameter) = self.type_parameter(node) {
            let bound = bindings.iter().find(|(name, _)| *name == parameter.name.id);
            return bound.map_or(Type::Unknown.into(), |(_, applied)| applied.clone());
        }
        let arguments = node.child(Kind::TypeArguments).into_iter().flat_map(Node::children);
        Applied {
            erased: self.java.types().written_type(node),
            arguments: arguments.map(|argument| self.written(argument, bindings)).collect(),
        }
    }
}
