//! Subjects: their sorts, and their names.

use base::diagnostic::{Diagnostic, a};
use base::text::{Edit, Span};

use super::patterns::is_tom_keyword;
use super::{Context, refused};
use syntax::tokens::tokens;
use syntax::{Condition, Match, MatchKind, Rule, Subject, TermId, TermKind};

pub fn check(context: &Context, block: &Match, found: &mut Vec<Diagnostic>) {
    let rules = || block.rules.iter().filter(|rule| context.is_sound(rule.header));
    found.extend(odd_list(context, block).or_else(|| primitive_visit(block)));
    found.extend(rules().filter_map(|rule| lost_label(context, block, rule)));
    found.extend(rules().filter_map(|rule| starts_with_constraint(block, rule)));
    for (position, subject) in block.subjects().iter().enumerate() {
        let firsts = rules().filter_map(|rule| match rule.condition.conjuncts().first()? {
            Condition::Patterns(patterns) => patterns.get(position).copied(),
            _ => None,
        });
        found.extend(check_subject(context, subject, &firsts.collect::<Vec<_>>()));
    }
    for rule in rules().filter(|rule| !matches!(rule.condition, Condition::Patterns(_))) {
        for leaf in rule.condition.leaves() {
            if let Condition::Match { pattern, subject } = leaf {
                found.extend(check_subject(context, subject, &[*pattern]));
            }
        }
    }
}

/// `%match() { … }` and `%match(s,) { … }`.
fn odd_list(context: &Context, block: &Match) -> Option<Diagnostic> {
    let MatchKind::Subjects(subjects) = &block.kind else { return None };
    let start = subjects.last().map_or(block.keyword.end, |last| last.span.end);
    let mut following = tokens(context.text, Span { start, ..block.span }).map(|token| token.span);
    let (first, second) = (following.next()?, following.next()?);
    let (span, what) = match (&context.text[first], &context.text[second]) {
        ("(", ")") => (first.to(second), "an empty list of subjects"),
        (",", _) => (first, "a comma after the last subject"),
        _ => return None,
    };
    Some(refused(span, what).fix("Remove it", Edit::replace(span, "")))
}

fn primitive_visit(block: &Match) -> Option<Diagnostic> {
    let MatchKind::Visit(sort) = &block.kind else { return None };
    matches!(&*sort.text, "int" | "long" | "float" | "double" | "char" | "boolean").then(|| {
        refused(sort.span, &format!("to visit {}", a(&sort.text)))
            .help("visit the sort whose operators hold it")
    })
}

/// Tom writes no label for a rule of a `%match` that has no subject.
fn lost_label(context: &Context, block: &Match, rule: &Rule) -> Option<Diagnostic> {
    let has_no_subject =
        matches!(&block.kind, MatchKind::Subjects(subjects) if subjects.is_empty());
    let label = rule.label.as_ref().filter(|_| has_no_subject)?;
    let words: Vec<&str> =
        tokens(context.text, rule.span).map(|token| &context.text[token.span]).collect();
    words.windows(2).any(|pair| pair == ["break", &label.text]).then(|| {
        refused(label.span, "a jump to the label of a rule in a `%match` with no subject")
            .help("put the label on a block around the match")
    })
}

fn starts_with_constraint(block: &Match, rule: &Rule) -> Option<Diagnostic> {
    let starts_with_patterns = matches!(rule.condition.leaves().first()?, Condition::Patterns(_));
    (!starts_with_patterns && !block.subjects().is_empty()).then(|| {
        refused(rule.header, "a rule with no pattern for the subjects of its match")
            .help("start it with `_` for each subject, then `&&`")
    })
}

fn check_subject(context: &Context, subject: &Subject, patterns: &[TermId]) -> Option<Diagnostic> {
    named_like_keyword(context, subject)
        .or_else(|| above_pattern(context, subject, patterns))
        .or_else(|| in_own_pattern(context, subject, patterns))
        .or_else(|| unmapped(context, subject, patterns))
        .or_else(|| only_wildcards(context, subject, patterns))
}

fn named_like_keyword(context: &Context, subject: &Subject) -> Option<Diagnostic> {
    let name =
        context.file[subject.term].kind.variable().filter(|name| is_tom_keyword(&name.text))?;
    let what = format!("a subject named `{}`, which is one of its keywords", name.text);
    Some(refused(name.span, &what).help("choose another name"))
}

fn only_wildcards(context: &Context, subject: &Subject, patterns: &[TermId]) -> Option<Diagnostic> {
    let is_wildcard =
        |&pattern: &TermId| matches!(context.file[pattern].kind, TermKind::Wildcard { .. });
    let has_no_sort = subject.sort.is_none() && context.typing.of_term(subject.term).is_none();
    (has_no_sort
        && context.signature.is_complete
        && !patterns.is_empty()
        && patterns.iter().all(is_wildcard))
    .then(|| {
        refused(subject.span, "a subject whose sort no pattern tells")
            .help("write the sort before it")
    })
}

fn above_pattern(context: &Context, subject: &Subject, patterns: &[TermId]) -> Option<Diagnostic> {
    let signature = context.signature;
    let written = subject.sort.as_ref()?;
    let declared = signature.sort(&written.text)?;
    let sorted = || {
        patterns
            .iter()
            .filter_map(|&pattern| Some((pattern, context.typing.of_term(pattern)?.sort)))
    };
    let is_application =
        |pattern| context.file[context.file.head_of(pattern)].kind.application().is_some();
    let (pattern, sort) = sorted().find(|&(pattern, sort)| {
        sort != declared
            && is_application(pattern)
            && signature.hierarchy.is_subsort(sort, declared)
    })?;
    let what =
        format!("{} pattern on a subject declared {}", a(&signature[sort].name), a(&written.text));
    let warning = refused(context.file[pattern].span, &what)
        .related(written.span, "the subject is declared here")
        .help("leave the subject's sort out, and Tom infers it from the patterns");
    // Without the declaration, a variable would match only the join of the other patterns.
    let keeps_meaning = sorted().all(|(pattern, _)| is_application(pattern))
        || sorted().any(|(pattern, sort)| is_application(pattern) && sort == declared);
    let removal = Edit::replace(
        Span {
            start: written.span.start,
            end: written.span.end + spaces_at(context.text, written.span.end),
        },
        "",
    );
    Some(if keeps_meaning { warning.fix("Remove the subject's sort", removal) } else { warning })
}

fn spaces_at(text: &str, offset: u32) -> u32 {
    text[offset as usize..].bytes().take_while(u8::is_ascii_whitespace).count() as u32
}

/// Tom reads `%match(t) { f(t) -> … }` as the constraint `f(t) << t`, which is circular.
fn in_own_pattern(context: &Context, subject: &Subject, patterns: &[TermId]) -> Option<Diagnostic> {
    let file = context.file;
    let TermKind::Variable { name, .. } = &file[subject.term].kind else { return None };
    let mut same = None;
    for &pattern in patterns {
        file.walk_term(pattern, &mut |_, kind| {
            same = same.or(kind
                .variable()
                .filter(|variable| variable.text == name.text)
                .map(|variable| variable.span))
        });
    }
    let warning = refused(same?, &format!("a pattern that holds its own subject, `{}`", name.text));
    Some(warning.related(name.span, "the subject").help("give the pattern's variable another name"))
}

/// A literal has its sort even where nothing maps that sort.
fn unmapped(context: &Context, subject: &Subject, patterns: &[TermId]) -> Option<Diagnostic> {
    let signature = context.signature;
    let sort = &signature[context.typing.of_subject(subject, signature)?];
    if sort.location.is_some() || !signature.is_complete || patterns.is_empty() {
        return None;
    }
    let file = semantics::signature::builtin_file(&sort.name)?;
    let warning = refused(subject.span, &format!("to match {} without its mapping", a(&sort.name)));
    Some(warning.help(format!("add `%include {{ {file} }}`")))
}
