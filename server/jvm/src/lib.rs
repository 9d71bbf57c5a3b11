//! The Java tools: where a JDK is, what is on a class path, what javac makes of some sources, and
//! where built classes are kept.
//!
//! Opening a project must not run its code. So a tool comes only from the user's environment or
//! editor, never from `tom.toml` or the current folder, and is told to load nothing from the class
//! path but signatures.
//!
//! This crate is internal. Any release may change it.
#![doc(hidden)]

pub mod archive;
pub mod class_file;
mod class_path;
pub mod debugger;
pub mod javac;
mod jdk;
pub mod platform;
pub mod store;
mod tool;

pub use class_path::{ClassPath, manifest_of};
pub use jdk::{Jdk, complaint, installed_javas, on_path, release_of, tuning_options};
