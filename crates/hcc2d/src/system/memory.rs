//! The memory that the pictures of one batch share.

use std::sync::{Arc, Condvar, Mutex, PoisonError};

/// Pictures are read side by side while they need no more than this together. A larger one is read alone.
const SHARED_BYTES: u64 = 2 << 30;

/// The address space that a thread takes before it does any work: its stack, and its allocator's arena.
const THREAD_BYTES: u64 = 67 << 20;

/// The program itself, its main thread, and results that wait to be printed.
const PROGRAM_BYTES: u64 = THREAD_BYTES + (96 << 20);

/// Under a tight cap, ordinary photos are still tried.
const MIN_PICTURE_BYTES: u64 = 128 << 20;

/// The system's cap on this process's memory, as set by `ulimit -v` or `ulimit -d`.
fn cap() -> Option<u64> {
    #[cfg(target_os = "linux")]
    {
        use rustix::process::{Resource, getrlimit};
        [Resource::As, Resource::Data].into_iter().filter_map(|resource| getrlimit(resource).current).min()
    }
    #[cfg(not(target_os = "linux"))]
    None
}

/// `wanted`, or fewer if they would take more than a third of the cap.
pub(super) fn affordable_threads(wanted: usize) -> usize {
    cap().map_or(wanted, |cap| wanted.min((cap / 3 / THREAD_BYTES) as usize)).max(1)
}

pub(super) fn left_for_pictures(threads: usize) -> u64 {
    let taken = PROGRAM_BYTES + THREAD_BYTES * threads as u64;
    cap().map_or(u64::MAX, |cap| cap.saturating_sub(taken).max(MIN_PICTURE_BYTES))
}

/// Has the allocator keep one picture's memory for the next. Fresh pages cost up to a fifth of a batch's time.
///
/// The GNU allocator keeps blocks up to the size of the largest that was ever freed, if that is under 32 MiB.
pub(super) fn keep_freed_blocks() {
    if cfg!(target_env = "gnu") && cap().is_none() {
        let mut untouched = Vec::<u8>::new();
        let _ = untouched.try_reserve_exact(31 << 20);
        std::hint::black_box(&untouched);
    }
}

/// How many pictures that need `bytes` each may be read side by side.
#[cfg(feature = "documents")]
pub(super) fn pictures_at_once(bytes: u64, limit: u64) -> usize {
    (limit.min(SHARED_BYTES) / bytes.max(1)) as usize
}

/// Lends memory to jobs. Only one thread at a time may borrow, or two could wait for each other.
pub(super) struct Bank {
    total: u64,
    lent: Mutex<u64>,
    repaid: Condvar,
}

/// Memory that goes back to the bank when this is dropped.
pub(super) struct Loan {
    bank: Arc<Bank>,
    bytes: u64,
}

impl Bank {
    pub fn new(limit: u64) -> Arc<Bank> {
        let total = limit.min(SHARED_BYTES);
        Arc::new(Bank { total, lent: Mutex::new(0), repaid: Condvar::new() })
    }

    /// Waits until `bytes` are free, or nothing is lent at all.
    pub fn borrow(self: &Arc<Self>, bytes: u64) -> Loan {
        let mut loan = Loan { bank: Arc::clone(self), bytes: 0 };
        loan.raise_to(bytes);
        loan
    }
}

impl Loan {
    pub fn raise_to(&mut self, bytes: u64) {
        let (bank, more) = (&self.bank, bytes.saturating_sub(self.bytes));
        let lent = bank.lent.lock().unwrap_or_else(PoisonError::into_inner);
        let must_wait = |lent: &mut u64| *lent > self.bytes && lent.saturating_add(more) > bank.total;
        *bank.repaid.wait_while(lent, must_wait).unwrap_or_else(PoisonError::into_inner) += more;
        self.bytes += more;
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        *self.bank.lent.lock().unwrap_or_else(PoisonError::into_inner) -= self.bytes;
        self.bank.repaid.notify_one();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_job_waits_until_it_is_alone() {
        let bank = Bank::new(100);
        let small = [bank.borrow(1), bank.borrow(50)];
        let lent = || *bank.lent.lock().unwrap();
        assert_eq!(lent(), 51);
        std::thread::scope(|scope| {
            let large = scope.spawn(|| (bank.borrow(500), lent()));
            drop(small);
            assert_eq!(large.join().unwrap().1, 500);
        });
        assert_eq!(lent(), 0);
    }
}
