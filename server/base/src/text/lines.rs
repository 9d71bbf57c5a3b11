//! Converts between byte offsets and the lines and columns of an editor.

use super::Span;

/// The unit in which columns are counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Columns {
    Utf8,
    #[default]
    Utf16,
    Characters,
}

impl Columns {
    fn width(self, character: char) -> u32 {
        match self {
            Self::Utf8 => character.len_utf8() as u32,
            Self::Utf16 => character.len_utf16() as u32,
            Self::Characters => 1,
        }
    }

    pub fn count(self, text: &str) -> u32 {
        if text.is_ascii() { text.len() as u32 } else { text.chars().map(|c| self.width(c)).sum() }
    }

    /// The bytes of a line before a column. A column past the end, or inside a character, falls
    /// back.
    pub(super) fn bytes_before(self, column: u32, line: impl Iterator<Item = char>) -> usize {
        let mut passed = 0;
        line.take_while(|&character| {
            passed += self.width(character);
            passed <= column && !matches!(character, '\n' | '\r')
        })
        .map(char::len_utf8)
        .sum()
    }
}

/// A line and a column, both counted from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// Lines end with LF, CRLF or a lone CR, and with nothing else.
#[derive(Debug)]
pub struct LineIndex {
    starts: Vec<u32>,
    /// After each character beyond ASCII: its offset, and by how much bytes so far exceed UTF-16
    /// units and characters. So a column on a very long line is found by subtraction.
    excess: Vec<(u32, [u32; 2])>,
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        let mut total = [0, 0];
        let wide = (!text.is_ascii())
            .then(|| text.char_indices().filter(|(_, c)| !c.is_ascii()))
            .into_iter()
            .flatten();
        let excess = wide.map(|(at, c)| {
            total = [
                total[0] + (c.len_utf8() - c.len_utf16()) as u32,
                total[1] + c.len_utf8() as u32 - 1,
            ];
            ((at + c.len_utf8()) as u32, total)
        });
        Self {
            starts: std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect(),
            excess: excess.collect(),
        }
    }

    /// The columns of all the text before `offset`.
    fn columns_before(&self, offset: u32, columns: Columns) -> u32 {
        let passed = self.excess[..self.excess.partition_point(|&(end, _)| end <= offset)].last();
        let [utf16, characters] = passed.map_or([0, 0], |&(_, excess)| excess);
        match columns {
            Columns::Utf8 => offset,
            Columns::Utf16 => offset - utf16,
            Columns::Characters => offset - characters,
        }
    }

    pub fn line_of(&self, offset: u32) -> u32 {
        self.starts.partition_point(|&start| start <= offset) as u32 - 1
    }

    /// Returns the span of a line, without its line end.
    pub fn line(&self, text: &str, line: u32) -> Option<Span> {
        let start = *self.starts.get(line as usize)? as usize;
        let end = self.starts.get(line as usize + 1).map_or(text.len(), |&next| next as usize);
        Some(Span::new(start, start + text[start..end].trim_end_matches(['\n', '\r']).len()))
    }

    pub fn position(&self, text: &str, offset: u32, columns: Columns) -> Position {
        let offset = text.floor_char_boundary(offset as usize) as u32;
        let line = self.line_of(offset);
        Position {
            line,
            column: self.columns_before(offset, columns)
                - self.columns_before(self.starts[line as usize], columns),
        }
    }

    pub fn offset(&self, text: &str, position: Position, columns: Columns) -> u32 {
        match self.line(text, position.line) {
            Some(line) => {
                line.start + columns.bytes_before(position.column, text[line].chars()) as u32
            }
            None => text.len() as u32,
        }
    }
}

/// The line that holds an offset, without its line end.
pub fn line_around(text: &str, offset: u32) -> Span {
    let (before, after) = text.as_bytes().split_at(offset as usize);
    let start = memchr::memrchr2(b'\n', b'\r', before).map_or(0, |at| at + 1);
    Span::new(start, before.len() + memchr::memchr2(b'\n', b'\r', after).unwrap_or(after.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_follow_the_encoding_and_only_cr_and_lf_end_lines() {
        let text = "a\r\nb\rc\u{c}\u{2028}\né😀x";
        let (lines, x) = (LineIndex::new(text), text.len() as u32 - 1);
        for (columns, column) in [(Columns::Utf8, 6), (Columns::Utf16, 3), (Columns::Characters, 2)]
        {
            assert_eq!(lines.position(text, x, columns), Position { line: 3, column });
            assert_eq!(lines.offset(text, Position { line: 3, column }, columns), x);
        }
    }

    #[test]
    fn a_position_out_of_range_falls_back() {
        let text = "😀\r\nb";
        let offset = |line, column| {
            LineIndex::new(text).offset(text, Position { line, column }, Columns::Utf16)
        };
        assert_eq!([offset(0, 1), offset(0, 99), offset(9, 0)], [0, 4, 7]);
    }
}
