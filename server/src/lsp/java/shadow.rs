//! The Eclipse project that jdtls sees, in the cache folder.
//!
//! It holds what one file needs and nothing else, so that classes of one name never meet. That
//! file has the focus.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use base::files::{FileId, Files};
use base::text::{Columns, LineIndex, Span};
use codegen::{Closure, Surroundings, Unit, units_of};
use jvm::ClassPath;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde_json::{Value, json};
use tower_lsp::lsp_types::{Position, Range, Url};

use super::super::convert::text_position;
use super::connection::Connection;

const COMPILER_OPTIONS: &str = ".settings/org.eclipse.jdt.core.prefs";

/// A unit as jdtls has it.
pub struct Document {
    pub path: PathBuf,
    pub unit: Arc<Unit>,
    lines: LineIndex,
}

/// The units and the class path that jdtls needs for one file.
pub struct Wanted {
    pub file: FileId,
    closure: Closure,
    class_path: Vec<PathBuf>,
    source_level: Option<u32>,
    /// A hash of everything that could change what jdtls says.
    pub fingerprint: u64,
}

pub struct Focus {
    pub file: FileId,
    pub fingerprint: u64,
    pub roots: Vec<Arc<Document>>,
    /// Files were written for it, and jdtls may not have seen them when it first answers.
    pub is_unsettled: bool,
}

pub struct Shadow {
    folder: PathBuf,
    pub documents: FxHashMap<PathBuf, Arc<Document>>,
    class_path: Vec<PathBuf>,
    /// The version of the JDK, which the code is read as unless a setting says otherwise.
    release: u32,
    source_level: Option<u32>,
    pub focus: Option<Focus>,
    pub version: u64,
    /// The fingerprint at which each file was last judged.
    pub judged: FxHashMap<FileId, u64>,
}

pub fn url_of(path: &Path) -> Value {
    Url::from_file_path(path).map_or(Value::Null, |url| url.as_str().into())
}

pub fn path_of(url: &Value) -> Option<PathBuf> {
    Url::parse(url.as_str()?).ok().filter(|url| url.scheme() == "file")?.to_file_path().ok()
}

impl Document {
    pub fn position(&self, offset: u32) -> Position {
        let position = self.lines.position(&self.unit.text, offset, Columns::Utf16);
        Position::new(position.line, position.column)
    }

    pub fn span(&self, range: &Value) -> Option<Span> {
        let Range { start, end } = serde_json::from_value(range.clone()).ok()?;
        let [start, end] = [start, end].map(|position| {
            self.lines.offset(&self.unit.text, text_position(position), Columns::Utf16)
        });
        (start <= end).then_some(Span { start, end })
    }
}

impl Wanted {
    pub fn of(files: &Files, file: &FileId) -> Result<Self, String> {
        let address = files.projects().address(file);
        let class_path = ClassPath::of(files, base::paths::folder_of(&address))?;
        let source_level =
            files.projects().settings_in(base::paths::folder_of(&address)).source_level;
        let closure = Closure::of(
            files,
            units_of(files, file),
            Surroundings::of(&|class| class_path.has(class)),
        );
        let texts: Vec<&str> = closure.units().into_iter().map(|unit| unit.text.as_str()).collect();
        // An edit to a pattern leaves the Java as it is, and still moves its errors.
        let current = files.text(file).ok();
        let class_path: Vec<PathBuf> = class_path.paths().map(Path::to_owned).collect();
        let fingerprint = FxBuildHasher.hash_one((
            texts,
            &class_path,
            source_level,
            current.as_ref().map(|text| &***text),
        ));
        Ok(Self { file: file.clone(), closure, class_path, source_level, fingerprint })
    }
}

/// jdtls gives its diagnostics no version, but it does report a task in a comment.
pub fn marker(version: u64) -> String {
    format!("TODO version${version}")
}

impl Shadow {
    pub fn create(release: u32) -> Result<Self, String> {
        let all = base::cache::folder("jdtls")?;
        // A server that was killed leaves its folder behind.
        for entry in all.read_dir().into_iter().flatten().flatten() {
            let owner =
                entry.file_name().to_str().and_then(|name| name.split('-').next()?.parse().ok());
            if owner.is_some_and(|owner| !base::system::is_alive(owner)) {
                _ = fs::remove_dir_all(entry.path());
            }
        }
        let name = format!(
            "{}-{:x}",
            std::process::id(),
            FxBuildHasher.hash_one(std::time::SystemTime::now())
        );
        let (documents, class_path, judged) = Default::default();
        let shadow = Self {
            folder: base::paths::resolve_links(&all.join(name)),
            documents,
            class_path,
            release,
            source_level: None,
            focus: None,
            version: 0,
            judged,
        };
        shadow.describe().map_err(|error| format!("cannot write its project: {error}"))?;
        Ok(shadow)
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn project(&self) -> PathBuf {
        self.folder.join("project")
    }

    /// Writes the Eclipse project's description. The project has no builder, so nothing ever runs.
    fn describe(&self) -> io::Result<()> {
        let project = self.project();
        fs::create_dir_all(project.join("src"))?;
        fs::create_dir_all(project.join(".settings"))?;
        let description = "<projectDescription><name>tom</name><natures><nature>org.eclipse.jdt.core.javanature</nature></natures></projectDescription>";
        fs::write(project.join(".project"), description)?;
        fs::write(
            project.join(".settings/org.eclipse.core.resources.prefs"),
            "encoding/<project>=UTF-8\n",
        )?;
        self.write_compiler_options()?;
        self.write_class_path()
    }

    fn write_compiler_options(&self) -> io::Result<()> {
        let release = self.source_level.unwrap_or(self.release).max(8);
        let level = if release < 9 { format!("1.{release}") } else { release.to_string() };
        let options = [
            ("compliance", &*level),
            ("source", &level),
            ("codegen.targetPlatform", &level),
            ("taskTags", "TODO"),
            ("processAnnotations", "disabled"),
        ];
        let options =
            options.map(|(key, value)| format!("org.eclipse.jdt.core.compiler.{key}={value}\n"));
        fs::write(self.project().join(COMPILER_OPTIONS), options.concat())
    }

    fn write_class_path(&self) -> io::Result<()> {
        let escape = |path: &PathBuf| {
            path.to_string_lossy().replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
        };
        let libraries = self.class_path.iter().map(|path| ("lib", escape(path)));
        let fixed =
            [("src", "src"), ("con", "org.eclipse.jdt.launching.JRE_CONTAINER"), ("output", "bin")];
        let entries =
            fixed.map(|(kind, path)| (kind, path.to_owned())).into_iter().chain(libraries);
        let entries: String = entries
            .map(|(kind, path)| format!("<classpathentry kind=\"{kind}\" path=\"{path}\"/>\n"))
            .collect();
        fs::write(
            self.project().join(".classpath"),
            format!("<classpath>\n{entries}</classpath>\n"),
        )
    }

    /// The file in focus has yet to be judged.
    pub fn is_waiting(&self) -> bool {
        self.focus
            .as_ref()
            .is_some_and(|focus| self.judged.get(&focus.file) != Some(&focus.fingerprint))
    }

    pub fn focus_on(&mut self, connection: &Connection, wanted: Wanted) -> io::Result<()> {
        if self.focus.as_ref().is_some_and(|focus| {
            focus.file == wanted.file && focus.fingerprint == wanted.fingerprint
        }) {
            return Ok(());
        }
        let sources = self.project().join("src");
        let document = |unit: &Arc<Unit>| {
            let path = sources.join(unit.path());
            let known = self
                .documents
                .get(&path)
                .filter(|document| Arc::ptr_eq(&document.unit, unit))
                .cloned();
            (
                path.clone(),
                known.unwrap_or_else(|| {
                    Arc::new(Document {
                        path,
                        unit: unit.clone(),
                        lines: LineIndex::new(&unit.text),
                    })
                }),
            )
        };
        let documents: FxHashMap<_, _> =
            wanted.closure.units().into_iter().rev().map(document).collect();
        let roots: Vec<Arc<Document>> = wanted
            .closure
            .roots
            .iter()
            .map(|root| documents[&sources.join(root.path())].clone())
            .collect();
        let old = self.focus.take();
        let open: Vec<PathBuf> =
            old.iter().flat_map(|closure| &closure.roots).map(|root| root.path.clone()).collect();
        let is_root = |path: &Path| roots.iter().any(|root| root.path == path);
        for path in open.iter().filter(|path| !is_root(path)) {
            connection.notify(
                "textDocument/didClose",
                json!({ "textDocument": { "uri": url_of(path) } }),
            );
        }
        const CREATED: u8 = 1;
        const CHANGED: u8 = 2;
        const DELETED: u8 = 3;
        let mut changes = Vec::new();
        for path in self.documents.keys().filter(|path| !documents.contains_key(*path)) {
            fs::remove_file(path)?;
            changes.push((path.clone(), DELETED));
        }
        for (path, new) in &documents {
            // What is open is read from the editor's text, so the disk may be behind.
            let is_current = |old: &Arc<Document>| {
                if open.contains(path) { is_root(path) } else { old.unit.text == new.unit.text }
            };
            if !self.documents.get(path).is_some_and(is_current) {
                fs::create_dir_all(base::paths::folder_of(path))?;
                fs::write(path, &new.unit.text)?;
                changes.push((
                    path.clone(),
                    if self.documents.contains_key(path) { CHANGED } else { CREATED },
                ));
            }
        }
        self.documents = documents;
        if self.source_level != wanted.source_level {
            self.source_level = wanted.source_level;
            self.write_compiler_options()?;
            changes.push((self.project().join(COMPILER_OPTIONS), CHANGED));
        }
        if self.class_path != wanted.class_path {
            self.class_path = wanted.class_path;
            self.write_class_path()?;
            changes.push((self.project().join(".classpath"), CHANGED));
        }
        if !changes.is_empty() {
            let changes: Vec<Value> = changes
                .iter()
                .map(|(path, kind)| json!({ "uri": url_of(path), "type": kind }))
                .collect();
            connection.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
        }
        let is_unsettled = !changes.is_empty() || old.is_some_and(|old| old.is_unsettled);
        self.focus =
            Some(Focus { file: wanted.file, fingerprint: wanted.fingerprint, roots, is_unsettled });
        self.send(connection, |path| open.iter().any(|open_path| open_path == path));
        Ok(())
    }

    /// Gives the roots a new version.
    pub fn send(&mut self, connection: &Connection, is_open: impl Fn(&Path) -> bool) {
        self.version += 1;
        for root in self.focus.iter().flat_map(|focus| &focus.roots) {
            let text = format!("{}\n// {}\n", root.unit.text, marker(self.version));
            let (uri, version) = (url_of(&root.path), self.version);
            match is_open(&root.path) {
                true => connection.notify(
                    "textDocument/didChange",
                    json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": [{ "text": text }] }),
                ),
                false => connection.notify(
                    "textDocument/didOpen",
                    json!({ "textDocument": { "uri": uri, "version": version, "languageId": "java", "text": text } }),
                ),
            }
        }
        // Any answer will do: it shows that jdtls is still reading.
        drop(connection.ask("$/isAlive", json!({})));
    }
}

impl Drop for Shadow {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(&self.folder);
    }
}
