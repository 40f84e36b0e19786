//! Which rows of the plan ran and for how long, for `measure plan`.

#![cfg_attr(not(feature = "stages"), allow(dead_code, reason = "only a measurement reads it"))]

use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// What one row has cost.
#[derive(Clone, Copy, Debug, Default)]
pub struct Use {
    /// How often it ran.
    pub runs: usize,
    /// Without the time of the rows that it called.
    pub time: Duration,
}

/// The use of each row, by name. Times are right only if the decoder runs on one thread.
#[derive(Debug, Default)]
pub struct Ledger(Mutex<BTreeMap<&'static str, Use>>);

thread_local! {
    /// The time taken so far by the rows that the running one has called.
    static NESTED: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

impl Ledger {
    /// The rows that have run since the last call.
    pub fn take(&self) -> BTreeMap<&'static str, Use> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(crate) fn charge<T>(&self, name: &'static str, work: impl FnOnce() -> T) -> T {
        let (siblings, started) = (NESTED.take(), Instant::now());
        let result = work();
        let elapsed = started.elapsed();
        let own = elapsed.saturating_sub(NESTED.replace(siblings + elapsed));
        let mut uses = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = uses.entry(name).or_default();
        (entry.runs, entry.time) = (entry.runs + 1, entry.time + own);
        result
    }
}
