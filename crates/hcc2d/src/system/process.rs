//! The limits on other processes that open a stranger's file.

use std::process::Child;
use std::time::Duration;

/// Well above what a colour scan of A4 at 600 dpi takes to draw, or a 48-megapixel photo to convert.
pub(super) const MAX_PAGE_TIME: Duration = Duration::from_secs(15);

/// Limits count processor time, so that a busy machine refuses nothing. Each also has a limit on the clock that
/// is this many times as long, for a process that is stuck and does no work.
const PATIENCE: u32 = 20;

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

/// The processor time that a child has used, where the system tells that.
pub(super) fn work_of(child: &Child) -> Option<Duration> {
    /// Linux gives these times in hundredths of a second.
    const TICK: Duration = Duration::from_millis(10);
    let status = std::fs::read_to_string(format!("/proc/{}/stat", child.id())).ok()?;
    // After the program's name, the 12th and 13th fields are its user and system time.
    let ticks = status.rsplit_once(')')?.1.split_whitespace().skip(11).take(2);
    Some(TICK * ticks.map(|count| count.parse::<u32>().ok()).sum::<Option<u32>>()?)
}

/// How much of a limit has been used in `elapsed` on the clock, with `work` on the processors.
/// Several threads at once count as one.
pub(super) fn charged(elapsed: Duration, work: Option<Duration>) -> Duration {
    work.unwrap_or(elapsed).clamp(elapsed / PATIENCE, elapsed)
}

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn waiting_for_the_processor_is_free_for_a_long_while() {
        let charge =
            |elapsed, work| charged(Duration::from_secs(elapsed), Some(Duration::from_secs(work))).as_secs();
        assert_eq!([charge(60, 4), charge(4, 16), charge(400, 0)], [4, 4, 20]);
    }
}
