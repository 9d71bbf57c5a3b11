//! A rule file under each system, its evaluation, and every request at two places.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let anywhere = bytes.iter().fold(0, |sum, &byte| sum + usize::from(byte)) % (text.len() + 1);
    ide::exercise::on_large_stack(|| ide::exercise::rule_file(&text, &[anywhere, text.len()]));
});
