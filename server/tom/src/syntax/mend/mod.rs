//! Turns the places where the grammar gave up into errors that say what Tom wants.
//!
//! The tree around an error cannot be trusted, so this works on tokens. In order:
//!
//! 1. `braces`: a lost brace derails all that follows it, and indentation tells where it was.
//! 2. `site`: the kind of list that an error is in, and the one item of it that is broken.
//! 3. `habits`: the forms of other languages, each with Tom's own.
//! 4. `expected`: the parser's lookahead at the first wrong token. A mend is offered only if the
//!    item parses with it.

mod braces;
mod expected;
mod habits;
mod keywords;
mod site;

use base::diagnostic::{Code, Diagnostic};
use base::text::{Span, line_around};
pub(super) use keywords::misspelt_keyword;
use site::{Context, Site, Walk};

use super::File;

/// Each costs a few small parses. The rest keep the words of the lowering.
const MOST_MENDED: usize = 24;

fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::Syntax, span, message)
}

/// Leaves one error for each mistake.
pub(super) fn mend(text: &str, file: &mut File, is_balanced: bool) {
    let is_syntax = |error: &Diagnostic| error.code == Code::Syntax;
    if !file.errors.iter().any(is_syntax) && is_balanced {
        return;
    }
    let words = site::words(text);
    let mut raw: Vec<Diagnostic> = file.errors.extract_if(.., |error| is_syntax(error)).collect();
    let lost = braces::lost_brace(text, &words, raw.first().map(|first| first.span));
    let derailed = lost.as_ref().map_or(u32::MAX, |lost| line_around(text, lost.span.start).start);

    let late = raw.split_off(raw.len().min(MOST_MENDED));
    let (mut walk, mut settled) = (Walk::new(text, &words), 0);
    let mut has_echoes = late.last().is_some_and(|last| last.span.start >= derailed);
    for raw in raw {
        // The lowering gives a help to each error whose cause it knows.
        let is_open = raw.help.is_none() && (settled..derailed).contains(&raw.span.start);
        let site = is_open.then(|| walk.site(file, raw.span)).flatten();
        match site {
            _ if site.as_ref().map_or(raw.span.start, |site| site.span.end) >= derailed => {
                has_echoes = true
            }
            _ if raw.span.start < settled => {}
            None => file.errors.push(raw),
            Some(site) => {
                file.errors.push(explain(&site).unwrap_or_else(|| raw.help(expected::form(&site))));
                settled = site.spoils;
                set_aside(file, &site);
            }
        }
    }
    file.errors
        .extend(late.into_iter().filter(|error| (settled..derailed).contains(&error.span.start)));
    match lost {
        Some(lost) if has_echoes => {
            // All that follows is in the wrong block.
            file.broken.push(Span::new(derailed as usize, text.len()));
            file.may_hide_declarations = true;
            file.errors.push(lost);
        }
        lost => file.lost_java_brace = lost,
    }
    file.errors.sort_by_key(|error| error.span.start);
}

fn explain(site: &Site) -> Option<Diagnostic> {
    if site.tokens.is_empty() {
        let brace = Span { end: site.span.start + u32::from(site.has_body), ..site.span };
        let message =
            if site.has_body { "expected a name before this block" } else { "this block is empty" };
        return Some(error(brace, message).help(expected::form(site)));
    }
    habits::habit(site)
        .or_else(|| expected::expected(site))
        .or_else(|| habits::unbalanced(site, site.tokens.len()))
}

/// What the parser made of a broken declaration is a guess, and its uses would be blamed for it.
fn set_aside(file: &mut File, site: &Site) {
    file.broken.push(Span { end: site.spoils, ..site.span });
    let is_spoilt = |span: Span| span.start < site.span.end && site.span.start < span.end;
    match site.context {
        Context::Module | Context::Definitions => {
            let modules = file.modules.iter().map(|module| module.span);
            file.broken
                .extend(modules.filter(|&own| site.context == Context::Module && is_spoilt(own)));
            let sorts = file.modules.iter_mut().flat_map(|module| &mut module.sorts);
            sorts.for_each(|sort| sort.operators.retain(|operator| !is_spoilt(operator.span)));
        }
        Context::Head if site.word(1) != "match" => {
            file.operators.retain(|operator| !is_spoilt(operator.name.span));
        }
        _ => return,
    }
    file.may_hide_declarations = true;
}
