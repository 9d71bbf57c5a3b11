//! The ways to finish what stands before the cursor, so that the grammar can read it.

use base::text::Span;

use super::{Site, place};
use crate::parser::nodes_of;
use crate::tokens::tokens;
use crate::{File, NodeKind};

pub const MARKER: &str = "marker";

/// What to put after the marker: inside its brackets, and after them.
type Ending = (&'static str, &'static str);

const IN_JAVA: &[Ending] = &[
    ("=x", ""),
    ("", ""),
    ("", "{}"),
    ("", " f(){}"),
    ("*", "{}"),
    (",x", ""),
    ("", " abstract syntax"),
    ("", " f(x*){}"),
];
const IN_RULES: &[Ending] =
    &[("", ""), ("", "->{}"), ("=_", "->{}"), ("", "<<s->{}"), ("=_", "<<s->{}"), ("", "==s->{}")];
const IN_REWRITES: &[Ending] =
    &[("", ""), ("", "->x"), ("=_", "->x"), ("", "<<s"), ("=_", "<<s"), ("", "==s")];
const IN_GOM: &[Ending] = &[
    ("", ""),
    ("*", ""),
    (">", ""),
    (">*", ""),
    ("", "{}"),
    ("", ":block{}"),
    ("", "=f()"),
    ("", " abstract syntax"),
];

pub struct Item<'t> {
    /// What the grammar needs to read it as it does in place, and then its text up to the word.
    before: String,
    /// The rest of its term or pattern, if that has been written.
    after: Option<&'t str>,
    endings: &'static [Ending],
}

impl<'t> Item<'t> {
    pub fn new(
        text: &'t str,
        file: &File,
        is_gom: bool,
        (kind, construct): (NodeKind, Span),
        mut before: Span,
        word: Span,
    ) -> Self {
        use NodeKind::*;
        let is_from_start = before.start == construct.start;
        let is_module = kind == GomModule || (kind == SourceFile && is_gom);
        let (opening, endings) = match kind {
            Rules | Rule => ("%match(s){", IN_RULES),
            RewriteRules | RewriteRule => ("%gom{module M abstract syntax M:rules{", IN_REWRITES),
            GraphRules | GraphRule => ("%gom{module M abstract syntax M:graphrules{", IN_REWRITES),
            Visits | Visit => ("%strategy S{", IN_JAVA),
            Typeterm | Operator | ListOperator if !is_from_start => ("%op S f{", IN_JAVA),
            Gom if is_from_start => ("", IN_GOM),
            _ if is_module && is_from_start => ("%gom{", IN_GOM),
            _ if is_module || matches!(kind, Gom | SortDefinition | AtomDefinition | Hook) => {
                ("%gom{module M abstract syntax ", IN_GOM)
            }
            _ => {
                let last_end = tokens(text, before).filter(|token| &text[token.span] == ";").last();
                before.start = last_end.map_or(before.start, |token| token.span.end);
                (";", IN_JAVA)
            }
        };
        let item_text = if is_from_start { text[before].strip_prefix(['{', '@']) } else { None };
        let quote = file
            .expressions
            .iter()
            .filter(|expression| expression.start >= before.start && expression.contains(word))
            .map(|expression| expression.end)
            .max();
        let header = || {
            let rest =
                text.get(word.end as usize..construct.end as usize).filter(|_| kind == Rule)?;
            rest.find("->").map(|arrow| &rest[..arrow])
        };
        Self {
            before: [opening, item_text.unwrap_or(&text[before])].concat(),
            after: quote.map(|end| &text[Span { start: word.end, end }]).or_else(header),
            endings,
        }
    }

    /// From the first way that parses, or else from the first in which the marker has a place.
    pub fn site(&self) -> Option<Site> {
        if !self.before.contains(['`', '%']) {
            return None;
        }
        // Only what is written can close an XML element.
        let written = self.after.into_iter().flat_map(|after| [(after, ""), (after, "->{}")]);
        let mut guess = None;
        for (inside, outside) in self.endings.iter().copied().chain(written) {
            let text = closed([&self.before, MARKER, inside].concat(), outside);
            let nodes = nodes_of(&text).ok()?;
            match place::site(&text, nodes.root(), self.before.len() as u32) {
                Some(site) if nodes.errors.is_empty() => return Some(site),
                site => guess = guess.or(site),
            }
        }
        guess
    }
}

/// Closes the open brackets of a text, and puts `ending` just before the closing braces.
fn closed(mut text: String, ending: &str) -> String {
    let mut open = Vec::new();
    for token in tokens(&text, Span::new(0, text.len())) {
        match &text[token.span.range()] {
            "(" => open.push(')'),
            "[" => open.push(']'),
            "{" => open.push('}'),
            ")" | "]" => _ = open.pop_if(|closer| *closer != '}'),
            "}" => open.truncate(open.iter().rposition(|&closer| closer == '}').unwrap_or(0)),
            _ => {}
        }
    }
    text.extend(std::iter::from_fn(|| open.pop_if(|closer| *closer != '}')));
    text.push_str(ending);
    text.extend(open.into_iter().rev());
    text
}
