//! The search for a declaration by name.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use base::files::{FileId, FileKind, Query};
use rayon::prelude::*;
use syntax::is_tom;
use syntax::java::{Bodies, DeclarationKind, Field, Node, java_file};
use syntax::may_declare;
use syntax::outline::{Declared, Kind, Outline, declared_in};

use super::{Place, Project};
use crate::rule_files::{RuleFile, display};

const MOST_FOUND: usize = 256;

/// The declarations of a file. Only their names are kept, so that its tree can be freed.
static DECLARED: Query<FileId, Arc<[Declared]>> =
    Query::new(|files, file| match files.text(file) {
        Ok(_) if let Some(rules) = RuleFile::of(&files.holding_nothing(), file) => {
            let declared = |Outline { name, kind, span, name_span, .. }| Declared {
                name,
                parent: "".into(),
                kind,
                span,
                name_span,
            };
            display::outline(&rules).into_iter().map(declared).collect()
        }
        Ok(text) if (may_declare(&text) || file.kind() == FileKind::Tom) && is_tom(&text) => {
            let files = files.holding_nothing();
            let of_tom = declared_in(&semantics::resolve::source(&files, file).syntax);
            let java = java_file(&files, file, Bodies::None);
            of_tom.iter().cloned().chain(java.root().descendants().filter_map(of_java)).collect()
        }
        _ => Arc::default(),
    });

fn of_java(name: Node) -> Option<Declared> {
    let declared = name.declaration().filter(|it| !it.name.is_made() && !it.holder.is_made())?;
    let kind = match declared.kind {
        DeclarationKind::Class => Kind::Class,
        DeclarationKind::Method => Kind::Method,
        DeclarationKind::Field | DeclarationKind::EnumConstant => Kind::Field,
        _ => return None,
    };
    let owner = declared
        .scope()
        .parent()
        .and_then(|class| class.field(Field::Name))
        .filter(|it| !it.is_made());
    let (parent, span) = (owner.map_or("", Node::text).into(), declared.holder.span());
    Some(Declared { name: name.text().into(), parent, kind, span, name_span: name.span() })
}

/// Finds the declarations of the project whose names match a query, the best matches first.
pub fn search(project: Project, query: &str) -> Vec<(Place, Declared)> {
    let listed = project.files.projects().project_files(None);
    let pending = listed.par_iter().filter(|_| !project.is_cancelled.load(Ordering::Relaxed));
    let declared: Vec<_> =
        pending.map(|listed| (&listed.file, DECLARED.get(project.files, &listed.file))).collect();
    let all =
        declared.iter().flat_map(|(file, entries)| entries.iter().map(move |entry| (*file, entry)));
    let rank = |entry: &Declared| {
        Some((closeness(&entry.name, query)?, entry.kind == Kind::Slot, entry.name.len()))
    };
    let mut found: Vec<_> = all
        .filter(|(_, entry)| entry.kind != Kind::Hook)
        .filter_map(|(file, entry)| Some((rank(entry)?, file, entry)))
        .collect();
    found.sort_by_key(|(rank, ..)| *rank);
    let placed = found.into_iter().take(MOST_FOUND).filter_map(|(_, file, entry)| {
        Some((Place { text: project.files.text(file).ok()?, span: entry.name_span }, entry.clone()))
    });
    placed.collect()
}

/// Lower is closer: the same name, a prefix, a part, or the letters in order.
pub(super) fn closeness(name: &str, query: &str) -> Option<u8> {
    let mut letters = name.bytes();
    if !query.bytes().all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(&wanted))) {
        return None;
    }
    let position = name.to_ascii_lowercase().find(&query.to_ascii_lowercase());
    Some(match position {
        _ if name == query => 0,
        Some(0) => 1,
        Some(_) => 2,
        None => 3,
    })
}
