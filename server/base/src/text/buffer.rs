//! The text of an open document, which edits change in place.

use ropey::Rope;

use super::{Columns, Position};

/// The text of an open document. Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Buffer(Rope);

impl Buffer {
    pub fn new(text: &str) -> Self {
        Self(Rope::from_str(text))
    }

    pub fn text(&self) -> String {
        String::from(&self.0)
    }

    pub fn replace(&mut self, from: Position, to: Position, text: &str, columns: Columns) {
        let (from, to) = (self.offset(from, columns), self.offset(to, columns));
        let (start, old_end) = (from.min(to), from.max(to));
        let first = self.0.byte_to_char(start);
        self.0.remove(first..self.0.byte_to_char(old_end));
        self.0.insert(first, text);
    }

    fn offset(&self, position: Position, columns: Columns) -> usize {
        let row = position.line as usize;
        match self.0.get_line(row) {
            Some(line) => {
                self.0.line_to_byte(row) + columns.bytes_before(position.column, line.chars())
            }
            None => self.0.len_bytes(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lone_cr_ends_a_line_and_a_form_feed_does_not() {
        let mut buffer = Buffer::new("a\u{c}b\u{2028}c\r😀d");
        let at = |column| Position { line: 1, column };
        buffer.replace(at(2), at(99), "e", Columns::Utf16);
        assert_eq!(buffer.text(), "a\u{c}b\u{2028}c\r😀e");
    }
}
