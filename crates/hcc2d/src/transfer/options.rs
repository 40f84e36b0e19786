//! The settings that a transfer starts with.

use std::time::SystemTime;

use hcc2d_encode::{EcLevel, Mode, Version};
use hcc2d_stream::Sender;

use super::speed::{FULL_HD, Layout, MAX_TILES, Speed};
use crate::error::{Error, ErrorKind};

/// Many displays cannot change more often than this.
const MAX_SCREENS_PER_SECOND: u32 = 60;

/// How a file is cut into symbols. The defaults are the official Streamer's.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SendOptions {
    /// The kind of symbol: hcc2d8.
    pub mode: Mode,
    /// The error-correction level: M.
    pub ec_level: EcLevel,
    /// The version of every symbol: 33. A lower one suits a poorer camera.
    pub version: u8,
    /// Parity shards for each data shard: 0.7.
    pub parity_ratio: f64,
    /// The most data shards in one group: 150.
    pub max_data_shards: usize,
    /// Columns and rows of symbols on each screen: one of each.
    pub tiles: [usize; 2],
    /// How often the screen changes, from 1 to 60: 12.
    pub screens_per_second: u32,
    /// The time that labels the shards. Without it the system's clock is read, which WebAssembly lacks.
    pub start: Option<SystemTime>,
    /// Whether the file was encrypted for this run alone, so that the warnings say what a restart costs: no.
    pub has_new_key: bool,
}

impl Default for SendOptions {
    fn default() -> Self {
        SendOptions::at(Speed::Standard, None)
    }
}

impl SendOptions {
    /// The settings of a speed, for a screen of this width and height in pixels, or else a 1080p one.
    pub fn at(speed: Speed, screen: Option<[usize; 2]>) -> Self {
        let Layout { version, ec_level, tiles, screens_per_second } = speed.layout(screen.unwrap_or(FULL_HD));
        SendOptions {
            mode: version.mode(),
            ec_level,
            version: version.number(),
            parity_ratio: 0.7,
            max_data_shards: 150,
            tiles,
            screens_per_second,
            start: None,
            has_new_key: false,
        }
    }

    /// [`Speed::Fastest`] on a 1080p screen.
    pub fn fastest() -> Self {
        SendOptions::at(Speed::Fastest, None)
    }

    /// [`Speed::Fastest`] on a screen of this width and height, in pixels.
    pub fn fastest_for(screen: [usize; 2]) -> Self {
        SendOptions::at(Speed::Fastest, Some(screen))
    }

    /// Fails if a [`Broadcast`](crate::Broadcast) of `size` incompressible bytes would fail. That tells before
    /// the work of encrypting them.
    pub fn check(&self, size: usize) -> Result<(), Error> {
        Ok(self.sender()?.shapes(size).map(drop)?)
    }

    pub(super) fn layout(&self) -> Result<Layout, Error> {
        let &SendOptions { ec_level, tiles: tiles @ [columns, rows], screens_per_second, .. } = self;
        let invalid = |message| Err(Error::new(ErrorKind::Invalid, message));
        if !tiles.iter().all(|count| (1..=MAX_TILES).contains(count)) {
            return invalid(format!("a screen has 1 to {MAX_TILES} tiles each way, not {columns}x{rows}"));
        }
        if !(1..=MAX_SCREENS_PER_SECOND).contains(&screens_per_second) {
            return invalid(format!(
                "a transfer has 1 to {MAX_SCREENS_PER_SECOND} screens a second, not {screens_per_second}"
            ));
        }
        check_mode(self.mode)?;
        Ok(Layout { version: Version::new(self.mode, self.version)?, ec_level, tiles, screens_per_second })
    }

    pub(super) fn sender(&self) -> Result<Sender, Error> {
        let sender = Sender::new(self.layout()?.capacity());
        Ok(sender.parity_ratio(self.parity_ratio).max_data_shards(self.max_data_shards))
    }
}

pub(crate) fn check_mode(mode: Mode) -> Result<(), Error> {
    match mode {
        Mode::MicroQr | Mode::Rmqr => {
            Err(Error::new(ErrorKind::Invalid, format!("{mode} holds too little for a transfer")))
        }
        _ => Ok(()),
    }
}
