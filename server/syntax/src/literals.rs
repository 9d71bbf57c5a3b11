//! The characters of a quoted literal.

/// Splits a quoted literal into its characters, each as it would stand between apostrophes.
pub fn characters(literal: &str) -> Vec<&str> {
    let mut rest = literal.get(1..literal.len().saturating_sub(1)).unwrap_or_default();
    let mut pieces = Vec::new();
    while let Some(first) = rest.chars().next() {
        let length = match rest.as_bytes() {
            [b'\\', b'u', ..] => 6,
            [b'\\', digits @ ..] if digits.first().is_some_and(u8::is_ascii_digit) => {
                1 + digits
                    .iter()
                    .take(3)
                    .take_while(|digit| (b'0'..b'8').contains(digit))
                    .count()
                    .max(1)
            }
            [b'\\', ..] => 2,
            _ => first.len_utf8(),
        };
        let (piece, after) = rest.split_at(rest.ceil_char_boundary(length));
        pieces.push(if piece == "'" { "\\'" } else { piece });
        rest = after;
    }
    pieces
}
