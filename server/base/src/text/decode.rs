//! From bytes to characters, and back.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How a file on the disk is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// UTF-8, with a byte order mark or without. Pure ASCII counts as UTF-8.
    Utf8,
    Utf16,
    /// Bytes that are not UTF-8. They are read as Windows-1252, which is only a guess.
    Legacy,
}

impl Encoding {
    /// The bytes of Java that was generated from a source in this encoding, if they are not to be
    /// UTF-8. A build tells javac one encoding for both.
    pub fn for_java(self, text: &str) -> Option<Vec<u8>> {
        let (bytes, _, is_lossy) = WINDOWS_1252.encode(text);
        (self == Encoding::Legacy && !is_lossy).then(|| bytes.into_owned())
    }
}

/// Reads UTF-8, UTF-16 or, failing those, Windows-1252, which covers Latin-1.
/// `None` for a binary file.
pub fn decode(bytes: Vec<u8>) -> Option<(String, Encoding)> {
    let marked = encoding_rs::Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let (text, encoding) = match marked.or_else(|| unmarked_utf16(&bytes)) {
        Some(known) => match known.decode(&bytes) {
            (text, ..) if known != UTF_8 => (text.into_owned(), Encoding::Utf16),
            (text, _, true) => (text.into_owned(), Encoding::Legacy),
            (text, _, false) => (text.into_owned(), Encoding::Utf8),
        },
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, Encoding::Utf8),
            Err(error) => (WINDOWS_1252.decode(error.as_bytes()).0.into_owned(), Encoding::Legacy),
        },
    };
    // One stray NUL, as in a comment, does not make a file binary.
    let controls = || {
        text.bytes().filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace()).count()
    };
    (!text.contains('\0') || controls() * 100 < text.len()).then_some((text, encoding))
}

/// `new`, stored in the way that turns `old` into `stored`. `None` if no way does, or if that way
/// cannot hold `new`.
pub fn encode_like(stored: &[u8], old: &str, new: &str) -> Option<Vec<u8>> {
    type Encoder = fn(&str) -> Option<Vec<u8>>;
    let encoders: [Encoder; 4] = [
        |text| Some(text.into()),
        |text| Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        |text| Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        |text| {
            Some(WINDOWS_1252.encode(text))
                .filter(|(.., is_lossy)| !is_lossy)
                .map(|(bytes, ..)| bytes.into())
        },
    ];
    let ways = ["", "\u{FEFF}"]
        .into_iter()
        .flat_map(|mark| encoders.map(|encode| move |text: &str| encode(&[mark, text].concat())));
    ways.into_iter().find(|encode| encode(old).as_deref() == Some(stored))?(new)
}

/// Source text is mostly ASCII, so in UTF-16 every other byte is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let sample = &bytes[..bytes.len().min(256)];
    let mostly_zero = |first| {
        sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() * 4 > sample.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "// déjà vu €\n";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for (bytes, encoding) in [
            (text.as_bytes().to_vec(), Encoding::Utf8),
            ([b"\xEF\xBB\xBF", text.as_bytes()].concat(), Encoding::Utf8),
            ([b"\xFF\xFE", &little[..]].concat(), Encoding::Utf16),
            ([b"\xFE\xFF", &big[..]].concat(), Encoding::Utf16),
            (little, Encoding::Utf16),
            (big, Encoding::Utf16),
            (b"// d\xE9j\xE0 vu \x80\n".to_vec(), Encoding::Legacy),
        ] {
            assert_eq!(decode(bytes.clone()), Some((text.to_owned(), encoding)));
            let longer = encode_like(&bytes, text, &text.repeat(2)).unwrap();
            assert!(longer.starts_with(&bytes));
            assert_eq!(decode(longer), Some((text.repeat(2), encoding)));
        }
    }

    #[test]
    fn a_stray_nul_is_still_text() {
        assert!(decode(format!("// \0\n{}", "class A { }\n".repeat(20)).into_bytes()).is_some());
    }

    #[test]
    fn a_binary_file_is_no_text() {
        assert_eq!(decode(b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0".to_vec()), None);
    }
}
