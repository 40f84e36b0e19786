//! A file as symbols to show one after another, or to print.

use std::time::SystemTime;

use hcc2d_encode::{Compaction, EcLevel, Encoder, Mode, Mosaic, NamedFile, Symbol, Version};
use hcc2d_stream::{MAX_FILE_BYTES, PHONE_APP_FILE_BYTES, Room, Sender, Transfer};

use super::Parcel;
use super::editions::ONE_KEY_ADVICE;
use crate::error::{Error, ErrorKind};
use crate::names::safe_name;

/// No screen shows more symbols a side at a size that a camera resolves.
const MAX_TILES: usize = 16;

/// With fewer screen pixels a module, half the calibrated phones fail.
const FASTEST_MODULE_PIXELS: usize = 4;

/// In modules, as in the default style.
const QUIET_ZONE: usize = 4;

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
    /// The time that labels the shards. Without it the system's clock is read, which WebAssembly lacks.
    pub start: Option<SystemTime>,
    /// Whether the file was encrypted for this run alone, so that the warnings say what a restart costs: no.
    pub has_new_key: bool,
}

impl Default for SendOptions {
    fn default() -> Self {
        SendOptions {
            mode: Mode::Hcc2d8,
            ec_level: EcLevel::M,
            version: 33,
            parity_ratio: 0.7,
            max_data_shards: 150,
            tiles: [1, 1],
            start: None,
            has_new_key: false,
        }
    }
}

impl SendOptions {
    /// The most that a phone reads from a 1080p screen. Show 30 screens a second, or 60.
    pub fn fastest() -> Self {
        SendOptions::fastest_for([1920, 1080])
    }

    /// The same for a screen of this width and height, in pixels.
    ///
    /// It is hcc2d4 at level L, in the version and the tiles that carry about the most at four pixels a module. A
    /// larger screen gets no more modules, as a 1080p camera would not resolve them.
    pub fn fastest_for(screen: [usize; 2]) -> Self {
        let usual = SendOptions { mode: Mode::Hcc2d4, ec_level: EcLevel::L, ..SendOptions::default() };
        let camera = if screen[0] < screen[1] { [1080, 1920] } else { [1920, 1080] };
        let room = [0, 1].map(|axis| screen[axis].min(camera[axis]) / FASTEST_MODULE_PIXELS);
        let layout = |version: Version| {
            // The palette strips, and one quiet zone between neighbours.
            let pitch = version.side() + 2 + QUIET_ZONE;
            let tiles = room.map(|modules| (modules.saturating_sub(QUIET_ZONE) / pitch).min(MAX_TILES));
            let shard_size = Sender::new(version.capacity(usual.ec_level)).shard_size().ok()?;
            Some((tiles[0] * tiles[1] * shard_size, version.number(), tiles)).filter(|&(bytes, ..)| bytes > 0)
        };
        let layouts = || Version::all(usual.mode).filter_map(layout);
        let most = layouts().map(|(bytes, ..)| bytes).max().unwrap_or(0);
        // A seam spoils less of a larger tile, which is worth more than a few bytes.
        let (_, version, tiles) =
            layouts().rfind(|(bytes, ..)| 10 * bytes >= 9 * most).unwrap_or((0, 5, [1, 1]));
        SendOptions { version, tiles, ..usual }
    }

    /// Fails as a [`Broadcast`] of `size` bytes that do not compress would. That saves encrypting them first.
    pub fn check(&self, size: usize) -> Result<(), Error> {
        Ok(self.sender()?.shapes(size).map(drop)?)
    }

    fn sender(&self) -> Result<Sender, Error> {
        let [columns, rows] = self.tiles;
        if !self.tiles.iter().all(|count| (1..=MAX_TILES).contains(count)) {
            let message = format!("a screen has 1 to {MAX_TILES} tiles each way, not {columns}x{rows}");
            return Err(Error::new(ErrorKind::Invalid, message));
        }
        check_mode(self.mode)?;
        let sender = Sender::new(Version::new(self.mode, self.version)?.capacity(self.ec_level));
        Ok(sender.parity_ratio(self.parity_ratio).max_data_shards(self.max_data_shards))
    }
}

/// A file ready to be shown. Each symbol is made when it is asked for.
#[derive(Clone, Debug)]
pub struct Broadcast {
    transfer: Transfer,
    encoder: Encoder,
    tiles: [usize; 2],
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
        let transfer = sender.transfer(&file.packed()?)?;
        let warnings = warnings(file, options).chain(renaming(&file.name, &transfer)).collect();
        let encoder = Encoder::new(options.mode).ec_level(options.ec_level).version(options.version);
        Ok(Broadcast {
            transfer,
            encoder: encoder.compaction(Compaction::Bytes),
            tiles: options.tiles,
            warnings,
        })
    }

    /// What the sender should be told before it starts.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The symbols in one pass.
    pub fn symbol_count(&self) -> usize {
        self.transfer.symbol_count()
    }

    /// The fewest symbols that can restore the file.
    pub fn needed(&self) -> usize {
        self.transfer.data_shards()
    }

    /// The symbol to show as number `number`, from 0. After one pass they repeat.
    pub fn symbol(&self, number: usize) -> Result<Symbol, Error> {
        Ok(self
            .encoder
            .encode(self.transfer.read_payload(number % self.symbol_count())?.unwrap_or_default())?)
    }

    /// The screens in one pass.
    pub fn screen_count(&self) -> usize {
        self.symbol_count().div_ceil(self.tile_count())
    }

    /// The fewest screens that can restore the file.
    pub fn needed_screens(&self) -> usize {
        self.needed().div_ceil(self.tile_count())
    }

    /// The screen to show as number `number`, from 0. Each pass moves the symbols on by one tile, so that
    /// a tile in glare does not lose the same ones every time.
    pub fn screen(&self, number: usize) -> Result<Mosaic, Error> {
        let (pass, tiles) = (number / self.screen_count(), self.tile_count());
        let first = number % self.screen_count() * tiles;
        let symbols = (0..tiles).map(|tile| self.symbol(first + (tile + pass % tiles) % tiles));
        Mosaic::new(symbols.collect::<Result<_, _>>()?, self.tiles[0])
            .ok_or_else(|| Error::new(ErrorKind::Internal, "the symbols of a screen differ in size"))
    }

    fn tile_count(&self) -> usize {
        self.tiles[0] * self.tiles[1]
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

pub(crate) fn check_mode(mode: Mode) -> Result<(), Error> {
    match mode {
        Mode::MicroQr | Mode::Rmqr => {
            Err(Error::new(ErrorKind::Invalid, format!("{mode} holds too little for a transfer")))
        }
        _ => Ok(()),
    }
}
