//! The model of Java. It is the only code that reads Java, and it needs no JVM.
//!
//! - `tree` parses a file's [stand-in](crate::syntax::StandIn), member by member, and finds what it
//!   declares. It knows no other file.
//! - `model` resolves names and types across the project, the JDK, and the classes that Gom would
//!   generate.
//!
//! Much of a real program is out of sight: in jars, or in code that a build would write. So the
//! model answers yes, no or unknown, and only a certain answer may make an error.

mod model;
mod tree;

pub use model::{
    Answer, Class, Generated, GomClass, Java, Lookup, Meaning, Member, Type, Visible,
    is_strategy_member,
};
pub(crate) use model::{known, top_level};
#[cfg(fuzzing)]
pub use tree::assemble_both;
pub use tree::{
    Bodies, Declaration, DeclarationKind, Field, JavaFile, Kind, Namespace, Node, NodeId, java_file,
};
pub(crate) use tree::{ParseCache, declares_type};
