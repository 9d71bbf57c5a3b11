//! The errors in one file's declarations and includes.

mod gom;
mod hooks;
mod mappings;
mod names;

pub use mappings::members_of;
pub use names::{is_restricted, restricted_names};
use rustc_hash::FxHashMap;

use super::{GOM_BUILTINS, Link, MOST_INCLUDE_DEPTH, Signature, Unresolved};
use base::diagnostic::{Code, Diagnostic};
use base::text::Edit;
use syntax::{Domain, File, Island, Match, MatchKind, Name};

pub fn check_declarations(signature: &Signature, node: usize) -> Vec<Diagnostic> {
    let file = &signature.graph.nodes[node];
    let mut errors: Vec<Diagnostic> = file.links.iter().filter_map(unresolved).collect();
    errors.extend(signature.duplicates.get(&node).into_iter().flatten().cloned());
    mappings::check(signature, &file.source, &mut errors);
    errors.extend(repeated_visits(&file.source.syntax));
    file.modules().for_each(|module| gom::check(signature, node, module, &mut errors));
    errors
}

fn unresolved(link: &Link) -> Option<Diagnostic> {
    let Name { text: name, span } = &link.name;
    Some(match link.target.as_ref().err()? {
        Unresolved::NotFound if link.importer.is_some() => Diagnostic::new(
            Code::IncludeNotFound,
            *span,
            format!("cannot find the Gom module `{name}`"),
        )
        .help("an import names a builtin sort, or a `.gom` file of the project")
        .suggest(name, GOM_BUILTINS.iter().map(|(sort, _)| *sort)),
        Unresolved::NotFound if let Some(file) = with_extension(name) => {
            Diagnostic::new(Code::IncludeNotFound, *span, format!("cannot find `{name}`"))
                .help(format!("an include names the whole file: `{file}`"))
                .fix(format!("Change to `{file}`"), Edit::replace(*span, file))
        }
        Unresolved::NotFound => Diagnostic::new(
            Code::IncludeNotFound,
            *span,
            format!("cannot find `{name}`"),
        )
        .help("if the file is outside the project, add its folder to `include-paths` in `tom.toml`")
        .suggest(name, super::library::files().map(|(path, _)| path)),
        Unresolved::Unreadable(reason) => {
            Diagnostic::new(Code::BadInclude, *span, format!("cannot include `{name}`: {reason}"))
        }
        Unresolved::TooDeep => Diagnostic::new(
            Code::LimitExceeded,
            *span,
            format!("includes nest more than {MOST_INCLUDE_DEPTH} files deep here"),
        ),
    })
}

/// The library file that is meant by `sl`, `sl.t`, `"sl.tom"` or `<sl.tom>`.
fn with_extension(written: &str) -> Option<String> {
    let bare = written.trim_matches(['"', '\'', '<', '>', ';']);
    let file = format!("{}.tom", bare.rsplit_once('.').map_or(bare, |(stem, _)| stem));
    (file != written && super::library::text(&file).is_some()).then_some(file)
}

fn duplicate_slots(operator: &Name, domain: &Domain, errors: &mut Vec<Diagnostic>) {
    if domain.slots().len() < 2 {
        return;
    }
    let mut seen = FxHashMap::default();
    for name in domain.slots().iter().map(|slot| &slot.name).filter(|name| !name.text.is_empty()) {
        if let Some(first) = seen.insert(&name.text, name.span) {
            let message = format!("`{}` has two slots named `{}`", operator.text, name.text);
            errors.push(
                Diagnostic::new(Code::DuplicateSlot, name.span, message)
                    .related(first, "first declared here"),
            );
        }
    }
}

fn repeated_parameter(parameters: &[Name], code: Code) -> Option<Diagnostic> {
    let mut seen = FxHashMap::default();
    parameters.iter().find_map(|name| {
        let first = seen.insert(&name.text, name.span)?;
        let message = format!("two parameters are named `{}`", name.text);
        Some(Diagnostic::new(code, name.span, message).related(first, "first declared here"))
    })
}

/// Each `visit` becomes a method that is named after its sort.
fn repeated_visits(file: &File) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let mut pending: Vec<&Island> = file.islands.iter().collect();
    while let Some(island) = pending.pop() {
        let Island::Scope(scope) = island else { continue };
        pending.extend(&scope.islands);
        let mut seen = FxHashMap::default();
        for island in &scope.islands {
            if let Island::Match(Match { kind: MatchKind::Visit(sort), .. }) = island
                && let Some(first) = seen.insert(&sort.text, sort.span)
            {
                let message = format!("this strategy visits `{}` twice", sort.text);
                let error = Diagnostic::new(Code::BadStrategy, sort.span, message);
                errors.push(
                    error.related(first, "first visited here").help("move these rules there"),
                );
            }
        }
    }
    errors
}
