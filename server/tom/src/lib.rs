//! Tom and Gom: from a file's text to its errors. It knows neither the protocol nor processes.
//!
//! Each module uses only those before it:
//!
//! - `syntax`: trees, lowered to a small typed tree. It knows no sorts.
//! - `signature`: sorts, operators and the include graph. It knows no patterns.
//! - `resolve`: the file that an include means, and the program that a fragment is read with.
//! - `java`: the model of the Java around the islands.
//! - `typing`: the paper's type system. It knows neither tree-sitter nor files.
//! - `lints`: what the Tom compiler lets through.
//! - `projection`: a file as plain typed Java, for a Java compiler to judge.
//!
//! This crate is internal. Any release may change it.
#![doc(hidden)]

pub mod java;
pub mod lints;
pub mod projection;
pub mod resolve;
pub mod signature;
pub mod syntax;
#[cfg(test)]
mod testing;
pub mod typing;
