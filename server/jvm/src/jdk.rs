//! Finds a JDK, and starts its programs.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use base::paths::{folder_of, resolve_links};

/// The oldest version of Java that the tools work with.
const OLDEST_RELEASE: u32 = 8;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Jdk {
    /// The real folder of the installation, whatever link or shim led to it.
    home: PathBuf,
    release: u32,
}

/// The first program of that name on `PATH`. A relative folder could be the project's, so it is
/// skipped. Links are kept, since a version manager's shim acts on the name that it is called by.
pub fn on_path(program: &str) -> Option<PathBuf> {
    let path = std::env::var_os("PATH")?;
    let folders = std::env::split_paths(&path).filter(|folder| folder.is_absolute());
    let endings: &[&str] = if cfg!(windows) { &[".exe", ".bat", ".cmd"] } else { &[""] };
    let files = |folder: PathBuf| {
        endings.iter().map(move |ending| folder.join(format!("{program}{ending}")))
    };
    folders.flat_map(files).find(|file| file.is_file())
}

fn java_home() -> Option<PathBuf> {
    std::env::var_os("JAVA_HOME").filter(|home| !home.is_empty()).map(PathBuf::from)
}

fn program_in(home: &Path, name: &str) -> PathBuf {
    home.join("bin").join(format!("{name}{EXE_SUFFIX}"))
}

/// The program of that name in `JAVA_HOME`, then the one on `PATH`.
fn candidates(name: &str) -> impl Iterator<Item = PathBuf> {
    let in_home = java_home().map(|home| program_in(&home, name));
    in_home
        .filter(|program| program.is_absolute() && program.is_file())
        .into_iter()
        .chain(on_path(name))
}

/// Each `java` that the environment names. A JRE's counts too.
pub fn installed_javas() -> impl Iterator<Item = PathBuf> {
    candidates("java")
}

/// The version of a `java` program, such as 17.
pub fn release_of(java: &Path) -> Option<u32> {
    installation_of(java, "-XshowSettings:properties").ok().map(|(_, release)| release)
}

/// The options that make a JVM start quickly and stay small. A JVM refuses two collectors, so none
/// is chosen where the user's environment may have chosen one.
pub fn tuning_options() -> Vec<&'static str> {
    let is_set = |name| std::env::var_os(name).is_some_and(|options| !options.is_empty());
    let mut options = vec!["-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"];
    if !["JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS", "JDK_JAVA_OPTIONS"].into_iter().any(is_set) {
        options.push("-XX:+UseSerialGC");
    }
    options
}

/// What a program that failed said, from both streams: a JVM that cannot start uses its output.
pub fn complaint(output: &Output) -> String {
    let said = [&output.stderr, &output.stdout].map(|bytes| String::from_utf8_lossy(bytes));
    let lines = said.iter().flat_map(|stream| stream.lines()).map(str::trim);
    let shown: Vec<&str> = lines.filter(|line| !line.is_empty()).take(5).collect();
    if shown.is_empty() { format!("it ended with {}", output.status) } else { shown.join("; ") }
}

/// The 8 of `1.8.0_402`, or the 17 of `17.0.15`.
fn parse_release(version: &str) -> Option<u32> {
    version
        .strip_prefix("1.")
        .unwrap_or(version)
        .split(|c: char| !c.is_ascii_digit())
        .next()?
        .parse()
        .ok()
}

/// The home and the version behind a program. A real one has a `release` file beside its folder.
/// Any other is a shim, which is run with `show_settings` to see where it leads.
fn installation_of(program: &Path, show_settings: &str) -> Result<(PathBuf, u32), String> {
    let real = resolve_links(program);
    let home = folder_of(folder_of(&real));
    let facts = std::fs::read_to_string(home.join("release")).unwrap_or_default();
    if let Some(release) =
        facts.split_once("JAVA_VERSION=\"").and_then(|(_, rest)| parse_release(rest))
    {
        return Ok((home.into(), release));
    }
    // A shim obeys files in the current folder, which a project must not choose a program through.
    let mut command = Command::new(program);
    command.current_dir(base::cache::folder("judge")?).stdin(Stdio::null());
    let output = command.args([show_settings, "-version"]).output();
    let output = output.map_err(|error| format!("cannot run `{}`: {error}", program.display()))?;
    let settings = String::from_utf8_lossy(&output.stderr);
    let property = |name: &str| {
        settings.lines().find_map(|line| line.trim().strip_prefix(name)?.strip_prefix(" = "))
    };
    let found = property("java.home").zip(property("java.version").and_then(parse_release));
    let (home, release) = found
        .ok_or_else(|| format!("`{}` does not work: {}", program.display(), complaint(&output)))?;
    // Java 8 gives the folder of the JRE inside the JDK.
    let home = resolve_links(Path::new(home));
    Ok((if home.ends_with("jre") { folder_of(&home).into() } else { home }, release))
}

impl Jdk {
    /// The JDK of `JAVA_HOME`, or else that of `PATH`. The error says how to get one.
    pub fn find() -> Result<Self, String> {
        let mut first_problem = None;
        for javac in candidates("javac") {
            match Self::behind(&javac) {
                Ok(jdk) => return Ok(jdk),
                Err(problem) => _ = first_problem.get_or_insert(problem),
            }
        }
        Err(first_problem.unwrap_or_else(|| match java_home() {
            Some(home) => format!(
                "JAVA_HOME is `{}`, which is no JDK: it has no `bin/javac`, and PATH has no `javac` either",
                home.display()
            ),
            None => "no JDK was found: set JAVA_HOME, or put `javac` on PATH".into(),
        }))
    }

    fn behind(javac: &Path) -> Result<Self, String> {
        let (home, release) = installation_of(javac, "-J-XshowSettings:properties")?;
        if release < OLDEST_RELEASE {
            let home = home.display();
            return Err(format!(
                "`{home}` is Java {release}, and {OLDEST_RELEASE} or later is needed"
            ));
        }
        Ok(Self { home, release })
    }

    /// Returns the JDK's version of Java, such as 17.
    pub fn release(&self) -> u32 {
        self.release
    }

    /// The version to read sources as, given the setting `source-level`.
    pub fn source_level(&self, setting: Option<u32>) -> Result<u32, String> {
        let (level, release) = (setting.unwrap_or(self.release), self.release);
        if level > release {
            let home = self.home.display();
            return Err(format!(
                "`source-level` is {level}, and the JDK in `{home}` is Java {release}"
            ));
        }
        Ok(level.max(OLDEST_RELEASE))
    }

    pub fn program(&self, name: &str) -> PathBuf {
        program_in(&self.home, name)
    }

    pub(crate) fn library(&self, name: &str) -> PathBuf {
        self.home.join("lib").join(name)
    }

    /// The jar that holds the compiler's own classes in Java 8. Later versions need none.
    pub(crate) fn tools_jar(&self) -> Option<PathBuf> {
        Some(self.library("tools.jar")).filter(|jar| jar.is_file())
    }

    /// A program of the JDK, to run in `folder`. That must be ours, since Java reads classes there.
    pub fn command(&self, name: &str, folder: &Path) -> Command {
        let mut command = Command::new(self.program(name));
        command.current_dir(folder).env_remove("CLASSPATH");
        command
    }
}
