//! The tree of one text, from the shapes of its statements or else from the grammar itself.

use std::cell::RefCell;
use std::sync::LazyLock;

use base::text::Span;
use tree_sitter::{Language, Parser};

use super::{Field, Kind};
use crate::syntax::shapes::{self, Grammar, Inside, Shapes, Wrapping};
use crate::syntax::{MOST_NESTING, parser_for};

pub(super) type Entry = shapes::Entry<Kind, Field>;

/// By offsets in its own text.
pub struct Part {
    pub(super) entries: Vec<Entry>,
    pub(super) has_error: bool,
}

static SHAPES: LazyLock<Shapes<Java>> = LazyLock::new(Shapes::new);

impl Part {
    pub(super) fn of(text: &str) -> Self {
        assemble(text).map_or_else(|| flatten(text), |entries| Self { entries, has_error: false })
    }
}

fn assemble(text: &str) -> Option<Vec<Entry>> {
    SHAPES.assemble(text, 0, Kind::Program, Inside::Top)
}

/// By Tom's shapes and by Java's, which in this build are compared with the grammars' trees.
#[cfg(fuzzing)]
pub fn assemble_both(text: &str) {
    shapes::tom::assemble(text);
    assemble(text);
}

/// `None` unless the node is a pair of braces.
pub(super) fn wrapping(kind: Kind) -> Option<Wrapping> {
    Some(match kind {
        Kind::Block => ["", ""],
        Kind::ClassBody => ["class $", ""],
        Kind::InterfaceBody => ["interface $", ""],
        Kind::EnumBody => ["enum $", ""],
        Kind::AnnotationTypeBody => ["@interface $", ""],
        Kind::ConstructorBody => ["class ${$()", "}"],
        Kind::ArrayInitializer => ["$ $=", ";"],
        Kind::ElementValueArrayInitializer => ["@$(", ")class ${}"],
        Kind::SwitchBlock => ["switch($)", ""],
        _ => return None,
    })
}

struct Java;

impl Grammar for Java {
    type Kind = Kind;
    type Field = Field;

    const SEES_LAYOUT: bool = false;
    const SEES_DOLLARS: bool = false;
    const HIDDEN_KEYWORDS: &[&str] =
        &["_", "true", "false", "null", "this", "super", "void", "boolean"];
    const CONTINUATIONS: &[&str] = &["else", "catch", "finally", "while", "instanceof"];

    fn language() -> Language {
        tree_sitter_java::LANGUAGE.into()
    }

    fn parse(text: &str) -> Option<Vec<Entry>> {
        let part = flatten(text);
        // Whether a `switch` takes the semicolon after it depends on what is around it.
        let is_doubtful = |pair: &[Entry]| {
            [pair[0].kind, pair[1].kind] == [Kind::ExpressionStatement, Kind::SwitchExpression]
        };
        (!part.has_error && !part.entries.windows(2).any(is_doubtful)).then_some(part.entries)
    }

    fn opens_arguments(shape: &[u8], _: Inside<Kind>) -> bool {
        let is_annotation = shape.ends_with(b"@a");
        !is_annotation
    }

    fn inside(node: &Entry, _: &str) -> Option<Inside<Kind>> {
        Some(match node.kind {
            Kind::ArgumentList => Inside::Parenthesized(["$", ";"]),
            Kind::FormalParameters => Inside::Parenthesized(["class ${$", "{}}"]),
            Kind::Block | Kind::ClassBody | Kind::InterfaceBody => {
                Inside::Items(wrapping(node.kind)?)
            }
            kind => Inside::OneItem(wrapping(kind)?),
        })
    }
}

struct Vocabulary {
    /// `None` for what is left out.
    kinds: Vec<Option<Kind>>,
    fields: Vec<Option<Field>>,
}

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let language = Language::from(tree_sitter_java::LANGUAGE);
    let kind = |id| match (language.node_kind_for_id(id)?, language.node_kind_is_named(id)) {
        ("line_comment" | "block_comment", _) => None,
        (name, true) => Some(Kind::named(name).unwrap_or(Kind::Other)),
        (name, false) => {
            Kind::named(name).filter(|kind| matches!(kind, Kind::Static | Kind::Private))
        }
    };
    let field = |id| Field::named(language.field_name_for_id(id)?);
    Vocabulary {
        kinds: (0..language.node_kind_count() as u16).map(kind).collect(),
        fields: (0..=language.field_count() as u16).map(field).collect(),
    }
});

/// By a loop, which cannot overflow the stack and cuts off what a recursive walk could not bear.
fn flatten(text: &str) -> Part {
    thread_local! {
        static PARSER: RefCell<Parser> =
            RefCell::new(parser_for(tree_sitter_java::LANGUAGE.into()));
    }
    let tree = PARSER.with_borrow_mut(|parser| parser.parse(text, None));
    let tree = tree.expect("a parser with a language and no deadline gives a tree");
    let vocabulary = &*VOCABULARY;
    let mut part = Part { entries: Vec::new(), has_error: tree.root_node().has_error() };
    let mut open: Vec<usize> = Vec::new();
    let mut cursor = tree.walk();
    loop {
        let node = cursor.node();
        let kind =
            vocabulary.kinds.get(usize::from(node.kind_id())).copied().unwrap_or(Some(Kind::Error));
        if let Some(kind) = kind.filter(|_| !(part.has_error && node.is_missing())) {
            let field = cursor.field_id().and_then(|id| vocabulary.fields[usize::from(id.get())]);
            let span = Span::new(node.start_byte(), node.end_byte());
            part.entries.push(Entry { kind, field, span, size: 1 });
            part.has_error |= open.len() >= MOST_NESTING;
            let is_leaf =
                kind.is_name() || kind == Kind::StringLiteral || open.len() >= MOST_NESTING;
            if !is_leaf && cursor.goto_first_child() {
                open.push(part.entries.len() - 1);
                continue;
            }
        }
        while !cursor.goto_next_sibling() {
            let Some(parent) = open.pop() else {
                part.entries.shrink_to_fit();
                return part;
            };
            part.entries[parent].size = (part.entries.len() - parent) as u32;
            cursor.goto_parent();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::shapes::tests::{damaged, programs};
    use crate::testing::dice::for_all;

    fn stand_ins() -> Vec<String> {
        programs().iter().map(|text| crate::syntax::parse(text, None).stand_in.text).collect()
    }

    /// Returns whether shapes would do. In a test, the assembly itself compares the trees.
    fn compare(text: &str) -> bool {
        assemble(text).is_some()
    }

    #[test]
    fn nearly_all_sound_java_is_made_of_shapes() {
        let texts = stand_ins();
        let assembled = texts.iter().filter(|text| compare(text)).count();
        let sound = texts.iter().filter(|text| Java::parse(text).is_some()).count();
        println!("{assembled} of {sound} sound stand-ins");
        assert!(assembled > 0 && assembled * 10 >= sound * 9);
    }

    #[test]
    fn shapes_hide_no_damage() {
        let texts = stand_ins();
        for_all(5_000, |dice| _ = compare(&damaged(&texts, dice)));
    }

    #[test]
    fn a_statement_that_goes_on_after_a_brace_or_a_semicolon_is_one_shape() {
        let statements = [
            "if (a) b(); else c();",
            "do a(); while (b); while (c) d();",
            "try { } catch (A b) { } finally { }",
            "for (int a = 0; a < 1; a++) { }",
            "int[] a = { 1 }, b = { 2 };",
            "boolean a = new B() { } instanceof C;",
            "int a = switch (b) { case 1 -> 2; default -> { yield 3; } } + 1.e-5;",
            "enum A { B { }, C; int d; }",
            "sealed interface A permits B { } non-sealed class B { B() { this(null); } }",
        ];
        for statement in statements {
            assert!(compare(&format!("{{ {statement} }}")), "{statement}");
        }
    }
}
