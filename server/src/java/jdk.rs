//! Finds a JDK, and starts its programs.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::library_copies;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Jdk {
    /// The folder that holds `java` and `javac`.
    programs: PathBuf,
}

/// With its links resolved. A relative folder of `PATH` could be the project's, so it is skipped.
pub fn on_path(program: &str) -> Option<PathBuf> {
    let path = std::env::var_os("PATH")?;
    let folders = std::env::split_paths(&path).filter(|folder| folder.is_absolute());
    let found = folders
        .map(|folder| folder.join(format!("{program}{EXE_SUFFIX}")))
        .find(|file| file.is_file())?;
    Some(base::paths::resolve_links(&found))
}

/// A folder of ours, outside any project.
pub fn cache_folder(name: &str) -> Result<PathBuf, String> {
    library_copies::own_folder(name)
        .map_err(|error| format!("cannot write to the cache folder: {error}"))
}

impl Jdk {
    /// The error says how to get one.
    pub fn find() -> Result<Self, String> {
        match std::env::var_os("JAVA_HOME").filter(|home| !home.is_empty()).map(PathBuf::from) {
            Some(home) => Self::at(&home).ok_or_else(|| {
                format!("JAVA_HOME is `{}`, which is no JDK: it has no `bin/javac`", home.display())
            }),
            None => {
                let programs = on_path("javac").and_then(|javac| Some(javac.parent()?.to_owned()));
                programs
                    .map(|programs| Self { programs })
                    .ok_or("no JDK was found: set JAVA_HOME, or put `javac` on PATH".into())
            }
        }
    }

    fn at(home: &Path) -> Option<Self> {
        let jdk = Self { programs: home.join("bin") };
        (home.is_absolute() && jdk.program("javac").is_file()).then_some(jdk)
    }

    /// Its version, such as 17.
    pub fn release(&self) -> Option<u32> {
        let facts = std::fs::read_to_string(self.programs.with_file_name("release")).ok()?;
        let version = facts.split_once("JAVA_VERSION=\"")?.1.trim_start_matches("1.");
        version.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
    }

    pub fn program(&self, name: &str) -> PathBuf {
        self.programs.join(format!("{name}{EXE_SUFFIX}"))
    }

    /// It runs in `folder`, which must be ours, since Java reads classes from there.
    pub fn command(&self, name: &str, folder: &Path) -> Command {
        let mut command = Command::new(self.program(name));
        command.current_dir(folder).env_remove("CLASSPATH");
        command
    }
}
