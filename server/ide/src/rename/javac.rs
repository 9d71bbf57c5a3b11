//! Asks javac what the model cannot tell: which names are uses, and whether they still are afterwards.
//!
//! In `people.forEach(p -> p.getname())`, only a compiler knows the class of `p`. And only a
//! compiler knows that `limit()`, renamed to `size()`, is captured inside `new ArrayList<>() {{ … }}`.

use base::diagnostic::Diagnostic;
use base::files::{FileId, Files};
use base::text::Span;

use super::trial::{Trial, first_added};
use super::{Renaming, cite, has_java};
use crate::java_compiler::{Compiled, JavaCompiler, ResolvedName, Target};
use crate::uses::{FileUses, Role, Sought, Use};
use crate::{Analysis, Project};

/// What javac says of the files before the rename.
pub(super) struct Witness<'a> {
    compiler: &'a dyn JavaCompiler,
    targets: Vec<FileId>,
    /// The spellings that the uses will have after the rename.
    new_words: Vec<String>,
    before: Compiled,
    /// For each name of `before`, whether it is a use, if that can be told.
    verdicts: Vec<Option<bool>>,
}

/// Whether a name means the declaration.
fn is_use(sought: &Sought, files: &Files, name: &ResolvedName) -> Option<bool> {
    let definition = &sought.definition;
    match &name.target {
        Target::Written(file, start) => Some(
            sought
                .declarations()
                .any(|declared| (&declared.file, declared.span.start) == (file, *start)),
        ),
        Target::Foreign { .. } if sought.role == Role::Declared => Some(false),
        // The getter of a strategy's parameter is in a nested class, which the model is not asked for.
        Target::Foreign { class, .. } if sought.module.is_none() && class.contains('.') => None,
        Target::Foreign { package, class, member } => {
            let file = Analysis::of(files, &name.at.file).ok()?;
            match file.java().meanings().gom_source(package, class, member.as_deref()) {
                Some(source) => Some(source == *definition),
                // Gom's options add members that the model does not list.
                None if package.split('.').any(|part| part == "types" || part == "strategy") => {
                    None
                }
                None => Some(false),
            }
        }
    }
}

pub(super) fn errors_in(compiled: &Compiled, file: &FileId) -> Vec<Diagnostic> {
    let findings = compiled.findings.iter().filter(|findings| findings.text.file == *file);
    findings
        .flat_map(|findings| &findings.diagnostics)
        .filter(|found| found.is_error())
        .cloned()
        .collect()
}

impl Renaming<'_> {
    /// Asks javac what each use of the name means. Returns `None` if there is no compiler to ask.
    pub(super) fn ask_javac<'a>(
        &self,
        project: Project<'a>,
        all: &[FileUses],
    ) -> Option<Witness<'a>> {
        let compiler = project.compiler?;
        let using = || all.iter().filter(|file| !file.uses.is_empty() && has_java(&file.text));
        let targets: Vec<FileId> = using().map(|file| file.text.file.clone()).collect();
        let spellings = using()
            .flat_map(|FileUses { text, uses }| uses.iter().map(|used| text[used.span].to_owned()));
        let mut words: Vec<String> = spellings.collect();
        words.sort();
        words.dedup();
        let before = compiler.compile(project.files, &targets, &words)?;
        let prefixes = words.iter().filter_map(|word| word.strip_suffix(&self.sought.name));
        let new_words = prefixes.map(|prefix| format!("{prefix}{}", self.new)).collect();
        let verdicts =
            before.names.iter().map(|name| is_use(&self.sought, project.files, name)).collect();
        Some(Witness { compiler, targets, new_words, before, verdicts })
    }
}

impl Witness<'_> {
    /// Puts javac's verdict on each name in place of the model's.
    pub fn settle(&self, all: &mut [FileUses]) {
        for (name, &verdict) in self.before.names.iter().zip(&self.verdicts) {
            let file = all.iter_mut().find(|file| file.text.file == name.at.file);
            let Some((FileUses { uses, .. }, is_use)) = file.zip(verdict) else { continue };
            match (uses.binary_search_by_key(&name.at.span.start, |used| used.span.start), is_use) {
                (Ok(at), true) => uses[at].is_certain = true,
                (Ok(at), false) => _ = uses.remove(at),
                (Err(at), true) => uses.insert(at, Use::at(name.at.span, true)),
                (Err(_), false) => {}
            }
        }
    }

    /// Has javac do what [`Trial::verify`] does. Returns `None` if javac cannot vouch for the
    /// edited files. While `has_doubts`, some edits are not yet made, so a new error proves
    /// nothing.
    pub fn verify(
        &self,
        trial: &Trial,
        has_doubts: bool,
    ) -> Result<Option<Option<String>>, String> {
        let targets: Vec<FileId> =
            self.targets.iter().map(|file| trial.file_after(file).clone()).collect();
        let Some(after) = self.compiler.compile(&trial.after, &targets, &self.new_words) else {
            return Ok(None);
        };
        let place = |file: &FileId, span: Span| {
            Analysis::of(&trial.after, file).map_or(file.name().into(), |file| cite(&file, span))
        };
        let (new, mut unsure_at) = (&trial.renamed.name, None);
        for name in &after.names {
            let was_edited = trial.was_edited(&name.at.file, name.at.span.end);
            let place = || place(&name.at.file, name.at.span);
            match (was_edited, is_use(&trial.renamed, &trial.after, name), &name.target) {
                (true, Some(false), Target::Foreign { class, member: Some(_), .. }) => {
                    return Err(format!("at {}, `{class}.{new}` would capture the name", place()));
                }
                (true, Some(false), _) | (false, Some(true), _) => {
                    return Err(format!(
                        "at {}, `{new}` would be mixed up with another name",
                        place()
                    ));
                }
                (true, ..) if name.may_be_inherited => _ = unsure_at.get_or_insert_with(place),
                _ => {}
            }
        }
        for file in self.targets.iter().filter(|_| !has_doubts) {
            if let Some(error) = first_added(
                &errors_in(&self.before, file),
                &errors_in(&after, trial.file_after(file)),
            ) {
                return Err(format!(
                    "it would cause an error at {}: {}",
                    place(trial.file_after(file), error.span),
                    error.message
                ));
            }
        }
        // javac resolves nothing in a file that it cannot parse.
        let is_seen = |file: &FileId| after.names.iter().any(|name| name.at.file == *file);
        Ok((unsure_at.is_some() || targets.iter().all(is_seen)).then_some(unsure_at))
    }
}
