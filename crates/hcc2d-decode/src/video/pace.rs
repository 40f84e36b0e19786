//! Whether the reader keeps up with the camera.

/// After frames were skipped, the reader saves work for this many frames.
const FRAMES_BEHIND: usize = 30;

/// What a frame may cost, and what it may be joined with.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pace {
    /// Whether this frame directly follows the last one that was read. Only then can two halves match.
    pub is_next_frame: bool,
    /// Whether frames were skipped lately. The work that yields least is then left out: most searches for new
    /// symbols and for seams, most fits of the model, and the last retry of a blend.
    pub is_behind: bool,
}

#[derive(Default)]
pub(super) struct Lag {
    frames_left: usize,
    has_skipped: bool,
}

impl Lag {
    pub fn note_skip(&mut self) {
        (self.frames_left, self.has_skipped) = (FRAMES_BEHIND, true);
    }

    pub fn next_pace(&mut self) -> Pace {
        self.frames_left = self.frames_left.saturating_sub(1);
        Pace { is_next_frame: !std::mem::take(&mut self.has_skipped), is_behind: self.frames_left > 0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_skip_breaks_one_pair_of_frames_and_saves_work_for_a_while() {
        let mut lag = Lag::default();
        let facts = |pace: Pace| (pace.is_next_frame, pace.is_behind);
        assert_eq!(facts(lag.next_pace()), (true, false));
        lag.note_skip();
        let paces: Vec<_> = (0..FRAMES_BEHIND).map(|_| facts(lag.next_pace())).collect();
        assert_eq!(
            [paces[0], paces[1], paces[FRAMES_BEHIND - 1]],
            [(false, true), (true, true), (true, false)]
        );
    }
}
