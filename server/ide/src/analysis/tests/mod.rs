mod deletions;
mod live;
mod mends;
mod pages;
pub mod programs;
mod source_map;
mod typing_in;
