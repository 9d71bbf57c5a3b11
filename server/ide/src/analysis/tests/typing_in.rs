//! Half-typed and hostile text.

use crate::exercise::{buffer, on_large_stack};
use crate::fixture::{Fixture, NUMBERS, in_repository, workspace};
use syntax::MOST_NESTING;

#[test]
fn typing_each_example_character_by_character_never_panics() {
    let files = workspace(in_repository("docs/examples"));
    let examples = files
        .projects()
        .project_files(None)
        .into_iter()
        .map(|listed| files.text(&listed.file).unwrap().to_string());
    let mut typed = 0;
    for text in examples {
        let every_line = text
            .lines()
            .take(if text == NUMBERS { 12 } else { usize::MAX })
            .map(|line| line.len() + 1)
            .sum();
        for (end, _) in text.char_indices().take_while(|(end, _)| *end < every_line) {
            buffer(&text[..end], &[end]);
            typed += 1;
        }
    }
    assert!(typed > 2_000);
}

#[test]
fn typing_a_rule_between_two_others_leaves_them_their_sorts() {
    let rule = "w@plus[l=suc(x)], seq(_*, y) && x != y -> { return `times(x, y); }";
    for (end, _) in rule.char_indices() {
        let text = format!(
            "%match(s, t) {{\n  abs(before), _ -> {{ }}\n  {}\n  when($0after, _), _ -> {{ }}\n}}",
            &rule[..end]
        );
        let fixture = Fixture::new(&text);
        let (_, shown) = crate::hover::hover(&fixture.analysis(), fixture.offset).expect(&text);
        assert!(shown.render(false).starts_with("after: Bool"), "{text}");
        assert!(fixture.analysis().errors().len() <= 1, "{text}\n{:?}", fixture.codes());
    }
}

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn nesting_up_to_the_limit_works_and_past_it_is_one_error() {
    type Nesting = fn(usize) -> String;
    let nestings: [(usize, Nesting); 6] = [
        (1, |depth| format!("Object o = `{};", nested("suc(", "zero()", ")", depth))),
        (1, |depth| {
            format!(
                "%match(s) {{ {} -> {{ return; }} suc(x) -> {{ }} }}",
                nested("suc(", "zero()", ")", depth)
            )
        }),
        (1, |depth| format!("%match(s) {{ suc({}zero()) -> {{ }} }}", "!".repeat(depth))),
        (1, |depth| {
            format!("%match(s) {{ suc(zero()){} -> {{ }} }}", " && one() << t".repeat(depth))
        }),
        (1, |depth| format!("void f() {}", nested("{", "use(`suc(zero()));", "}", depth))),
        (4, |depth| nested("%match(s) { abs(x) -> { ", "use(`suc(zero()));", " } }", depth)),
    ];
    on_large_stack(|| {
        for (levels, nest) in nestings {
            assert_eq!(
                Fixture::new(&nest(MOST_NESTING / levels - 20)).codes(),
                ["sort-mismatch"],
                "{}",
                nest(2)
            );
            assert_eq!(
                Fixture::new(&nest(MOST_NESTING + 1)).codes(),
                ["limit-exceeded"],
                "{}",
                nest(2)
            );
        }
    });
}
