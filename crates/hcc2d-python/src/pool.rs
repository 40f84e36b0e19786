//! Long work runs on other threads, so that Python's own can notice Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use hcc2d::{Error, ErrorKind};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::{raised, without_panic};

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// How much of the machine one call may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cores {
    One,
    All,
}

struct IdlePool {
    /// A forked child has none of its parent's threads, and would wait for them for ever.
    process: u32,
    cores: Cores,
    pool: ThreadPool,
}

/// Each call has a pool to itself, so that none waits for another. Those that are done wait here.
/// The interpreter lock is held here and during a fork, so no child inherits the mutex locked.
fn idle_pools(_held: Python) -> MutexGuard<'static, Vec<IdlePool>> {
    static IDLE: Mutex<Vec<IdlePool>> = Mutex::new(Vec::new());
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn take_pool(py: Python, cores: Cores) -> Result<IdlePool, Error> {
    let (mut idle, process) = (idle_pools(py), std::process::id());
    if let Some(index) = idle.iter().rposition(|pool| (pool.process, pool.cores) == (process, cores)) {
        return Ok(idle.remove(index));
    }
    // To rayon, zero threads are one for each core.
    let built = ThreadPoolBuilder::new().num_threads(usize::from(cores == Cores::One)).build();
    let pool = built
        .map_err(|cause| Error::new(ErrorKind::Unavailable, format!("cannot start threads: {cause}")))?;
    Ok(IdlePool { process, cores, pool })
}

/// Waits for `work` without the interpreter lock. If a signal raises an exception first, the flag
/// that `work` was given is set, and its result is dropped.
pub fn interruptibly<T: Send + 'static>(
    py: Python,
    cores: Cores,
    work: impl FnOnce(Arc<AtomicBool>) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (is_abandoned, (finish, mut result)) = (Arc::new(AtomicBool::new(false)), mpsc::sync_channel(1));
    let flag = Arc::clone(&is_abandoned);
    let taken = take_pool(py, cores).map_err(|error| raised(py, &error))?;
    taken.pool.spawn(move || _ = finish.send(without_panic(|| work(flag))));
    loop {
        let waiting = &mut result;
        match py.detach(move || waiting.recv_timeout(SIGNAL_INTERVAL)) {
            Ok(outcome) => {
                idle_pools(py).push(taken);
                return outcome.map_err(|error| raised(py, &error));
            }
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| is_abandoned.store(true, Ordering::Relaxed))?
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(raised(
                    py,
                    &Error::new(ErrorKind::Internal, "internal error: a thread has ended"),
                ));
            }
        }
    }
}
