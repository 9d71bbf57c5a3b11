mod deletions;
mod mends;
mod pages;
mod programs;
mod typing_in;
