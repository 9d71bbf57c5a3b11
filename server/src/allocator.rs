//! Keeps the GNU allocator from holding on to what is freed. Other allocators are left as they are.
#![allow(unsafe_code, reason = "these calls have no precondition, and any thread may make them")]

pub fn configure() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        // By default these grow, until large blocks stay in the heap of whichever thread had them.
        libc::mallopt(libc::M_MMAP_THRESHOLD, 1 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 4 << 20);
    }
}

pub fn return_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::malloc_trim(0);
    }
}
