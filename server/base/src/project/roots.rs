//! The project around a file, and the file's address in it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Projects;
use super::{Listed, Listing, Reach, SETTINGS_FILE};
use crate::files::{FileId, Files, Query};
use crate::paths::{below, folder_of, is_within, name_of};

/// Each workspace folder as it is spelt, and as it really is.
static FOLDERS: Query<(), Vec<(PathBuf, FileId)>> = Query::compared(|files, ()| {
    let folders = files.configuration().folders.iter();
    folders.map(|folder| (folder.clone(), files.identify(folder))).collect()
});

static GUESSED_ROOT: Query<PathBuf, PathBuf> =
    Query::compared(|files, folder| files.projects().guess_root(folder, None));

static OUTSIDE_ADDRESS: Query<FileId, Arc<Path>> = Query::compared(outside_address);

static OPEN_FILES: Query<(), Vec<Listed>> = Query::compared(|files, ()| {
    let mut open: Vec<FileId> = files.open_paths().iter().map(|(_, file)| file.clone()).collect();
    open.sort();
    open.dedup();
    open.into_iter().map(|file| Listed { address: files.projects().address(&file), file }).collect()
});

impl Projects<'_> {
    /// Returns the path by which the project reaches a file, in the client's spelling.
    pub fn address(self, file: &FileId) -> Arc<Path> {
        if file.is_builtin() || !file.is_absolute() {
            return file.real_path().clone();
        }
        let folders = FOLDERS.get(self.files, &());
        let direct = folders.iter().find_map(|(spelt, real)| respelt(file, real, spelt));
        direct.unwrap_or_else(|| Arc::clone(&OUTSIDE_ADDRESS.get(self.files, file)))
    }

    /// Returns a file's address from the root of its project, for use in a message.
    pub fn short_address(self, file: &FileId) -> String {
        let address = self.address(file);
        address
            .strip_prefix(self.root_of(folder_of(&address)))
            .unwrap_or(&address)
            .display()
            .to_string()
    }

    /// Lists the files that are open in the editor, sorted.
    pub fn open_files(self) -> Arc<Vec<Listed>> {
        OPEN_FILES.get(self.files, &())
    }

    /// The root of the project that holds a folder, by address.
    pub fn root_of(self, folder: &Path) -> PathBuf {
        let folders = FOLDERS.get(self.files, &());
        let around = folders.iter().map(|(root, _)| root).filter(|root| folder.starts_with(root));
        around.min().cloned().unwrap_or_else(|| GUESSED_ROOT.get(self.files, folder).to_path_buf())
    }

    /// The listing of the project around `near`, a folder, then those of the workspace's others.
    pub fn listings(self, near: Option<&Path>, reach: Reach) -> Vec<Arc<Listing>> {
        let nearest = near.filter(|folder| folder.is_absolute()).map(|folder| self.root_of(folder));
        let folders = FOLDERS.get(self.files, &());
        let is_apart =
            |root: &&PathBuf| nearest.as_ref().is_none_or(|nearest| !root.starts_with(nearest));
        let others = folders.iter().map(|(root, _)| root).filter(is_apart);
        nearest.iter().chain(others).map(|root| self.listing(root, reach)).collect()
    }

    /// The files of the project around `near`: open ones, and those neither ignored nor excluded.
    pub fn project_files(self, near: Option<&Path>) -> Vec<Listed> {
        let listings = self.listings(near, Reach::Sources);
        let listed = listings.iter().flat_map(|listing| &listing.files);
        let kept = listed.filter(|listed| !self.is_excluded(&listed.address));
        let mut files: Vec<Listed> = self.open_files().iter().chain(kept).cloned().collect();
        files.sort_by(|one, other| one.file.cmp(&other.file));
        files.dedup_by(|one, other| one.file == other.file);
        files
    }

    /// The files of the project around `near` that have a name, ignored ones too.
    pub fn files_named(self, near: &Path, name: &str) -> Vec<Listed> {
        let listings = self.listings(Some(near), Reach::Everything);
        let open = self.open_files();
        let open = open.iter().filter(|open| name_of(&open.address) == name).cloned();
        listings.iter().flat_map(|listing| listing.named(name)).chain(open).collect()
    }

    /// The root of the project that a folder outside any workspace seems to belong to.
    /// Where nothing marks one, `current` will do if it holds the folder.
    pub fn guess_root(self, folder: &Path, current: Option<&Path>) -> PathBuf {
        let home = std::env::home_dir();
        let is_shared = |above: &Path| {
            above.parent().is_none()
                || Some(above) == home.as_deref()
                || above == std::env::temp_dir()
        };
        let candidates = || folder.ancestors().take_while(|above| !is_shared(above));
        let holds = |above: &Path, names: &[&str]| {
            names.iter().any(|name| self.files.find(&above.join(name)).is_some())
        };
        let marked =
            candidates().find(|above| holds(above, &[SETTINGS_FILE, ".git", ".hg", ".svn"]));
        let built = || {
            candidates()
                .filter(|above| holds(above, &["build.xml", "pom.xml", "build.gradle"]))
                .last()
        };
        let above_sources = || {
            let sources = candidates().find(|above| above.ends_with("src"))?;
            sources.parent().filter(|above| !is_shared(above))
        };
        marked
            .or_else(built)
            .or_else(|| candidates().find(|&above| Some(above) == current))
            .or_else(above_sources)
            .unwrap_or(folder)
            .to_owned()
    }
}

/// The path of `file` through `spelt`, if that leads to the file or to a folder above it.
fn respelt(file: &FileId, real: &Path, spelt: &Path) -> Option<Arc<Path>> {
    if real.as_os_str() == spelt.as_os_str() {
        return is_within(real, file).then(|| file.real_path().clone());
    }
    let rest = below(real, file)?;
    Some(if rest.as_os_str().is_empty() { spelt.into() } else { spelt.join(rest).into() })
}

/// A link in the workspace may lead to it, or one in the project of a lone file that is open.
fn outside_address(files: &Files, file: &FileId) -> Arc<Path> {
    let through_links = |listing: &Listing| {
        listing.links.iter().find_map(|link| respelt(file, &link.file, &link.address))
    };
    let in_workspace = files
        .projects()
        .listings(None, Reach::Sources)
        .iter()
        .find_map(|listing| through_links(listing));
    in_workspace.unwrap_or_else(|| {
        let open = files.open_paths().iter().filter(|(path, _)| path.is_absolute());
        let linked = open.filter(|(path, real)| path != real.real_path());
        let found = linked.into_iter().find_map(|(path, real)| {
            let root = files.projects().root_of(folder_of(path));
            respelt(file, &files.identify(&root), &root)
                .or_else(|| through_links(&files.projects().listing(&root, Reach::Sources)))
                .or_else(|| (real == file).then(|| path.clone()))
        });
        found.unwrap_or_else(|| file.real_path().clone())
    })
}
