//! Any text as Tom and as Java: a tree from shapes must equal the grammar's own.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| tom::java::assemble_both(text));
