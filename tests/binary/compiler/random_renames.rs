//! A random rename is refused, or asks the user, or leaves a program that builds and prints the same.

use rayon::prelude::*;
use serde_json::json;

use super::draw;
use super::programs::{Program, programs};
use crate::client::{self, Client, at};
use crate::java;

/// Lists the words of a text that start with a letter, each with its line and column.
fn words(text: &str) -> Vec<(&str, [usize; 2])> {
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let mut all = Vec::new();
    for (row, line) in text.lines().enumerate().filter(|(_, line)| line.is_ascii()) {
        let mut column = 0;
        for word in line.split(|c| !is_in_word(c)) {
            if word.starts_with(char::is_alphabetic) && !syntax::tokens::is_keyword(word) {
                all.push((word, [row, column]));
            }
            column += word.len() + 1;
        }
    }
    all
}

struct Trial<'p> {
    program: &'p Program,
    file: &'p (&'static str, String),
    old: &'p str,
    position: [usize; 2],
    new: &'p str,
}

impl Trial<'_> {
    /// Returns whether the rename was made with no question.
    fn check(&self) -> bool {
        let (folder, mut main) = (self.program.folder(), self.program.main().0.to_owned());
        let edit = json!({ "documentChanges": true, "changeAnnotationSupport": {}, "resourceOperations": ["rename"] });
        let params = json!({
            "initializationOptions": { "java": { "server": "/no/jdtls" } },
            "capabilities": { "workspace": { "workspaceEdit": edit } },
        });
        let mut client = Client::start(java::trusting(), Some(&folder.root), params).0;
        let (uri, text) = (folder.url(self.file.0), &self.file.1);
        let mut params = at(&uri, self.position);
        params["newName"] = self.new.into();
        let id = client.open(&uri, text).ask("textDocument/rename", params);
        let answer = client.answer(id);
        let changes = answer["result"]["documentChanges"].as_array();
        let Some(changes) = changes.filter(|_| !answer.to_string().contains("annotationId\":\""))
        else {
            return false;
        };
        for change in changes {
            let uri = change.get("oldUri").unwrap_or(&change["textDocument"]["uri"]);
            let (name, text) =
                self.program.files.iter().find(|(name, _)| *uri == folder.url(name)).unwrap();
            if let Some(edits) = change["edits"].as_array() {
                folder.write(name, client::apply(text, edits));
            } else {
                let new_name = name.replace(self.old, self.new);
                std::fs::rename(folder.path(name), folder.path(&new_name)).unwrap();
                main = main.replace(name, &new_name);
            }
        }
        let output = folder.run(&format!("run {main}"));
        // A term prints the name of its operator, so the two names count as one.
        let blurred = |text: &str| text.trim_end().replace(self.new, self.old);
        assert!(
            output.code == 0 && blurred(&output.out) == blurred(&self.program.output),
            "{}: {} at {:?} to {}\n{}{}",
            self.program.name,
            self.old,
            self.position,
            self.new,
            output.out,
            output.error
        );
        true
    }
}

#[test]
fn a_random_rename_is_refused_or_keeps_what_the_program_prints() {
    let Some(_) = java::javac() else { return };
    let programs = programs();
    let trials = draw(40, |dice| {
        let program = dice.pick(&programs);
        let file = dice.pick(&program.files);
        let all = words(&file.1);
        let (old, position) = *dice.pick(&all);
        // A name that the file has already is the likeliest to be captured.
        let new = if dice.roll(2) == 0 { "fresh" } else { dice.pick(&all).0 };
        Trial { program, file, old, position, new }
    });
    let made = trials.par_iter().filter(|trial| trial.check()).count();
    assert!(made * 5 > trials.len(), "only {made} renames were made");
}
