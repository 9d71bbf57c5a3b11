//! What people bring from Java, Scala, Haskell and ML. None of these forms is ever right in Tom,
//! so they need no trial.

mod declarations;
mod patterns;
mod rules;

use base::diagnostic::Diagnostic;
use base::text::{Edit, Span};

use super::error;
use super::expected::{insertion, parses};
use super::site::{Context, Site};

/// Looks at one token of the item.
type Habit = fn(&Site, usize) -> Option<Diagnostic>;

/// Each habit looks at each token, and some then read the item.
const MOST_TOKENS: usize = 2_000;

pub(super) fn habit(site: &Site) -> Option<Diagnostic> {
    let first = |habits: &[Habit], end: usize| {
        (0..end).find_map(|at| habits.iter().find_map(|habit| habit(site, at)))
    };
    let end = Some(site.tokens.len()).filter(|&count| count <= MOST_TOKENS)?;
    match site.context {
        Context::Rules | Context::VisitRules | Context::Rewrites => first(rules::HABITS, end)
            .or_else(|| first(patterns::HABITS, patterns::end_of_patterns(site)))
            .or_else(|| rules::incomplete(site)),
        Context::Module => {
            declarations::module_head(site).or_else(|| first(declarations::GOM, end))
        }
        Context::Definitions => first(declarations::GOM, end),
        Context::Visits => declarations::visit(site),
        Context::Head => first(declarations::HEAD, end),
        Context::Java | Context::Mapping | Context::Other => None,
    }
}

/// An error whose fix is to write `new` in its place.
fn replace(site: &Site, span: Span, new: &str, message: &str) -> Diagnostic {
    let found = error(span, message);
    if !new.is_empty() {
        let edit = Edit::replace(span, new);
        return found.help(format!("write `{new}`")).fix(format!("Change to `{new}`"), edit);
    }
    let rest = &site.text[span.end as usize..];
    let is_attached =
        site.text[..span.start as usize].ends_with([')', '}', ']']) || &site.text[span] == ";";
    let spaces =
        if is_attached { 0 } else { rest.len() - rest.trim_start_matches([' ', '\t']).len() };
    let edit = Edit::replace(Span { end: span.end + spaces as u32, ..span }, "");
    found.help("remove it").fix(format!("Remove `{}`", &site.text[span]), edit)
}

/// A bracket before the token `end` that has no partner there.
pub(super) fn unbalanced(site: &Site, end: usize) -> Option<Diagnostic> {
    if let Some((at, _)) = site.depths().take(end).find(|&(_, depth)| depth < 0) {
        let closer = site.word(at);
        let opener = if closer == ")" { "(" } else { "[" };
        let found = error(site.tokens[at].span, format!("this `{closer}` closes no bracket"));
        return Some(found.help(format!("add the `{opener}`, or remove the `{closer}`")));
    }
    site.open_before(end).last().map(|&opener| unclosed(site, opener, end))
}

fn unclosed(site: &Site, opener: usize, end: usize) -> Diagnostic {
    let closer = if site.word(opener) == "(" { ")" } else { "]" };
    let found =
        error(site.tokens[opener].span, format!("this `{}` is never closed", site.word(opener)))
            .help(format!("add the `{closer}`"));
    let has = |words: [&str; 2]| (opener + 1..end).any(|at| words.contains(&site.word(at)));
    let edit = insertion(site, end, closer);
    // With both a nested bracket and a comma, either may be the one that ends early.
    let is_certain =
        !(has(["(", "["]) && has([",", "&"])) && parses(site, std::slice::from_ref(&edit));
    if is_certain { found.fix(format!("Insert `{closer}`"), edit) } else { found }
}
