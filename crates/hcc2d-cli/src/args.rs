//! The command line. The comments here are the help text and the man pages.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use hcc2d_encode::{EcLevel, Mode};

/// Write, read, scan and send HCC2D colour barcodes, QR Codes and Han Xin Codes
#[derive(Parser)]
#[command(
    name = "hcc2d",
    version,
    after_help = "Exit status: 0 on success, 1 if an input held no symbol, 2 for bad arguments or an unreadable input."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Make a symbol from text, a file or standard input
    Encode(EncodeArgs),
    /// Read the symbols in pictures
    Decode(DecodeArgs),
    /// Read symbols live from a camera, or from a video
    Scan(ScanArgs),
    /// Show a file as a loop of symbols, for `receive` to film
    Send(SendArgs),
    /// Put a sent file together from a camera, a video or pictures
    Receive(ReceiveArgs),
    /// Show how many bytes fit in a symbol
    Capacity(CapacityArgs),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man {
        /// Write it here, with a page for each command
        #[arg(long, value_name = "DIR")]
        output_dir: Option<PathBuf>,
    },
}

#[derive(Args)]
pub struct EncodeArgs {
    /// A .png, .svg or .pdf file. Without it, a terminal gets the symbol drawn and a pipe gets PNG
    pub output: Option<PathBuf>,
    /// The text to encode
    #[arg(long, value_name = "STRING", conflicts_with = "input_file", allow_hyphen_values = true)]
    pub text: Option<String>,
    /// The file to encode. With neither this nor --text, standard input is read
    #[arg(long, value_name = "PATH")]
    pub input_file: Option<PathBuf>,
    /// qr, hcc2d4, hcc2d8 or hanxin
    #[arg(long, default_value = "hcc2d4")]
    pub mode: Mode,
    /// L, M, Q or H; L1 to L4 for Han Xin
    #[arg(long, value_name = "LEVEL", default_value = "Q")]
    pub ec_level: EcLevel,
    /// 1 to 40, or to 84 for Han Xin; 0 is the smallest that fits
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub version: u8,
    /// 0 to 7, or to 3 for Han Xin [default: the lowest penalty]
    #[arg(long, value_name = "N")]
    pub mask: Option<u8>,
    /// Pixels along one module
    #[arg(long, value_name = "PX", default_value_t = 12)]
    pub scale: u32,
    /// Modules of white margin
    #[arg(long, value_name = "N", default_value_t = 4)]
    pub quiet_zone: u32,
    /// The standard colours to use
    #[arg(long, default_value = "model1")]
    pub palette: PaletteModel,
    /// Non-standard colours, from black to white
    #[arg(long, value_name = "R,G,B;R,G,B;...", conflicts_with = "palette", value_parser = colors)]
    pub palette_rgb: Option<Colors>,
    /// How to store the payload [default: hcc2df for --input-file, else raw]
    #[arg(long, value_name = "FORMAT")]
    pub file_format: Option<FileFormat>,
    /// The file name to store in HCC2DF [default: the input file's]
    #[arg(long)]
    pub name: Option<String>,
    /// Millimetres along one module: the size of an SVG or PDF, and the resolution of a PNG
    #[arg(long, value_name = "MM")]
    pub module_size: Option<f64>,
    /// Declare the character set, such as 26 for UTF-8; --text is converted to it
    #[arg(long, value_name = "N", help_heading = "QR and Han Xin")]
    pub eci: Option<u32>,
    /// Mark the payload as GS1 data, with U+001D between fields
    #[arg(long, visible_alias = "fnc1", help_heading = "QR and Han Xin")]
    pub gs1: bool,
    /// QR's FNC1 in second position, with an application indicator: 0 to 99, or a letter
    #[arg(long, value_name = "ID", conflicts_with = "gs1", value_parser = application_indicator, help_heading = "QR and Han Xin")]
    pub fnc1_second: Option<u8>,
    /// Spread the payload over 2 to 16 QR symbols, written as OUTPUT-1.png and so on
    #[arg(long, value_name = "N", requires = "output", help_heading = "QR and Han Xin")]
    pub structured_append: Option<usize>,
    /// How to pack the payload
    #[arg(long, default_value = "shortest", help_heading = "QR and Han Xin")]
    pub compaction: CompactionName,
}

#[derive(Args)]
pub struct DecodeArgs {
    /// Pictures, folders, or - for standard input
    #[arg(value_name = "PATH", required_unless_present = "paths_from")]
    pub paths: Vec<PathBuf>,
    /// Also read the paths in this file, one on each line; - is standard input
    #[arg(long, value_name = "FILE", visible_alias = "files-from")]
    pub paths_from: Option<PathBuf>,
    /// The listed paths end in NUL, as from `find -print0`
    #[arg(long, short = '0', requires = "paths_from")]
    pub null: bool,
    /// Write the one payload to this file
    #[arg(long, short, value_name = "FILE", conflicts_with = "output_dir")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub delivery: DeliveryArgs,
    /// Draw outlines, the sampling grid, and doubtful and corrected modules on one picture
    #[arg(long, value_name = "OUT.png")]
    pub annotate: Option<PathBuf>,
    /// How long to keep trying
    #[arg(long, default_value = "normal")]
    pub effort: EffortName,
    #[command(flatten)]
    pub reading: ReadingArgs,
    /// Threads to read with [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024))]
    pub threads: Option<u16>,
}

#[derive(Args)]
pub struct ScanArgs {
    #[command(flatten)]
    pub live: LiveArgs,
    /// List the cameras and their modes
    #[arg(long, conflicts_with = "video")]
    pub list: bool,
    /// Stop after the first payload
    #[arg(long)]
    pub once: bool,
    #[command(flatten)]
    pub delivery: DeliveryArgs,
    /// How long to keep trying on each frame
    #[arg(long, default_value = "normal")]
    pub effort: EffortName,
    #[command(flatten)]
    pub reading: ReadingArgs,
}

#[derive(Args)]
pub struct SendArgs {
    /// The file to send
    pub file: PathBuf,
    /// qr, hcc2d4, hcc2d8 or hanxin
    #[arg(long, default_value = "hcc2d8")]
    pub mode: Mode,
    /// L, M, Q or H
    #[arg(long, value_name = "LEVEL", default_value = "M")]
    pub ec_level: EcLevel,
    /// The version of every symbol. A lower one suits a poorer camera
    #[arg(long, value_name = "N", default_value_t = 33)]
    pub version: u8,
    /// Symbols a second. The official sender offers 10, 12, 15 and 20
    #[arg(long, value_name = "N", default_value_t = 12, value_parser = clap::value_parser!(u32).range(1..=60))]
    pub fps: u32,
    /// Parity shards for each data shard
    #[arg(long, value_name = "RATIO", default_value_t = 0.7)]
    pub parity_ratio: f64,
    /// The most data shards in one group
    #[arg(long, value_name = "N", default_value_t = 150)]
    pub max_data_shards: usize,
    /// Write one pass as numbered PNGs, and open no window
    #[arg(long, value_name = "DIR")]
    pub frames: Option<PathBuf>,
    /// Write one pass as A4 sheets to print, and open no window
    #[arg(long, value_name = "FILE")]
    pub pdf: Option<PathBuf>,
    /// Stop the window after this many passes [default: never]
    #[arg(long, value_name = "N", conflicts_with_all = ["frames", "pdf"], value_parser = clap::value_parser!(u32).range(1..))]
    pub passes: Option<u32>,
    /// Pixels along one module [default: 6 in PNGs; in the window, what fits 960 pixels]
    #[arg(long, value_name = "PX", value_parser = clap::value_parser!(u32).range(1..=64))]
    pub scale: Option<u32>,
    /// Millimetres along one module in the PDF
    #[arg(long, value_name = "MM", default_value_t = 1.0)]
    pub module_size: f64,
    /// The colours to use [default: model2 in the PDF, else model1]
    #[arg(long)]
    pub palette: Option<PaletteModel>,
    /// Replace files that exist
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
pub struct ReceiveArgs {
    /// Pictures or folders, in any order. Without them or --video, a camera is used
    #[arg(value_name = "PATH", conflicts_with_all = ["camera", "video", "resolution", "fps", "pixel_format", "timeout"])]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub live: LiveArgs,
    /// Where to save the file
    #[arg(long, value_name = "DIR", default_value = ".")]
    pub output_dir: PathBuf,
    /// Replace a file that exists
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
pub struct CapacityArgs {
    /// qr, hcc2d4, hcc2d8 or hanxin [default: all]
    #[arg(long)]
    pub mode: Option<Mode>,
    /// L, M, Q or H [default: all]
    #[arg(long, value_name = "LEVEL")]
    pub ec_level: Option<EcLevel>,
    /// One version [default: all of one mode, or the largest of each]
    #[arg(long, value_name = "N")]
    pub version: Option<u8>,
}

#[derive(Args)]
pub struct DeliveryArgs {
    /// Print one line of JSON for each input, or for each frame with a new symbol
    #[arg(long)]
    pub json: bool,
    /// Leave HCC2DF containers wrapped
    #[arg(long)]
    pub raw: bool,
    /// Give text as UTF-8, whatever character set the symbol stores
    #[arg(long, conflicts_with = "raw")]
    pub utf8: bool,
    /// Save each payload as a file in this folder
    #[arg(long, value_name = "DIR")]
    pub output_dir: Option<PathBuf>,
    /// Replace files that exist
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
pub struct ReadingArgs {
    /// Look only for these: qr, hcc2d4, hcc2d8, hanxin [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    pub formats: Vec<Mode>,
    /// How colours are decided
    #[arg(long, default_value = "adaptive")]
    pub classifier: ClassifierName,
}

#[derive(Args)]
pub struct LiveArgs {
    /// The camera's number [default: the first]
    #[arg(long, value_name = "N")]
    pub camera: Option<u32>,
    /// Read every frame of a video, by way of ffmpeg
    #[arg(long, value_name = "FILE", conflicts_with_all = ["camera", "resolution", "fps", "pixel_format"])]
    pub video: Option<PathBuf>,
    /// The camera's resolution [default: the nearest to 1920x1080 at 15 frames a second or more]
    #[arg(long, value_name = "WxH", value_parser = resolution)]
    pub resolution: Option<(u32, u32)>,
    /// The camera's frames a second
    #[arg(long, value_name = "N")]
    pub fps: Option<u32>,
    /// The camera's pixel format
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = ["yuyv", "nv12", "rgb", "bgr", "mjpeg", "gray"])]
    pub pixel_format: Option<String>,
    /// Give up after this many seconds
    #[arg(long, value_name = "S", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Show a status line in place of the preview window
    #[arg(long)]
    pub no_window: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum PaletteModel {
    /// For screens
    Model1,
    /// For print
    Model2,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum FileFormat {
    /// The bytes as they are
    Raw,
    /// With a file name, and compressed if that pays
    Hcc2df,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum CompactionName {
    /// The shortest mix of modes
    Shortest,
    /// One byte segment
    Bytes,
    /// Han Xin's Unicode mode
    Unicode,
    /// Han Xin's URI mode
    Uri,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum EffortName {
    Fast,
    Normal,
    Thorough,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ClassifierName {
    /// The HCC2D paper's: the nearest colour of the palette strips
    Euclidean,
    /// Also learns the light and the blur
    Adaptive,
}

/// An alias, so that clap takes the list as one value.
pub type Colors = Vec<[u8; 3]>;

fn colors(text: &str) -> Result<Colors, String> {
    let color = |entry: &str| {
        entry
            .split(',')
            .map(|part| part.trim().parse::<u8>().ok())
            .collect::<Option<Vec<u8>>>()?
            .try_into()
            .ok()
    };
    let entries = text.split(';').filter(|entry| !entry.trim().is_empty());
    entries
        .map(|entry| color(entry).ok_or_else(|| format!("{entry:?} is not three numbers from 0 to 255")))
        .collect()
}

fn application_indicator(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() => Ok(letter + 100),
        _ => text.parse().ok().filter(|&number| number < 100).ok_or("it must be 0 to 99, or one letter"),
    }
}

fn resolution(text: &str) -> Result<(u32, u32), &'static str> {
    let sides = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| width.parse().ok().zip(height.parse().ok()));
    sides.ok_or("it must look like 1280x720")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("it must be a number of seconds, 0 or more")
}
