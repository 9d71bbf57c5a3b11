//! Each mistake gets one diagnostic, whose first fix gives the text after the arrow.

use base::diagnostic::Severity;
use base::text::apply_edits;

use crate::fixture::{Fixture, diagnostics};

/// `frame` has a `…` for the case. A fix that starts with `?` is what the help must hold.
fn check(frame: &str, cases: &[(&str, &str)]) {
    let found = |case: &str| {
        let fixture = Fixture::new(&frame.replace('…', case));
        let mut all = diagnostics(&fixture.files, &fixture.main);
        all.retain(|diagnostic| diagnostic.severity != Severity::Hint);
        (fixture.files.text(&fixture.main).unwrap().to_string(), all)
    };
    let holds = |&(wrong, fix): &(&str, &str)| {
        let (text, all) = found(wrong);
        let is_right = match (&all[..], fix.strip_prefix('?')) {
            ([only], Some(said)) => only.fixes.is_empty() && only.full_message().contains(said),
            ([only], None) => {
                let (fixed, left) = found(fix);
                only.fixes.first().is_some_and(|fix| apply_edits(&text, &fix.edits) == fixed)
                    && left.is_empty()
            }
            _ => false,
        };
        let said: Vec<_> = all
            .iter()
            .map(|diagnostic| (diagnostic.full_message(), diagnostic.fixes.first()))
            .collect();
        (!is_right).then(|| format!("{wrong}\n    {said:?}"))
    };
    let failures: Vec<String> = cases.iter().filter_map(holds).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn rules_as_other_languages_write_them() {
    check(
        "void f(Object s) {\n  %match(s) {\n    zero() -> { }\n    …\n    abs(_) -> { }\n  }\n}",
        &[
            ("case suc(x) -> { }", "suc(x) -> { }"),
            ("| suc(x) -> { }", "suc(x) -> { }"),
            ("suc(x) => { }", "suc(x) -> { }"),
            ("suc(x): { }", "suc(x) -> { }"),
            ("suc(x) { }", "suc(x) -> { }"),
            ("default: { }", "_ -> { }"),
            ("lit(n) when n > 0 -> { }", "lit(n) && n > 0 -> { }"),
            ("lit(n) if n > 0 -> { }", "lit(n) && n > 0 -> { }"),
            ("lit(n) | n > 0 -> { }", "lit(n) && n > 0 -> { }"),
            ("lit(n) and n > 0 -> { }", "lit(n) && n > 0 -> { }"),
            ("lit(n) && n => 0 -> { }", "lit(n) && n >= 0 -> { }"),
            ("lit(n) && n =< 0 -> { }", "lit(n) && n <= 0 -> { }"),
            ("lit(n) && n = 0 -> { }", "lit(n) && n == 0 -> { }"),
            ("named(n) && n.isEmpty() -> { }", "?with an `if`"),
            ("suc(x) || minus(x) -> { }", "?`|| minus(x) << subject`"),
            ("suc(x) | minus(x) -> { }", "(suc|minus)(x) -> { }"),
            ("suc(x) | plus(x,_) -> { }", "?`p || q << subject`"),
            ("total([a, b]) -> { }", "?name the list's operator"),
            ("total(a :: b) -> { }", "?name the list's operator"),
            ("total(seq(a, ...)) -> { }", "total(seq(a, _*)) -> { }"),
            ("total(seq(a, *b)) -> { }", "total(seq(a, b*)) -> { }"),
            ("`suc(x) -> { }", "suc(x) -> { }"),
            ("plus(l=x) -> { }", "plus[l=x] -> { }"),
            ("plus[x, y] -> { }", "plus(x, y) -> { }"),
            ("suc(x: Pos) -> { }", "?sorts are inferred"),
            ("suc(x) as y -> { }", "?`y@pattern`"),
            ("plus(x y) -> { }", "plus(x, y) -> { }"),
            ("plus(x, y -> { }", "plus(x, y) -> { }"),
            ("plus(suc(x, y) -> { }", "?never closed"),
            ("plus(x, y)) -> { }", "?closes no bracket"),
            ("plus(x, ^) -> { }", "?expected a name"),
            ("suc(x) -> { };", "suc(x) -> { }"),
            ("suc(x) -> return;", "suc(x) -> { return; }"),
            ("suc(x) -> { use(1);", "suc(x) -> { use(1); }"),
            ("suc(x) -> {\n      use(1);", "suc(x) -> {\n      use(1);\n    }"),
            ("suc(x) ->\n      use(1);\n    }", "suc(x) -> {\n      use(1);\n    }"),
            ("named('ab') -> { }", "named(\"ab\") -> { }"),
        ],
    );
}

#[test]
fn islands_that_are_misspelt() {
    check(
        "\n…\n",
        &[
            (
                "void f(Z s) { %macth(s) { suc(x) -> { use(`x); } } }",
                "void f(Z s) { %match(s) { suc(x) -> { use(`x); } } }",
            ),
            (
                "void f(Z s) { %match s { suc(x) -> { use(`x); } } }",
                "void f(Z s) { %match(s) { suc(x) -> { use(`x); } } }",
            ),
            (
                "void f(Z s) { %match((Pos) s) { suc(_) -> { } } }",
                "void f(Z s) { %match(Pos s) { suc(_) -> { } } }",
            ),
            ("%include \"sl.tom\"", "%include { sl.tom }"),
            ("%import { sl.tom }", "%include { sl.tom }"),
            ("%op Z h(Z a, Z b) { }", "%op Z h(a:Z, b:Z) { }"),
            ("%op Z h(a Z, Z b) { }", "%op Z h(a:Z, b:Z) { }"),
            ("%op Z h(size int) { }", "%op Z h(size:int) { }"),
            ("%op h(a:Z) { }", "?`%op Sort name(…)`"),
            ("%op Z h(a:Z b:Z) { }", "%op Z h(a:Z, b:Z) { }"),
            ("%op Z h(a:List<Z>) { }", "?%typeterm"),
            ("%op Z h() { is_fsym(t) { $u.ok } }", "%op Z h() { is_fsym(t) { $t.ok } }"),
            (
                "Z f(Z z) { %match(z) { suc(x) -> { return abs(`x); } } }",
                "Z f(Z z) { %match(z) { suc(x) -> { return `abs(x); } } }",
            ),
        ],
    );
}

#[test]
fn strategies() {
    check(
        "%include { sl.tom }\n%strategy S() extends Identity() {\n  …\n}",
        &[
            ("zero() -> one()", "?`visit`"),
            ("visit(Z) { zero() -> one() }", "visit Z { zero() -> one() }"),
            ("visit Z z { zero() -> one() }", "visit Z { zero() -> one() }"),
            ("visit Z { zero() -> one(); }", "visit Z { zero() -> one() }"),
            ("visit Z { zero() => one() }", "visit Z { zero() -> one() }"),
            ("visit Z { zero() -> `one() }", "visit Z { zero() -> one() }"),
            ("visit Z { lit(n) -> lit(n+1) }", "visit Z { lit(n) -> { return `lit(n+1); } }"),
        ],
    );
    check(
        "%include { sl.tom } %strategy S() extends Identity() { visit Z { zero() -> one() } }\nObject s = `…;",
        &[
            ("Repeat(OnceTopDown(S()))", "RepeatId(OnceTopDownId(S()))"),
            ("Innermost(S())", "InnermostId(S())"),
            ("Choice(S(), Fail())", "ChoiceId(S(), Fail())"),
        ],
    );
}

#[test]
fn signatures() {
    check(
        "//- M.gom\nmodule M\n…\nU = u()",
        &[
            ("import int abstract syntax", "imports int abstract syntax"),
            ("imports int, String abstract syntax", "imports int String abstract syntax"),
            ("imports string abstract syntax", "imports String abstract syntax"),
            ("T = a()", "abstract syntax\nT = a()"),
            ("abstract syntax data T = a()", "abstract syntax T = a()"),
            ("abstract syntax T ::= a()", "abstract syntax T = a()"),
            ("abstract syntax T = a | b()", "abstract syntax T = a() | b()"),
            ("abstract syntax T = a(), b()", "abstract syntax T = a() | b()"),
            ("abstract syntax T = a() b()", "abstract syntax T = a() | b()"),
            ("abstract syntax T = f(T x)", "abstract syntax T = f(x:T)"),
            ("abstract syntax T = f(T)", "?`name:T`"),
            ("abstract syntax T = f(x:T y:T)", "abstract syntax T = f(x:T, y:T)"),
            ("abstract syntax T = f(xs:T*)", "?`items(T*)`"),
            ("abstract syntax T = f(xs:List<T>)", "?a list sort"),
            ("abstract syntax T = f(x:int, y:int)", "?`imports int`"),
            ("abstract syntax T = a() rules() { }", "?`module M:rules"),
            (
                "abstract syntax T = a() module N:block() { }",
                "abstract syntax T = a() module M:block() { }",
            ),
        ],
    );
}

#[test]
fn sorts_whose_classes_are_related() {
    check(
        "class Shape {} class Dot extends Shape {} %typeterm Shape { implement { Shape } is_sort(t) { true } }
         %typeterm … { implement { Dot } is_sort(t) { true } } %op Dot dot() { } %op Shape group(s:Shape) { }
         Object o = `group(dot());",
        &[("Dot", "Dot extends Shape")],
    );
}
