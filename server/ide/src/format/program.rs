//! The layout of a Tom program. No line is broken or joined.
//!
//! A line that starts a statement, a rule or a definition is indented by the braces around it. Any other line
//! continues one, and keeps its distance from that one's first line, so what the author aligned stays aligned:
//!
//! ```text
//! %match (e){                        %match(e) {
//! add( x ,y )->{ return f(`x,    →     add(x, y) -> { return f(`x,
//!     `y); }                               `y); }
//! }                                  }
//! ```

use base::diagnostic::Code;
use base::text::{Edit, Span, apply_edits};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::tokens::{Token, TokenKind, tokens, tokens_and_comments};
use syntax::{File, MatchKind, NodeKind};

use super::Refusal;

const TAB_WIDTH: usize = 8;

/// The indentation of a line, in columns, as it was and as it will be.
#[derive(Clone, Copy, Default)]
struct Margin {
    old: usize,
    new: usize,
}

/// The top of the file, or what is between two braces.
#[derive(Default)]
struct Block {
    /// The new indentation of the closing brace, and that of the statements.
    outer: usize,
    inner: usize,
    /// The first line of the statement that is under way.
    statement: Option<Margin>,
    /// How many round and square brackets are open.
    brackets: usize,
    /// The statement is a label of a switch, and it ends at its colon.
    is_in_label: bool,
    is_below_label: bool,
}

fn width(blank: &str) -> usize {
    blank.chars().fold(
        0,
        |column, c| if c == '\t' { (column / TAB_WIDTH + 1) * TAB_WIDTH } else { column + 1 },
    )
}

fn margin_of(gap: &str) -> Option<&str> {
    gap.rsplit_once(['\n', '\r']).map(|(_, margin)| margin)
}

/// Returns a file's step of indentation: that of the first member that starts a line, if it is a
/// usual one.
pub fn step_of(text: &str) -> &'static str {
    let (mut depth, mut end, mut previous) = (0, 0, "");
    let first = tokens_and_comments(text, Span::new(0, text.len())).find_map(|token| {
        let (word, margin) = (&text[token.span], margin_of(&text[end..token.span.start as usize]));
        end = token.span.end as usize;
        if token.kind == TokenKind::Comment {
            return None;
        }
        let starts_member = depth == 1 && word != "}" && matches!(previous, "{" | ";" | "}");
        depth +=
            i32::from(matches!(word, "{" | "(" | "[")) - i32::from(matches!(word, "}" | ")" | "]"));
        previous = word;
        margin.filter(|_| starts_member)
    });
    ["\t", "    ", "   "].into_iter().find(|step| first == Some(step)).unwrap_or("  ")
}

pub fn edits(text: &str) -> Result<Vec<Edit>, Refusal> {
    let file = syntax::parse(text);
    let is_syntax = |error: &&base::diagnostic::Diagnostic| {
        matches!(error.code, Code::Syntax | Code::LimitExceeded)
    };
    file.errors
        .iter()
        .find(is_syntax)
        .map_or(Ok(()), |error| Err(Refusal::SyntaxError(error.span)))?;
    let edits = Layout::of(text, &file).run();
    let result = apply_edits(text, &edits);
    let words = |version: &'_ str| -> Vec<String> {
        tokens(version, Span::new(0, version.len()))
            .map(|token| version[token.span].into())
            .collect()
    };
    let is_same = || {
        let after = syntax::parse(&result);
        words(text) == words(&result)
            && after.errors.len() == file.errors.len()
            && after.terms.len() == file.terms.len()
    };
    if edits.is_empty() || is_same() { Ok(edits) } else { Err(Refusal::Unsafe) }
}

struct Layout<'t> {
    text: &'t str,
    all: Vec<Token>,
    step: &'static str,
    /// Where the items start that no semicolon or brace comes before: rules, and Gom's definitions.
    items: FxHashSet<u32>,
    /// The space that a token in an island wants before it on its line, by where it starts.
    spaces: FxHashMap<u32, Space>,
}

#[derive(Clone, Copy)]
enum Space {
    None,
    One,
    /// More than one space is kept, since it aligns something.
    Some,
}

impl<'t> Layout<'t> {
    fn of(text: &'t str, file: &File) -> Self {
        let all: Vec<Token> = tokens_and_comments(text, Span::new(0, text.len())).collect();
        let is_item = |kind| {
            matches!(
                kind,
                NodeKind::SortDefinition
                    | NodeKind::AtomDefinition
                    | NodeKind::Hook
                    | NodeKind::Visit
            )
        };
        let items = file
            .regions
            .iter()
            .filter(|region| is_item(region.kind))
            .map(|region| region.span.start)
            .collect();
        let mut layout =
            Self { text, step: step_of(text), all, items, spaces: FxHashMap::default() };
        for block in file.matches() {
            if matches!(block.kind, MatchKind::Subjects(_)) {
                let end = block.subjects().last().map_or(block.keyword.end, |last| last.span.end);
                let brace = tokens(text, Span { start: end, ..block.span })
                    .find(|token| &text[token.span] == "{");
                layout.space_out(Span {
                    end: brace.map_or(end, |token| token.span.end),
                    ..block.span
                });
            }
            for rule in &block.rules {
                layout.items.insert(rule.span.start);
                let rest =
                    tokens(text, Span { start: rule.header.end, ..rule.span }).take(3).last();
                let has_xml = || {
                    file.terms.iter().any(|term| {
                        matches!(term.kind, syntax::TermKind::Xml(_))
                            && rule.header.contains(term.span)
                    })
                };
                if !(text[rule.header].contains('<') && has_xml()) {
                    layout.space_out(rule.header.to(rest.map_or(rule.header, |token| token.span)));
                }
            }
        }
        layout
    }

    /// Decides the spaces in the head of a match or of a rule.
    fn space_out(&mut self, head: Span) {
        let text = self.text;
        let words: Vec<Span> = tokens(text, head).map(|token| token.span).collect();
        let starts_operator = |start: u32| {
            ["->", "&&", "||", "<<"].iter().any(|it| text[start as usize..].starts_with(it))
        };
        for pair in words.windows(2) {
            let ends_operator = pair[0].start > head.start
                && text.is_char_boundary(pair[0].start as usize - 1)
                && starts_operator(pair[0].start - 1);
            let space = match (&text[pair[0]], &text[pair[1]]) {
                ("match", "(") if pair[0].start == head.start + 1 => Space::None,
                ("(" | "[", _) | (_, ")" | "]" | ",") => Space::None,
                (_, "{") if !ends_operator => Space::One,
                (",", _) => Space::Some,
                _ if ends_operator || starts_operator(pair[1].start) => Space::Some,
                _ => continue,
            };
            self.spaces.insert(pair[1].start, space);
        }
    }

    fn blank(&self, columns: usize) -> String {
        match self.step {
            "\t" => "\t".repeat(columns / TAB_WIDTH) + &" ".repeat(columns % TAB_WIDTH),
            _ => " ".repeat(columns),
        }
    }

    fn run(&self) -> Vec<Edit> {
        let (text, step) = (self.text, width(self.step));
        let (mut edits, mut open, mut block) = (Vec::new(), Vec::new(), Block::default());
        let (mut end, mut line, mut is_after_comment) = (0, Margin::default(), false);
        for (at, token) in self.all.iter().enumerate() {
            let (gap, word) = (Span { start: end, end: token.span.start }, &text[token.span]);
            // A comment is placed as the code after it is.
            let next =
                self.all[at..].iter().find(|it| it.kind != TokenKind::Comment).map(|it| it.span);
            if next.is_some_and(|span| self.items.contains(&span.start)) {
                block.statement = None;
            }
            let is_label =
                block.statement.is_none() && next.is_some_and(|span| self.starts_label(span));
            let new_gap = match margin_of(&text[gap]).or((at == 0).then(|| &text[gap])) {
                Some(margin) => {
                    let old = width(margin);
                    let new = match block.statement {
                        _ if word == "}" => block.outer,
                        Some(first) => first.new + old.saturating_sub(first.old),
                        None => {
                            block.inner + if block.is_below_label && !is_label { step } else { 0 }
                        }
                    };
                    line = Margin { old, new };
                    Some(text[gap].replace([' ', '\t'], "") + &self.blank(new))
                }
                None if is_after_comment => None,
                None => match self.spaces.get(&token.span.start) {
                    Some(Space::None) => Some(String::new()),
                    Some(Space::One) => Some(" ".into()),
                    Some(Space::Some) => gap.is_empty().then(|| " ".into()),
                    None => None,
                },
            };
            edits
                .extend(new_gap.filter(|new| *new != text[gap]).map(|new| Edit::replace(gap, new)));
            (end, is_after_comment) = (token.span.end, token.kind == TokenKind::Comment);
            if is_after_comment {
                self.shift_comment(token.span, line, &mut edits);
                continue;
            }
            let first = *block.statement.get_or_insert(line);
            block.is_in_label |= is_label;
            match word {
                "(" | "[" => block.brackets += 1,
                ")" | "]" => block.brackets = block.brackets.saturating_sub(1),
                "{" => {
                    // The body of a lambda hangs from its own line, and any other from the start of its statement.
                    let outer = if block.brackets > 0 { line.new } else { first.new };
                    open.push(std::mem::replace(
                        &mut block,
                        Block { outer, inner: outer + step, ..Block::default() },
                    ));
                }
                "}" => block = open.pop().unwrap_or_default(),
                _ => {}
            }
            let ends_label = word == ":" && block.is_in_label;
            if block.brackets == 0 && (matches!(word, ";" | "}") || ends_label) {
                (block.statement, block.is_in_label) = (None, false);
                block.is_below_label |= ends_label;
            }
        }
        edits
    }

    /// Whether a word starts `case x:` or `default:`, and not a default method or a rule of a switch.
    fn starts_label(&self, word: Span) -> bool {
        let rest = self.text[word.end as usize..].trim_start();
        &self.text[word] == "case" || (&self.text[word] == "default" && rest.starts_with(':'))
    }

    /// Moves the further lines of a block comment as far as its first one has moved.
    fn shift_comment(&self, comment: Span, line: Margin, edits: &mut Vec<Edit>) {
        for (at, _) in self.text[comment].match_indices('\n').filter(|_| line.old != line.new) {
            let rest = &self.text[comment.start as usize + at + 1..comment.end as usize];
            let margin = &rest[..rest.len() - rest.trim_start_matches([' ', '\t']).len()];
            let span = Span::new(
                comment.start as usize + at + 1,
                comment.start as usize + at + 1 + margin.len(),
            );
            let new = self.blank((width(margin) + line.new).saturating_sub(line.old));
            if new != margin && !rest[margin.len()..].starts_with(['\n', '\r']) {
                edits.push(Edit::replace(span, new));
            }
        }
    }
}
