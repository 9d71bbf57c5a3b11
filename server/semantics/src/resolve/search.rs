//! Finds the file that an include or an import means. docs/configuration.md gives the order.
//!
//! The answer depends on folders and not on files, so the programs of one folder share it.

use std::cell::LazyCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use base::files::{FileId, Files, Query};
use base::paths::{distance, extension, folder_of, is_within, name_of, normalize};
use base::project::{Listed, Reach};
use base::system::{IGNORES_CASE, differ_in_case_only, folded};
use smol_str::SmolStr;

use super::generated::{Output, names_classes_of, output};
use super::holders::{HOLDERS, is_owner, may_hold_module};
use super::source;
use crate::signature::{Resolver, Source, Target, Unresolved, library, standard};
use syntax::mentions;

/// Resolves for one root file, whose settings apply to everything that it includes.
pub(super) struct Search<'f> {
    files: &'f Files,
    root_folder: Arc<Path>,
}

/// The place from which an include is searched for.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Origin {
    root_folder: Arc<Path>,
    /// The folder of the including file's address.
    folder: Arc<Path>,
    /// The real folder of the including file, if a link makes that a different one.
    real_folder: Option<Arc<Path>>,
}

#[derive(Hash)]
pub(super) struct Located {
    pub file: Option<FileId>,
    /// The file holds the module, and is not itself the mapping.
    is_module: bool,
}

static INCLUDE: Query<(Origin, SmolStr), Located> = Query::compared(|files, (origin, written)| {
    Finder { files, origin }.include(Path::new(&written.replace('\\', "/")))
});

/// Whether a path is one that Gom would write, so that the including file's own `%gom` may be meant.
static LOOKS_GENERATED: Query<(Origin, SmolStr), bool> =
    Query::compared(|files, (origin, written)| {
        let written = PathBuf::from(written.replace('\\', "/"));
        module_of(&written)
            .is_some_and(|module| Finder { files, origin }.looks_generated(&written, module))
    });

static IMPORT: Query<(Origin, SmolStr), Option<FileId>> =
    Query::compared(|files, (origin, module)| Finder { files, origin }.import(module));

/// The file that holds a module, by the folder to search from, the module's name and its owner.
static MODULE: Query<(Arc<Path>, SmolStr, SmolStr), Option<FileId>> =
    Query::compared(|files, (folder, module, owner)| {
        let origin =
            &Origin { root_folder: folder.clone(), folder: folder.clone(), real_folder: None };
        Finder { files, origin }.nearest_holder(module, owner)
    });

/// The nearest file that holds a module, whatever the case of its name. `owner` is the folder or
/// class that Gom files it under.
pub fn module_named(files: &Files, from: &FileId, module: &str, owner: &str) -> Option<FileId> {
    let key = (folder_of(&files.projects().address(from)).into(), module.into(), owner.into());
    Option::clone(&MODULE.get(files, &key))
}

/// The file that holds the module that an import in `from` means.
pub fn imported_module(files: &Files, from: &FileId, module: &str) -> Option<FileId> {
    Option::clone(&IMPORT.get(files, &(Search::new(files, from).origin(from), module.into())))
}

impl<'f> Search<'f> {
    pub fn new(files: &'f Files, root: &FileId) -> Self {
        Self { files, root_folder: folder_of(&files.projects().address(root)).into() }
    }

    fn origin(&self, from: &FileId) -> Origin {
        let folder: Arc<Path> = folder_of(&self.files.projects().address(from)).into();
        let real_folder = Some(folder_of(from)).filter(|real| **real != *folder).map(Arc::from);
        Origin { root_folder: self.root_folder.clone(), folder, real_folder }
    }

    pub fn locate(&self, from: &FileId, written: &str) -> Arc<Located> {
        INCLUDE.get(self.files, &(self.origin(from), written.into()))
    }

    fn load(&self, file: &FileId, module: Option<&str>) -> Result<Target, Unresolved> {
        let _text = self.files.text(file).map_err(Unresolved::Unreadable)?;
        let source = source(self.files, file);
        self.files.hold(&source);
        let module = module.filter(|_| !source.is_gom());
        let module = module.map(|name| inline_module(&source, name).ok_or(Unresolved::NotFound));
        Ok(Target { module: module.transpose()?, source })
    }
}

impl Resolver for Search<'_> {
    fn include(&self, from: &Arc<Source>, written: &str) -> Result<Target, Unresolved> {
        let name = written.rsplit(['/', '\\']).next().unwrap_or_default();
        let module = module_of(Path::new(name));
        let inline = module.and_then(|module| inline_module(from, module));
        let is_own = inline.is_some()
            && *LOOKS_GENERATED.get(self.files, &(self.origin(&from.id), written.into()));
        match (!is_own).then(|| self.locate(&from.id, written)).as_deref() {
            Some(Located { file: Some(file), is_module }) => {
                self.load(file, module.filter(|_| *is_module))
            }
            _ => Ok(Target {
                source: from.clone(),
                module: Some(inline.ok_or(Unresolved::NotFound)?),
            }),
        }
    }

    fn import(&self, from: &Arc<Source>, module: &str) -> Result<Target, Unresolved> {
        let short = short_name(module);
        if let Some(module) = inline_module(from, short) {
            return Ok(Target { source: from.clone(), module: Some(module) });
        }
        let found = IMPORT.get(self.files, &(self.origin(&from.id), module.into()));
        self.load(Option::as_ref(&found).ok_or(Unresolved::NotFound)?, Some(short))
    }
}

struct Finder<'a> {
    files: &'a Files,
    origin: &'a Origin,
}

impl Finder<'_> {
    /// The file that it names, or the one that holds the module it is generated from.
    fn include(&self, written: &Path) -> Located {
        let module = module_of(written);
        let suffix = LazyCell::new(|| {
            normalize(written).iter().skip_while(|part| *part == "..").collect::<PathBuf>()
        });
        let package = folder_of(folder_of(written));
        let generated = module.filter(|module| self.looks_generated(written, module));
        let as_mapping = |file: Option<FileId>| match output(self.files, file.as_ref()?) {
            Some(Output::Mapping(holder)) => Some((holder, true)),
            _ => Some((file?, false)),
        };
        let as_module = |file: Option<FileId>| Some((file?, true));
        let found = as_module(generated.and_then(|module| self.module(module, package)))
            .or_else(|| as_mapping(self.direct(written).or_else(|| self.in_library(&suffix))))
            .or_else(|| {
                as_module(self.in_library(&suffix.with_file_name(format!("{}.gom", module?))))
            })
            .or_else(|| as_mapping(self.nearest_file(&suffix)))
            .or_else(|| as_module(self.module(module?, package)))
            .or_else(|| as_mapping(self.somewhere_in_library(&suffix)));
        let (file, is_module) = found.unzip();
        Located { file, is_module: is_module == Some(true) }
    }

    fn import(&self, module: &str) -> Option<FileId> {
        let short = short_name(module);
        let dotted = PathBuf::from(format!("{}.gom", module.replace('.', "/")));
        let by_package = || self.direct(&dotted).or_else(|| self.nearest_file(&dotted));
        let in_library = || {
            let ending = format!("/{short}.gom");
            self.in_library(Path::new(
                library::files().find(|(path, _)| path.ends_with(&ending))?.0,
            ))
        };
        (short != module)
            .then(by_package)
            .flatten()
            .or_else(|| self.module(short, Path::new("")))
            .or_else(in_library)
    }

    /// Gom writes module `Term` to `term/Term.tom`, and puts its classes in `term.types` and
    /// `term.strategy`.
    fn looks_generated(&self, written: &Path, module: &str) -> bool {
        let package = module.to_lowercase();
        let is_generated = |found: FileId| {
            !standard::contains(&found)
                && self.files.text(&found).is_ok_and(|text| names_classes_of(&text, module))
        };
        let is_standard =
            || self.in_library(&written.with_file_name(format!("{module}.gom"))).is_some();
        name_of(folder_of(written)) == package
            && !is_standard()
            && self.direct(written).is_none_or(is_generated)
    }

    /// The folder from which "nearest" is measured.
    fn anchor(&self) -> &Path {
        let Origin { root_folder, folder, real_folder } = self.origin;
        if standard::contains(real_folder.as_ref().unwrap_or(folder)) {
            root_folder
        } else {
            folder
        }
    }

    /// Looks for an include in the places where Tom itself looks, except for the output folder.
    fn direct(&self, written: &Path) -> Option<FileId> {
        let Origin { root_folder, folder, real_folder } = self.origin;
        let settings = self.files.projects().settings_in(root_folder);
        let near = [Some(folder), real_folder.as_ref(), Some(root_folder)].into_iter().flatten();
        let mut folders =
            settings.include_paths.iter().map(PathBuf::as_path).chain(near.map(Arc::as_ref));
        folders
            .find_map(|folder| self.files.find(&folder.join(written)))
            .or_else(|| self.in_library(written))
    }

    fn in_library(&self, written: &Path) -> Option<FileId> {
        // An installation keeps the mappings for Java in a folder that old programs name.
        let written = written.strip_prefix("java").unwrap_or(written);
        let find = |path: &Path| {
            standard::roots().iter().find_map(|root| self.files.find(&root.join(path)))
        };
        let respelt = || {
            let written = IGNORES_CASE.then(|| written.to_string_lossy().replace('\\', "/"))?;
            find(Path::new(
                library::files().find(|(path, _)| differ_in_case_only(path, &written))?.0,
            ))
        };
        find(written).or_else(respelt)
    }

    /// A path through some installation's `java` folder, or one that counts on an `-I` into the
    /// library.
    fn somewhere_in_library(&self, suffix: &Path) -> Option<FileId> {
        let java = suffix.ancestors().find(|above| above.ends_with("java"));
        let installed = java.and_then(|above| suffix.strip_prefix(above).ok());
        let below = || {
            library::files()
                .map(|(path, _)| Path::new(path))
                .filter(|path| path.ends_with(suffix))
                .min()
        };
        self.in_library(installed.or_else(below)?)
    }

    /// The files of the project with a name, ignored or not.
    fn named(&self, name: &str) -> impl Iterator<Item = Listed> {
        self.files
            .projects()
            .files_named(self.anchor(), name)
            .into_iter()
            .filter(|listed| !listed.file.is_builtin())
    }

    fn nearest_file(&self, suffix: &Path) -> Option<FileId> {
        let comparable = |path: &Path| PathBuf::from(&*folded(&path.to_string_lossy()));
        let found = self
            .named(name_of(suffix))
            .filter(|listed| comparable(&listed.address).ends_with(comparable(suffix)));
        Some(
            found
                .min_by_key(|listed| {
                    (distance(self.anchor(), &listed.address), listed.address.clone())
                })?
                .file,
        )
    }

    /// `package` is the path above the module's own folder, as the include writes it.
    fn module(&self, name: &str, package: &Path) -> Option<FileId> {
        let file = PathBuf::from(format!("{name}.gom"));
        let in_project =
            |written: &Path| self.direct(written).filter(|found| !standard::contains(found));
        in_project(&package.join(&file))
            .or_else(|| in_project(&file))
            .or_else(|| self.nearest_holder(name, name_of(package)))
    }

    /// A `.gom` file need not be named after its module, and a program may hold one in a `%gom`.
    /// Among equally near files, the one whose folder or class is `owner` wins, since Gom files its
    /// output under that.
    fn nearest_holder(&self, module: &str, owner: &str) -> Option<FileId> {
        let anchor = self.anchor();
        let rank = |listed: &Listed| {
            let (up, down) = distance(anchor, &listed.address);
            (
                up,
                !is_owner(listed, owner),
                down,
                listed.file.kind().is_program(),
                listed.address.clone(),
            )
        };
        let named = self.named(&format!("{module}.gom")).min_by_key(rank);
        let best = named.as_ref().map(rank);
        let reach = named
            .as_ref()
            .and_then(|named| anchor.ancestors().find(|above| named.address.starts_with(above)));
        // Only files that would win are read, and none further up than the first that does.
        let may_win =
            |listed: &&Listed| reach.is_none_or(|reach| is_within(reach, &listed.address));
        let listings = self.files.projects().listings(Some(anchor), Reach::Sources);
        let holders: Vec<_> =
            listings.iter().map(|listing| HOLDERS.get(self.files, &listing.root)).collect();
        let open = self.files.projects().open_files();
        let open = open
            .iter()
            .filter(|open| !standard::contains(&open.file) && may_hold_module(open, owner));
        let module = module.to_lowercase();
        let listed = holders.iter().flat_map(|holders| holders.under(owner)).chain(open);
        let mut rivals: Vec<_> = listed
            .filter(may_win)
            .map(|rival| (distance(anchor, &rival.address).0, rival))
            .collect();
        rivals.sort_by_key(|(up, _)| *up);
        let holder = rivals.chunk_by(|one, other| one.0 == other.0).find_map(|equally_near| {
            let rivals = equally_near.iter().map(|&(_, rival)| rival);
            let winners =
                rivals.filter(|rival| best.as_ref().is_none_or(|best| rank(rival) < *best));
            let holds =
                |rival: &&Listed| mentions(self.files, &rival.file).modules.contains(&module);
            winners.filter(holds).min_by_key(|rival| rank(rival))
        });
        holder.or(named.as_ref()).map(|listed| listed.file.clone())
    }
}

/// Returns the last part of a module's name: the `Term` of `a.b.Term`.
fn short_name(module: &str) -> &str {
    module.rsplit('.').next().unwrap_or(module)
}

/// The module whose generated mapping this may be.
fn module_of(written: &Path) -> Option<&str> {
    let stem = written.file_stem()?.to_str()?;
    extension(written).eq_ignore_ascii_case("tom").then(|| stem.trim_start_matches('_'))
}

fn inline_module(source: &Source, name: &str) -> Option<usize> {
    let mut modules = source.syntax.modules.iter();
    modules.position(|module| {
        module.options.is_some() && module.short_name().eq_ignore_ascii_case(name)
    })
}
