//! Quick looks at a text, to decide whether it is worth parsing.

use std::sync::Arc;

use base::diagnostic::Code;
use base::files::{FileId, FileKind, Files, Query, Text};
use base::text::Span;

use crate::java::declares_type;
use crate::keywords::{self, Role};
use crate::tokens::{TokenKind, tokens};

/// Tells Tom from what shares its extensions: plain Java, and the `.t` of Perl and of other tools.
pub fn is_tom(text: &Text) -> bool {
    let has_class = || {
        let file = crate::parse(text);
        // Past a limit nothing is known, and that is worth an error.
        declares_type(&file.stand_in)
            || file.errors.iter().any(|error| error.code == Code::LimitExceeded)
    };
    match text.file.kind() {
        FileKind::Java => has_island(text),
        FileKind::Tom => !is_perl(text) && (has_island(text) || has_class()),
        FileKind::Fragment | FileKind::Gom | FileKind::Other => true,
        FileKind::Grammar | FileKind::Rules | FileKind::Jar => false,
    }
}

/// Whether a backquote or a Tom keyword stands outside Java's comments and literals.
pub fn has_island(text: &str) -> bool {
    let starts_construct = |after_percent: usize| {
        let mut words = tokens(text, Span::new(after_percent, text.len()));
        let word = words.next().filter(|word| word.span.start as usize == after_percent)?;
        let mut following = words.map(|token| (token.kind, &text[token.span]));
        Some(match (keywords::named(&text[word.span])?.role, following.next()?) {
            (Role::Link, _) => false,
            // `a %rule b` is Java, so a removed construct must show its body.
            (Role::Removed, (TokenKind::Word, _)) => following.next()?.1 == "{",
            (Role::Removed, (_, next)) => next == "{",
            (_, (kind, next)) => kind == TokenKind::Word || matches!(next, "(" | "{"),
        })
    };
    let is_island = |at: usize| match text.as_bytes()[at] {
        b'`' => true,
        b'%' => starts_construct(at + 1) == Some(true),
        _ => false,
    };
    // Most plain Java has no candidate at all, and need not be lexed.
    memchr::memchr2_iter(b'`', b'%', text.as_bytes()).any(is_island)
        && tokens(text, Span::new(0, text.len())).any(|token| match token.kind {
            TokenKind::Punctuation => is_island(token.span.start as usize),
            TokenKind::Template => text[token.span].contains('`'),
            _ => false,
        })
}

/// Whether a text could declare a sort or an operator. Comments count too.
pub fn may_declare(text: &str) -> bool {
    let declares = |at: usize| {
        let word = tokens(text, Span::new(at + 1, text.len())).next();
        word.and_then(|word| keywords::named(&text[word.span]))
            .is_some_and(|keyword| keyword.role == Role::Declaration && keyword.name != "include")
    };
    text.contains("syntax") || memchr::memchr_iter(b'%', text.as_bytes()).any(declares)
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

/// The files that a file includes and the modules that it holds, as far as its tokens tell.
#[derive(Debug, Default, Hash)]
pub struct Mentions {
    /// Paths as written, with `/` between folders.
    pub includes: Vec<String>,
    /// The short names of its Gom modules, in lower case.
    pub modules: Vec<String>,
}

static MENTIONS: Query<FileId, Mentions> = Query::compared(|files, file| {
    files.text(file).map(|text| Mentions::of(&text)).unwrap_or_default()
});

pub fn mentions(files: &Files, file: &FileId) -> Arc<Mentions> {
    MENTIONS.get(files, file)
}

impl Mentions {
    pub fn of(text: &str) -> Self {
        let mut found = Self::default();
        let after = |offset: u32| tokens(text, Span::new(offset as usize, text.len()));
        found.modules.extend(
            after(0)
                .next()
                .filter(|first| &text[first.span] == "module")
                .and_then(|keyword| module_name(text, keyword.span.end)),
        );
        // Nothing follows the last keyword, so the text after it need not be lexed.
        let last = ["%include", "%gom"]
            .iter()
            .filter_map(|keyword| memchr::memmem::rfind(text.as_bytes(), keyword.as_bytes()))
            .max();
        let signs = after(0).take_while(|token| Some(token.span.start as usize) <= last);
        for sign in signs.filter(|token| &text[token.span] == "%") {
            let mut words = after(sign.span.end);
            match words.next().map(|keyword| &text[keyword.span]) {
                Some("include") => {
                    let brace = words.next().filter(|brace| &text[brace.span] == "{");
                    let path = brace.and_then(|brace| {
                        text[brace.span.end as usize..].trim_start().split(['}', '\n', '\r']).next()
                    });
                    found
                        .includes
                        .extend(path.map(|path| without_comment(path).replace('\\', "/")));
                }
                Some("gom") => {
                    const MOST_OPTION_TOKENS: usize = 64;
                    let keyword =
                        words.take(MOST_OPTION_TOKENS).find(|token| &text[token.span] == "module");
                    found
                        .modules
                        .extend(keyword.and_then(|keyword| module_name(text, keyword.span.end)));
                }
                _ => {}
            }
        }
        found
    }
}

/// The path of an include, without a comment that follows it between the braces.
pub(crate) fn without_comment(path: &str) -> &str {
    let comment = ["/*", " //"].iter().filter_map(|opener| path.find(opener)).min();
    path[..comment.unwrap_or(path.len())].trim_end()
}

/// The last part of the dotted name that starts at an offset, in lower case.
fn module_name(text: &str, offset: u32) -> Option<String> {
    let mut words =
        tokens(text, Span::new(offset as usize, text.len())).map(|token| &text[token.span]);
    let mut name = words.next()?;
    while words.next() == Some(".") {
        name = words.next()?;
    }
    Some(name.to_lowercase())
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
