//! Asks everything of a text, for the fuzzer and for the tests that nothing panics.

use std::sync::atomic::AtomicBool;

use base::diagnostic::Severity;
use base::files::{Disk, Files};
use base::text::{Span, apply_edits};
use semantics::signature::standard;
use syntax::STACK_SIZE;

use crate::analysis::{Analysis, report};
use crate::{self as ide, Project};

/// The whole analysis of a buffer that is no file, then every request at each of the offsets.
pub fn buffer(text: &str, offsets: &[usize]) {
    let mut files = Files::new(Disk::with_builtin(standard::builtin()));
    let path = std::path::Path::new("untitled:buffer");
    files.open(path, 0, text);
    let analysis = Analysis::of(&files, &files.identify(path)).expect("a buffer can be read");
    whole_file(&analysis);
    for offset in offsets.iter().map(|&offset| text.floor_char_boundary(offset) as u32) {
        in_file(&analysis, offset);
        across_files(&analysis, offset);
    }
}

/// The same for a rule file, which is also run and read under each system.
pub fn rule_file(text: &str, offsets: &[usize]) {
    use ide::rule_files::{RuleFile, comparison, completion, display, names, running};
    let mut files = Files::new(Disk::with_builtin(standard::builtin()));
    let path = std::path::Path::new("untitled:buffer.rew");
    files.open(path, 0, text);
    let file = RuleFile::of(&files, &files.identify(path)).expect("a buffer can be read");
    let (never, whole) = (AtomicBool::new(false), Span::new(0, text.len()));
    for found in report(&files, &file.text.file, Severity::Hint)
        .own
        .iter()
        .flat_map(|findings| &findings.diagnostics)
    {
        assert!(text.get(found.span.range()).is_some(), "{found:?}");
    }
    _ = (
        comparison::Comparison::of(&files, &file).in_full(),
        display::folds(&file),
        display::inlay_hints(&file, whole),
        display::outline(&file),
    );
    let mut evaluator = rules::eval::Evaluator::new(&file.program);
    for (_, term) in running::evaluations(&file) {
        let traces: [Option<rules::eval::Trace>; 2] = [None, Some(&|_, _| {})];
        for trace in traces {
            _ = evaluator
                .evaluate(term, &rules::eval::Options { steps: 50, is_cancelled: &never, trace });
        }
        _ = rules::eval::erase(&file.program, term);
    }
    for offset in offsets.iter().map(|&offset| text.floor_char_boundary(offset) as u32) {
        _ = (
            display::hover(&files, &file, offset),
            display::explain(&files, &file, Span::empty(offset), rules::explain::Style::Latex),
        );
        _ = (completion::complete(&files, &file, offset), names::definition(&files, &file, offset));
        _ = names::rename(
            Project { files: &files, is_cancelled: &never, compiler: None },
            &file,
            offset,
            "Fresh",
        );
    }
}

/// Runs some work on as large a stack as the server gives its own threads.
pub fn on_large_stack(work: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        drop(
            std::thread::Builder::new()
                .stack_size(STACK_SIZE)
                .spawn_scoped(scope, work)
                .expect("a thread starts"),
        )
    });
}

pub(crate) fn whole_file(analysis: &Analysis) {
    let text = analysis.text();
    for diagnostic in report(analysis.files(), analysis.id(), Severity::Hint)
        .own
        .iter()
        .flat_map(|findings| &findings.diagnostics)
    {
        let related = diagnostic
            .related
            .iter()
            .filter(|related| related.file.is_none())
            .map(|related| related.span);
        assert!(
            related.chain([diagnostic.span]).all(|span| text.get(span.range()).is_some()),
            "{diagnostic:?} is out of the text"
        );
    }
    let units = codegen::units_of(analysis.files(), analysis.id());
    codegen::Closure::of(analysis.files(), units, codegen::Surroundings::NONE);
    ide::outline::outline(analysis);
    ide::navigation::links(analysis);
    ide::ranges::folds(analysis);
    ide::semantic_tokens::semantic_tokens(analysis).for_each(drop);
    ide::inlay_hints::inlay_hints(analysis, Span::new(0, text.len()), Default::default());
}

pub(crate) fn in_file(analysis: &Analysis, offset: u32) {
    ide::hover::hover(analysis, offset).map(|(_, markup)| markup.render(true));
    ide::navigation::definitions(analysis, offset);
    ide::navigation::type_definition(analysis, offset);
    ide::references::highlights(analysis, offset);
    ide::hierarchy::prepare(analysis, offset).map(|sort| {
        (
            ide::hierarchy::supersorts(analysis, &sort.name),
            ide::hierarchy::subsorts(analysis, &sort.name),
        )
    });
    ide::completion::complete(
        Project { files: analysis.files(), is_cancelled: &AtomicBool::new(false), compiler: None },
        analysis,
        offset,
    );
    ide::signature_help::signature_help(analysis, offset);
    ide::ranges::selections(analysis, offset);
    _ = ide::rename::prepare(analysis, offset);
}

pub(crate) fn across_files(analysis: &Analysis, offset: u32) {
    let project =
        Project { files: analysis.files(), is_cancelled: &AtomicBool::new(false), compiler: None };
    ide::explain::explain(analysis, Span::empty(offset));
    ide::references::references(project, analysis, offset, true);
    _ = ide::rename::rename(project, analysis, offset, "fresh");
    for action in ide::actions::actions(project, analysis, Span::empty(offset)) {
        apply_edits(&action.file.text, &action.file.edits);
    }
}
