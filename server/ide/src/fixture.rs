//! A workspace from one string. `//- path` starts a file, and `$0` marks the cursor.
//!
//! Text before the first `//-` is the body of a class in `Main.t`, which includes `numbers.tom`.

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;

use base::diagnostic::{Diagnostic, Severity};
use base::files::{Disk, FileId, Files};
use base::project::{Configuration, Settings};
use base::text::Columns;
use semantics::signature::standard;

use crate::analysis::{Analysis, report};
use crate::{FileEdits, Place, Project};

pub const NUMBERS: &str = include_str!("../../../docs/examples/numbers.tom");

pub struct Fixture {
    pub files: Files,
    /// The files of the fixture's text. `numbers.tom` is among them only if the text has it.
    pub written: Vec<FileId>,
    /// The file with the cursor, or else the first.
    pub main: FileId,
    pub offset: u32,
}

/// Returns the absolute path of a file of this repository.
pub fn in_repository(path: &str) -> PathBuf {
    let folder = std::path::absolute(env!("CARGO_MANIFEST_DIR")).unwrap();
    base::paths::normalize(&folder.join("../..").join(path))
}

pub fn workspace(folder: PathBuf) -> Files {
    let mut files = Files::new(Disk::with_builtin(standard::builtin()));
    files.configure(Configuration::new(vec![folder], Settings::default()));
    files
}

pub fn diagnostics(files: &Files, file: &FileId) -> Vec<Diagnostic> {
    let report = report(files, file, Severity::Hint);
    report.own.as_ref().map_or(vec![], |findings| findings.diagnostics.clone())
}

fn root() -> PathBuf {
    std::env::temp_dir().join("tom-lsp fixture that is not on disk")
}

impl Fixture {
    pub fn new(text: &str) -> Self {
        let mut parts = text.split("//- ");
        let body = parts.next().filter(|body| !body.trim().is_empty());
        let main = body
            .map(|body| ("Main.t", format!("class Main {{ %include {{ numbers.tom }} {body}\n}}")));
        let named = parts.map(|part| {
            part.split_once('\n')
                .map_or((part, String::new()), |(name, text)| (name, text.to_owned()))
        });
        let mut files = workspace(root());
        files.open(&root().join("numbers.tom"), 0, NUMBERS);
        let (mut written, mut cursor) = (Vec::new(), None);
        for (name, text) in main.into_iter().chain(named) {
            let path = root().join(name.trim());
            files.open(&path, 0, &text.replace("$0", ""));
            let file = files.identify(&path);
            cursor = cursor.or(text.find("$0").map(|offset| (file.clone(), offset as u32)));
            written.push(file);
        }
        let (main, offset) = cursor.unwrap_or((written[0].clone(), 0));
        Self { files, written, main, offset }
    }

    pub fn with_settings(mut self, settings: serde_json::Value) -> Self {
        let settings = Settings::from_editor(&settings, &[root()]);
        self.files.configure(Configuration::new(vec![root()], settings));
        self
    }

    pub fn analysis(&self) -> Analysis {
        Analysis::of(&self.files, &self.main).unwrap()
    }

    pub fn project(&self) -> Project<'_> {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Project { files: &self.files, is_cancelled: &NEVER, compiler: None }
    }

    /// Lists the codes of the diagnostics of every file, without hints.
    pub fn codes(&self) -> Vec<&'static str> {
        let all = self.written.iter().flat_map(|file| diagnostics(&self.files, file));
        all.filter(|found| found.severity != Severity::Hint)
            .map(|found| found.code.name())
            .collect()
    }

    pub fn apply(&mut self, edited: &[FileEdits]) {
        self.files = crate::edits::applied(&self.files, edited);
    }

    /// The files' texts, one after the other.
    pub fn text(&self) -> String {
        let texts = self.written.iter().map(|file| self.files.text(file).unwrap().to_string());
        texts.collect::<Vec<_>>().join("\n")
    }
}

/// `file:line text`
pub fn show(place: &Place) -> String {
    let line = place.text.position(place.span.start, Columns::Characters).line + 1;
    format!("{}:{line} {}", place.text.file.name(), &place.text[place.span])
}
