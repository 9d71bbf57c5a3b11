//! Cuts a text into items, and spells the shape of each.

use base::text::Span;
use rustc_hash::FxHashSet;

use super::{Grammar, Inside};
use crate::syntax::marks::{Sign, literal_length, marks, plain_length, template_length};
use crate::syntax::tokens::{first_token, is_word_byte};

/// A longer item is not likely to come again.
const MOST_TOKENS: usize = 2_000;

/// The words that a shape keeps.
pub struct Spelling {
    keywords: FxHashSet<Box<[u8]>>,
    /// By its first byte, a bit for each length that a keyword has. Most names stop here.
    lengths: [u32; 256],
    sees_dollars: bool,
}

impl Spelling {
    pub fn of<G: Grammar>() -> Self {
        let language = G::language();
        let unnamed = (0..language.node_kind_count() as u16)
            .filter(|&id| language.node_kind_is_visible(id) && !language.node_kind_is_named(id))
            .filter_map(|id| language.node_kind_for_id(id));
        let words = unnamed
            .chain(G::HIDDEN_KEYWORDS.iter().copied())
            .flat_map(|name| name.as_bytes().split(|&byte| !is_word_byte(byte)))
            .filter(|word| !word.is_empty());
        let keywords: FxHashSet<Box<[u8]>> = words.map(Box::from).collect();
        let mut lengths = [0; 256];
        keywords.iter().for_each(|word| lengths[usize::from(word[0])] |= 1 << word.len());
        Self { keywords, lengths, sees_dollars: G::SEES_DOLLARS }
    }

    /// `None` for a word that stays as it is.
    fn of_word(&self, word: &[u8]) -> Option<&'static [u8]> {
        let may_be_keyword =
            self.lengths[usize::from(word[0])].unbounded_shr(word.len() as u32) & 1;
        if (may_be_keyword == 1 && self.keywords.contains(word)) || !word.is_ascii() {
            return None;
        }

        Some(if self.sees_dollars && word.contains(&b'$') { b"$" } else { b"a" })
    }
}

/// Two braces that belong together.
#[derive(Clone, Copy)]
pub struct Pair {
    pub span: Span,
    /// In the order of opening braces.
    pub number: usize,
    /// That of the first pair after it.
    next: usize,
}

#[derive(Clone, Copy)]
struct Token {
    in_text: Span,
    in_shape: Span,
}

#[derive(Default)]
pub struct Item {
    /// With its wrapping.
    pub shape: Vec<u8>,
    /// Where the shape has the braces of its wrapping.
    pub braces: Option<Span>,
    /// Those that were emptied.
    pub pairs: Vec<Pair>,
    tokens: Vec<Token>,
}

impl Item {
    /// The tokens in which a span of the shape starts and ends, and how much of each it leaves out.
    /// Spaces at its end are dropped.
    pub fn place(&self, span: Span) -> Option<([u16; 2], [u16; 2])> {
        let last_before = |offset| {
            self.tokens.partition_point(|token| token.in_shape.start < offset).checked_sub(1)
        };
        let [first, last] = [last_before(span.start + 1)?, last_before(span.end)?];
        let [opening, closing] = [first, last].map(|at| self.tokens[at].in_shape);
        (span.start < opening.end && first <= last).then_some(())?;
        let margins = [span.start - opening.start, closing.end.saturating_sub(span.end)];
        // Only a token that was copied has an inside, and those that were not are this short.
        let is_whole_or_copied = |token: Span, margin| {
            margin == 0 || !matches!(&self.shape[token.range()], b"\"a\"" | b"/**/" | b"{}")
        };
        (is_whole_or_copied(opening, margins[0]) && is_whole_or_copied(closing, margins[1]))
            .then_some(())?;
        let [before, after] = margins.map(|margin| u16::try_from(margin).ok());
        Some(([first as u16, last as u16], [before?, after?]))
    }

    /// The reverse of `place`, into the text.
    pub fn span(&self, [first, last]: [u16; 2], [before, after]: [u16; 2]) -> Span {
        Span {
            start: self.tokens[usize::from(first)].in_text.start + u32::from(before),
            end: self.tokens[usize::from(last)].in_text.end - u32::from(after),
        }
    }

    fn push(&mut self, in_text: Span, spelt: &[u8]) {
        let start = self.shape.len();
        match spelt {
            [only] => self.shape.push(*only),
            _ => self.shape.extend_from_slice(spelt),
        }
        self.tokens.push(Token { in_text, in_shape: Span::new(start, self.shape.len()) });
    }
}

/// What is left to read between two braces.
pub struct Rest {
    at: usize,
    end: usize,
    /// The number of the next pair.
    pair: usize,
}

impl Rest {
    pub fn new(span: Span, pair: usize) -> Self {
        Self { at: span.start as usize, end: span.end as usize, pair }
    }
}

pub struct Reader<'a> {
    pub text: &'a str,
    spelling: &'a Spelling,
    pairs: Vec<Pair>,
}

impl<'a> Reader<'a> {
    /// `None` if a brace has no partner.
    pub fn new(text: &'a str, spelling: &'a Spelling) -> Option<Self> {
        let (mut pairs, mut open) = (Vec::<Pair>::new(), Vec::new());
        for mark in marks(text) {
            let number = pairs.len();
            match mark.sign {
                Sign::Open => {
                    open.push(number);
                    pairs.push(Pair { span: Span::empty(mark.offset), number, next: 0 });
                }
                Sign::Close => {
                    let pair = &mut pairs[open.pop()?];
                    (pair.span.end, pair.next) = (mark.offset + 1, number);
                }
                Sign::Declaration => {}
            }
        }
        open.is_empty().then_some(Self { text, spelling, pairs })
    }

    /// The Java before the next block or island, without the spaces around it.
    pub fn pass_water(&self, rest: &mut Rest) -> Span {
        let is_space = |c| matches!(c, ' ' | '\t'..='\r' | '\u{a0}' | '\u{feff}');
        let end = rest.at + plain_length(&self.text.as_bytes()[rest.at..rest.end]);
        let water = self.text[rest.at..end].trim_start_matches(is_space);
        let start = end - water.len();
        rest.at = end;
        Span::new(start, start + water.trim_end_matches(is_space).len())
    }

    /// Returns whether there was another item, or `None` if the grammar might see other tokens.
    pub fn read<G: Grammar>(
        &self,
        rest: &mut Rest,
        inside: Inside<G::Kind>,
        item: &mut Item,
    ) -> Option<bool> {
        let wrapping = match inside {
            Inside::Nothing => return Some(false),
            Inside::Items(wrapping)
            | Inside::OneItem(wrapping)
            | Inside::Islands { wrapping, .. } => Some(wrapping),
            Inside::Top => None,
        };
        item.shape.clear();
        item.pairs.clear();
        item.tokens.clear();
        if let Some([before, _]) = wrapping {
            item.shape.extend_from_slice(before.as_bytes());
            item.shape.push(b'{');
        }
        self.read_tokens::<G>(rest, inside, item)?;
        item.braces = wrapping.map(|[before, after]| {
            item.shape.push(b'}');
            let braces = Span::new(before.len(), item.shape.len());
            item.shape.extend_from_slice(after.as_bytes());
            braces
        });
        Some(!item.tokens.is_empty())
    }

    fn read_tokens<G: Grammar>(
        &self,
        rest: &mut Rest,
        inside: Inside<G::Kind>,
        item: &mut Item,
    ) -> Option<()> {
        let bytes = &self.text.as_bytes()[..rest.end];
        let may_end = !matches!(inside, Inside::OneItem(_));
        let has_water = matches!(inside, Inside::Islands { .. });
        let (mut depth, mut is_complete) = (0, false);
        loop {
            let (start, gap) = pass_space(bytes, rest.at, G::SEES_LAYOUT);
            let ahead = &bytes[start..];
            if ahead.is_empty() || (is_complete && may_end && starts_item::<G>(ahead)) {
                return Some(());
            }
            (item.tokens.len() < MOST_TOKENS).then_some(())?;
            let is_parted = |byte: u8| matches!(byte, b'(' | b')' | b'{' | b'}' | b';' | b',');
            if let Some(gap) = gap
                && (G::SEES_LAYOUT
                    || !(is_parted(ahead[0])
                        || item.shape.last().is_none_or(|&last| is_parted(last))))
            {
                item.shape.push(gap);
            }
            let (length, spelt) = self.token(start, rest, item)?;
            rest.at = start + length;
            let own = bytes.get(start..rest.at)?;
            item.push(Span::new(start, rest.at), spelt.unwrap_or(own));
            depth += i32::from(matches!(own, b"(" | b"[")) - i32::from(matches!(own, b")" | b"]"));
            is_complete = match own {
                b";" | [b'{' | b'%', .., b'}'] => depth <= 0,
                b"," => has_water && depth <= 0,
                b")" | b"]" => has_water && depth < 0,
                // A comment before an item would double the number of shapes.
                [b'/', _, ..] => item.tokens.len() == 1,
                _ => false,
            };
        }
    }

    /// Its length, and its spelling unless it stays as it is.
    fn token(
        &self,
        start: usize,
        rest: &mut Rest,
        item: &mut Item,
    ) -> Option<(usize, Option<&'static [u8]>)> {
        let ahead = &self.text.as_bytes()[start..rest.end];
        let mut take_pair = || {
            let pair = *self.pairs.get(rest.pair)?;
            rest.pair = pair.next;
            Some((pair, (pair.span.end as usize).checked_sub(start)?))
        };
        Some(match ahead {
            [first @ b'0'..=b'9', ..] => {
                let number = &ahead[..number_length(ahead)];
                let is_plain =
                    (*first != b'0' || number.len() == 1) && number.iter().all(u8::is_ascii_digit);
                (number.len(), is_plain.then_some(b"1"))
            }
            [first, ..] if is_word_byte(*first) => {
                let length = first_token(ahead).1;
                (length, self.spelling.of_word(&ahead[..length]))
            }
            [b'{', ..] => {
                let (pair, length) =
                    take_pair().filter(|(own, _)| own.span.start as usize == start)?;
                item.pairs.push(pair);
                (length, Some(b"{}"))
            }
            [b'%', b'[', ..] => (template_length(ahead), None),
            [b'%' | b'#', next, ..] if is_word_byte(*next) => {
                let length = 1 + first_token(&ahead[1..]).1;
                // These have tokens of their own.
                let is_foreign = matches!(&ahead[..length], b"%include" | b"%gom");
                (if is_foreign { take_pair()?.1 } else { length }, None)
            }
            [b'/', b'/' | b'*', ..] => (comment_length(ahead)?, Some(b"/**/")),
            [b'"', b'"', b'"', ..] | [b'}' | b'\\' | ..b' ', ..] => return None,
            [quote @ (b'"' | b'\''), ..] => {
                let literal = ahead.get(..literal_length(ahead))?;
                (literal.len() > 1 && literal.ends_with(&[*quote])).then_some(())?;
                let is_plain = *quote == b'"' && has_plain_escapes(literal);
                (literal.len(), is_plain.then_some(b"\"a\""))
            }
            _ => (1, None),
        })
    }
}

/// Where the next token starts, and what stands for the space before it.
pub fn pass_space(bytes: &[u8], mut at: usize, sees_layout: bool) -> (usize, Option<u8>) {
    let mut gap = None;
    loop {
        at += match bytes[at..] {
            [b'\n' | b'\r', ..] if sees_layout => {
                gap = Some(b'\n');
                1
            }
            [b' ' | b'\t'..=b'\r', ..] => 1,
            [b'/', b'/' | b'*', ..] if !sees_layout => match comment_length(&bytes[at..]) {
                Some(length) => length,
                None => return (at, gap),
            },
            _ => return (at, gap),
        };
        gap = gap.or(Some(b' '));
    }
}

fn starts_item<G: Grammar>(ahead: &[u8]) -> bool {
    let word = &ahead[..ahead.iter().take_while(|&&byte| is_word_byte(byte)).count()];
    match word {
        [] => G::CONTINUATIONS.is_empty() || matches!(ahead[0], b'{' | b'@'),
        _ => G::CONTINUATIONS.iter().all(|own| own.as_bytes() != word),
    }
}

/// `None` if it is never closed.
fn comment_length(ahead: &[u8]) -> Option<usize> {
    let comment = &ahead[..first_token(ahead).1];
    matches!(comment, [b'/', b'/', ..] | [_, _, .., b'*', b'/']).then_some(comment.len())
}

/// With any letters after its point, which are no name.
fn number_length(ahead: &[u8]) -> usize {
    ahead.iter().take_while(|&&byte| is_word_byte(byte) || byte == b'.').count()
}

fn has_plain_escapes(literal: &[u8]) -> bool {
    let escaped = literal.windows(2).filter(|pair| pair[0] == b'\\');
    escaped.into_iter().all(|pair| matches!(pair[1], b'n' | b't' | b'"' | b'\\'))
}
