//! Changes on the disk that once left a squiggle stale.

use std::fs;

use serde_json::json;

use crate::client::{self, Client};
use crate::screen::Screen;
use crate::{Folder, TERM, USER};

const LOST: &[&str] = &["Main.t: include-not-found"];
const BROKEN: &[&str] = &["Main.t: unknown-operator"];
const OTHER_TERM: &str = "module Term abstract syntax T = tip()";

fn open(folder: &Folder, mut client: Client, name: &str) -> Screen {
    assert_eq!(client.open(&folder.url(name), USER).latest(&folder.url(name)), [json!(null); 0]);
    Screen::new(client)
}

#[test]
fn a_folder_with_a_dot_is_moved_away_and_back() {
    let folder = Folder::new(&[("project/sig.v1/Term.gom", TERM)]);
    let mut screen = open(&folder, folder.serve_in("project"), "project/Main.t");
    fs::rename(folder.path("project/sig.v1"), folder.path("away")).unwrap();
    screen.expect(LOST);
    fs::rename(folder.path("away"), folder.path("project/sig.v2")).unwrap();
    screen.expect(&[]);
    if crate::is_wine() {
        return;
    }
    folder.write("project/sig.v2/Term.gom", OTHER_TERM);
    screen.expect(BROKEN);
}

#[test]
fn an_outer_folder_is_removed_and_restored() {
    let folder = Folder::new(&[
        ("project/tom.toml", "include-paths = ['../outer/lib']"),
        ("outer/lib/Term.gom", TERM),
    ]);
    let mut screen = open(&folder, folder.serve_in("project"), "project/Main.t");
    for _ in 0..2 {
        fs::remove_dir_all(folder.path("outer")).unwrap();
        screen.expect(LOST);
        folder.write("outer/lib/Term.gom", TERM);
        screen.expect(&[]);
    }
}

#[test]
fn a_file_changes_under_a_link_and_the_link_changes() {
    if !crate::has_links() {
        return;
    }
    let folder = Folder::new(&[("one/Term.gom", TERM), ("other/Term.gom", TERM)]);
    folder.link("project/sig", "../one");
    let mut screen = open(&folder, folder.serve_in("project"), "project/Main.t");
    folder.write("one/Term.gom", OTHER_TERM);
    screen.expect(BROKEN);
    fs::remove_file(folder.path("project/sig")).unwrap();
    folder.link("project/sig", "../other");
    screen.expect(&[]);
}

#[test]
fn a_nearer_module_appears_under_a_guessed_root() {
    let folder = Folder::new(&[("build.xml", ""), ("far/Term.gom", TERM), ("app/sig/.keep", "")]);
    let mut screen =
        open(&folder, Client::start(client::command(), None, json!({})).0, "app/Main.t");
    folder.write("app/sig/Term.gom", OTHER_TERM);
    screen.expect(BROKEN);
}

#[test]
fn settings_above_the_workspace_come_change_and_go() {
    let folder = Folder::new(&[("deep/project/Main.t", USER)]);
    let mut screen = Screen::new(folder.serve_in("deep/project"));
    screen.client.open(&folder.url("deep/project/Main.t"), USER);
    screen.expect(LOST);
    folder.write("tom.toml", "severity.include-not-found = 'off'");
    screen.expect(&[]);
    folder.write("tom.toml", "");
    screen.expect(LOST);
    folder.write("deep/tom.toml", "exclude = ['project']");
    screen.expect(&[]);
    fs::remove_file(folder.path("deep/tom.toml")).unwrap();
    screen.expect(LOST);
}

#[cfg(unix)]
#[test]
fn an_unreadable_folder_costs_only_itself() {
    use std::os::unix::fs::PermissionsExt;
    use std::os::unix::process::CommandExt;
    use std::process::Command;
    let folder = Folder::new(&[("Term.gom", TERM), ("locked/Term.gom", TERM)]);
    let permit = |path: &std::path::Path, mode| {
        fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap()
    };
    permit(&folder.path("locked"), 0o000);
    let mut command = client::command();
    // Root reads everything, and another user may not reach the binary where it was built.
    if rustix::process::geteuid().is_root() {
        const NOBODY: u32 = 65_534;
        permit(folder.root.parent().unwrap(), 0o755);
        assert!(
            Command::new("cp")
                .arg(command.get_program())
                .arg(folder.path("server"))
                .status()
                .unwrap()
                .success()
        );
        command = Command::new(folder.path("server"));
        command.env_remove("TOM_HOME").uid(NOBODY);
    }
    let mut screen =
        open(&folder, Client::start(command, Some(&folder.root), json!({})).0, "Main.t");
    fs::remove_file(folder.path("Term.gom")).unwrap();
    screen.expect(LOST);
    permit(&folder.path("locked"), 0o755);
    screen.expect(&[]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_change_is_seen_though_the_queue_overflows() {
    use rustix::process::{Pid, Signal, kill_process};
    let folder = Folder::new(&[("Term.gom", TERM)]);
    let mut screen = open(&folder, folder.serve(), "Main.t");
    let room: usize = fs::read_to_string("/proc/sys/fs/inotify/max_queued_events")
        .unwrap()
        .trim()
        .parse()
        .unwrap();
    let server = Pid::from_child(&screen.client.process);
    kill_process(server, Signal::STOP).unwrap();
    // Each is two events or more, and no two in a row are alike.
    (0..room).for_each(|count| folder.write(&format!("noise{}", count % 2), "x"));
    folder.write("Term.gom", OTHER_TERM);
    kill_process(server, Signal::CONT).unwrap();
    screen.expect(BROKEN);
}

#[cfg(target_os = "linux")]
#[test]
fn only_the_folders_that_matter_are_watched() {
    use std::os::unix::fs::MetadataExt;
    let folder = Folder::new(&[
        (".gitignore", "target/"),
        (".git/objects/00/a", ""),
        ("node_modules/left/index.js", ""),
        ("target/classes/A.class", ""),
        ("src/Plain.java", "class Plain { }"),
    ]);
    let mut screen = Screen::new(folder.serve_with(crate::screen::with_progress()).0);
    screen.finish_check();
    let descriptors = fs::read_dir(format!("/proc/{}/fdinfo", screen.client.process.id())).unwrap();
    let watches: String =
        descriptors.filter_map(|entry| fs::read_to_string(entry.unwrap().path()).ok()).collect();
    let is_watched = |name: &str| {
        watches.contains(&format!(" ino:{:x} ", folder.path(name).metadata().unwrap().ino()))
    };
    assert!(is_watched("src"));
    assert_eq!(
        [".git", ".git/objects", "node_modules", "node_modules/left", "target"].map(is_watched),
        [false; 5]
    );
}
