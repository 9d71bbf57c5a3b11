//! `test`, and through it the runtime's own tests in `tests/runtime`.

use std::path::Path;

use crate::{Folder, client, java};

const JUNIT_4: &str = "junit4 hamcrest";
const JUNIT_5: &str = "junit-jupiter-api junit-jupiter-engine junit-platform-commons junit-platform-engine \
    junit-platform-launcher opentest4j apiguardian-api";

/// Runs a class that has one test that passes, and one that fails on the fourth line.
fn one_passes_and_one_fails(libraries: &str, head: &str, marker: &str) {
    let Some(class_path) = java::libraries(libraries) else { return };
    let text = format!(
        "import sumtest.m.types.*; {head} {{\n%gom {{ module M abstract syntax T = a() | b() }}\n\
         {marker} public void testSame() {{ assertSame(`a(), `a()); }}\n\
         {marker} public void testOther() {{ assertEquals(`a(), `b()); }}\n}}"
    );
    let output =
        Folder::new(&[("SumTest.t", &text)]).run(&format!("test --class-path {class_path}"));
    assert_eq!(
        (output.code, output.out.lines().last()),
        (1, Some("1 passed, 1 failed")),
        "{}",
        output.error
    );
    assert!(
        output.out.contains("`SumTest.testOther` failed") && output.out.contains("SumTest.t:4:"),
        "{}",
        output.out
    );
}

#[test]
fn junit_3_runs() {
    one_passes_and_one_fails(JUNIT_4, "public class SumTest extends junit.framework.TestCase", "");
}

#[test]
fn junit_4_runs() {
    one_passes_and_one_fails(
        JUNIT_4,
        "import static org.junit.Assert.*; public class SumTest",
        "@org.junit.Test",
    );
}

#[test]
fn junit_5_runs() {
    let head = "import static org.junit.jupiter.api.Assertions.*; class SumTest";
    one_passes_and_one_fails(JUNIT_5, head, "@org.junit.jupiter.api.Test");
}

#[test]
fn the_members_of_a_suite_run_once_and_within_it() {
    let Some(class_path) = java::libraries(JUNIT_4) else { return };
    let text = "import org.junit.*; import org.junit.runners.Suite;
        @org.junit.runner.RunWith(Suite.class) @Suite.SuiteClasses(AllTest.Member.class)
        public class AllTest {
          static boolean isReady;
          @BeforeClass public static void prepare() { isReady = true; }
          @AfterClass public static void clear() { isReady = false; }
          public static class Member { @Test public void ready() { Assert.assertTrue(isReady); } }
        }";
    let output =
        Folder::new(&[("AllTest.t", text)]).run(&format!("test --class-path {class_path}"));
    assert_eq!(super::succeeded(output), "1 passed, 0 failed\n");
}

#[test]
fn without_junit_it_says_what_to_add() {
    let Some(_) = java::javac() else { return };
    let output =
        Folder::new(&[("ATest.t", "import org.junit.Test; public class ATest { }")]).run("test");
    assert!(output.code == 2 && output.error.contains("--class-path"), "{}", output.error);
}

#[test]
fn the_runtime_passes_its_tests() {
    let Some(class_path) = java::libraries(JUNIT_4) else { return };
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/runtime");
    let printed = super::succeeded(crate::run(
        client::command(),
        &folder,
        &format!("test --class-path {class_path}"),
    ));
    let passed: usize = printed.lines().last().unwrap().split(' ').next().unwrap().parse().unwrap();
    assert!(passed > 20, "{printed}");
}
