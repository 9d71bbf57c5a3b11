mod deletions;
mod mends;
mod pages;
mod programs;
mod source_map;
mod typing_in;
