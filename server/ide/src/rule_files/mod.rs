//! The analysis of a `.rew` file, and its features.

pub mod comparison;
pub mod completion;
pub mod display;
pub mod names;
pub mod running;

use std::sync::Arc;

use base::files::{FileId, FileKind, Files, Query, Text};
use base::text::Location;
use rules::program::{Occurrence, Program, System};
use rules::{Imported, Module};
use semantics::resolve;

pub struct RuleFile {
    pub text: Arc<Text>,
    pub program: Program,
}

static RULE_FILE: Query<FileId, Option<Arc<RuleFile>>> = Query::large(|files, file| {
    let text = files.text(file).ok()?;
    Some(Arc::new(RuleFile { program: check(files, &text, None), text }))
});

fn check(files: &Files, text: &Text, system: Option<System>) -> Program {
    rules::check(text, system, &|name| import(files, &text.file, name))
}

fn import(files: &Files, from: &FileId, name: &str) -> Option<Module> {
    let file = resolve::imported_module(files, from, name)?;
    let (source, signature) = (resolve::source(files, &file), resolve::signature(files, &file));
    let operators = signature
        .operators()
        .map(|id| &signature[id])
        .filter(|operator| operator.is_gom() && !operator.is_list());
    let operators: Vec<Imported> = operators
        .map(|operator| {
            let rank = operator
                .slots
                .iter()
                .map(|slot| &slot.sort)
                .chain([&operator.sort])
                .cloned()
                .collect();
            Imported {
                name: operator.name.clone(),
                location: Some(operator.location.clone()),
                rank,
            }
        })
        .collect();
    let sort = |name: &smol_str::SmolStr| {
        let declared = signature.sort(name).map(|id| &signature[id]).filter(|found| found.is_gom);
        Imported {
            name: name.clone(),
            location: declared.and_then(|found| found.location.clone()),
            rank: vec![],
        }
    };
    let sorts = operators.iter().flat_map(|operator| &operator.rank).map(sort).collect();
    let module = source.syntax.modules.iter().find(|module| module.short_name() == name);
    let location = module.map(|module| Location::new(&file, module.name.span));
    Some(Module {
        location,
        sorts,
        operators,
        is_complete: signature.is_complete && source.syntax.errors.is_empty(),
    })
}

impl RuleFile {
    /// Returns the analysis of a rule file, or `None` for another kind of file or an unreadable
    /// one.
    pub fn of(files: &Files, file: &FileId) -> Option<Arc<Self>> {
        let kept = (file.kind() == FileKind::Rules).then(|| RULE_FILE.get(files, file))?;
        files.hold(&kept);
        Option::clone(&kept)
    }

    fn occurrence_at(&self, offset: u32) -> Option<&Occurrence> {
        let all = &self.program.occurrences;
        all[..all.partition_point(|occurrence| occurrence.span.start <= offset)]
            .last()
            .filter(|occurrence| occurrence.span.touches(offset))
    }
}
