//! The sources of the Java library that compiled programs use. They are in `java/`, and their tests in
//! `tests/runtime/` at the top of the repository.
//!
//! This crate is internal. Any release may change it.
#![doc(hidden)]

use include_dir::{Dir, include_dir};

static JAVA: Dir = include_dir!("$CARGO_MANIFEST_DIR/java/tom/library");

/// The source of one class.
#[derive(Clone, Copy)]
pub struct Class {
    /// The package below `tom.library`, such as `sl`.
    pub package: &'static str,
    pub name: &'static str,
    pub text: &'static str,
}

pub fn classes() -> impl Iterator<Item = Class> {
    JAVA.dirs().flat_map(Dir::files).filter_map(|file| {
        Some(Class {
            package: file.path().parent()?.to_str()?,
            name: file.path().file_stem()?.to_str()?,
            text: file.contents_utf8()?,
        })
    })
}
