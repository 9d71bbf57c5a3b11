//! The tree of a rule file, copied flat.

use std::sync::LazyLock;

use base::diagnostic::{Code, Diagnostic};
use base::text::Span;

/// Every recursive walk of a source term relies on it.
pub const MOST_NESTING: usize = 10_000;

pub const ITEM_KEYWORDS: [&str; 8] =
    ["system", "import", "type", "con", "fun", "def", "rule", "eval"];
pub const TERM_KEYWORDS: [&str; 7] = ["let", "let_m", "let_pm", "let_p", "in", "stk", "forall"];

macro_rules! kinds {
    ($($variant:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Kind { $($variant),* }

        fn kind_named(name: &str) -> Option<Kind> {
            match name { $($name => Some(Kind::$variant),)* _ => None }
        }
    };
}

kinds! {
    System "system",
    Import "import",
    TypeDeclaration "type_declaration",
    Constant "constant",
    Function "function",
    Definition "definition",
    Rule "rule",
    Condition "condition",
    Evaluation "evaluation",
    Structure "structure",
    Abstraction "abstraction",
    Let "let",
    LetKeyword "let_keyword",
    Application "application",
    Call "call",
    Parenthesized "parenthesized",
    Annotated "annotated",
    TypeArgument "type_argument",
    Identifier "identifier",
    FreeVariable "free_variable",
    Wildcard "wildcard",
    Number "number",
    String "string",
    Stk "stk",
    Forall "forall",
    Arrow "arrow",
    Intersection "intersection",
    TypeApplication "type_application",
    ParenthesizedType "parenthesized_type",
    TypeName "type_name",
    TypeVariable "type_variable",
    Unfinished "unfinished",
}

/// The kind of each node, by tree-sitter's number. Punctuation, keywords and comments have none.
static KINDS: LazyLock<Vec<Option<Kind>>> = LazyLock::new(|| {
    let language = tree_sitter::Language::from(tree_sitter_tom::LANGUAGE_REW);
    let kind =
        |id| kind_named(language.node_kind_for_id(id).filter(|_| language.node_kind_is_named(id))?);
    (0..language.node_kind_count() as u16).map(kind).collect()
});

struct Entry {
    kind: Kind,
    span: Span,
    /// The index just past the node's descendants, which follow it.
    end: u32,
}

#[derive(Default)]
pub(crate) struct Tree {
    entries: Vec<Entry>,
    pub items: Vec<Parsed>,
}

pub(crate) enum Parsed {
    Sound(u32),
    /// An item that does not parse keeps its first words, which may say what it declares.
    Broken {
        span: Span,
        error: Box<Diagnostic>,
    },
}

#[derive(Clone, Copy)]
pub(crate) struct Node<'t> {
    tree: &'t Tree,
    index: u32,
}

/// The place of a text's first syntax error.
pub fn first_error(text: &str) -> Option<Span> {
    Tree::parse(text).items.iter().find_map(|item| match item {
        Parsed::Sound(_) => None,
        Parsed::Broken { error, .. } => Some(error.span),
    })
}

impl Tree {
    pub fn parse(text: &str) -> Self {
        let mut parser = tree_sitter::Parser::new();
        parser
            .set_language(&tree_sitter_tom::LANGUAGE_REW.into())
            .expect("the grammar suits tree-sitter");
        let mut tree = Self::default();
        // Each item is parsed alone, so that recovery from an error never reaches the next.
        for span in item_spans(text) {
            let parsed = parser.parse(&text[span], None).expect("nothing cancels a parse");
            let first = tree.entries.len();
            let copied = match parsed.root_node() {
                root if root.has_error() => Err(Box::new(misfit(&mut parser, text, span))),
                root => tree.copy(text, root, span),
            };
            match copied {
                Ok(()) if tree.entries.len() == first => {}
                Ok(()) => tree.items.push(Parsed::Sound(first as u32)),
                Err(error) => {
                    tree.entries.truncate(first);
                    tree.items.push(Parsed::Broken { span, error });
                }
            }
        }
        tree
    }

    fn copy(
        &mut self,
        text: &str,
        root: tree_sitter::Node,
        item: Span,
    ) -> Result<(), Box<Diagnostic>> {
        let span_of = |node: tree_sitter::Node| {
            Span::new(
                item.start as usize + node.start_byte(),
                item.start as usize + node.end_byte(),
            )
        };
        let first_token = |within: Span| tokens(text, within).next().unwrap_or(within);
        let (mut cursor, mut open) = (root.walk(), Vec::new());
        loop {
            let node = cursor.node();
            let kind = KINDS.get(node.kind_id() as usize).copied().flatten();
            if kind == Some(Kind::Unfinished) {
                return Err(Box::new(unfinished(text, item)));
            }
            if open.len() > MOST_NESTING {
                let message = format!("this nests more than {MOST_NESTING} levels deep");
                return Err(Box::new(Diagnostic::new(
                    Code::LimitExceeded,
                    first_token(item),
                    message,
                )));
            }
            open.push(kind.map(|kind| {
                self.entries.push(Entry { kind, span: span_of(node), end: 0 });
                self.entries.len() - 1
            }));
            if cursor.goto_first_child() {
                continue;
            }
            loop {
                if let Some(done) = open.pop().flatten() {
                    self.entries[done].end = self.entries.len() as u32;
                }
                if cursor.goto_next_sibling() {
                    break;
                }
                if !cursor.goto_parent() {
                    return Ok(());
                }
            }
        }
    }

    pub fn node(&self, index: u32) -> Node<'_> {
        Node { tree: self, index }
    }
}

fn unfinished(text: &str, item: Span) -> Diagnostic {
    let last = tokens(text, item).last().unwrap_or(item);
    let count = |wanted: &str| tokens(text, item).filter(|&token| &text[token] == wanted).count();
    let error = Diagnostic::new(
        Code::Syntax,
        last,
        format!("the item is unfinished after `{}`", &text[last]),
    );
    if count("(") > count(")") {
        error.help("a `(` is not closed")
    } else {
        with_form(error, text, item)
    }
}

/// The grammar takes any start of an item, so the error is at the first token that it refuses.
fn misfit(parser: &mut tree_sitter::Parser, text: &str, item: Span) -> Diagnostic {
    let all: Vec<Span> = tokens(text, item).collect();
    let mut fits = |last: &Span| {
        let start = parser.parse(&text[Span { end: last.end, ..item }], None);
        start.is_some_and(|tree| !tree.root_node().has_error())
    };
    let doubled = std::iter::successors(Some(1), |count| Some(2 * count));
    let refused =
        doubled.take_while(|&count| count < all.len()).find(|&count| !fits(&all[count - 1]));
    let Some(&token) = all.get(all[..refused.unwrap_or(all.len())].partition_point(fits)) else {
        let rest = Span { start: all.last().map_or(item.start, |last| last.end), ..item };
        let opening = text[rest].rfind("/*").map(|at| rest.start + at as u32);
        return opening.map_or_else(
            || unfinished(text, item),
            |start| {
                Diagnostic::new(
                    Code::Syntax,
                    Span { start, end: start + 2 },
                    "this comment is not closed",
                )
            },
        );
    };
    match &text[token] {
        string if string.starts_with('"') && (string.len() == 1 || !string.ends_with('"')) => {
            Diagnostic::new(Code::Syntax, token, "this string is not closed")
        }
        word => {
            let message =
                format!("`{}` does not fit here", word.chars().take(24).collect::<String>());
            let error = Diagnostic::new(Code::Syntax, token, message);
            let before: Vec<&str> =
                all.iter().take_while(|it| it.end <= token.start).map(|&it| &text[it]).collect();
            match advice_for_habit(&before, word) {
                Some(advice) => error.help(advice),
                None => with_form(error, text, item),
            }
        }
    }
}

/// Says what to write, if a refused word is how another language would put it.
fn advice_for_habit(before: &[&str], word: &str) -> Option<String> {
    let last_keyword =
        before.iter().rfind(|it| TERM_KEYWORDS[..5].contains(it) || ["<<", "≪"].contains(it));
    Some(match (before, word) {
        (_, "\\" | "λ") => "an abstraction is written `X -> BODY`".into(),
        (_, "=") if last_keyword.is_some_and(|it| it.starts_with("let")) => {
            "a `let` matches with `<<`: write `let X << 1 in BODY`".into()
        }
        (["def", name], _) if word == "(" || is_word_byte(word.as_bytes()[0]) => {
            format!("a `def` has no parameters: write `def {name} = X -> BODY`")
        }
        (["rule", ..], "=") if before.contains(&"<==") => "a condition compares with `==`".into(),
        _ => return None,
    })
}

fn with_form(error: Diagnostic, text: &str, item: Span) -> Diagnostic {
    let form = match tokens(text, item).next().map_or("", |first| &text[first]) {
        "system" => "system NAME",
        "import" => "import MODULE",
        "type" => "type NAME 'a 'b",
        "con" => "con NAME : TYPE",
        "fun" => "fun NAME : TYPE",
        "def" => "def NAME = TERM",
        "rule" if tokens(text, item).any(|token| &text[token] == "<==") => {
            "rule NAME PATTERNS -> TERM <== TERM == TERM, TERM != TERM"
        }
        "rule" => "rule NAME PATTERNS -> TERM",
        "eval" => "eval TERM",
        _ => {
            return error
                .help(format!("an item starts with one of `{}`", ITEM_KEYWORDS.join("`, `")));
        }
    };
    error.help(format!("its form is `{form}`"))
}

pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// Words, type variables, strings, arrows and single characters. Comments are left out.
pub fn tokens(text: &str, within: Span) -> impl Iterator<Item = Span> {
    let (mut at, text) = (within.start as usize, &text[..within.end as usize]);
    std::iter::from_fn(move || {
        loop {
            let (start, rest) = (at, &text.as_bytes()[at..]);
            let until = |from: usize, ends: fn(u8) -> bool| {
                rest[from..]
                    .iter()
                    .position(|&byte| ends(byte))
                    .map_or(rest.len(), |end| from + end)
            };
            let (length, is_token) = match rest {
                [] => return None,
                [b'/', b'/', ..] => (until(2, |byte| byte == b'\n' || byte == b'\r'), false),
                [b'/', b'*', ..] => {
                    (text[at + 2..].find("*/").map_or(rest.len(), |end| end + 4), false)
                }
                [b'"', ..] => (string_length(rest), true),
                [b'<', b'=', b'=', ..] => (3, true),
                [b'-', b'>', ..] | [b'<', b'<', ..] | [b'=' | b'!', b'=', ..] => (2, true),
                [b'-', b'0'..=b'9', ..] => (until(1, |byte| !byte.is_ascii_digit()), true),
                [first, ..] if is_word_byte(*first) || matches!(first, b'\'' | b'?') => {
                    (until(1, |byte| !is_word_byte(byte)), true)
                }
                [first, ..] => {
                    (text[at..].chars().next()?.len_utf8(), !first.is_ascii_whitespace())
                }
            };
            at += length;
            if is_token {
                return Some(Span::new(start, at));
            }
        }
    })
}

/// Returns the length of the string at the start of `rest`. An unclosed string ends with its line.
fn string_length(rest: &[u8]) -> usize {
    let mut is_escaped = false;
    for (at, &byte) in rest.iter().enumerate().skip(1) {
        match byte {
            b'\n' | b'\r' => return at,
            b'"' if !is_escaped => return at + 1,
            _ => is_escaped = byte == b'\\' && !is_escaped,
        }
    }
    rest.len()
}

/// Cuts a file into items, each of which runs from its keyword to the next keyword.
fn item_spans(text: &str) -> Vec<Span> {
    let whole = Span::new(0, text.len());
    let keywords = tokens(text, whole).filter(|&token| ITEM_KEYWORDS.contains(&&text[token]));
    let starts: Vec<u32> =
        [0].into_iter().chain(keywords.map(|token| token.start)).chain([whole.end]).collect();
    starts
        .windows(2)
        .map(|pair| Span { start: pair[0], end: pair[1] })
        .filter(|span| !span.is_empty())
        .collect()
}

impl<'t> Node<'t> {
    fn entry(self) -> &'t Entry {
        &self.tree.entries[self.index as usize]
    }

    pub fn kind(self) -> Kind {
        self.entry().kind
    }

    pub fn span(self) -> Span {
        self.entry().span
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let inside = move |index: u32| (index < self.entry().end).then(|| self.tree.node(index));
        std::iter::successors(inside(self.index + 1), move |child| inside(child.entry().end))
    }

    /// The grammar gives a sound node at least this many.
    pub fn parts<const N: usize>(self) -> [Self; N] {
        let mut children = self.children();
        std::array::from_fn(|_| children.next().expect("a sound node has all its parts"))
    }

    pub fn unbracketed(mut self) -> Self {
        while matches!(self.kind(), Kind::Parenthesized | Kind::ParenthesizedType) {
            [self] = self.parts();
        }
        self
    }
}
