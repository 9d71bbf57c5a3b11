//! Tests of the features in rule files.

use std::sync::Arc;

use base::text::Span;

use super::GOM;
use crate::fixture::{Fixture, show};
use crate::rule_files::{RuleFile, comparison, completion, display, names};

fn open(text: &str) -> (Fixture, Arc<RuleFile>) {
    let fixture = Fixture::new(&format!("//- try.rew\n{text}{GOM}"));
    let file = RuleFile::of(&fixture.files, &fixture.written[0]).unwrap();
    (fixture, file)
}

#[test]
fn hover_has_the_type_of_each_name_and_subterm() {
    for (text, expected) in [
        ("system rhostk def $0k = X -> Y -> X", "k : 'a -> 'b -> 'a"),
        ("system rhostk def k = X -> $0Y -> X", "Y : 'b"),
        ("system rhostk def k = X -> Y -$0> X", "Y -> X : 'b -> 'a"),
        ("system rhostk def i = X -> X eval $0i 1", "i : 'a -> 'a\n\nHere it is `int -> int`."),
        ("system rank2 fun f : int -> int rule $0f X -> X", "f : int -> int\n\nIt terminates"),
        (
            "system rank2 fun f, g : int rule $0f -> g rule g -> g",
            "f : int\n\nIt may not terminate",
        ),
        (
            "system rank2 fun f : int -> int rule $0f 1 -> 1",
            "f : int -> int\n\nIt terminates and is confluent",
        ),
        (
            "system rank2 fun f : int -> int rule $0f 1 -> 1 rule f X -> 2",
            "f : int -> int\n\nIt terminates: ",
        ),
        ("system rank2 con p : int -> int -> int eval p$0(1, 2)", "p : int"),
        ("system rank2 con p : int -> int -> int eval p(1, $02)", "2 : int"),
    ] {
        let (fixture, file) = open(text);
        let shown = display::hover(&fixture.files, &file, fixture.offset).unwrap().1.render(false);
        assert!(shown.starts_with(expected), "{shown}");
    }
}

#[test]
fn hints_and_the_outline_show_what_is_inferred() {
    let (_, file) =
        open("system opaque type t con c : t rule f X -> c rule f _ -> c def d : t = c eval f 1");
    let hints = display::inlay_hints(&file, Span::new(0, file.text.len()));
    assert_eq!(hints.iter().map(|hint| &hint.label).collect::<Vec<_>>(), [" : 'a -> t", " : t"]);
    assert_eq!(
        display::outline(&file).iter().map(|entry| &*entry.name).collect::<Vec<_>>(),
        ["t", "c", "f", "d"]
    );
}

#[test]
fn completion_knows_types_from_terms() {
    for (text, expected) in [
        ("system ra$0", "rank2"),
        ("system rhostk import $0", "Term"),
        ("system rhostk import Term con c : L -> $0", "T"),
        ("system rhostk import Term def d = g Inner -> f ($0", "Inner"),
        ("system rhostk import Term eval Cons$0", "Conslist"),
    ] {
        let (fixture, file) = open(text);
        let items = completion::complete(&fixture.files, &file, fixture.offset).items;
        assert!(items.iter().any(|item| item.label == expected), "{text}: {items:?}");
    }
    let (fixture, file) = open("system rhostk import Term eval a // a$0");
    assert!(completion::complete(&fixture.files, &file, fixture.offset).items.is_empty());
}

#[test]
fn names_lead_into_the_gom_module_and_a_rename_comes_back() {
    let (mut fixture, file) = open("system rhostk import Term\neval Cons$0list a Emptylist\n");
    assert_eq!(
        show(&names::definition(&fixture.files, &file, fixture.offset).unwrap()),
        "Term.gom:7 list"
    );
    assert_eq!(names::references(fixture.project(), &file, fixture.offset, true).unwrap().len(), 3);
    let renamed = names::rename(fixture.project(), &file, fixture.offset, "Many").unwrap();
    fixture.apply(&renamed.files);
    assert!(
        ["ConsMany a EmptyMany", "L = Many(T*)"].iter().all(|part| fixture.text().contains(part))
    );
    assert_eq!(fixture.codes(), [""; 0]);
}

#[test]
fn a_rename_that_would_change_a_meaning_is_refused() {
    for (text, new) in [
        ("system rhostk def k = $0X -> Y -> X", "Y"),
        ("system rhostk def k = $0X -> X", "x"),
        ("system rhostk con $0c : int def k = X -> c", "X"),
        ("system rhostk con $0c : int", "eval"),
        ("system rhostk con c : $0int", "number"),
        ("system rhostk import Term con mine : T eval $0g a", "mine"),
        ("system rhostk import Term eval $0g a", "rule"),
    ] {
        let (fixture, file) = open(text);
        assert!(names::rename(fixture.project(), &file, fixture.offset, new).is_err(), "{text}");
    }
    let (fixture, file) = open("system rhostk con $0c : int eval c def half = c (");
    let renamed = names::rename(fixture.project(), &file, fixture.offset, "d").unwrap();
    assert_eq!([renamed.files[0].edits.len(), renamed.doubtful[0].edits.len()], [2, 1]);
}

#[test]
fn no_request_on_any_start_of_a_case_panics() {
    for case in include_str!("../../../../tests/rule-cases.txt").split("\n== ").skip(1) {
        let text = case.split_once('\n').unwrap().1;
        for end in (0..text.len()).step_by(61).map(|end| text.floor_char_boundary(end)) {
            crate::exercise::rule_file(&text[..end], &[end / 2, end]);
        }
    }
}

#[test]
fn the_comparison_has_a_verdict_for_each_item_and_system() {
    let (fixture, file) = open("system rank2\ndef d = X -> X X\ndef i = X -> X\neval d i\n");
    let table = "                     rhostk    rhof     urhof   opaque   relaxed   rank2
2: def d = X -> X X     ✗        ✗        ✗        ✗        ✗        ✓
3: def i = X -> X       ✓        ✗        ✓        ✓        ✓        ✓
4: eval d i             ·        ·        ·        ·        ·        ✓
";
    let shown = comparison::Comparison::of(&fixture.files, &file).in_full();
    assert!(shown.starts_with(table), "{shown}");
    assert!(shown.contains("  ✓ rhostk, urhof, opaque, relaxed, rank2  'a -> 'a\n"), "{shown}");
}

#[test]
fn an_open_term_shows_its_principal_pair() {
    let (_, file) = open("system rank2 eval ?F (?F ?X)");
    let hints = display::inlay_hints(&file, Span::new(0, file.text.len()));
    assert_eq!(hints[0].label, " : 'a, given ?F : ('b -> 'a) & ('c -> 'b), ?X : 'c");
}

#[test]
fn items_fold_and_are_found_by_symbol_search() {
    let (fixture, file) = open(
        "system opaque\nrule doubled 1 -> 2\nrule doubled 2 -> 4\ndef long = X ->\n  X\n\neval 1\n",
    );
    let folds: Vec<_> =
        display::folds(&file).iter().map(|fold| [fold.first_line, fold.last_line]).collect();
    assert_eq!(folds, [[1, 2], [3, 4]]);
    assert_eq!(
        show(&crate::symbols::search(fixture.project(), "doubled")[0].0),
        "try.rew:2 doubled"
    );
}
