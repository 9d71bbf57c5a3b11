//! Java from a typed Tom program. The same Java is built, run, and checked by javac and jdtls.
//!
//! The user's Java is copied, and a source map leads from each piece of the output back to its origin.
//! Broken code is ordinary input: an island with an error leaves a hole, and the rest is still written.
//!
//! - `patterns` lowers a rule, `plan` decides how to match it, and `write` turns that and all other
//!   islands into text.
//! - `gom` writes the classes of a module, and `packages` infers where a build puts them.
//! - `unit` is the text of one Java file, with its source map.
//! - `closure` gathers all that some files need, from `sources`, Gom modules and the `runtime`.
//!
//! This crate is internal. Any release may change it.
#![doc(hidden)]

mod closure;
mod gom;
mod literals;
mod packages;
mod patterns;
mod plan;
mod program;
mod references;
mod runtime;
mod sources;
mod unit;
mod write;

use std::sync::Arc;

use base::files::{FileId, FileKind, Files, Query};
use base::paths::stem;
use base::text::Span;
pub use closure::{Batch, Closure, Surroundings, batches};
pub use gom::{adaptor, mapping_files, tokens_file};
use packages::Packages;
pub use packages::Placed;
use program::Program;
pub use runtime::runtime_for;
use semantics::resolve::{self, HEADER};
use semantics::signature::api::GomOptions;
pub use sources::{has_package, has_template};
use syntax::java::{Bodies, TopLevel, java_file, top_level};
pub use unit::{Origin, Unit};
use write::Writer;

/// Units that are only of use together, such as the classes of one Gom module.
pub type Bundle = Arc<Vec<Arc<Unit>>>;

static PROGRAM: Query<FileId, Unit> = Query::large(|files, file| write_program(files, file, &[]));

/// Writes the Java of a file that has a class. `known` are the modules whose packages are settled.
pub fn write_program(files: &Files, file: &FileId, known: &[Placed]) -> Unit {
    let TopLevel { package, classes } = &*top_level(files, file);
    let mut unit = Unit::new(package, stem(file), Origin::Source(file.clone()));
    unit.classes.clone_from(classes);
    let Ok(text) = files.text(file) else { return unit };
    let whole = Span::new(0, text.len());
    if file.kind() == FileKind::Java && !syntax::has_island(&text) {
        unit.copy(&text, whole);
        return unit;
    }
    let signature = resolve::signature(files, file);
    let packages = Packages::infer(files, &signature, known);
    unit.modules = packages.all().to_vec();
    unit.make(&format!("{HEADER} from {}. Do not edit.\n", file.name()));
    Writer::new(&Program::new(files, signature, packages), &mut unit).java(whole);
    unit
}

fn program(files: &Files, file: &FileId) -> Arc<Unit> {
    let unit = PROGRAM.get(files, file);
    files.hold(&unit);
    unit
}

/// The units that hold the Java of a file: its program's, and the classes of its hooks. There are
/// none for a fragment that nothing includes, or for a host other than Java.
pub fn units_of(files: &Files, file: &FileId) -> Vec<Arc<Unit>> {
    let root = resolve::root_of(files, file);
    let mut units = Vec::new();
    if root.kind().is_program() && java_file(files, &root, Bodies::None).is_java() {
        units.push(program(files, &root));
    } else if root.kind() != FileKind::Gom {
        return units;
    }
    let has_hooks = |file| {
        resolve::source(files, file).syntax.modules.iter().any(|module| !module.hooks.is_empty())
    };
    if has_hooks(file) {
        units.extend(gom_classes(files, file).into_iter().filter(|class| class.has_copies()));
    }
    units
}

/// Lists the Gom modules that a file holds or reaches, each with its package.
pub fn modules_of(files: &Files, file: &FileId) -> Vec<Placed> {
    Packages::infer(files, &resolve::signature(files, file), &[]).all().to_vec()
}

/// The package of each Gom module of a signature.
pub fn module_packages(
    files: &Files,
    signature: &semantics::signature::Signature,
) -> Vec<smol_str::SmolStr> {
    Packages::infer(files, signature, &[])
        .all()
        .iter()
        .map(|module| module.package.clone())
        .collect()
}

/// Returns the classes of the modules that a file holds, with the options that they state.
pub fn gom_classes(files: &Files, file: &FileId) -> Vec<Arc<Unit>> {
    let all = modules_of(files, file);
    let declared = all.iter().filter(|module| module.file == *file);
    declared
        .flat_map(|module| gom::classes(files, module, GomOptions::default(), &all).to_vec())
        .collect()
}

/// Returns the classes of one module, with its congruence strategies if they are wanted.
pub fn module_classes(
    files: &Files,
    module: &Placed,
    options: GomOptions,
    known: &[Placed],
    with_congruences: bool,
) -> Vec<Arc<Unit>> {
    let congruences = with_congruences.then(|| gom::congruences(files, module, options, known));
    gom::classes(files, module, options, known)
        .iter()
        .chain(congruences.iter().flat_map(|all| all.iter()))
        .cloned()
        .collect()
}

/// Returns a class of the runtime, such as `tom.library.run.Launcher`.
pub fn runtime_class(name: &str) -> Option<Arc<Unit>> {
    runtime::bundle(name)?.iter().find(|unit| unit.qualified(&unit.name) == name).cloned()
}

/// Lists the classes of the runtime that a program would name.
pub fn runtime_classes() -> impl Iterator<Item = &'static str> {
    let is_public = |class: &&str| {
        ["sl", "utils", "xml"]
            .iter()
            .any(|package| class.starts_with(&format!("tom.library.{package}.")))
    };
    runtime::public_classes().filter(is_public)
}

/// Returns the source of a class of the runtime, given its qualified name.
pub fn runtime_source(class: &str) -> Option<&'static str> {
    let (package, name) = class.strip_prefix("tom.library.")?.split_once('.')?;
    ::runtime::classes().find(|it| it.package == package && it.name == name).map(|it| it.text)
}
