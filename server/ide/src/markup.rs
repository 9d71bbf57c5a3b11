//! Text for a pop-up, in which whatever comes from a source file stays text.

use base::text::{Location, Span};
use tom::signature::Signature;
use tom::syntax::doc_comment;

#[derive(Clone, Debug, Default)]
pub struct Markup(Vec<Block>);

#[derive(Clone, Debug)]
enum Block {
    Code(String),
    /// Our own words, with names in backquotes.
    Prose(String),
    Quoted(String),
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
    pub fn documented(
        mut self,
        signature: &Signature,
        location: &Location,
        declaration: Span,
    ) -> Self {
        if let Some(source) = signature.graph.source_of(&location.file) {
            self.0.extend(doc_comment(&source.text, declaration).map(|doc| {
                if source.id.is_builtin() { Block::Prose(doc) } else { Block::Quoted(doc) }
            }));
        }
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
            Block::Code(text) | Block::Prose(text) | Block::Quoted(text) => text.clone(),
        };
        self.0.iter().map(render).collect::<Vec<_>>().join("\n\n")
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
