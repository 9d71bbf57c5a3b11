//! Tests of listings, ignore rules and settings.

use std::fs;
use std::path::PathBuf;

use super::*;
use crate::files::{Disk, Files};

fn project(most_listed: usize) -> (Files, PathBuf, tempfile::TempDir) {
    let guard = tempfile::tempdir().unwrap();
    let root = crate::paths::resolve_links(guard.path());
    for folder in ["a", "b", "c"] {
        fs::create_dir(root.join(folder)).unwrap();
        fs::write(root.join(folder).join("A.t"), "").unwrap();
    }
    let mut files = Files::new(Disk::default());
    files.configure(
        Configuration::new(vec![root.clone()], Settings::default()).listing_at_most(most_listed),
    );
    (files, root, guard)
}

#[test]
fn a_new_folder_is_the_only_one_that_is_listed() {
    let (mut files, root, _guard) = project(100);
    assert_eq!(files.projects().project_files(None).len(), 3);
    // Nobody tells of this one, so only a walk of everything would find it.
    fs::write(root.join("a/Untold.t"), "").unwrap();
    fs::create_dir(root.join("new")).unwrap();
    fs::write(root.join("new/B.t"), "").unwrap();
    assert!(files.disk().touch(&root.join("new")));
    files.disk_changed();
    let names: Vec<String> = files
        .projects()
        .project_files(None)
        .iter()
        .map(|listed| listed.file.name().into())
        .collect();
    assert_eq!(names, ["A.t", "A.t", "A.t", "B.t"]);
}

#[test]
fn a_file_of_no_interest_changes_nothing() {
    let (files, root, _guard) = project(100);
    files.projects().project_files(None);
    fs::write(root.join("a/A.class"), "").unwrap();
    assert!(!files.disk().touch(&root.join("a/A.class")));
}

#[test]
fn a_listing_that_stops_says_so() {
    for (most_listed, count, problems) in [(7, 3, 0), (6, 2, 1)] {
        let (files, _, _guard) = project(most_listed);
        assert_eq!(
            (files.projects().project_files(None).len(), files.projects().listing_problems().len()),
            (count, problems)
        );
    }
}
