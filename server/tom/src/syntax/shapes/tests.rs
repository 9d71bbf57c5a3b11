//! A tree that is put together from shapes is the one that the grammar gives for the whole text.

use std::path::Path;

use base::files::{Disk, FileKind, Files};
use base::project::Reach;
use base::text::Span;

use super::Grammar;
use super::tom::{self, Tom};
use crate::syntax::kinds::NodeKind;
use crate::syntax::tokens::tokens_and_comments;
use crate::testing::dice::{Dice, for_all};

/// Those in the folder that `TOM_PROGRAMS` names, or else the examples of the tests and the grammar.
pub fn programs() -> Vec<String> {
    if let Some(folder) = std::env::var_os("TOM_PROGRAMS") {
        let files = Files::new(Disk::default());
        let listing = files.listing(folder.as_ref(), Reach::Everything);
        let is_wanted = |kind: FileKind| kind.is_program() || kind == FileKind::Fragment;
        let wanted = listing.files.iter().filter(|listed| is_wanted(listed.file.kind()));
        return wanted
            .filter_map(|listed| Some(files.text(&listed.file).ok()?.to_string()))
            .collect();
    }
    let texts_in = |folder: &str| {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder);
        let mut paths: Vec<_> = folder.read_dir().unwrap().map(|own| own.unwrap().path()).collect();
        paths.sort();
        paths.into_iter().filter_map(|path| std::fs::read_to_string(path).ok())
    };
    let mut all: Vec<String> = texts_in("docs/examples").collect();
    for page in texts_in("tests/pages") {
        let fenced = page.split("\n```").skip(1).step_by(2);
        all.extend(fenced.filter_map(|block| Some(block.split_once('\n')?.1.into())));
    }
    for topic in texts_in("tree-sitter-tom/test/corpus") {
        all.extend(topic.split("==\n").filter_map(|case| Some(case.split_once("\n---")?.0.into())));
    }
    all
}

/// One of the texts, in which a few tokens are deleted, replaced, or given a neighbour.
pub fn damaged(texts: &[String], dice: &mut Dice) -> String {
    const PIECES: &str = "| |\n|;|,|.|*|(|)|[|]|{}|{|}|<|>|->|=|@|`|`x|'|'{'|\"|\"}\"|\"\"\"|\\|\
        /*;*/|//;\n|/*|%|%[|]%|%[@`x@]%|%[(]%|%match(s) { x -> { } }|\nf(x) -> y\n|\
        %include { a//b.tom }|1.e-5|$|_|é|\u{a0}|\u{1}|\"\0\"|//\0\n|else|do|while|new|class|record|yield|\
        visit|when|module| non-sealed ";
    let pieces: Vec<&str> = PIECES.split('|').collect();
    let mut text = dice.pick(texts).clone();
    for _ in 0..=dice.roll(2) {
        let all: Vec<_> = tokens_and_comments(&text, Span::new(0, text.len())).collect();
        let span = all.get(dice.roll(all.len().max(1))).map_or(Span::default(), |own| own.span);
        let place = *dice.pick(&[span, Span::empty(span.start), Span::empty(span.end)]);
        text.replace_range(place.range(), pieces[dice.roll(pieces.len())]);
    }
    text
}

/// Returns whether shapes would do. The assembly itself [compares](super::agreement) the trees.
fn compare(text: &str) -> bool {
    tom::assemble(text).is_some()
}

#[test]
fn nearly_all_sound_programs_are_made_of_shapes() {
    let programs = programs();
    let assembled = programs.iter().filter(|text| compare(text)).count();
    let is_sound = |text: &&String| {
        Tom::parse(text)
            .is_some_and(|all| all.get(1).is_some_and(|own| own.kind != NodeKind::GomModule))
    };
    let sound = programs.iter().filter(is_sound).count();
    println!("{assembled} of {sound} sound programs");
    assert!(assembled > 0 && assembled * 10 >= sound * 9);
}

#[test]
fn shapes_hide_no_damage() {
    let programs = programs();
    for_all(5_000, |dice| _ = compare(&damaged(&programs, dice)));
}

#[test]
fn texts_of_one_shape_keep_their_own_places() {
    assert!(compare("a = `f(b, \"\"); /**/ %match(c) { d(e) -> { `e; } }"));
    assert!(compare("one  = `two(three, \"four\"); // five\n %match(six) { é(x) -> { `xs; } }"));
    assert!(compare("long   = `name(more,   \"a;{\"); /* } */ %match(t) { op(x1) -> { `x1; } }"));
}

#[test]
fn a_parenthesis_in_a_literal_a_comment_or_a_meta_quote_has_no_partner() {
    for hidden in ["\"(\"", "')'", "a /* ( */", "%[ ( ]%", "%[ ) ]%", "%[ it's ]%"] {
        assert!(compare(&format!("use(`f({hidden}, g(x)));")), "{hidden}");
    }
}
