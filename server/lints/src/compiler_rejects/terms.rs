//! Java in subjects, guards and actions that are terms, where Tom takes nearly none.

use base::diagnostic::{Diagnostic, a};
use base::text::{Edit, Span};

use super::{Context, refused};
use semantics::signature::{SortId, builtin_file};
use syntax::tokens::{TokenKind, tokens};
use syntax::{Action, Condition, Match, Subject, TermId, TermKind};

/// Subjects, guards, and actions that are terms.
pub fn check_outside_backquotes(context: &Context, block: &Match, found: &mut Vec<Diagnostic>) {
    found.extend(block.subjects().iter().filter_map(|matched| subject(context, matched)));
    for rule in &block.rules {
        let guards =
            (!matches!(rule.condition, Condition::Patterns(_))).then(|| rule.condition.leaves());
        for leaf in guards.into_iter().flatten() {
            match leaf {
                Condition::Match { subject: matched, .. } => {
                    found.extend(subject(context, matched))
                }
                &Condition::Comparison { left, right, .. } => {
                    let help = "test it with an `if` in the action";
                    let java = [left, right]
                        .into_iter()
                        .find_map(|side| java_in(context, side, "a guard"));
                    found.extend(
                        java.map(|warning| warning.help(help))
                            .or_else(|| mixed_numbers(context, left, right)),
                    );
                }
                _ => {}
            }
        }
        if let Action::Term(term) = rule.action {
            found.extend(action(context, block, term));
        }
    }
    for &(term, variable) in context
        .typing
        .bindings
        .shadowed
        .iter()
        .filter(|(term, _)| block.span.contains(context.file[*term].span))
    {
        let name = &context.typing.bindings[variable].name;
        let is_own =
            block.rules.iter().any(|rule| rule.span == context.typing.bindings[variable].scope);
        let what =
            format!("`{}` here: it is also a pattern variable, which may have no value", name.text);
        let warning = refused(context.file[term].span, &what)
            .related(name.span, "it occurs only under `!`, or not on every side of `||`")
            .help("give one of them another name");
        found.extend(is_own.then_some(warning));
    }
}

fn subject(context: &Context, subject: &Subject) -> Option<Diagnostic> {
    let warning = java_in(context, subject.term, "a subject")?;
    let span = context.file[subject.term].span;
    let cast = context.text[span].strip_prefix('(').and_then(|rest| rest.split_once(')'));
    Some(
        match cast
            .filter(|(sort, _)| subject.sort.is_none() && context.signature.sort(sort).is_some())
        {
            Some((sort, rest)) => {
                let plain = format!("{sort} {}", rest.trim_start());
                warning
                    .help(format!("a sort before the subject casts it: `{plain}`"))
                    .fix(format!("Change to `{plain}`"), Edit::replace(span, plain))
            }
            None => warning.help("assign it to a variable first"),
        },
    )
}

fn action(context: &Context, block: &Match, term: TermId) -> Option<Diagnostic> {
    let span = context.file[term].span;
    let written = &context.text[span];
    let has_backquote = context.text[..span.start as usize].ends_with('`');
    let whole = Span { start: span.start - u32::from(has_backquote), ..span };
    let warning = match &block.kind {
        syntax::MatchKind::Subjects(_) => refused(whole, "a term as the action of a `%match`"),
        _ if has_backquote => {
            let quote = Span { end: span.start, ..whole };
            let warning = refused(quote, "a backquote before an action that is a term");
            return Some(warning.fix("Remove the backquote", Edit::replace(quote, "")));
        }
        _ => java_in(context, term, "an action that is a term")
            .or_else(|| named_slots(context, term))?,
    };
    let statement = format!("{{ return `{written}; }}");
    Some(
        warning
            .help(format!("write `` {statement} ``"))
            .fix("Return it from a block", Edit::replace(whole, statement)),
    )
}

fn named_slots(context: &Context, action: TermId) -> Option<Diagnostic> {
    let mut first = None;
    context.file.walk_term(action, &mut |term, kind| {
        first = first.or(kind.application().filter(|call| call.by_slot).map(|_| term));
    });
    Some(refused(context.file[first?].span, "named slots in an action that is a term"))
}

/// There Tom reads names, which may have dots, calls, whole numbers and strings.
fn java_in(context: &Context, term: TermId, place: &str) -> Option<Diagnostic> {
    let (file, text) = (context.file, context.text);
    let mut found = None;
    file.walk_term(term, &mut |part, kind| {
        let span = file[part].span;
        let what = match kind {
            TermKind::Literal("int" | "String") => return,
            TermKind::Literal(sort) => format!("{} literal", a(sort)),
            TermKind::Java { .. } if !is_dotted_call(&text[span]) => "a Java expression".into(),
            _ => return,
        };
        found.get_or_insert_with(|| refused(span, &format!("{what} in {place}")));
    });
    found
}

/// `a.b` or `a.b(…)`
fn is_dotted_call(java: &str) -> bool {
    let (name, arguments) = java.split_at(java.find('(').unwrap_or(java.len()));
    let is_part = |token: syntax::tokens::Token| {
        token.kind != TokenKind::Punctuation
            || matches!(&arguments[token.span], "(" | ")" | "," | "." | "*")
            || is_sign_of_number(arguments, token.span)
    };
    let mut depth = 0;
    let closes_early = arguments.trim_end().char_indices().any(|(at, c)| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && at + 1 < arguments.trim_end().len()
    });
    !name.is_empty()
        && name.trim_end().bytes().all(|c| c == b'.' || syntax::tokens::is_word_byte(c))
        && !closes_early
        && tokens(arguments, Span::new(0, arguments.len())).all(is_part)
}

/// Whether the token is the minus of an argument such as `-1`.
fn is_sign_of_number(arguments: &str, token: Span) -> bool {
    &arguments[token] == "-"
        && arguments[..token.start as usize].trim_end().ends_with(['(', ','])
        && arguments[token.end as usize..].starts_with(|c: char| c.is_ascii_digit())
}

/// Java would widen the one, but Tom wants one sort on both sides.
fn mixed_numbers(context: &Context, left: TermId, right: TermId) -> Option<Diagnostic> {
    let [one, other] = [context.typing.of_term(left)?.sort, context.typing.of_term(right)?.sort];
    let names = [one, other].map(|sort| a(&context.signature[sort].name));
    let is_builtin = |sort: SortId| builtin_file(&context.signature[sort].name).is_some();
    (one != other && is_builtin(one) && is_builtin(other)).then(|| {
        let span = context.file[left].span.to(context.file[right].span);
        refused(span, &format!("to compare {} with {}", names[0], names[1]))
            .help("test it with an `if` in the action")
    })
}

/// `'abc'`
pub fn quoted_string(context: &Context, term: TermId) -> Option<Diagnostic> {
    let span = context.file[term].span;
    let inside = context.text[span].strip_prefix('\'')?.strip_suffix('\'')?;
    if !matches!(context.file[term].kind, TermKind::Literal("String")) {
        return None;
    }
    let warning = refused(span, "a string in single quotes");
    Some(match inside.contains('"') {
        true => warning.help("write it in double quotes"),
        false => warning.fix("Use double quotes", Edit::replace(span, format!("\"{inside}\""))),
    })
}
