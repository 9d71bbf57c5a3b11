//! Java's variables and methods: in a term, and after a dot.

use base::text::{Edit, Span};
use rustc_hash::FxHashSet;
use semantics::java::{
    Answer, Class, Declaration, DeclarationKind, Java, Kind as JavaKind, Member, Namespace, Node,
    Visible,
};
use semantics::signature::SortId;

use super::{Item, Kind};
use crate::markup::{header, type_text};
use crate::{Analysis, FileEdits, Markup};

/// With whether each is of one of the sorts. With none given, any sort will do.
pub fn in_scope(
    java: &Java,
    offset: u32,
    namespace: Namespace,
    sorts: &[SortId],
    typed: &str,
) -> Vec<(bool, Item)> {
    let signature = java.signature;
    let wanted = signature.sorts().filter(|&own| {
        sorts.is_empty() || sorts.iter().any(|&sort| signature.hierarchy.is_subsort(own, sort))
    });
    let classes: FxHashSet<&str> = wanted
        .map(|own| &signature[own])
        .map(|own| simple_name(if own.is_gom { &own.name } else { &own.class }))
        .collect();
    let fits = |member: &Member| {
        // A class has many members. To rank them, the name of a type is enough, and far quicker.
        let written =
            member.declaration().filter(|own| own.is_member()).and_then(|own| own.written_type());
        if let Some(written) = written.filter(|written| !written.is_made()) {
            return classes.contains(simple_name(written.text()));
        }
        let own = java.members().member_type(member);
        let implemented = java.types().sorts_of(&own);
        let is_of = |&sort: &SortId| {
            implemented.iter().any(|&own| java.signature.hierarchy.is_subsort(own, sort))
                || java.conversions().is_assignable(&own, &java.types().class_of(sort))
                    == Answer::Yes
        };
        if sorts.is_empty() { !implemented.is_empty() } else { sorts.iter().any(is_of) }
    };
    let is_void = |own: Declaration| own.written_type().is_some_and(|own| own.text() == "void");
    let gives_value = |own: &Visible| own.member.declaration().is_some_and(|own| !is_void(own));
    let visible = distinct(java.members().visible(offset, namespace)).filter(gives_value);

    let mut ranked: Vec<(bool, Visible)> = visible.map(|own| (fits(&own.member), own)).collect();
    ranked.sort_by_key(|(fits, _)| !fits);
    super::shorten(&mut ranked, typed, |(_, own)| &own.name);
    ranked.into_iter().filter_map(|(fits, own)| Some((fits, item(java, own)?))).collect()
}

fn simple_name(class: &str) -> &str {
    class.split('<').next().and_then(|own| own.rsplit('.').next()).unwrap_or(class).trim()
}

/// A nearer one hides a further one, and an overload adds nothing to a list of names.
fn distinct(all: Vec<Visible>) -> impl Iterator<Item = Visible> {
    let mut seen = FxHashSet::default();
    all.into_iter().filter(move |own| seen.insert(own.name.clone()))
}

fn item(java: &Java, Visible { name, member }: Visible) -> Option<Item> {
    let call = |count: usize| {
        format!("{}({})", name.replace('$', "\\$"), if count == 0 { "" } else { "$1" })
    };
    Some(match member {
        Member::Declared(own) if own.kind == DeclarationKind::Method => {
            Item::new(name.as_str(), Kind::Method, header(java, own))
                .snippet(call(own.parameters().count()))
        }
        Member::Declared(own) => Item::new(name.as_str(), Kind::Variable, type_text(java, own)),
        Member::Generated(method) => {
            let detail = format!(
                "{} {name}({})",
                java.types().show(&method.result),
                method.parameters.join(", ")
            );
            let item = Item::new(name.as_str(), Kind::Method, detail.trim_start_matches("? "))
                .snippet(call(method.parameters.len()));
            Item {
                documentation: Markup::default()
                    .prose(method.origin.as_ref().map(|origin| origin.explanation.clone())),
                ..item
            }
        }
        Member::Opaque => return None,
    })
}

/// What can follow the dot before `word`.
pub fn members(analysis: &Analysis, word: Span) -> Vec<Item> {
    // What is typed so far seldom parses, so it is finished as a call.
    let with = |ending: &str| {
        let edit = FileEdits {
            text: analysis.version().clone(),
            edits: vec![Edit::replace(word, format!("marker{ending}"))],
        };
        let files = crate::edits::applied(analysis.files(), &[edit]);
        let finished = Analysis::near(&files, analysis.id(), Span::empty(word.start)).ok()?;
        let java = finished.java_at(word.start);
        let name = java.root().name_at(word.start)?;
        let (class, is_static) = java.expressions().receiver(receiver(name)?)?;
        Some(of_class(&java, &class, is_static, name))
    };
    let has_brackets = analysis.text()[word.end as usize..].starts_with('(');
    let mut items = if has_brackets { with("") } else { with("()").or_else(|| with("();")) }
        .unwrap_or_default();
    if has_brackets {
        items.iter_mut().for_each(|item| item.snippet = None);
    }
    items
}

fn receiver(name: Node) -> Option<Node> {
    name.parent()
        .filter(|call| call.kind() == JavaKind::MethodInvocation)?
        .field(semantics::java::Field::Object)
}

fn of_class(java: &Java, class: &Class, is_static: bool, at: Node) -> Vec<Item> {
    let is_offered = |own: &Visible| match &own.member {
        Member::Declared(own) => {
            let is_of_class = own.holder.has_modifier(JavaKind::Static)
                || own.kind == DeclarationKind::EnumConstant;
            is_of_class == is_static && (!own.is_private() || own.name.root() == at.root())
        }
        Member::Generated(method) => method.is_static == is_static,
        Member::Opaque => false,
    };
    let all = [Namespace::Methods, Namespace::Variables]
        .map(|namespace| java.members().all(class, namespace));
    all.into_iter()
        .flat_map(|own| distinct(own.into_iter().filter(is_offered).collect()))
        .filter_map(|own| item(java, own))
        .collect()
}
