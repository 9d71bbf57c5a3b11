//! The one rule: a result stands until something that it read changes.

use std::cell::Cell;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::*;
use crate::text::Columns;

thread_local!(static RUNS: Cell<usize> = const { Cell::new(0) });

static LENGTH: Query<PathBuf, Option<usize>> =
    Query::compared(|files, path| Some(files.text(&files.find(path)?).ok()?.len()));

/// A query that counts how often it is computed.
static IS_LONG: Query<PathBuf, bool> = Query::new(|files, path| {
    RUNS.set(RUNS.get() + 1);
    *LENGTH.get(files, path) > Some(3)
});

static COPY: Query<PathBuf, String> = Query::large(|files, path| {
    files.text(&files.identify(path)).map(|text| text.to_string()).unwrap_or_default()
});

struct Scratch {
    files: Files,
    path: PathBuf,
    _guard: tempfile::TempDir,
}

impl Scratch {
    fn new() -> Self {
        let guard = tempfile::tempdir().unwrap();
        let path = crate::paths::resolve_links(guard.path()).join("folder/A.t");
        Self { files: Files::new(Disk::default()), path, _guard: guard }
    }

    fn write(&self, text: &str) {
        fs::create_dir_all(self.path.parent().unwrap()).unwrap();
        fs::write(&self.path, text).unwrap();
    }

    fn touch(&mut self, path: &Path) {
        assert!(self.files.disk().touch(path));
        self.files.disk_changed();
    }

    fn type_in(&mut self, text: &str) {
        assert!(self.files.edit(&self.path, 0, [TextChange { range: None, text }], Columns::Utf8));
    }

    /// Returns the query's answer, and how often the query has been computed.
    fn ask(&self) -> (bool, usize) {
        (*IS_LONG.get(&self.files, &self.path), RUNS.get())
    }
}

#[test]
fn a_file_that_was_not_found_is_recorded_too() {
    let mut scratch = Scratch::new();
    assert_eq!(scratch.ask(), (false, 1));
    scratch.write("long");
    assert_eq!(scratch.ask(), (false, 1));
    scratch.touch(scratch.path.clone().parent().unwrap());
    assert_eq!(scratch.ask(), (true, 2));
}

#[test]
fn an_equal_result_leaves_its_readers_standing_and_still_follows_typing() {
    let mut scratch = Scratch::new();
    scratch.write("long");
    assert_eq!(scratch.ask(), (true, 1));
    scratch.files.open(&scratch.path.clone(), 0, "same");
    assert_eq!(scratch.ask(), (true, 1));
    scratch.type_in("size");
    assert_eq!(scratch.ask(), (true, 1));
    scratch.type_in("no");
    assert_eq!(scratch.ask(), (false, 2));
    scratch.files.close(&scratch.path.clone());
    assert_eq!(scratch.ask(), (true, 3));
}

#[test]
fn old_forked_and_saved_views_have_their_own_answers() {
    let mut scratch = Scratch::new();
    scratch.write("disk");
    scratch.files.open(&scratch.path.clone(), 0, "old");
    let old = scratch.files.clone();
    scratch.type_in("the newest");
    let mut fork = scratch.files.fork();
    fork.open(&scratch.path, 0, "imagined");
    let views = [&scratch.files, &old, &fork, &scratch.files.as_saved()];
    for _ in 0..2 {
        assert_eq!(views.map(|files| *LENGTH.get(files, &scratch.path)), [10, 3, 8, 4].map(Some));
    }
}

#[test]
fn a_large_result_lives_while_it_is_held() {
    let scratch = Scratch::new();
    scratch.write("text");
    let job = scratch.files.holding_nothing();
    let first = COPY.get(&job, &scratch.path);
    job.hold(&first);
    let weak = Arc::downgrade(&first);
    drop(first);
    assert_eq!(Arc::as_ptr(&COPY.get(&scratch.files, &scratch.path)), weak.as_ptr());
    drop(job);
    assert_eq!(
        (weak.strong_count(), COPY.get(&scratch.files, &scratch.path).as_str()),
        (0, "text")
    );
}

#[test]
fn polling_sees_what_no_watcher_reports() {
    struct Refusing;
    impl Watcher for Refusing {
        fn watch(&self, _: &Path) -> bool {
            false
        }
        fn unwatch(&self, _: &Path) {}
    }
    let mut scratch = Scratch::new();
    scratch.files.disk().watch_with(Box::new(Refusing));
    let folder = scratch.path.parent().unwrap().to_owned();
    type Step<'a> = &'a dyn Fn(&Scratch);
    let steps: [(Step, _, _); 5] = [
        (&|_| {}, None, 0),
        (&|scratch| scratch.write("one"), Some(3), 1),
        (&|scratch| scratch.write("three"), Some(5), 1),
        (&|_| fs::write(folder.join("B.t"), "").unwrap(), Some(5), 2),
        (&|_| fs::remove_dir_all(&folder).unwrap(), None, 0),
    ];
    for (number, (step, length, count)) in steps.into_iter().enumerate() {
        step(&scratch);
        assert_eq!(scratch.files.disk().poll(), number > 0);
        scratch.files.disk_changed();
        assert_eq!(
            (
                *LENGTH.get(&scratch.files, &scratch.path),
                scratch.files.projects().files_in(&folder).len()
            ),
            (length, count)
        );
        assert!(!scratch.files.disk().poll());
    }
}

#[test]
fn the_reason_is_typed_and_a_change_under_a_text_is_noticed() {
    let scratch = Scratch::new();
    scratch.write("text");
    let folder = scratch.path.parent().unwrap();
    fs::write(folder.join("binary"), "\0\0\0\x01").unwrap();
    let reason = |path: &Path| scratch.files.text(&scratch.files.identify(path)).unwrap_err();
    let reasons = [reason(folder), reason(&folder.join("binary")), reason(&folder.join("none"))];
    assert_eq!(reasons, [Unreadable::Folder, Unreadable::Binary, Unreadable::Missing]);

    let text = scratch.files.text(&scratch.files.identify(&scratch.path)).unwrap();
    assert!(!scratch.files.is_outdated(&text));
    scratch.write("next");
    assert!(scratch.files.is_outdated(&text));
}

#[test]
fn what_a_batch_holds_lasts_through_the_next_and_no_longer() {
    let batches = super::Batches::new(&Scratch::new().files, 2);
    let value = Arc::new(());
    batches.next_view().hold(&value);
    let is_held = [(); 3].map(|()| {
        drop(batches.next_view());
        Arc::strong_count(&value) > 1
    });
    assert_eq!(is_held, [true, true, false]);
}

#[test]
fn a_change_that_is_reported_in_another_case_is_seen_where_case_is_ignored() {
    let folder = tempfile::tempdir().unwrap();
    let path = crate::paths::resolve_links(folder.path()).join("Sub").join("Term.gom");
    std::fs::create_dir(path.parent().unwrap()).unwrap();
    std::fs::write(&path, "").unwrap();
    let disk = super::Disk::default();
    let file = disk.place(&path);
    assert_eq!(disk.entry(&file), super::Entry::File);
    std::fs::remove_dir_all(path.parent().unwrap()).unwrap();
    disk.touch_spelled(&folder.path().join("SUB").join("term.GOM"));
    assert_eq!(disk.entry(&file) == super::Entry::Missing, crate::system::IGNORES_CASE);
}
