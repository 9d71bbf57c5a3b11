//! Who calls a method, and what it calls. An operator is called by the places that build it, and by those that
//! match it, and the two are listed apart.

use base::text::{Location, Span};
use semantics::java::{DeclarationKind, Field, Kind as JavaKind, Meaning};
use syntax::outline::{Kind, Outline};

use crate::analysis::Symbol;
use crate::hierarchy::Member;
use crate::uses::{Sought, family};
use crate::{Analysis, Place, Project, place};

/// A caller or a callee, with the places of the calls. One that matches an operator has the kind `Match`.
pub type Call = (Member, Vec<Span>);

pub fn prepare(analysis: &Analysis, offset: u32) -> Option<Member> {
    if let Some(occurrence) = analysis.tom_occurrence_at(offset) {
        return operator(analysis, occurrence.symbol);
    }
    let java = analysis.java();
    let Meaning::Declared(all) = java.meanings().meaning(java.root().name_at(offset)?) else {
        return None;
    };
    all.into_iter()
        .find(|declared| matches!(declared.kind, DeclarationKind::Method | DeclarationKind::Class))
        .map(Member::of_java)
}

fn operator(analysis: &Analysis, symbol: Symbol) -> Option<Member> {
    let Symbol::Operator(id) = symbol else { return None };
    let operator = &analysis.signature()[id];
    let place = place(analysis, &operator.location)?;
    let name = place.text[place.span].into();
    Some(Member {
        name,
        kind: Kind::Operator,
        detail: operator.sort.to_string(),
        declaration: place.span,
        place,
    })
}

fn add(calls: &mut Vec<Call>, member: Member, span: Span) {
    let key = |it: &Member| (it.kind, Location::new(&it.place.text.file, it.place.span));
    match calls.iter_mut().find(|(known, _)| key(known) == key(&member)) {
        Some((_, spans)) => spans.push(span),
        None => calls.push((member, vec![span])),
    }
}

/// Marks a caller or a callee by what the occurrence at a span does with an operator.
fn with_role(member: Member, file: &Analysis, span: Span) -> Member {
    let term = file.tom_occurrence_at(span.start).and_then(|occurrence| occurrence.term);
    match term.map(|term| file.file()[term].is_pattern) {
        Some(true) => Member {
            kind: Kind::Match,
            detail: format!("matches {}", &file.text()[span]),
            ..member
        },
        Some(false) => Member { detail: format!("builds {}", &file.text()[span]), ..member },
        None => member,
    }
}

/// Returns the innermost method, strategy, hook, field or class around a span.
fn innermost(entries: &[Outline], span: Span) -> Option<&Outline> {
    let may_call = |entry: &&Outline| {
        entry.span.contains(span) && !matches!(entry.kind, Kind::Match | Kind::Slot)
    };
    entries.iter().filter(may_call).min_by_key(|entry| entry.span.len())
}

/// Lists the callers, with those that match an operator first.
pub fn incoming(project: Project, analysis: &Analysis, offset: u32) -> Vec<Call> {
    let Some((mut sought, _)) = Sought::at(analysis, offset) else { return vec![] };
    sought.relatives = family::of(project, &sought, None).overridden;
    let of_file = |file: &Analysis| {
        let (entries, mut calls) = (crate::outline::entries(file), Vec::new());
        for used in
            sought.uses_in(file).into_iter().filter(|used| used.is_certain && !used.is_declaration)
        {
            let Some(entry) =
                innermost(&entries, used.span).filter(|entry| entry.name_span != used.span)
            else {
                continue;
            };
            let place = Place { text: file.version().clone(), span: entry.name_span };
            let caller = Member {
                name: entry.name.clone(),
                kind: entry.kind,
                detail: file.id().name().into(),
                place,
                declaration: entry.span,
            };
            add(&mut calls, with_role(caller, file, used.span), used.span);
        }
        calls
    };
    let mut calls: Vec<Call> =
        sought.in_each_file(project, analysis, None, of_file).into_iter().flatten().collect();
    calls.sort_by_key(|(caller, _)| caller.kind != Kind::Match);
    calls
}

/// Lists the methods and the operators that the declaration at an offset names.
pub fn outgoing(analysis: &Analysis, offset: u32) -> Vec<Call> {
    let (entries, java, mut calls) =
        (crate::outline::entries(analysis), analysis.java(), Vec::new());
    let Some(body) = innermost(&entries, Span::empty(offset)).map(|entry| entry.span) else {
        return calls;
    };
    let inside = java
        .root()
        .descendants()
        .filter(|node| node.kind() == JavaKind::MethodInvocation && body.contains(node.span()));
    for name in inside.filter_map(|call| call.field(Field::Name)).filter(|name| !name.is_made()) {
        if let Meaning::Declared(all) = java.meanings().meaning(name) {
            all.into_iter()
                .for_each(|callee| add(&mut calls, Member::of_java(callee), name.span()));
        }
    }
    for occurrence in
        analysis.occurrences().iter().filter(|it| body.contains(it.span) && !it.is_declaration)
    {
        if let Some(callee) = operator(analysis, occurrence.symbol) {
            add(&mut calls, with_role(callee, analysis, occurrence.span), occurrence.span);
        }
    }
    calls
}
