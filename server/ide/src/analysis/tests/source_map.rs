//! The source map of the generated Java, on the examples and on random edits of them.

use base::files::{FileId, Files};
use base::text::Span;
use codegen::units_of;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::TestRunner;

/// Returns how many characters were copied.
fn round_trips(files: &Files, file: &FileId) -> usize {
    let mut copied = 0;
    for unit in units_of(files, file) {
        for (at, character) in unit.text.char_indices().filter(|&(at, _)| unit.is_copied(at as u32))
        {
            let span = Span::new(at, at + character.len_utf8());
            let (text, source) = unit.to_source(span).unwrap();
            assert_eq!(text[source], unit.text[span.range()]);
            assert_eq!(unit.blame(span).map(|(_, blamed)| blamed), Some(source));
            // Where two copies meet, the place is at the end of one and at the start of the other.
            let back =
                [source.start, source.end].map(|end| unit.from_source(&text.file, end).unwrap());
            assert!(back[0] == span.start || back[1] == span.end, "{source:?} of {}", &***text);
            assert_eq!(
                unit.to_source(Span::empty(back[1])).map(|(_, own)| own.start),
                Some(source.end)
            );
            copied += 1;
        }
    }
    copied
}

#[test]
fn every_copied_character_maps_there_and_back() {
    let files = super::programs::folder();
    let all = files.projects().project_files(None);
    let programs: Vec<_> =
        all.iter().filter(|listed| round_trips(&files, &listed.file) > 0).collect();
    assert!(programs.len() >= 3);
    let pieces = [
        "",
        "é😀",
        "\r\n",
        "`",
        "`x*",
        "`(",
        "%[ a @`x@ ]%",
        "}",
        "{",
        "//",
        "%match(`x) { l: f(y*) && y > 0 -> { `f[a=y]; } }",
    ];
    let edit = (any::<Index>(), 0..12usize, prop::sample::select(pieces.to_vec()));
    let run = TestRunner::new(super::programs::seeded(300)).run(
        &(any::<Index>(), prop::collection::vec(edit, 1..4)),
        |(which, edits)| {
            let listed = which.get(&programs);
            let mut text = files.text(&listed.file).unwrap().to_string();
            for (place, length, piece) in edits {
                let start = text.floor_char_boundary(place.index(text.len()));
                text.replace_range(start..text.floor_char_boundary(start + length), piece);
            }
            let mut edited = files.clone();
            edited.open(&listed.address, 0, &text);
            round_trips(&edited, &listed.file);
            Ok(())
        },
    );
    run.unwrap();
}
