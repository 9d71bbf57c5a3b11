//! The jars and class folders that a folder's sources are compiled against.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use base::files::{Files, Query};
use base::paths::{distance, extension, folder_of, name_of, normalize};
use base::project::Reach;
use rustc_hash::FxHashSet;
use zip::ZipArchive;

use crate::class_file::outline;

#[derive(Clone, Default)]
pub struct ClassPath {
    /// The first entry that has a class gives it.
    entries: Vec<Entry>,
    /// The jars that cannot be read, each with the reason. javac would give up on them.
    pub left_out: Vec<(PathBuf, String)>,
}

#[derive(Clone)]
enum Entry {
    Folder(PathBuf),
    Jar(PathBuf, Classes),
}

/// The top-level classes of a jar, by qualified name.
type Classes = Arc<FxHashSet<Box<str>>>;

/// The class path of the sources in a folder.
static IN_FOLDER: Query<PathBuf, Result<Arc<ClassPath>, String>> = Query::new(|files, folder| {
    let mut class_path = ClassPath::default();
    let named = &files.projects().settings_in(folder).class_path;
    for entry in named {
        class_path.add_named(files, entry)?;
    }
    if named.is_empty() && folder.is_absolute() {
        let mut jars = jars_below(files, &files.projects().root_of(folder));
        jars.sort_by_key(|jar| distance(folder, jar));
        class_path.add_jars(files, jars);
    }
    let installed = std::env::var_os("TOM_HOME").filter(|home| !home.is_empty());
    if let Some(home) = installed.and_then(|home| std::path::absolute(home).ok()) {
        class_path.add_jars(files, jars_below(files, &normalize(&home)));
    }
    Ok(Arc::new(class_path))
});

/// The classes of a jar, or the reason why it is none, as a pointer of Git LFS is not.
static CLASSES: Query<PathBuf, Result<Classes, String>> = Query::new(|files, jar| {
    let archive = open(&files.binary_file(jar).ok_or("it is not a regular file")?)?;
    let names = archive.file_names().filter_map(|name| name.strip_suffix(".class"));
    let top_level = names.filter(|name| !name.contains('$'));
    Ok(Arc::new(top_level.map(|name| name.replace('/', ".").into()).collect()))
});

pub(crate) fn open(jar: &Path) -> Result<ZipArchive<BufReader<File>>, String> {
    let file = File::open(jar).map_err(|error| error.to_string())?;
    ZipArchive::new(BufReader::new(file)).map_err(|_| "it is no zip archive".into())
}

/// The text of a jar's manifest, with its continued lines joined.
pub fn manifest_of(jar: &Path) -> Option<String> {
    let mut text = String::new();
    open(jar).ok()?.by_name("META-INF/MANIFEST.MF").ok()?.read_to_string(&mut text).ok()?;
    Some(text.replace("\r\n", "\n").replace("\n ", ""))
}

/// The jars at any depth of a folder, in order of path. Ignored ones count, since few are in git.
fn jars_below(files: &Files, folder: &Path) -> Vec<PathBuf> {
    let listing = files.projects().listing(folder, Reach::Everything);
    listing.jars.iter().map(|jar| jar.address.to_path_buf()).collect()
}

impl ClassPath {
    /// The class path of the sources in a folder. It fails if the setting names what is not there.
    pub fn of(files: &Files, folder: &Path) -> Result<Arc<Self>, String> {
        Result::clone(&IN_FOLDER.get(files, folder))
    }

    /// Adds an entry of the setting `class-path`.
    fn add_named(&mut self, files: &Files, entry: &Path) -> Result<(), String> {
        let is_wildcard = matches!(name_of(entry), "*" | "*.jar");
        let path = if is_wildcard { folder_of(entry) } else { entry };
        if files.find(path).is_none() {
            return Err(format!("`class-path` names `{}`, which does not exist", path.display()));
        }
        if !files.is_folder(path) {
            self.add_jars(files, vec![path.into()]);
            return Ok(());
        }
        let mut jars = jars_below(files, path);
        if is_wildcard {
            jars.retain(|jar| folder_of(jar) == path);
        } else {
            self.entries.push(Entry::Folder(path.into()));
        }
        self.add_jars(files, jars);
        Ok(())
    }

    fn add_jars(&mut self, files: &Files, jars: Vec<PathBuf>) {
        for jar in jars {
            match &*CLASSES.get(files, &jar) {
                Ok(classes) => self.entries.push(Entry::Jar(jar, classes.clone())),
                Err(reason) => self.left_out.push((jar, reason.clone())),
            }
        }
    }

    /// The same class path without some jars, which javac has turned out not to read.
    pub fn without(&self, unreadable: &[(PathBuf, String)]) -> Self {
        let mut rest = self.clone();
        for (jar, reason) in
            unreadable.iter().filter(|(jar, _)| self.paths().any(|path| path == jar))
        {
            rest.entries.retain(|entry| entry.path() != jar);
            rest.left_out.push((jar.clone(), reason.clone()));
        }
        rest
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.entries.iter().map(Entry::path)
    }

    /// Lists each jar and class file with its size and its time, so that a change to any shows.
    pub fn stamps(&self) -> Vec<(PathBuf, u64, Option<SystemTime>)> {
        let mut pending: Vec<PathBuf> = self.paths().map(Path::to_owned).collect();
        let mut stamps = Vec::new();
        while let Some(path) = pending.pop() {
            let inside = path.read_dir().into_iter().flatten().flatten();
            let is_relevant = |entry: &std::fs::DirEntry| {
                entry.file_type().is_ok_and(|kind| kind.is_dir())
                    || extension(&entry.path()) == "class"
            };
            pending.extend(inside.filter(is_relevant).map(|entry| entry.path()));
            let file = path.metadata().ok().filter(|found| found.is_file());
            stamps.extend(file.map(|file| (path, file.len(), file.modified().ok())));
        }
        stamps.sort();
        stamps
    }

    /// Lists the top-level classes of the jars, by qualified name.
    pub fn classes(&self) -> impl Iterator<Item = &str> {
        let jars = self.entries.iter().filter_map(|entry| match entry {
            Entry::Jar(_, classes) => Some(classes),
            _ => None,
        });
        jars.flat_map(|classes| classes.iter().map(|class| &**class))
    }

    /// Whether it holds a top-level class, given by its qualified name.
    pub fn has(&self, class: &str) -> bool {
        self.entries.iter().any(|entry| entry.has(class))
    }

    /// Returns the declarations of a top-level class, as Java.
    pub fn outline_of(&self, class: &str) -> Option<String> {
        let entry = self.entries.iter().find(|entry| entry.has(class))?;
        outline(class, &|path| entry.read(&format!("{path}.class")))
    }
}

impl Entry {
    fn has(&self, class: &str) -> bool {
        match self {
            Self::Folder(folder) => folder.join(class.replace('.', "/") + ".class").is_file(),
            Self::Jar(_, classes) => classes.contains(class),
        }
    }

    fn read(&self, file: &str) -> Option<Vec<u8>> {
        match self {
            Self::Folder(folder) => std::fs::read(folder.join(file)).ok(),
            Self::Jar(jar, _) => crate::archive::read(jar, |name| name == file).ok()?.remove(file),
        }
    }

    fn path(&self) -> &Path {
        match self {
            Self::Folder(path) | Self::Jar(path, _) => path,
        }
    }
}
