//! Tests of the real binary: its command line, and the protocol over its standard streams.

mod cases;
mod check;
#[path = "../support/client.rs"]
mod client;
mod compiler;
#[path = "../support/dice.rs"]
mod dice;
mod edits;
mod features;
mod files;
mod fixes;
mod fmt;
mod generated;
mod inputs;
#[path = "../support/java.rs"]
mod java;
mod java_editing;
mod javac;
mod jdks;
mod jdtls;
#[cfg(unix)]
mod layers;
mod libraries;
mod mistakes;
mod portability;
mod processes;
mod project;
mod rename_traps;
mod renaming;
mod robustness;
mod rule_files;
mod screen;
mod session;
mod settling;
mod watching;
mod workspace;

use std::path::{Path, PathBuf};

use client::Client;
use serde_json::{Value, json};

const NUMBERS: &str = include_str!("../../docs/examples/numbers.tom");

/// A program that is right if it finds `TERM`.
const USER: &str = "class Main { %include { gen/term/Term.tom } %match(s) { leaf() -> { } } }";
const TERM: &str = "module Term abstract syntax T = leaf()";

/// A project on disk that has `numbers.tom`, in a folder whose name needs escaping.
struct Folder {
    root: PathBuf,
    _guard: tempfile::TempDir,
}

struct Output {
    code: i32,
    out: String,
    error: String,
}

impl Folder {
    fn new(files: &[(&str, &str)]) -> Self {
        // Under Wine, the removal of a folder that a server watches never ends. `.ci/windows` removes them.
        let guard = tempfile::Builder::new().disable_cleanup(is_wine()).tempdir().unwrap();
        let folder = Self {
            root: base::paths::resolve_links(guard.path()).join("mon projet été"),
            _guard: guard,
        };
        folder.write("numbers.tom", NUMBERS);
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.root.join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }

    fn path(&self, name: &str) -> PathBuf {
        base::paths::normalize(&self.root.join(name))
    }

    /// `target` is relative to the link's folder.
    fn link(&self, name: &str, target: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        make_link(Path::new(target), &self.path(name)).unwrap();
    }

    /// Starts a server with one of the subfolders as its workspace.
    fn serve_in(&self, name: &str) -> Client {
        Client::start(client::command(), Some(&self.path(name)), json!({})).0
    }

    fn url(&self, name: &str) -> String {
        client::url(&self.root.join(name))
    }

    fn serve(&self) -> Client {
        self.serve_with(json!({})).0
    }

    fn serve_with(&self, params: Value) -> (Client, Value) {
        Client::start(client::command(), Some(&self.root), params)
    }

    fn run(&self, arguments: &str) -> Output {
        run(client::command(), &self.root, arguments)
    }
}

fn make_link(target: &Path, link: &Path) -> std::io::Result<()> {
    #[cfg(unix)]
    return std::os::unix::fs::symlink(target, link);
    #[cfg(windows)]
    return match link.with_file_name("").join(target).is_dir() {
        true => std::os::windows::fs::symlink_dir(target.components().collect::<PathBuf>(), link),
        false => std::os::windows::fs::symlink_file(target.components().collect::<PathBuf>(), link),
    };
}

/// Whether links can be made. Windows needs its developer mode for that, and Wine has none.
fn has_links() -> bool {
    let folder = Folder::new(&[]);
    let is_made = make_link(Path::new("numbers.tom"), &folder.path("link")).is_ok()
        && folder.path("link").is_symlink();
    if !is_made {
        java::tell_of_skip("links");
    }
    is_made
}

/// Wine reports no change inside a folder that was moved, and jdtls does not finish its index there.
fn is_wine() -> bool {
    cfg!(windows) && std::env::var_os("WINEPREFIX").is_some()
}

/// On Windows a JVM ends a line with two characters.
fn decoded(output: Vec<u8>) -> String {
    let text = String::from_utf8(output).unwrap();
    if cfg!(windows) { text.replace("\r\n", "\n") } else { text }
}

fn run(mut command: std::process::Command, folder: &Path, arguments: &str) -> Output {
    let output = command.current_dir(folder).args(arguments.split(' ')).output().unwrap();
    let [out, error] = [output.stdout, output.stderr].map(decoded);
    Output { code: output.status.code().unwrap(), out, error }
}

/// The body is the second line.
fn program(body: &str) -> String {
    format!("class Main {{ %include {{ numbers.tom }}\n{body}\n}}\n")
}

/// Lists the codes of some diagnostics, without hints.
fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics
        .iter()
        .filter(|found| found["severity"] != 4)
        .map(|found| found["code"].as_str().unwrap())
        .collect()
}

/// Waits for a push with exactly these codes, and forgets what came before it.
fn expect_codes(client: &mut Client, uri: &str, expected: &[&str]) {
    client.published(uri, |params| codes(params["diagnostics"].as_array().unwrap()) == expected);
    client.passed.retain(|message| message["params"]["uri"] != uri);
}
