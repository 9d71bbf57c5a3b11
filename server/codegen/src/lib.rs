//! A Tom file as plain typed Java, for a Java compiler to judge. It is never run.
//!
//! The user's Java is copied, and each island becomes Java with the same scopes, types, checked
//! exceptions and flow:
//!
//! | Tom | Java |
//! |---|---|
//! | `p -> { … }` | `if (Tom.test()) { final T x$1 = Tom.any(); { … } }`, or `while` if `p` has a star |
//! | `` `f(g(x), e) `` | `Tom.<T>term(x$1, new U[]{e})`: the array checks `e` against its slot |
//! | `%strategy` | a nested class, with a method for each `visit` |
//! | a mapping | a method for each member that the program uses |
//! | `%include` | the fragment's own projection |
//! | a Gom module | classes with Gom's API, which hold the hooks |
//!
//! - `unit` is the text and its source map.
//! - `writer`, `rules`, `terms` and `mappings` write a program, and `gom` the classes of a module.
//! - `packages` infers where a build puts those.
//! - `closure` gathers all that one file needs, from `sources`, Gom modules and the `runtime`.
#![doc(hidden)]

mod closure;
mod gom;
mod mappings;
mod packages;
mod references;
mod rules;
mod runtime;
mod sources;
mod terms;
mod unit;
mod writer;

use std::sync::Arc;

use base::files::{FileId, FileKind, Files, Query};
use base::text::Span;
pub use closure::{Batch, Closure, batches};
use packages::Packages;
pub use sources::{has_package, has_template};
pub use unit::{Origin, Unit};
use writer::{Program, Writer};

use semantics::resolve;
use syntax::java::{Bodies, TopLevel, java_file, top_level};

/// The class that stands in for all that Tom's own code would do.
const HELPER: &str = "tom$.Tom";

/// No such class exists, so a compiler reports it once, where we drop that, and then takes it for
/// any type.
const UNKNOWN: &str = "$Unknown";

static PROGRAM: Query<FileId, Unit> = Query::large(|files, file| {
    let signature = resolve::signature(files, file);
    let packages = Packages::infer(files, &signature, &[]);
    let TopLevel { package, classes } = &*top_level(files, file);
    let name = file.file_stem().unwrap_or_default().to_string_lossy();
    let mut unit = Unit::new(package, &name, Origin::Source(file.clone()));
    unit.classes.clone_from(classes);
    unit.modules = packages.all().to_vec();
    unit.may_throw = signature.operators().any(|id| signature[id].is_fresh);
    let program = Program::new(files, signature, packages);
    let text = program.signature.graph.nodes[0].source.text.clone();
    Writer::new(&program, 0, &mut unit).java(Span::new(0, text.len()));
    unit
});

/// For a file that has a class. Plain Java is its own projection.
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
    let modules = match units.first() {
        Some(program) => program.modules.clone(),
        None => Packages::infer(files, &resolve::signature(files, &root), &[]).all().to_vec(),
    };
    for module in modules.iter().filter(|module| module.file == *file) {
        let classes = gom::classes(files, module, &modules);
        units.extend(classes.iter().filter(|class| class.has_copies()).cloned());
    }
    units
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

/// Every class that Gom would write for the modules of a file.
pub fn gom_classes(files: &Files, file: &FileId) -> Vec<Arc<Unit>> {
    let packages = Packages::infer(files, &resolve::signature(files, file), &[]);
    let declared = packages.all().iter().filter(|module| module.file == *file);
    declared.flat_map(|module| gom::classes(files, module, packages.all()).to_vec()).collect()
}
