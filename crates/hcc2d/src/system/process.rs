//! The limits on other processes that open a stranger's file.

use std::process::Child;
use std::time::Duration;

/// Well above what a colour scan of A4 at 600 dpi takes to draw, or a 48-megapixel photo to convert.
pub(super) const MAX_PAGE_TIME: Duration = Duration::from_secs(15);
pub(super) const MAX_GIBIBYTES: u64 = 2;

/// Bounds a child's memory, and the files that it writes.
#[cfg(target_os = "linux")]
pub(super) fn confine(child: &Child) {
    use rustix::process::{Pid, Resource, Rlimit, getrlimit, prlimit};
    // Running out of memory aborts, which must not leave a core file of that size.
    for (resource, most) in
        [(Resource::Data, MAX_GIBIBYTES << 30), (Resource::Fsize, 1 << 30), (Resource::Core, 0)]
    {
        let limit = getrlimit(resource);
        let lowered = Rlimit { current: Some(limit.current.unwrap_or(most).min(most)), ..limit };
        // Lowering a limit fails only if the child has already gone.
        let _ = prlimit(Some(Pid::from_child(child)), resource, lowered);
    }
}

/// Other systems take no such limits from outside, so there a helper watches its own memory.
#[cfg(not(target_os = "linux"))]
pub(super) fn confine(_: &Child) {}

/// Whether this process has passed the limit that Linux would have held it to.
#[cfg(feature = "documents")]
pub(super) fn has_too_much_memory() -> bool {
    #[cfg(any(windows, target_os = "macos"))]
    return memory_stats::memory_stats().is_some_and(|used| used.physical_mem as u64 > MAX_GIBIBYTES << 30);
    #[cfg(not(any(windows, target_os = "macos")))]
    false
}

/// A child that is stopped when this is dropped.
pub(super) struct Leashed(pub Child);

impl Drop for Leashed {
    fn drop(&mut self) {
        // Either fails only if the child has already gone.
        let _ = (self.0.kill(), self.0.wait());
    }
}
