//! The processes that a test has led to.

use sysinfo::{Pid, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System};

/// Lists each running process with its parent.
fn all() -> Vec<(Pid, Option<Pid>)> {
    let mut system = System::new();
    system.refresh_processes_specifics(
        ProcessesToUpdate::All,
        true,
        ProcessRefreshKind::nothing().without_tasks(),
    );
    let is_running = |process: &&sysinfo::Process| {
        process.status() != ProcessStatus::Zombie && process.name() != "conhost.exe"
    };
    system
        .processes()
        .values()
        .filter(is_running)
        .map(|process| (process.pid(), process.parent()))
        .collect()
}

pub fn children(parent: &std::process::Child) -> Vec<Pid> {
    all()
        .into_iter()
        .filter(|(_, above)| *above == Some(Pid::from_u32(parent.id())))
        .map(|(id, _)| id)
        .collect()
}

/// Kills a process, and waits for its children, which must be this many, to end by themselves.
#[track_caller]
pub fn assert_children_end_with(parent: &mut std::process::Child, count: usize) {
    let children = children(parent);
    assert_eq!(children.len(), count);
    parent.kill().unwrap();
    let have_ended = |_| {
        std::thread::sleep(std::time::Duration::from_millis(100));
        all().iter().all(|(id, _)| !children.contains(id))
    };
    assert!((0..600).any(have_ended));
}
