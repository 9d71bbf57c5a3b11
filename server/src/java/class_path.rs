//! The jars and class folders of a project, and the classes in them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use base::files::{FileId, Files};
use base::paths::{extension, folder_of};
use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct ClassPath {
    pub entries: Vec<PathBuf>,
    /// Of the jars, by qualified name.
    classes: FxHashSet<Box<str>>,
}

/// By a project's root and its setting. Each takes a walk of the disk, so it is kept.
#[derive(Default)]
pub struct ClassPaths(Mutex<FxHashMap<Key, Arc<ClassPath>>>);

type Key = (PathBuf, Vec<PathBuf>);

impl ClassPaths {
    /// Fails if the setting names what is not there.
    pub fn of(&self, files: &Files, file: &FileId) -> Result<Arc<ClassPath>, String> {
        let address = files.address(file);
        let folder = folder_of(&address);
        let key = (files.root_of(folder), files.settings_in(folder).class_path.clone());
        if let Some(found) = self.0.lock().get(&key) {
            return Ok(found.clone());
        }
        if let Some(missing) = key.1.iter().find(|entry| !entry.exists()) {
            return Err(format!(
                "`class-path` names `{}`, which does not exist",
                missing.display()
            ));
        }
        let found = Arc::new(ClassPath::new(&key.0, &key.1));
        Ok(self.0.lock().entry(key).or_insert(found).clone())
    }

    pub fn forget(&self) {
        self.0.lock().clear();
    }
}

/// Ignored ones too, since jars seldom are in git.
fn jars_in(folder: &Path) -> Vec<PathBuf> {
    let mut walk = ignore::WalkBuilder::new(folder);
    walk.standard_filters(false).hidden(true).follow_links(true).sort_by_file_name(Ord::cmp);
    walk.filter_entry(|entry| entry.file_name() != "node_modules");
    let paths = walk.build().flatten().map(ignore::DirEntry::into_path);
    paths.filter(|path| extension(path) == "jar" && path.is_file()).collect()
}

impl ClassPath {
    fn new(root: &Path, named: &[PathBuf]) -> Self {
        let installed = std::env::var_os("TOM_HOME")
            .filter(|home| !home.is_empty())
            .and_then(|home| std::path::absolute(home).ok());
        let mut found: Vec<PathBuf> =
            named.iter().filter(|entry| entry.is_dir()).cloned().collect();
        let own = (named.is_empty() && root.is_absolute()).then(|| root.to_owned());
        let jars = named.iter().chain(&own).chain(&installed).flat_map(|entry| jars_in(entry));
        let mut classes = FxHashSet::default();
        // javac gives up on a jar that it cannot read, such as a pointer of Git LFS.
        for jar in jars {
            let Some(archive) = std::fs::File::open(&jar)
                .ok()
                .and_then(|file| zip::ZipArchive::new(std::io::BufReader::new(file)).ok())
            else {
                tracing::warn!("{} is no jar, and is left out", jar.display());
                continue;
            };
            let names = archive.file_names().filter_map(|name| name.strip_suffix(".class"));
            classes.extend(
                names.filter(|name| !name.contains('$')).map(|name| name.replace('/', ".").into()),
            );
            found.push(jar);
        }
        Self { entries: found, classes }
    }

    pub fn has(&self, class: &str) -> bool {
        let mut folders = self.entries.iter().take_while(|entry| extension(entry) != "jar");
        self.classes.contains(class)
            || folders.any(|folder| folder.join(class.replace('.', "/") + ".class").is_file())
    }
}
