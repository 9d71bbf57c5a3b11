//! Linux and macOS.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use rustix::process::{Pid, test_kill_process};

use super::{IGNORES_CASE, differ_in_case_only};
use crate::paths::name_of;

/// Returns how the disk spells the last part of a path, if that is another spelling.
pub fn true_name(path: &Path) -> Option<PathBuf> {
    let real = IGNORES_CASE.then(|| path.canonicalize().ok())??;
    differ_in_case_only(name_of(&real), name_of(path)).then(|| name_of(&real).into())
}

pub fn is_alive(process: i64) -> bool {
    let process = i32::try_from(process).ok().filter(|&id| id > 0).and_then(Pid::from_raw);
    process.is_some_and(|process| test_kill_process(process) != Err(rustix::io::Errno::SRCH))
}

/// Here each child ends by itself, when its input closes or when it is sent a signal for our death.
pub fn end_children_with_us() {}

/// The program takes this process's place, so signals and the exit code are its own.
pub fn hand_over(mut program: Command) -> io::Result<ExitCode> {
    Err(std::os::unix::process::CommandExt::exec(&mut program))
}
