//! The arguments of `hcc2d send`.

use std::path::PathBuf;

use clap::Args;
use hcc2d::live::Screen;
use hcc2d::{EcLevel, Mode, Palette, Paper, PaperOptions, Purpose, SendOptions, Speed, Style};

use crate::commands::options::{choice, pair};
use crate::input::passphrase::PassphraseArgs;

#[derive(Args)]
#[command(mut_arg("passphrase_file", |argument| argument.requires("encrypt")))]
pub struct SendArgs {
    /// The file to send, or - for standard input. A folder or several files travel as one NAME.zip
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// The name that it arrives under [default: its own; data.bin for standard input]
    #[arg(long, value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pub name: Option<String>,
    /// qr, hcc2d4, hcc2d8, color16 or hanxin [default: hcc2d8; on paper, qr if that takes no more sheets]
    #[arg(long)]
    pub mode: Option<Mode>,
    /// L, M, Q or H [default: M]
    #[arg(long, value_name = "LEVEL")]
    pub ec_level: Option<EcLevel>,
    /// The version of every symbol. A lower one suits a poorer camera [default: 33; on paper or in a terminal, what fits best]
    #[arg(long, value_name = "N")]
    pub version: Option<u8>,
    /// Parity shards for each data shard [default: 0.7; on paper, what the spare sheets hold]
    #[arg(long, value_name = "RATIO")]
    pub parity_ratio: Option<f64>,
    /// The most data shards in one group [default: 150]
    #[arg(long, value_name = "N")]
    pub max_data_shards: Option<usize>,
    /// The colours to use [default: model2 in the PDF, else model1]
    #[arg(long, value_parser = choice::<Palette>())]
    pub palette: Option<Palette>,
    /// Encrypt it with a passphrase, and send it as NAME.age. The name and the size stay visible
    #[arg(long)]
    pub encrypt: bool,
    #[command(flatten)]
    pub passphrase: PassphraseArgs,
    /// Replace files that exist
    #[arg(long)]
    pub force: bool,

    /// Sets the defaults of the mode, level, version, tiles and screens a second. Up and Down change it while it plays, and Space pauses [default: standard]
    #[arg(long, value_parser = choice::<Speed>(), help_heading = "On a screen")]
    speed: Option<Speed>,
    /// Short for --speed fastest
    #[arg(long, conflicts_with = "speed", help_heading = "On a screen")]
    fastest: bool,
    /// Show several symbols at once [default: 1x1]
    #[arg(long, value_name = "COLUMNSxROWS", value_parser = pair::<usize>, help_heading = "On a screen")]
    tiles: Option<[usize; 2]>,
    /// Screens a second, up to 60. The official sender offers 10, 12, 15 and 20 [default: 12]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=60), help_heading = "On a screen")]
    fps: Option<u32>,
    /// Fill the screen, as the speeds webcam, fastest and screen always do
    #[arg(long, conflicts_with_all = ["frames", "pdf", "gif", "terminal"], help_heading = "On a screen")]
    fullscreen: bool,
    /// Play in this terminal, which needs true colour, and open no window
    #[arg(long, conflicts_with_all = ["frames", "pdf", "gif"], help_heading = "On a screen")]
    pub terminal: bool,
    /// Stop playing after this many passes [default: never]
    #[arg(long, value_name = "N", conflicts_with_all = ["frames", "pdf", "gif"], value_parser = clap::value_parser!(u32).range(1..), help_heading = "On a screen")]
    pub passes: Option<u32>,
    /// Write one pass as numbered PNGs, one for each screen, and open no window
    #[arg(long, value_name = "DIR", help_heading = "On a screen")]
    pub frames: Option<PathBuf>,
    /// Write one pass as an animated GIF, and open no window
    #[arg(long, value_name = "FILE", help_heading = "On a screen")]
    pub gif: Option<PathBuf>,
    /// Pixels along one module [default: 6 in files, or less at a speed that needs it to fit a 1080p screen; in the window, what fits]
    #[arg(long, value_name = "PX", value_parser = clap::value_parser!(u32).range(1..=64), help_heading = "On a screen")]
    pub scale: Option<u32>,

    /// Write a paper backup to print, and open no window; - is standard output
    #[arg(long, value_name = "FILE", help_heading = "On paper")]
    pub pdf: Option<PathBuf>,
    /// What will read the sheets [default: camera]
    #[arg(long = "for", value_name = "READER", value_parser = choice::<Purpose>(), requires = "pdf", help_heading = "On paper")]
    purpose: Option<Purpose>,
    /// The size of the sheets [default: a4]
    #[arg(long, value_name = "SIZE", value_parser = choice::<Paper>(), requires = "pdf", help_heading = "On paper")]
    paper: Option<Paper>,
    /// How many sheets may be lost [default: one for every ten that are needed, and at least one]
    #[arg(
        long,
        value_name = "N",
        requires = "pdf",
        conflicts_with = "parity_ratio",
        help_heading = "On paper"
    )]
    spare_sheets: Option<usize>,
    /// Text to print on each sheet, such as an owner or a hint. It is never encrypted
    #[arg(long, value_name = "TEXT", requires = "pdf", help_heading = "On paper")]
    note: Option<String>,
    /// Millimetres along one module [default: what suits --for, or more if the sheets have room]
    #[arg(long, value_name = "MM", help_heading = "On paper")]
    module_size: Option<f64>,
}

impl SendArgs {
    pub fn paper_options(&self) -> PaperOptions {
        let mut options = PaperOptions::default();
        options.purpose = self.purpose.unwrap_or(options.purpose);
        options.allows_qr = self.mode.is_none() && self.palette.is_none();
        options.paper = self.paper.unwrap_or(options.paper);
        options.mode = self.mode.unwrap_or(options.mode);
        options.ec_level = self.ec_level.unwrap_or(options.ec_level);
        options.palette = self.palette.clone().unwrap_or(options.palette);
        (options.version, options.module_size) = (self.version, self.module_size);
        (options.spare_sheets, options.parity_ratio) = (self.spare_sheets, self.parity_ratio);
        (options.max_data_shards, options.note) = (self.max_data_shards, self.note.clone());
        options
    }

    /// Whether anything but a paper backup is made.
    pub fn has_screens(&self) -> bool {
        self.pdf.is_none() || self.frames.is_some() || self.gif.is_some()
    }

    /// Whether the screens play in a window.
    pub fn has_window(&self) -> bool {
        !self.terminal && self.frames.is_none() && self.gif.is_none()
    }

    pub fn speed(&self) -> Speed {
        self.speed.or(self.fastest.then_some(Speed::Fastest)).unwrap_or_default()
    }

    /// The size in pixels. Frames and GIFs may be shown anywhere, and so have none.
    pub fn screen_size(&self) -> Option<[usize; 2]> {
        self.has_window().then(Screen::size).and_then(Result::ok)
    }

    pub fn screen_options(&self) -> SendOptions {
        let mut options = SendOptions::at(self.speed(), self.screen_size());
        // A terminal has little room, and one large symbol makes the best use of that.
        let tiles = if self.terminal { [1, 1] } else { options.tiles };
        options.screens_per_second = self.fps.unwrap_or(options.screens_per_second);
        options.mode = self.mode.unwrap_or(options.mode);
        options.ec_level = self.ec_level.unwrap_or(options.ec_level);
        options.version = self.version.unwrap_or(options.version);
        options.parity_ratio = self.parity_ratio.unwrap_or(options.parity_ratio);
        options.max_data_shards = self.max_data_shards.unwrap_or(options.max_data_shards);
        options.tiles = self.tiles.unwrap_or(tiles);
        options.has_new_key = self.encrypt;
        options
    }

    pub fn screen_style(&self) -> Style {
        Style::default().palette(self.palette.clone().unwrap_or(Palette::Model1))
    }

    pub fn is_fullscreen(&self) -> bool {
        self.fullscreen || self.speed().module_pixels().is_some()
    }
}
