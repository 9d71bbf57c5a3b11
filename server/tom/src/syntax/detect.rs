//! Quick looks at a text, to decide whether it is worth parsing.

use super::tokens::{TokenKind, tokens};
use base::text::{Span, line_around};

const KEYWORDS: [&str; 9] = [
    "match",
    "include",
    "gom",
    "strategy",
    "typeterm",
    "op",
    "oplist",
    "oparray",
    "transformation",
];

/// A body follows each, or a name and a body.
const REMOVED_KEYWORDS: [&str; 4] = ["rule", "vas", "typelist", "typearray"];

/// Whether a backquote or a Tom keyword stands outside Java's comments and literals.
pub fn has_island(text: &str) -> bool {
    let starts_keyword = |after: &str| {
        let word = after
            .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
            .next()
            .unwrap_or_default();
        let rest = after[word.len()..].trim_start();
        if REMOVED_KEYWORDS.contains(&word) {
            return rest
                .trim_start_matches(char::is_alphanumeric)
                .trim_start()
                .starts_with(['{', '_']);
        }
        KEYWORDS.contains(&word)
            && rest.starts_with(|c: char| c.is_alphabetic() || "({".contains(c))
    };
    let is_island = |at: usize| match text.as_bytes()[at] {
        b'`' => true,
        b'%' => starts_keyword(&text[at + 1..]),
        _ => false,
    };
    memchr::memchr2_iter(b'`', b'%', text.as_bytes()).any(is_island)
        && tokens(text, Span::new(0, text.len())).any(|token| {
            token.kind == TokenKind::Punctuation && is_island(token.span.start as usize)
        })
}

pub fn may_declare(text: &str) -> bool {
    ["%op", "%typeterm", "%strategy", "%transformation", "syntax"]
        .iter()
        .any(|word| text.contains(word))
}

/// Perl's tests end in `.t` too. The first line of code tells them apart.
pub fn is_perl(text: &str) -> bool {
    let lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let mut code = lines.filter(|line| !line.starts_with('#') || line.starts_with("#!"));
    code.next().is_some_and(|line| {
        ["#!", "use ", "no ", "require ", "my ", "our ", "BEGIN", "=head", "=pod", "print ", "sub "]
            .iter()
            .any(|start| line.starts_with(start))
            || (line.starts_with("package ") && (line.contains("::") || text.contains("\nuse ")))
    })
}

/// Whether it starts as Ada, Caml, Python or an ANTLR grammar does, and as no Java can.
pub(super) fn is_other_host(text: &str) -> bool {
    let mut code =
        tokens(text, Span::new(0, text.len())).map(|token| (&text[token.span], token.kind));
    match (code.next(), code.next()) {
        (Some(("-", _)), Some(("-", _))) => code.nth(1).is_none_or(|(next, _)| next != ";"),
        (Some(("(", _)), Some(("*", _))) => true,
        (Some(("header", _)), Some(("{", _))) => true,
        (Some(("with" | "open" | "let" | "def" | "from" | "grammar", _)), Some((_, kind))) => {
            kind == TokenKind::Word
        }
        _ => false,
    }
}

/// Names that a file may include or define. Block comments count too: only a parse can confirm one.
#[derive(Debug, Default, Hash)]
pub struct Mentions {
    /// Paths as written, with `/` between folders.
    pub includes: Vec<String>,
    /// The short names of its Gom modules, in lower case.
    pub modules: Vec<String>,
}

impl Mentions {
    pub fn of(text: &str) -> Self {
        let after = |keyword: &'static str| {
            memchr::memmem::find_iter(text.as_bytes(), keyword)
                .map(move |at| Span::new(at + keyword.len(), text.len()))
        };
        let is_commented = |rest: &Span| {
            text[line_around(text, rest.start).start as usize..rest.start as usize].contains("//")
        };
        let includes = after("%include").filter(|rest| !is_commented(rest)).filter_map(|rest| {
            let path = text[rest]
                .trim_start()
                .strip_prefix('{')?
                .trim_start()
                .split(['}', '\n', '\r'])
                .next()?;
            let path = path.split("/*").next()?.split(" //").next()?;
            Some(path.trim_end().replace('\\', "/"))
        });
        let modules = after("%gom").chain([Span::new(0, text.len())]).filter_map(|rest| {
            let words = tokens(text, rest).take(if rest.start == 0 { 1 } else { 64 });
            let keyword = words.into_iter().find(|token| &text[token.span] == "module")?;
            let after_keyword = Span { start: keyword.span.end, end: rest.end };
            let mut words = tokens(text, after_keyword).map(|token| &text[token.span]);
            let mut name = words.next()?;
            while words.next() == Some(".") {
                name = words.next()?;
            }
            Some(name.to_lowercase())
        });
        Self { includes: includes.collect(), modules: modules.collect() }
    }
}

#[cfg(test)]
mod tests {
    use super::is_other_host;

    #[test]
    fn only_what_no_java_starts_with_is_another_host() {
        for other in ["with Ada.Text_IO;", "/* */ open List", "(* a *)", "-- a", "header { }"] {
            assert!(is_other_host(other), "{other}");
        }
        for java in ["", "package a;", "pakage a;", "open(a);", "header = 1;", "--count;"] {
            assert!(!is_other_host(java), "{java}");
        }
    }
}
