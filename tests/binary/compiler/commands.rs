//! `run`, `build` and `expand`, as a user meets them.

use std::io::Write;
use std::process::Stdio;

use super::{main_with, succeeded};
use crate::{Folder, client, java};

fn with_main(statements: &str) -> Option<Folder> {
    java::javac()
        .map(|_| Folder::new(&[("Main.t", &main_with("T = a() | f(x:T)", "", statements))]))
}

#[test]
fn the_program_has_the_arguments_the_streams_the_folder_and_the_exit_code() {
    let statements = r#"String line = new java.util.Scanner(System.in).nextLine();
        System.out.println(`f(a()) + line + String.join("+", args) + new java.io.File("numbers.tom").exists());
        System.exit(7);"#;
    let Some(folder) = with_main(statements) else { return };
    let mut command = client::command();
    command.current_dir(&folder.root).args(["run", "Main.t", "--", "-x", "two words"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"typed\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout).trim_end(), "f(a())typed-x+two wordstrue");
    assert_eq!(output.status.code(), Some(7));
    assert_eq!(folder.root.read_dir().unwrap().count(), 2, "nothing is written into the project");
}

#[test]
fn an_error_is_printed_as_check_prints_it_and_nothing_runs() {
    for (statement, code) in
        [("T t = `f();", "error[arity]"), ("int n = `a().missing();", "error[java]")]
    {
        let Some(folder) = with_main(&format!("System.out.println(1); {statement}")) else {
            return;
        };
        let output = folder.run("run Main.t");
        assert_eq!((output.code, output.out.as_str()), (1, ""));
        assert!(
            output.error.contains(code) && output.error.contains("Main.t:6:"),
            "{}",
            output.error
        );
    }
}

#[test]
fn a_silenced_error_is_not_compiled() {
    let Some(folder) = with_main("T t = `f();") else { return };
    folder.write("tom.toml", "[severity]\narity = \"off\"\n");
    let output = folder.run("run Main.t");
    assert!(output.code == 1 && output.error.contains("error[not-compiled]"), "{}", output.error);
}

#[test]
fn a_part_of_tom_that_is_not_compiled_is_named() {
    let Some(folder) = with_main("new tom.library.bytecode.BytecodeReader(\"A\");") else { return };
    let output = folder.run("run Main.t");
    assert!(output.code == 1 && output.error.contains("the bytecode library"), "{}", output.error);
}

#[test]
fn without_a_jdk_run_says_so_and_expand_works() {
    let folder = Folder::new(&[("Main.t", &main_with("T = a()", "", "T t = `a();"))]);
    let without_jdk = |arguments| {
        let mut command = client::command();
        command.env("PATH", &folder.root).env_remove("JAVA_HOME");
        crate::run(command, &folder.root, arguments)
    };
    let output = without_jdk("run Main.t");
    assert!(output.code == 2 && output.error.contains("JDK"), "{}", output.error);
    succeeded(without_jdk("expand --into out Main.t"));
    assert!(folder.path("out/tom/library/gom/Term.java").is_file());
}

#[test]
fn a_stack_trace_has_the_users_files_and_lines() {
    let Some(_) = java::javac() else { return };
    let main = main_with("T = a()", "%include { part.tom }", "%match(a()) { a() -> { fail(); } }");
    let part = "\n\nstatic void fail() {\n  throw new IllegalStateException();\n}\n";
    let error = Folder::new(&[("Main.t", &main), ("part.tom", part)]).run("run Main.t").error;
    assert!(
        error.contains("Main.fail(part.tom:4)") && error.contains("Main.main(Main.t:6)"),
        "{error}"
    );
}

#[test]
fn an_edit_of_any_file_shows_in_the_next_run() {
    let Some(_) = java::javac() else { return };
    let main = "import sig.types.*; public class Main { %include { sig/Sig.tom }\n\
        public static void main(String[] args) { System.out.print(`a() + \" \" + Helper.SIZE); } }";
    let helper = |size| format!("class Helper {{ static final int SIZE = {size}; }}");
    let folder =
        Folder::new(&[("Main.t", main), ("Sig.gom", "module Sig abstract syntax T = a() | b()")]);
    folder.write("Helper.java", helper(1));
    assert_eq!(folder.printed(), "a() 1");
    folder.write("Helper.java", helper(2));
    assert_eq!(folder.printed(), "a() 2");
    folder.write(
        "Sig.gom",
        "module Sig abstract syntax T = a() | b() module Sig:rules() { a() -> b() }",
    );
    assert_eq!(folder.printed(), "b() 2");
}

#[test]
fn builds_at_once_a_killed_build_and_a_damaged_cache_do_no_harm() {
    let Some(folder) = with_main("System.out.print(`f(a()));") else { return };
    let cache = tempfile::tempdir().unwrap();
    let command = || {
        let mut command = client::command();
        command.env("XDG_CACHE_HOME", cache.path()).current_dir(&folder.root);
        command
    };
    let run = || assert_eq!(succeeded(crate::run(command(), &folder.root, "run Main.t")), "f(a())");
    let mut killed = command().args(["build", "Main.t"]).stderr(Stdio::null()).spawn().unwrap();
    std::thread::sleep(std::time::Duration::from_millis(1_500));
    killed.kill().and_then(|()| killed.wait()).unwrap();
    std::thread::scope(|scope| _ = [(); 3].map(|()| scope.spawn(run)));
    let entries = ignore::WalkBuilder::new(cache.path()).standard_filters(false).build().flatten();
    let jars: Vec<_> =
        entries.filter(|entry| entry.path().extension() == Some("jar".as_ref())).collect();
    assert!(!jars.is_empty());
    jars.iter().for_each(|jar| std::fs::write(jar.path(), "PK").unwrap());
    run();
}

#[test]
fn an_interrupt_reaches_the_program() {
    use std::io::{BufRead, BufReader};
    let statements = r#"Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("bye")));
        System.out.println("ready"); Thread.sleep(60000);"#;
    let Some(folder) = with_main(statements) else { return };
    let mut child = client::command()
        .current_dir(&folder.root)
        .args(["run", "Main.t"])
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "ready");
    // Windows has no signals, and there the program is a child, which must not be left behind.
    #[cfg(windows)]
    crate::processes::assert_children_end_with(&mut child, 1);
    // A background job inherits an ignored SIGINT, so the test sends the signal that always arrives.
    #[cfg(unix)]
    {
        use rustix::process::{Pid, Signal, kill_process};
        kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
        assert_eq!(lines.next().unwrap(), "bye");
    }
    child.wait().unwrap();
}

#[test]
fn a_folder_and_a_jar_have_all_that_java_needs() {
    let Some(folder) = with_main("System.out.print(`f(a()));") else { return };
    for _ in 0..2 {
        succeeded(folder.run("build --into classes --jar all.jar Main.t"));
        assert_eq!(succeeded(folder.jdk("java", "-cp classes Main")), "f(a())");
        assert_eq!(succeeded(folder.jdk("java", "-jar all.jar")), "f(a())");
    }
}

#[test]
fn a_file_that_we_did_not_write_is_never_overwritten() {
    let Some(folder) = with_main("") else { return };
    for (name, arguments) in [
        ("classes/Main.class", "build --into classes Main.t"),
        ("all.jar", "build --jar all.jar Main.t"),
        ("sources/Main.java", "expand --into sources Main.t"),
    ] {
        folder.write(name, "mine");
        let output = folder.run(arguments);
        assert!(
            output.code == 2 && output.error.replace('\\', "/").contains(name),
            "{}",
            output.error
        );
        assert_eq!(std::fs::read_to_string(folder.path(name)).unwrap(), "mine");
    }
}

#[test]
fn operators_that_differ_only_in_case_never_touch_the_disk_as_files() {
    let Some(_) = java::javac() else { return };
    let folder = Folder::new(&[(
        "Main.t",
        &main_with("T = box() | Box(t:T)", "", "System.out.print(`Box(box()));"),
    )]);
    succeeded(folder.run("build --jar all.jar Main.t"));
    assert_eq!(succeeded(folder.jdk("java", "-jar all.jar")), "Box(box())");
    let cache =
        ignore::WalkBuilder::new(env!("CARGO_TARGET_TMPDIR")).standard_filters(false).build();
    assert!(cache.flatten().all(|entry| entry.file_name() != "Box.class"));
}

#[test]
fn expand_can_leave_out_the_plain_java() {
    let main = main_with("T = a()", "", "Helper.use(`a());");
    let folder = Folder::new(&[
        ("Main.t", &main),
        ("Helper.java", "class Helper { static void use(Object o) { } }"),
    ]);
    succeeded(folder.run("expand --into out Main.t"));
    assert!(folder.path("out/Helper.java").exists());
    succeeded(folder.run("expand --only-generated --into out Main.t"));
    assert!(folder.path("out/Main.java").exists() && !folder.path("out/Helper.java").exists());
}

#[test]
fn a_folder_that_is_tagged_as_a_cache_is_not_searched() {
    let folder = Folder::new(&[("target/Wrong.t", &crate::program("%match(s) { suc() -> { } }"))]);
    assert_eq!(folder.run("check").code, 1);
    folder.write("target/CACHEDIR.TAG", "Signature: 8a477f597d28d172789f06886806bc55");
    succeeded(folder.run("check"));
}
