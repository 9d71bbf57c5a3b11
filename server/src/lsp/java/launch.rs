//! Finds jdtls, and starts it on a shadow project with every build tool turned off.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use base::paths::name_of;
use jvm::{Jdk, installed_javas, manifest_of, on_path, release_of, tuning_options};
use parking_lot::Mutex;
use serde_json::{Value, json};

use super::super::capabilities::Abilities;
use super::bridge::Jdtls;
use super::connection::Connection;
use super::shadow::{Shadow, url_of};

/// The version that code is read as when jdtls runs on a JRE of its own, and there is no JDK.
const ASSUMED_RELEASE: u32 = 17;

pub enum Installation {
    /// jdtls is installed in this folder, which holds `plugins`.
    Home(PathBuf),
    /// A program that knows where that is.
    Launcher(PathBuf),
}

/// The last by name, which is the newest.
fn last_in(folder: &Path, prefix: &str) -> Option<PathBuf> {
    let paths = folder.read_dir().ok()?.flatten().map(|entry| entry.path());
    let version = |path: &PathBuf| {
        name_of(path)
            .split(|c: char| !c.is_ascii_digit())
            .filter_map(|part| part.parse().ok())
            .collect::<Vec<u64>>()
    };
    paths.filter(|path| name_of(path).starts_with(prefix)).max_by_key(version)
}

fn launcher_in(home: &Path) -> Option<PathBuf> {
    last_in(&home.join("plugins"), "org.eclipse.equinox.launcher_")
}

/// The oldest Java that a jdtls runs on, as the manifest of its core states it.
fn needed_release(home: &Path) -> Option<u32> {
    let manifest = manifest_of(&last_in(&home.join("plugins"), "org.eclipse.jdt.ls.core_")?)?;
    let marks = ["Environment: JavaSE-", "(osgi.ee=JavaSE)(version="];
    let (_, rest) = marks.iter().find_map(|mark| manifest.split_once(mark))?;
    rest.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

/// The first `java` that is new enough for the jdtls in `home`.
fn java_for(home: &Path, jdk: Option<&Jdk>) -> Result<PathBuf, String> {
    // Red Hat's extension brings the Java that its jdtls needs.
    let bundled = last_in(&home.with_file_name("jre"), "").map(|jre| jre.join("bin").join("java"));
    let all =
        bundled.into_iter().chain(jdk.map(|jdk| jdk.program("java"))).chain(installed_javas());
    let (needed, mut too_old) = (needed_release(home).unwrap_or(0), None);
    for java in all {
        match release_of(&java) {
            Some(release) if release < needed => _ = too_old.get_or_insert((java, release)),
            _ => return Ok(java),
        }
    }
    Err(too_old.map_or("there is no `java` to run it".into(), |(java, release)| {
        format!("it needs Java {needed} or later, and `{}` is Java {release}", java.display())
    }))
}

impl Installation {
    /// Fails if the setting names something else.
    pub fn find(setting: &Path) -> Result<Option<Self>, String> {
        if !setting.as_os_str().is_empty() {
            let found = setting.is_absolute().then(|| Self::at(setting)).flatten();
            let problem = format!(
                "`tom.java.server` is `{}`, which is not the absolute path of jdtls or of its folder",
                setting.display()
            );
            return found.map(Some).ok_or(problem);
        }
        let editors = [
            ".vscode",
            ".vscode-server",
            ".vscode-insiders",
            ".vscode-oss",
            ".local/share/code-server",
        ];
        let of_red_hat = |editor: &&str| {
            Self::at(
                &last_in(&std::env::home_dir()?.join(editor).join("extensions"), "redhat.java-")?
                    .join("server"),
            )
        };
        Ok(on_path("jdtls")
            .and_then(|program| Self::at(&program))
            .or_else(|| editors.iter().find_map(of_red_hat)))
    }

    fn at(path: &Path) -> Option<Self> {
        let real = base::paths::resolve_links(path);
        let home = real.ancestors().take(3).find(|home| launcher_in(home).is_some());
        home.map(|home| Self::Home(home.into()))
            .or_else(|| path.is_file().then(|| Self::Launcher(path.into())))
    }

    fn command(&self, jdk: Option<&Jdk>, folder: &Path) -> Result<Command, String> {
        let home = match self {
            Self::Launcher(program) => return Ok(Command::new(program)),
            Self::Home(home) => home,
        };
        let java = java_for(home, jdk)?;
        let system = if cfg!(windows) {
            "win"
        } else if cfg!(target_os = "macos") {
            "mac"
        } else {
            "linux"
        };
        let original = home.join(format!("config_{system}")).join("config.ini");
        let copy = || {
            std::fs::create_dir_all(folder.join("configuration"))?;
            std::fs::write(folder.join("configuration/config.ini"), std::fs::read(&original)?)
        };
        copy().map_err(|error| format!("cannot copy `{}`: {error}", original.display()))?;
        let mut command = Command::new(java);
        command.args(tuning_options());
        command.args([
            "-Declipse.application=org.eclipse.jdt.ls.core.id1",
            "-Declipse.product=org.eclipse.jdt.ls.core.product",
            "-Dosgi.bundles.defaultStartLevel=4",
            "--add-modules=ALL-SYSTEM",
            "--add-opens=java.base/java.util=ALL-UNNAMED",
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "-jar",
        ]);
        command.args(launcher_in(home));
        Ok(command)
    }
}

/// Starts jdtls, and returns it with the parameters for its `initialize`.
pub fn start(
    installation: &Installation,
    jdk: Option<&Jdk>,
    abilities: &Abilities,
) -> Result<(Arc<Jdtls>, Value), String> {
    let shadow = Shadow::create(jdk.map_or(ASSUMED_RELEASE, Jdk::release))?;
    let folder = shadow.folder();
    let mut command = installation.command(jdk, folder)?;
    command
        .arg("-configuration")
        .arg(folder.join("configuration"))
        .arg("-data")
        .arg(folder.join("data"));
    // With these it would open a socket instead.
    command
        .current_dir(folder)
        .env_remove("CLASSPATH")
        .env_remove("CLIENT_PORT")
        .env_remove("CLIENT_HOST");
    let off = json!({ "enabled": false });
    let formats = if abilities.hover_markdown { ["markdown"] } else { ["plaintext"] };
    let initialize = json!({
        "processId": std::process::id(),
        "rootUri": url_of(&shadow.project()),
        "capabilities": { "textDocument": {
            "completion": { "completionItem": { "snippetSupport": abilities.snippets } },
            "hover": { "contentFormat": formats },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } } },
        }},
        "initializationOptions": {
            "extendedClientCapabilities": { "classFileContentsSupport": true },
            "settings": { "java": {
                "import": { "maven": off, "gradle": off },
                "autobuild": off,
                "signatureHelp": { "enabled": true },
                "completion": { "postfix": off, "filteredTypes": ["tom$.*", "java.awt.List", "com.sun.*", "sun.*", "jdk.*"] },
            }},
        },
    });
    Ok((
        Arc::new(Jdtls { connection: Connection::spawn(command)?, shadow: Mutex::new(shadow) }),
        initialize,
    ))
}
