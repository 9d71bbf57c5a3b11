//! A Java engine behind the server: jdtls if it is there, or else javac on each save.
//!
//! One task owns the engine and feeds it the open files, the last edited first. What the engine
//! finds goes into the view, from where it is published with our own diagnostics. Nothing of ours
//! ever waits for it.

mod answers;
mod bridge;
mod connection;
mod forward;
mod launch;
mod problems;
mod serve;
mod shadow;

pub use bridge::{Bridge, Status};
pub use forward::{add_actions, completion, hover, locations, signature_help};
pub use serve::run;
