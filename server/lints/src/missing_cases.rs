//! A `%match` over Gom sorts that leaves some terms unmatched.

use super::Context;
use super::coverage::{Exhaustiveness, exhaustiveness};
use base::diagnostic::{Code, Diagnostic, quoted};
use syntax::{Match, MatchKind};

const MOST_NAMED: usize = 4;

pub fn check(context: &Context, matches: &[&Match], found: &mut Vec<Diagnostic>) {
    for block in matches.iter().filter(|block| matches!(block.kind, MatchKind::Subjects(_))) {
        if let Some(Exhaustiveness::Missing { patterns, .. }) = exhaustiveness(context, block) {
            let named = quoted(patterns.iter().take(MOST_NAMED).map(String::as_str));
            let rest = if patterns.len() > MOST_NAMED { " and more" } else { "" };
            found.push(Diagnostic::new(
                Code::MissingCases,
                block.keyword,
                format!("no rule matches {named}{rest}"),
            ));
        }
    }
}
