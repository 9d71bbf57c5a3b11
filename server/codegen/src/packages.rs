//! The package of each Gom module. A build's options decide it, so it is inferred from what the
//! program and its neighbours import, and else from where the files lie.

use std::path::{Path, PathBuf};

use base::files::{FileId, FileKind, Files, Query};
use base::paths::{folder_of, normalize};
use base::text::Location;
use smol_str::SmolStr;

use super::references::References;
use super::unit::qualified;
use semantics::resolve::module_package;
use semantics::signature::{Signature, Source, standard};
use syntax::java::top_level;

/// A module, with the package of its abstract class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Placed {
    pub file: FileId,
    /// The module's position among the modules of its file.
    pub number: usize,
    pub package: SmolStr,
}

pub(super) struct Packages(Vec<Placed>);

/// The packages of Gom modules that a file names.
static NAMED: Query<FileId, Vec<SmolStr>> = Query::compared(|files, file| {
    let text = files
        .text(file)
        .ok()
        .filter(|text| text.contains("types") || text.contains("AbstractType"));
    let paths = text.map_or(vec![], |text| References::of(&text).paths);
    let mut found: Vec<SmolStr> =
        paths.iter().filter_map(|path| module_package(path)).map(Into::into).collect();
    found.dedup();
    found
});

/// By a folder: those that its files name, and the package that its programs are in.
static NAMED_BESIDE: Query<PathBuf, (Vec<SmolStr>, SmolStr)> = Query::compared(|files, folder| {
    let mut beside = files.projects().files_in(folder);
    beside.retain(|file| matches!(file.kind(), FileKind::Tom | FileKind::Java | FileKind::Gom));
    beside.sort();
    let named = beside.iter().flat_map(|file| NAMED.get(files, file).to_vec()).collect();
    let program = beside.iter().find(|file| file.kind() != FileKind::Gom);
    (named, program.map(|file| top_level(files, file).package.clone()).unwrap_or_default())
});

impl Packages {
    /// Infers the package of each module of a signature. A module that is in `known` keeps its
    /// package.
    pub fn infer(files: &Files, signature: &Signature, known: &[Placed]) -> Self {
        let root = &signature.graph.nodes[0].source;
        let mut all: Vec<Placed> = Vec::new();
        for node in &signature.graph.nodes {
            for number in node.modules() {
                let is_same =
                    |placed: &&Placed| placed.file == node.source.id && placed.number == number;
                if all.iter().any(|placed| is_same(&placed)) {
                    continue;
                }
                let through = node
                    .parent
                    .map(|(parent, link)| &signature.graph.nodes[parent].source.text[link]);
                let package = match known.iter().find(is_same) {
                    Some(known) => known.package.clone(),
                    None => infer(files, root, &node.source, number, through),
                };
                all.push(Placed { file: node.source.id.clone(), number, package });
            }
        }
        Self(all)
    }

    pub fn all(&self) -> &[Placed] {
        &self.0
    }

    /// Returns the package of the module that declares a name.
    pub fn of(&self, signature: &Signature, name: &Location) -> Option<&str> {
        let modules = &signature.graph.source_of(&name.file)?.syntax.modules;
        let holds = |placed: &&Placed| {
            placed.file == name.file && modules[placed.number].span.contains(name.span)
        };
        self.0.iter().find(holds).map(|placed| placed.package.as_str())
    }
}

/// `through` is the include or the import that first led to the module.
fn infer(
    files: &Files,
    root: &Source,
    holder: &Source,
    number: usize,
    through: Option<&str>,
) -> SmolStr {
    let module = &holder.syntax.modules[number];
    let (short, whole) = (module.short_name().to_lowercase(), module.name.text.to_lowercase());
    let is_its = |package: &&SmolStr| package.rsplit('.').next() == Some(&short);
    let unless_named = |usual: SmolStr, by: &Source| {
        let named = NAMED.get(files, &by.id);
        let other = named.iter().find(is_its).filter(|_| !named.contains(&usual));
        other.cloned().unwrap_or(usual)
    };
    if holder.is_library && standard::contains(&holder.id) {
        return unless_named(qualified("tom.library.adt", &short), root);
    }
    if !holder.is_gom() {
        let class = holder.id.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        let usual = qualified(&qualified(&top_level(files, &holder.id).package, &class), &whole);
        return unless_named(usual, holder);
    }
    let beside =
        |source: &Source| NAMED_BESIDE.get(files, folder_of(&files.projects().address(&source.id)));
    let named = |all: &[SmolStr]| all.iter().find(is_its).cloned();
    let by_include = || {
        let folder = folder_of(Path::new(through.filter(|path| path.ends_with(".tom"))?));
        let from = PathBuf::from(top_level(files, &root.id).package.replace('.', "/"));
        let path = normalize(&from.join(folder)).to_string_lossy().replace(['/', '\\'], ".");
        (!path.starts_with('.') && folder.ends_with(&short)).then(|| path.into())
    };
    // A build gives the modules of one folder the same prefix.
    let by_sibling = || {
        let siblings = files.projects().files_in(folder_of(&files.projects().address(&holder.id)));
        let is_sibling = |name: &str| {
            let mut modules = siblings.iter().filter(|file| file.kind() == FileKind::Gom);
            modules.any(|file| file.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case(name)))
        };
        let (named_here, near) = (NAMED.get(files, &root.id), beside(root));
        let mut split =
            named_here.iter().chain(&near.0).filter_map(|package| package.rsplit_once('.'));
        split.find(|(_, name)| is_sibling(name)).map(|(prefix, _)| qualified(prefix, &short))
    };
    named(&NAMED.get(files, &root.id))
        .or_else(|| named(&beside(root).0))
        .or_else(|| named(&beside(holder).0))
        .or_else(|| whole.contains('.').then(|| whole.as_str().into()))
        .or_else(by_sibling)
        .or_else(by_include)
        .unwrap_or_else(|| qualified(&beside(holder).1, &short))
}
