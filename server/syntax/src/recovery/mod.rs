//! Turns the places where the grammar gave up into errors that say what Tom wants.
//!
//! The tree around an error cannot be trusted, so this works on tokens. In order:
//!
//! 1. `braces`: a lost brace derails all that follows it, and indentation tells where it was.
//! 2. `site`: the kind of list that an error is in, and the one item of it that is broken.
//! 3. `habits`: the forms of other languages, each with Tom's own.
//! 4. `expected`: the parser's lookahead at the first wrong token. A fix is offered only if the
//!    item parses with it.

mod braces;
mod expected;
mod habits;
mod keywords;
mod site;

use std::collections::BTreeMap;

use base::diagnostic::{Code, Diagnostic};
use base::text::{Span, line_around};
pub(super) use keywords::misspelt_keyword;
use site::{Context, Site, Walk};

use super::{File, body_at};

/// Each costs a few small parses. The rest keep the words of the lowering.
const MOST_EXPLAINED: usize = 24;

fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::Syntax, span, message)
}

/// Leaves one error for each mistake. `is_balanced` is about the skeleton.
pub(super) fn explain_errors(text: &str, file: &mut File, is_balanced: bool) {
    let bodies = file.bodies.clone();
    let mut by_body: BTreeMap<Option<usize>, Vec<Diagnostic>> = BTreeMap::new();
    for error in file.errors.extract_if(.., |error| error.code == Code::Syntax) {
        let holds = |&at: &usize| bodies[at].span.start <= error.span.start;
        // What is missing at the end of a body that lost a brace is marked just after it.
        let candidates =
            [error.span.start, error.span.start.saturating_sub(u32::from(error.span.is_empty()))];
        let body = candidates.into_iter().find_map(|offset| body_at(&bodies, offset).filter(holds));
        by_body.entry(body).or_default().push(error);
    }
    let unbalanced = (0..bodies.len()).filter(|&at| !bodies[at].is_balanced).map(Some);
    for part in unbalanced.chain((!is_balanced).then_some(None)) {
        by_body.entry(part).or_default();
    }
    for (part, raw) in by_body {
        match part.map(|at| bodies[at]) {
            None => {
                let ends = [0].into_iter().chain(bodies.iter().map(|body| body.span.end - 1));
                let starts =
                    bodies.iter().map(|body| body.span.start + 1).chain([text.len() as u32]);
                let words: Vec<_> = ends
                    .zip(starts)
                    .flat_map(|(start, end)| site::words(text, Span { start, end }))
                    .collect();
                file.lost_java_brace =
                    explain_part(text, file, Walk::new(text, &words), raw, text.len() as u32);
            }
            Some(body) => {
                let (words, hid) = (site::words(text, body.member()), file.may_hide_declarations);
                let context = if body.strategy.is_some() { Context::Visits } else { Context::Java };
                let lost = explain_part(
                    text,
                    file,
                    Walk::within(text, &words, context),
                    raw,
                    body.span.end,
                );
                file.errors.extend(lost);
                file.broken.extend((!body.is_balanced).then_some(body.span));
                file.may_hide_declarations = hid;
            }
        }
    }
    file.errors.sort_by_key(|error| error.span.start);
}

/// Explains the syntax errors of a body or of the skeleton, which ends at `end`. Returns a lost
/// brace that derailed no island.
fn explain_part(
    text: &str,
    file: &mut File,
    mut walk: Walk,
    mut raw: Vec<Diagnostic>,
    end: u32,
) -> Option<Diagnostic> {
    let lost = braces::lost_brace(text, walk.words, raw.first().map(|first| first.span));
    let derailed = lost.as_ref().map_or(u32::MAX, |lost| line_around(text, lost.span.start).start);

    let late = raw.split_off(raw.len().min(MOST_EXPLAINED));
    let mut settled = 0;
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
            file.broken.push(Span { start: derailed, end });
            file.may_hide_declarations = true;
            file.errors.push(lost);
            None
        }
        lost => lost,
    }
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
            file.broken.extend(
                modules.filter(|&module| site.context == Context::Module && is_spoilt(module)),
            );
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
