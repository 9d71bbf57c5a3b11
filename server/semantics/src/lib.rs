//! What the names of a Tom program mean, and whether it is well typed. Each module uses only those
//! before it:
//!
//! - `signature` has the sorts, the operators and the graph of includes. It knows no patterns.
//! - `resolve` finds the file that an include means, and the program that a fragment is read with.
//! - `java` is the model of the Java around the islands.
//! - `typing` is the type system of the paper *A Type System for Tom*.
//!
//! This crate is internal. Any release may change it.
#![doc(hidden)]

#[cfg(test)]
#[path = "../../../tests/support/dice.rs"]
mod dice;
pub mod example;
pub mod java;
pub mod resolve;
pub mod signature;
pub mod typing;
