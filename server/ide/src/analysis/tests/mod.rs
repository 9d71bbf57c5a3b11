//! Tests of the whole analysis of a file.

mod deletions;
mod fixes;
mod live;
mod pages;
pub mod programs;
mod source_map;
mod typing_in;
