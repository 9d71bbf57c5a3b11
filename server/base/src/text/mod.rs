//! Text as people save and edit it: bytes, ropes, offsets and positions. Knows nothing of Tom.

mod buffer;
mod changes;
mod decode;
mod lines;
mod span;

pub use buffer::Buffer;
pub use changes::{changes, difference};
pub use decode::{Encoding, decode, encode_like};
pub use lines::{Columns, LineIndex, Position, line_around};
pub use span::{Edit, Location, Span, apply_edits};
