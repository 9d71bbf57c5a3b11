//! Messages on a byte stream. After a malformed frame, reading goes on at the next header.

use std::io::{self, Read, Write};
use std::sync::mpsc;

use serde_json::Value;
use tokio::sync::mpsc::{Receiver, channel};

const HEADER: &[u8] = b"content-length:";

/// Room for a file past the size limit, so that it gets its diagnostic.
const LONGEST_BODY: usize = 512 << 20;

/// The error says what is wrong with the frame.
pub type Frame = Result<Value, String>;

pub fn read_from(input: impl Read + Send + 'static) -> Receiver<Frame> {
    let (sender, receiver) = channel(64);
    let mut reader = Reader { input, buffer: Vec::new() };
    std::thread::spawn(move || {
        std::iter::from_fn(|| reader.next()).try_for_each(|frame| sender.blocking_send(frame))
    });
    receiver
}

/// The receiver hangs up once everything that was sent is written.
pub fn write_to(
    mut output: impl Write + Send + 'static,
) -> (mpsc::Sender<Vec<u8>>, mpsc::Receiver<()>) {
    let (sender, bodies) = mpsc::channel::<Vec<u8>>();
    let (is_writing, done) = mpsc::channel();
    std::thread::spawn(move || -> io::Result<()> {
        let _is_writing = is_writing;
        for body in bodies {
            output.write_all(
                &[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), &body].concat(),
            )?;
            output.flush()?;
        }
        Ok(())
    });
    (sender, done)
}

struct Reader<R> {
    input: R,
    buffer: Vec<u8>,
}

impl<R: Read> Reader<R> {
    /// Reads more of the input, or returns `None` at its end.
    fn fill(&mut self) -> Option<()> {
        let mut chunk = [0; 1 << 16];
        match self.input.read(&mut chunk) {
            Ok(count @ 1..) => self.buffer.extend_from_slice(&chunk[..count]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            _ => return None,
        }
        Some(())
    }

    fn next(&mut self) -> Option<Frame> {
        let start = loop {
            match find_header(&self.buffer) {
                Some(start) => break start,
                None => _ = self.buffer.drain(..self.buffer.len().saturating_sub(HEADER.len())),
            }
            self.fill()?;
        };
        self.buffer.drain(..start + HEADER.len());
        let body_start = loop {
            let blank_line = |at| {
                [&b"\n\r\n"[..], b"\n\n"]
                    .into_iter()
                    .find(|end| self.buffer[at..].starts_with(end))
                    .map(|end| at + end.len())
            };
            match memchr::memchr_iter(b'\n', &self.buffer).find_map(blank_line) {
                Some(end) if find_header(&self.buffer[..end]).is_none() => break end,
                None if self.buffer.len() < 1024 => self.fill()?,
                _ => return Some(Err("a header has no end".into())),
            }
        };
        let headers = String::from_utf8_lossy(&self.buffer[..body_start]);
        let length = headers.lines().next().and_then(|length| length.trim().parse::<usize>().ok());
        let Some(end) =
            length.filter(|&length| length <= LONGEST_BODY).map(|length| body_start + length)
        else {
            return Some(Err("the `Content-Length` is no valid length".into()));
        };
        // A length that is too large would wait for ever. JSON holds no raw line end followed by
        // the next frame's body.
        let mut searched = body_start;
        while self.buffer.len() < end {
            if runs_into_header(&self.buffer[searched..]) {
                return Some(Err("a message is shorter than its `Content-Length`".into()));
            }
            searched = self.buffer.len().saturating_sub(64).max(body_start);
            self.fill()?;
        }
        let frame = parse(&self.buffer[body_start..end]);
        // What does not parse may hold the start of the next frame.
        if frame.is_ok() {
            self.buffer.drain(..end);
            self.buffer.shrink_to(1 << 17);
        }
        Some(frame)
    }
}

fn find_header(bytes: &[u8]) -> Option<usize> {
    bytes.windows(HEADER.len()).position(|window| window.eq_ignore_ascii_case(HEADER))
}

fn runs_into_header(body: &[u8]) -> bool {
    memchr::memchr_iter(b'\n', body).any(|end| {
        let line = body[..end].trim_ascii_end();
        let name = line
            [..line.iter().rposition(|byte| !byte.is_ascii_digit()).map_or(0, |at| at + 1)]
            .trim_ascii_end();
        name.len() >= HEADER.len() && name[name.len() - HEADER.len()..].eq_ignore_ascii_case(HEADER)
    })
}

fn parse(body: &[u8]) -> Frame {
    let repaired =
        |_| serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(body)));
    serde_json::from_slice(body).or_else(repaired).map_err(|error| error.to_string())
}

/// An editor can hold half of a UTF-16 pair. Dropping its message would lose an edit; U+FFFD keeps
/// every column.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut repaired, mut rest) = (String::new(), json);
    while let Some(at) = rest.find('\\') {
        repaired.push_str(&rest[..at]);
        rest = &rest[at..];
        let length = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 12,
            (Some(0xD800..=0xDFFF), _) => {
                repaired.push('\u{FFFD}');
                rest = &rest[6..];
                continue;
            }
            _ => rest.ceil_char_boundary(2),
        };
        repaired.push_str(&rest[..length]);
        rest = &rest[length..];
    }
    repaired + rest
}
