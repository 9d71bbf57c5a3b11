//! A workspace from one string. `//- path` starts a file, and `$0` marks the cursor.
//!
//! Text before the first `//-` is the body of a class in `Main.t`, which includes `numbers.tom`.

#[path = "../../tests/support/dice.rs"]
pub mod dice;

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;

use crate::analysis::{Analysis, Snapshot};
use crate::ide::{FileEdits, Place, Project};
use crate::text::{Columns, FilePath, apply_edits};
use crate::workspace::{Document, Settings, Workspace};

pub const NUMBERS: &str = include_str!("../../docs/examples/numbers.tom");

pub struct Fixture {
    pub snapshot: Snapshot,
    /// As written, without `numbers.tom` unless it was.
    pub files: Vec<FilePath>,
    /// The file with the cursor, or else the first.
    pub main: FilePath,
    pub offset: u32,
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
        let mut workspace = Workspace::default();
        workspace.configure(vec![root()], Settings::default());
        workspace.put_document(Document::new(root().join("numbers.tom").into(), 0, NUMBERS));
        let (mut files, mut cursor) = (Vec::new(), None);
        for (name, text) in main.into_iter().chain(named) {
            let path = FilePath::from(root().join(name.trim()));
            cursor = cursor.or(text.find("$0").map(|offset| (path.clone(), offset as u32)));
            workspace.put_document(Document::new(path.clone(), 0, &text.replace("$0", "")));
            files.push(path);
        }
        let (main, offset) = cursor.unwrap_or((files[0].clone(), 0));
        Self { snapshot: Snapshot::new(workspace, true), files, main, offset }
    }

    pub fn with_settings(mut self, settings: serde_json::Value) -> Self {
        self.snapshot = self.snapshot.changed(|workspace| {
            workspace.configure(vec![root()], Settings::from_editor(&settings, &[root()]))
        });
        self
    }

    pub fn analysis(&self) -> Analysis {
        self.snapshot.analyze(&self.main).unwrap()
    }

    pub fn project(&self) -> Project<'_> {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Project { snapshot: &self.snapshot, is_cancelled: &NEVER }
    }

    /// Of every file, without hints.
    pub fn codes(&self) -> Vec<&'static str> {
        let all = self
            .files
            .iter()
            .flat_map(|path| self.snapshot.diagnostics(&self.snapshot.analyze(path).unwrap()));
        all.filter(|found| found.severity != crate::diagnostic::Severity::Hint)
            .map(|found| found.code.name())
            .collect()
    }

    pub fn apply(&mut self, files: &[FileEdits]) {
        for FileEdits { source, edits } in files {
            let document = Document::new(source.path.clone(), 1, &apply_edits(&source.text, edits));
            self.snapshot = self.snapshot.changed(|workspace| workspace.put_document(document));
        }
    }

    /// The files' texts, one after the other.
    pub fn text(&self) -> String {
        self.files
            .iter()
            .map(|path| self.snapshot.workspace.source(path).unwrap().text.to_string())
            .collect::<Vec<_>>()
            .join("\n")
    }
}

/// `file:line text`
pub fn show(place: &Place) -> String {
    let line = place.source.position(place.span.start, Columns::Characters).line + 1;
    format!("{}:{line} {}", place.source.file_name(), &place.source.text[place.span])
}
