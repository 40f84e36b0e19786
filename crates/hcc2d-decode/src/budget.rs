//! The limits on one picture's time and memory.

use crate::Effort;
use crate::read::Trace;

/// The work that one picture may waste, in modules classified: about two seconds.
const MAX_WASTE: usize = 20_000_000;
const THOROUGH_FACTOR: usize = 3;

/// What judging a cluster costs, in the same unit.
const CLUSTER_WORK: usize = 400;

/// What a finder's search for partners costs in a crowd. Few finders cost less, and are no concern.
const LINKING_WORK: usize = 500;

/// The modules and payload bytes that one picture's results may hold. That is about 600 of the
/// largest symbols, where a sheet of A4 scanned at 600 dpi has room for 250.
const MAX_KEPT: usize = 25_000_000;

pub(crate) struct Budget {
    waste_left: usize,
    room_left: usize,
}

impl Budget {
    pub fn new(effort: Effort) -> Self {
        let factor = if effort == Effort::Thorough { THOROUGH_FACTOR } else { 1 };
        Budget { waste_left: MAX_WASTE * factor, room_left: MAX_KEPT }
    }

    pub fn is_spent(&self) -> bool {
        self.waste_left == 0 || self.room_left == 0
    }

    pub fn charge_cluster(&mut self) {
        self.waste_left = self.waste_left.saturating_sub(CLUSTER_WORK);
    }

    /// Charges for finders that were linked to others, and still belong to no symbol.
    pub fn charge_loose_finders(&mut self, count: usize) {
        self.waste_left = self.waste_left.saturating_sub(count * LINKING_WORK);
    }

    /// Charges for keeping `trace`, and for the `work` that it took if it was not read.
    pub fn charge_reading(&mut self, trace: &Trace, work: usize) {
        // Han Xin's Unicode mode lets a payload be far larger than its symbol.
        let (bytes, waste) = trace.message.as_ref().map_or((0, work), |message| (message.bytes.len(), 0));
        self.room_left = self.room_left.saturating_sub(trace.labels.index.len() + bytes);
        self.waste_left = self.waste_left.saturating_sub(waste);
    }
}
