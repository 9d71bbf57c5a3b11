//! When no term can have two given operators.

use super::Context;
use semantics::java::{Field, Kind, Node};
use semantics::signature::{Operator, OperatorKind};
use syntax::is_plain_literal;

pub fn are_distinct(context: &Context, one: &Operator, other: &Operator) -> bool {
    use OperatorKind::{Cons, Empty, Mapping};
    match (&one.kind, &other.kind) {
        _ if one.has_theory || other.has_theory => false,
        (Cons { .. }, Empty { .. }) | (Empty { .. }, Cons { .. }) => true,
        _ if one.is_gom() && other.is_gom() => one.location != other.location,
        // Hand-written mappings can overlap.
        (Mapping, Mapping) => {
            let others = equalities(context, other);
            let excludes = |equality: &Equality| {
                others.iter().any(|other| {
                    other.tested == equality.tested && other.constant != equality.constant
                })
            };
            equalities(context, one).iter().any(excludes)
        }
        _ => false,
    }
}

/// A part of an `is_fsym` test that compares something with a literal or a tag.
struct Equality<'j> {
    /// The kinds and names of its nodes, with the constant left out and the parameter unnamed.
    tested: Vec<(Kind, &'j str)>,
    constant: &'j str,
}

/// Splits an `is_fsym` test at each top-level `&&`, and returns the parts that are equalities. The
/// operator matches only if all of them hold.
fn equalities<'j>(context: &'j Context, operator: &Operator) -> Vec<Equality<'j>> {
    let Some((test, parameter)) = member(context, operator, "is_fsym") else { return vec![] };
    let mut pending = vec![test];
    let mut found = Vec::new();
    while let Some(part) = pending.pop().map(Node::unbracketed) {
        let sides = part.field(Field::Left).zip(part.field(Field::Right));
        let compared =
            match sides.map(|(left, right)| (part.text_between(left, right), [left, right])) {
                Some(("&&", sides)) => {
                    pending.extend(sides);
                    continue;
                }
                Some(("==", sides)) => Some(sides),
                _ => compared_by_call(part),
            };
        let constant = compared.into_iter().flatten().filter_map(constant).next_back();
        found.extend(constant.map(|constant| {
            let describe = |node: Node<'j>| match node.children().next() {
                _ if node == constant || node.text().trim_start_matches('$') == parameter => {
                    (Kind::Other, "")
                }
                Some(first) => (
                    node.kind(),
                    node.children().nth(1).map_or("", |second| node.text_between(first, second)),
                ),
                None => (node.kind(), node.text()),
            };
            Equality {
                tested: part.descendants().map(describe).collect(),
                constant: constant.text(),
            }
        }));
    }
    found
}

/// A hook may build another term than the one written, and so may a `make` that calls a method.
pub fn may_be_rewritten(context: &Context, operator: &Operator) -> bool {
    let is_new = |(body, _): (Node, _)| body.unbracketed().kind() == Kind::ObjectCreationExpression;
    let is_hand_written = operator.kind == OperatorKind::Mapping && !operator.is_list();
    operator.is_rewritten
        || operator.is_fresh
        || (is_hand_written && !member(context, operator, "make").is_some_and(is_new))
}

/// The expression of a member of a mapping, and the name of its first parameter.
fn member<'j>(
    context: &'j Context,
    operator: &Operator,
    name: &str,
) -> Option<(Node<'j>, &'j str)> {
    let root = context.java.whole_tree(&operator.location.file);
    let mapping = root
        .file
        .source
        .syntax
        .operators
        .iter()
        .find(|mapping| mapping.span == operator.declaration)?;
    let member = mapping.members.iter().find(|member| member.name.text == name)?;
    let body =
        root.covering(member.body.start).scopes().find(|scope| scope.kind() == Kind::Block)?;
    let test = body.children().next().filter(|_| !body.is_incomplete())?.children().next()?;
    Some((test, member.parameters.first().map_or("", |first| &first.text)))
}

fn compared_by_call(call: Node) -> Option<[Node; 2]> {
    let name = call.field(Field::Name).filter(|_| call.kind() == Kind::MethodInvocation)?;
    let mut arguments = call.field(Field::Arguments)?.children();
    let (only, None) = (arguments.next()?, arguments.next()) else { return None };
    matches!(name.text(), "is" | "equals" | "isEqual" | "hasName" | "hasTag")
        .then_some([call.field(Field::Object)?, only])
}

/// A literal, or the last part of a name in capitals.
fn constant(side: Node) -> Option<Node> {
    let side = side.unbracketed();
    let last = side.field(Field::Field).unwrap_or(side);
    let is_tag = last.kind() == Kind::Identifier
        && last.text().starts_with(|c: char| c.is_ascii_uppercase())
        && !last.text().contains(char::is_lowercase);
    let is_literal = last.children().next().is_none() && is_plain_literal(last.text());
    (is_tag || is_literal).then_some(last)
}
