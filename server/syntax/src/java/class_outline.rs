//! What a class of plain Java offers its subclasses, for a text that is in no file.

use base::text::Span;

use super::{Bodies, Field, Kind, parse};
use crate::tokens::tokens;

#[derive(Debug, Default)]
pub struct ClassOutline {
    pub is_interface: bool,
    /// The simple names after `extends` and `implements`.
    pub supertypes: Vec<String>,
    pub methods: Vec<&'static str>,
    pub fields: Vec<&'static str>,
}

/// Reads the first class of a text. Members that start with a dollar are for generated code, and are
/// left out.
pub fn outline_of(text: &'static str) -> Option<ClassOutline> {
    let stand_in = crate::parse(text).stand_in;
    let entries = parse::parse(&stand_in, Bodies::None);
    let source = |at: usize| stand_in.to_source(entries[at].span);
    let children = |parent: usize| {
        let end = parent + entries[parent].size as usize;
        let entries = &entries;
        std::iter::successors(Some(parent + 1), move |&at| {
            Some(at + entries.get(at)?.size as usize)
        })
        .take_while(move |&at| at < end)
    };
    let field = |parent, field| children(parent).find(|&at| entries[at].field == Some(field));
    let class = children(0).find(|&at| entries[at].kind.declares_class())?;
    let (name, body) = (source(field(class, Field::Name)?), field(class, Field::Body)?);
    let words = |span: Span| tokens(text, span).map(|token| &text[token.span]);
    let head = words(Span { start: name.end, end: source(body).start });
    let mut outline = ClassOutline {
        is_interface: entries[class].kind == Kind::InterfaceDeclaration,
        supertypes: head
            .filter(|word| word.starts_with(char::is_uppercase))
            .map(String::from)
            .collect(),
        ..ClassOutline::default()
    };
    for member in children(body) {
        let (names, holder) = match entries[member].kind {
            Kind::MethodDeclaration => (&mut outline.methods, member),
            Kind::FieldDeclaration => (&mut outline.fields, field(member, Field::Declarator)?),
            _ => continue,
        };
        let name = source(field(holder, Field::Name)?);
        let mut modifiers = words(Span { end: name.start, ..source(member) });
        let is_offered =
            outline.is_interface || modifiers.any(|word| matches!(word, "public" | "protected"));
        if is_offered && !text[name].starts_with('$') && !names.contains(&&text[name]) {
            names.push(&text[name]);
        }
    }
    Some(outline)
}
