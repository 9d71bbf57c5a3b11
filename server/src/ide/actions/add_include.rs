//! `%match(Map m)` becomes `%include { util/types/Map.tom } … %match(Map m)`.
//! In Gom, `module M … f(n:int)` becomes `module M imports int … f(n:int)`.

use std::sync::Arc;

use super::{Offers, indentation, separator_after};
use crate::diagnostic::{Code, Diagnostic};
use crate::signature::{STRATEGY, Source, builtin_file, library};
use crate::syntax::Module;
use crate::text::{Edit, FilePath};
use crate::workspace::paths::{distance, include_path, is_program};
use crate::workspace::standard;

const MOST_OFFERED: usize = 4;

pub fn offer(offers: &mut Offers, diagnostic: &Diagnostic) {
    let source = offers.analysis.source();
    let (name, is_sort) = match (diagnostic.code, &source.text[diagnostic.span]) {
        (Code::UnknownSort, "<" | "#") => ("TNode", true),
        (Code::UnknownSort, name) => (name, true),
        (Code::UnknownOperator, name) => (name, false),
        (Code::BadStrategy, _) if offers.analysis.signature().sort(STRATEGY).is_none() => {
            (STRATEGY, true)
        }
        _ => return,
    };
    let module = source.syntax.modules.iter().find(|module| module.span.contains(diagnostic.span));
    if let (Some(module), Some(_)) = (module, builtin_file(name)) {
        return offers.add(&format!("Import `{name}`"), vec![import(&source.text, module, name)]);
    }
    let mut offered = 0;
    for provider in providers(offers, name, is_sort) {
        let (title, edit) = match (module, provider.syntax.modules.first()) {
            (None, _) => {
                let path = written_path(source, &provider);
                (format!("Add `%include {{ {path} }}`"), include(source, &path))
            }
            (Some(module), Some(imported)) => (
                format!("Import `{}`", imported.name.text),
                import(&source.text, module, &imported.name.text),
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
fn providers(offers: &Offers, name: &str, is_sort: bool) -> Vec<Arc<Source>> {
    let from = &offers.analysis.source().path;
    let standard =
        library::files().map(|(path, _)| FilePath::from(standard::roots()[0].join(path)));
    let declares = |source: Arc<Source>| {
        (source.path != *from && !is_program(&source.path) && source.declares(name, is_sort))
            .then_some(source)
    };
    let mut found = offers.project.scan(
        Some(from),
        &standard.collect::<Vec<_>>(),
        |text| text.contains(name),
        declares,
    );
    found.retain(|source| {
        source.is_library
            || !library::has_file_named(source.file_name())
            || distance(from, &source.path).0 <= 1
    });
    found.sort_by_cached_key(|source| match source.is_library {
        true => (2, usize::MAX, source.path.as_os_str().len()),
        false => (distance(from, &source.path).0, distance(from, &source.path).1, 0),
    });
    found
}

fn written_path(from: &Source, provider: &Source) -> String {
    let below_root =
        standard::roots().iter().find_map(|root| provider.path.strip_prefix(root).ok());
    match below_root.map(|path| path.to_string_lossy().replace('\\', "/")) {
        // Its parts do not stand alone.
        Some(path)
            if path == "Strategy.tom"
                || (path.starts_with("sl/") && path != "sl/visitable.tom") =>
        {
            "sl.tom".into()
        }
        Some(path) => path.replace(".gom", ".tom"),
        None => include_path(&from.path, &provider.path),
    }
}

/// After the first include, or else at the top of the first class.
fn include(source: &Source, path: &str) -> Edit {
    let (text, regions) = (&*source.text, &source.syntax.regions);
    let directive = format!("%include {{ {path} }}");
    let in_gom = |start| source.syntax.modules.iter().any(|module| module.span.touches(start));
    let first =
        regions.iter().find(|region| region.kind == "include" && !in_gom(region.span.start));
    let body = regions
        .iter()
        .find(|region| {
            region.kind == "block"
                && !text[..region.span.start as usize].trim_end().ends_with(['(', '='])
        })
        .filter(|_| is_program(&source.path));
    let (offset, separator) = match (first, body) {
        (Some(first), _) => {
            separator_after(text, first.span.end, indentation(text, first.span.start))
        }
        (None, Some(body)) => separator_after(
            text,
            body.span.start + 1,
            &format!("{}  ", indentation(text, body.span.start)),
        ),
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
