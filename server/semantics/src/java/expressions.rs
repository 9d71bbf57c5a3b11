//! The types of expressions, and the method that a call means.

use super::generics::Generics;
use super::known::{STRATEGY_CLASS, STRING};
use super::names::Denoted;
use super::{Answer, Class, Java, Lookup, Member, TomName, Type};
use syntax::java::{DeclarationKind, Field, Kind, Namespace, Node};

/// Finds the types of expressions, and the methods that calls mean.
#[derive(Clone, Copy)]
pub struct Expressions<'j> {
    pub(super) java: &'j Java<'j>,
}

impl<'j> Expressions<'j> {
    pub fn type_of(self, expression: Node) -> Type {
        self.java.types().remembered(expression, || {
            let node = self.java.node(expression.id);
            let erased = self.find_type(node).filter(|found| !matches!(found, Type::Unknown));
            erased.or_else(|| Generics::type_of(self.java, node)).unwrap_or(Type::Unknown)
        })
    }

    fn find_type(self, node: Node<'j>) -> Option<Type> {
        let of = |field| node.field(field).map(|part| self.type_of(part));
        let is_string = |type_: &Type| matches!(type_, Type::Class(Class::Known(known)) if known.name == STRING);
        Some(match node.kind() {
            Kind::Identifier | Kind::FieldAccess => match self.java.names().denoted(node) {
                Denoted::Variable(variable) => self.java.members().member_type(&variable),
                Denoted::Value(type_) => type_,
                _ => return None,
            },
            Kind::MethodInvocation => return self.result(node),
            Kind::This => Type::Class(self.enclosing_class(node)?),
            Kind::Super => Type::Class(
                self.java.hierarchy().ancestry(&self.enclosing_class(node)?).get(1)?.clone(),
            ),
            Kind::ParenthesizedExpression => self.type_of(node.children().next()?),
            Kind::CastExpression => self.java.types().written_type(node.field(Field::Type)?),
            Kind::ObjectCreationExpression => match node.child(Kind::ClassBody) {
                Some(body) => Type::Class(Class::Declared(body.id)),
                None => self.java.types().written_type(node.field(Field::Type)?),
            },
            Kind::ArrayCreationExpression => Type::Array(Type::Unknown.into()),
            Kind::ArrayAccess => match of(Field::Array)? {
                Type::Array(element) => Type::clone(&element),
                _ => return None,
            },
            Kind::AssignmentExpression => of(Field::Left)?,
            Kind::TernaryExpression => {
                let [one, other] = [of(Field::Consequence)?, of(Field::Alternative)?];
                self.java.conversions().is_same(one.class()?, other.class()?).then_some(one)?
            }
            Kind::BinaryExpression => {
                let sides = [node.field(Field::Left)?, node.field(Field::Right)?];
                let is_joined = node.text_between(sides[0], sides[1]) == "+";
                (is_joined && sides.iter().rev().any(|&side| is_string(&self.type_of(side))))
                    .then(|| Type::known(STRING))?
            }
            Kind::StringLiteral => Type::known(STRING),
            Kind::True | Kind::False | Kind::InstanceofExpression => Type::Primitive("boolean"),
            Kind::DecimalIntegerLiteral => {
                Type::Primitive(if node.text().ends_with(['l', 'L']) { "long" } else { "int" })
            }
            Kind::NullLiteral => Type::Null,
            _ => return None,
        })
    }

    /// Returns the class that `this` means at a node. In a fragment it is unknown.
    fn enclosing_class(self, node: Node) -> Option<Class> {
        Some(Class::Declared(node.scopes().find(|scope| scope.kind().is_class_body())?.id))
    }

    fn result(self, call: Node<'j>) -> Option<Type> {
        let name = call.field(Field::Name)?;
        if let Some(TomName::Operator(operator)) = self.java.tom_name(name) {
            return Some(
                self.java
                    .types()
                    .class_of(self.java.signature.sort(&self.java.signature[operator].sort)?),
            );
        }
        if name.is_made() {
            return (name.text() == "$template").then(|| Type::known(STRING));
        }
        if matches!(name.text(), "visit" | "visitLight")
            && self.is_strategy(&self.type_of(call.field(Field::Object)?))
        {
            // A strategy gives back a term of its argument's type. Given an environment, it gives
            // any.
            let argument_type = self.type_of(call.field(Field::Arguments)?.children().next()?);
            return matches!(argument_type, Type::Class(Class::Gom(_))).then_some(argument_type);
        }
        let called = self.callee(call);
        let mut results = called.found.iter().map(|method| self.java.members().member_type(method));
        let first = results.next()?;
        results
            .all(|other| self.java.types().show(&other) == self.java.types().show(&first))
            .then_some(first)
    }

    fn is_strategy(self, type_: &Type) -> bool {
        let is_named = |name: &str| name == STRATEGY_CLASS || name.ends_with(".Strategy");
        let is_known = |class: &Class| matches!(class, Class::Known(known) if is_named(known.name));
        type_
            .class()
            .is_some_and(|class| self.java.hierarchy().ancestry(class).iter().any(is_known))
    }

    /// The class whose members follow a dot, and whether only the static ones do.
    pub fn receiver(self, object: Node) -> Option<(Class, bool)> {
        match self.java.names().denoted(self.java.node(object.id)) {
            Denoted::Class(class) => Some((class, true)),
            Denoted::Variable(_) => Some((self.type_of(object).class()?.clone(), false)),
            Denoted::Value(type_) => Some((type_.class()?.clone(), false)),
            _ => None,
        }
    }

    /// Finds all the methods or constructors that a call names.
    pub fn namesakes(self, call: Node<'j>) -> Lookup<'j> {
        let unknown = Lookup { found: vec![], is_sure: false };
        match (call.field(Field::Name), call.field(Field::Object)) {
            (None, _) => self.constructors(call).unwrap_or(unknown),
            (Some(name), None) => self.java.members().lookup(call, name.text(), Namespace::Methods),
            (Some(name), Some(object)) => self.receiver(object).map_or(unknown, |(class, _)| {
                self.java.members().member(&class, name.text(), Namespace::Methods)
            }),
        }
    }

    /// Finds the `namesakes` that take a call's number of arguments, or all of them if none does.
    pub fn overloads(self, call: Node<'j>) -> Lookup<'j> {
        let mut all = self.namesakes(call);
        if all.found.len() < 2 {
            return all;
        }
        let count =
            call.field(Field::Arguments).map_or(0, |arguments| arguments.children().count());
        let takes =
            |method: &Member| method.declaration().is_none_or(|declared| declared.takes(count));
        if all.found.iter().any(takes) {
            all.found.retain(takes);
        }
        all
    }

    fn constructors(self, creation: Node<'j>) -> Option<Lookup<'j>> {
        let created = self.java.types().written_type(creation.field(Field::Type)?);
        let body = self.java.libraries().body_of(created.class()?)?;
        let declared =
            body.declarations().filter(|declared| declared.kind == DeclarationKind::Constructor);
        let is_whole = !body.is_incomplete()
            && body.parent()?.kind() == Kind::ClassDeclaration
            && !body.parent()?.is_made();
        Some(Lookup { found: declared.map(Member::Declared).collect(), is_sure: is_whole })
    }

    /// Finds the methods that a call may mean: its `overloads`, narrowed by the types of the
    /// arguments, without the overridden ones.
    pub fn callee(self, call: Node<'j>) -> Lookup<'j> {
        let mut all = self.overloads(call);
        if all.found.len() < 2 {
            return all;
        }
        let arguments: Vec<Type> = call
            .field(Field::Arguments)
            .into_iter()
            .flat_map(Node::children)
            .map(|argument| self.type_of(argument))
            .collect();
        let parameters = |method: &Member<'j>| -> Option<Vec<Type>> {
            Some(
                method
                    .declaration()?
                    .parameters()
                    .map(|parameter| self.java.types().declared_type(parameter))
                    .collect(),
            )
        };
        let written = |method: &Member<'j>| -> Option<Vec<&str>> {
            method
                .declaration()?
                .parameters()
                .map(|parameter| Some(parameter.written_type()?.text()))
                .collect()
        };
        let mut seen = Vec::new();
        all.found.retain(|method| {
            written(method).is_none_or(|types| {
                !seen.contains(&types) && {
                    seen.push(types);
                    true
                }
            })
        });
        let compare = |method: &Member<'j>, is_fine: &dyn Fn(&Type, &Type) -> bool| {
            parameters(method).map(|types| {
                arguments.iter().zip(&types).all(|(given, wanted)| is_fine(given, wanted))
            })
        };
        let is_exact = |given: &Type, wanted: &Type| {
            !matches!(given, Type::Unknown)
                && self.java.types().show(given) == self.java.types().show(wanted)
        };
        let may_fit = |given: &Type, wanted: &Type| {
            matches!(wanted, Type::Array(_))
                || self.java.conversions().is_assignable(given, wanted) != Answer::No
        };
        let exact: Vec<Member> = all
            .found
            .iter()
            .filter(|method| compare(method, &is_exact) == Some(true))
            .cloned()
            .collect();
        let fitting: Vec<Member> = all
            .found
            .iter()
            .filter(|method| compare(method, &may_fit) != Some(false))
            .cloned()
            .collect();
        all.found =
            [exact, fitting].into_iter().find(|narrowed| !narrowed.is_empty()).unwrap_or(all.found);
        all
    }
}
