//! Finds the file that an include or an import means, in a project that was never built.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::listing::name_of;
use super::paths::{distance, extension, is_program, normalize};
use super::{Settings, Workspace, standard};
use crate::signature::{Resolver, Source, Target, Unresolved, library};
use crate::text::FilePath;

/// Resolves for one root file, whose settings apply to everything that it includes.
struct Search<'w> {
    workspace: &'w Workspace,
    settings: Arc<Settings>,
    root: &'w Path,
}

impl Workspace {
    pub fn resolver<'w>(&'w self, root: &'w Path) -> impl Resolver {
        Search { workspace: self, settings: self.settings(root), root }
    }

    /// The nearest file of the project, ignored or not, whose path ends with `suffix`.
    pub fn nearest_file(&self, from: &Path, suffix: &Path) -> Option<FilePath> {
        self.files_by_distance(from, name_of(suffix)).into_iter().find(|path| path.ends_with(suffix))
    }

    fn files_by_distance(&self, from: &Path, name: &str) -> Vec<FilePath> {
        let open = self.documents.keys().filter(|path| name_of(path) == name && !standard::contains(path)).cloned();
        let mut files: Vec<FilePath> = self.listings(Some(from)).flat_map(|listing| listing.named(name).to_vec()).chain(open).collect();
        files.sort_by_cached_key(|path| (distance(folder_of(from), path), path.clone()));
        files
    }

    /// The nearest `.gom` file of that name, or a nearer program that holds the module in a `%gom`.
    fn module_file(&self, from: &Path, module: &str) -> Option<FilePath> {
        let folder = folder_of(from);
        let gom = self.files_by_distance(from, &format!("{module}.gom")).into_iter().next();
        let is_nearer = |path: &Path| gom.as_ref().is_none_or(|gom| distance(folder, path).0 < distance(folder, gom).0);
        let is_holder = |path: &&FilePath| {
            is_program(path) && is_nearer(path) && self.mentions(path).inline_modules.iter().any(|name| name == module)
        };
        let listings: Vec<_> = self.listings(Some(from)).filter(|_| gom.as_ref().is_none_or(|gom| distance(folder, gom).0 > 0)).collect();
        let holders = listings.iter().flat_map(|listing| listing.sources()).filter(is_holder);
        holders.min_by_key(|path| (distance(folder, path), *path)).cloned().or(gom)
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

impl Resolver for Search<'_> {
    fn include(&self, from: &Arc<Source>, written: &str) -> Result<Target, Unresolved> {
        let written = written.replace('\\', "/");
        let path = Path::new(&written);
        let module = path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default().trim_start_matches('_');
        let folder = path.parent().map(name_of).unwrap_or_default();
        let looks_generated = extension(path) == "tom" && folder == module.to_lowercase();
        let direct = self.direct(from, path);
        let is_hand_written = direct.as_ref().is_some_and(|found| standard::contains(found) || !self.is_generated(found));
        if looks_generated && !is_hand_written && let Some(target) = self.module(from, module) {
            return target;
        }
        let suffix: PathBuf = normalize(path).iter().skip_while(|part| *part == "..").collect();
        let in_library = || self.in_library(&suffix).or_else(|| self.in_library(&suffix.with_file_name(format!("{module}.gom"))));
        let nearest = || Some(self.workspace.nearest_file(self.anchor(from), &suffix)?.to_path_buf());
        match direct.or_else(in_library).or_else(nearest) {
            Some(found) => self.load(&found, None),
            None if extension(path) == "tom" => self.module(from, module).unwrap_or(Err(Unresolved::NotFound)),
            None => Err(Unresolved::NotFound),
        }
    }

    fn import(&self, from: &Arc<Source>, module: &str) -> Result<Target, Unresolved> {
        let short = module.rsplit('.').next().unwrap_or(module);
        let dotted = PathBuf::from(format!("{}.gom", module.replace('.', "/")));
        let by_package = || Some(self.workspace.nearest_file(self.anchor(from), &dotted)?.to_path_buf());
        if short != module && let Some(found) = self.direct(from, &dotted).or_else(by_package) {
            return self.load(&found, None);
        }
        let in_library = || {
            let (path, _) = library::files().find(|(path, _)| path.ends_with(&format!("/{short}.gom")))?;
            Some(self.load(&self.in_library(Path::new(path))?, None))
        };
        self.module(from, short).or_else(in_library).unwrap_or(Err(Unresolved::NotFound))
    }
}

impl Search<'_> {
    fn exists(&self, path: &Path) -> bool {
        self.workspace.documents.contains_key(path) || standard::builtin_text(path).is_some() || self.workspace.layout.is_present(path)
    }

    /// The file from which "nearest" is measured.
    fn anchor<'a>(&'a self, from: &'a Source) -> &'a Path {
        if from.is_library { self.root } else { &from.path }
    }

    /// Where Tom itself looks, but for the output folder.
    fn direct(&self, from: &Source, path: &Path) -> Option<PathBuf> {
        let beside = [folder_of(&from.path), folder_of(self.root)];
        let folders = self.settings.include_paths.iter().map(PathBuf::as_path).chain(beside);
        folders.map(|folder| normalize(&folder.join(path))).find(|path| self.exists(path)).or_else(|| self.in_library(path))
    }

    fn in_library(&self, path: &Path) -> Option<PathBuf> {
        standard::roots().iter().map(|root| normalize(&root.join(path))).find(|path| self.exists(path))
    }

    /// Gom puts the class of sort `T` in a package `….types`, and its strategies in `….strategy`.
    fn is_generated(&self, path: &Path) -> bool {
        let package = name_of(folder_of(path));
        let names_package = |text: &str| ["types", "strategy"].iter().any(|below| text.contains(&format!("{package}.{below}.")));
        self.workspace.source(path).is_ok_and(|source| names_package(&source.text))
    }

    fn module(&self, from: &Arc<Source>, name: &str) -> Option<Result<Target, Unresolved>> {
        if let Some(module) = inline_module(from, name) {
            return Some(Ok(Target { source: from.clone(), module: Some(module) }));
        }
        let beside = self.direct(from, Path::new(&format!("{name}.gom"))).map(FilePath::from);
        let found = beside.or_else(|| {
            let (anchor, modules) = (self.anchor(from), &self.workspace.layout.modules);
            let key = (folder_of(anchor).to_owned(), name.into());
            let known = modules.get(&key).map(|found| found.clone());
            known.unwrap_or_else(|| {
                let found = self.workspace.module_file(anchor, name);
                modules.insert(key, found.clone());
                found
            })
        })?;
        Some(self.load(&found, Some(name)))
    }

    fn load(&self, path: &Path, module: Option<&str>) -> Result<Target, Unresolved> {
        let source = self.workspace.source(path).map_err(Unresolved::Unreadable)?;
        let module = module.filter(|_| !source.is_gom()).map(|name| inline_module(&source, name).ok_or(Unresolved::NotFound));
        Ok(Target { module: module.transpose()?, source })
    }
}

fn inline_module(source: &Source, name: &str) -> Option<usize> {
    source.syntax.modules.iter().position(|module| module.options.is_some() && module.short_name() == name)
}
