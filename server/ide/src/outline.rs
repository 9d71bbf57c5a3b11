//! A file's outline: Java's classes and members, Tom's declarations, and the matches in them.

use semantics::java::{self, Declaration, DeclarationKind, Field, Java};
use syntax::outline::{Kind, Outline};
use syntax::{Match, MatchKind};

use crate::Analysis;
use crate::markup::type_text;

/// A client walks the outline by recursion.
const MOST_DEPTH: usize = 30;

pub fn outline(analysis: &Analysis) -> Vec<Outline> {
    nested(entries(analysis))
}

/// Lists the entries of the outline, not yet nested.
pub(crate) fn entries(analysis: &Analysis) -> Vec<Outline> {
    let java = analysis.java();
    let mut all = Vec::new();
    let mut pending = syntax::outline::outline(analysis.file());
    while let Some(mut entry) = pending.pop() {
        pending.append(&mut entry.children);
        all.push(entry);
    }
    all.extend(java.root().descendants().filter_map(|node| of_java(&java, node.declaration()?)));
    all.extend(
        analysis.file().matches().into_iter().filter_map(|block| of_match(analysis.text(), block)),
    );
    all
}

/// Each entry goes into the nearest earlier one that holds it.
pub(crate) fn nested(mut all: Vec<Outline>) -> Vec<Outline> {
    all.sort_by_key(|entry| (entry.span.start, std::cmp::Reverse(entry.span.end), entry.name_span));
    let mut top = Vec::new();
    let mut open: Vec<Outline> = Vec::new();
    for entry in all.into_iter().map(Some).chain([None]) {
        let is_inside = |open: &[Outline]| {
            let pair = open.last().zip(entry.as_ref()).filter(|_| open.len() < MOST_DEPTH);
            pair.is_some_and(|(outer, inner)| {
                outer.span.contains(inner.span) && outer.span != inner.span
            })
        };
        while !is_inside(&open)
            && let Some(done) = open.pop()
        {
            open.last_mut().map_or(&mut top, |outer| &mut outer.children).push(done);
        }
        open.extend(entry);
    }
    top
}

fn of_java(java: &Java, declaration: Declaration) -> Option<Outline> {
    let Declaration { name, holder, .. } = declaration;
    let parameters = || {
        let types: Vec<String> =
            declaration.parameters().map(|parameter| type_text(java, parameter)).collect();
        format!("({})", types.join(", "))
    };
    let (kind, detail) = match (declaration.kind, holder.kind()) {
        // A strategy and its parameters are Tom's entries.
        _ if name.is_made() || holder.is_made() => return None,
        (DeclarationKind::Class, java::Kind::EnumDeclaration) => (Kind::Enum, String::new()),
        (DeclarationKind::Class, java::Kind::InterfaceDeclaration) => {
            (Kind::Interface, String::new())
        }
        (DeclarationKind::Class, _) => (Kind::Class, String::new()),
        (DeclarationKind::Method, _) => {
            (Kind::Method, format!("{} -> {}", parameters(), type_text(java, declaration)))
        }
        (DeclarationKind::Constructor, _) => (Kind::Constructor, parameters()),
        (DeclarationKind::Field | DeclarationKind::EnumConstant, _) => {
            (Kind::Field, type_text(java, declaration))
        }
        _ => return None,
    };
    // In `int a, b;` each has its own part.
    let is_shared =
        holder.children().filter(|child| child.role() == Some(Field::Declarator)).nth(1).is_some();
    let span = if is_shared { name.parent()?.span() } else { holder.span() };
    Some(Outline {
        name: name.text().into(),
        detail,
        kind,
        span,
        name_span: name.span(),
        children: vec![],
    })
}

fn of_match(text: &str, block: &Match) -> Option<Outline> {
    const LONGEST: usize = 60;
    let name = match &block.kind {
        MatchKind::Visit(sort) => format!("visit {}", sort.text),
        MatchKind::Subjects(subjects) if subjects.is_empty() => "%match".into(),
        MatchKind::Subjects(subjects) => {
            let written = &text[subjects[0].span.to(subjects[subjects.len() - 1].span)];
            let words: Vec<&str> = written.split_whitespace().take(LONGEST).collect();
            format!("%match({})", words.join(" ").chars().take(LONGEST).collect::<String>())
        }
        _ => return None,
    };
    let detail = base::diagnostic::counted(block.rules.len(), "rule");
    Some(Outline {
        name: name.into(),
        detail,
        kind: Kind::Match,
        span: block.span,
        name_span: block.keyword,
        children: vec![],
    })
}
