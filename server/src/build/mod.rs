//! From Tom files to a jar in the cache: check, run ANTLR, write the Java, and compile what has changed.
//!
//! - `errors` finds what stops a build before javac, and puts javac's own errors in the user's terms.
//! - `parsers` runs ANTLR.
//! - `tests` runs JUnit on what was built.
//! - `classes` compiles, and keeps the classes of each bundle of units.

mod classes;
pub mod errors;
mod parsers;
pub mod tests;

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use base::files::{FileId, FileKind, Files};
use base::paths::folder_of;
use codegen::{Closure, Origin, Surroundings, Unit, gom_classes, runtime_class, units_of};
use ide::analysis::Findings;
use jvm::store::Store;
use jvm::{ClassPath, Jdk};
use rayon::prelude::*;

const LAUNCHER: &str = "tom.library.run.Launcher";

pub enum Failure {
    /// The program has errors.
    Errors(Vec<Findings>),
    /// Another tool refused the program, with these words.
    Refused(String),
    /// The build could not be done.
    Trouble(String),
}

impl From<String> for Failure {
    fn from(cause: String) -> Self {
        Self::Trouble(cause)
    }
}

/// What all files of one build are compiled with.
pub struct Builder<'a> {
    files: &'a Files,
    pub jdk: &'a Jdk,
    pub class_path: Arc<ClassPath>,
    source_level: u32,
    pub store: Store,
}

pub struct Built {
    pub jar: PathBuf,
    pub closure: Closure,
}

/// Returns the units that building a file starts from.
pub fn roots_of(files: &Files, file: &FileId) -> Vec<Arc<Unit>> {
    match file.kind() {
        FileKind::Gom => gom_classes(files, file),
        FileKind::Rules | FileKind::Grammar | FileKind::Jar => vec![],
        _ => units_of(files, file),
    }
}

/// Parts files into groups that can be compiled together. A tree may hold many classes of one name.
pub fn groups(files: &Files, targets: &[FileId]) -> Vec<Vec<FileId>> {
    type Owners<'c> = rustc_hash::FxHashMap<&'c str, &'c Origin>;
    if let [only] = targets {
        return vec![vec![only.clone()]];
    }
    let close = |file| Closure::of(files, roots_of(files, file), Surroundings::NONE);
    let closures: Vec<Closure> = targets.par_iter().map(close).collect();
    let mut groups: Vec<(Vec<FileId>, Owners, Vec<PathBuf>)> = Vec::new();
    for (file, closure) in targets.iter().zip(&closures) {
        let owners = || closure.classes.iter().map(|(class, unit)| (class.as_str(), &unit.origin));
        let class_path = files
            .projects()
            .settings_in(folder_of(&files.projects().address(file)))
            .class_path
            .clone();
        let agrees = |known: &Owners| {
            owners().all(|(class, origin)| known.get(class).is_none_or(|other| *other == origin))
        };
        match groups.iter_mut().find(|(_, known, paths)| *paths == class_path && agrees(known)) {
            Some((members, known, _)) => {
                members.push(file.clone());
                known.extend(owners());
            }
            None => groups.push((vec![file.clone()], owners().collect(), class_path)),
        }
    }
    groups.into_iter().map(|(members, ..)| members).collect()
}

impl<'a> Builder<'a> {
    /// Takes the settings of the folder of a file.
    pub fn new(files: &'a Files, jdk: &'a Jdk, file: &FileId) -> Result<Self, String> {
        let address = files.projects().address(file);
        let source_level =
            jdk.source_level(files.projects().settings_in(folder_of(&address)).source_level)?;
        Ok(Self {
            files,
            jdk,
            class_path: ClassPath::of(files, folder_of(&address))?,
            source_level,
            store: Store::open()?,
        })
    }

    /// Builds some files, with all that they need and with some classes of the runtime.
    pub fn build(&self, targets: &[FileId], of_runtime: &[&str]) -> Result<Built, Failure> {
        let mut roots: Vec<_> =
            targets.iter().flat_map(|file| roots_of(self.files, file)).collect();
        roots.extend(of_runtime.iter().filter_map(|class| runtime_class(class)));
        let mut supplied = Vec::new();
        loop {
            let is_compiled = |class: &str| self.class_path.has(class);
            let closure = Closure::of(
                self.files,
                roots.clone(),
                Surroundings {
                    is_compiled: &is_compiled,
                    supplied: &supplied,
                    lacks_aterms: !is_compiled("aterm.ATerm"),
                },
            );
            errors::before_javac(self.files, targets, &closure.units(), &is_compiled)?;
            let parsers = self.missing_parsers(&closure, &supplied)?;
            if !parsers.is_empty() {
                supplied.extend(parsers);
            } else if !closure.classes.contains_key(LAUNCHER)
                && closure.units().iter().any(|unit| classes::origins(self.files, unit).is_mixed())
            {
                roots.extend(runtime_class(LAUNCHER));
            } else {
                return Ok(Built { jar: self.compile(&closure)?, closure });
            }
        }
    }

    /// Returns the arguments of `java` that give it a built jar and the libraries.
    fn class_path_arguments(&self, built: &Built) -> Result<Vec<OsString>, String> {
        let paths = [built.jar.as_path()].into_iter().chain(self.class_path.paths());
        Ok(vec!["-cp".into(), std::env::join_paths(paths).map_err(|error| error.to_string())?])
    }

    /// Builds a program, and returns the arguments of `java` that start its `main`.
    pub fn build_main(&self, file: &FileId) -> Result<(Built, Vec<OsString>), Failure> {
        let built = self.build(std::slice::from_ref(file), &[])?;
        // A class may inherit its `main`, which `java` then finds or misses.
        let inheriting = || {
            let unit =
                built.closure.roots.first().filter(|unit| unit.classes.contains(&unit.name))?;
            let extends = unit.text.contains(&format!("class {} extends", unit.name));
            extends.then(|| unit.qualified(&unit.name).to_string())
        };
        let Some(main) = built.main_classes(file).into_iter().next().or_else(inheriting) else {
            let name = file.name();
            return Err(Failure::Refused(format!(
                "`{name}` has no method `public static void main(String[] args)`"
            )));
        };
        let mut arguments = self.class_path_arguments(&built)?;
        arguments.extend(built.closure.classes.contains_key(LAUNCHER).then(|| LAUNCHER.into()));
        arguments.push(main.into());
        Ok((built, arguments))
    }
}

impl Built {
    /// Lists the classes of a file that have a `main`, the one of the file's own name first.
    pub fn main_classes(&self, file: &FileId) -> Vec<String> {
        let Some(unit) =
            self.closure.roots.iter().find(|unit| unit.origin == Origin::Source(file.clone()))
        else {
            return vec![];
        };
        let mut names: Vec<String> = [&unit.name]
            .into_iter()
            .chain(&unit.classes)
            .map(|class| unit.qualified(class).into())
            .collect();
        let entry = |class: &String| class.replace('.', "/") + ".class";
        let wanted: Vec<String> = names.iter().map(entry).collect();
        let mut classes =
            jvm::archive::read(&self.jar, |name| wanted.iter().any(|path| path == name))
                .unwrap_or_default();
        names.retain(|class| {
            classes.remove(&entry(class)).is_some_and(|bytes| jvm::class_file::has_main(&bytes))
        });
        names
    }
}
