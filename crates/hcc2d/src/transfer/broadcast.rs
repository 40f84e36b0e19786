//! A file as symbols to show one after another, or to print.

use std::sync::Arc;
use std::time::{Duration, SystemTime};

use hcc2d_encode::{Compaction, Encoder, Mode, Mosaic, NamedFile, Symbol};
use hcc2d_stream::{MAX_FILE_BYTES, PHONE_APP_FILE_BYTES, Room, Transfer};

use super::editions::ONE_KEY_ADVICE;
use super::schedule::Schedule;
use super::speed::{FULL_HD, Layout, Speed};
use super::{Parcel, SendOptions};
use crate::error::{Error, ErrorKind};
use crate::names::safe_name;
use crate::text::duration;

/// If a transfer takes longer than this, the sender is told about the faster speeds.
const LONG_TRANSFER: Duration = Duration::from_secs(90);

/// A file ready to be shown. Each symbol is made when it is asked for.
#[derive(Clone, Debug)]
pub struct Broadcast {
    shards: Arc<Shards>,
    pub(super) layout: Layout,
}

/// What stays the same at every speed.
#[derive(Debug)]
struct Shards {
    transfer: Transfer,
    schedule: Schedule,
    /// The bytes that a symbol must hold, and those of the file among them.
    capacity: usize,
    size: usize,
    warnings: Vec<String>,
}

impl Broadcast {
    /// Plans the transfer of `file`. The same file and options always give the same transfer, so a
    /// receiver can go on from where it was when a sender is started again.
    pub fn new(file: &NamedFile, options: &SendOptions) -> Result<Broadcast, Error> {
        Broadcast::of(&Parcel::of(file, &Room::default())?, options)
    }

    /// The same for a file of any size that its [`Room`] allows.
    pub fn of(file: &Parcel, options: &SendOptions) -> Result<Broadcast, Error> {
        let sender = options.sender()?.resumable(options.start.unwrap_or_else(SystemTime::now));
        let (layout, packed) = (options.layout()?, file.packed()?);
        let transfer = sender.transfer(&packed)?;
        let shards = Shards {
            schedule: Schedule::new(&sender.shapes(packed.size())?, layout.tile_count()),
            capacity: layout.capacity(),
            size: sender.shard_size()?,
            warnings: warnings(file, options).chain(renaming(&file.name, &transfer)).collect(),
            transfer,
        };
        Ok(Broadcast { shards: shards.into(), layout })
    }

    /// The same transfer at another speed, for a screen of this many pixels or else a 1080p one.
    ///
    /// The shards stay the same, so a receiver keeps all that it has. The symbols must hold them, and so may be
    /// larger or smaller than those of a transfer that starts at that speed.
    pub fn at(&self, speed: Speed, screen: Option<[usize; 2]>) -> Result<Broadcast, Error> {
        let layout =
            speed.layout_holding(self.shards.capacity, screen.unwrap_or(FULL_HD)).ok_or_else(|| {
                Error::new(
                    ErrorKind::Invalid,
                    format!("this transfer's shards are too large for the speed {speed}"),
                )
                .with_help("start it again at that speed")
            })?;
        Ok(self.with(layout))
    }

    pub(super) fn with(&self, layout: Layout) -> Broadcast {
        Broadcast { shards: self.shards.clone(), layout }
    }

    /// What the sender should be told before it starts.
    pub fn warnings(&self) -> &[String] {
        &self.shards.warnings
    }

    /// If the transfer takes minutes, what it would take if it were started at the faster speeds for a camera.
    pub fn faster_speeds(&self, screen: Option<[usize; 2]>) -> Option<String> {
        let time_at = |speed: Speed| {
            let layout = speed.layout(screen.unwrap_or(FULL_HD));
            let screens = (self.needed() * self.shards.size).div_ceil(layout.shard_bytes());
            let time = Duration::from_secs(screens as u64) / layout.screens_per_second;
            // A small gain is not worth starting again.
            (4 * time < 3 * self.shortest_time()).then(|| format!("{speed} would take {}", duration(time)))
        };
        let times: Vec<String> = [Speed::Webcam, Speed::Fastest].into_iter().filter_map(time_at).collect();
        (self.shortest_time() >= LONG_TRANSFER && !times.is_empty())
            .then(|| format!("the speed {}", times.join(", and ")))
    }

    /// How long the [needed screens](Self::needed_screens) take.
    pub fn shortest_time(&self) -> Duration {
        Duration::from_secs(self.needed_screens() as u64) / self.layout.screens_per_second
    }

    /// How often the screen should change.
    pub fn screens_per_second(&self) -> u32 {
        self.layout.screens_per_second
    }

    /// The bytes of shards that are shown in a second.
    pub fn bytes_per_second(&self) -> usize {
        self.symbols_per_screen() * self.shards.size * self.layout.screens_per_second as usize
    }

    /// The tiles of a screen.
    pub fn symbols_per_screen(&self) -> usize {
        self.layout.tile_count()
    }

    /// The symbols in one pass.
    pub fn symbol_count(&self) -> usize {
        self.shards.transfer.symbol_count()
    }

    /// The fewest symbols that can restore the file.
    pub fn needed(&self) -> usize {
        self.shards.transfer.data_shards()
    }

    /// The symbol to show as number `number`, from 0. After one pass they repeat.
    pub fn symbol(&self, number: usize) -> Result<Symbol, Error> {
        self.symbol_in(self.shards.schedule.slot(number))
    }

    /// The screens in one pass.
    pub fn screen_count(&self) -> usize {
        self.symbol_count().div_ceil(self.symbols_per_screen())
    }

    /// The fewest screens that can restore the file.
    pub fn needed_screens(&self) -> usize {
        self.needed().div_ceil(self.symbols_per_screen())
    }

    /// The screen to show as number `number`, from 0. Go on counting after the first pass: each one brings a
    /// symbol to another tile and moment, so that glare or a slow camera does not lose the same ones every time.
    pub fn screen(&self, number: usize) -> Result<Mosaic, Error> {
        self.screen_after(number.wrapping_mul(self.symbols_per_screen()))
    }

    /// The next screen, once this many symbols have been shown at any speeds.
    pub fn screen_after(&self, symbols: usize) -> Result<Mosaic, Error> {
        let slot = |tile| self.shards.schedule.slot_at(symbols.wrapping_add(tile));
        let symbols = (0..self.symbols_per_screen()).map(|tile| self.symbol_in(slot(tile)));
        Mosaic::new(symbols.collect::<Result<_, _>>()?, self.layout.tiles[0])
            .ok_or_else(|| Error::new(ErrorKind::Internal, "the symbols of a screen differ in size"))
    }

    fn symbol_in(&self, slot: usize) -> Result<Symbol, Error> {
        let Layout { version, ec_level, .. } = self.layout;
        let encoder = Encoder::new(version.mode()).ec_level(ec_level).version(version.number());
        let payload = self.shards.transfer.payload_in(slot)?.unwrap_or_default();
        Ok(encoder.compaction(Compaction::Bytes).encode(payload)?)
    }
}

/// Where the transfer goes past what some receivers take.
fn warnings(file: &Parcel, options: &SendOptions) -> impl Iterator<Item = String> {
    let size = file.content.size();
    let cases = [
        (size == 0, "the file is empty, and the official phone app does not take empty files"),
        (
            size > MAX_FILE_BYTES,
            "a file over 64 MiB can be received by `hcc2d receive` and Python, but by no app",
        ),
        (
            (PHONE_APP_FILE_BYTES + 1..=MAX_FILE_BYTES).contains(&size),
            "the official phone app refuses files over 2 MiB; our receivers take them",
        ),
        (
            options.mode == Mode::Color16,
            "color16 is this project's extension, and the official phone app does not read it",
        ),
        (
            options.parity_ratio > 1.0,
            "the official Streamer allows no parity ratio above 1, so its phone app may refuse this one",
        ),
        (
            file.name.contains(char::is_control),
            "the official Streamer sends no name with control characters, so its phone app may refuse this one",
        ),
    ];
    let new_key = options.has_new_key.then(|| {
        format!("encrypting it again makes a new key, so after a restart the receiver must start afresh; {ONE_KEY_ADVICE}")
    });
    cases.into_iter().filter(|(holds, _)| *holds).map(|(_, warning)| warning.into()).chain(new_key)
}

/// A warning, if the file will arrive under another name than `name`.
pub(crate) fn renaming(name: &str, transfer: &Transfer) -> Option<String> {
    let (carried, saved) = (transfer.file_name(), safe_name(transfer.file_name()));
    let reason = if carried == name { "a receiver makes names safe" } else { "a name has 32 bytes at most" };
    (saved != name).then(|| format!("{reason}, so the file arrives as \"{saved}\""))
}
