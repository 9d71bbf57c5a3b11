//! Inside a pattern.

use base::diagnostic::Diagnostic;
use base::text::{Edit, Span};

use super::{Habit, Site, error, replace};

pub(super) const HABITS: &[Habit] = &[backquote, list, alternatives, slots, variable];

/// What follows the first arrow or guard may be a term.
pub(super) fn end_of_patterns(site: &Site) -> usize {
    let ends = |&at: &usize| ["->", "&&", "||", "<<"].iter().any(|sign| site.has_sign(at, sign));
    let end = (0..site.tokens.len()).find(ends).unwrap_or(site.tokens.len());
    // XML has its own use for each of these signs.
    (0..end).find(|&at| site.word(at) == "<").unwrap_or(end)
}

fn follows_operand(site: &Site, at: usize) -> bool {
    at > 0 && site.ends_operand(at - 1)
}

fn backquote(site: &Site, at: usize) -> Option<Diagnostic> {
    (site.word(at) == "`").then(|| {
        replace(site, site.tokens[at].span, "", "a pattern has no backquote, which builds a term")
    })
}

fn list(site: &Site, at: usize) -> Option<Diagnostic> {
    let (span, message) = match site.word(at) {
        "[" if !follows_operand(site, at) && (at == 0 || site.word(at - 1) != "?") => {
            (site.over(at, site.closer(at).unwrap_or(at)), "Tom has no `[…]` lists")
        }
        ":" if site.has_sign(at, "::") => (site.over(at, at + 1), "Tom has no `::`"),
        "." if site.has_sign(at, "...") && !follows_operand(site, at) => {
            return Some(replace(
                site,
                site.over(at, at + 2),
                "_*",
                "any number of elements is `_*`",
            ));
        }
        "." if site.has_sign(at, "...") => {
            return Some(replace(
                site,
                site.over(at, at + 2),
                "*",
                "a star marks a sublist, not `...`",
            ));
        }
        _ => return None,
    };
    Some(error(span, message).help("name the list's operator, as in `list(first, rest*)`"))
}

/// `f(x) | g(x)`
fn alternatives(site: &Site, at: usize) -> Option<Diagnostic> {
    let is_whole = at > 0 && matches!(site.word(at - 1), ")" | "]") && site.is_name(at + 1);
    if !matches!(site.word(at), "|" | "or") || !is_whole {
        return None;
    }
    let found = error(site.tokens[at].span, "whole patterns cannot be joined by `|`")
        .help("write `p || q << subject`, or `(f|g)(…)` where only the operators differ");
    let Some((span, merged)) = merge(site, at) else { return Some(found) };
    Some(found.fix(format!("Change to `{merged}`"), Edit::replace(span, merged)))
}

/// `(f|g)(x)`, if all the patterns around the bar at `at` have the same arguments.
fn merge(site: &Site, at: usize) -> Option<(Span, String)> {
    let opener = *site.open_before(at - 1).last()?;
    let first = opener.checked_sub(1).filter(|&first| site.is_name(first))?;
    let arguments = &site.text[site.over(opener, at - 1)];
    let (mut heads, mut last) = (vec![site.word(first)], at - 1);
    while matches!(site.word(last + 1), "|" | "or") && site.is_name(last + 2) {
        heads.push(site.word(last + 2));
        let closer = site.closer(last + 3)?;
        if &site.text[site.over(last + 3, closer)] != arguments {
            return None;
        }
        last = closer;
    }
    Some((site.over(first, last), format!("({}){arguments}", heads.join("|"))))
}

/// Explains the wrong kind of brackets around slots: `f(slot=p)` or `f[p]`.
fn slots(site: &Site, at: usize) -> Option<Diagnostic> {
    if !matches!(site.word(at), "(" | "[") || !follows_operand(site, at) {
        return None;
    }
    let closer = site.closer(at)?;
    let (_, depth) = site.depths().nth(at)?;
    let is_comma = |&(index, inner): &(usize, i32)| inner == depth + 1 && site.word(index) == ",";
    let commas = site.depths().take(closer).skip(at).filter(is_comma).map(|(index, _)| index);
    let starts: Vec<usize> = std::iter::once(at).chain(commas).map(|comma| comma + 1).collect();
    let is_named = |&start: &usize| site.is_name(start) && site.word(start + 1) == "=";
    let named = starts.iter().filter(|start| is_named(start)).count();
    let (brackets, message, help, is_certain) = match site.word(at) {
        "(" if named > 0 => (
            ["[", "]"],
            "slots are named in square brackets",
            "write `f[slot=pattern]`, and name each argument",
            named == starts.len(),
        ),
        "[" if named == 0 && closer > at + 1 && site.word(at + 2) != ":" => (
            ["(", ")"],
            "square brackets hold named slots",
            "write `f(p, q)`, or `f[slot=p]`",
            true,
        ),
        _ => return None,
    };
    let mut found = error(site.over(at, closer), message).help(help);
    if is_certain {
        let title = format!("Change to `{}…{}`", brackets[0], brackets[1]);
        found = found.fix(title, Edit::replace(site.tokens[at].span, brackets[0]));
        found.fixes[0].edits.push(Edit::replace(site.tokens[closer].span, brackets[1]));
    }
    Some(found)
}

fn variable(site: &Site, at: usize) -> Option<Diagnostic> {
    let (span, next) = (site.tokens[at].span, site.word(at + 1));
    let is_inside = || !site.open_before(at).is_empty();
    Some(match site.word(at) {
        "*" if site.is_name(at + 1) && !follows_operand(site, at) => {
            replace(site, site.over(at, at + 1), &format!("{next}*"), "the star follows its variable")
        }
        "not" if site.is_name(at + 1) => replace(site, span, "!", "an anti-pattern starts with `!`"),
        "as" if follows_operand(site, at) && site.is_name(at + 1) => {
            error(span, "a name for a whole pattern comes first").help(format!("write `{next}@pattern`"))
        }
        ":" if follows_operand(site, at) && is_inside() && next != ":" => {
            error(span, "a pattern has no `:`").help(
                "sorts are inferred. A slot is named as in `f[slot=p]`, and a list is split as in `list(first, rest*)`",
            )
        }
        "new" if site.is_name(at + 1) => replace(site, span, "", "a pattern has no `new`"),
        _ => return None,
    })
}
