//! Java's variables and methods as items, and those of them that fit in a term.

use base::text::{Edit, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use semantics::java::{
    Answer, Declaration, DeclarationKind, Java, Kind as JavaKind, Member, Namespace, Visible,
};
use semantics::signature::SortId;

use super::{Item, Kind};
use crate::markup::{header, parameter_texts, type_text};
use crate::{Analysis, Markup};

/// Lists the Java names in scope, each with whether it has one of the sorts. If no sort is given,
/// any sort counts.
pub fn in_scope(
    java: &Java,
    offset: u32,
    namespace: Namespace,
    sorts: &[SortId],
    typed: &str,
) -> Vec<(bool, Item)> {
    let signature = java.signature;
    let wanted = signature.sorts().filter(|&candidate| {
        sorts.is_empty()
            || sorts.iter().any(|&sort| signature.hierarchy.is_subsort(candidate, sort))
    });
    let classes: FxHashSet<&str> = wanted
        .map(|sort| &signature[sort])
        .map(|sort| simple_name(if sort.is_gom { &sort.name } else { &sort.class }))
        .collect();
    let fits = |member: &Member| {
        // A class has many members. To rank them, the name of a type is enough, and far quicker.
        let written = member
            .declaration()
            .filter(|declared| declared.is_member())
            .and_then(|declared| declared.written_type());
        if let Some(written) = written.filter(|written| !written.is_made()) {
            return classes.contains(simple_name(written.text()));
        }
        let member_type = java.members().member_type(member);
        let implemented = java.types().sorts_of(&member_type);
        let is_of = |&sort: &SortId| {
            implemented
                .iter()
                .any(|&candidate| java.signature.hierarchy.is_subsort(candidate, sort))
                || java.conversions().is_assignable(&member_type, &java.types().class_of(sort))
                    == Answer::Yes
        };
        if sorts.is_empty() { !implemented.is_empty() } else { sorts.iter().any(is_of) }
    };
    let is_void =
        |method: Declaration| method.written_type().is_some_and(|written| written.text() == "void");
    let gives_value = |candidate: &Visible| {
        candidate.member.declaration().is_some_and(|declared| !is_void(declared))
    };
    let visible = usable(java, offset, namespace).filter(gives_value);

    let mut ranked: Vec<(bool, Visible)> =
        visible.map(|candidate| (fits(&candidate.member), candidate)).collect();
    ranked.sort_by_key(|(fits, _)| !fits);
    super::shorten(&mut ranked, typed, |(_, candidate)| &candidate.name);
    ranked
        .into_iter()
        .filter_map(|(fits, candidate)| Some((fits, item(java, candidate)?)))
        .collect()
}

/// Lists the names in scope, each once. Static code cannot use the members of an instance.
pub(super) fn usable<'j>(
    java: &'j Java<'j>,
    offset: u32,
    namespace: Namespace,
) -> impl Iterator<Item = Visible<'j>> {
    let mut all = java.members().visible(offset, namespace);
    let mut around = java.root().covering(offset).ancestors();
    let member = around.find(|node| node.parent().is_some_and(|it| it.kind().is_class_body()));
    let is_static = member.is_some_and(|it| !it.is_made() && it.has_modifier(JavaKind::Static));
    if is_static && namespace != Namespace::Types {
        let needs_instance = |declared: Declaration| declared.is_member() && !is_of_class(declared);
        all.retain(|candidate| !candidate.member.declaration().is_some_and(needs_instance));
    }
    distinct(all)
}

pub(super) fn is_of_class(member: Declaration) -> bool {
    member.holder.has_modifier(JavaKind::Static)
        || member.kind == DeclarationKind::EnumConstant
        || member.holder.kind() == JavaKind::ConstantDeclaration
}

fn simple_name(class: &str) -> &str {
    class.split('<').next().and_then(|erased| erased.rsplit('.').next()).unwrap_or(class).trim()
}

/// Keeps one member of each name: the nearest, or else an overload that takes arguments, so that the
/// cursor stops between the brackets of `println()`.
pub(super) fn distinct(all: Vec<Visible>) -> impl Iterator<Item = Visible> {
    let takes_arguments = |candidate: &Visible| match &candidate.member {
        Member::Declared(method) => {
            method.kind == DeclarationKind::Method && method.parameters().next().is_some()
        }
        Member::Generated(method) => !method.parameters.is_empty(),
        Member::Opaque => false,
    };
    let (mut kept, mut places) = (Vec::new(), FxHashMap::default());
    for candidate in all {
        let place = *places.entry(candidate.name.clone()).or_insert(kept.len());
        match kept.get_mut(place) {
            None => kept.push(candidate),
            Some(first) if !takes_arguments(first) && takes_arguments(&candidate) => {
                *first = candidate
            }
            Some(_) => {}
        }
    }
    kept.into_iter()
}

pub(super) fn item(java: &Java, Visible { name, member }: Visible) -> Option<Item> {
    let call = |count: usize| {
        format!("{}({})", name.replace('$', "\\$"), if count == 0 { "" } else { "$1" })
    };
    Some(match member {
        Member::Declared(declared) if declared.kind == DeclarationKind::Method => {
            let parameters = parameter_texts(java, declared);
            let item = Item::new(name.as_str(), Kind::Method, header(java, declared));
            Item {
                suffix: format!("({})", parameters.join(", ")),
                ..item.snippet(call(parameters.len()))
            }
        }
        Member::Declared(declared) if declared.namespace() == Some(Namespace::Types) => {
            Item::new(name.as_str(), Kind::Class, "")
        }
        Member::Declared(declared) => {
            Item::new(name.as_str(), Kind::Variable, type_text(java, declared))
        }
        Member::Generated(method) => {
            let detail = format!(
                "{} {name}({})",
                java.types().show(&method.result),
                method.parameters.join(", ")
            );
            let item = Item::new(name.as_str(), Kind::Method, detail.trim_start_matches("? "))
                .snippet(call(method.parameters.len()));
            Item {
                suffix: format!("({})", method.parameters.join(", ")),
                documentation: Markup::default()
                    .prose(method.origin.as_ref().map(|origin| origin.explanation.clone())),
                ..item
            }
        }
        Member::Opaque => return None,
    })
}

/// The name that takes the place of a half-typed word. It is not the user's, so it is never offered.
pub(super) const MARKER: &str = "tomMarker";

/// Asks the model about the file as it would be if a word were [`MARKER`], followed by an ending.
pub(super) fn finished_with<T>(
    analysis: &Analysis,
    word: Span,
    ending: &str,
    ask: impl FnOnce(&Java) -> Option<T>,
) -> Option<T> {
    analysis.java_after(vec![Edit::replace(word, format!("{MARKER}{ending}"))], word.start, ask)
}
