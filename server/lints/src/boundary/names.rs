//! A name in a term that is neither Tom's nor Java's.

use std::cell::LazyCell;

use base::diagnostic::{Code, Diagnostic, nearest};
use base::text::{Edit, Span};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::super::Context;
use semantics::java::{Field, Kind, Namespace, Node, NodeId};
use semantics::signature::STRATEGY;
use semantics::typing::{Variable, VariableKind};
use syntax::tokens::is_keyword;
use syntax::{Name, TermId, TermKind};

/// Each costs a search for the nearest name.
pub const MOST_REPORTED: usize = 100;

struct Unknown<'a> {
    name: &'a Name,
    node: Node<'a>,
    namespace: Namespace,
    /// Nothing out of sight could declare it.
    is_sure: bool,
}

pub fn check(context: &Context) -> Vec<Diagnostic> {
    // A missing include may hold an operator, or Java.
    let lacks_strategies = context.signature.sort(STRATEGY).is_none()
        && context.errors.iter().any(|error| error.code == Code::BadStrategy);
    if !context.signature.is_complete || lacks_strategies {
        return vec![];
    }
    let mut found = Vec::new();
    let mut trust = FxHashMap::default();
    let variables = LazyCell::new(|| {
        let mut by_name: FxHashMap<&str, Vec<&Variable>> = FxHashMap::default();
        for variable in context
            .typing
            .bindings
            .variables
            .iter()
            .filter(|variable| variable.kind == VariableKind::Pattern)
        {
            by_name.entry(&variable.name.text).or_default().push(variable);
        }
        by_name
    });
    for term in context.file.term_ids().filter(|&term| !context.file[term].is_pattern) {
        let Some(unknown) = unknown(context, term) else { continue };
        let mut is_trusted = || {
            is_backquoted(context, unknown.name)
                && is_plain_java_known(context, unknown.node, &mut trust)
        };
        found.extend(match context.file[term].kind {
            _ if let Some(error) = private_member(context, &unknown) => Some(error),
            TermKind::Application(_) => call(context, &unknown, &mut is_trusted),
            _ => variable(context, &unknown, variables.get(&*unknown.name.text), &mut is_trusted),
        });
        if found.len() >= MOST_REPORTED {
            break;
        }
    }
    found
}

fn unknown<'a>(context: &'a Context, term: TermId) -> Option<Unknown<'a>> {
    let (name, namespace) = match &context.file[term].kind {
        TermKind::Application(call) if !call.by_slot && call.operator.text != "xml" => (
            context.signature.operator(&call.operator.text).is_none().then_some(&call.operator)?,
            Namespace::Methods,
        ),
        TermKind::Variable { name, .. } if context.typing.of_pattern_variable(term).is_none() => {
            (name, Namespace::Variables)
        }
        _ => return None,
    };
    let java = context.java;
    let node = java
        .root()
        .name_at(name.span.start)
        .filter(|node| node.span() == name.span && !node.is_broken())?;
    let lookup = match namespace {
        Namespace::Methods
            if node.parent()?.kind() == Kind::MethodInvocation
                && node.parent()?.field(Field::Object).is_none() =>
        {
            java.members().lookup(node, &name.text, namespace)
        }
        Namespace::Variables if java.meanings().is_variable_use(node) => {
            java.members().variable(node)
        }
        _ => return None,
    };
    let is_new = lookup.found.is_empty() && !is_keyword(&name.text) && context.is_sound(name.span);
    let is_toms_helper = name.text.starts_with("tom_");
    let is_judged = is_new && has_java_scope(context, node) && !is_toms_helper;
    // `f*(x)` is a call whose result is spliced, though Java would read a product.
    let is_spliced = context.text[name.span.end as usize..].starts_with("*(");
    (is_judged && !is_spliced).then_some(Unknown { name, node, namespace, is_sure: lookup.is_sure })
}

/// The error for a name that a superclass declares, but keeps private.
fn private_member(context: &Context, unknown: &Unknown) -> Option<Diagnostic> {
    let Name { text: name, span } = unknown.name;
    let hidden =
        context.java.members().private_in_superclass(unknown.node, name, unknown.namespace)?;
    unknown.is_sure.then(|| {
        Diagnostic::new(
            Code::Java,
            *span,
            format!("`{name}` is private in a superclass, so it is not inherited"),
        )
        .related_in(hidden.name.location(), "declared here")
        .help("make it `protected`")
    })
}

fn member_of(node: Node) -> Option<Node> {
    node.ancestors().find(|node| node.parent().is_some_and(|above| above.kind().is_class_body()))
}

/// A `%match` that stands directly in a class has yet to get its method, and its variables.
fn has_java_scope(context: &Context, node: Node) -> bool {
    !member_of(node)
        .is_some_and(|member| context.text[member.span().start as usize..].starts_with("%match"))
}

/// Subjects and guards are not, and are more Java than Tom.
fn is_backquoted(context: &Context, name: &Name) -> bool {
    let terms = &context.file.expressions;
    terms.iter().any(|term| {
        term.contains(name.span) && context.text[term.start as usize..].starts_with('`')
    })
}

/// Whether each method that the Java of this member calls is one that we see. If not, the class
/// gets names in some way that we do not know of.
fn is_plain_java_known(context: &Context, at: Node, known: &mut FxHashMap<NodeId, bool>) -> bool {
    let Some(member) = member_of(at) else { return true };
    let find = || {
        let quoted = context.file.terms.iter().filter_map(|term| term.kind.application());
        let quoted: Vec<Span> = quoted
            .map(|call| call.operator.span)
            .filter(|&span| member.span().contains(span))
            .collect();
        let calls = member.descendants().filter(|node| {
            node.kind() == Kind::MethodInvocation && node.field(Field::Object).is_none()
        });
        let mut plain = calls
            .filter_map(|call| call.field(Field::Name))
            .filter(|name| !name.is_made() && !quoted.contains(&name.span()));
        plain.all(|name| {
            !context.java.members().lookup(name, name.text(), Namespace::Methods).is_absent()
        })
    };
    *known.entry(member.id).or_insert_with(find)
}

fn visible(context: &Context, name: &Name, namespace: Namespace) -> Vec<SmolStr> {
    context
        .java
        .members()
        .visible(name.span.start, namespace)
        .into_iter()
        .map(|visible| visible.name)
        .collect()
}

/// Whether a name looks like a misspelling of another. Single letters do not, since each is near
/// any other.
fn is_slip(typed: &str, near: &str) -> bool {
    typed.len() > 3 || typed.eq_ignore_ascii_case(near)
}

fn call(
    context: &Context,
    unknown: &Unknown,
    is_trusted: &mut dyn FnMut() -> bool,
) -> Option<Diagnostic> {
    let Name { text: name, span } = unknown.name;
    let operators = || context.signature.operator_names();
    if !unknown.is_sure {
        let near = nearest(name, operators()).filter(|near| is_slip(name, near))?;
        let warning = Diagnostic::new(
            Code::UnknownName,
            *span,
            format!("`{name}` is no operator, and no method that can be seen from here"),
        );
        return Some(warning.suggest(name, [near]));
    }
    let methods = visible(context, unknown.name, Namespace::Methods);
    let near = nearest(name, operators().chain(methods.iter().map(SmolStr::as_str)));
    let code = if near.is_some_and(|near| is_slip(name, near)) || is_trusted() {
        Code::UnknownOperator
    } else {
        Code::UnknownName
    };
    Some(
        Diagnostic::new(
            code,
            *span,
            format!("`{name}` is neither an operator nor a method in scope"),
        )
        .suggest(name, near),
    )
}

/// `namesakes` are the pattern variables of the file that have its name.
fn variable(
    context: &Context,
    unknown: &Unknown,
    namesakes: Option<&Vec<&Variable>>,
    is_trusted: &mut dyn FnMut() -> bool,
) -> Option<Diagnostic> {
    let Name { text: name, span } = unknown.name;

    if context
        .signature
        .operator(name)
        .is_some_and(|operator| context.signature[operator].slots.is_empty())
    {
        let error = Diagnostic::new(
            if unknown.is_sure { Code::ConstantAsVariable } else { Code::UnknownName },
            *span,
            format!("`{name}` is no variable; the constant is `{name}()`"),
        );
        return Some(error.fix(format!("Change to `{name}()`"), Edit::insert(span.end, "()")));
    }
    let bound = context
        .typing
        .bindings
        .variables
        .iter()
        .filter(|variable| variable.kind == VariableKind::Pattern && variable.is_bound);
    let in_rule = || {
        bound
            .clone()
            .filter(|variable| variable.scope.contains(*span))
            .map(|variable| variable.name.text.as_str())
    };
    if !unknown.is_sure {
        let near = nearest(name, in_rule()).filter(|near| is_slip(name, near))?;
        let message = format!(
            "`{name}` is no pattern variable, and no Java variable that can be seen from here"
        );
        return Some(Diagnostic::new(Code::UnknownName, *span, message).suggest(name, [near]));
    }
    let member = member_of(unknown.node);
    let in_member = namesakes
        .into_iter()
        .flatten()
        .filter(|variable| member.is_some_and(|member| member.span().contains(variable.name.span)));
    if let Some(outside) =
        in_member.min_by_key(|variable| variable.name.span.start.abs_diff(span.start))
    {
        let error = Diagnostic::new(
            Code::UnboundVariable,
            *span,
            format!("`{name}` is used outside the rule that binds it"),
        );
        let help = "to use its value later, assign it to a Java variable in the action";
        return Some(
            error.related(outside.name.span, "it has a value only in this rule").help(help),
        );
    }
    let of_java = visible(context, unknown.name, Namespace::Variables);
    let near = nearest(name, in_rule().chain(of_java.iter().map(SmolStr::as_str)));
    let is_typo =
        near.is_some_and(|near| is_slip(name, near) || is_backquoted(context, unknown.name));
    let code = if is_typo || is_trusted() { Code::UnboundVariable } else { Code::UnknownName };
    let message = format!("`{name}` is neither a pattern variable nor a Java variable in scope");
    Some(Diagnostic::new(code, *span, message).suggest(name, near))
}
