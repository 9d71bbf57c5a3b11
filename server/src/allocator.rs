//! Tunes the GNU allocator. Other allocators are left as they are.
#![allow(unsafe_code, reason = "these calls have no precondition, and any thread may make them")]

/// For a process that lives long, and should not hold on to what is freed.
pub fn favour_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        // By default these grow, until large blocks stay in the heap of whichever thread had them.
        libc::mallopt(libc::M_MMAP_THRESHOLD, 1 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 4 << 20);
    }
}

/// Tunes the allocator for a process that ends soon.
pub fn favour_speed() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        // By default a thread's heap grows by a system call for each page.
        libc::mallopt(libc::M_TOP_PAD, 64 << 20);
    }
}

pub fn return_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::malloc_trim(0);
    }
}
