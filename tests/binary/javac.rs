//! `check --java` and `expand`, with the real javac.

use std::process::Command;

use crate::{Folder, client, java, mistakes, run};

/// Runs a check, and returns each line of its output without the message.
fn places(folder: &Folder, arguments: &str) -> Vec<String> {
    let output = folder.run(format!("check --java --format concise {arguments}").trim_end());
    assert!(output.code < 2, "{}", output.error);
    let place = |line: &str| {
        let (path, rest) = line.split_once(':').unwrap();
        format!(
            "{path}:{} {}",
            rest.split(':').next().unwrap(),
            rest.split(['[', ']']).nth(1).unwrap()
        )
    };
    output.out.lines().map(place).collect()
}

const SHAPES: &str = "module Shape imports int abstract syntax\nFigure = dot() | square(side:int) | group(Figure*)\n";

#[test]
fn every_mistake_is_found_on_its_line() {
    let Some(_) = java::javac() else { return };
    let cases: Vec<_> = mistakes::cases().filter(|case| case.verdict == "javac").collect();
    assert_eq!(mistakes::misses(&cases, "check --java --format json"), [""; 0]);
}

#[test]
fn the_examples_compile() {
    let Some(_) = java::javac() else { return };
    let output = run(
        client::command(),
        env!("CARGO_MANIFEST_DIR").as_ref(),
        "check --java docs/examples/expressions docs/examples/Peano.t",
    );
    assert_eq!((&*output.out, output.code), ("", 0));
}

#[test]
fn flow_exceptions_and_scopes_are_kept() {
    let Some(_) = java::javac() else { return };
    let main = "import shape.types.*;
class Main { %include { shape/Shape.tom } %include { sl.tom } %include { part.tom }
  int partial(Figure f) { %match(f) { dot() -> { return 1; } } }
  int unset(Figure f) { int n; %match(f) { dot() -> { n = 1; } } return n; }
  void loops(Figure f) { %match(f) { l: group(_*,x,_*) -> { if (`x.isdot()) break l; break; } } }
  void stray(Figure f) { %match(f) { dot() -> { break; } } }
  Figure unchecked(Figure f) { return `Identity().visit(f); }
  Figure slot(String s) { return `square(s.trim()); }
  String quoted(int n) { return %[ @n@ and @m@ ]%; }
  int count; %strategy Count() extends Identity() { visit Figure { dot() -> { count++; getEnvironment().up(); } } }
  Figure ours(Figure f) { return `square(f); }
}";
    let hooked = format!(
        "{SHAPES}square:make(n) {{ if (n < 0) return `dot(); }}\nsort Figure:block() {{ int area() {{ return getsid(); }} }}"
    );
    let folder = Folder::new(&[
        ("Main.t", main),
        ("Shape.gom", &hooked),
        ("part.tom", "\nint inPart() { return \"é\"; }"),
    ]);
    let lines = [3, 4, 6, 7, 8, 9].map(|line| format!("Main.t:{line} java"));
    let others =
        ["Main.t:11 java-type-mismatch", "Shape.gom:4 java", "part.tom:2 java"].map(String::from);
    assert_eq!(places(&folder, ""), [&lines[..], &others].concat());
    let said = folder.run("check --java Main.t").out;
    assert!(
        said.contains("slot `side` of `square` needs an `int`") && !said.contains('$'),
        "{said}"
    );
}

#[test]
fn classes_of_one_name_do_not_meet() {
    let Some(_) = java::javac() else { return };
    let user = |call: &str| {
        format!(
            "package app;\nclass Main {{ %include {{ int.tom }} int n = new Helper().{call}(); }}"
        )
    };
    let helper =
        |name: &str| format!("package app; class Helper {{ int {name}() {{ return 1; }} }}");
    let program = |value: &str| format!("%include {{ int.tom }} class Node {{ {value} }}");
    let folder = Folder::new(&[
        ("one/app/Main.t", &user("first")),
        ("one/app/Helper.java", &helper("first")),
        ("two/app/Main.t", &user("second")),
        ("two/app/Helper.t", &helper("second")),
        ("two/app/Helper.java", &helper("stale")),
        (
            "tests/app/Probe.t",
            "package app;\nclass Probe { %include { int.tom } Helper far; Missing none; }",
        ),
        ("flat/A.t", &format!("class A {{ int n = new Node().a; }} {}", program("int a;"))),
        ("flat/B.t", &format!("class B {{ int n = new Node().b; }} {}", program("int b;"))),
    ]);
    assert_eq!(places(&folder, ""), ["tests/app/Probe.t:2 java"]);
}

#[test]
fn a_missing_library_gets_one_note_and_hides_only_what_it_could_declare() {
    let Some(_) = java::javac() else { return };
    let main = "import org.junit.*;
import static org.junit.Assert.*;
import java.util.Lisst;
class Main extends Base { %include { int.tom }
  @Test @Override void run(int count) { assertTrue(inherited(new CalcLexer())); try { risky(); } catch (java.io.IOException e) { } }
  int slip(int count) { return cuont; }
  int wrong() { return \"\".lenght(); }
}";
    let folder = Folder::new(&[("Main.t", main)]);
    assert_eq!(places(&folder, ""), ["Main.t:1 missing-library", "Main.t:3 java", "Main.t:7 java"]);
}

#[test]
fn the_class_path_is_read_and_never_run() {
    let Some(javac) = java::javac() else { return };
    let folder = Folder::new(&[(
        "@odd name/-Main.t",
        "import spied.*; import tom.library.sl.*;\nclass Main { %include { int.tom } int n = new Lib().size; Object own = new VisitFailure().getCause(); }",
    )]);
    let trace = folder.path("ran");
    let plugin = format!(
        "public class Spy implements com.sun.source.util.Plugin {{ static {{ new java.io.File({:?}).mkdir(); }}
           public String getName() {{ return \"spy\"; }} public boolean autoStart() {{ return true; }}
           public void init(com.sun.source.util.JavacTask task, String... all) {{ }} }}",
        trace.to_str().unwrap().replace('\\', "/").chars().map(|c| if c.is_ascii() { c.to_string() } else { format!("\\u{:04x}", c as u32) }).collect::<String>()
    )
    .replace("\\\\u", "\\u");
    let build = Folder::new(&[
        ("Spy.java", &plugin),
        ("Lib.java", "package spied; public class Lib { public int size; }"),
        // Our runtime wins over any other on the class path.
        ("VisitFailure.java", "package tom.library.sl; public class VisitFailure { }"),
        ("out/META-INF/services/com.sun.source.util.Plugin", "Spy"),
        ("out/META-INF/services/javax.annotation.processing.Processor", "Spy"),
    ]);
    let tool = |program: std::path::PathBuf, arguments: &str| {
        assert!(
            Command::new(program)
                .current_dir(&build.root)
                .args(arguments.split(' '))
                .status()
                .unwrap()
                .success()
        );
    };
    tool(javac.clone(), "-d out Spy.java Lib.java VisitFailure.java");
    tool(javac.with_file_name("jar"), "cf spy.jar -C out .");
    assert_eq!(places(&folder, ""), ["@odd name/-Main.t:1 missing-library"]);
    folder.write("-lib @/spy.jar", std::fs::read(build.path("spy.jar")).unwrap());
    assert_eq!(places(&folder, ""), [""; 0]);
    folder.write("-lib @/broken.jar", "no jar");
    assert_eq!(places(&folder, ""), ["@odd name/-Main.t:1 missing-library"]);
    folder.write("tom.toml", format!("class-path = ['{}']", build.path("out").display()));
    assert_eq!(places(&folder, ""), [""; 0]);
    assert!(!trace.exists());
    folder.write("tom.toml", "class-path = ['gone.jar']");
    assert!(folder.run("check --java").error.contains("gone.jar`, which does not exist"));
}

#[test]
fn without_a_jdk_it_says_so() {
    let folder = Folder::new(&[("Main.t", &crate::program(""))]);
    for (home, said) in [("", "no JDK was found"), ("/no/such/jdk", "JAVA_HOME is")] {
        let mut command = client::command();
        command.env("JAVA_HOME", home).env("PATH", ".");
        let output = run(command, &folder.root, "check --java");
        assert!(output.code == 2 && output.error.contains(said), "{}", output.error);
    }
}

#[test]
fn expand_prints_the_java() {
    let main = "class Main {\n  %include { shape/Shape.tom }\n  Object half(Object f) {\n    %match(f) { square(n) -> { return `square(n / 2); } }\n    return f;\n  }\n}\n";
    let folder = Folder::new(&[("Main.t", main), ("Shape.gom", SHAPES), ("lone.tom", "")]);
    insta::assert_snapshot!(folder.run("expand Main.t").out);
    assert!(folder.run("expand Shape.gom").out.contains("// shape/types/figure/square.java"));
    assert_eq!(folder.run("expand lone.tom").code, 2);
    assert_eq!(folder.run("expand --into out Main.t").code, 0);
    assert!(folder.path("out/shape/types/Figure.java").exists());
}

#[test]
fn expand_leaves_out_what_the_settings_exclude() {
    let folder = Folder::new(&[
        ("tom.toml", "exclude = [\"old\"]"),
        ("Main.t", "class Main { }"),
        ("old/Former.t", "class Former { }"),
    ]);
    assert_eq!(folder.run("expand --into out .").code, 0);
    assert!(folder.path("out/Main.java").exists() && !folder.path("out/Former.java").exists());
}

#[test]
fn the_included_congruence_strategies_of_an_inline_module_compile() {
    let Some(_) = java::javac() else { return };
    let main = "class Main {
  %gom { module M abstract syntax T = f(x:T) | L(T*) }
  %include { sl.tom } %include { main/m/_M.tom }
  Object good = `Sequence(_f(Identity()), Is_EmptyL());
  int bad = \"text\";
}";
    assert_eq!(places(&Folder::new(&[("Main.t", main)]), ""), ["Main.t:5 java"]);
}

#[test]
fn with_no_jdtls_javac_runs_on_save() {
    let Some(_) = java::javac() else { return };
    let text = "class Main { %include { int.tom }\n  int n = \"\";\n}";
    let folder = Folder::new(&[("Main.t", text)]);
    // Not even one that the machine has.
    let params =
        serde_json::json!({ "initializationOptions": { "java": { "server": "/no/jdtls" } } });
    let (mut client, uri) = (
        client::Client::start(java::trusting(), Some(&folder.root), params).0,
        folder.url("Main.t"),
    );
    assert!(client.open(&uri, text).latest(&uri).is_empty());
    client.notify("textDocument/didSave", client::at(&uri, [0, 0]));
    crate::expect_codes(&mut client, &uri, &["java"]);
    let moved = client.edit(&uri, client::range([0, 0], [0, 0]), "\n").latest(&uri);
    assert_eq!(moved[0]["range"], client::range([2, 10], [2, 12]));
    assert!(client.edit(&uri, client::range([2, 10], [2, 12]), "1").latest(&uri).is_empty());
    assert_eq!(client.request("tom/javaStatus", serde_json::Value::Null)["engine"], "javac");
}

#[test]
fn what_a_build_accepts_is_accepted() {
    let Some(_) = java::javac() else { return };
    let main = "package app;
import p.adt.tree.types.*; import p.adt.tree.types.forest.*; import org.absent.*;
class Main { %include { ../adt/tree/Tree.tom }
  Node twice(Node n) { %match(n) { node(_,f) -> { `f = `f.reverse(); return `node(red(),f); } } return n; }
  boolean isBare(Forest f) { %match(f) { trees(_,rest*) -> { return `rest*==`trees(); } } return false; }
  Constrees cell(Node n) { return `trees(n); }
  int colour() { return Paint.of(`red()); }
  EObject model(Object object) { return null; }
}";
    let names = "import names.m.types.*; import tom.library.freshgom.*;
class Names { %gom(--fresh) { module M abstract syntax atom V  T = v(x:V) | abs(b:B)  B binds V = b(x:V, inner t:T) }
  ConvertMap<V> bound(RawB raw) { return raw.getBoundVMap(); }
  names.m.types.t.v narrow(V x) { return `v(x); }
  boolean same(T t) { names.m.types.t.abs whole = `abs(t.getb()); return whole.alpha(t); }
}";
    let folder = Folder::new(&[
        ("src/app/Main.t", main),
        (
            "src/other/Paint.java",
            "package app; class Paint { static int of(p.adt.colour.types.Hue hue) { return 1; } }",
        ),
        (
            "src/adt/Tree.gom",
            "module Tree imports Colour abstract syntax Node = node(h:Hue, f:Forest) Forest = trees(Node*)",
        ),
        ("src/adt/Colour.gom", "module Colour abstract syntax Hue = red()"),
        ("Names.t", names),
    ]);
    assert_eq!(places(&folder, ""), ["src/app/Main.t:2 missing-library"]);
}

#[test]
fn a_class_with_a_template_is_generated() {
    let Some(_) = java::javac() else { return };
    let user = |head: &str, class: &str| {
        format!("{head}\nclass User {{ %include {{ int.tom }} int n = {class}.NUMBER; }}")
    };
    let folder = Folder::new(&[
        ("app/Version.java.in", "package app; public class Version { }"),
        ("app/User.t", &user("package app;", "Version")),
        ("other/User.t", &user("package other; import app.Version;", "Version")),
        ("wrong/User.t", &user("package wrong; import app.Absent;", "Absent")),
    ]);
    assert_eq!(
        places(&folder, ""),
        ["app/User.t:2 missing-library", "other/User.t:1 missing-library", "wrong/User.t:1 java"]
    );
}

#[test]
fn two_classes_of_one_name_keep_their_packages() {
    let Some(_) = java::javac() else { return };
    let main = "class Main { %include { int.tom } a.types.Node of(b.types.Node n) { return n; } }";
    let folder = Folder::new(&[
        ("Main.t", main),
        ("a/types/Node.java", "package a.types; public class Node { }"),
        ("b/types/Node.java", "package b.types; public class Node { }"),
    ]);
    let output = folder.run("check --java --format concise").out;
    assert!(output.contains("b.types.Node cannot be converted to a.types.Node"), "{output}");
}

#[test]
fn missing_assertions_do_not_excuse_an_unknown_variable() {
    let Some(_) = java::javac() else { return };
    let user = |class: &str| {
        format!(
            "import static {class}.*;\nclass Main {{ %include {{ int.tom }} void f(int count) {{\nassertTrue(cuont > 0); }} }}"
        )
    };
    let folder = Folder::new(&[("Main.t", &user("org.junit.Assert"))]);
    assert_eq!(places(&folder, ""), ["Main.t:1 missing-library", "Main.t:3 java"]);
    folder.write("Main.t", user("org.other.Constants"));
    assert!(!places(&folder, "").contains(&"Main.t:3 java".into()));
}
