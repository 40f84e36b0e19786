//! What to change when few of a transfer's symbols read.

use std::collections::VecDeque;
use std::fmt;
use std::time::Duration;

use hcc2d_decode::{Mode, Report, Version};

/// Frames are judged over this long. Advice needs frames from at least half of it.
const WINDOW: Duration = Duration::from_secs(2);

/// This bounds the memory if a caller's clock stands still. No camera takes so many frames in that time.
const MAX_FRAMES: usize = 512;

/// Even in a perfect transfer, about a quarter of the frames show a change of screen and fail.
const MIN_SHARE_READ: f32 = 0.55;

/// A smaller symbol is seldom part of a transfer, and gets the scanner's own hints.
const MIN_SIDE: usize = 57;

/// With fewer camera pixels a module, the calibrated phones lose most colour symbols.
const MIN_MODULE_PIXELS: f32 = 3.2;

/// Symbols that span this many pixels fill the width of a 720p camera, or nearly. Moving closer would not help.
const FILLING_PIXELS: f32 = 900.0;

/// The speed `webcam` has this many tiles at most, on a screen that is large enough.
const WEBCAM_TILES: usize = 2;

/// Advise holding still above this many modules a second. In a dim room, a module then moves a third of its
/// width during one exposure.
const MAX_SPEED: f32 = 30.0;

/// What would make more symbols read. As text, it names the command line's flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Advice {
    /// The modules are too small in the picture.
    MoveCloser,
    /// The picture moves too fast.
    HoldStill,
    /// Even large modules in four colours are too fine for this camera. The speed `careful` would do.
    SendCarefully,
    /// Not even `careful` reads, so only the speed `plain` is left.
    SendBlackAndWhite,
    /// The symbols have too many colours or modules for this camera. The speed `webcam` would do.
    SendForWebcam,
}

impl fmt::Display for Advice {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Advice::MoveCloser => "few symbols read: move closer, until they fill the picture",
            Advice::HoldStill => "few symbols read: hold still",
            Advice::SendForWebcam => {
                "few symbols read: press Down on the sender, or send with --speed webcam"
            }
            Advice::SendCarefully => {
                "few symbols read: press Down on the sender, or send with --speed careful"
            }
            Advice::SendBlackAndWhite => "few symbols read: send with --speed plain",
        })
    }
}

#[derive(Debug)]
struct Seen {
    time: Duration,
    read: usize,
    unread: usize,
    /// The first corner of each symbol.
    places: Vec<[f32; 2]>,
    /// The width or height of all the symbols together, whichever is more, in pixels.
    extent: f32,
    /// How far the picture moved since the frame before, in modules.
    movement: f32,
}

/// Watches the frames of a transfer, and says what to change if few symbols read.
#[derive(Debug, Default)]
pub struct Coach {
    frames: VecDeque<Seen>,
    /// For the latest symbol that did not read: its pixels a module, and the speed to change to.
    failure: Option<(f32, Advice)>,
}

impl Coach {
    /// Takes the report on a frame that was taken at `time`, on any steady clock.
    pub fn watch(&mut self, report: &Report, time: Duration) -> Option<Advice> {
        let read = report.symbols.iter().filter(|symbol| symbol.version().height() >= MIN_SIDE);
        let unread: Vec<_> =
            report.failures.iter().filter(|failure| failure.version.height() >= MIN_SIDE).collect();
        let places: Vec<[f32; 2]> = read
            .map(|symbol| symbol.corners()[0])
            .chain(unread.iter().map(|failure| failure.corners[0]))
            .collect();
        if let Some(failure) = unread.first() {
            self.failure = Some((failure.module_pixels, slower_than(failure.version, places.len())));
        }
        let (module_pixels, slower) = self.failure?;

        let before = self.frames.back().map_or(&[][..], |last| &last.places);
        let moves = places
            .iter()
            .flat_map(|now| before.iter().map(move |then| (now[0] - then[0]).hypot(now[1] - then[1])));
        let movement = moves.reduce(f32::min).unwrap_or(0.0) / module_pixels;
        self.frames.push_back(Seen {
            time,
            read: places.len() - unread.len(),
            unread: unread.len(),
            places,
            extent: extent_of(report),
            movement,
        });
        // One frame from before the window is kept, so that a device that takes seconds for each frame gets advice too.
        while self.frames.len() > MAX_FRAMES
            || self.frames.get(1).is_some_and(|second| second.time + WINDOW <= time)
        {
            self.frames.pop_front();
        }

        let span = time.saturating_sub(self.frames.front()?.time);
        let sum = |figure: fn(&Seen) -> f32| self.frames.iter().map(figure).sum::<f32>();
        let (read, unread) = (sum(|seen| seen.read as f32), sum(|seen| seen.unread as f32));
        // One stray failure in an empty picture is no transfer.
        let is_poor = read < MIN_SHARE_READ * (read + unread) && 4.0 * unread >= self.frames.len() as f32;
        // A single jump is not shaking: the camera may have zoomed, or the viewfinder changed its size.
        let movement =
            sum(|seen| seen.movement) - self.frames.iter().map(|seen| seen.movement).fold(0.0, f32::max);
        let fills_picture = self.frames.iter().any(|seen| seen.extent >= FILLING_PIXELS);
        if span < WINDOW / 2 || !is_poor {
            None
        } else if module_pixels < MIN_MODULE_PIXELS && !fills_picture {
            Some(Advice::MoveCloser)
        } else if movement > MAX_SPEED * span.as_secs_f32() {
            Some(Advice::HoldStill)
        } else {
            Some(slower)
        }
    }
}

/// The speed to try when `tiles` symbols of this version do not read.
fn slower_than(version: Version, tiles: usize) -> Advice {
    match matches!(version.mode(), Mode::Hcc2d4 | Mode::Qr) && tiles <= WEBCAM_TILES {
        true if version.number() <= 20 => Advice::SendBlackAndWhite,
        true => Advice::SendCarefully,
        false => Advice::SendForWebcam,
    }
}

fn extent_of(report: &Report) -> f32 {
    let read = report.symbols.iter().map(|symbol| symbol.corners());
    let corners: Vec<[f32; 2]> =
        read.chain(report.failures.iter().map(|own| own.corners)).flatten().collect();
    let along = |axis: usize| {
        let places = || corners.iter().map(|corner| corner[axis]);
        places().fold(f32::MIN, f32::max) - places().fold(f32::MAX, f32::min)
    };
    along(0).max(along(1))
}
