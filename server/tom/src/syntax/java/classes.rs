//! Java's types, as far as their names and headers tell.

use crate::syntax::tokens::{TokenKind, tokens};
use base::text::Span;

/// The `List` of `java.util.List<T>`.
pub fn simple_name(written: &str) -> &str {
    written.split('<').next().unwrap_or_default().rsplit('.').next().unwrap_or_default().trim()
}

pub fn is_primitive(class: &str) -> bool {
    matches!(class, "boolean" | "byte" | "short" | "char" | "int" | "long" | "float" | "double")
}

pub fn is_keyword(word: &str) -> bool {
    const KEYWORDS: &str = "abstract assert break case catch class const continue default do else enum extends false \
        final finally for goto if implements import instanceof interface native new null package private protected \
        public return static strictfp super switch synchronized this throw throws transient true try void volatile while";
    is_primitive(word) || KEYWORDS.split(' ').any(|keyword| keyword == word)
}

pub struct ClassHeader {
    pub is_interface: bool,
    /// Every word between the name and the body.
    pub supertypes: Vec<String>,
}

pub fn class_header(text: &str, class: &str) -> Option<ClassHeader> {
    let mut rest = tokens(text, Span::new(0, text.len()));
    let mut keyword = "";
    rest.find(|token| {
        let before = std::mem::replace(&mut keyword, &text[token.span]);
        let is_found =
            keyword == class && matches!(before, "class" | "interface" | "enum" | "record");
        if is_found {
            keyword = before;
        }
        is_found
    })?;
    let header = rest
        .take_while(|token| &text[token.span] != "{")
        .filter(|token| token.kind == TokenKind::Word);
    let supertypes = header.map(|token| text[token.span].to_owned()).collect();
    Some(ClassHeader { is_interface: keyword == "interface", supertypes })
}
