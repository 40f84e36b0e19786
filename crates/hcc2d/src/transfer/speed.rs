//! The named speeds of a transfer, and how each one lays out a screen.

use std::fmt;

use hcc2d_encode::{EcLevel, Mode, Version};
use hcc2d_stream::Sender;

/// No screen shows more symbols across or down than this, at a size that a camera resolves.
pub(super) const MAX_TILES: usize = 16;

/// The screen that frames and GIFs are made for, as they may be shown anywhere.
pub(super) const FULL_HD: [usize; 2] = [1920, 1080];

/// In modules, as in the default style.
const QUIET_ZONE: usize = 4;

/// How much a transfer asks of the camera, or of whatever else reads the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Speed {
    /// One small QR Code, for when no colours read.
    Plain,
    /// One small symbol in four colours, for small screens and old cameras.
    Careful,
    /// The most that a camera of 1280 by 720 pixels reads.
    Webcam,
    /// The official Streamer's settings, which are meant for its phone app.
    #[default]
    Standard,
    /// The most that a 1080p camera reads.
    Fastest,
    /// Sixteen colours at one pixel a module, for a receiver that captures the screen pixel for pixel.
    Screen,
}

/// What a speed puts on a screen.
#[derive(Clone, Copy)]
enum Tiling {
    /// One symbol of this version.
    Single(u8),
    /// As many symbols as fit. A module has at least `min_pixels`, and would have `full_hd_pixels` on a 1080p
    /// screen. A larger screen gets no more modules than that one, as the receiver would not resolve them.
    Filled { min_pixels: usize, full_hd_pixels: usize },
}

/// What each screen of a transfer shows, and how often it changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub version: Version,
    pub ec_level: EcLevel,
    pub tiles: [usize; 2],
    pub screens_per_second: u32,
}

impl Layout {
    pub fn capacity(self) -> usize {
        self.version.capacity(self.ec_level)
    }

    pub fn tile_count(self) -> usize {
        self.tiles[0] * self.tiles[1]
    }

    /// The bytes of the file on one screen, if the shards fill the symbols.
    pub fn shard_bytes(self) -> usize {
        self.tile_count() * Sender::new(self.capacity()).shard_size().unwrap_or(0)
    }
}

impl Speed {
    pub(super) const ALL: [Speed; 6] =
        [Speed::Plain, Speed::Careful, Speed::Webcam, Speed::Standard, Speed::Fastest, Speed::Screen];

    /// `docs/performance.md` has the measurements that these were chosen by.
    fn recipe(self) -> (Mode, EcLevel, Tiling, u32) {
        let filled = |min_pixels, full_hd_pixels| Tiling::Filled { min_pixels, full_hd_pixels };
        match self {
            Speed::Plain => (Mode::Qr, EcLevel::M, Tiling::Single(10), 10),
            Speed::Careful => (Mode::Hcc2d4, EcLevel::M, Tiling::Single(20), 10),
            Speed::Webcam => (Mode::Hcc2d4, EcLevel::L, filled(4, 6), 30),
            Speed::Standard => (Mode::Hcc2d8, EcLevel::M, Tiling::Single(33), 12),
            Speed::Fastest => (Mode::Hcc2d4, EcLevel::L, filled(4, 4), 30),
            Speed::Screen => (Mode::Color16, EcLevel::L, filled(1, 1), 4),
        }
    }

    /// The pixels along a module at which its symbols fill a 1080p screen. `None` if it shows only one symbol.
    pub fn module_pixels(self) -> Option<u32> {
        match self.recipe().2 {
            Tiling::Single(_) => None,
            Tiling::Filled { full_hd_pixels, .. } => Some(full_hd_pixels as u32),
        }
    }

    /// The layout of a new transfer, on a screen of this many pixels.
    pub(super) fn layout(self, screen: [usize; 2]) -> Layout {
        let (mode, ec_level, tiling, _) = self.recipe();
        let layouts = || Version::all(mode).map(|version| self.with(version, ec_level, screen));
        let single = |number: u8| layouts().find(|layout| layout.version.number() == number);
        let chosen = match tiling {
            Tiling::Single(number) => single(number),
            Tiling::Filled { .. } => {
                // Four colours must be able to show the same shards, so that the sender can slow down.
                let limit = Version::largest(Mode::Hcc2d4).capacity(EcLevel::L);
                let allowed =
                    || layouts().filter(|layout| layout.capacity() <= limit && layout.shard_bytes() > 0);
                let most = allowed().map(Layout::shard_bytes).max().unwrap_or(0);
                // A seam spoils less of a larger tile, which is worth more than a few bytes.
                allowed().rfind(|layout| 10 * layout.shard_bytes() >= 9 * most).or_else(|| single(5))
            }
        };
        at_least_one_tile(chosen.unwrap_or_else(|| self.with(Version::largest(mode), ec_level, screen)))
    }

    /// The layout with the smallest symbols that hold `capacity` bytes, for a transfer that is under way.
    pub(super) fn layout_holding(self, capacity: usize, screen: [usize; 2]) -> Option<Layout> {
        let (mode, usual_level, ..) = self.recipe();
        [usual_level, EcLevel::L].into_iter().find_map(|ec_level| {
            let version = Version::all(mode).find(|version| version.capacity(ec_level) >= capacity)?;
            Some(at_least_one_tile(self.with(version, ec_level, screen)))
        })
    }

    /// It has no tiles if `version` is too large for the screen.
    fn with(self, version: Version, ec_level: EcLevel, screen: [usize; 2]) -> Layout {
        let (.., tiling, screens_per_second) = self.recipe();
        let tiles = match tiling {
            Tiling::Single(_) => [1, 1],
            Tiling::Filled { min_pixels, full_hd_pixels } => {
                let full_hd = if screen[0] < screen[1] { [FULL_HD[1], FULL_HD[0]] } else { FULL_HD };
                let room = [0, 1].map(|axis| (screen[axis] / min_pixels).min(full_hd[axis] / full_hd_pixels));
                // The palette strips, and one quiet zone between neighbours.
                let pitch = version.side() + 2 + QUIET_ZONE;
                room.map(|modules| (modules.saturating_sub(QUIET_ZONE) / pitch).min(MAX_TILES))
            }
        };
        Layout { version, ec_level, tiles, screens_per_second }
    }
}

fn at_least_one_tile(layout: Layout) -> Layout {
    if layout.tile_count() == 0 { Layout { tiles: [1, 1], ..layout } } else { layout }
}

impl fmt::Display for Speed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&format!("{self:?}").to_lowercase())
    }
}
