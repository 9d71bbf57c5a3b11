//! The uses of a declaration in Java.

use base::text::Span;
use semantics::java::{Field, Kind, Meaning, Node};
use syntax::tokens::{Token, TokenKind, tokens};

use super::{Role, Sought, Use};
use crate::Analysis;

pub(super) fn uses(sought: &Sought, analysis: &Analysis) -> Vec<Use> {
    let words: Vec<Span> = sought.words(analysis.text()).collect();
    if words.is_empty() {
        return vec![];
    }
    let java = analysis.java();
    let root = java.root();
    let is_seen = analysis.signature().graph.source_of(&sought.definition.file).is_some();
    let may_see = is_seen
        || sought.module.as_ref().is_none_or(|module| {
            ["types", "strategy"].iter().any(|below| {
                analysis.text().contains(&format!("{}.{below}.", module.to_lowercase()))
            })
        });
    let classify = |word: Span| {
        let Some(name) = root.name_at(word.start).filter(|name| name.span() == word) else {
            let is_doubtful = may_see && is_unread(sought, analysis, root, word);
            return is_doubtful.then(|| Use::at(word, false));
        };
        let meaning = java.meanings().meaning(name);
        let locations = meaning.locations();
        let is_sought = |location: &_| sought.declarations().any(|declared| declared == location);
        if locations.iter().any(is_sought) {
            let is_package =
                matches!(meaning, Meaning::Generated(generated) if generated.is_package);
            let is_declaration = is_sought(&base::text::Location::new(analysis.id(), word));
            return Some(Use {
                span: word,
                is_declaration,
                is_certain: locations.iter().all(is_sought),
                is_package,
            });
        }
        let is_unknown =
            matches!(meaning, Meaning::Unknown) && analysis.tom_occurrence_at(word.start).is_none();
        let kind = is_unknown.then(|| name_kind(sought, name)).flatten()?;
        let is_doubtful = match kind {
            NameKind::Member => is_seen || !is_anothers(analysis, &sought.name, sought.role),
            NameKind::Class | NameKind::Package => may_see,
        };
        is_doubtful.then(|| Use { is_package: kind == NameKind::Package, ..Use::at(word, false) })
    };
    words.into_iter().filter_map(classify).collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum NameKind {
    Member,
    Class,
    Package,
}

/// What a name that we cannot resolve would be, if it were made from the sought one.
fn name_kind(sought: &Sought, name: Node) -> Option<NameKind> {
    let parent = name.parent()?;
    let prefix = name.text().strip_suffix(&sought.name);
    let is_last = parent.children().last() == Some(name);
    let is_method = match parent.kind() {
        Kind::MethodInvocation => name.role() == Some(Field::Name),
        kind => kind == Kind::MethodReference && is_last,
    };
    if is_method {
        let accessors: &[&str] = match sought.role {
            Role::Operator => &[
                "is",
                "isCons",
                "isEmpty",
                "getHead",
                "getTail",
                "setHead",
                "setTail",
                "getCollection",
            ],
            Role::Slot => &["get", "set"],
            Role::Declared if parent.field(Field::Object).is_some() => &[""],
            _ => &[],
        };
        return accessors.contains(&prefix?).then_some(NameKind::Member);
    }
    let is_qualified = is_last
        && matches!(
            parent.kind(),
            Kind::FieldAccess | Kind::ScopedIdentifier | Kind::ScopedTypeIdentifier
        );
    let qualifier = parent.children().next().filter(|_| is_qualified).map_or("", Node::text);
    let whole = if is_qualified { parent } else { name };
    let is_class = match whole.parent()?.kind() {
        Kind::MethodInvocation | Kind::MethodReference => whole.role() != Some(Field::Name),
        Kind::ImportDeclaration => whole.parent()?.child(Kind::Asterisk).is_none(),
        Kind::ScopedTypeIdentifier => false,
        _ => name.kind() == Kind::TypeIdentifier,
    };
    match sought.role {
        Role::Sort
            if !is_class && (qualifier.ends_with(".types") || qualifier.ends_with(".strategy")) =>
        {
            (name.text() == sought.name.to_lowercase()).then_some(NameKind::Package)
        }
        Role::Sort | Role::Operator if is_class => {
            prefix.filter(|prefix| !prefix.starts_with(char::is_lowercase)).map(|_| NameKind::Class)
        }
        // A parser that ANTLR writes has a constant for each token.
        Role::Operator if qualifier.ends_with("Parser") || qualifier.ends_with("Lexer") => {
            (prefix == Some("")).then_some(NameKind::Member)
        }
        Role::Declared if name.role() == Some(Field::Field) || is_class => {
            (prefix == Some("")).then_some(NameKind::Member)
        }
        _ => None,
    }
}

/// The file has a signature with its own operator or slot of that name.
fn is_anothers(analysis: &Analysis, name: &str, role: Role) -> bool {
    let signature = analysis.signature();
    match role {
        Role::Operator => signature.operator(name).is_some(),
        Role::Slot => {
            signature.operators().any(|operator| signature[operator].slot(name).is_some())
        }
        _ => false,
    }
}

/// Whether a word that is no Java name may matter all the same: it is in Java that does not parse,
/// or in a string that Gom may read.
fn is_unread(sought: &Sought, analysis: &Analysis, root: Node, word: Span) -> bool {
    let (_, is_java) = analysis.file().stand_in.from_source(word.start);
    let around = root.covering(word.start);
    let text = &analysis.text()[word];
    match around.kind() {
        _ if !is_java
            || !text.ends_with(&sought.name)
            || analysis.occurrence_at(word.start).is_some() =>
        {
            false
        }
        Kind::StringLiteral if sought.role == Role::Operator && text == sought.name => {
            let statement =
                around.ancestors().take_while(|above| above.kind() != Kind::Block).take(6).last();
            let mut nodes = statement.into_iter().flat_map(Node::descendants);
            let is_reader = |node: Node| matches!(node.text(), "fromString" | "symbolName");
            is_printed_term(around.text()) || nodes.any(is_reader)
        }
        Kind::StringLiteral | Kind::CharacterLiteral => false,
        _ => {
            around.is_broken()
                && !analysis.file().stand_in.block_comments().any(|comment| comment.contains(word))
        }
    }
}

/// Whether a string literal, such as `"B(A(1))"`, holds a term as Gom prints and reads it.
fn is_printed_term(literal: &str) -> bool {
    // What lies between two escaped quotes is a string inside the term.
    let outside: String = literal.trim_matches('"').split("\\\"").step_by(2).collect();
    let parts: Vec<Token> = tokens(&outside, Span::new(0, outside.len())).collect();
    let is_atom = |token: &Token| token.kind != TokenKind::Punctuation;
    let text = |token: &Token| &outside[token.span.range()];
    parts.get(1).is_some_and(|second| text(second) == "(")
        && parts.last().is_some_and(|last| text(last) == ")")
        && parts.iter().all(|token| is_atom(token) || "(),-.".contains(text(token)))
        && parts.windows(2).all(|pair| !pair.iter().all(is_atom))
}
