//! A compiler's problem, in the user's names.

use base::diagnostic::{Code, Diagnostic};
use base::text::{Edit, Span};
use codegen::Unit;
use syntax::tokens::is_word_byte;

use super::{Kind, Problem, Symbol};
use crate::imports::split;

/// The part of a problem's span to mark: the name that was not found, or else all of it.
pub fn focus(unit: &Unit, problem: &Problem) -> Span {
    let span = problem.span;
    let text = unit.text.get(span.range()).unwrap_or_default();
    let is_part = |c: char| !c.is_ascii() || is_word_byte(c as u8);
    match problem.kind {
        // javac takes a misspelt `System.out` for a package, and it is its first name that is wrong.
        Kind::Unresolved(Symbol::Package) => {
            Span { end: span.end - text.trim_start_matches(is_part).len() as u32, ..span }
        }
        Kind::Unresolved(_) if text.ends_with(is_part) => {
            Span { start: span.start + text.trim_end_matches(is_part).len() as u32, ..span }
        }
        _ => span,
    }
}

pub fn missing_library(place: Span, name: &str) -> Diagnostic {
    let message =
        format!("`{name}` is not on the class path, so what depends on it is not checked");
    Diagnostic::new(Code::MissingLibrary, place, message)
        .help("add its jar to `class-path`, or the folder of its sources to `source-paths`, in `tom.toml`")
}

/// The class that javac could not load, from `cannot access Base`.
pub fn missing_class(problem: &Problem) -> &str {
    problem.message.lines().next().and_then(|first| first.rsplit(' ').next()).unwrap_or_default()
}

/// The warning on a name that looks like a slip, and that something missing might declare.
pub fn doubt(unit: &Unit, span: Span, place: Span, near: &str) -> Diagnostic {
    let name = unit.text.get(span.range()).unwrap_or_default();
    let message =
        format!("cannot find `{name}`, though a library or an include that is missing may have it");
    Diagnostic::new(Code::UnknownName, place, message)
        .help(format!("did you mean `{near}`?"))
        .fix(format!("Change to `{near}`"), Edit::replace(place, near))
}

/// Without the dollars of our variables, and the packages of Gom's classes, unless they tell two
/// classes apart.
fn plain(message: &str) -> String {
    let last_part = |name: &str| name.rsplit('.').next().unwrap_or(name).to_owned();
    let split = |word: &str| word.trim_end_matches(|c: char| !c.is_alphanumeric()).len();
    let words = message.split_inclusive([' ', ',', '(', ')', '<', '>', '[']);
    let words: Vec<(&str, &str)> = words.map(|word| word.split_at(split(word))).collect();
    let simplify = |&(name, end): &(&str, &str)| {
        let name = name
            .rsplit_once('$')
            .filter(|(verb, _)| !verb.is_empty())
            .map_or(name, |(_, written)| written);
        let end = end.trim_start_matches('$');
        let is_long = name.contains(".types.") || name.starts_with("java.lang.");
        let is_namesake =
            |(other, _): &(&str, &str)| *other != name && last_part(other) == last_part(name);
        match is_long && !words.iter().any(is_namesake) {
            true => last_part(name) + end,
            false => [name, end].concat(),
        }
    };
    words.iter().map(simplify).collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}

pub fn mistake(
    unit: &Unit,
    problem: &Problem,
    span: Span,
    place: Span,
    near: Option<String>,
) -> Diagnostic {
    let name = unit.text.get(span.range()).unwrap_or_default();
    let (first, rest) = problem.message.split_once('\n').unwrap_or((&problem.message, ""));
    let mut found = Diagnostic::new(Code::Java, place, plain(first));
    found.label = Some(plain(rest)).filter(|rest| !rest.is_empty());
    match problem.kind {
        Kind::Unresolved(symbol)
            if first == "cannot find symbol" || (symbol == Symbol::Package && near.is_some()) =>
        {
            let noun = match symbol {
                Symbol::Class => "the class ",
                Symbol::Method => "the method ",
                Symbol::Variable if name.starts_with(char::is_lowercase) => "the variable ",
                _ => "",
            };
            found.message = format!("cannot find {noun}`{name}`");
            let owner = rest
                .split_once("location:")
                .filter(|_| unit.text[..span.start as usize].ends_with('.'));
            found.label = owner.map(|(_, owner)| format!("in {}", plain(owner)));
        }
        Kind::OlderJava => {
            found.help = Some(
                "if the project is for an older Java, say so in `tom.toml`: `source-level = 8`"
                    .into(),
            );
        }
        Kind::Mismatch => {
            let demand = unit.demands.iter().find(|(argument, _)| *argument == problem.span);
            found.label = demand.map(|(_, reason)| reason.clone()).or(found.label);
        }
        _ if name.contains('$') && unit.is_copied(span.start) && first.contains("final") => {
            found.message =
                format!("`{}` is a pattern variable, so it cannot be assigned", plain(name));
            found.help = Some("copy it into a Java variable".into());
        }
        _ => {}
    }
    let may_be_class = matches!(problem.kind, Kind::Unresolved(Symbol::Class | Symbol::Variable))
        && !unit.text[..span.start as usize].ends_with('.');
    let namesakes = semantics::java::common_classes().filter(|class| split(class).1 == name);
    if let Some(class) = namesakes.min().filter(|_| may_be_class) {
        return found.help(format!("add `import {class};`"));
    }
    match near {
        Some(near) => found
            .help(format!("did you mean `{near}`?"))
            .fix(format!("Change to `{near}`"), Edit::replace(place, near)),
        None => found,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_pattern_variable_loses_its_dollar_whatever_follows_it() {
        for message in ["token \"x$\", delete it", "x$ is final", "assign x$", "f(x$, y$)", "x$."] {
            assert_eq!(super::plain(message), message.replace('$', ""));
        }
    }
}
