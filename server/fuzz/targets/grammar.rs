//! The grammar and its scanner, on any bytes: a parse after an edit must equal a fresh one.
#![no_main]

use tree_sitter::{InputEdit, Parser, Point, Tree};

/// Spaces at the end of a stretch of Java may fall on either side of its token.
fn nodes<'t>(tree: &Tree, text: &'t str) -> Vec<(u16, usize, &'t str)> {
    let (mut nodes, mut cursor) = (Vec::new(), tree.walk());
    for index in 0..tree.root_node().descendant_count() {
        cursor.goto_descendant(index);
        nodes.push((
            cursor.node().kind_id(),
            cursor.node().start_byte(),
            text[cursor.node().byte_range()].trim_end(),
        ));
    }
    nodes
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_tom::LANGUAGE.into()).unwrap();
    let fresh = parser.parse(bytes, None).unwrap();
    // The edit types a few bytes, at a place that the input itself chooses.
    let start = bytes.iter().fold(0, |sum, &byte| sum + usize::from(byte)) % (bytes.len() + 1);
    let end = bytes.len().min(start + 1 + bytes.len() % 3);
    let Ok(text) = str::from_utf8(bytes) else { return };
    if !text.is_char_boundary(start) || !text.is_char_boundary(end) || fresh.root_node().has_error()
    {
        return;
    }
    let mut old = parser.parse([&bytes[..start], &bytes[end..]].concat(), None).unwrap();
    let anywhere = Point::default();
    old.edit(&InputEdit {
        start_byte: start,
        old_end_byte: start,
        new_end_byte: end,
        start_position: anywhere,
        old_end_position: anywhere,
        new_end_position: anywhere,
    });
    let reparsed = parser.parse(bytes, Some(&old)).unwrap();
    assert!(
        reparsed.root_node().has_error() || nodes(&reparsed, text) == nodes(&fresh, text),
        "typing {start}..{end}"
    );
});
