//! Renames that would change what a program does, or stop it from building.

use serde_json::{Value, json};

use crate::client::{self, Client, at};
use crate::{Folder, java};

#[derive(Debug)]
enum Outcome {
    /// The program after the edits that need no confirming, and how many edits do need it.
    Edited {
        text: String,
        to_confirm: usize,
    },
    Refused(String),
}

const HEAD: &str = "import java.util.*; import main.m.types.*; import tom.library.sl.*;
class Main { %include { sl.tom }
  %gom { module M imports int String abstract syntax T = Leaf(n:int) | Wrap(t:T) | Tag(label:String) U = Town(label:String) }
";

/// Renames the name that follows `$0`, with or without the help of a JDK.
fn rename(members: &str, new: &str, has_jdk: bool) -> Outcome {
    let marked = if members.contains("class Main") {
        members.into()
    } else {
        format!("{HEAD}{members}\n}}")
    };
    let before = &marked[..marked.find("$0").unwrap()];
    let position = [before.matches('\n').count(), before.rsplit('\n').next().unwrap().len()];
    let text = marked.replace("$0", "");
    let folder = Folder::new(&[("Main.t", &text)]);
    let params = json!({
        "initializationOptions": { "java": { "server": "/no/jdtls" } },
        "capabilities": { "workspace": { "workspaceEdit": { "documentChanges": true, "changeAnnotationSupport": {} } } },
    });
    let command = if has_jdk { java::trusting() } else { client::command() };
    let (mut client, uri) =
        (Client::start(command, Some(&folder.root), params).0, folder.url("Main.t"));
    let mut params = at(&uri, position);
    params["newName"] = new.into();
    let id = client.open(&uri, &text).ask("textDocument/rename", params);
    let answer = client.answer(id);
    if let Some(reason) = answer["error"]["message"].as_str() {
        return Outcome::Refused(reason.into());
    }
    let edits = answer["result"]["documentChanges"][0]["edits"].as_array().unwrap();
    let (certain, doubtful): (Vec<Value>, _) =
        edits.iter().cloned().partition(|edit| edit["annotationId"].is_null());
    Outcome::Edited { text: client::apply(&text, &certain), to_confirm: doubtful.len() }
}

#[track_caller]
fn assert_refused(outcome: Outcome, reason: &str) {
    assert!(matches!(&outcome, Outcome::Refused(said) if said.contains(reason)), "{outcome:?}");
}

#[track_caller]
fn assert_edited(outcome: Outcome, part: &str, confirmations: usize) {
    let holds = matches!(&outcome, Outcome::Edited { text, to_confirm } if text.contains(part) && *to_confirm == confirmations);
    assert!(holds, "{outcome:?}");
}

#[test]
fn a_member_of_a_jdk_class_may_not_capture_the_name() {
    let cases = [
        (
            "private static int $0limit() { return 7; } Object o = new ArrayList<T>() {{ add(`Leaf(limit())); }};",
            "size",
        ),
        (
            "private static int $0count = 7; Object o = new ArrayList<T>() {{ add(`Leaf(count)); }};",
            "modCount",
        ),
        (
            "private static long $0id() { return 7; } Object o = new java.util.Timer() { long n = id(); };",
            "purge",
        ),
    ];
    for (members, new) in cases {
        // Without a JDK the user is asked, unless the model knows the class.
        let alone = rename(members, new, false);
        assert!(
            matches!(alone, Outcome::Refused(_) | Outcome::Edited { to_confirm: 1.., .. }),
            "{alone:?}"
        );
        if java::javac().is_some() {
            assert_refused(rename(members, new, true), new);
            assert_edited(rename(members, "fresh", true), "fresh", 0);
        }
    }
}

#[test]
fn a_supertype_that_is_missing_makes_the_user_decide() {
    let members = "private static int $0limit() { return 7; } Object o = new outside.Base() { int n = limit(); };";
    assert_edited(rename(members, "size", java::javac().is_some()), "limit()", 2);
}

#[test]
fn the_names_that_a_strategy_has_may_not_capture_it() {
    let members = "private static int $0cap = 3;
        %strategy S() extends Identity() { visit T { Leaf(_) -> { System.out.println(cap); } } }";
    for new in ["introspector", "environment", "any"] {
        assert_refused(rename(members, new, false), new);
    }
}

#[test]
fn a_method_may_not_take_the_name_of_an_inherited_one() {
    assert_refused(
        rename("private String $0show() { return \"\"; }", "toString", false),
        "toString",
    );
    assert_refused(rename("private static Object $0copy() { return 1; }", "clone", false), "clone");
}

#[test]
fn an_overload_is_renamed_alone_or_not_at_all() {
    let members =
        "private static int f(T t) { return 1; } private static int $0f(Object o) { return 2; }
        int n = f(List.of(`Leaf(1)).get(0)) + f(List.of(1)) + f(`Leaf(2));";
    assert_refused(rename(members, "g", false), "overloaded");
    if java::javac().is_some() {
        assert_edited(
            rename(members, "g", true),
            "f(List.of(`Leaf(1)).get(0)) + g(List.of(1)) + f(`Leaf(2))",
            0,
        );
    }
}

#[test]
fn javac_tells_the_slots_of_two_sorts_apart() {
    let Some(_) = java::javac() else { return };
    let program = format!(
        "{}void f(List<T> ts, List<U> us) {{ ts.forEach(t -> t.getlabel()); us.forEach(u -> u.getlabel()); }} }}",
        HEAD.replace("Tag(label", "Tag($0label")
    );
    assert_edited(
        rename(&program, "title", true),
        "t.gettitle()); us.forEach(u -> u.getlabel())",
        0,
    );
}

#[test]
fn each_string_that_holds_a_term_is_offered() {
    let members = "Object o = `$0Wrap(Leaf(1)); String one = \"Wrap(Leaf(1))\", two = \"Wrap(Wrap)\", prose = \"Wrap it up\";";
    assert_edited(rename(members, "Box", false), "`Box(Leaf(1))", 3);
}

#[test]
fn a_name_that_breaks_the_classes_of_gom_is_refused() {
    let slot = "Object o = `Wrap[$0t=Leaf(1)];";
    let (operator, sort) =
        ("Object o = `$0Leaf(1);", "void f(Object o) { %match($0T o) { Leaf(_) -> { } } }");
    let cases = [
        (slot, "inner"),
        (slot, "Children"),
        (slot, "Class"),
        (operator, "String"),
        (operator, "java"),
        (operator, "record"),
        (sort, "Object"),
        (sort, "tree"),
    ];
    for (members, new) in cases {
        assert_refused(rename(members, new, false), new);
    }
}
