//! What each operating system does in its own way: the case of file names, and the lives of processes.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod native;

pub use native::{end_children_with_us, hand_over, is_alive, true_name};

/// Whether the system's disks take `a.t` and `A.t` for one file, as they do unless they are set up otherwise.
pub const IGNORES_CASE: bool = cfg!(any(windows, target_os = "macos"));

/// Whether two names or paths would be the same file on such a disk, though they are spelt differently.
pub fn differ_in_case_only(one: &str, other: &str) -> bool {
    one != other && one.len() == other.len() && one.to_lowercase() == other.to_lowercase()
}

/// Returns the spelling under which names that the system takes for one are equal.
pub fn folded(name: &str) -> std::borrow::Cow<'_, str> {
    if IGNORES_CASE { name.to_lowercase().into() } else { name.into() }
}
