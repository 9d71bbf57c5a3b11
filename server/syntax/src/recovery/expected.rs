//! What the parser would have taken where it stopped.

use std::sync::Arc;

use base::diagnostic::Diagnostic;
use base::text::{Edit, Span, apply_edits};
use parking_lot::Mutex;
use tree_sitter::{Language, LogType, LookaheadIterator};

use super::error;
use super::site::{Context, Site};
use crate::parser::{is_well_formed, parser_for};

/// A larger item gets no trial.
const MOST_BYTES: u32 = 64 << 10;

/// A larger item gets no trial for each token that it may lack.
const MOST_BYTES_RETRIED: u32 = 2 << 10;

/// The tokens that are worth naming, the likeliest first.
const SIGNS: [&str; 22] = [
    ",", ")", "]", "->", ":", "=", "|", "(", "{", "*", ">", "/>", "<<", "&&", "||", "}",
    "abstract", "syntax", "imports", "module", "visit", "extends",
];

/// The item as a file of its own.
fn alone(site: &Site, edits: &[Edit]) -> String {
    let [before, after] = site.context.wrapping();
    let start = site.span.start;
    let moved = |edit: &Edit| {
        let span = Span { start: edit.span.start - start, end: edit.span.end - start };
        Edit::replace(span, &edit.text)
    };
    let item = apply_edits(&site.text[site.span], &edits.iter().map(moved).collect::<Vec<_>>());
    let body = match site.has_body {
        true if site.context == Context::Head && site.word(1) == "include" => " {f}",
        true if site.context == Context::Head && site.word(1) == "gom" => {
            " {module M abstract syntax}"
        }
        true => " {}",
        false => "",
    };
    [before, &item, body, after].concat()
}

/// Whether the item is well formed after these edits.
pub(super) fn parses(site: &Site, edits: &[Edit]) -> bool {
    site.span.len() <= MOST_BYTES && is_well_formed(&alone(site, edits))
}

/// The parser's state between two tokens.
#[derive(Clone, Copy, Default)]
struct Place {
    /// Reductions and empty tokens change it in one place, and each may take other tokens.
    first: u16,
    latest: u16,
    row: usize,
    column: usize,
}

impl Place {
    fn of(line: &str) -> Option<Self> {
        let number = |key: &str| line.split_once(key)?.1.split(',').next()?.parse::<usize>().ok();
        if !line.starts_with("process") {
            return None;
        }
        let state = number("state:")? as u16;
        Some(Self { first: state, latest: state, row: number("row:")?, column: number("col:")? })
    }

    /// The tables merge states, so this has too many.
    fn lookahead(self) -> Vec<String> {
        let language = Language::from(tree_sitter_tom::LANGUAGE);
        let states = [self.first, self.latest].map(|state| language.lookahead_iterator(state));
        let names = |mut symbols: LookaheadIterator| {
            symbols.iter_names().map(String::from).collect::<Vec<_>>()
        };
        states.into_iter().flatten().flat_map(names).collect()
    }
}

/// The place where the parser met a token that it could not take.
#[derive(Clone, Copy, Default)]
struct Stop {
    /// The end of the last token that the parser took, as an offset in the file.
    offset: u32,
    here: Place,
    /// The parser's state one token earlier.
    before: Place,
}

/// Only the parser's log tells: its recovery gives up either what came before or what follows, and
/// reads tokens again in other states.
fn stop(site: &Site, edits: &[Edit]) -> Option<Stop> {
    let text = alone(site, edits);
    let log = Arc::new(Mutex::new((Stop::default(), false)));
    let shared = log.clone();
    let mut parser = parser_for(tree_sitter_tom::LANGUAGE.into());
    parser.set_logger(Some(Box::new(move |kind, line| {
        let (stop, has_stopped) = &mut *shared.lock();
        if kind != LogType::Parse || *has_stopped {
            return;
        }
        *has_stopped = line.starts_with("detect_error");
        if let Some(place) = Place::of(line) {
            if (place.row, place.column) != (stop.here.row, stop.here.column) {
                (stop.before, stop.here) = (stop.here, place);
            }
            stop.here.latest = place.latest;
        }
    })));
    parser.parse(&text, None);
    let (stop, has_stopped) = *log.lock();
    let line: usize = text.split_inclusive('\n').take(stop.here.row).map(str::len).sum();
    let inside = (line + stop.here.column).saturating_sub(site.context.wrapping()[0].len());
    has_stopped.then_some(Stop { offset: site.span.start + inside as u32, ..stop })
}

/// Whether the parser gets past `sign` if it comes before the token `at`.
fn takes(site: &Site, at: usize, sign: &str) -> bool {
    let sign = match sign {
        "(" => "()",
        "{" => "{}",
        other => other,
    };
    let place = site.tokens.get(at).map_or(site.span.end, |token| token.span.start);
    stop(site, &[Edit::insert(place, format!(" {sign} "))])
        .is_none_or(|stop| stop.offset > place + 1)
}

pub(super) fn first_wrong(site: &Site) -> Option<u32> {
    let offset = (site.span.len() <= MOST_BYTES).then(|| stop(site, &[]))??.offset;
    let token = site.tokens.iter().find(|token| token.span.end > offset).or(site.tokens.last())?;
    Some(token.span.start)
}

/// Picks from `wanted` the signs that suit the brackets that are open before the token `at`.
fn signs(site: &Site, wanted: &[String], at: usize) -> Vec<&'static str> {
    let open = site.open_before(at).last().map(|&opener| site.word(opener));
    let suits = |sign: &&str| match *sign {
        ")" => open == Some("("),
        "]" => open == Some("["),
        "{" | "}" if matches!(site.context, Context::Rules | Context::VisitRules) => false,
        "->" | "{" | "}" | "<<" | "&&" | "||" => open.is_none(),
        _ => true,
    };
    SIGNS
        .into_iter()
        .filter(|sign| wanted.iter().any(|expected| expected == sign))
        .filter(suits)
        .collect()
}

/// "`a`, `b` or `c`"
fn either(mut names: Vec<String>) -> Option<String> {
    let last = names.pop()?;
    Some(if names.is_empty() { last } else { format!("{} or {last}", names.join(", ")) })
}

/// Puts a sign before the token `at`, spaced as people write it.
pub(super) fn insertion(site: &Site, at: usize, sign: &str) -> Edit {
    let is_attached = matches!(sign, "," | ")" | "]" | "(" | ":" | "*" | ">");
    match site.tokens.get(at) {
        Some(next) if at == 0 || !is_attached => Edit::insert(next.span.start, format!("{sign} ")),
        _ if is_attached => Edit::insert(site.tokens[at - 1].span.end, sign),
        _ => Edit::insert(site.span.end, format!(" {sign}")),
    }
}

/// Marks the token before a gap, unless the sign would rather start the next line.
pub(super) fn missing(site: &Site, at: usize, sign: &str) -> Diagnostic {
    let edit = insertion(site, at, sign);
    let goes_before =
        at == 0 || site.tokens.get(at).is_some_and(|token| token.span.start == edit.span.start);
    let (beside, side) = if goes_before { (at, "before") } else { (at - 1, "after") };
    let found = error(
        site.tokens[beside].span,
        format!("expected `{sign}` {side} `{}`", site.word(beside)),
    )
    .help(format!("add the `{sign}`"))
    .fix(format!("Insert `{sign}`"), edit);
    if goes_before { site.after_line_break(found, at) } else { found }
}

pub(super) fn expected(site: &Site) -> Option<Diagnostic> {
    let stop = (site.span.len() <= MOST_BYTES_RETRIED).then(|| stop(site, &[]))??;
    let lookahead = stop.here.lookahead();
    let at = site.tokens.partition_point(|token| token.span.end <= stop.offset);
    let wanted = signs(site, &lookahead, at);
    let before = at.checked_sub(1);
    let earlier = before.into_iter().flat_map(|before| {
        signs(site, &stop.before.lookahead(), before)
            .into_iter()
            .filter(|sign| !sign.starts_with(char::is_alphabetic))
            .map(move |sign| (before, sign))
    });
    // A brace would turn the rest into Java, which always parses.
    let is_fix = |&(at, sign): &(usize, &str)| {
        !matches!(sign, "{" | "}") && parses(site, &[insertion(site, at, sign)])
    };
    let fixes: Vec<_> =
        wanted.iter().map(|&sign| (at, sign)).chain(earlier).filter(is_fix).collect();
    if let [(at, sign)] = fixes[..] {
        return Some(missing(site, at, sign));
    }
    let takes_name =
        lookahead.iter().any(|expected| expected == "identifier") && takes(site, at, "x");
    let signs = wanted.iter().filter(|sign| takes(site, at, sign)).take(4);
    let names = takes_name
        .then(|| "a name".to_owned())
        .into_iter()
        .chain(signs.map(|sign| format!("`{sign}`")));
    let names = either(names.collect())?;
    let help = form(site);
    let Some(wrong) = site.tokens.get(at) else {
        let last = site.tokens.last()?.span;
        return Some(
            error(last, format!("expected {names} after `{}`", &site.text[last])).help(help),
        );
    };
    let found =
        error(wrong.span, format!("expected {names}, found `{}`", site.word(at))).help(help);
    let found = site.after_line_break(found, at);
    let removal = Edit::replace(wrong.span, "");
    let is_stray = matches!(site.word(at), ";" | "," | ")" | "]") && fixes.is_empty();
    Some(match is_stray && parses(site, std::slice::from_ref(&removal)) {
        true => found.fix(format!("Remove the `{}`", site.word(at)), removal),
        false => found,
    })
}

/// How an item of that list is written.
pub(super) fn form(site: &Site) -> String {
    match site.context {
        Context::Head => {
            return format!(
                "write `{}`",
                super::keywords::form_of(site.word(1)).unwrap_or_default()
            );
        }
        Context::Java | Context::Other => "a backquote builds a term, as in `` `f(x, g()) ``",
        Context::Rules => "a rule reads `pattern && constraint -> { … }`",
        Context::VisitRules => "a rule reads `pattern -> term`, or `pattern -> { … }`",
        Context::Visits => "a strategy holds blocks of the form `visit Sort { rules }`",
        Context::Mapping => "a member reads `name(parameters) { Java }`",
        Context::Module => {
            "a module reads `module M imports … abstract syntax Sort = op(slot:Sort)`"
        }
        Context::Definitions => {
            "a sort reads `Sort = a() | f(slot:Sort) | list(Sort*)`, and a hook `f:make(x) { … }`"
        }
        Context::Rewrites => "a rule reads `pattern -> term if condition`",
    }
    .into()
}
