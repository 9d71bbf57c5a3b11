//! JDKs and jars as people have them.

use std::path::Path;

use crate::{Folder, Output, client, expect_codes, java, run};

/// A program with one error, on its third line. Nothing may be said of the unresolved argument on
/// the second.
const PROGRAM: &str = "import org.absent.*; class Main { %include { int.tom }
  java.util.List<String> names = java.util.Arrays.asList(Far.name()); int first = java.util.Collections.max(Far.all());
  int wrong = \"\"; }";

fn check_with(folder: &Folder, variables: &[(&str, &Path)]) -> Output {
    let mut command = client::command();
    command.envs(variables.iter().copied());
    run(command, &folder.root, "check --java --format concise")
}

#[track_caller]
fn assert_one_error(output: Output) {
    let errors: Vec<&str> = output.out.lines().filter(|line| line.contains("error[")).collect();
    assert!(
        matches!(errors[..], [only] if only.starts_with("Main.t:3:")),
        "{}{}",
        output.out,
        output.error
    );
}

#[test]
fn each_installed_jdk_gives_the_same_verdict() {
    let folder = Folder::new(&[("Main.t", PROGRAM)]);
    for home in java::other_jdks() {
        assert_one_error(check_with(&folder, &[("JAVA_HOME", &home)]));
    }
}

#[test]
fn the_user_may_choose_a_collector() {
    let Some(_) = java::javac() else { return };
    let folder = Folder::new(&[("Main.t", PROGRAM)]);
    for variable in ["JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"] {
        assert_one_error(check_with(&folder, &[(variable, "-XX:+UseParallelGC".as_ref())]));
    }
    let broken =
        check_with(&folder, &[("JAVA_TOOL_OPTIONS", "-XX:+UseParallelGC -XX:+UseG1GC".as_ref())]);
    assert!(broken.code == 2 && broken.error.contains("collector"), "{}", broken.error);
}

#[cfg(unix)]
#[test]
fn a_shim_is_called_by_its_name_and_followed_across_a_switch() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::new(&[("Main.t", PROGRAM), ("jre/bin/java", "")]);
    folder.write("manager", "#!/bin/sh\nexec \"$CHOSEN/bin/${0##*/}\" \"$@\"\n");
    std::fs::set_permissions(folder.path("manager"), std::fs::Permissions::from_mode(0o755))
        .unwrap();
    folder.link("shims/javac", "../manager");
    let path =
        std::path::PathBuf::from(format!("{}:/usr/bin:/bin", folder.path("shims").display()));
    // The newest comes first, since an older JVM cannot load what it compiled.
    for home in java::other_jdks().iter().rev() {
        assert_one_error(check_with(
            &folder,
            &[("PATH", &path), ("JAVA_HOME", &folder.path("jre")), ("CHOSEN", home)],
        ));
    }
}

#[test]
fn the_source_level_allows_older_java() {
    let Some(_) = java::javac() else { return };
    let main = "class Main { %gom { module M abstract syntax T = var() } static int yield(int k) { return yield(k); } }";
    let folder =
        Folder::new(&[("Main.t", main), ("tom.toml", include_str!("../formats/version-3.toml"))]);
    assert_eq!(folder.run("check --java --format concise").out, "");
    folder.write("tom.toml", "source-level = 999");
    assert!(folder.run("check --java").error.contains("`source-level` is 999"));
}

fn jar_with_field(field: &str) -> Vec<u8> {
    java::jar(&[(
        "lib/Tool.java",
        &format!("package lib; public class Tool {{ public static int {field}; }}"),
    )])
}

fn user_of(field: &str) -> String {
    format!("class Main {{ %include {{ int.tom }} int n = lib.Tool.{field}; }}")
}

#[test]
fn the_nearest_jar_wins() {
    let Some(_) = java::javac() else { return };
    let folder = Folder::new(&[]);
    for name in ["one", "two"] {
        folder.write(&format!("{name}/src/Main.t"), user_of(name));
        folder.write(&format!("{name}/lib/tool.jar"), jar_with_field(name));
    }
    assert_eq!(folder.run("check --java --format concise").out, "");
}

#[test]
fn the_class_path_takes_a_home_folder_and_a_star() {
    let Some(_) = java::javac() else { return };
    let (home, folder) = (Folder::new(&[]), Folder::new(&[("Main.t", &user_of("one"))]));
    home.write("jars/tool.jar", jar_with_field("one"));
    folder.write("tom.toml", "class-path = ['~/jars/*']");
    let output = check_with(&folder, &[("HOME", &home.root), ("USERPROFILE", &home.root)]);
    assert_eq!((&*output.out, output.code), ("", 0), "{}", output.error);
}

#[test]
fn the_settings_of_version_2_still_apply() {
    let Some(_) = java::javac() else { return };
    let folder = Folder::new(&[
        ("project/tom.toml", include_str!("../formats/version-2.toml")),
        ("project/Main.t", &user_of("one + far.Away.two")),
        ("sources/far/Away.java", "package far; public class Away { public static int two; }"),
    ]);
    folder.write("jars/tool.jar", jar_with_field("one"));
    let output = run(client::command(), &folder.path("project"), "check --java --format concise");
    assert_eq!((&*output.out, output.code), ("", 0), "{}", output.error);
}

#[test]
fn javac_runs_again_when_a_java_file_or_a_jar_changes() {
    let Some(_) = java::javac() else { return };
    let text = user_of("one + Helper.up()");
    let folder = Folder::new(&[("Main.t", &text), ("Helper.java", "class Helper { }")]);
    folder.write("tool.jar", jar_with_field("one"));
    let params =
        serde_json::json!({ "initializationOptions": { "java": { "server": "/no/jdtls" } } });
    let (mut client, uri) = (
        client::Client::start(java::trusting(), Some(&folder.root), params).0,
        folder.url("Main.t"),
    );
    client.open(&uri, &text).notify("textDocument/didSave", client::at(&uri, [0, 0]));
    expect_codes(&mut client, &uri, &["java"]);
    folder.write("Helper.java", "class Helper { static int up() { return 1; } }");
    expect_codes(&mut client, &uri, &[]);
    std::fs::remove_file(folder.path("tool.jar")).unwrap();
    expect_codes(&mut client, &uri, &["missing-library"]);
}
