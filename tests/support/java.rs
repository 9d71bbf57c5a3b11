//! The real Java tools, where they are installed.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Past the test harness, which hides what a passing test prints.
fn skip<T>(tool: &str, found: Option<T>) -> Option<T> {
    let test = std::thread::current().name().unwrap_or_default().to_owned();
    assert!(
        found.is_some() || std::env::var_os("TOM_REQUIRE_JAVA").is_none(),
        "{test} needs {tool}"
    );
    if found.is_none() {
        _ = writeln!(std::io::stderr(), "skipped {test}: it needs {tool}");
    }
    found
}

pub fn javac() -> Option<PathBuf> {
    let program = std::env::var_os("JAVA_HOME")
        .map_or("javac".into(), |home| Path::new(&home).join("bin/javac"));
    let runs =
        Command::new(&program).arg("-version").output().is_ok_and(|own| own.status.success());
    skip("a JDK", runs.then_some(program))
}

pub fn jdtls() -> Option<PathBuf> {
    let home = Path::new(env!("CARGO_MANIFEST_DIR")).join(".tools/jdtls");
    javac().and_then(|_| skip("`.ci/install-tools jdtls`", home.is_dir().then_some(home)))
}

/// The server, allowed to start them, and with no editor's extension to find.
pub fn trusting() -> Command {
    let mut command = crate::client::command();
    command.env_remove("TOM_LSP_UNTRUSTED").env("HOME", env!("CARGO_TARGET_TMPDIR"));
    command
}
