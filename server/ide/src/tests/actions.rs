//! Each action is applied, and the result is checked again.

use super::with_gom;
use crate::actions::actions;
use crate::fixture::Fixture;
use base::text::Span;

#[track_caller]
fn gives(mut fixture: Fixture, title: &str, expected: &str) {
    let offered = actions(fixture.project(), &fixture.analysis(), Span::empty(fixture.offset));
    let titles: Vec<String> = offered.iter().map(|action| action.title.clone()).collect();
    let action = offered
        .into_iter()
        .find(|action| action.title == title)
        .unwrap_or_else(|| panic!("`{title}` is not among {titles:?}"));
    fixture.apply(&[action.file]);
    assert!(fixture.text().contains(expected), "{}", fixture.text());
    assert_eq!(fixture.codes(), [""; 0], "{}", fixture.text());
}

#[track_caller]
fn fixes(body: &str, title: &str, expected: &str) {
    gives(Fixture::new(body), title, expected);
}

#[test]
fn a_typo_gets_the_nearest_name() {
    fixes("%match(s) { $0plsu(a, b) -> { } }", "Change to `plus`", "plus(a, b)");
    fixes("%match($0Bol s) { }", "Change to `Bool`", "(Bool s)");
    fixes("%match(s) { when[$0tset=a] -> { } }", "Change to `test`", "[test=a]");
    fixes("%op Z w() { $0is_fsim(t) { true } }", "Change to `is_fsym`", "is_fsym(t)");
    fixes(
        "%gom { module M abstract syntax T = f(x:T) f:$0mkae(x) { } }",
        "Change to `make`",
        "f:make(x)",
    );
    fixes(
        "%gom { module M abstract syntax T = f(x:T) module M:rules() { f(f(left)) -> $0lfet } }",
        "Change to `left`",
        "-> left",
    );
}

#[test]
fn a_missing_include_or_import_is_added() {
    fixes(
        "%match($0Map m) { }",
        "Add `%include { util/types/Map.tom }`",
        "numbers.tom } %include { util/types/Map.tom }",
    );
    fixes(
        "%strategy $0S() extends Identity() { visit Z { } }",
        "Add `%include { sl.tom }`",
        "%include { sl.tom }",
    );
    fixes("%match(s) { $0<a/> -> { } }", "Add `%include { dom.tom }`", "%include { dom.tom }");
    let unbuilt =
        format!("//- src/A.t\nclass A {{\r\n  %match(s) {{ $0g(x) -> {{ }} }}\r\n}}{}", super::GOM);
    fixes(
        &unbuilt,
        "Add `%include { ../term/Term.tom }`",
        "class A {\r\n  %include { ../term/Term.tom }\r\n",
    );
    fixes(
        "//- M.gom\nmodule M\nabstract syntax U = u(n:$0int)",
        "Import `int`",
        "module M\nimports int\n",
    );
    fixes(
        &format!("//- M.gom\nmodule M imports int abstract syntax U = u(t:$0T){}", super::GOM),
        "Import `Term`",
        "imports int Term",
    );
    fixes(
        "//- M.gom\nmodule M abstract syntax U = u(t:$0T)\n//- Far.gom\nmodule shop.Far abstract syntax T = t()",
        "Import `Far`",
        "imports Far ",
    );
}

#[test]
fn missing_arguments_are_filled() {
    fixes("%match(s) { $0plus(a) -> { } }", "Fill in the missing arguments", "plus(a, _)");
    fixes(
        "%match(s) { when(r, _) -> { `$0plus() } }",
        "Fill in the missing arguments",
        "`plus(l, r2)",
    );
    fixes("%match(s, Z t) { $0zero() -> { } }", "Fill in the missing patterns", "zero(), _ ->");
}

#[test]
fn a_star_is_added_or_removed() {
    fixes("%match(s) { abs($0x*) -> { } }", "Remove the star", "abs(x)");
    fixes("%match(s) { seq(x*, y) -> { `seq($0y*) } }", "Remove the star", "`seq(y)");
    fixes("%match(s) { seq(x*, y) -> { `seq($0x) } }", "Add a star", "`seq(x*)");
}

#[test]
fn a_subject_gets_its_sort() {
    fixes(
        "void f(Seq s) { %match(s) { $0x -> { } } }",
        "State the subject's sort: `Seq`",
        "%match(Seq s)",
    );
    fixes("%match { $0x << s -> { } }", "State the subject's sort: `Z`", "x << Z s");
    fixes("%match($0s) { yes() -> { } }", "State the subject's sort: `Bool`", "%match(Bool s)");
}

#[test]
fn a_gom_operator_is_declared_from_its_use() {
    gives(
        with_gom("%match(T s) { $0pair(left, \"b\", n) -> { } }"),
        "Declare `pair(left:T, value:String, n2:T)` in `T`",
        "  | g(x:T)\n  | pair(left:T",
    );
    gives(
        with_gom("%match(s) { g($0all(_*, a())) -> { } }"),
        "Declare `all(T*)` in `T`",
        "| all(T*)",
    );
}

#[test]
fn notation_switches_both_ways() {
    fixes("%match(s) { $0plus(a, _) -> { } }", "Name the slots", "plus[l=a]");
    fixes(
        "%match(s) { (plus|times)[$0r=abs(a)] -> { } }",
        "Write the arguments in order",
        "(plus|times)(_, abs(a))",
    );
    fixes("Z x; Object o = `$0plus(one(), x);", "Name the slots", "`plus[l=one(), r=x]");
}

#[test]
fn each_lint_has_its_fix() {
    fixes(
        "%match(s) { abs($0zero) -> { `abs(zero) } }",
        "Change to `zero()`",
        "abs(zero()) -> { `abs(zero()) }",
    );
    fixes("%match(s) { abs(x) -> { use($0x); } }", "Add the backquote", "use(`x)");
    fixes("%match(Z s) { $0suc(x) -> { } }", "Remove the subject's sort", "%match(s)");
    fixes("%match(s) { seq(a, $0seq(b, c*)) -> { } }", "Flatten the list", "seq(a, b, c*)");
    fixes("%match(s) { seq($0xs*) -> { } }", "Replace with `_`", "seq(_*)");
    fixes("%match(s) { $0w @ seq() -> { } }", "Remove the alias", "{ seq() ->");
    fixes(
        "%match(s) { w@plus($0a, b) -> { `b } abs(c) -> { } }",
        "Remove every unused variable in this file",
        "{ plus(_, b) -> { `b } abs(_)",
    );
    fixes(
        "\n  %match(s) { abs($0zero) -> { } }",
        "Allow `constant-as-variable` on this line",
        "\n  // tom-lsp: allow(constant-as-variable)\n  %match",
    );
}

#[test]
fn missing_cases_are_inserted() {
    let strict = |body| {
        with_gom(body)
            .with_settings(serde_json::json!({ "severity": { "missing-cases": "warning" } }))
    };
    gives(
        strict("\n$0%match(s) {\n  f(a(), 1|2) -> { }\n}"),
        "Insert the missing cases",
        "  f(a(), 1|2) -> { }\n  a() -> { }\n  g(x) -> { }\n",
    );
    gives(
        strict("$0%match(T s) { }"),
        "Insert the missing cases",
        "{ a() -> { } f(x, n) -> { } g(x) -> { } }",
    );
    gives(
        strict("$0%match(s) { list(_) -> { } }"),
        "Insert the missing cases",
        "list() -> { } list(_, _, _*) -> { }",
    );
}
