//! Programs at the limits of javac and the JVM, and terms under load.

use super::{main_with, succeeded};
use crate::{Folder, java};

fn prints(sorts: &str, members: &str, statements: &str, expected: &str) {
    let Some(_) = java::javac() else { return };
    assert_eq!(
        Folder::new(&[("Main.t", &main_with(sorts, members, statements))]).printed().trim_end(),
        expected
    );
}

#[test]
fn a_match_of_two_thousand_rules_runs() {
    let rules: String = (0..2_000)
        .map(|n| format!("pair(leaf({n}), pair(x, leaf({}))) -> {{ return `x; }}\n", n % 7))
        .collect();
    prints(
        "T = leaf(n:int) | pair(l:T, r:T)",
        &format!("static T pick(T t) {{ %match(t) {{\n{rules}}} return null; }}"),
        "System.out.println(pick(`pair(leaf(1999), pair(leaf(5), leaf(4)))) + \" \" + pick(`leaf(3)));",
        "leaf(5) null",
    );
}

#[test]
fn a_match_on_two_thousand_operators_runs() {
    let operators: String = (0..2_000).map(|n| format!(" | op{n}(arg:T)")).collect();
    let rules: String =
        (0..2_000).map(|n| format!("op{n}(stop()) -> {{ return {n}; }}\n")).collect();
    prints(
        &format!("T = stop(){operators}"),
        &format!("static int rank(T t) {{ %match(t) {{\n{rules}}} return -1; }}"),
        "System.out.println(rank(T.fromString(\"op1234(stop)\")));",
        "1234",
    );
}

#[test]
fn a_backquote_six_hundred_deep_and_a_list_of_five_thousand_run() {
    let deep = format!("{}leaf(n){}", "wrap(".repeat(600), ")".repeat(600));
    let long = (0..5_000).map(|n| format!("leaf({n})")).collect::<Vec<_>>().join(",");
    prints(
        "T = leaf(n:int) | wrap(t:T) Ts = list(T*)",
        "",
        &format!(
            "int n = 7; System.out.println(`{deep}.toString().length() + \" \" + `list({long}).length());"
        ),
        "3607 5000",
    );
}

#[test]
fn ten_million_dropped_terms_fit_in_a_small_heap() {
    let Some(_) = java::javac() else { return };
    let statements = "long sum = 0; for (int i = 0; i < 5000000; i++) { sum += `wrap(leaf(i)).gett().getn(); } System.out.println(sum);";
    let folder =
        Folder::new(&[("Main.t", &main_with("T = leaf(n:int) | wrap(t:T)", "", statements))]);
    succeeded(folder.run("build --jar all.jar Main.t"));
    assert_eq!(succeeded(folder.jdk("java", "-Xmx64m -jar all.jar")).trim_end(), "12499997500000");
}
