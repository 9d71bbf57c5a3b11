//! The uses of a Gom operator in an ANTLR grammar.
//!
//! Gom's adaptor writes the vocabulary `MTokens` for module `M`, with a token for each operator.
//! A grammar takes it with `tokenVocab=MTokens`, and builds trees such as `^(Plus a b)`.

use base::files::{Files, Text};
use base::text::Span;
use semantics::resolve::module_named;
use syntax::tokens::{Token, TokenKind, tokens};

use super::{Role, Sought, Use};

/// A word outside comments and literals.
struct Word {
    span: Span,
    /// Whether the token is inside braces that hold Java.
    is_in_action: bool,
}

pub(super) fn uses(sought: &Sought, files: &Files, text: &Text) -> Vec<Use> {
    let all: Vec<Token> = tokens(text, Span::new(0, text.len())).collect();
    let vocabulary = all
        .windows(3)
        .find(|three| &text[three[0].span] == "tokenVocab")
        .map(|three| &text[three[2].span]);
    let module = vocabulary.and_then(|vocabulary| {
        vocabulary.strip_suffix("Tokens").or(vocabulary.strip_suffix("TokenList"))
    });
    let holder = module.and_then(|module| module_named(files, &text.file, module, ""));
    let is_ours = match holder {
        Some(holder) if holder != sought.definition.file || module != sought.module.as_deref() => {
            return vec![];
        }
        holder => holder.is_some(),
    };
    let builds_trees = text.contains("output") && text.contains("AST");
    let candidates: Vec<Span> = sought.words(text).collect();
    let classify = |word: Word| {
        let prefix = text[word.span]
            .strip_suffix(&sought.name)
            .filter(|_| candidates.contains(&word.span))?;
        match (word.is_in_action, sought.role) {
            // A word that starts with a small letter is a rule.
            (false, Role::Operator)
                if prefix.is_empty() && sought.name.starts_with(char::is_uppercase) =>
            {
                (is_ours || builds_trees).then(|| Use::at(word.span, is_ours))
            }
            (true, _) if is_ours || sought.is_imported_by(text) => (sought.role != Role::Slot
                || matches!(prefix, "get" | "set"))
            .then(|| Use::at(word.span, false)),
            _ => None,
        }
    };
    words(text, &all).filter_map(classify).collect()
}

fn words<'a>(text: &'a str, all: &'a [Token]) -> impl Iterator<Item = Word> + 'a {
    // For each open brace, whether it holds Java.
    let mut open: Vec<bool> = Vec::new();
    all.iter().enumerate().filter_map(move |(at, token)| {
        let before = at.checked_sub(1).map_or("", |before| &text[all[before].span]);
        match &text[token.span] {
            "{" => open.push(before != "tokens"),
            "}" => _ = open.pop(),
            _ => {}
        }
        // The grammar's own name is its file's.
        let is_word = token.kind == TokenKind::Word && before != "grammar";
        is_word.then(|| Word { span: token.span, is_in_action: open.contains(&true) })
    })
}
