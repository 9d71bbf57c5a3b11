//! Text for a pop-up, in which whatever comes from a source file stays text.

use base::text::{Location, Span};
use semantics::java::{Declaration, DeclarationKind, Field, Java, Kind, Node};
use semantics::signature::Signature;
use syntax::doc_comment;

#[derive(Clone, Debug, Default)]
pub struct Markup(Vec<Block>);

#[derive(Clone, Debug)]
enum Block {
    Code(String),
    /// Our own words, with names in backquotes.
    Prose(String),
    Quoted(String),
    Javadoc(String),
}

impl Markup {
    pub fn code(mut self, code: impl Into<String>) -> Self {
        self.0.push(Block::Code(code.into()));
        self
    }

    pub fn prose(mut self, prose: impl IntoIterator<Item = String>) -> Self {
        self.0.extend(prose.into_iter().map(Block::Prose));
        self
    }

    pub fn quoted(mut self, text: impl Into<String>) -> Self {
        self.0.push(Block::Quoted(text.into()));
        self
    }

    /// Adds the doc comment of a declaration.
    pub fn documented(self, signature: &Signature, location: &Location, declaration: Span) -> Self {
        signature
            .graph
            .source_of(&location.file)
            .into_iter()
            .fold(self, |markup, source| markup.commented(source, declaration))
    }

    /// Adds the comment above a declaration, which may be in any file.
    pub fn commented(mut self, source: &syntax::ParsedFile, declaration: Span) -> Self {
        let before = source.text[..declaration.start as usize].trim_end();
        let is_javadoc = before.ends_with("*/")
            && before.rsplit_once("/*").is_some_and(|(_, comment)| comment.starts_with('*'));
        let block = if source.id.is_builtin() {
            Block::Prose
        } else if is_javadoc {
            Block::Javadoc
        } else {
            Block::Quoted
        };
        self.0.extend(doc_comment(&source.text, declaration).map(block));
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn render(&self, as_markdown: bool) -> String {
        let render = |block: &Block| match block {
            Block::Code(code) if as_markdown => {
                let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
                format!("{0}tom\n{code}\n{0}", "`".repeat(longest_run.max(2) + 1))
            }
            Block::Quoted(text) if as_markdown => {
                text.lines().map(escape).collect::<Vec<_>>().join("\n")
            }
            Block::Javadoc(text) if as_markdown => crate::javadoc::markdown(text),
            Block::Javadoc(text) => crate::javadoc::markdown(text).replace('\\', ""),
            Block::Code(text) | Block::Prose(text) | Block::Quoted(text) => text.clone(),
        };
        self.0.iter().map(render).collect::<Vec<_>>().join("\n\n")
    }
}

/// A Java declaration on one line, without its body, its value and its annotations.
pub fn header(java: &Java, declaration: Declaration) -> String {
    let Declaration { name, holder, kind } = declaration;
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let modifiers = holder.child(Kind::Modifiers).map(|all| {
        let annotations = all.children().filter(|modifier| {
            matches!(modifier.kind(), Kind::Annotation | Kind::MarkerAnnotation)
        });
        annotations
            .fold(all.text().to_owned(), |rest, annotation| rest.replacen(annotation.text(), "", 1))
    });
    let rest = match kind {
        DeclarationKind::Method | DeclarationKind::Constructor | DeclarationKind::Class => {
            let before = holder.child(Kind::Modifiers).map_or(0, |all| all.text().len());
            let after = holder.field(Field::Body).map_or(0, |body| body.text().len());
            holder
                .text()
                .get(before..holder.text().len() - after)
                .unwrap_or(name.text())
                .trim_end_matches(';')
                .to_owned()
        }
        _ => format!("{} {}", type_text(java, declaration), name.text()),
    };
    words(&format!("{} {rest}", modifiers.unwrap_or_default()))
}

/// Lists the parameters of a method, each as its type and its name.
pub fn parameter_texts(java: &Java, method: Declaration) -> Vec<String> {
    let text = |parameter: Declaration| {
        let written = type_text(java, parameter);
        match written
            .strip_suffix("[]")
            .filter(|_| parameter.holder.kind() == Kind::SpreadParameter)
        {
            Some(element) => format!("{element}... {}", parameter.name.text()),
            None => format!("{written} {}", parameter.name.text()),
        }
    };
    method.parameters().map(text).collect()
}

/// Returns the type of a declaration as it is written, unless the model knows a more exact one.
pub fn type_text(java: &Java, declaration: Declaration) -> String {
    let is_plain = |written: &Node| !written.is_made() && written.text() != "var";
    let dimensions = if declaration.has_more_dimensions() { "[]" } else { "" };
    if let Some(written) = declaration.written_type().filter(is_plain) {
        return format!("{}{dimensions}", written.text());
    }
    match java.types().declared_type(declaration) {
        semantics::java::Type::Unknown => String::new(),
        known => java.types().show(&known),
    }
}

fn escape(line: &str) -> String {
    let mut escaped = String::new();
    for (at, character) in line.char_indices() {
        let starts_block = matches!(character, '-' | '+' | '=' | '.' | ')')
            && line[..at].bytes().all(|byte| byte.is_ascii_digit());
        let starts_link = character == ':' && line[at..].starts_with("://");
        if starts_block || starts_link || "\\`*_[]<>#|&~$".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}
