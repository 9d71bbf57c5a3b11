//! What can follow a dot, or the `::` of a method reference.

use base::text::Span;
use semantics::java::{
    Class, Declaration, DeclarationKind, Field, Java, Kind as JavaKind, Member, Namespace, Node,
    Type, Visible,
};

use super::java::{MARKER, distinct, finished_with, is_of_class, item};
use super::{Item, Kind};
use crate::Analysis;

/// Whether a dot or a `::` comes before an offset.
pub fn follows_selector(text: &str, offset: u32) -> bool {
    let before = text[..offset as usize].trim_end();
    before.ends_with('.') || before.ends_with("::")
}

pub fn items(analysis: &Analysis, word: Span) -> Vec<Item> {
    let text = analysis.text();
    // A method is only named, and not called, before brackets, after `::` and in an import.
    let is_only_named = text[word.end as usize..].starts_with('(')
        || text[..word.start as usize].trim_end().ends_with(':')
        || super::classes::import_path(text, word.start).is_some();
    // What is typed so far seldom parses, so it is finished as a call, or else as a declaration.
    let declared = format!(" {MARKER}");
    let endings = if is_only_named { ["", ";", ")"] } else { ["()", "();", &declared] };
    let with = |ending| {
        finished_with(analysis, word, ending, |java| {
            of_name(java, java.root().name_at(word.start)?)
        })
    };
    let mut items = endings.into_iter().find_map(with).unwrap_or_default();
    // By Java's convention, a name that starts with `$` is for generated code.
    items.retain(|item| !item.label.starts_with('$') || text[word].starts_with('$'));
    if is_only_named {
        items.iter_mut().for_each(|item| item.snippet = None);
    }
    items
}

/// Lists what could stand in the place of the last name of a call, a reference, a type or an import.
fn of_name(java: &Java, name: Node) -> Option<Vec<Item>> {
    const ALL: &[Namespace] = &[Namespace::Variables, Namespace::Methods, Namespace::Types];
    let whole = name.parent()?;
    let (object, namespaces): (_, &[Namespace]) = match whole.kind() {
        JavaKind::MethodInvocation => (whole.field(Field::Object)?, ALL),
        JavaKind::ScopedIdentifier if whole.parent()?.child(JavaKind::Static).is_some() => {
            (whole.field(Field::Scope)?, ALL)
        }
        JavaKind::MethodReference => (whole.children().next()?, &[Namespace::Methods]),
        JavaKind::ScopedTypeIdentifier | JavaKind::ScopedIdentifier => {
            (whole.children().next()?, &[Namespace::Types])
        }
        _ => return None,
    };
    let Some((class, is_static)) = java.expressions().receiver(object) else {
        let is_array = matches!(java.expressions().type_of(object), Type::Array(_));
        return is_array.then(|| vec![Item::new("length", Kind::Variable, "int")]);
    };
    // `String::length` names a method of the instances through their class.
    let takes_any = is_static && whole.kind() == JavaKind::MethodReference;
    let is_offered = |candidate: &Visible| match &candidate.member {
        Member::Declared(declared) if declared.namespace() == Some(Namespace::Types) => {
            is_static
                && declared.kind == DeclarationKind::Class
                && is_accessible(java, *declared, name)
        }
        Member::Declared(declared) => {
            (takes_any || is_of_class(*declared) == is_static)
                && is_accessible(java, *declared, name)
        }
        Member::Generated(method) => takes_any || method.is_static == is_static,
        Member::Opaque => false,
    };
    // Most wanted of a class are its constants, and of an object its methods.
    let mut all: Vec<_> =
        namespaces.iter().map(|&namespace| java.members().all(&class, namespace)).collect();
    if !is_static {
        all.reverse();
    }
    let offered = all
        .into_iter()
        .flat_map(|members| distinct(members.into_iter().filter(is_offered).collect()));
    Some(offered.filter_map(|candidate| item(java, candidate)).collect())
}

pub(crate) fn is_accessible(java: &Java, member: Declaration, at: Node) -> bool {
    let is_in_subclass = || {
        let is_owner =
            |class: &Class| matches!(class, Class::Declared(body) if *body == member.scope().id);
        let mut around = at.scopes().filter(|scope| scope.kind().is_class_body());
        around.any(|body| java.hierarchy().ancestry(&Class::Declared(body.id)).iter().any(is_owner))
    };
    match member.name.root() == at.root() {
        true => true,
        false if member.is_private() => false,
        false if member.is_marked("public") || member.scope().kind() == JavaKind::InterfaceBody => {
            true
        }
        false if member.kind == DeclarationKind::EnumConstant => true,
        // A hook's members are in a package of Gom's.
        false if member.scope().parent().is_some_and(Node::is_made) => false,
        false => {
            member.name.package() == at.package()
                || (member.is_marked("protected") && is_in_subclass())
        }
    }
}
