//! Around the pattern of a rule: its start, its guards, its arrow and its action.

use base::diagnostic::Diagnostic;
use base::text::{Edit, Span, line_around};

use super::super::expected::{insertion, missing, parses};
use super::{Context, Habit, Site, error, replace};

pub(super) const HABITS: &[Habit] = &[start, arrow, guard, action, stray];

fn starts_rule(site: &Site, at: usize) -> bool {
    at == 0
        || line_around(site.text, site.tokens[at].span.start).start > site.tokens[at - 1].span.start
}

fn start(site: &Site, at: usize) -> Option<Diagnostic> {
    if !starts_rule(site, at) {
        return None;
    }
    let sign_span = site.tokens[at].span;
    let is_spaced = site.tokens.get(at + 1).is_some_and(|next| next.span.start > sign_span.end);
    Some(match (site.word(at), site.word(at + 1)) {
        ("case", next) if is_spaced && !matches!(next, "-" | "@" | ",") => {
            replace(site, sign_span, "", "a rule starts with its pattern, without `case`")
        }
        ("|", next) if at == 0 && next != "|" => {
            replace(site, sign_span, "", "a rule starts with its pattern, without `|`")
        }
        (word @ ("default" | "else" | "otherwise"), next @ (":" | ""))
            if at + 2 >= site.tokens.len() || site.word(at + 2) == "return" =>
        {
            let span = site.over(at, at + usize::from(next == ":"));
            replace(
                site,
                span,
                "_ ->",
                &format!("Tom has no `{word}`: the pattern `_` matches anything"),
            )
        }
        _ => return None,
    })
}

fn arrow(site: &Site, at: usize) -> Option<Diagnostic> {
    if at == 0 || !site.ends_operand(at - 1) || !site.open_before(at).is_empty() {
        return None;
    }
    let has_arrow = || (0..site.tokens.len()).any(|other| site.has_sign(other, "->"));
    let is_xml = || site.word(0) == "<";
    let sign = ["==>", "=>", "-->", ":=", "=", ":", "→", "then"]
        .into_iter()
        .find(|sign| site.has_sign(at, sign))?;
    let is_meant = match sign {
        "=" | ":" | "then" => {
            site.word(at) == sign
                && !site.has_sign(at, "==")
                && !has_arrow()
                && !is_xml()
                && (sign != ":" || at > 1 || site.tokens.len() == 2)
        }
        _ => true,
    };
    let start = site.tokens[at].span.start;
    let span = Span { start, end: start + sign.len() as u32 };
    // An arrow further on means that this sign is in a guard, where it is a misspelt `>=`.
    let is_in_guard = (0..at).any(|other| site.has_sign(other, "&&") || site.has_sign(other, "||"));
    if sign == "=>"
        && is_in_guard
        && (at..site.tokens.len()).any(|other| site.has_sign(other, "->"))
    {
        return Some(replace(site, span, ">=", "a comparison has `>=`, not `=>`"));
    }
    let is_attached = site.tokens[at - 1].span.end == start;
    let mut found = replace(site, span, "->", &format!("a rule has `->`, not `{sign}`"));
    found.fixes[0].edits[0].text.insert_str(0, if is_attached { " " } else { "" });
    is_meant.then_some(found)
}

fn guard(site: &Site, at: usize) -> Option<Diagnostic> {
    if at == 0 || !site.ends_operand(at - 1) || starts_rule(site, at) {
        return None;
    }
    let (word, span) = (site.word(at), site.tokens[at].span);
    let is_action = || (0..at).any(|other| site.has_sign(other, "->"));
    if site.context == Context::Rewrites {
        let is_misplaced = word == "if" && !is_action();
        let is_foreign = matches!(word, "when" | "where") && is_action();
        return match (is_misplaced, is_foreign) {
            (true, _) => Some(
                error(span, "in a Gom rule, the condition comes last")
                    .help("write `pattern -> term if condition`"),
            ),
            (_, true) => {
                Some(replace(site, span, "if", "in a Gom rule, `if` starts the condition"))
            }
            _ => None,
        };
    }
    let is_single = || site.word(at + 1) != word && site.open_before(at).is_empty();
    let compares = || {
        (at..site.tokens.len())
            .take_while(|&index| !site.has_sign(index, "->"))
            .any(|index| is_relation(site, index))
    };
    let (new, message) = match word {
        _ if is_action() => return None,
        "when" | "if" | "where" => ("&&", format!("a guard follows `&&`, not `{word}`")),
        "|" if is_single() && compares() && !(0..at).any(|index| site.has_sign(index, "<<")) => {
            ("&&", "a guard follows `&&`, not `|`".into())
        }
        "|" if is_single() && compares() => {
            ("||", "constraints are joined by `||`, not `|`".into())
        }
        "&" if is_single() => ("&&", "constraints are joined by `&&`, not `&`".into()),
        "and" => ("&&", "constraints are joined by `&&`, not `and`".into()),
        "or" if compares() => ("||", "constraints are joined by `||`, not `or`".into()),
        "=" if site.has_sign(at, "=<") && !site.has_sign(at, "=<<") && site.word(0) != "<" => {
            return Some(replace(
                site,
                site.over(at, at + 1),
                "<=",
                "a comparison has `<=`, not `=<`",
            ));
        }
        "=" if is_single() && site.word(0) != "<" => {
            ("==", "a comparison has `==`, not `=`".into())
        }
        _ => return None,
    };
    Some(replace(site, span, new, &message))
}

fn is_relation(site: &Site, at: usize) -> bool {
    ["<", ">", "==", "!="].iter().any(|sign| site.has_sign(at, sign))
}

fn action(site: &Site, at: usize) -> Option<Diagnostic> {
    if !site.has_sign(at, "->") {
        return None;
    }
    let first = at + 2;
    if site.context == Context::Rewrites {
        return (first == site.tokens.len() && site.has_body).then(|| {
            error(site.over(at, at + 1), "the right side of a Gom rule is a term, not a block")
                .help("write `pattern -> term`, with no `return` and no backquote")
        });
    }
    let line = line_around(site.text, site.tokens.get(first)?.span.start);
    let last =
        (first..site.tokens.len()).take_while(|&index| line.contains(site.tokens[index].span));
    let last = last.filter(|&index| site.word(index) == ";").last();
    let is_java = matches!(site.word(first), "return" | "throw" | "break" | "continue")
        || (last.is_some() && (site.context == Context::Rules || site.word(first + 1) == "."));
    if !is_java {
        return None;
    }
    let found = error(site.tokens[first].span, "the action of a rule goes in braces")
        .help("write `pattern -> { statements }`");
    let Some(span) = last.map(|last| site.over(first, last)) else { return Some(found) };
    Some(found.fix("Add the braces", Edit::replace(span, format!("{{ {} }}", &site.text[span]))))
}

fn stray(site: &Site, at: usize) -> Option<Diagnostic> {
    let word = site.word(at);
    let follows_rule = at == 0
        || (0..at).any(|other| site.has_sign(other, "->")) && site.open_before(at).is_empty();
    (matches!(word, ";" | ",") && follows_rule).then(|| {
        replace(site, site.tokens[at].span, "", &format!("rules are not separated by `{word}`"))
    })
}

/// A rule that lacks a bracket, an arrow or a relation.
pub(super) fn incomplete(site: &Site) -> Option<Diagnostic> {
    let count = site.tokens.len();
    let arrow = (0..count).find(|&at| site.has_sign(at, "->"));
    let end = arrow.unwrap_or(count);
    if let Some(error) = super::unbalanced(site, end) {
        return Some(error);
    }
    match arrow {
        Some(0) => Some(
            error(site.over(0, 1), "expected a pattern before `->`").help("`_` matches anything"),
        ),
        Some(arrow) => lacks_relation(site, arrow),
        None => {
            let follows_operand = |&(at, depth): &(usize, i32)| {
                depth == 0 && at > 0 && site.is_name(at) && site.ends_operand(at - 1)
            };
            let gaps = site.depths().filter(follows_operand).map(|(at, _)| at).take(8);
            let mut gaps = gaps.chain(site.has_body.then_some(count));
            gaps.find(|&at| parses(site, &[insertion(site, at, "->")]))
                .map(|at| missing(site, at, "->"))
        }
    }
}

/// `p && x.isEmpty() ->`, and `p || q ->`.
fn lacks_relation(site: &Site, arrow: usize) -> Option<Diagnostic> {
    let is_joint = |&(at, depth): &(usize, i32)| {
        depth == 0 && (site.has_sign(at, "&&") || site.has_sign(at, "||"))
    };
    let joints: Vec<usize> = site.depths().take(arrow).filter(is_joint).map(|(at, _)| at).collect();
    let ends = joints.iter().skip(1).copied().chain([arrow]);
    let (&joint, end) = joints
        .iter()
        .zip(ends)
        .find(|&(&joint, end)| !(joint..end).any(|at| is_relation(site, at)))?;
    if joint + 2 >= end {
        let joint = site.over(joint, joint + 1);
        return Some(
            error(joint, format!("expected a constraint after `{}`", &site.text[joint]))
                .help("write a comparison such as `x > 0`, or a match such as `f(y) << x`"),
        );
    }
    let span = site.over(joint + 2, end - 1);
    let written = &site.text[span];
    Some(match site.has_sign(joint, "||") {
        true => error(span, "a pattern after `||` needs its subject")
            .help(format!("write `|| {written} << subject`")),
        false => error(span, "a guard is a comparison or a match, not a Java condition").help(format!(
            "test it with an `if` in the action, or include `boolean.tom` and write `true() << {written}`"
        )),
    })
}
