//! Renames a Gom module. Its name is also that of a file, of a mapping, of a package and of some classes:
//!
//! ```text
//! module Expr    imports Expr    expr/Expr.tom    expr.types.*    ExprAbstractType    ExprAdaptor    Expr.gom
//! ```

use base::files::{FileId, FileKind, Text};
use base::paths::stem;
use base::text::{Edit, Location, Span};
use syntax::HookScope;
use syntax::tokens::{TokenKind, is_keyword, tokens};

use super::javac::errors_in;
use super::trial::{build_breakers, file_after, first_added, view_after};
use super::{Renamed, check_free, check_listed, cite, has_java, suffix};
use crate::edits::check_safe;
use crate::{Analysis, FileEdits, Project};

pub struct Module {
    definition: Location,
    name: String,
}

/// Finds the module that the name at an offset declares, imports or includes, and the word to replace there.
pub fn at(analysis: &Analysis, offset: u32) -> Option<Result<(Module, Span), String>> {
    let nodes = &analysis.signature().graph.nodes;
    let declared = analysis.file().modules.iter().find(|module| module.name.span.touches(offset));
    let linked = || {
        let link = analysis.links().iter().find(|link| link.name.span.touches(offset))?;
        let target = &nodes[*link.target.as_ref().ok()?];
        let module =
            target.source.syntax.modules.get(
                link.target_module.or(target.module).or(target.source.is_gom().then_some(0))?,
            )?;
        let end =
            link.name.span.end - if link.importer.is_none() { ".tom".len() as u32 } else { 0 };
        Some((&target.source.id, module, Span { end, ..link.name.span }))
    };
    let (file, module, written) =
        declared.map(|module| (analysis.id(), module, module.name.span)).or_else(linked)?;
    let name = module.short_name().to_owned();
    if semantics::signature::standard::contains(file) {
        return Some(Err(format!("`{name}` belongs to Tom's standard library")));
    }
    let word = suffix(written, &name);
    Some(Ok((Module { definition: Location::new(file, module.name.span), name }, word)))
}

impl Module {
    /// Returns the edits of the declaration, of its hooks, and of the imports and the includes that lead to it.
    fn edits_in_tom(&self, file: &Analysis, new: &str) -> Vec<Edit> {
        let mut edits = Vec::new();
        let is_this =
            |module: &syntax::Module| Location::new(file.id(), module.name.span) == self.definition;
        for module in file.file().modules.iter().filter(|module| is_this(module)) {
            let hooks = module.hooks.iter().filter(|hook| hook.scope == Some(HookScope::Module));
            let names = hooks
                .map(|hook| &hook.target)
                .chain([&module.name])
                .filter(|name| name.text.ends_with(&self.name));
            edits.extend(names.map(|name| Edit::replace(suffix(name.span, &self.name), new)));
        }
        let leads_here = |span: &Span| {
            at(file, span.start)
                .is_some_and(|found| found.is_ok_and(|(it, _)| it.definition == self.definition))
        };
        for path in file.links().iter().map(|link| link.name.span).filter(leads_here) {
            let mut start = path.start;
            let parts: Vec<&str> = file.text()[path].split(['/', '\\', '.']).collect();
            let last = parts.iter().rposition(|part| part.trim_start_matches('_') == self.name);
            for (position, part) in parts.iter().enumerate() {
                let span = Span { start, end: start + part.len() as u32 };
                if Some(position) == last {
                    edits.push(Edit::replace(suffix(span, &self.name), new));
                } else if Some(position + 1) == last
                    && *part == self.name.to_lowercase()
                    && file.text()[path].ends_with(".tom")
                {
                    edits.push(Edit::replace(span, new.to_lowercase()));
                }
                start = span.end + 1;
            }
        }
        edits
    }

    /// Returns the edits of the package and the classes. Some are named after the file, if `is_moved`.
    fn edits_in_java(&self, text: &Text, new: &str, is_moved: bool) -> Vec<Edit> {
        let words: Vec<Span> =
            tokens(text, Span::new(0, text.len())).map(|token| token.span).collect();
        let word = |at: usize| words.get(at).map_or("", |&span| &text[span]);
        let is_class = |name: &str| {
            name.strip_prefix(&self.name).is_some_and(|ending| {
                ending == "AbstractType" || (is_moved && matches!(ending, "Adaptor" | "Tokens"))
            })
        };
        let package = self.name.to_lowercase();
        let is_in_package = |at: usize| {
            is_class(word(at))
                || (word(at) == "*" && word(at + 1) == ";")
                || (matches!(word(at), "types" | "strategy") && word(at + 1) == ".")
        };
        let edit = |at: usize| match word(at) {
            name if name == self.name
                && at > 0
                && word(at - 1) == "import"
                && text.file.kind() == FileKind::Rules =>
            {
                Some(Edit::replace(words[at], new))
            }
            name if is_class(name) => {
                Some(Edit::replace(words[at], name.replacen(&self.name, new, 1)))
            }
            name if name == package && word(at + 1) == "." && is_in_package(at + 2) => {
                Some(Edit::replace(words[at], new.to_lowercase()))
            }
            _ => None,
        };
        (0..words.len()).filter_map(edit).collect()
    }
}

pub fn rename(project: Project, module: &Module, new: &str) -> Result<Renamed, String> {
    let home = &module.definition.file;
    if is_keyword(&new.to_lowercase()) {
        return Err(format!(
            "Gom would name a package `{}`, which is a Java keyword",
            new.to_lowercase()
        ));
    } else if module.name == new {
        return Ok(Renamed::default());
    }
    check_listed(&Analysis::of(project.files, home).map_err(|reason| reason.to_string())?)?;
    let moved = (home.kind() == FileKind::Gom && stem(home) == module.name)
        .then(|| (home.clone(), format!("{new}.gom")));
    moved.iter().try_for_each(|(file, name)| check_free(project, file, name))?;
    let package = module.name.to_lowercase();
    let is_wanted =
        |text: &Text| [&module.name, &package, new].iter().any(|word| text.contains(word));
    let of_file = |file: &FileId| {
        let text = project.files.text(file).ok()?;
        let analysis = has_java(&text).then(|| Analysis::of(project.files, file).ok()).flatten();
        let declared = analysis
            .iter()
            .flat_map(|it| &it.file().modules)
            .filter(|it| Location::new(file, it.name.span) != module.definition);
        let others: Vec<String> = declared.map(|it| it.short_name().to_lowercase()).collect();
        let sees_it =
            analysis.as_ref().is_some_and(|it| it.signature().graph.source_of(home).is_some());
        let mut edits = analysis.map_or(vec![], |it| module.edits_in_tom(&it, new));
        edits.extend(module.edits_in_java(&text, new, moved.is_some()));
        edits.sort_by_key(|edit| edit.span);
        edits.dedup_by_key(|edit| edit.span);
        Some((FileEdits { text, edits }, sees_it, others))
    };
    let found = project.scan(home, std::slice::from_ref(home), is_wanted, of_file);
    let has_module =
        |name: &str| found.iter().any(|(.., others)| others.iter().any(|other| other == name));
    if has_module(&new.to_lowercase()) {
        return Err(format!("the project has a module `{new}` already"));
    }
    // Where two modules have the name, a file that includes neither could mean either.
    let has_namesake = has_module(&package);
    let mut renamed = Renamed { moved, ..Renamed::default() };
    for (file, sees_it, _) in found.into_iter().filter(|(file, ..)| !file.edits.is_empty()) {
        match (sees_it || !has_namesake, syntax::is_tom(&file.text)) {
            (true, _) => renamed.files.push(file),
            (false, false) => renamed.doubtful.push(file),
            (false, true) => {}
        }
    }
    check_safe(
        project.files,
        &renamed.files.iter().chain(&renamed.doubtful).map(|file| &file.text).collect::<Vec<_>>(),
    )?;
    verify(project, &renamed).map(|()| renamed)
}

/// Fails if an edited file gets a new error, by our checks or by javac's.
fn verify(project: Project, renamed: &Renamed) -> Result<(), String> {
    let (after, moving) = view_after(project.files, &renamed.files, renamed.moved.as_ref());
    let old: Vec<FileId> = renamed
        .files
        .iter()
        .filter(|file| has_java(&file.text))
        .map(|file| file.text.file.clone())
        .collect();
    let new: Vec<FileId> = old.iter().map(|file| file_after(&moving, file).clone()).collect();
    let compiled = |files, targets: &[FileId]| {
        project.compiler.filter(|_| renamed.doubtful.is_empty())?.compile(files, targets, &[])
    };
    let by_javac = compiled(project.files, &old).zip(compiled(&after, &new));
    for (old, new) in old.iter().zip(&new) {
        let [Ok(was), Ok(is)] = [Analysis::of(project.files, old), Analysis::of(&after, new)]
        else {
            continue;
        };
        let (mut known, mut found) = (build_breakers(&was), build_breakers(&is));
        if let Some((before, after)) = &by_javac {
            known.extend(errors_in(before, old));
            found.extend(errors_in(after, new));
        }
        if let Some(error) = first_added(&known, &found) {
            return Err(format!(
                "it would cause an error at {}: {}",
                cite(&is, error.span),
                error.message
            ));
        }
    }
    Ok(())
}

/// The package of a `%gom` starts with the name of its file. Adds the edits for when that file gets a new name.
pub fn follow_class(
    project: Project,
    file: &FileId,
    new: &str,
    edited: &mut Vec<FileEdits>,
) -> Result<(), String> {
    let source = semantics::resolve::source(project.files, file);
    let modules: Vec<String> =
        source.syntax.modules.iter().map(|module| module.short_name().to_lowercase()).collect();
    let old = stem(file).to_lowercase();
    if modules.is_empty() {
        return Ok(());
    } else if is_keyword(&new.to_lowercase()) {
        return Err(format!(
            "Gom would name a package `{}`, which is a Java keyword",
            new.to_lowercase()
        ));
    }
    let of_file = |user: &FileId| {
        let text = project.files.text(user).ok()?;
        let all: Vec<_> = tokens(&text, Span::new(0, text.len())).collect();
        let is_package = |three: &&[syntax::tokens::Token]| {
            three[0].kind == TokenKind::Word
                && text[three[0].span] == old
                && matches!(&text[three[1].span], "." | "/")
                && modules.iter().any(|it| *it == text[three[2].span])
        };
        let edits: Vec<Edit> = all
            .windows(3)
            .filter(is_package)
            .map(|three| Edit::replace(three[0].span, new.to_lowercase()))
            .collect();
        (!edits.is_empty()).then_some(FileEdits { text, edits })
    };
    for found in project.scan(file, std::slice::from_ref(file), |text| text.contains(&old), of_file)
    {
        check_safe(project.files, &[&found.text])?;
        match edited.iter_mut().find(|known| known.text.file == found.text.file) {
            Some(known) => {
                known.edits.extend(found.edits);
                known.edits.sort_by_key(|edit| edit.span);
            }
            None => edited.push(found),
        }
    }
    Ok(())
}
