//! Runs ANTLR 3 on the grammars whose classes a program names.
//!
//! A grammar with `tokenVocab=AstTokens` takes its tokens from `Ast.gom`, so those are written first. One
//! whose vocabulary is another grammar's is given to ANTLR together with that one.

use std::fs;
use std::sync::Arc;

use base::files::{FileId, FileKind, Files, Text};
use base::paths::{distance, extension, folder_of, name_of, stem};
use base::text::Span;
use codegen::{Closure, Origin, Unit};
use jvm::archive::Entries;
use rustc_hash::FxHashSet;
use semantics::resolve::classes_of_grammar;
use syntax::tokens::tokens;

use super::classes::hash;
use super::{Builder, Failure};

const TOOL: &str = "org.antlr.Tool";

fn words(text: &str) -> Vec<&str> {
    tokens(text, Span::new(0, text.len())).map(|token| &text[token.span]).collect()
}

/// Lists the project's files of a kind, the nearest to a file first.
fn nearest(files: &Files, from: &FileId, kind: FileKind) -> Vec<FileId> {
    let address = files.projects().address(from);
    let mut listed = files.projects().project_files(Some(folder_of(&address)));
    listed.retain(|listed| listed.file.kind() == kind);
    listed.sort_by_cached_key(|listed| {
        (distance(folder_of(&address), &listed.address), listed.address.clone())
    });
    listed.into_iter().map(|listed| listed.file).collect()
}

impl Builder<'_> {
    /// Returns the classes of the first grammar that a closure needs and that has not been run.
    pub(super) fn missing_parsers(
        &self,
        closure: &Closure,
        supplied: &[Arc<Unit>],
    ) -> Result<Vec<Arc<Unit>>, Failure> {
        for unit in closure.units() {
            let Origin::Source(file) = &unit.origin else { continue };
            // Whoever calls a parser names ANTLR's streams too.
            if !unit.paths().any(|path| path.starts_with("org.antlr.runtime")) {
                continue;
            }
            let mut names: FxHashSet<&str> =
                unit.words().chain(unit.paths().flat_map(|path| path.split('.'))).collect();
            names.retain(|name| supplied.iter().all(|done| done.name != *name));
            for grammar in nearest(self.files, file, FileKind::Grammar)
                .iter()
                .filter(|grammar| extension(grammar) == "g")
            {
                let Ok(text) = self.files.text(grammar) else { continue };
                let mut classes = classes_of_grammar(&text);
                classes.retain(|class| {
                    words(&text).contains(&"grammar") && names.contains(class.as_str())
                });
                let is_there =
                    |class: &String| closure.classes.values().any(|known| known.name == *class);
                match classes.first() {
                    Some(_) if self.has_antlr() => return self.run_antlr(text),
                    Some(class) if !is_there(class) => {
                        return Err(Failure::Refused(format!(
                            "`{class}` comes from `{}`, and the class path lacks ANTLR 3, its runtime or StringTemplate\n\
                             Give their jars with `--class-path`, or as `class-path` in `tom.toml`. ANTLR's complete jar has all three.\n\
                             With Debian's package antlr3, they are antlr3.jar, antlr3-runtime.jar and stringtemplate4.jar in /usr/share/java.",
                            grammar.name()
                        )));
                    }
                    _ => classes.iter().for_each(|class| _ = names.remove(class.as_str())),
                }
            }
        }
        Ok(vec![])
    }

    fn has_antlr(&self) -> bool {
        let has = |class| self.class_path.has(class);
        let has_templates =
            has("org.stringtemplate.v4.ST") || has("org.antlr.stringtemplate.StringTemplate");
        has(TOOL) && has("org.antlr.runtime.Token") && has_templates
    }

    /// Gathers the files that ANTLR reads for a grammar, and the names of the grammars to run, in order.
    fn inputs(&self, grammar: &Text, inputs: &mut Entries, order: &mut Vec<String>) {
        if inputs.insert(grammar.file.name().into(), grammar.as_bytes().into()).is_some() {
            return;
        }
        let words = words(grammar);
        let others = |kind, name: &str| {
            nearest(self.files, &grammar.file, kind).into_iter().find(|file| stem(file) == name)
        };
        if let Some(vocabulary) = words
            .windows(3)
            .find(|three| three[..2] == ["tokenVocab", "="])
            .map(|three| three[2].trim_matches('\''))
        {
            let module =
                vocabulary.strip_suffix("Tokens").and_then(|name| others(FileKind::Gom, name));
            let tokens = module.map(|module| codegen::tokens_file(self.files, &module));
            let written = || {
                self.files
                    .binary_file(&grammar.file.with_file_name(format!("{vocabulary}.tokens")))
                    .and_then(|file| fs::read_to_string(file).ok())
            };
            match others(FileKind::Grammar, vocabulary)
                .and_then(|other| self.files.text(&other).ok())
            {
                Some(other) => self.inputs(&other, inputs, order),
                None => inputs.extend(
                    tokens
                        .or_else(written)
                        .map(|text| (format!("{vocabulary}.tokens"), text.into_bytes())),
                ),
            }
        }
        let imported = words
            .split(|&word| word == "import")
            .skip(1)
            .flat_map(|after| after.iter().take_while(|&&word| word != ";"));
        for part in imported
            .filter_map(|name| self.files.find(&grammar.file.with_file_name(format!("{name}.g"))))
        {
            self.files.text(&part).iter().for_each(|text| self.inputs(text, inputs, &mut vec![]));
        }
        order.push(grammar.file.name().into());
    }

    fn run_antlr(&self, grammar: Arc<Text>) -> Result<Vec<Arc<Unit>>, Failure> {
        let (mut inputs, mut order) = Default::default();
        self.inputs(&grammar, &mut inputs, &mut order);
        let key = hash((TOOL, &inputs, self.class_path.stamps()));
        let outputs = match self.store.read(key) {
            Some(outputs) => outputs,
            None => {
                let outputs = self.generate(&inputs, &order)?;
                self.store.put(key, &outputs)?;
                outputs
            }
        };
        let unit = |(name, bytes): (&String, &Vec<u8>)| {
            let text = String::from_utf8_lossy(bytes);
            let package = words(&text)
                .strip_prefix(&["package"])
                .map(|rest| rest.split(|&word| word == ";").next().unwrap_or_default().concat());
            Arc::new(Unit::of_text(
                &package.unwrap_or_default(),
                name.trim_end_matches(".java"),
                Origin::Grammar(grammar.file.clone()),
                &text,
            ))
        };
        let units: Vec<_> = outputs.iter().map(unit).collect();
        // The build would otherwise ask for the same class for ever.
        match classes_of_grammar(&grammar)
            .into_iter()
            .find(|class| units.iter().all(|unit| unit.name != *class))
        {
            Some(class) => Err(Failure::Refused(format!(
                "ANTLR wrote no class `{class}` for `{}`",
                grammar.file.name()
            ))),
            None => Ok(units),
        }
    }

    /// Runs ANTLR in a folder of its own, and returns the Java that it wrote.
    fn generate(&self, inputs: &Entries, grammars: &[String]) -> Result<Entries, Failure> {
        let cannot = |error: std::io::Error| format!("cannot run ANTLR: {error}");
        let folder = tempfile::tempdir_in(self.store.folder()).map_err(cannot)?;
        inputs
            .iter()
            .try_for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes))
            .map_err(cannot)?;
        let class_path =
            std::env::join_paths(self.class_path.paths()).map_err(|error| error.to_string())?;
        let mut command = self.jdk.command("java", folder.path());
        command
            .args(jvm::tuning_options())
            .args(["-Dfile.encoding=UTF-8", "-cp"])
            .arg(class_path)
            .arg(TOOL)
            .args(grammars);
        let output = command.stdin(std::process::Stdio::null()).output().map_err(cannot)?;
        let said = String::from_utf8_lossy(&output.stderr);
        if !output.status.success() || said.lines().any(|line| line.starts_with("error(")) {
            return Err(Failure::Refused(format!(
                "ANTLR refuses `{}`\n{}",
                grammars.join("`, `"),
                said.trim_end()
            )));
        }
        let written = folder
            .path()
            .read_dir()
            .map_err(cannot)?
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| extension(path) == "java");
        Ok(written
            .map(|path| Ok((name_of(&path).to_owned(), fs::read(&path)?)))
            .collect::<Result<_, _>>()
            .map_err(cannot)?)
    }
}
