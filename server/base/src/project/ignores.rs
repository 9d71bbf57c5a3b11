//! What git ignores, by git's own rules.
//!
//! Ignore files count from the root of the repository down, or with no repository from the root
//! of the project. A file that git tracks is never ignored, whatever matches it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use gix_index::hash::Kind;
use ignore::Match;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::files::{Files, Query};
use crate::paths::{folder_of, normalize};

/// What applies to the entries of one folder.
#[derive(Default)]
pub(super) struct Rules {
    /// The nearest last, each with the file that it comes from.
    patterns: Vec<Arc<(Gitignore, PathBuf)>>,
    /// The root of the git repository that the folder is in.
    repository: Option<PathBuf>,
    /// The folder itself is ignored, by this file, and is entered only for what git tracks.
    ignored_by: Option<PathBuf>,
}

pub(super) enum Verdict {
    Taken,
    Ignored { by: PathBuf },
}

/// The user's own ignore file, which `core.excludesFile` names and every repository obeys.
static GLOBAL_IGNORES: LazyLock<Option<PathBuf>> =
    LazyLock::new(ignore::gitignore::gitconfig_excludes_path);

/// The ignore rules of a folder. The key is the top folder of the walk, and then the folder itself.
static RULES: Query<(Arc<Path>, Arc<Path>), Rules> = Query::new(compute_rules);

/// The files that the repository at a root tracks, sorted, with `/` between folders.
static TRACKED: Query<PathBuf, Vec<Box<[u8]>>> =
    Query::compared(|files, root| tracked(files, root));

pub(super) fn rules(files: &Files, top: &Arc<Path>, folder: &Arc<Path>) -> Arc<Rules> {
    RULES.get(files, &(top.clone(), folder.clone()))
}

/// The highest folder whose ignore files count for a walk from `root`.
pub(super) fn top_for(files: &Files, root: &Path) -> Arc<Path> {
    let repository = root.ancestors().find(|above| files.find(&above.join(".git")).is_some());
    let top: Arc<Path> =
        repository.map_or_else(|| files.projects().root_of(root).into(), Arc::from);
    // Whoever opens or names an ignored folder wants it. A home folder that is a repository often
    // ignores everything.
    let is_ignored = rules(files, &top, &root.into()).ignored_by.is_some();
    if is_ignored { root.into() } else { top }
}

fn compute_rules(files: &Files, (top, folder): &(Arc<Path>, Arc<Path>)) -> Rules {
    let entries = files.folder(&files.identify(folder));
    let mut added = Rules::default();
    if entries.has(".git") {
        added.repository = Some(folder.to_path_buf());
        GLOBAL_IGNORES.iter().for_each(|file| added.read(files, folder, file));
        added.read(files, folder, &common_git_folder(files, folder).join("info/exclude"));
    } else if folder != top && folder.starts_with(top) {
        let above = rules(files, top, &folder_of(folder).into());
        added.ignored_by = above.matched(folder, true).map(PathBuf::from);
        added.patterns.clone_from(&above.patterns);
        added.repository.clone_from(&above.repository);
    }
    for name in [".gitignore", ".ignore"].into_iter().filter(|name| entries.has(name)) {
        added.read(files, folder, &folder.join(name));
    }
    added
}

impl Rules {
    fn read(&mut self, files: &Files, folder: &Path, file: &Path) {
        let Ok(text) = files.text(&files.identify(file)) else { return };
        let mut builder = GitignoreBuilder::new(folder);
        // Git passes over a line that is no pattern.
        str::lines(&text).for_each(|line| _ = builder.add_line(None, line));
        let patterns = builder.build().ok().filter(|patterns| !patterns.is_empty());
        self.patterns.extend(patterns.map(|patterns| Arc::new((patterns, file.to_owned()))));
    }

    /// The file whose pattern ignores an entry.
    fn matched(&self, path: &Path, is_folder: bool) -> Option<&Path> {
        let nearest = self.patterns.iter().rev().find_map(|pattern| {
            match pattern.0.matched(path, is_folder) {
                Match::None => None,
                Match::Ignore(_) => Some(Some(pattern.1.as_path())),
                Match::Whitelist(_) => Some(None),
            }
        });
        self.ignored_by.as_deref().or(nearest.flatten())
    }

    pub fn verdict(&self, files: &Files, path: &Path, is_folder: bool) -> Verdict {
        match self.matched(path, is_folder) {
            Some(by) if !self.tracks(files, path) => Verdict::Ignored { by: by.to_owned() },
            _ => Verdict::Taken,
        }
    }

    /// Whether git tracks the path itself, or something below it.
    pub fn tracks(&self, files: &Files, path: &Path) -> bool {
        let Some(root) = &self.repository else { return false };
        let Ok(relative) = path.strip_prefix(root) else { return false };
        let parts: Vec<&[u8]> = relative.iter().map(|part| part.as_encoded_bytes()).collect();
        let tracked = TRACKED.get(files, root);
        let first_from = |start: &[u8]| {
            tracked.get(tracked.partition_point(|tracked_path| **tracked_path < *start))
        };
        let name = parts.join(&b'/');
        let inside = [&name[..], b"/"].concat();
        first_from(&name).is_some_and(|first| **first == *name)
            || first_from(&inside).is_some_and(|first| first.starts_with(&inside))
    }
}

/// In a work tree or a submodule, `.git` is a file that names the folder.
fn git_folder(files: &Files, root: &Path) -> PathBuf {
    let dot_git = root.join(".git");
    let text = files.text(&files.identify(&dot_git)).ok();
    let named = text.and_then(|text| Some(root.join(text.strip_prefix("gitdir:")?.trim())));
    named.map_or(dot_git, |named| normalize(&named))
}

/// The work trees of one repository share a folder, which holds `info/exclude`.
fn common_git_folder(files: &Files, root: &Path) -> PathBuf {
    let folder = git_folder(files, root);
    match files.text(&files.identify(&folder.join("commondir"))) {
        Ok(named) => normalize(&folder.join(named.trim())),
        Err(_) => folder,
    }
}

/// The index is read rather than git run, since a repository's settings can make git run its code.
fn tracked(files: &Files, root: &Path) -> Vec<Box<[u8]>> {
    let Some(path) = files.binary_file(&git_folder(files, root).join("index")) else {
        return vec![];
    };
    // The checksum tells which hash the repository uses.
    let read = |hash| gix_index::File::at(&path, hash, false, Default::default()).ok();
    let index = std::panic::catch_unwind(|| read(Kind::Sha1).or_else(|| read(Kind::Sha256)));
    let Ok(Some(index)) = index else { return vec![] };
    index.entries().iter().map(|entry| entry.path(&index).to_vec().into()).collect()
}
