//! Windows.
#![allow(unsafe_code, reason = "each block makes system calls on values that it owns")]

use std::ffi::OsString;
use std::io;
use std::os::windows::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::ptr::{null, null_mut};
use std::sync::atomic::{AtomicPtr, Ordering};

use windows_sys::Win32::Foundation::*;
use windows_sys::Win32::Storage::FileSystem::{FindClose, FindFirstFileW, WIN32_FIND_DATAW};
use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;
use windows_sys::Win32::System::JobObjects::*;
use windows_sys::Win32::System::Threading::*;

/// The job that this process and all its children are in. The system closes it when this process ends.
static JOB: AtomicPtr<std::ffi::c_void> = AtomicPtr::new(null_mut());

/// Returns how the disk spells the last part of a path, if that is another spelling. `PROGRA~1` is one too.
pub fn true_name(path: &Path) -> Option<PathBuf> {
    // A search would take these for wildcards.
    let name = path
        .file_name()
        .filter(|name| !name.to_string_lossy().contains(['*', '?', '<', '>', '"']))?;
    let wide: Vec<u16> = path.as_os_str().encode_wide().chain([0]).collect();
    let mut found = WIN32_FIND_DATAW::default();
    unsafe {
        let search = FindFirstFileW(wide.as_ptr(), &mut found);
        if search == INVALID_HANDLE_VALUE {
            return None;
        }
        FindClose(search);
    }
    let spelt = OsString::from_wide(found.cFileName.split(|&unit| unit == 0).next()?);
    (spelt != name).then(|| spelt.into())
}

pub fn is_alive(process: i64) -> bool {
    let Ok(id) = u32::try_from(process) else { return false };
    unsafe {
        let handle = OpenProcess(PROCESS_SYNCHRONIZE, FALSE, id);
        if handle.is_null() {
            return GetLastError() == ERROR_ACCESS_DENIED;
        }
        let is_running = WaitForSingleObject(handle, 0) == WAIT_TIMEOUT;
        CloseHandle(handle);
        is_running
    }
}

/// Makes every process that is started from now on end with this one, however this one ends.
pub fn end_children_with_us() {
    unsafe {
        let job = CreateJobObjectW(null(), null());
        JOB.store(job, Ordering::Relaxed);
        set_job_limits(JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE);
        AssignProcessToJobObject(job, GetCurrentProcess());
    }
}

fn set_job_limits(flags: JOB_OBJECT_LIMIT) {
    let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    limits.BasicLimitInformation.LimitFlags = flags;
    let (job, size) = (JOB.load(Ordering::Relaxed), size_of_val(&limits) as u32);
    unsafe {
        SetInformationJobObject(
            job,
            JobObjectExtendedLimitInformation,
            (&raw const limits).cast(),
            size,
        )
    };
}

/// Runs a program, and exits as it does. It shares the console, so Ctrl-C is left to it.
pub fn hand_over(mut program: Command) -> io::Result<ExitCode> {
    extern "system" fn leave_to_program(_event: u32) -> i32 {
        TRUE
    }
    unsafe { SetConsoleCtrlHandler(Some(leave_to_program), TRUE) };
    let status = program.status()?;
    // What a program has started on purpose may outlive it.
    set_job_limits(0);
    std::process::exit(status.code().unwrap_or(1))
}
