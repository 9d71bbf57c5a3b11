//! In a Gom module, a strategy, and the head of a mapping.

use base::diagnostic::Diagnostic;
use base::text::{Edit, line_around};

use super::{Habit, Site, error, replace};
use crate::tokens::looks_like_sort;

pub(super) const GOM: &[Habit] = &[sort, hook, java_type, slot, constant];
pub(super) const HEAD: &[Habit] = &[unsorted_operator, java_type];

pub(super) fn module_head(site: &Site) -> Option<Diagnostic> {
    let count = site.tokens.len();
    if site.word(0) != "module" {
        let found = error(site.tokens[0].span, "a signature starts with `module` and its name");
        return Some(site.after_line_break(found.help("write `module M abstract syntax …`"), 0));
    }
    if !site.is_name(1) || matches!(site.word(1), "imports" | "abstract") {
        return Some(
            error(site.tokens[0].span, "expected a name after `module`").help("write `module M`"),
        );
    }
    if let Some(at) =
        (2..count).find(|&at| site.word(at) == "syntax" && site.word(at - 1) != "abstract")
    {
        return Some(super::super::expected::missing(site, at, "abstract"));
    }
    let first_sort = (3..count).find(|&at| site.word(at) == "=").map(|sign| sign - 1);
    let head = 0..first_sort.unwrap_or(count);
    if let Some(at) = head.clone().find(|&at| matches!(site.word(at), "import" | ";")) {
        let span = site.tokens[at].span;
        return Some(match site.word(at) {
            ";" => replace(site, span, "", "the head of a module has no `;`"),
            _ => replace(site, span, "imports", "Gom's word is `imports`"),
        });
    }
    let has_words = head.into_iter().any(|at| matches!(site.word(at), "abstract" | "syntax"));
    let at = first_sort.filter(|_| !has_words)?;
    let span = site.tokens[at].span;
    let before = &site.text[line_around(site.text, span.start).start as usize..span.start as usize];
    let separator = if before.trim().is_empty() { format!("\n{before}") } else { " ".into() };
    let found = error(span, "expected `abstract syntax` before the first sort")
        .help("a module reads `module M imports … abstract syntax Sort = …`")
        .fix(
            "Insert `abstract syntax`",
            Edit::insert(span.start, format!("abstract syntax{separator}")),
        );
    Some(site.after_line_break(found, at))
}

fn sort(site: &Site, at: usize) -> Option<Diagnostic> {
    let span = site.tokens[at].span;
    let defines = site.is_name(at + 1) && site.word(at + 2) == "=";
    let is_outside = || site.open_before(at).is_empty();
    Some(match site.word(at) {
        word @ ("data" | "type" | "sort" | "datatype") if defines => replace(
            site,
            span,
            "",
            &format!("a sort is declared by its name alone, without `{word}`"),
        ),
        ":" if site.has_sign(at, "::=") => {
            replace(site, site.over(at, at + 2), "=", "a sort is declared with `=`")
        }
        ":" if site.has_sign(at, ":=") => {
            replace(site, site.over(at, at + 1), "=", "a sort is declared with `=`")
        }
        "," if at > 0 && site.word(at - 1) == ")" && is_outside() => {
            replace(site, span, " |", "the operators of a sort are separated by `|`")
                .help("write `|`")
        }
        "-" if site.has_sign(at, "->") && is_outside() => {
            error(site.over(at, at + 1), "Gom no longer reads `op(…) -> Sort`")
                .help("write `Sort = op(…)`. Rewrite rules go in a hook: `module M:rules() { … }`")
        }
        "=" if at == 0 || matches!(site.word(at - 1), "syntax" | ")") => {
            error(span, "expected the name of a sort before `=`")
                .help("a sort reads `Sort = a() | f(slot:Sort)`")
        }
        "extends" if is_outside() => error(span, "a Gom sort has no supersort")
            .help("wrap it in an operator of the other sort, or map both with `%typeterm`"),
        _ => return None,
    })
}

/// `rules() { … }`, with nothing that it belongs to.
fn hook(site: &Site, at: usize) -> Option<Diagnostic> {
    let kind = site.word(at);
    let is_bare = at == 0 || !matches!(site.word(at - 1), ":" | "|" | "=");
    let is_last = site.has_body
        && (at + 1 == site.tokens.len() || site.closer(at + 1) == Some(site.tokens.len() - 1));
    let target = match kind {
        _ if !is_bare || !is_last => return None,
        "rules" | "block" | "import" | "mapping" => "module M",
        "make" | "make_insert" | "make_empty" | "AU" | "ACU" | "AC" | "FL" | "Free" => "operator",
        _ => return None,
    };
    let found = error(site.tokens[at].span, "a hook starts with what it belongs to");
    Some(found.help(format!("write `{target}:{kind}(…) {{ … }}`")))
}

/// `%op f(…)`
fn unsorted_operator(site: &Site, at: usize) -> Option<Diagnostic> {
    let keyword = site.word(1);
    let is_name = at == 2 && site.is_name(at) && site.word(at + 1) == "(";
    (is_name && matches!(keyword, "op" | "oplist" | "oparray")).then(|| {
        error(site.tokens[at].span, "an operator has a sort and then a name")
            .help(format!("write `%{keyword} Sort name(…)`"))
    })
}

/// Explains a Java type where a sort is needed, such as `List<T>` or `T[]`.
fn java_type(site: &Site, at: usize) -> Option<Diagnostic> {
    let is_parameter = at > 0 && site.is_name(at - 1) && site.word(1) != "match";
    if !is_parameter || !matches!(site.word(at), "<" | "[") {
        return None;
    }
    let help = match site.word(0) {
        "%" => "give the Java type a name with `%typeterm Name { implement { … } }`",
        _ => "declare a list sort, as in `Items = items(Item*)`",
    };
    Some(error(site.over(at - 1, at), "a sort is one name, not a Java type").help(help))
}

fn slot(site: &Site, at: usize) -> Option<Diagnostic> {
    let open = site.open_before(at);
    let is_operator = |&opener: &usize| opener >= 2 && matches!(site.word(opener - 2), "=" | "|");
    if !open.last().is_some_and(is_operator) || !matches!(site.word(at - 1), "(" | ",") {
        return None;
    }
    let [first, second] = [at, at + 1].map(|index| site.word(index));
    let ends = |index| matches!(site.word(index), "," | ")");
    if !site.is_name(at) {
        return None;
    }
    if site.is_name(at + 1) && ends(at + 2) {
        // In `f(x T)` it is the colon that is missing.
        let [name, sort] = if looks_like_sort(first) { [second, first] } else { [first, second] };
        let message = "a slot is written `name:Sort`";
        return Some(replace(site, site.over(at, at + 1), &format!("{name}:{sort}"), message));
    }
    if ends(at + 1) {
        let found = error(site.tokens[at].span, "a slot has a name and a sort");
        return Some(found.help(format!("write `name:{first}`, or `{first}*` for a list")));
    }
    let star = [at + 1, at + 3].into_iter().find(|&index| site.word(index) == "*")?;
    (star != at + 1 || site.word(at - 1) == "," || site.word(star + 1) == ",").then(|| {
        error(site.over(at, star), "a list operator has one argument, with no name").help(format!(
            "give the list its own operator, as in `items({}*)`",
            site.word(star - 1)
        ))
    })
}

/// `T = a | b`
fn constant(site: &Site, at: usize) -> Option<Diagnostic> {
    let is_operator = at > 0 && matches!(site.word(at - 1), "=" | "|") && site.is_name(at);
    let ends = matches!(site.word(at + 1), "|" | ";" | "" | "module" | "sort")
        || (site.is_name(at + 1) && site.word(at + 2) == "=");
    let message = "an operator with no slots still has its parentheses";
    (is_operator && ends)
        .then(|| replace(site, site.tokens[at].span, &format!("{}()", site.word(at)), message))
}

pub(super) fn visit(site: &Site) -> Option<Diagnostic> {
    let count = site.tokens.len();
    if site.word(0) != "visit" {
        let has_arrow = (0..count).any(|at| site.has_sign(at, "->"));
        return has_arrow.then(|| {
            error(site.tokens[0].span, "the rules of a strategy go in a `visit` block")
                .help("write `visit Sort { pattern -> term }`")
        });
    }
    let first = (1..count).find(|&at| site.is_name(at))?;
    let sort = if site.word(first + 1) == ":" { first + 2 } else { first };
    let message = "`visit` takes a sort and nothing else";
    (count > 2
        && site.has_body
        && site.is_name(sort)
        && !(0..count).any(|at| site.has_sign(at, "->")))
    .then(|| replace(site, site.over(0, count - 1), &format!("visit {}", site.word(sort)), message))
}
