//! A term where Java wants a type that it cannot have, and Java in a slot that it cannot fill.

use base::diagnostic::{Code, Diagnostic, a};
use base::text::Location;

use super::super::Context;
use super::typed_name;
use semantics::java::{
    Answer, Class, Declaration, DeclarationKind, Field, GomClass, Java, Kind, Member, Node, Type,
};
use semantics::signature::{Operator, OperatorId, OperatorKind};
use syntax::{Application, Hook, TermId, TermKind};

/// A type that would do at some place.
struct Demand<'j> {
    wanted: Type,
    /// The variable that has it, or the method that returns it.
    by: Declaration<'j>,
}

impl<'j> Demand<'j> {
    fn of(java: &Java, by: Declaration<'j>) -> Self {
        Self { wanted: java.types().declared_type(by), by }
    }

    fn reason(&self, java: &Java) -> (Location, String) {
        let (name, wanted) = (self.by.name, a(&java.types().show(&self.wanted)));
        match self.by.kind {
            DeclarationKind::Method if name.is_made() => {
                let holder = if name.text() == "$visit" { "`visit`" } else { "hook" };
                (name.location(), format!("this {holder} must give {wanted}"))
            }
            DeclarationKind::Method => {
                (typed_name(self.by), format!("`{}` returns {wanted}", name.text()))
            }
            _ => (typed_name(self.by), format!("`{}` is {wanted}", name.text())),
        }
    }
}

pub fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    let file = context.file;
    // Typing has judged what stands in a slot, and that is most terms.
    let mut is_in_slot = vec![false; file.terms.len()];
    let calls = file
        .terms
        .iter()
        .filter(|term| !term.is_pattern)
        .filter_map(|term| term.kind.application());
    for call in calls.filter(|call| context.signature.operator(&call.operator.text).is_some()) {
        call.arguments.iter().for_each(|argument| is_in_slot[argument.term.index()] = true);
    }
    for term in file.term_ids().filter(|&term| !file[term].is_pattern) {
        let operator = file[term]
            .kind
            .application()
            .and_then(|call| Some((call, context.signature.operator(&call.operator.text)?)));
        if let Some((call, operator)) = operator {
            found.extend(
                call.arguments
                    .iter()
                    .enumerate()
                    .filter_map(|(position, _)| java_in_slot(context, call, operator, position)),
            );
        }
        let is_tom = operator.is_some() || context.typing.of_pattern_variable(term).is_some();
        if is_tom && !is_in_slot[term.index()] {
            found.extend(term_in_java(context, term, operator.map(|(_, operator)| operator)));
        }
    }
}

/// The body of an `AU` or `ACU` hook is a term of the list's sort.
pub fn check_neutral_elements(context: &Context, found: &mut Vec<Diagnostic>) {
    let (file, signature) = (context.file, context.signature);
    let hooks = file.modules.iter().flat_map(|module| &module.hooks);
    let check = |hook: &Hook| {
        let list = &signature[signature.operator(&hook.target.text)?];
        let is_inside = |&term: &TermId| hook.span.contains(file[term].span);
        let term = file.term_ids().filter(is_inside).max_by_key(|&term| file[term].span.len())?;
        let sort = &signature[context.typing.of_term(term)?.sort];
        let message = format!("expected {}, found {}", a(&list.sort), a(&sort.name));
        let reason = format!("the neutral element of `{}` has its sort", list.name);
        let error = Diagnostic::new(Code::SortMismatch, file[term].span, message).label(reason);
        (sort.name != list.sort && context.is_sound(hook.span)).then_some(error)
    };
    found.extend(
        hooks
            .filter(|hook| hook.kind.theory().is_some_and(syntax::ListTheory::has_unit))
            .filter_map(check),
    );
}

/// The expression that stands for a variable or an application.
fn expression<'j>(context: &'j Context, term: TermId) -> Option<Node<'j>> {
    let written = &context.file[term];
    let name = context
        .java
        .root()
        .name_at(written.span.start)
        .filter(|name| name.kind() == Kind::Identifier && !name.is_broken())?;
    match written.kind {
        TermKind::Application(_) => {
            name.parent().filter(|call| call.kind() == Kind::MethodInvocation)
        }
        TermKind::Variable { .. } => Some(name),
        _ => None,
    }
}

fn term_in_java(
    context: &Context,
    term: TermId,
    operator: Option<OperatorId>,
) -> Option<Diagnostic> {
    let (java, signature) = (context.java, context.signature);
    let sort = context.typing.of_term(term)?.sort;
    let receivers = receivers(java, expression(context, term)?)?;
    if receivers.iter().any(|&by| java.types().is_declared_as(by, sort)) {
        return None;
    }
    let demands: Vec<_> = receivers.into_iter().map(|by| Demand::of(java, by)).collect();
    let sort_class = java.types().class_of(sort);
    // Tom may write an operator's `make` in place, which can give a class below the sort's.
    let cannot_be = |wanted: &Type| match operator {
        None => java.conversions().is_assignable(&sort_class, wanted) == Answer::No,
        Some(operator) if signature[operator].is_gom() => {
            let built = Type::Class(Class::Gom(GomClass::of_operator(java.signature, operator)));
            let is_cell = signature[operator].is_list()
                && java.conversions().is_assignable(wanted, &built) != Answer::No;
            java.conversions().is_assignable(&built, wanted) == Answer::No && !is_cell
        }
        Some(_) => java.conversions().are_disjoint(&sort_class, wanted),
    };
    let span = context.file[term].span;
    let first = demands.first().filter(|_| {
        demands.iter().all(|demand| cannot_be(&demand.wanted)) && context.is_sound(span)
    })?;
    let message = format!(
        "expected {}, found {}",
        a(&java.types().show(&first.wanted)),
        a(&signature[sort].name)
    );
    let error = Diagnostic::new(Code::JavaTypeMismatch, span, message);
    let reasons = demands.iter().map(|demand| demand.reason(java));
    Some(reasons.fold(error, |error, (place, reason)| error.related_in(place, reason)))
}

/// The variables that may take an expression, or the method that returns it. `None` unless we know
/// them all.
fn receivers<'j>(java: &'j Java, expression: Node<'j>) -> Option<Vec<Declaration<'j>>> {
    let bracketed =
        expression.ancestors().take_while(|above| above.kind() == Kind::ParenthesizedExpression);
    let whole = bracketed.last().unwrap_or(expression);
    let parent = whole.parent()?;
    let of_variable = |variable| Some(vec![variable]);
    match (parent.kind(), whole.role()) {
        (Kind::VariableDeclarator, Some(Field::Value)) => {
            of_variable(parent.field(Field::Name)?.declaration().filter(|declared| {
                declared.written_type().is_some_and(|written| written.text() != "var")
            })?)
        }
        (Kind::AssignmentExpression, Some(Field::Right)) => {
            let left = parent
                .field(Field::Left)
                .filter(|&left| parent.text_between(left, whole) == "=")?;
            let lookup = match left.field(Field::Field) {
                Some(field) => java.members().member(
                    &java.expressions().receiver(left.field(Field::Object)?)?.0,
                    field.text(),
                    semantics::java::Namespace::Variables,
                ),
                None if left.kind() == Kind::Identifier && !java.is_tom_name(left) => {
                    java.members().variable(left)
                }
                None => return None,
            };
            of_variable(lookup.found.first().filter(|_| lookup.is_sure)?.declaration()?)
        }
        (Kind::ReturnStatement, _) => {
            let is_callable = |scope: &Node| {
                matches!(
                    scope.kind(),
                    Kind::MethodDeclaration | Kind::LambdaExpression | Kind::ClassBody
                )
            };
            let method = parent.scopes().find(is_callable)?.field(Field::Name)?.declaration()?;
            Some(vec![method])
        }
        (Kind::ArgumentList, _) => {
            let is_call = |call: &Node| {
                matches!(call.kind(), Kind::MethodInvocation | Kind::ObjectCreationExpression)
            };
            let call = parent.parent().filter(is_call)?;
            if call.field(Field::Name).is_some_and(|name| name.is_made() || java.is_tom_name(name))
            {
                return None;
            }
            let overloads = java.expressions().overloads(call);
            let (position, count) =
                (parent.children().position(|other| other == whole)?, parent.children().count());
            let parameter = |method: &Member<'j>| {
                let method = method.declaration().filter(|declared| {
                    declared.kind != DeclarationKind::Field && declared.takes(count)
                })?;
                method
                    .parameters()
                    .nth(position)
                    .filter(|parameter| parameter.holder.kind() != Kind::SpreadParameter)
            };
            overloads.is_sure.then(|| overloads.found.iter().map(parameter).collect())?
        }
        _ => None,
    }
}

fn java_in_slot(
    context: &Context,
    call: &Application,
    id: OperatorId,
    position: usize,
) -> Option<Diagnostic> {
    let (java, signature) = (context.java, context.signature);
    let (operator, argument) = (&signature[id], &call.arguments[position]);
    let term = &context.file[argument.term];
    let is_java = match &term.kind {
        TermKind::Application(inner) => signature.operator(&inner.operator.text).is_none(),
        // A parameter has a sort, and typing has checked it.
        TermKind::Variable { .. } => context.typing.bindings.of(argument.term).is_none(),
        _ => false,
    };
    let node = is_java.then(|| expression(context, argument.term))??;
    let lookup = if node.kind() == Kind::Identifier {
        java.members().variable(node)
    } else {
        java.expressions().callee(node)
    };
    let ([only], true) = (&lookup.found[..], lookup.is_sure) else { return None };
    let declaration = only.declaration()?;

    let (sorts, slot) = match (&operator.element, &argument.slot) {
        (Some(element), _) => (vec![element, &operator.sort], None),
        (None, slot) => {
            let fits = call.by_slot || call.arguments.len() == operator.slots.len();
            let slot = operator.slots.get(
                slot.as_ref()
                    .map_or(Some(position).filter(|_| fits), |name| operator.slot(&name.text))?,
            )?;
            (vec![&slot.sort], Some(slot))
        }
    };
    let mut known = sorts.iter().filter_map(|sort| signature.sort(sort));
    if known.any(|sort| java.types().is_declared_as(declaration, sort)) {
        return None;
    }
    let declared_type = java.types().declared_type(declaration);
    let cannot_fill = |sort: &str| {
        signature.sort(sort).is_some_and(|sort| {
            cannot_fill(java, operator, &declared_type, &java.types().class_of(sort))
        })
    };
    if !sorts.iter().all(|sort| cannot_fill(sort)) || !context.is_sound(term.span) {
        return None;
    }
    let place = match slot.map(|slot| slot.name.as_str()) {
        None => format!("an element of `{}` must be", operator.name),
        Some("") => format!("argument {} of `{}` needs", position + 1, operator.name),
        Some(slot) => format!("slot `{slot}` of `{}` needs", operator.name),
    };
    let (wanted, given) = (a(sorts[0]), a(&java.types().show(&declared_type)));
    let verb = if declaration.kind == DeclarationKind::Method { "returns" } else { "is" };
    let error = Diagnostic::new(
        Code::JavaTypeMismatch,
        term.span,
        format!("expected {wanted}, found {given}"),
    );
    Some(error.label(format!("{place} {wanted}")).related_in(
        typed_name(declaration),
        format!("`{}` {verb} {given}", declaration.name.text()),
    ))
}

/// A hand-written `make` that Tom writes in place may take more than its slot's class.
fn cannot_fill(java: &Java, operator: &Operator, given: &Type, wanted: &Type) -> bool {
    match operator.kind {
        OperatorKind::Mapping => java.conversions().are_disjoint(given, wanted),
        _ => java.conversions().is_assignable(given, wanted) == Answer::No,
    }
}
