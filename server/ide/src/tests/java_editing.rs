//! Tests of what a Java IDE does, in the Java of a Tom file and in plain Java beside it.

use base::text::Span;

use super::{GOM, with_gom};
use crate::actions::{actions, organize_imports};
use crate::completion::{Item, complete};
use crate::fixture::{Fixture, show};
use crate::rename::{following_file, rename};
use crate::{FileEdits, calls, hierarchy, javadoc, symbols};

fn items(fixture: &Fixture) -> Vec<Item> {
    complete(fixture.project(), &fixture.analysis(), fixture.offset).items
}

fn labels(fixture: &Fixture) -> Vec<String> {
    items(fixture).into_iter().map(|item| item.label).collect()
}

#[track_caller]
fn offers(fixture: Fixture, wanted: &[&str], unwanted: &[&str]) {
    let labels = labels(&fixture);
    let has = |label: &&str| labels.iter().any(|offered| offered == label);
    assert!(wanted.iter().all(has) && !unwanted.iter().any(has), "{labels:?}");
}

#[test]
fn bare_names_complete() {
    let members =
        "int count; void compute() { } void f(int cost) { int copy = 1; { int cold; } co$0 }";
    offers(Fixture::new(members), &["count", "compute", "cost", "copy", "continue"], &["cold"]);
    offers(Fixture::new("void f() { Strin$0 }"), &["String", "StringBuilder"], &[]);
    offers(Fixture::new("static HashMa$0"), &["HashMap"], &["tomMarker"]);
    offers(Fixture::new("//- A.t\nimport java.ut$0\nclass A { }"), &["util"], &[]);
}

#[test]
fn a_class_comes_with_its_import() {
    let mut fixture = Fixture::new("//- A.t\npackage p;\n\nclass A { ArrayLis$0 x; }");
    let item = items(&fixture).into_iter().find(|item| item.label == "ArrayList").unwrap();
    let text = fixture.analysis().version().clone();
    fixture.apply(&[FileEdits { text, edits: vec![item.import.unwrap()] }]);
    assert!(fixture.text().starts_with("package p;\n\nimport java.util.ArrayList;\n"));
}

#[test]
fn a_sort_comes_before_the_classes_of_the_jdk() {
    let module = "//- Lang.gom\nmodule Lang abstract syntax Expr = zero()";
    let main = "//- Main.t\nclass Main { %include { lang/Lang.tom } Ex$0 e; }";
    let labels = labels(&Fixture::new(&format!("{main}{module}")));
    let mut begun = labels.iter().filter(|label| label.starts_with("Ex"));
    assert_eq!([begun.next().unwrap(), begun.next().unwrap()], ["Expr", "Exception"]);
}

#[test]
fn a_short_common_class_comes_before_a_long_one_that_needs_no_import() {
    for (typed, wanted) in [("Se", "Set"), ("Str", "String"), ("Ma", "Map"), ("Li", "List")] {
        let labels = labels(&Fixture::new(&format!("//- A.t\nclass A {{ {typed}$0 x; }}")));
        assert_eq!(labels.iter().find(|label| label.starts_with(typed)).unwrap(), wanted);
    }
}

#[test]
fn a_package_that_is_in_use_comes_before_its_rivals() {
    let fixture = Fixture::new(
        "//- A.t\nimport static b.Assert.check;\nclass A { @Tes$0 void f() { } }
//- a/Test.java\npackage a; public class Test { }
//- b/Test.java\npackage b; public @interface Test { }",
    );
    assert_eq!(items(&fixture).iter().find(|item| item.label == "Test").unwrap().detail, "b.Test");
}

#[test]
fn imports_are_sorted_and_unused_ones_go() {
    let mut fixture = Fixture::new(
        "//- A.t\nimport java.util.Map;\nimport java.util.Set;\nimport java.io.*;\nimport java.util.List;\nclass A { List a; Map b; }",
    );
    let action = organize_imports(fixture.project(), &fixture.analysis()).unwrap();
    fixture.apply(&[action.file]);
    let kept = "import java.io.*;\nimport java.util.List;\nimport java.util.Map;\nclass A";
    assert!(fixture.text().starts_with(kept), "{}", fixture.text());
}

#[test]
fn members_are_those_that_can_be_called() {
    let user =
        "import term.types.*; class Main { %include { term/Term.tom } void f(T e) { e.$0 } }";
    let fixture = Fixture::new(&format!("//- Main.t\n{user}{GOM}"));
    let setter = items(&fixture).into_iter().find(|item| item.label == "setn").unwrap();
    assert!(setter.suffix.starts_with("(int"), "{}", setter.suffix);
    offers(fixture, &["getx", "isf"], &["getlabelT", "isLabT", "clone"]);
    let other = "//- B.java\nclass B { private int hidden; int shown; }";
    offers(Fixture::new(&format!("void f(B b) {{ b.$0 }}{other}")), &["shown"], &["hidden"]);
}

#[test]
fn what_follows_a_dot_depends_on_what_is_before_it() {
    let other = "//- B.java\nclass B { static int ALL; int one() { } static class In { } }";
    let in_method = |code| Fixture::new(&format!("void f(B b, int[] a) {{ {code} }}{other}"));
    offers(in_method("B.$0"), &["ALL", "In"], &["one"]);
    offers(in_method("b.$0"), &["one"], &["ALL", "In"]);
    offers(in_method("g(B::on$0);"), &["one"], &["ALL", "In"]);
    offers(in_method("a.$0"), &["length"], &[]);
    offers(in_method("new java.util.Li$0"), &["List"], &[]);
    offers(in_method("b.int$0"), &["one"], &["int"]);
    offers(Fixture::new(&format!("void f(B.I$0) {{ }}{other}")), &["In"], &["ALL"]);
}

#[test]
fn the_cursor_stops_in_the_brackets_if_any_overload_takes_arguments() {
    let fixture = Fixture::new("void say() { } void say(int n) { } void stop() { s$0 }");
    let snippet =
        |name| items(&fixture).into_iter().find(|item| item.label == name).unwrap().snippet;
    assert_eq!([snippet("say"), snippet("stop")].map(Option::unwrap), ["say($1)", "stop()"]);
}

#[test]
fn a_parameter_starts_with_a_type() {
    offers(Fixture::new("int fine; void g(f$0) { }"), &["final", "float"], &["fine", "for"]);
}

#[test]
fn static_code_is_offered_no_member_of_an_instance() {
    let members = "int own; static int all; void onOne() { } static void onAll() { }";
    let (of_class, of_instance) = (["all", "onAll"], ["own", "onOne"]);
    let with = |member: &str| Fixture::new(&format!("{members} {member}"));
    offers(with("static void f() { o$0 }"), &of_class, &of_instance);
    offers(with("static int n = o$0;"), &of_class, &of_instance);
    offers(with("static void f() { Object z = `suc(o$0); }"), &["all"], &["own"]);
    offers(with("void f() { o$0 }"), &of_instance, &[]);
    offers(with("static void f() { new Object() { int odd; void g() { o$0 } }; }"), &["odd"], &[]);
}

#[test]
fn a_header_gets_its_clauses_and_an_annotation_its_class() {
    for header in ["void g() thr$0", "void g() thr$0 { }", "Main(int a) thr$0 { }"] {
        assert_eq!(labels(&Fixture::new(header)), ["throws"], "{header}");
    }
    assert_eq!(labels(&Fixture::new("%strategy S() ext$0")), ["extends"]);
    offers(Fixture::new("void g(int a) { if (a > 0) thr$0 }"), &["throw"], &[]);
    offers(Fixture::new("int Offset; @Ov$0\nvoid g() { }"), &["Override"], &["Offset", "g"]);
}

#[test]
fn a_class_is_found_by_its_capitals_and_listed_once() {
    for typed in ["HM", "HaMa", "HashM"] {
        offers(Fixture::new(&format!("void f() {{ new {typed}$0 }}")), &["HashMap"], &["HashSet"]);
    }
    let labels = labels(&Fixture::new("void f() { Mai$0 }"));
    assert_eq!(labels.iter().filter(|label| *label == "Main").count(), 1);
}

#[test]
fn a_label_of_a_switch_gets_the_constants_of_its_enum() {
    let members = "enum Op { PLUS, MINUS } int PLAIN; void f(Op o) { switch (o) { case PL$0 } }";
    assert_eq!(labels(&Fixture::new(members)), ["MINUS", "PLUS"]);
}

#[test]
fn imports_reach_the_classes_of_gom_and_the_members_of_a_class() {
    let others = "//- Lang.gom\nmodule Lang abstract syntax Expr = Zero() | Next(e:Expr)
//- p/B.java\npackage p; public class B { public static int all() { } public int one; public class In { } }";
    let importing =
        |path| Fixture::new(&format!("//- A.t\nimport {path}$0\nclass A {{ }}\n{others}"));
    offers(importing("lang.types."), &["Expr", "expr"], &[]);
    offers(importing("lang.types.expr.N"), &["Next", "Zero"], &[]);
    offers(importing("p.B."), &["In"], &["all"]);
    offers(importing("static p.B.a"), &["all"], &["one"]);
    assert!(items(&importing("static p.B.a")).iter().all(|item| item.snippet.is_none()));
}

#[test]
fn inserted_cases_take_the_indentation_of_their_file() {
    for step in ["\t", "    "] {
        let lines = "class Main {\n>%include { term/Term.tom }\n>void f(term.types.T e) {\n>>$0%match(e) {\n>>}\n>}\n}";
        let mut fixture = Fixture::new(&format!("//- Main.t\n{}{GOM}", lines.replace('>', step)));
        let offered = actions(fixture.project(), &fixture.analysis(), Span::empty(fixture.offset));
        fixture.apply(&[offered.into_iter().next().unwrap().file]);
        assert!(
            fixture.text().contains(&format!("\n{}a() ->", step.repeat(3))),
            "{}",
            fixture.text()
        );
    }
}

#[test]
fn the_header_of_a_module_is_completed_from_its_first_word() {
    let in_module = |text| labels(&Fixture::new(&format!("//- M.gom\n{text}")));
    assert_eq!(in_module("// A comment.\nmod$0"), ["module"]);
    assert_eq!(in_module("module a.M\n$0"), ["imports", "abstract syntax"]);
    assert!(in_module("module M$0").is_empty());
}

#[test]
fn a_list_operator_starts_with_its_sort() {
    offers(Fixture::new("%oplist Se$0"), &["Seq"], &[]);
}

#[test]
fn abstract_syntax_follows_the_imports_of_a_module() {
    offers(Fixture::new("//- M.gom\nmodule M\nimports int\nabs$0"), &["abstract syntax"], &[]);
}

#[test]
fn an_empty_match_gets_its_cases_with_the_names_of_their_slots() {
    let mut fixture = with_gom("void f(term.types.T e) { $0%match(e) { } }");
    let offered = actions(fixture.project(), &fixture.analysis(), Span::empty(fixture.offset));
    let action = offered.into_iter().find(|action| action.title.contains("missing")).unwrap();
    fixture.apply(&[action.file]);
    assert!(fixture.text().contains("f(x, n) ->"), "{}", fixture.text());
}

#[test]
fn javadoc_becomes_markdown() {
    let shown =
        javadoc::markdown("Adds <b>two</b> {@code List<T>}s.\n<p>More.\n@param x the first");
    assert!(shown.starts_with("Adds **two** `List<T>`s.\n"), "{shown}");
    assert!(shown.ends_with("More.\n\n*@param* x the first"), "{shown}");
}

#[test]
fn symbol_search_finds_the_java_of_a_tom_file() {
    let fixture = Fixture::new("void evaluateAll() { }");
    let found = symbols::search(fixture.project(), "evaluateAll");
    assert_eq!(show(&found[0].0), "Main.t:1 evaluateAll");
}

const SHAPES: &str = "//- Shape.t
public interface Shape { int area(); }
//- Square.t
public class Square implements Shape { public int side; public Square() { } public int area() { return side; } }
//- Use.java
class Use { Shape s = new Square() { public int area() { return 0; } }; int f(Square q) { return q.area() + q.side; } }
//- Other.java
class Other { int area() { return 1; } int side = area(); }";

fn shapes(marked: &str) -> Fixture {
    Fixture::new(&SHAPES.replacen(&marked.replace("$0", ""), marked, 1))
}

/// Returns the texts after a rename that asks nothing, and the new name of the file that it moves.
fn renamed(mut fixture: Fixture, new: &str) -> (String, Option<String>) {
    let renamed = rename(fixture.project(), &fixture.analysis(), fixture.offset, new).unwrap();
    assert!(renamed.doubtful.is_empty() && renamed.risk.is_none(), "{:?}", renamed.risk);
    fixture.apply(&renamed.files);
    (fixture.text(), renamed.moved.map(|(_, name)| name))
}

#[test]
fn a_method_is_renamed_with_all_that_override_it() {
    for start in ["int $0area();", "int $0area() { return side", "q.$0area()"] {
        let (text, _) = renamed(shapes(start), "size");
        assert_eq!((text.matches("size").count(), text.matches("area").count()), (4, 2), "{text}");
    }
    let (text, _) = renamed(shapes("int $0side;"), "edge");
    assert_eq!((text.matches("edge").count(), text.matches("side").count()), (3, 1), "{text}");
}

#[test]
fn a_class_and_its_file_are_renamed_together() {
    let (text, moved) = renamed(shapes("class $0Square"), "Box");
    assert_eq!((text.matches("Box").count(), moved.as_deref()), (4, Some("Box.t")), "{text}");

    let mut fixture = shapes("class $0Square");
    let new_path = fixture.main.with_file_name("Box.t");
    let following = following_file(fixture.project(), &fixture.main, &new_path).unwrap();
    fixture.apply(&following.files);
    assert_eq!(fixture.text(), text);
}

#[test]
fn a_module_is_renamed_with_its_includes_and_imports() {
    let fixture = Fixture::new(
        "//- Term.gom\nmodule $0Term abstract syntax T = a()
//- Pair.gom\nmodule Pair imports Term abstract syntax P = p(t:T)
//- Main.t\nimport term.types.*; class Main { %include { term/Term.tom } term.TermAbstractType term; }",
    );
    let (text, moved) = renamed(fixture, "Tree");
    let main = "import tree.types.*; class Main { %include { tree/Tree.tom } tree.TreeAbstractType term; }";
    assert!(text.contains(main) && text.contains("imports Tree"), "{text}");
    assert_eq!(moved.as_deref(), Some("Tree.gom"));
}

#[test]
fn classes_have_a_hierarchy_and_methods_have_implementations() {
    let names = |all: Vec<hierarchy::Member>| all.into_iter().map(|it| it.name).collect::<Vec<_>>();
    let fixture = shapes("class $0Square");
    let (project, analysis) = (fixture.project(), fixture.analysis());
    assert_eq!(names(hierarchy::superclasses(&analysis, fixture.offset).unwrap()), ["Shape"]);
    let below = hierarchy::subclasses(project, &analysis, fixture.offset).unwrap();
    assert_eq!(names(below), ["new Square"]);

    let fixture = shapes("int $0area();");
    let found = hierarchy::implementations(fixture.project(), &fixture.analysis(), fixture.offset);
    let mut places: Vec<String> = found.unwrap().iter().map(show).collect();
    places.sort();
    assert_eq!(places, ["Square.t:1 area", "Use.java:1 area"]);
}

#[test]
fn the_callers_of_an_operator_are_told_apart() {
    let listed = |all: Vec<calls::Call>| -> Vec<String> {
        all.iter().map(|(it, spans)| format!("{} {} {}", it.name, it.detail, spans.len())).collect()
    };
    let members = "Object make() { return `$0g(g(a())); } void test(Object s) { %match(s) { g(_) -> { make(); } } }";
    let fixture = with_gom(members);
    let callers = calls::incoming(fixture.project(), &fixture.analysis(), fixture.offset);
    assert_eq!(listed(callers), ["test matches g 1", "make builds g 2"]);
    let fixture = with_gom(&members.replace("$0", "").replace("test", "$0test"));
    let callees = calls::outgoing(&fixture.analysis(), fixture.offset);
    assert_eq!(listed(callees), ["make Main 1", "g matches g 1"]);
}
