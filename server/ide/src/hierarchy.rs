//! The sorts above and below a sort, as one file sees them, and the classes above and below a class.

use smol_str::SmolStr;

use super::{Place, Project, place};
use crate::analysis::{Analysis, Symbol};
use crate::uses::{Sought, family};
use base::text::{Location, Span};
use semantics::java::{Class, Declaration, DeclarationKind, Field, Java, Meaning, Node};
use semantics::signature::SortId;
use syntax::outline::Kind;

pub struct Member {
    pub name: SmolStr,
    pub kind: Kind,
    pub detail: String,
    pub place: Place,
    pub declaration: Span,
}

fn member(analysis: &Analysis, id: SortId) -> Option<Member> {
    let sort = &analysis.signature()[id];
    Some(Member {
        name: sort.name.clone(),
        kind: Kind::Sort,
        detail: String::new(),
        place: place(analysis, sort.location.as_ref()?)?,
        declaration: sort.declaration,
    })
}

pub fn prepare(analysis: &Analysis, offset: u32) -> Option<Member> {
    let of_sort =
        super::navigation::sort_at(analysis, offset).and_then(|sort| member(analysis, sort));
    of_sort.or_else(|| class_at(&analysis.java(), offset).map(Member::of_java))
}

impl Member {
    pub(crate) fn of_java(declared: Declaration) -> Self {
        let owner = declared.scope().parent().and_then(|class| class.field(Field::Name));
        Self {
            name: declared.name.text().into(),
            kind: if declared.kind == DeclarationKind::Class { Kind::Class } else { Kind::Method },
            detail: owner.filter(|name| !name.is_made()).map_or("", Node::text).into(),
            place: Place {
                text: declared.name.file.source.text.clone(),
                span: declared.name.span(),
            },
            declaration: declared.holder.span().to(declared.name.span()),
        }
    }
}

fn class_at<'j>(java: &'j Java, offset: u32) -> Option<Declaration<'j>> {
    let Meaning::Declared(all) = java.meanings().meaning(java.root().name_at(offset)?) else {
        return None;
    };
    all.into_iter().find(|declared| declared.kind == DeclarationKind::Class)
}

/// Lists the project's classes right above a class, or returns `None` if there is no class at the offset.
pub fn superclasses(analysis: &Analysis, offset: u32) -> Option<Vec<Member>> {
    let java = analysis.java();
    let body = class_at(&java, offset)?.holder.field(Field::Body)?;
    let declared = |class: &Class| match java.meanings().of_class(class) {
        Meaning::Declared(all) => all.first().copied().map(Member::of_java),
        _ => None,
    };
    Some(
        java.hierarchy()
            .supertypes(&Class::Declared(body.id))
            .iter()
            .filter_map(declared)
            .collect(),
    )
}

/// Lists the classes right below a class, the anonymous ones too.
pub fn subclasses(project: Project, analysis: &Analysis, offset: u32) -> Option<Vec<Member>> {
    class_at(&analysis.java(), offset)?;
    let (sought, _) = Sought::at(analysis, offset)?;
    let of_file = |file: &Analysis| {
        let java = file.java();
        let is_sought = |class: &Class| {
            java.meanings().of_class(class).locations().contains(&sought.definition)
        };
        let bodies = java.root().descendants().filter(|node| node.kind().is_class_body());
        let below = bodies.filter(|body| {
            java.hierarchy().supertypes(&Class::Declared(body.id)).iter().any(is_sought)
        });
        let described = |body: Node| {
            let class = body.parent()?;
            let anonymous = || {
                let written = class.field(Field::Type)?;
                let place = Place { text: file.version().clone(), span: written.span() };
                let name = format!("new {}", written.text()).into();
                Some(Member {
                    name,
                    kind: Kind::Class,
                    detail: String::new(),
                    place,
                    declaration: class.span(),
                })
            };
            class
                .field(Field::Name)
                .and_then(Node::declaration)
                .map(Member::of_java)
                .or_else(anonymous)
        };
        below.filter_map(described).collect::<Vec<_>>()
    };
    Some(sought.in_each_file(project, analysis, None, of_file).into_iter().flatten().collect())
}

/// A class is implemented by all below it, a method by those that override it, a sort by its operators, and an
/// operator by the patterns that match it.
pub fn implementations(project: Project, analysis: &Analysis, offset: u32) -> Option<Vec<Place>> {
    let (sought, in_tom) = Sought::at(analysis, offset)?;
    let placed = |file: &Analysis, all: Vec<Location>| {
        all.iter().filter_map(|location| place(file, location)).collect()
    };
    match in_tom {
        Some((home, Symbol::Sort(sort))) => {
            let signature = home.signature();
            let written = signature
                .operators_of(sort)
                .iter()
                .map(|&id| &signature[id])
                .filter(|it| !it.is_derived());
            Some(placed(&home, written.map(|operator| operator.location.clone()).collect()))
        }
        Some(_) => {
            let matching = crate::calls::incoming(project, analysis, offset)
                .into_iter()
                .filter(|(it, _)| it.kind == Kind::Match);
            let each = |(caller, spans): (Member, Vec<Span>)| {
                spans.into_iter().map(move |span| Place { span, ..caller.place.clone() })
            };
            Some(matching.flat_map(each).collect())
        }
        None => Some(match subclasses(project, analysis, offset) {
            Some(below) => all_below(project, below),
            None => placed(analysis, family::of(project, &sought, None).overriding),
        }),
    }
}

fn all_below(project: Project, mut pending: Vec<Member>) -> Vec<Place> {
    let mut found: Vec<Place> = Vec::new();
    while let Some(Member { place, name, .. }) = pending.pop() {
        if found
            .iter()
            .all(|known| (&known.text.file, known.span) != (&place.text.file, place.span))
        {
            let home = Analysis::of(project.files, &place.text.file)
                .ok()
                .filter(|_| !name.starts_with("new "));
            pending.extend(
                home.and_then(|home| subclasses(project, &home, place.span.start))
                    .into_iter()
                    .flatten(),
            );
            found.push(place);
        }
    }
    found.sort_by(|one, other| (&one.text.file, one.span).cmp(&(&other.text.file, other.span)));
    found
}

pub fn supersorts(analysis: &Analysis, name: &str) -> Vec<Member> {
    let signature = analysis.signature();
    signature
        .sort(name)
        .and_then(|sort| member(analysis, signature.hierarchy.parent(sort)?))
        .into_iter()
        .collect()
}

pub fn subsorts(analysis: &Analysis, name: &str) -> Vec<Member> {
    let signature = analysis.signature();
    let is_child = |sort: &SortId| {
        signature.hierarchy.parent(*sort).is_some_and(|parent| signature[parent].name == name)
    };
    signature.sorts().filter(is_child).filter_map(|sort| member(analysis, sort)).collect()
}
