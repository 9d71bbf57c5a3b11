//! Deletes each token in turn, of the examples or of the folder that `TOM_PROGRAMS` names.

use base::diagnostic::{Code, Diagnostic};
use base::files::FileKind;
use base::text::{Span, line_around};
use syntax::tokens::tokens;

use crate::fixture::diagnostics;

/// A keyword with its percent sign is one token, and so is a sign of two characters.
fn whole_tokens(text: &str) -> Vec<Span> {
    let mut all: Vec<Span> = Vec::new();
    for token in tokens(text, Span::new(0, text.len())) {
        let joins = |last: &&mut Span| {
            let both = &text[last.to(token.span)];
            last.end == token.span.start
                && (&text[**last] == "%" || matches!(both, "->" | "&&" | "||" | "<<" | "==" | "!="))
        };
        match all.last_mut().filter(joins) {
            Some(last) => last.end = token.span.end,
            None => all.push(token.span),
        }
    }
    all
}

/// Whether an error is on the line of a deleted token, or points at that line. A line that is left
/// blank has nothing to mark, so the last line of code above it counts too.
fn is_on_line(error: &Diagnostic, text: &str, gap: u32) -> bool {
    let mut line = line_around(text, gap);
    if text[line].trim().is_empty() {
        line.start =
            tokens(text, Span { start: 0, end: gap }).last().map_or(0, |token| token.span.start);
    }
    let related =
        error.related.iter().filter(|related| related.file.is_none()).map(|related| related.span);
    related.chain([error.span]).any(|span| line.touches(span.start))
}

#[test]
fn almost_all_deletions_that_break_the_syntax_give_one_error_on_their_line() {
    let files = super::programs::folder();
    let [mut edits, mut breaking, mut right] = [0; 3];
    let mut chosen = (0..super::programs::stride()).cycle().map(|count| count == 0);
    for listed in files.projects().project_files(None) {
        let Ok(text) = files.text(&listed.file).map(|text| text.to_string()) else { continue };
        let errors =
            |files: &_| diagnostics(files, &listed.file).into_iter().filter(Diagnostic::is_error);
        let known: Vec<String> = errors(&files).map(|error| error.message).collect();
        let is_tom = listed.file.kind() != FileKind::Rules
            && errors(&files).all(|error| error.code != Code::Syntax);
        for span in whole_tokens(&text).into_iter().filter(|_| is_tom && chosen.next().unwrap()) {
            let edited = [&text[..span.start as usize], &text[span.end as usize..]].join(" ");
            let mut files = files.clone();
            files.open(&listed.address, 0, &edited);
            let new: Vec<_> =
                errors(&files).filter(|error| !known.contains(&error.message)).collect();
            edits += 1;
            if new.iter().any(|error| error.code == Code::Syntax) {
                breaking += 1;
                let is_right = matches!(&new[..], [only] if is_on_line(only, &edited, span.start));
                right += usize::from(is_right);
                if !is_right || new[0].help.is_none() {
                    let said: Vec<_> = new.iter().map(|error| &error.message).collect();
                    let line = &edited[line_around(&edited, span.start).range()];
                    println!(
                        "{is_right}: `{}` from {:.100}: {said:?}",
                        &text[span.range()],
                        line.trim()
                    );
                }
            }
        }
    }
    println!(
        "{edits} deletions, {breaking} break the syntax, {right} give one error on their line"
    );
    assert!(breaking > 100 && right * 1000 >= breaking * 998);
}
