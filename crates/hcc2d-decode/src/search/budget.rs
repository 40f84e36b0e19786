//! The limits on one picture's time and memory, and on the time of a whole file.

use super::{Effort, Trace};

/// The work that one picture may waste, in modules classified: about two seconds.
const MAX_WASTE: usize = 20_000_000;
const THOROUGH_FACTOR: usize = 3;

/// A symbol that is read adds this many times its work to the allowance. On a print at the limit of what can
/// be read, a few symbols fail at great cost, and must not end the search for the rest.
const EARNED_PER_WORK: usize = 3;

/// A symbol that never reads is classified about this many times.
const ROUNDS_OF_A_FAILURE: usize = 100;

/// What judging a cluster costs, in the same unit.
const CLUSTER_WORK: usize = 400;

/// What a finder's search for partners costs in a crowd. Few finders cost less, and are no concern.
const LINKING_WORK: usize = 500;

/// The modules and payload bytes that one picture's results may hold. That is about 600 of the
/// largest symbols, where a sheet of A4 scanned at 600 dpi has room for 250.
const MAX_KEPT: usize = 25_000_000;

/// A crowd of this many finders uses up [`MAX_WASTE`]. It is ten times a sheet of the smallest symbols.
const MAX_FINDERS: usize = 30_000;

pub(crate) struct Budget {
    waste_left: usize,
    room_left: usize,
    /// The modules that have been read since the last failure.
    read_in_a_row: usize,
}

impl Budget {
    pub fn new(effort: Effort) -> Self {
        let factor = if effort == Effort::Thorough { THOROUGH_FACTOR } else { 1 };
        Budget { waste_left: MAX_WASTE * factor, room_left: MAX_KEPT, read_in_a_row: 0 }
    }

    /// How many finders are worth collecting. Any more are ignored.
    pub fn room_for_finders(&self) -> usize {
        (self.waste_left / (MAX_WASTE / MAX_FINDERS)).min(MAX_FINDERS)
    }

    /// How many modules may be read side by side, so that the allowance holds even if none of them reads.
    /// Those that have been read add to it, so that a good sheet soon has work for every core.
    pub fn room_for_wave(&self) -> usize {
        (self.waste_left / ROUNDS_OF_A_FAILURE + self.read_in_a_row).min(self.waste_left / 10)
    }

    pub fn is_spent(&self) -> bool {
        self.waste_left == 0 || self.room_left == 0
    }

    pub fn charge_waste(&mut self, work: usize) {
        self.waste_left = self.waste_left.saturating_sub(work);
    }

    pub fn charge_cluster(&mut self) {
        self.charge_waste(CLUSTER_WORK);
    }

    /// Charges for finders that were linked to others, and still belong to no symbol.
    pub fn charge_loose_finders(&mut self, count: usize) {
        self.charge_waste(count * LINKING_WORK);
    }

    /// Charges for keeping `trace`, and for the `work` that it took if it was not read. If it was, that earns more.
    pub fn charge_reading(&mut self, trace: &Trace, work: usize) {
        // Han Xin's Unicode mode lets a payload be far larger than its symbol.
        let (bytes, waste) = trace.message.as_ref().map_or((0, work), |message| (message.bytes.len(), 0));
        self.room_left = self.room_left.saturating_sub(trace.labels.index.len() + bytes);
        self.charge_waste(waste);
        self.waste_left = self.waste_left.saturating_add(EARNED_PER_WORK * (work - waste));
        self.read_in_a_row = if waste > 0 { 0 } else { self.read_in_a_row + trace.labels.index.len() };
    }
}

/// What the pages of one file may waste between them.
///
/// A page may draw on a reserve that all share, and each adds a little to it. So the odd cluttered
/// page gets its full search, and a thousand of them get a short one each.
#[cfg(feature = "photos")]
#[derive(Default)]
pub(crate) struct FileBudget {
    drawn: std::sync::atomic::AtomicUsize,
}

#[cfg(feature = "photos")]
impl FileBudget {
    /// The reserve, in pictures' budgets.
    const RESERVE: usize = 6;

    /// This many pages add one picture's budget to the reserve.
    const PAGES_PER_BUDGET: usize = 25;

    /// Runs `search` with what is left for one more page.
    pub fn lend<T>(&self, effort: Effort, search: impl FnOnce(&mut Budget) -> T) -> T {
        use std::sync::atomic::Ordering::Relaxed;
        let mut budget = Budget::new(effort);
        let (reserve, added) =
            (Self::RESERVE * budget.waste_left, budget.waste_left / Self::PAGES_PER_BUDGET);
        let refill = |drawn: usize| Some(drawn.saturating_sub(added));
        let drawn = self.drawn.fetch_update(Relaxed, Relaxed, refill).unwrap_or(0).saturating_sub(added);
        // Pages that are read side by side may overdraw the reserve together.
        budget.waste_left = budget.waste_left.min(reserve.saturating_sub(drawn).max(added));
        let lent = budget.waste_left;
        let outcome = search(&mut budget);
        self.drawn.fetch_add(lent.saturating_sub(budget.waste_left), Relaxed);
        outcome
    }
}

#[cfg(all(test, feature = "photos"))]
mod tests {
    use super::*;

    #[test]
    fn cluttered_pages_get_less_and_less_until_plain_ones_refill_the_reserve() {
        let file = FileBudget::default();
        let waste_all = || file.lend(Effort::Normal, |budget| std::mem::take(&mut budget.waste_left));
        let wasted: Vec<usize> = (0..300).map(|_| waste_all()).collect();
        assert_eq!((wasted[0], wasted[5], wasted[299]), (MAX_WASTE, MAX_WASTE, MAX_WASTE / 25));
        (0..25).for_each(|_| file.lend(Effort::Normal, |_| ()));
        assert_eq!(waste_all(), MAX_WASTE);
    }
}
