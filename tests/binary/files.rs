//! Which files `check` takes: through links, past ignore files, and each once.

use std::process::Command;

use crate::{Folder, TERM, USER, client, program, run};

fn git(folder: &Folder, repository: &str, arguments: &str) {
    let mut git = Command::new("git");
    git.env("GIT_CONFIG_GLOBAL", "/dev/null").env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE");
    assert_eq!(run(git, &folder.path(repository), arguments).code, 0, "git {arguments}");
}

fn has_git() -> bool {
    let runs = Command::new("git").arg("--version").output().is_ok_and(|it| !it.stdout.is_empty());
    if !runs {
        crate::java::tell_of_skip("git");
    }
    runs
}

/// The paths that have a diagnostic.
fn faulty(folder: &Folder, current: &str, paths: &str) -> Vec<String> {
    let output =
        run(client::command(), &folder.path(current), &format!("check --format concise {paths}"));
    output.out.lines().map(|line| line.split(':').next().unwrap().to_owned()).collect()
}

const WRONG: &str = "class Wrong { %rule { } }";

#[test]
fn links_are_followed_and_each_file_is_seen_once() {
    if !crate::has_links() {
        return;
    }
    let folder = Folder::new(&[
        ("project/tom.toml", ""),
        ("project/real/A.t", WRONG),
        ("elsewhere/B.t", WRONG),
        ("beside/C.t", WRONG),
    ]);
    folder.link("project/src", "../elsewhere");
    folder.link("project/again", "real");
    folder.link("project/Alias.t", "real/A.t");
    folder.link("project/real/loop", "..");
    folder.link("elsewhere/up", "..");
    folder.link("project/Self.t", "Self.t");
    folder.link("project/Broken.t", "nothing");
    assert_eq!(faulty(&folder, "project", "."), ["real/A.t", "src/B.t"]);
    assert_eq!(faulty(&folder, "project", "src"), ["src/B.t"]);
    assert_eq!(faulty(&folder, "project", "Alias.t real again"), ["Alias.t"]);
}

#[test]
fn a_linked_folder_has_the_settings_and_the_includes_of_its_project() {
    if !crate::has_links() {
        return;
    }
    let folder = Folder::new(&[
        ("project/tom.toml", "exclude = ['src/Old.t']\n[severity]\narity = 'off'"),
        (
            "project/lib/part.tom",
            "%typeterm P { implement { P } is_sort(t) { true } } %op P p() { is_fsym(t) { true } }",
        ),
        ("project/Term.gom", TERM),
        ("outside/Old.t", WRONG),
        ("outside/User.t", USER),
        ("outside/Main.t", "class Main { %include { ../lib/part.tom } %match(s) { p(x) -> { } } }"),
    ]);
    folder.link("project/src", "../outside");
    let output = run(client::command(), &folder.path("project"), "check");
    assert_eq!((&*output.out, &*output.error), ("", "Checked 4 files: 0 errors, 0 warnings\n"));
}

#[test]
fn one_fragment_under_two_names_declares_once() {
    if !crate::has_links() {
        return;
    }
    let folder =
        Folder::new(&[("Main.t", &program("%include { other.tom } %include { lib/numbers.tom }"))]);
    folder.link("other.tom", "numbers.tom");
    folder.link("lib", ".");
    assert_eq!(folder.run("check").error, "Checked 2 files: 0 errors, 0 warnings\n");
}

#[test]
fn ignore_files_count_from_the_repository_down_and_spare_what_is_tracked() {
    let names =
        ["A.t", "gen/Kept.t", "gen/Made.t", "sub/Made.g.t", "sub/Kept.g.t", "sub/Private.t"];
    let folder = Folder::new(&[(".gitignore", "*"), ("repo/.gitignore", "gen/\n*.g.t")]);
    names.iter().for_each(|name| folder.write(&format!("repo/{name}"), WRONG));
    assert_eq!(faulty(&folder, "repo", "."), ["A.t", "sub/Private.t"]);
    if !has_git() {
        return;
    }
    for options in ["", " --object-format=sha256"] {
        git(&folder, "repo", &format!("init --quiet{options}"));
        git(&folder, "repo", "add --force gen/Kept.t sub/Kept.g.t");
        folder.write("repo/.git/info/exclude", "Private.t");
        assert_eq!(faulty(&folder, "repo", "."), ["A.t", "gen/Kept.t", "sub/Kept.g.t"]);
        assert_eq!(faulty(&folder, "repo/sub", "."), ["Kept.g.t"]);
        std::fs::remove_dir_all(folder.path("repo/.git")).unwrap();
    }
    // A home folder that is a repository, and ignores all that is in it.
    git(&folder, "", "init --quiet");
    assert_eq!(faulty(&folder, "repo", "."), ["A.t", "sub/Private.t"]);
}

#[test]
fn a_check_of_no_file_says_why() {
    let folder = Folder::new(&[
        ("empty/notes.txt", ""),
        ("ignored/.gitignore", "*.t"),
        ("ignored/A.t", WRONG),
        ("excluded/tom.toml", "exclude = ['*.t']"),
        ("excluded/A.t", WRONG),
        ("plain/A.java", "class A { }"),
    ]);
    for (name, reason) in [
        ("empty", "there is no `.t`"),
        ("ignored", "ignored by `ignored/.gitignore`"),
        ("excluded", "`exclude` leaves out 1 file"),
        ("plain", "plain Java"),
    ] {
        let output = folder.run(&format!("check --format json {name}"));
        assert!(
            output.error.starts_with("warning: no file was checked: ")
                && output.error.contains(reason),
            "{}",
            output.error
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn check_opens_each_file_once() {
    use inotify::{EventMask, Inotify, WatchMask};
    let folder = Folder::new(&[
        ("Main.t", &program("%include { term/Term.tom } `one(1)")),
        ("signature.gom", TERM),
        ("Plain.java", "class Plain { }"),
        ("binary.t", "\0\0\0\x01"),
    ]);
    let mut inotify = Inotify::init().unwrap();
    // The closings keep two openings in a row from being merged.
    inotify.watches().add(&folder.root, WatchMask::OPEN | WatchMask::CLOSE).unwrap();
    assert_eq!(folder.run("check").code, 1);
    let mut buffer = [0; 1 << 14];
    let opened =
        inotify.read_events(&mut buffer).unwrap().filter(|event| event.mask == EventMask::OPEN);
    let mut names: Vec<_> = opened.filter_map(|event| event.name).collect();
    names.sort();
    assert_eq!(names, ["Main.t", "Plain.java", "binary.t", "numbers.tom", "signature.gom"]);
}

#[test]
fn a_work_tree_obeys_the_shared_and_the_global_ignore_files_and_keeps_tracked_hidden_files() {
    if !has_git() {
        return;
    }
    let folder = Folder::new(&[("repo/.hidden/Tracked.t", WRONG), ("home/git/ignore", "Global.t")]);
    git(&folder, "repo", "init --quiet");
    git(&folder, "repo", "add .");
    git(&folder, "repo", "-c user.name=test -c user.email=test commit --quiet --message start");
    git(&folder, "repo", "worktree add --quiet ../tree");
    folder.write("repo/.git/info/exclude", "Shared.t");
    ["Shared.t", "Global.t", ".other/Untracked.t"]
        .iter()
        .for_each(|name| folder.write(&format!("tree/{name}"), WRONG));
    let mut command = client::command();
    command.env("HOME", folder.path("home")).env("XDG_CONFIG_HOME", folder.path("home"));
    let output = run(command, &folder.path("tree"), "check --format concise").out;
    assert!(output.starts_with(".hidden/Tracked.t:") && output.lines().count() == 1, "{output}");
}
