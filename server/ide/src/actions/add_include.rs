//! `%match(Map m)` becomes `%include { util/types/Map.tom } … %match(Map m)`.
//! In Gom, `module M … f(n:int)` becomes `module M imports int … f(n:int)`.

use std::sync::Arc;

use super::{Offers, deeper_indentation, indentation, separator_after};
use base::diagnostic::{Code, Diagnostic};
use base::files::{FileId, FileKind};
use base::paths::distance;
use base::text::Edit;
use semantics::resolve::{self, include_path};
use semantics::signature::{Namespace, STRATEGY, Source, builtin_file, library, standard};
use syntax::Module;
use syntax::NodeKind;

const MOST_OFFERED: usize = 4;

pub fn offer(offers: &mut Offers, diagnostic: &Diagnostic) {
    let source = offers.analysis.source();
    let (name, namespace) = match (diagnostic.code, &source.text[diagnostic.span]) {
        (Code::UnknownSort, "<" | "#") => ("TNode", Namespace::Sorts),
        (Code::UnknownSort, name) => (name, Namespace::Sorts),
        (Code::UnknownOperator, name) => (name, Namespace::Operators),
        (Code::BadStrategy, _) if offers.analysis.signature().sort(STRATEGY).is_none() => {
            (STRATEGY, Namespace::Sorts)
        }
        _ => return,
    };
    let module = source.syntax.modules.iter().find(|module| module.span.contains(diagnostic.span));
    if let (Some(module), Some(_)) = (module, builtin_file(name)) {
        return offers.add(&format!("Import `{name}`"), vec![import(&source.text, module, name)]);
    }
    let mut offered = 0;
    for provider in providers(offers, name, namespace) {
        let (title, edit) = match (module, provider.syntax.modules.first()) {
            (None, _) => {
                let path = written_path(offers, &provider);
                (format!("Add `%include {{ {path} }}`"), include(source, &path))
            }
            (Some(module), Some(imported)) => (
                format!("Import `{}`", imported.short_name()),
                import(&source.text, module, imported.short_name()),
            ),
            (Some(_), None) => continue,
        };
        offered += 1;
        if offered <= MOST_OFFERED {
            offers.add(&title, vec![edit]);
        }
    }
}

/// The files that declare the name: the project's near ones, then the library's, then the project's
/// far ones.
fn providers(offers: &Offers, name: &str, namespace: Namespace) -> Vec<Arc<Source>> {
    let (files, from) = (offers.project.files, offers.analysis.id());
    let standard: Vec<FileId> = library::files()
        .map(|(path, _)| files.identify(&standard::roots()[0].join(path)))
        .collect();
    let declares = |file: &FileId| {
        let source = (file != from).then(|| resolve::source(files, file))?;
        source.declares(name, namespace).then_some(source)
    };
    let mut found = offers.project.scan(
        from,
        &standard,
        |text| {
            matches!(text.file.kind(), FileKind::Fragment | FileKind::Gom) && text.contains(name)
        },
        declares,
    );
    let steps = |source: &Source| {
        distance(&files.projects().address(from), &files.projects().address(&source.id))
    };
    found.retain(|source| {
        source.is_library || !library::has_file_named(source.id.name()) || steps(source).0 <= 1
    });
    found.sort_by_cached_key(|source| match source.is_library {
        true => ((2, usize::MAX), source.id.as_os_str().len()),
        false => (steps(source), 0),
    });
    found
}

fn written_path(offers: &Offers, provider: &Source) -> String {
    let below_root = standard::roots().iter().find_map(|root| provider.id.strip_prefix(root).ok());
    match below_root.map(|path| path.to_string_lossy().replace('\\', "/")) {
        // The files that `sl.tom` includes do not work by themselves.
        Some(path)
            if path == "Strategy.tom"
                || (path.starts_with("sl/") && path != "sl/visitable.tom") =>
        {
            "sl.tom".into()
        }
        Some(path) => path.replace(".gom", ".tom"),
        None => include_path(offers.project.files, offers.analysis.id(), &provider.id),
    }
}

/// Returns the edit that adds an include after the first one, or else at the top of the first
/// class.
fn include(source: &Source, path: &str) -> Edit {
    let (text, regions) = (&**source.text, &source.syntax.regions);
    let directive = format!("%include {{ {path} }}");
    let in_gom = |start| source.syntax.modules.iter().any(|module| module.span.touches(start));
    let first = regions
        .iter()
        .find(|region| region.kind == NodeKind::Include && !in_gom(region.span.start));
    let body = regions
        .iter()
        .find(|region| {
            region.kind == NodeKind::Block
                && !text[..region.span.start as usize].trim_end().ends_with(['(', '='])
        })
        .filter(|_| source.id.kind().is_program());
    let (offset, separator) = match (first, body) {
        (Some(first), _) => {
            separator_after(text, first.span.end, indentation(text, first.span.start))
        }
        (None, Some(body)) => {
            separator_after(text, body.span.start + 1, &deeper_indentation(text, body.span.start))
        }
        (None, None) => return Edit::insert(0, format!("{directive}\n")),
    };
    Edit::insert(offset, separator + &directive)
}

pub(super) fn import(text: &str, module: &Module, name: &str) -> Edit {
    let Some(last) = module.imports.last() else {
        let after_name = &text[module.name.span.end as usize..];
        if after_name.trim_start().starts_with("imports") {
            let keyword_end = text.len() - after_name.trim_start().len() + "imports".len();
            return Edit::insert(keyword_end as u32, format!(" {name}"));
        }
        let (offset, separator) =
            separator_after(text, module.name.span.end, indentation(text, module.span.start));
        return Edit::insert(offset, format!("{separator}imports {name}"));
    };
    Edit::insert(last.span.end, format!(" {name}"))
}
