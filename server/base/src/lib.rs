//! What every other part of tom-lsp stands on. It knows no language.
//!
//! - `text`: bytes, offsets and positions.
//! - `diagnostic`: the one value that every layer reports with.
//! - `files`: a file's identity, the one reader, and the results that are kept.
//! - `project`: which files belong together, and their settings.
//!
//! This crate is internal. Any release may change it.
#![doc(hidden)]

pub mod cache;
pub mod diagnostic;
pub mod files;
pub mod paths;
pub mod project;
pub mod system;
pub mod text;
