//! Measures what the docs report. Every picture is simulated, but for the folders given to `score` and `plan`.

mod density;
mod films;
mod manifest;
mod palettes;
mod paper;
mod phones;
mod plan;
mod rates;
mod score;
mod speed;
mod transfer;

use std::error::Error;
use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use hcc2d::choices::Choice;
use hcc2d::{Decoder, Effort};
use hcc2d_encode::{Encoder, Mode, Palette};
use hcc2d_sim::{Artwork, Capture, Condition, Pose, frames};

#[derive(Parser)]
enum Command {
    /// Read rates on folders of pictures that have a manifest.jsonl, by category. It fails below a folder's floor
    Score {
        #[arg(required = true)]
        folders: Vec<PathBuf>,
        /// fast, normal or thorough
        #[arg(long, default_value = "normal", value_parser = Effort::named)]
        effort: Effort,
        /// List the pictures with unread symbols
        #[arg(long)]
        misses: bool,
    },
    /// The different payloads in a video that has no labels. It fails below the floor
    ScoreFilm {
        path: PathBuf,
        #[arg(long, default_value_t = 0)]
        floor: usize,
    },
    /// For each row of the decoder's plan, the symbols that only it reads and the time that it costs
    Plan(plan::PlanArgs),
    /// Read rates by condition, mode and classifier
    Rates {
        /// Pictures for each condition and mode
        #[arg(long, default_value_t = 50)]
        count: u64,
        /// Only these conditions
        #[arg(long, value_delimiter = ',')]
        only: Vec<Condition>,
        /// Only these modes
        #[arg(long, value_delimiter = ',')]
        modes: Vec<Mode>,
        /// Save the pictures that the default decoder misses here
        #[arg(long)]
        misses: Option<PathBuf>,
    },
    /// Decode symbols that are damaged past correction, and count wrong payloads
    NeverWrong {
        #[arg(long, default_value_t = 100_000)]
        count: u64,
        /// The first symbol's seed, to run a long count in parts or to repeat one finding
        #[arg(long, default_value_t = 0)]
        first: u64,
        /// Classify and correct the modules' colours, without a picture to search
        #[arg(long)]
        modules: bool,
    },
    /// Scan torn frames of nearly equal symbols, and count wrong payloads
    Torn {
        /// Films of eight frames
        #[arg(long, default_value_t = 5000)]
        count: u64,
    },
    /// Read rates of stills of a screen, through the calibrated phones
    Phones {
        /// Stills from each of the eight phones
        #[arg(long, default_value_t = 3)]
        count: u64,
    },
    /// The symbols read and the rate of a transfer, filmed through the calibrated phones
    Transfer(transfer::TransferArgs),
    /// Frames a second of the scanner on a video whose frames are already decoded
    Film { path: PathBuf },
    /// The highest data density that each printer carries, and success by print resolution. Needs Ghostscript
    Density {
        /// Only the first table, for these modes
        #[arg(long, value_delimiter = ',')]
        modes: Vec<Mode>,
    },
    /// Restore a paper backup with one sheet missing. Needs Ghostscript
    Paper {
        #[arg(long, default_value_t = 250_000)]
        bytes: usize,
        #[arg(long, default_value_t = 20)]
        trials: usize,
        /// In millimetres, in place of what suits the purpose
        #[arg(long)]
        module_size: Option<f64>,
        #[command(flatten)]
        equipment: paper::Equipment,
    },
    /// Print a PDF and scan it, to a JPEG for each page. Needs Ghostscript
    Print {
        pdf: PathBuf,
        #[command(flatten)]
        equipment: paper::Equipment,
    },
    /// Design the palettes of color16
    Palettes,
    /// Decode time of HCC2D over QR
    Speed,
    /// Seconds to decode these pictures as grey pixels, for the Python benchmark
    Arrays { paths: Vec<PathBuf> },
    /// Frame rate and memory of the scan loop
    Video {
        #[arg(long, default_value_t = 10_000)]
        frames: usize,
    },
    /// Write a simulated photo of a printed symbol, such as fixtures/photo.jpg
    Photo {
        output: PathBuf,
        /// Times 800 by 600 pixels
        #[arg(long, default_value_t = 1.0)]
        zoom: f32,
    },
    /// Write a simulated photo of a sheet of small symbols, as a PNG
    Sheet { output: PathBuf, columns: u32, rows: u32 },
}

fn main() -> Result<(), Box<dyn Error>> {
    match Command::parse() {
        Command::Score { folders, effort, misses } => {
            let is_good = score::folders(&folders, Decoder::default().effort(effort), misses)?;
            std::process::exit(i32::from(!is_good))
        }
        Command::ScoreFilm { path, floor } => std::process::exit(i32::from(!score::film(&path, floor)?)),
        Command::Plan(args) => plan::measure(&args),
        Command::Rates { count, only, modes, misses } => rates::by_condition(
            if only.is_empty() { Condition::value_variants() } else { &only },
            if modes.is_empty() { Mode::ALL } else { &modes },
            count,
            misses.as_deref(),
        ),
        Command::NeverWrong { count, first, modules } => rates::never_wrong(first, count, modules),
        Command::Torn { count } => films::torn(count),
        Command::Phones { count } => {
            phones::stills(count);
            Ok(())
        }
        Command::Transfer(args) => transfer::measure(&args),
        Command::Film { path } => films::decoded(&path),
        Command::Density { modes } if modes.is_empty() => {
            density::by_printer(&[Mode::Qr, Mode::Hcc2d4, Mode::Hcc2d8, Mode::Color16])
                .and_then(|()| density::by_resolution())
        }
        Command::Density { modes } => density::by_printer(&modes),
        Command::Paper { bytes, trials, module_size, equipment } => {
            paper::restore(bytes, trials, module_size, &equipment)
        }
        Command::Print { pdf, equipment } => paper::print(pdf, &equipment),
        Command::Palettes => {
            palettes::design();
            Ok(())
        }
        Command::Speed => on_one_core().and_then(|()| speed::color_cost()),
        Command::Arrays { paths } => on_one_core().and_then(|()| speed::arrays(&paths)),
        Command::Video { frames } => on_one_core().and_then(|()| speed::video(frames)),
        Command::Photo { output, zoom } => Ok(std::fs::write(output, photo(zoom)?)?),
        Command::Sheet { output, columns, rows } => {
            let (_, picture) =
                frames::sheet(&[Mode::Hcc2d4], columns, rows, &mut fastrand::Rng::with_seed(1));
            Ok(picture.save(output)?)
        }
    }
}

fn on_one_core() -> Result<(), Box<dyn Error>> {
    Ok(rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?)
}

fn photo(zoom: f32) -> Result<Vec<u8>, Box<dyn Error>> {
    let symbol =
        Encoder::new(Mode::Hcc2d8).encode("Hello from HCC2D! This photo is simulated: no camera took it.")?;
    let module_pixels = 10.0 * zoom;
    let capture = Capture {
        size: Some([800.0, 600.0].map(|side| (side * zoom) as u32)),
        pose: Pose {
            module_pixels,
            rotation: 0.35,
            tilt: 0.5,
            tilt_direction: 0.8,
            bow: 0.04,
            ..Pose::default()
        },
        blur: 1.2,
        light: [1.0, 0.92, 0.75],
        gradient: 0.4,
        shadow: 0.4,
        noise: 3.0,
        jpeg_quality: Some(80),
        ..Capture::default()
    };
    Ok(capture.to_jpeg(&Artwork::new(&symbol, &Palette::Model2).printed()))
}
