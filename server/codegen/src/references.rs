//! The names that a text of Java may refer to. Too many only cost time, so words are enough.

use base::text::Span;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use syntax::tokens::{TokenKind, tokens};

#[derive(Debug, Default)]
pub(super) struct References {
    /// The names that do not follow a dot.
    pub words: Vec<SmolStr>,
    /// The names that follow a dot.
    pub members: Vec<SmolStr>,
    /// Each run of names with dots between them.
    pub paths: Vec<SmolStr>,
    /// What the imports with a star name.
    pub wildcards: Vec<SmolStr>,
    /// The last names of the other imports.
    pub imported: Vec<SmolStr>,
}

impl References {
    pub fn of(text: &str) -> Self {
        let (mut found, mut seen) = (Self::default(), FxHashSet::default());
        let mut all = tokens(text, Span::new(0, text.len())).peekable();
        let (mut is_import, mut members) = (false, FxHashSet::<&str>::default());
        let mut parts = Vec::new();
        while let Some(first) = all.next() {
            let word = &text[first.span];
            is_import = word == "import" || (is_import && word != ";");
            if first.kind != TokenKind::Word {
                // A member of what is no name, such as a call's result.
                members.extend(
                    all.next_if(|next| word == "." && next.kind == TokenKind::Word)
                        .map(|next| &text[next.span]),
                );
                continue;
            }
            let (mut last, mut has_star) = (first.span, false);
            parts.clear();
            parts.push(word);
            while all.next_if(|next| &text[next.span] == ".").is_some() {
                has_star = all.next_if(|next| &text[next.span] == "*").is_some();
                if let Some(part) = all.next_if(|next| !has_star && next.kind == TokenKind::Word) {
                    parts.push(&text[part.span]);
                    last = part.span;
                }
            }
            match parts[..] {
                _ if is_import && has_star => found.wildcards.push(parts.join(".").into()),
                [_, .., last] if is_import => found.imported.push(last.into()),
                _ => {}
            }
            if parts.len() > 1 && seen.insert(&text[first.span.to(last)]) {
                members.extend(&parts[1..]);
                found.paths.push(parts.join(".").into());
            }
            if seen.insert(word) {
                found.words.push(word.into());
            }
        }
        found.members = members.into_iter().map(SmolStr::from).collect();
        found
    }
}
