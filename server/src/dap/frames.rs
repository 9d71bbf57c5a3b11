//! The framing of the Debug Adapter Protocol: a header with the length, and then JSON.

use std::io::{BufRead, Read, Write};

use serde_json::Value;

/// Reads the next message, which is `null` if it is no JSON. Returns `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Value> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_lowercase();
        match (line.trim().strip_prefix("content-length:"), length) {
            (Some(number), _) => length = number.trim().parse::<u64>().ok(),
            (None, Some(length)) if line.trim().is_empty() => {
                let mut body = Vec::new();
                input.take(length).read_to_end(&mut body).ok()?;
                return Some(serde_json::from_slice(&body).unwrap_or_default());
            }
            _ => {}
        }
    }
}

/// Writes a message. If the editor has gone, its closed input ends the session.
pub fn write(message: &Value) {
    let (text, mut output) = (message.to_string(), std::io::stdout().lock());
    _ = write!(output, "Content-Length: {}\r\n\r\n{text}", text.len())
        .and_then(|()| output.flush());
}
