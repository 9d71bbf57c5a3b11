//! The real Java tools, where they are installed.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// Writes past the test harness, which hides what a passing test prints.
pub fn tell_of_skip(lack: &str) {
    let test = std::thread::current().name().unwrap_or_default().to_owned();
    _ = writeln!(std::io::stderr(), "skipped {test}: it needs {lack}");
}

fn skip<T>(tool: &str, found: Option<T>) -> Option<T> {
    assert!(
        found.is_some() || std::env::var_os("TOM_REQUIRE_JAVA").is_none(),
        "the test needs {tool}"
    );
    if found.is_none() {
        tell_of_skip(tool);
    }
    found
}

pub fn javac() -> Option<PathBuf> {
    static JAVAC: LazyLock<Result<PathBuf, String>> = LazyLock::new(|| {
        let program = std::env::var_os("JAVA_HOME")
            .map_or("javac".into(), |home| Path::new(&home).join("bin/javac"));
        match Command::new(&program).arg("-version").output() {
            Ok(output) if output.status.success() => Ok(program),
            Ok(output) => Err(format!("`javac -version` gave {output:?}")),
            Err(error) => Err(format!("`javac` cannot be started: {error}")),
        }
    });
    JAVAC.clone().map_or_else(|reason| skip(&format!("a JDK, and {reason}"), None), Some)
}

/// The bytes of a jar that holds the classes of these sources.
pub fn jar(sources: &[(&str, &str)]) -> Vec<u8> {
    let (folder, javac) = (tempfile::tempdir().unwrap(), javac().unwrap());
    for (name, text) in sources {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let run =
        |command: &mut Command| assert!(command.current_dir(&folder).status().unwrap().success());
    std::fs::create_dir(folder.path().join("classes")).unwrap();
    run(Command::new(&javac).args(["-d", "classes"]).args(sources.iter().map(|(name, _)| name)));
    run(Command::new(javac.with_file_name("jar")).args(["cf", "all.jar", "-C", "classes", "."]));
    std::fs::read(folder.path().join("all.jar")).unwrap()
}

/// The homes of the oldest and the newest JDK that we support.
pub fn other_jdks() -> Vec<PathBuf> {
    // The JDKs in `.tools` are programs for Linux, also when the tests run under Wine.
    if cfg!(windows) {
        return vec![];
    }
    let tools = Path::new(env!("CARGO_MANIFEST_DIR")).join(".tools");
    let homes = ["jdk-oldest", "jdk-newest"].map(|name| tools.join(name));
    let are_installed = homes.iter().all(|home| home.is_dir());
    skip("`.ci/install-tools jdks`", are_installed.then(|| homes.to_vec())).unwrap_or_default()
}

/// Returns the class path of some of Debian's jars, which are named without `.jar`.
pub fn libraries(names: &str) -> Option<String> {
    let jar = |name| std::path::absolute(format!("/usr/share/java/{name}.jar")).unwrap();
    let jars: Vec<PathBuf> = names.split(' ').map(jar).collect();
    let are_installed = jars.iter().all(|jar| jar.is_file());
    javac().and_then(|_| {
        skip(
            "`.ci/install-tools java-libraries`",
            are_installed.then(|| std::env::join_paths(jars).unwrap().into_string().unwrap()),
        )
    })
}

pub fn jdtls() -> Option<PathBuf> {
    let home = std::path::absolute(concat!(env!("CARGO_MANIFEST_DIR"), "/.tools/jdtls")).unwrap();
    javac().and_then(|_| skip("`.ci/install-tools jdtls`", home.is_dir().then_some(home)))
}

/// The server, allowed to start them, and with no editor's extension to find.
pub fn trusting() -> Command {
    let mut command = crate::client::command();
    command.env_remove("TOM_LSP_UNTRUSTED").env("HOME", env!("CARGO_TARGET_TMPDIR"));
    command
}
