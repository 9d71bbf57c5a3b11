//! Bare names in Java: variables, methods, classes and keywords.

use base::text::{Span, line_around};
use semantics::java::{DeclarationKind, Field, Java, Kind as JavaKind, Namespace, Node};
use syntax::tokens::{KEYWORDS, TokenKind, is_keyword, tokens};

use super::java::{MARKER, finished_with, item, usable};
use super::{Item, Kind, classes, shorten};
use crate::{Analysis, Project};

const PRIMITIVES: [&str; 9] =
    ["boolean", "byte", "char", "double", "float", "int", "long", "short", "void"];

/// The keywords that are of no use where only a declaration can start.
const ONLY_IN_CODE: [&str; 22] = [
    "assert",
    "break",
    "case",
    "catch",
    "continue",
    "do",
    "else",
    "false",
    "finally",
    "for",
    "if",
    "instanceof",
    "new",
    "null",
    "return",
    "super",
    "switch",
    "this",
    "throw",
    "true",
    "try",
    "while",
];

/// The tokens after which only a class can come.
const BEFORE_CLASSES: [&str; 6] = ["new", "extends", "implements", "throws", "instanceof", "@"];

/// The keywords that can follow a new name, or the parameters in a header.
const AFTER_NAMES: [&str; 4] = ["extends", "implements", "throws", "instanceof"];

/// Returns the token before an offset on its line, and whether it ends a type, so that a new name follows.
fn previous(text: &str, offset: u32) -> (&str, bool) {
    let Some(last) = tokens(text, Span { end: offset, ..line_around(text, offset) }).last() else {
        return ("", false);
    };
    let word = &text[last.span];
    let is_tight =
        !text[..last.span.start as usize].ends_with([' ', '-']) && last.span.end < offset;
    let ends_type = match last.kind {
        TokenKind::Word => {
            (!is_keyword(word) && word != "yield")
                || PRIMITIVES.contains(&word)
                || matches!(word, "class" | "interface" | "enum" | "package")
        }
        _ => matches!(word, ">" | "]") && is_tight,
    };
    (word, ends_type)
}

/// Whether only a type can stand where a name does. The start of a statement may become a call.
fn is_only_type(name: Node) -> bool {
    name.kind() == JavaKind::TypeIdentifier
        && name.parent().is_some_and(|parent| {
            matches!(
                parent.kind(),
                JavaKind::FormalParameter | JavaKind::FieldDeclaration | JavaKind::TypeArguments
            )
        })
}

/// Whether a place is among the members of a class, and not in code.
fn is_among_members(java: &Java, offset: u32) -> bool {
    let mut scopes = java.root().covering(offset).scopes();
    let is_header = |scope: &Node| {
        matches!(scope.kind(), JavaKind::MethodDeclaration | JavaKind::ConstructorDeclaration)
            || scope.kind().declares_class()
    };
    scopes.find(|scope| !is_header(scope)).is_some_and(|scope| scope.kind().is_class_body())
}

/// Lists the constants of the enum that a switch is on, if the name is in one of its labels.
fn labels(java: &Java, name: Node) -> Option<Vec<Item>> {
    let label = name.parent().filter(|parent| parent.kind() == JavaKind::SwitchLabel)?;
    let switch = label.ancestors().find(|above| above.kind() == JavaKind::SwitchExpression)?;
    let subject = java.expressions().type_of(switch.field(Field::Condition)?);
    let mut fields = java.members().all(subject.class()?, Namespace::Variables);
    fields.retain(|field| {
        field.member.declaration().is_some_and(|it| it.kind == DeclarationKind::EnumConstant)
    });
    (!fields.is_empty()).then(|| fields.into_iter().filter_map(|it| item(java, it)).collect())
}

fn keywords<'a>(among: &'a [&str], typed: &'a str) -> impl Iterator<Item = Item> {
    let is_begun = move |keyword: &&&str| !typed.is_empty() && keyword.starts_with(typed);
    let useful = among.iter().filter(|keyword| !matches!(**keyword, "const" | "goto"));
    useful.filter(is_begun).map(|keyword| Item::new(*keyword, Kind::Keyword, ""))
}

/// The word that is being typed.
struct Word<'a> {
    project: Project<'a>,
    analysis: &'a Analysis,
    span: Span,
    typed: &'a str,
    /// The token before the word, on its line.
    previous: &'a str,
}

impl Word<'_> {
    fn items_in(&self, java: &Java) -> Vec<Item> {
        let name = java.root().name_at(self.span.start);
        if let Some(constants) = name.and_then(|name| labels(java, name)) {
            return constants;
        }
        let visible = |namespace| {
            let mut all: Vec<_> = usable(java, self.span.start, namespace).collect();
            all.retain(|candidate| candidate.name != MARKER);
            shorten(&mut all, self.typed, |candidate| &candidate.name);
            all.into_iter().filter_map(|candidate| item(java, candidate))
        };
        let needs_class = BEFORE_CLASSES.contains(&self.previous);
        let is_declaration = name.is_some_and(is_only_type);
        let mut items = Vec::new();
        if !needs_class && !is_declaration {
            let has_brackets = self.analysis.text()[self.span.end as usize..].starts_with('(');
            let methods = visible(Namespace::Methods)
                .map(|it| Item { snippet: it.snippet.filter(|_| !has_brackets), ..it });
            items.extend(visible(Namespace::Variables).chain(methods));
        }
        let declared: Vec<Item> = visible(Namespace::Types).collect();
        let mut others = classes::items(self.project, self.analysis, java, self.typed);
        others.retain(|other| declared.iter().all(|hiding| hiding.label != other.label));
        items.extend(declared);
        items.extend(keywords(&KEYWORDS, self.typed).filter(|keyword| {
            !(needs_class || is_declaration && ONLY_IN_CODE.contains(&keyword.label.as_str()))
        }));
        items.extend(others);
        items
    }
}

pub fn items(project: Project, analysis: &Analysis, span: Span, typed: &str) -> Vec<Item> {
    let (previous, is_new_name) = previous(analysis.text(), span.start);
    if is_new_name {
        return keywords(&AFTER_NAMES, typed).filter(|_| typed.len() > 2).collect();
    }
    let java = analysis.java_at(span.start);
    if previous == ")" && is_among_members(&java, span.start) {
        let clauses: Vec<Item> = keywords(&AFTER_NAMES, typed).collect();
        if !clauses.is_empty() {
            return clauses;
        }
    }
    // A word that is half typed seldom parses, so it is finished as a statement, or as a declaration.
    let [field, parameter] = [";", ""].map(|end| format!(" {MARKER}{end}"));
    let mut endings = vec!["();", "();}", "()", "());", &field, &parameter];
    if previous == "case" {
        endings.insert(0, ":");
    } else if syntax::body_at(&analysis.file().bodies, span.start).is_none() {
        // Outside a method, a declaration is the likelier.
        endings.rotate_right(2);
    }
    let word = Word { project, analysis, span, typed, previous };
    let if_it_parses = |java: &Java| {
        let name = java.root().name_at(span.start)?;
        (!name.is_broken()).then(|| word.items_in(java))
    };
    let finished = |ending| finished_with(analysis, span, ending, if_it_parses);
    if_it_parses(&java)
        .or_else(|| endings.into_iter().find_map(finished))
        .unwrap_or_else(|| word.items_in(&java))
}
