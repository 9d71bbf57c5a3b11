//! Finds the file that an include or an import means, in a project that was never built.

use std::cell::LazyCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::layout::cached;
use super::paths::{distance, extension, is_program, name_of, normalize};
use super::{Document, Settings, Workspace, read_text, standard};
use crate::signature::{Resolver, Source, Target, Unresolved, library};
use crate::text::FilePath;

/// Resolves for one root file, whose settings apply to everything that it includes.
pub struct Search<'w> {
    workspace: &'w Workspace,
    settings: Arc<Settings>,
    root: &'w Path,
}

impl Workspace {
    pub fn resolver<'w>(&'w self, root: &'w Path) -> Search<'w> {
        Search { workspace: self, settings: self.settings(root), root }
    }

    /// The nearest file of the project, ignored or not, whose path ends with `suffix`.
    pub fn nearest_file(&self, from: &Path, suffix: &Path) -> Option<FilePath> {
        self.files_by_distance(from, name_of(suffix))
            .into_iter()
            .find(|path| path.ends_with(suffix))
    }

    fn files_by_distance(&self, from: &Path, name: &str) -> Vec<FilePath> {
        let open = self
            .documents
            .keys()
            .filter(|path| name_of(path) == name && !standard::contains(path))
            .cloned();
        let mut files: Vec<FilePath> = self
            .listings(Some(from))
            .flat_map(|listing| listing.named(name).to_vec())
            .chain(open)
            .collect();
        files.sort_by_cached_key(|path| (distance(folder_of(from), path), path.clone()));
        files
    }

    /// The nearest file that holds the module. A `.gom` file need not be named after it, and a
    /// program may hold it in a `%gom`.
    fn module_file(&self, from: &Path, module: &str, owner: &str) -> Option<FilePath> {
        let rank = |path: &FilePath| module_rank(from, owner, path);
        let named =
            self.files_by_distance(from, &format!("{module}.gom")).into_iter().min_by_key(rank);
        let (best, module) = (named.as_ref().map(rank), module.to_lowercase());
        let reach = named
            .as_ref()
            .and_then(|named| from.ancestors().find(|above| named.starts_with(above)))
            .unwrap_or(Path::new(""));
        // Only files that would win are read.
        let is_holder = |path: &&FilePath| {
            let is_in_reach = || {
                path.as_os_str()
                    .as_encoded_bytes()
                    .starts_with(reach.as_os_str().as_encoded_bytes())
            };
            let would_win = is_in_reach()
                && may_hold_module(path, owner)
                && best.as_ref().is_none_or(|best| rank(path) < *best);
            would_win && self.disk.mentions(path, self.epoch()).modules.contains(&module)
        };
        let listings: Vec<_> = self.listings(Some(from)).collect();
        let holders = listings.iter().flat_map(|listing| listing.sources()).filter(is_holder);
        holders.min_by_key(|path| rank(path)).cloned().or(named)
    }
}

/// Lower is better. Among equally near files, the one whose folder or class is `owner` wins, since
/// Gom files its output under that.
fn module_rank(from: &Path, owner: &str, path: &FilePath) -> impl Ord + use<> {
    let (up, down) = distance(folder_of(from), path);
    (up, !is_owner(path, owner), down, is_program(path), path.clone())
}

fn is_owner(path: &Path, owner: &str) -> bool {
    let own = if is_program(path) {
        name_of(path).rsplit_once('.').map_or("", |(stem, _)| stem)
    } else {
        name_of(folder_of(path))
    };
    own.eq_ignore_ascii_case(owner)
}

fn may_hold_module(path: &Path, owner: &str) -> bool {
    if is_program(path) {
        owner.is_empty() || is_owner(path, owner)
    } else {
        extension(path) == "gom"
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

/// The module whose generated mapping this may be.
fn module_of(written: &Path) -> Option<&str> {
    written
        .file_stem()?
        .to_str()
        .filter(|_| extension(written).eq_ignore_ascii_case("tom"))
        .map(|stem| stem.trim_start_matches('_'))
}

impl Resolver for Search<'_> {
    fn include(&self, from: &Arc<Source>, written: &str) -> Result<Target, Unresolved> {
        let written = PathBuf::from(written.replace('\\', "/"));
        let module = module_of(&written);
        let own = module.and_then(|module| inline_module(from, module));
        let is_own = own
            .and(module)
            .is_some_and(|module| self.looks_generated(&from.path, &written, module));
        match (!is_own).then(|| self.locate(&from.path, &written)).flatten() {
            Some(found) => {
                self.load(&found, module.filter(|_| found.extension() != written.extension()))
            }
            None => {
                Ok(Target { source: from.clone(), module: Some(own.ok_or(Unresolved::NotFound)?) })
            }
        }
    }

    fn import(&self, from: &Arc<Source>, module: &str) -> Result<Target, Unresolved> {
        let short = module.rsplit('.').next().unwrap_or(module);
        let dotted = PathBuf::from(format!("{}.gom", module.replace('.', "/")));
        if let Some(module) = inline_module(from, short) {
            return Ok(Target { source: from.clone(), module: Some(module) });
        }
        let by_package = || {
            self.direct(&from.path, &dotted)
                .or_else(|| self.workspace.nearest_file(self.anchor(&from.path), &dotted))
        };
        let in_library = || {
            self.in_library(Path::new(
                library::files().find(|(path, _)| path.ends_with(&format!("/{short}.gom")))?.0,
            ))
        };
        let found = (short != module)
            .then(by_package)
            .flatten()
            .or_else(|| self.module(&from.path, short, Path::new("")))
            .or_else(in_library);
        self.load(&found.ok_or(Unresolved::NotFound)?, Some(short))
    }
}

impl Search<'_> {
    /// The file that an include means: the one it names, or the one that holds the module it is
    /// generated from.
    pub(super) fn locate(&self, from: &Path, written: &Path) -> Option<FilePath> {
        let module = module_of(written);
        let suffix = LazyCell::new(|| {
            normalize(written).iter().skip_while(|part| *part == "..").collect::<PathBuf>()
        });
        let package = folder_of(folder_of(written));
        let generated = module.filter(|module| self.looks_generated(from, written, module));
        let in_library = || {
            self.in_library(&suffix)
                .or_else(|| self.in_library(&suffix.with_file_name(format!("{}.gom", module?))))
        };
        generated
            .and_then(|module| self.module(from, module, package))
            .or_else(|| self.direct(from, written))
            .or_else(in_library)
            .or_else(|| self.workspace.nearest_file(self.anchor(from), &suffix))
            .or_else(|| self.module(from, module?, package))
            .or_else(|| self.somewhere_in_library(&suffix))
    }

    /// Gom writes module `Term` to `term/Term.tom`, and puts its classes in `term.types` and
    /// `term.strategy`.
    fn looks_generated(&self, from: &Path, written: &Path, module: &str) -> bool {
        let package = module.to_lowercase();
        let names_package = |text: &str| {
            ["types", "strategy"].iter().any(|below| text.contains(&format!("{package}.{below}.")))
        };
        let is_generated = |found: FilePath| {
            let read = || {
                !standard::contains(&found)
                    && read_text(&found).is_ok_and(|text| names_package(&text))
            };
            cached(&self.workspace.layout.generated, &found, read)
        };
        let is_standard =
            || self.in_library(&written.with_file_name(format!("{module}.gom"))).is_some();
        name_of(folder_of(written)) == package
            && !is_standard()
            && self.direct(from, written).is_none_or(is_generated)
    }

    /// The file from which "nearest" is measured.
    fn anchor<'a>(&'a self, from: &'a Path) -> &'a Path {
        if standard::contains(from) { self.root } else { from }
    }

    /// Where Tom itself looks, but for the output folder.
    fn direct(&self, from: &Path, written: &Path) -> Option<FilePath> {
        let folders = self
            .settings
            .include_paths
            .iter()
            .map(PathBuf::as_path)
            .chain([folder_of(from), folder_of(self.root)]);
        self.first_in(folders, written).or_else(|| self.in_library(written))
    }

    fn in_library(&self, written: &Path) -> Option<FilePath> {
        // An installation keeps the mappings for Java in a folder that old programs name.
        self.first_in(
            standard::roots().iter().map(PathBuf::as_path),
            written.strip_prefix("java").unwrap_or(written),
        )
    }

    /// A path through some installation's `java` folder, or one that counts on an `-I` into the
    /// library.
    fn somewhere_in_library(&self, suffix: &Path) -> Option<FilePath> {
        let installed = suffix
            .ancestors()
            .find(|above| above.ends_with("java"))
            .and_then(|above| suffix.strip_prefix(above).ok());
        let below = || {
            library::files()
                .map(|(path, _)| Path::new(path))
                .filter(|path| path.ends_with(suffix))
                .min()
        };
        self.in_library(installed.or_else(below)?)
    }

    fn first_in<'a>(
        &self,
        folders: impl Iterator<Item = &'a Path>,
        written: &Path,
    ) -> Option<FilePath> {
        let workspace = self.workspace;
        let look = |path: &Path| {
            // Even a broken link is there, and is reported rather than passed over.
            let is_on_disk = || path.is_absolute() && path.symlink_metadata().is_ok();
            (workspace.documents.contains_key(path)
                || standard::builtin_text(path).is_some()
                || is_on_disk())
            .then(|| path.into())
        };
        folders
            .map(|folder| folder.join(written))
            .find_map(|path| cached(&workspace.layout.present, &path, || look(&normalize(&path))))
    }

    /// `package` is the path above the module's own folder, as the include writes it.
    fn module(&self, from: &Path, name: &str, package: &Path) -> Option<FilePath> {
        let file = PathBuf::from(format!("{name}.gom"));
        let in_project =
            |written: &Path| self.direct(from, written).filter(|found| !standard::contains(found));
        in_project(&package.join(&file)).or_else(|| in_project(&file)).or_else(|| {
            let (workspace, anchor, owner) = (self.workspace, self.anchor(from), name_of(package));
            let key = folder_of(anchor).join(format!("{owner}:{name}"));
            let on_disk = cached(&workspace.layout.modules, &key, || {
                workspace.module_file(anchor, name, owner)
            });
            let holds = |document: &&Arc<Document>| {
                may_hold_module(&document.path, owner)
                    && document
                        .source()
                        .syntax
                        .modules
                        .iter()
                        .any(|module| module.short_name().eq_ignore_ascii_case(name))
            };
            let open = workspace
                .documents()
                .filter(|document| !standard::contains(&document.path))
                .filter(holds)
                .map(|document| document.path.clone());
            open.chain(on_disk).min_by_key(|path| module_rank(anchor, owner, path))
        })
    }

    fn load(&self, path: &Path, module: Option<&str>) -> Result<Target, Unresolved> {
        let source = self.workspace.source(path).map_err(Unresolved::Unreadable)?;
        let module = module
            .filter(|_| !source.is_gom())
            .map(|name| inline_module(&source, name).ok_or(Unresolved::NotFound));
        Ok(Target { module: module.transpose()?, source })
    }
}

fn inline_module(source: &Source, name: &str) -> Option<usize> {
    source.syntax.modules.iter().position(|module| {
        module.options.is_some() && module.short_name().eq_ignore_ascii_case(name)
    })
}
