//! The file of the project that declares a class.
//!
//! A tree has many source roots, and many classes of one name. A file's own root comes first, and
//! the others only serve a name that nothing else explains.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use base::files::{FileId, FileKind, Files, Query};
use base::paths::{distance, folder_of};
use base::project::Reach;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use syntax::java::{TopLevel, top_level};

/// The programs of a folder, by their names without the extension. Tom writes `A.java` from `A.t`.
static BY_STEM: Query<PathBuf, FxHashMap<SmolStr, FileId>> = Query::new(|files, folder| {
    let mut programs = files.projects().files_in(folder);
    programs.retain(|file| matches!(file.kind(), FileKind::Tom | FileKind::Java));
    programs.sort_by_key(|file| file.kind() == FileKind::Tom);
    programs
        .into_iter()
        .filter_map(|file| Some((file.file_stem()?.to_str()?.into(), file)))
        .collect()
});

/// By the root of a project: the last parts of the paths of its folders that hold programs.
static PACKAGES: Query<PathBuf, FxHashSet<SmolStr>> = Query::new(|files, root| {
    let listing = files.projects().listing(root, Reach::Everything);
    let programs = listing
        .files
        .iter()
        .filter(|listed| matches!(listed.file.kind(), FileKind::Tom | FileKind::Java));
    let folders: FxHashSet<&Path> =
        programs.filter_map(|listed| folder_of(&listed.address).strip_prefix(root).ok()).collect();
    let endings = |folder: &Path| {
        let parts: Vec<_> = folder.iter().map(|part| part.to_string_lossy()).collect();
        (0..parts.len()).map(|first| parts[first..].join(".").into()).collect::<Vec<_>>()
    };
    folders.into_iter().flat_map(endings).collect()
});

/// Whether some folder of the project around `from` could be that package.
pub fn has_package(files: &Files, from: &FileId, package: &str) -> bool {
    let root = files.projects().root_of(folder_of(&files.projects().address(from)));
    root.is_absolute() && PACKAGES.get(files, &root).contains(package)
}

/// Whether a build would write that class from a template. `own` is the package of `from`.
pub fn has_template(
    files: &Files,
    from: &FileId,
    from_package: &str,
    package: &str,
    class: &str,
) -> bool {
    Sources::new(files, from, from_package).places(package).any(|folder| {
        let named = |ending| folder.join(format!("{class}.java.{ending}"));
        ["in", "template", "tmpl"].iter().any(|ending| files.find(&named(ending)).is_some())
    })
}

/// The classes that one file sees.
pub(super) struct Sources<'f> {
    files: &'f Files,
    folder: Arc<Path>,
    package: SmolStr,
    /// The source roots: the file's own, if its folder is named after its package, and those of the
    /// settings.
    roots: Vec<PathBuf>,
}

impl<'f> Sources<'f> {
    pub fn new(files: &'f Files, from: &FileId, package: &str) -> Self {
        let folder: Arc<Path> = folder_of(&files.projects().address(from)).into();
        let parts: Vec<&str> = package.split('.').filter(|part| !part.is_empty()).collect();
        let source_root =
            folder.ancestors().nth(parts.len()).filter(|_| folder.ends_with(parts.join("/")));
        let settings = files.projects().settings_in(&folder);
        let roots = source_root
            .into_iter()
            .map(Path::to_owned)
            .chain(settings.source_paths.iter().cloned())
            .collect();
        Self { files, folder, package: package.into(), roots }
    }

    fn declares(&self, file: &FileId, package: &str, name: &str) -> bool {
        let TopLevel { package: declared_package, classes } = &*top_level(self.files, file);
        // A file with a syntax error may show no class.
        declared_package == package
            && (classes.is_empty() || classes.iter().any(|class| class == name))
    }

    /// Lists the folders where a package would be, below the file's source roots.
    fn places(&self, package: &str) -> impl Iterator<Item = PathBuf> {
        let below = self.roots.iter().map(|root| root.join(package.replace('.', "/")));
        let beside = (package == self.package).then(|| self.folder.to_path_buf());
        beside.into_iter().chain(below).filter(|folder| folder.is_absolute())
    }

    pub fn folders(&self, package: &str) -> Vec<Arc<FxHashMap<SmolStr, FileId>>> {
        let programs = self.places(package).map(|folder| BY_STEM.get(self.files, &folder));
        programs.filter(|all| !all.is_empty()).collect()
    }

    pub fn near(
        &self,
        folders: &[Arc<FxHashMap<SmolStr, FileId>>],
        package: &str,
        name: &str,
    ) -> Option<FileId> {
        folders
            .iter()
            .filter_map(|all| all.get(name))
            .find(|file| self.declares(file, package, name))
            .cloned()
    }

    /// Finds a class that is declared in the file of another class of the same folder.
    pub fn secondary(&self, name: &str) -> Option<FileId> {
        let beside = self.folder.is_absolute().then(|| BY_STEM.get(self.files, &*self.folder))?;
        let holds = |file: &&FileId| {
            let TopLevel { package, classes } = &*top_level(self.files, file);
            *package == self.package && classes.iter().any(|class| class == name)
        };
        beside.values().filter(holds).min().cloned()
    }

    /// Finds the nearest file of a name, anywhere in the project.
    pub fn nearest_named(&self, name: &str) -> Option<FileId> {
        let named = self.files.projects().files_named(&self.folder, name).into_iter();
        Some(
            named
                .min_by_key(|listed| {
                    (distance(&self.folder, &listed.address), listed.address.clone())
                })?
                .file,
        )
    }

    /// Finds the nearest file that declares a class, in any source root. The default package is not
    /// searched, since that of one folder is seldom that of another.
    pub fn far(&self, package: &str, name: &str) -> Option<FileId> {
        if package.is_empty() {
            return None;
        }
        let mut named: Vec<_> = ["t", "java"]
            .iter()
            .flat_map(|kind| {
                self.files.projects().files_named(&self.folder, &format!("{name}.{kind}"))
            })
            .collect();
        named.sort_by_cached_key(|listed| {
            (
                distance(&self.folder, &listed.address).0,
                listed.file.kind() != FileKind::Tom,
                listed.address.clone(),
            )
        });
        named.into_iter().map(|listed| listed.file).find(|file| self.declares(file, package, name))
    }
}
