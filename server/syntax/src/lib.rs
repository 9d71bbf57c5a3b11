//! The syntax of Tom, Gom and Java. This crate knows no sorts, and reads one file at a time.
//!
//! - `parser` runs tree-sitter, and `lower` turns its tree into a [`File`].
//! - `recovery` explains syntax errors.
//! - `stand_in` rewrites a file as plain Java, which [`java`] parses.
//! - [`tokens`] is the one lexer, for text that has no tree or a broken one.
//! - [`cursor`] tells what kind of place an offset is in.
//!
//! This crate is internal. Any release may change it.
#![doc(hidden)]

mod bodies;
mod cache;
mod comments;
pub mod cursor;
mod declarations;
mod detect;
mod file;
mod islands;
pub mod java;
pub mod keywords;
mod kinds;
pub mod literals;
mod lower;
mod nodes;
pub mod outline;
mod parsed;
mod parser;
mod recovery;
mod stand_in;
mod terms;
pub mod tokens;

pub use bodies::{Body, body_at, find_bodies, is_in_body};
pub use comments::{doc_comment, suppressions};
pub use declarations::*;
pub use detect::{Mentions, has_island, is_perl, is_tom, may_declare, mentions};
pub use file::{File, Name, Region};
pub use islands::*;
pub use kinds::NodeKind;
pub use parsed::{ParsedFile, buffer_bodies, parsed};
pub use parser::parse;
pub use stand_in::StandIn;
pub use terms::*;

/// How deep brackets may nest. With `STACK_SIZE`, this keeps every recursive walk safe.
pub const MOST_NESTING: usize = 10_000;

/// The stack that a thread needs to walk a tree of that depth. Frames are larger without optimisation.
pub const STACK_SIZE: usize = if cfg!(debug_assertions) { 256 << 20 } else { 48 << 20 };
