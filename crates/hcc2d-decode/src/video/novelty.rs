//! Tells a symbol that has just appeared from one that has stayed in view.

use std::time::Duration;

use crate::result::{Corners, Decoded, Report};

/// A symbol has left when it has been gone for this long, and for [`ABSENT_FRAMES`] frames.
const ABSENCE: Duration = Duration::from_millis(900);
const ABSENT_FRAMES: u64 = 5;

struct Presence {
    symbol: Decoded,
    time: Duration,
    frame: u64,
    /// Whether another symbol has since been read in the same place.
    is_replaced: bool,
}

#[derive(Default)]
pub(crate) struct Novelty {
    present: Vec<Presence>,
}

fn overlap(first: Corners, second: Corners) -> bool {
    let gap = |a: [f32; 2], b: [f32; 2]| (a[0] - b[0]).hypot(a[1] - b[1]);
    gap(first[0], second[0]) < gap(first[0], first[1]) / 2.0
}

impl Novelty {
    /// The symbols of `report` that were not in view before.
    pub fn sift(&mut self, report: &Report, frame: u64, time: Duration) -> Vec<Decoded> {
        self.present
            .retain(|seen| time.saturating_sub(seen.time) <= ABSENCE || frame - seen.frame <= ABSENT_FRAMES);
        for seen in &mut self.present {
            seen.is_replaced |=
                report.symbols.iter().any(|symbol| overlap(symbol.corners(), seen.symbol.corners()));
            // A symbol that goes out of focus has not left.
            let mut unread = report.failures.iter();
            if !seen.is_replaced && unread.any(|failure| overlap(failure.corners, seen.symbol.corners())) {
                (seen.time, seen.frame) = (time, frame);
            }
        }
        let mut new = Vec::new();
        for symbol in &report.symbols {
            let now = Presence { symbol: symbol.clone(), time, frame, is_replaced: false };
            match self.present.iter_mut().find(|seen| seen.symbol.payload() == symbol.payload()) {
                Some(seen) => *seen = now,
                None => {
                    self.present.push(now);
                    new.push(symbol.clone());
                }
            }
        }
        new
    }
}

#[cfg(test)]
mod tests {
    use hcc2d_encode::{Encoder, Mode, Style};

    use super::*;
    use crate::{Decoder, ImageView, PixelFormat};

    fn report_of(text: &str) -> Report {
        let pixels =
            Encoder::new(Mode::Qr).encode(text).unwrap().to_pixels(&Style::default().scale(3)).unwrap();
        Decoder::default()
            .inspect(&ImageView::new(&pixels.rgb, pixels.width, pixels.height, PixelFormat::Rgb).unwrap())
    }

    #[test]
    fn a_symbol_is_new_again_only_after_both_time_and_frames_have_passed() {
        let (mut novelty, report) = (Novelty::default(), report_of("a"));
        let mut is_new =
            |frame, seconds| !novelty.sift(&report, frame, Duration::from_secs(seconds)).is_empty();
        // The camera is first very quick, and then very slow.
        assert_eq!(
            [is_new(0, 0), is_new(100, 0), is_new(101, 9), is_new(200, 20)],
            [true, false, false, true]
        );
        assert_eq!(novelty.sift(&report_of("b"), 201, Duration::from_secs(20)).len(), 1);
    }
}
