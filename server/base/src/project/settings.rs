//! `tom.toml`, and the same settings from an editor or the command line.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::Projects;
use crate::diagnostic::{Code, Severity, nearest};
use crate::files::{Files, Query};
use crate::paths::{folder_of, normalize};

pub const SETTINGS_FILE: &str = "tom.toml";

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub include_paths: Vec<PathBuf>,
    /// Jars, folders of jars or of classes, and `folder/*`. If empty, the project's jars are used.
    pub class_path: Vec<PathBuf>,
    pub source_paths: Vec<PathBuf>,
    /// The version of Java that the sources are written in. By default it is the JDK's.
    pub source_level: Option<u32>,
    /// The flags that Gom is given for `.gom` files, such as `--nosharing`.
    pub gom_options: Vec<String>,
    excluded: Vec<Gitignore>,
    severities: FxHashMap<Code, Severity>,
    /// A message for each bad setting. The others still apply.
    pub problems: Vec<String>,
}

/// The settings of a folder, which come from the nearest `tom.toml` at or above it.
static IN_FOLDER: Query<PathBuf, Arc<Settings>> = Query::new(|files, folder| {
    let file = folder.join(SETTINGS_FILE);
    let local = match folder.parent() {
        _ if folder.is_absolute() && files.find(&file).is_some() => {
            Settings::from_file(files, &file)
        }
        Some(parent) => return files.projects().settings_in(parent),
        None => Settings::default(),
    };
    Arc::new(local.overridden_by(&files.configuration().overrides))
});

impl Projects<'_> {
    /// Returns the settings for the files of a folder, which is given by its address.
    pub fn settings_in(self, folder: &Path) -> Arc<Settings> {
        Arc::clone(&IN_FOLDER.get(self.files, folder))
    }

    pub fn is_excluded(self, address: &Path) -> bool {
        self.settings_in(folder_of(address)).excludes(address)
    }
}

/// Reads `gen\old` as `gen/old`. Before a sign that a pattern must escape to mean it, a backslash stays an escape.
fn with_slashes(pattern: &str) -> String {
    let (mut converted, mut characters) = (String::new(), pattern.chars().peekable());
    while let Some(character) = characters.next() {
        match characters.next_if(|next| character == '\\' && "#![]{}? \\".contains(*next)) {
            Some(escaped) => converted.extend([character, escaped]),
            None => converted.push(if character == '\\' { '/' } else { character }),
        }
    }
    converted
}

impl Settings {
    pub fn with_include_paths(include_paths: Vec<PathBuf>) -> Self {
        Self { include_paths, ..Self::default() }
    }

    fn from_file(files: &Files, path: &Path) -> Self {
        let mut settings = Self::default();
        let parse = |text: &str| {
            toml::from_str::<Value>(text).map_err(|error| error.to_string().trim_end().to_owned())
        };
        let text = files.text(&files.identify(path)).map_err(|reason| reason.to_string());
        match text.and_then(|text| parse(&text)) {
            Ok(table) => settings.read(
                &table,
                &[path.parent().unwrap_or(path).to_owned()],
                &[
                    "include-paths",
                    "class-path",
                    "source-paths",
                    "source-level",
                    "gom-options",
                    "exclude",
                    "severity",
                ],
            ),
            Err(problem) => settings.problems.push(problem),
        }
        settings
            .problems
            .iter_mut()
            .for_each(|problem| *problem = format!("{}: {problem}", path.display()));
        settings
    }

    /// Reads the editor's `tom` section, whose paths are relative to each workspace folder.
    pub fn from_editor(section: &Value, folders: &[PathBuf]) -> Self {
        let mut settings = Self::default();
        settings.read(
            section,
            folders,
            &[
                "includePaths",
                "classPath",
                "sourcePaths",
                "sourceLevel",
                "gomOptions",
                "java",
                "exclude",
                "severity",
                "inlayHints",
                "checkProject",
                "generatedSources",
                "server",
                "trace",
            ],
        );
        settings
    }

    fn read(&mut self, table: &Value, folders: &[PathBuf], keys: &[&str]) {
        for (key, value) in
            table.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null())
        {
            match key.as_str() {
                unknown if !keys.contains(&unknown) => {
                    let hint = nearest(unknown, keys.iter().copied())
                        .map(|near| format!("; did you mean `{near}`?"));
                    self.problems
                        .push(format!("`{unknown}` is no setting{}", hint.unwrap_or_default()));
                }
                "include-paths" | "includePaths" => {
                    let paths = self.paths(key, value, folders);
                    self.include_paths.extend(paths);
                }
                "class-path" | "classPath" => self.class_path = self.paths(key, value, folders),
                "source-paths" | "sourcePaths" => {
                    self.source_paths = self.paths(key, value, folders)
                }
                "source-level" | "sourceLevel" => self.set_source_level(key, value),
                "gom-options" | "gomOptions" => {
                    self.gom_options = self.value(key, value, "a list of flags").unwrap_or_default()
                }
                "exclude" => {
                    let patterns = self
                        .value::<Vec<String>>(key, value, "a list of patterns")
                        .unwrap_or_default();
                    folders.iter().for_each(|folder| self.exclude(folder, &patterns));
                }
                // Lua writes an empty table as a list.
                "severity" if value.as_array().is_some_and(Vec::is_empty) => {}
                "severity" => {
                    let table = self.value::<serde_json::Map<String, Value>>(
                        key,
                        value,
                        "a table from codes to levels",
                    );
                    table.iter().flatten().for_each(|(code, level)| self.set_severity(code, level));
                }
                _ => {}
            }
        }
    }

    fn paths(&mut self, key: &str, value: &Value, folders: &[PathBuf]) -> Vec<PathBuf> {
        let written =
            self.value::<Vec<String>>(key, value, "a list of folders").unwrap_or_default();
        let resolve = |path: &String| {
            let path = from_home(PathBuf::from(path.replace('\\', "/")));
            match path.is_absolute() {
                true => vec![normalize(&path)],
                false => folders.iter().map(|folder| normalize(&folder.join(&path))).collect(),
            }
        };
        written.iter().flat_map(resolve).collect()
    }

    fn value<T: DeserializeOwned>(
        &mut self,
        key: &str,
        value: &Value,
        expected: &str,
    ) -> Option<T> {
        T::deserialize(value)
            .map_err(|_| self.problems.push(format!("`{key}` must be {expected}, not {value}")))
            .ok()
    }

    fn exclude(&mut self, folder: &Path, patterns: &[String]) {
        let mut builder = GitignoreBuilder::new(folder);
        _ = builder.case_insensitive(crate::system::IGNORES_CASE);
        for pattern in patterns {
            if let Err(error) = builder.add_line(None, &with_slashes(pattern)) {
                self.problems.push(format!("`exclude`: {error}"));
            }
        }
        self.excluded.extend(builder.build());
    }

    /// Java 8 is `8`, or `1.8` as build scripts write it.
    fn set_source_level(&mut self, key: &str, value: &Value) {
        let written = value.as_str().map_or_else(|| value.to_string(), String::from);
        self.source_level = written.strip_prefix("1.").unwrap_or(&written).parse().ok();
        if self.source_level.is_none() {
            self.problems
                .push(format!("`{key}` must be a version of Java, such as 8, not {value}"));
        }
    }

    fn set_severity(&mut self, code: &str, level: &Value) {
        let level = self.value::<Severity>(
            &format!("severity.{code}"),
            level,
            "error, warning, info, hint or off",
        );
        match code.parse() {
            Ok(code) => self.severities.extend(level.map(|level| (code, level))),
            Err(problem) => self.problems.push(format!("`severity`: {problem}")),
        }
    }

    fn overridden_by(mut self, other: &Self) -> Self {
        self.include_paths.splice(..0, other.include_paths.iter().cloned());
        self.class_path.splice(..0, other.class_path.iter().cloned());
        self.source_paths.splice(..0, other.source_paths.iter().cloned());
        self.source_level = other.source_level.or(self.source_level);
        self.gom_options.extend(other.gom_options.iter().cloned());
        self.excluded.extend(other.excluded.iter().cloned());
        self.severities.extend(&other.severities);
        self
    }

    pub fn severity(&self, code: Code) -> Severity {
        self.severities.get(&code).copied().unwrap_or(code.default_severity())
    }

    fn excludes(&self, file: &Path) -> bool {
        let mut around = self.excluded.iter().filter(|patterns| file.starts_with(patterns.path()));
        around.any(|patterns| patterns.matched_path_or_any_parents(file, false).is_ignore())
    }
}

/// Replaces a leading `~` by the user's home folder, as a shell would.
fn from_home(path: PathBuf) -> PathBuf {
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path,
    }
}
