//! Programs that Tom 2.10 builds, and gives another meaning than the plain one.

use base::diagnostic::{Code, Diagnostic, Fix};
use base::text::{Edit, Span};
use semantics::java::{Field, Kind, Node, Type};
use semantics::typing::VariableId;
use syntax::{Match, NodeKind, TermId};

use super::Context;

pub fn check(context: &Context, matches: &[&Match], found: &mut Vec<Diagnostic>) {
    matches.iter().for_each(|block| assigned_subjects(context, block, found));
    let regions = context.file.regions.iter();
    let interpolations = regions.filter(|region| region.kind == NodeKind::Interpolation);
    found.extend(interpolations.filter_map(|region| loose_operator(context, region.span)));
}

/// Tom reads a subject's variable again for each rule, and for a pattern variable that has one use.
fn assigned_subjects(context: &Context, block: &Match, found: &mut Vec<Diagnostic>) {
    let file = context.file;
    for (position, subject) in block.subjects().iter().enumerate() {
        let is_java = context.typing.of_pattern_variable(subject.term).is_none();
        let Some(name) = file[subject.term].kind.variable().filter(|_| is_java) else { continue };
        for (number, rule) in block.rules.iter().enumerate() {
            let may_assign = context.text[rule.span].contains(&*name.text);
            let action =
                (may_assign && context.is_sound(rule.span)).then(|| context.action_block(rule));
            let is_assignment = |node: &Node| {
                node.kind() == Kind::AssignmentExpression
                    && node.field(Field::Left).is_some_and(|left| left.text() == name.text)
            };
            let mut assignments =
                action.flatten().into_iter().flat_map(Node::descendants).filter(is_assignment);
            let Some(assignment) = assignments.next() else { continue };
            let rest = Span { start: assignment.span().end, ..rule.span };
            let pattern =
                rule.matchings(block).nth(position).map(|(pattern, _)| file[pattern].span);
            let is_stale_use = |&(_, id): &(TermId, VariableId)| {
                let variable = &context.typing.bindings[id];
                variable.occurrences == 2
                    && pattern.is_some_and(|pattern| pattern.contains(variable.name.span))
            };
            let (place, effect) = match context.variable_uses(rest).find(is_stale_use) {
                Some((term, _)) => (file[term].span, "reads this variable from the new value"),
                None if number + 1 < block.rules.len()
                    && !context.always_leaves(rule)
                    && !leaves_after(assignment) =>
                {
                    (
                        block.rules[number + 1].header,
                        "matches the later rules against the new value",
                    )
                }
                None => continue,
            };
            let message = format!("`{}` is the subject, and Tom 2.10 {effect}", name.text);
            found.push(
                Diagnostic::new(Code::CompilerDiffers, assignment.span(), message)
                    .related(place, "this sees the subject as it was when the match began")
                    .help("match a copy of the variable, or leave the match after assigning it"),
            );
        }
    }
}

/// Whether the block around an assignment never ends normally.
fn leaves_after(assignment: Node) -> bool {
    let block = assignment.ancestors().find(|node| node.kind() == Kind::Block);
    block.and_then(Node::exits).is_none_or(|exits| !exits.is_normal)
}

/// Tom joins the parts of `%[n=@a + 1@]%` with no brackets, as `"n=" + a + 1`.
fn loose_operator(context: &Context, interpolation: Span) -> Option<Diagnostic> {
    let written = context.text[interpolation].strip_prefix('@')?.strip_suffix('@')?;
    let start = interpolation.end - 1 - written.trim_start().len() as u32;
    let span = Span { start, end: start + written.trim().len() as u32 };
    let first = written
        .contains(['+', '-', '?', '<', '>', '=', '&', '|', '^'])
        .then(|| context.java.root().covering(start))?;
    let expression =
        std::iter::once(first).chain(first.ancestors()).find(|node| node.span() == span)?;
    let is_loose = is_loose(context, expression);
    (is_loose && context.is_sound(interpolation)).then(|| {
        let message =
            "Tom 2.10 joins the first operand to the text before it, and only then goes on";
        let mut warning = Diagnostic::new(Code::CompilerDiffers, span, message)
            .help("with brackets, the expression is computed first under every compiler");
        let edits = vec![Edit::insert(span.start, "("), Edit::insert(span.end, ")")];
        warning.fixes.push(Fix { title: "Add brackets".into(), edits });
        warning
    })
}

/// Returns the operands and the operator of a binary expression.
fn parts(expression: Node<'_>) -> Option<(Node<'_>, &str, Node<'_>)> {
    let left =
        expression.field(Field::Left).filter(|_| expression.kind() == Kind::BinaryExpression)?;
    let right = expression.field(Field::Right)?;
    Some((left, expression.text_between(left, right), right))
}

/// Whether text that is joined to the left of an expression would change its value.
fn is_loose(context: &Context, expression: Node) -> bool {
    let is_number = |operand: Node| match parts(operand) {
        Some((_, operator, _)) => operator != "+",
        None => matches!(context.java.expressions().type_of(operand), Type::Primitive(_)),
    };
    match parts(expression) {
        Some((left, "+", right)) => {
            (is_number(left) && is_number(right)) || is_loose(context, left)
        }
        Some((_, operator, _)) => !matches!(operator, "*" | "/" | "%"),
        None => expression.kind() == Kind::TernaryExpression,
    }
}
