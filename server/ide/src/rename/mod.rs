//! Renames a declaration everywhere, or says why not.
//!
//! The Java model finds the uses. Where it cannot tell, javac is asked, and what is still in doubt
//! is set apart for the user to decide. Before anything is offered, the edits are tried on a fork
//! of the files, where each use must still be one, and nothing else may have become one.

mod clashes;
mod generated_names;
mod javac;
mod modules;
mod trial;

use std::path::Path;
use std::sync::Arc;

use base::files::{FileId, FileKind, Files, Text};
use base::paths::{extension, folder_of, stem};
use base::text::{Columns, Edit, Span};
use semantics::java::{Class, Declaration, DeclarationKind, Namespace};
use syntax::tokens::{is_identifier, is_keyword};
use trial::Trial;

use crate::analysis::{Analysis, Symbol};
use crate::edits::{check_current, check_safe};
use crate::uses::{FileUses, Reach, Role, Sought, Use, family};
use crate::{FileEdits, Project};

#[derive(Default)]
pub struct Renamed {
    pub files: Vec<FileEdits>,
    /// The edits of names that may just as well be something else.
    pub doubtful: Vec<FileEdits>,
    /// Why the whole rename may change the program, so that the user must agree to it first.
    pub risk: Option<String>,
    /// The file that is named after the declaration, with its new name.
    pub moved: Option<(FileId, String)>,
}

impl Renamed {
    /// Fails if a file to edit is different in a later view. A rename that asks javac takes seconds,
    /// and editors apply its edits to whatever the user has made of the text by then.
    pub fn check_current(&self, later: &Files) -> Result<(), String> {
        check_current(later, self.files.iter().chain(&self.doubtful).map(|file| &file.text))
    }
}

struct Renaming<'a> {
    sought: Sought,
    new: &'a str,
}

/// The part of the name under the cursor that would change: the `L` of `ConsL`.
/// `None` where there is no name.
pub fn prepare(analysis: &Analysis, offset: u32) -> Option<Result<Span, String>> {
    if let Some(module) = modules::at(analysis, offset) {
        return Some(module.map(|(_, word)| word));
    }
    let (word, _) = crate::navigation::origins(analysis, offset)?;
    Some(target(analysis, offset).map(|sought| suffix(word, &sought.name)))
}

fn target(analysis: &Analysis, offset: u32) -> Result<Sought, String> {
    let (word, origins) =
        crate::navigation::origins(analysis, offset).ok_or("there is no name here")?;
    let name = &analysis.text()[word];
    let Some((sought, in_tom)) = Sought::at(analysis, offset) else {
        return Err(match origins.is_empty() {
            true => format!("`{name}` is a Java name whose declaration is out of sight"),
            false => format!("`{name}` cannot be renamed"),
        });
    };
    match in_tom {
        Some((_, Symbol::Link(_))) => Err("rename the included file instead".into()),
        _ if semantics::signature::standard::contains(&sought.definition.file) => {
            Err(format!("`{name}` belongs to Tom's standard library"))
        }
        _ if [analysis.id(), &sought.definition.file]
            .into_iter()
            .any(|file| semantics::resolve::output(analysis.files(), file).is_some()) =>
        {
            Err(format!("`{name}` is in a file that a build generates: rename it in the source"))
        }
        _ if sought.definition.span.is_empty() => {
            Err(format!("`{name}` is a name that Tom generates"))
        }
        None if origins.len() > 1 => {
            Err(format!("this call may mean any of several methods `{name}`"))
        }
        None if sought.name == "main" && sought.reach == Reach::Project => {
            Err("`main` is where Java starts the program".into())
        }
        _ => Ok(sought),
    }
}

fn suffix(word: Span, name: &str) -> Span {
    Span { start: word.end - (name.len() as u32).min(word.len()), end: word.end }
}

pub fn rename(
    project: Project,
    analysis: &Analysis,
    offset: u32,
    new: &str,
) -> Result<Renamed, String> {
    if !is_identifier(new) || is_keyword(new) {
        return Err(format!(
            "`{new}` is not a valid name: it must be a letter, then letters, digits or `_`, and no Java keyword"
        ));
    }
    if let Some(module) = modules::at(analysis, offset) {
        return modules::rename(project, &module?.0, new);
    }
    let mut sought = target(analysis, offset)?;
    if sought.role == Role::Sort && is_keyword(&new.to_lowercase()) {
        return Err(format!(
            "Gom would name a package `{}`, which is a Java keyword",
            new.to_lowercase()
        ));
    }
    if sought.name == new {
        return Ok(Renamed::default());
    }
    let family = family::of(project, &sought, Some(new));
    family.obstacle.map_or(Ok(()), Err)?;
    sought.relatives = family.others;
    let renaming = Renaming { sought, new };
    let (moved, shows_at_run_time) = renaming.effects(project);
    moved.iter().try_for_each(|(file, name)| check_free(project, file, name))?;
    let mut all = renaming.find_uses(project, analysis)?;
    let is_overloaded = renaming.is_overloaded(project);
    let has_doubts =
        |all: &[FileUses]| all.iter().flat_map(|file| &file.uses).any(|used| !used.is_certain);
    let mut witness = None;
    let is_shared_java =
        renaming.sought.role == Role::Declared && renaming.sought.reach == Reach::Project;
    if is_overloaded || is_shared_java || renaming.has_doubtful_names(project, &all) {
        witness = renaming.ask_javac(project, &all);
        witness.iter().for_each(|witness| witness.settle(&mut all));
    }
    // A wrong answer from the user would still compile, and call another overload.
    if is_overloaded && has_doubts(&all) {
        return Err(format!(
            "`{}` is overloaded, and without a JDK and the project's libraries, some of its calls cannot be told apart",
            renaming.sought.name
        ));
    }
    let touched: Vec<&Arc<Text>> =
        all.iter().filter(|file| !file.uses.is_empty()).map(|file| &file.text).collect();
    check_safe(project.files, &touched)?;
    let (mut files, doubtful) = (renaming.edits(&all, true), renaming.edits(&all, false));
    if let Some((file, _)) = &moved {
        modules::follow_class(project, file, new, &mut files)?;
    }
    let bystanders = all
        .iter()
        .filter(|file| file.uses.is_empty() && is_shared_java)
        .map(|file| file.text.clone());
    let trial = Trial::new(&renaming, project.files, &files, moved.as_ref(), bystanders.collect());
    for FileUses { text, .. } in all.iter().filter(|file| file.text.file.kind() == FileKind::Rules)
    {
        crate::rule_files::names::verify(project.files, &trial.after, &text.file, new)?;
    }
    let mut unsure_at = trial.verify()?;
    if unsure_at.is_some() && witness.is_none() {
        witness = renaming.ask_javac(project, &all);
    }
    if let Some(witness) = witness {
        unsure_at = witness.verify(&trial, has_doubts(&all))?.unwrap_or(unsure_at);
    }
    let risk = unsure_at.map(|place| {
        format!("a class around {place} has a supertype whose members are not all known, and it may have a `{new}` too")
    });
    let printed = shows_at_run_time.then(|| {
        format!("the program can print or look up the name `{}` as it runs", renaming.sought.name)
    });
    Ok(Renamed { files, doubtful, risk: risk.or(family.doubt).or(printed), moved })
}

/// Returns the rename of the class or the module that a file is named after, when the file gets a new name.
pub fn following_file(project: Project, file: &FileId, new_path: &Path) -> Option<Renamed> {
    let analysis = Analysis::of(project.files, file).ok()?;
    let address = project.files.projects().address(file);
    let is_in_place =
        folder_of(&address) == folder_of(new_path) && extension(file) == extension(new_path);
    let java = analysis.java();
    let module = analysis
        .file()
        .modules
        .iter()
        .find(|it| it.short_name() == stem(file) && file.kind() == FileKind::Gom);
    let class = || {
        java.root()
            .declared(stem(file))
            .find(|it| it.kind == DeclarationKind::Class)
            .map(|it| it.name.span())
    };
    let name = module.map(|it| it.name.span).or_else(class).filter(|_| is_in_place)?;
    rename(project, &analysis, name.end - 1, stem(new_path)).ok()
}

/// Fails if a file cannot get a name, since another beside it has that one.
fn check_free(project: Project, file: &FileId, name: &str) -> Result<(), String> {
    let beside =
        project.files.projects().files_in(folder_of(&project.files.projects().address(file)));
    let is_rival = |other: &&FileId| {
        *other != file
            && stem(other) == stem(Path::new(name))
            && (other.kind() == FileKind::Gom) == (file.kind() == FileKind::Gom)
    };
    beside
        .iter()
        .find(is_rival)
        .map_or(Ok(()), |other| Err(format!("there is a file `{}` already", other.name())))
}

impl Renaming<'_> {
    /// Returns the file to rename with a class, and whether the program can see the name as it runs.
    fn effects(&self, project: Project) -> (Option<(FileId, String)>, bool) {
        let Sought { definition, name, role, .. } = &self.sought;
        let Some(home) =
            Analysis::of(project.files, &definition.file).ok().filter(|_| *role == Role::Declared)
        else {
            return (None, false);
        };
        let java = home.java();
        let Some(declared) =
            java.root().name_at(definition.span.start).and_then(|name| name.declaration())
        else {
            return (None, false);
        };
        let is_class = declared.kind == DeclarationKind::Class;
        let names_file =
            is_class && declared.scope() == java.root() && stem(&definition.file) == name;
        let moved = names_file.then(|| {
            (definition.file.clone(), format!("{}.{}", self.new, extension(&definition.file)))
        });
        let is_record = |holder: Option<semantics::java::Node>| {
            holder.is_some_and(|it| it.kind() == semantics::java::Kind::RecordDeclaration)
        };
        let is_printed = match declared.kind {
            DeclarationKind::EnumConstant => true,
            DeclarationKind::Field => is_record(declared.scope().parent()),
            _ => is_class && is_record(Some(declared.holder)),
        };
        (moved, is_printed)
    }

    fn find_uses(&self, project: Project, analysis: &Analysis) -> Result<Vec<FileUses>, String> {
        if self.sought.reach == Reach::Project {
            check_listed(analysis)?;
        }
        let of_file = |file: &Analysis| {
            let uses = self.sought.uses_in(file);
            self.check(file, &uses).map(|()| FileUses { text: file.version().clone(), uses })
        };
        let visited = self.sought.in_each_file(project, analysis, Some(self.new), of_file);
        let mut all: Vec<FileUses> = visited.into_iter().collect::<Result<_, _>>()?;
        let grammars = self.sought.uses_in_grammars(project, analysis);
        for FileUses { text, .. } in
            grammars.iter().filter(|file| file.uses.iter().any(|found| found.is_certain))
        {
            let grammar = text.file.name();
            if !self.new.starts_with(char::is_uppercase) {
                return Err(format!(
                    "`{grammar}` uses it as a token, which must start with a capital"
                ));
            }
            if syntax::tokens::tokens(text, Span::new(0, text.len()))
                .any(|token| &text[token.span] == self.new)
            {
                return Err(format!("`{grammar}` already has a `{}`", self.new));
            }
        }
        all.extend(grammars);
        all.extend(self.sought.uses_in_rule_files(project, analysis));
        Ok(all)
    }

    /// The edits for the uses that are certain, or for those that are not.
    fn edits(&self, all: &[FileUses], is_certain: bool) -> Vec<FileEdits> {
        let edit = |used: &Use| {
            let text = if used.is_package { self.new.to_lowercase() } else { self.new.to_owned() };
            Edit::replace(suffix(used.span, &self.sought.name), text)
        };
        let of_file = |FileUses { text, uses }: &FileUses| {
            let edits = uses.iter().filter(|used| used.is_certain == is_certain).map(edit);
            FileEdits { text: text.clone(), edits: edits.collect() }
        };
        all.iter().map(of_file).filter(|file| !file.edits.is_empty()).collect()
    }

    /// Whether it is a method whose class has another of its name.
    fn is_overloaded(&self, project: Project) -> bool {
        let definition = &self.sought.definition;
        let home = Analysis::of(project.files, &definition.file);
        let Some(home) = home.ok().filter(|_| self.sought.role == Role::Declared) else {
            return false;
        };
        let java = home.java();
        let declared =
            java.root().name_at(definition.span.start).and_then(|name| name.declaration());
        let is_method = |declared: &Declaration| declared.kind == DeclarationKind::Method;
        declared.filter(is_method).is_some_and(|method| {
            let class = Class::Declared(method.scope().id);
            let is_other = |member: &semantics::java::Member| {
                member
                    .location()
                    .is_none_or(|at| self.sought.declarations().all(|known| *known != at))
            };
            java.members()
                .member(&class, &self.sought.name, Namespace::Methods)
                .found
                .iter()
                .any(is_other)
        })
    }

    /// Whether some doubtful use is a Java name, which javac can resolve. A word in a string is not.
    fn has_doubtful_names(&self, project: Project, all: &[FileUses]) -> bool {
        all.iter().filter(|file| has_java(&file.text)).any(|FileUses { text, uses }| {
            let mut doubtful = uses.iter().filter(|used| !used.is_certain).peekable();
            doubtful.peek().is_some()
                && Analysis::of(project.files, &text.file).is_ok_and(|file| {
                    let java = file.java();
                    doubtful.any(|used| java.root().name_at(used.span.start).is_some())
                })
        })
    }
}

fn has_java(text: &Text) -> bool {
    !matches!(text.file.kind(), FileKind::Grammar | FileKind::Rules)
}

/// A rename that missed some files would break them.
fn check_listed(analysis: &Analysis) -> Result<(), String> {
    let address = analysis.files().projects().address(analysis.id());
    let listings = analysis
        .files()
        .projects()
        .listings(Some(folder_of(&address)), base::project::Reach::Sources);
    match listings.iter().find(|listing| listing.is_cut) {
        Some(cut) => Err(format!("`{}` has too many files to search them all", cut.root.display())),
        None => Ok(()),
    }
}

fn cite(file: &Analysis, span: Span) -> String {
    format!(
        "{}:{}",
        file.id().name(),
        file.source().position(span.start, Columns::Characters).line + 1
    )
}
