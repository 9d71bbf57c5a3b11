//! What Gom does not read.

use base::diagnostic::{Code, Diagnostic};
use base::text::{Edit, Span};

use super::Context;
use crate::syntax::tokens::tokens;
use crate::syntax::{Action, Match, Module, TermKind};

const OPTIONS: [&str; 27] = [
    "--config",
    "--debug",
    "--destdir",
    "--fresh",
    "--generator",
    "--help",
    "--import",
    "--inline",
    "--inlineplus",
    "--intermediate",
    "--intermediateName",
    "--jmicompatible",
    "--multithread",
    "--newparser",
    "--newtyper",
    "--nosharing",
    "--optimize",
    "--optimize2",
    "--package",
    "--termgraph",
    "--termpointer",
    "--verbose",
    "--verbosedebug",
    "--version",
    "--wall",
    "--withCongruenceStrategies",
    "--withSeparateCongruenceStrategies",
];

const SHORT_OPTIONS: [&str; 25] = [
    "-X", "-vv", "-d", "-f", "-g", "-h", "-I", "-i", "-iname", "-jmi", "-mt", "-np", "-nt", "-ns",
    "-O", "-O2", "-p", "-tg", "-tp", "-v", "-vvv", "-V", "-W", "-wcs", "-wscs",
];

fn refused(span: Span, what: &str) -> Diagnostic {
    Diagnostic::new(Code::CompilerRejects, span, format!("Gom refuses {what}"))
}

pub fn check(context: &Context, module: &Module, found: &mut Vec<Diagnostic>) {
    let text = context.text;
    for option in module.options.iter().flatten().filter(|own| own.text.starts_with('-')) {
        let name = option.text.as_str();
        // Gom does not count the hyphens.
        let is_same = |known: &&str| known.trim_start_matches('-') == name.trim_start_matches('-');
        if !OPTIONS.iter().chain(&SHORT_OPTIONS).any(is_same) {
            found.push(
                refused(option.span, &format!("the unknown option `{name}`"))
                    .suggest(name, OPTIONS),
            );
        }
    }
    if let (Some(first), Some(last)) = (module.imports.first(), module.imports.last()) {
        let commas = tokens(text, first.span.to(last.span)).filter(|own| &text[own.span] == ",");
        let edits: Vec<Edit> = commas
            .map(|comma| {
                let is_spaced = text[comma.span.end as usize..].starts_with(char::is_whitespace);
                Edit::replace(comma.span, if is_spaced { "" } else { " " })
            })
            .collect();
        if let Some(comma) = edits.first() {
            let mut warning =
                refused(comma.span, "commas between imports").help("spaces separate them");
            warning.fixes.push(base::diagnostic::Fix { title: "Remove the commas".into(), edits });
            found.push(warning);
        }
    }
}

/// A `rules` hook has a grammar of its own, which is smaller than Tom's.
pub fn check_rules(context: &Context, block: &Match, found: &mut Vec<Diagnostic>) {
    let file = context.file;
    for rule in &block.rules {
        let right = if let Action::Term(right) = rule.action { Some(right) } else { None };
        let patterns = rule.condition.leaves().into_iter().flat_map(|leaf| leaf.patterns());
        let mut first = None;
        for term in patterns.copied().chain(right) {
            file.walk_term(term, &mut |own, kind| {
                let (what, help) = match kind {
                    TermKind::Application(call) if call.by_slot => {
                        ("named slots", "give every argument in order")
                    }
                    TermKind::Application(call) if !call.alternatives.is_empty() => {
                        ("`(f|g)`", "write one rule for each operator")
                    }
                    TermKind::Java { .. } if !context.text[file[own].span].contains('.') => {
                        ("Java", "compute it in a `make` hook")
                    }
                    _ if context.text[..file[own].span.start as usize].ends_with('`') => {
                        ("a backquote", "remove it")
                    }
                    _ => return,
                };
                first.get_or_insert_with(|| {
                    refused(file[own].span, &format!("{what} in a rule")).help(help)
                });
            });
        }
        found.extend(first);
    }
}
