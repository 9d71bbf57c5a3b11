mod pages;
mod programs;
mod typing_in;
