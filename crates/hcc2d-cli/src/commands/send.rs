//! `hcc2d send`

use std::path::Path;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use camera_reader::Screen;
use hcc2d_encode::{Compaction, Encoder, NamedFile, Style, Symbol, Version, pdf_sheets};
use hcc2d_stream::{MAX_FILE_BYTES, PHONE_APP_FILE_BYTES, SendError, Sender, Transfer};

use crate::args::{PaletteModel, SendArgs};
use crate::console::{self, StatusLine};
use crate::inputs::{is_standard_stream, read_limited};
use crate::problem::{Problem, Status};
use crate::saving::{self, Existing, Staged};
use crate::text::{counted, grouped};
use crate::{Outcome, live};

/// The window's side at most, unless --scale says otherwise. It fits a 1080p screen with its bars.
const WINDOW_PIXELS: usize = 960;
const PNG_SCALE: u32 = 6;

/// Modules of border and quiet zone, both sides together.
const SURROUND: usize = 10;

/// Above this, a PDF would have more sheets than anyone prints.
const MAX_PDF_SYMBOLS: usize = 4000;

pub fn run(args: &SendArgs) -> Outcome {
    let version = Version::new(args.mode, args.version).map_err(Problem::new)?;
    let content =
        read_limited(&args.file, MAX_FILE_BYTES).map_err(|problem| problem.about(args.file.display()))?;
    let name = args
        .file
        .file_name()
        .filter(|_| !is_standard_stream(&args.file))
        .map_or("data.bin".into(), |name| name.to_string_lossy());
    let file = NamedFile::new(name, content);
    let sender = Sender::new(version.capacity(args.ec_level))
        .parity_ratio(args.parity_ratio)
        .max_data_shards(args.max_data_shards);
    let transfer = sender.split(&file).map_err(|error| match error {
        SendError::SymbolTooSmall(_) | SendError::TooManyGroups(_) => {
            Problem::new(error).help("choose a higher --version")
        }
        _ => Problem::new(error),
    })?;

    if file.content.len() > PHONE_APP_FILE_BYTES {
        console::note("warning: the official phone app refuses files over 2 MiB; `hcc2d receive` takes them");
    }
    if transfer.file_name() != file.name {
        console::note(format!(
            "note: a name has 32 bytes at most, so the file arrives as \"{}\"",
            transfer.file_name()
        ));
    }
    let (count, needed) = (transfer.symbol_count(), transfer.data_shards());
    let seconds = needed as f64 / f64::from(args.fps);
    console::remark(format!(
        "{} a pass, of which {} restore the file: {seconds:.1} s at best",
        counted(count, "symbol"),
        grouped(needed)
    ));

    let encoder =
        Encoder::new(args.mode).ec_level(args.ec_level).version(args.version).compaction(Compaction::Bytes);
    let symbols = transfer.payloads().map(|payload| encoder.encode(payload).map_err(Problem::new));
    let style = |usual: PaletteModel| Style::default().palette(super::palette(args.palette.unwrap_or(usual)));
    if let Some(path) = &args.pdf {
        write_pdf(args, path, &transfer, symbols.clone(), &style(PaletteModel::Model2))?;
    }
    match (&args.frames, &args.pdf) {
        (Some(folder), _) => write_frames(args, folder, count, symbols, &style(PaletteModel::Model1))?,
        (None, None) => {
            let shown = symbols
                .cycle()
                .take(args.passes.map_or(usize::MAX, |passes| count.saturating_mul(passes as usize)));
            play(args, version.side() + SURROUND, shown, &style(PaletteModel::Model1))?;
        }
        (None, Some(_)) => {}
    }
    Ok(Status::Success)
}

fn write_pdf(
    args: &SendArgs,
    path: &Path,
    transfer: &Transfer,
    symbols: impl Iterator<Item = Result<Symbol, Problem>>,
    style: &Style,
) -> Result<(), Problem> {
    if transfer.symbol_count() > MAX_PDF_SYMBOLS {
        let message = format!(
            "the file needs {}, and a PDF takes {}",
            counted(transfer.symbol_count(), "symbol"),
            grouped(MAX_PDF_SYMBOLS)
        );
        return Err(Problem::new(message).help("choose a higher --version, or a lower --parity-ratio"));
    }
    let pdf =
        pdf_sheets(&symbols.collect::<Result<Vec<_>, _>>()?, &style.clone().module_size(args.module_size))
            .map_err(Problem::new)?;
    saving::write(path, &pdf, Existing::replace_if(args.force))?;
    #[cfg(feature = "documents")]
    if let Err(hcc2d_decode::FileError::TooManyPages) = hcc2d_decode::document::Document::open(pdf) {
        console::note(
            "warning: `hcc2d receive` opens about 490 sheets in one file, so this one must be split, or scanned in parts; a lower --module-size needs fewer",
        );
    }
    Ok(())
}

/// All the frames appear, or none.
fn write_frames(
    args: &SendArgs,
    folder: &Path,
    count: usize,
    symbols: impl Iterator<Item = Result<Symbol, Problem>>,
    style: &Style,
) -> Result<(), Problem> {
    let (existing, style) =
        (Existing::replace_if(args.force), style.clone().scale(args.scale.unwrap_or(PNG_SCALE)));
    let digits = count.to_string().len().max(5);
    let path = |number: usize| folder.join(format!("{number:0digits$}.png"));
    (1..=count).try_for_each(|number| saving::check_free(&path(number), existing))?;
    std::fs::create_dir_all(folder).map_err(|error| Problem::io("write in", folder, &error))?;

    let (progress, stop, mut staged) = (StatusLine::new(), live::interruption(), Vec::new());
    for (number, symbol) in (1..).zip(symbols) {
        if stop.load(Ordering::Relaxed) {
            return Err(Problem::new("interrupted; no frames were written"));
        }
        staged.push(Staged::new(&path(number), &symbol?.to_png(&style).map_err(Problem::new)?)?);
        progress.set(&format!("frame {} of {}", grouped(number), grouped(count)));
    }
    staged.into_iter().try_for_each(|frame| frame.commit(existing))
}

fn play(
    args: &SendArgs,
    modules: usize,
    symbols: impl Iterator<Item = Result<Symbol, Problem>>,
    style: &Style,
) -> Result<(), Problem> {
    let scale = args.scale.map_or(WINDOW_PIXELS / modules, |scale| scale as usize);
    let opened = Screen::open("hcc2d send", (modules * scale) as u16);
    let mut screen =
        opened.map_err(|error| Problem::new(error).help("--frames DIR and --pdf FILE need no window"))?;
    let (stop, period, style) =
        (live::interruption(), Duration::from_secs(1) / args.fps, style.clone().scale(1));

    let mut due = Instant::now();
    let wait_for = |due: Instant, screen: &mut Screen| loop {
        if stop.load(Ordering::Relaxed) || screen.is_dismissed() {
            return false;
        }
        let Some(left) = due.checked_duration_since(Instant::now()) else { return true };
        std::thread::sleep(left.min(Duration::from_millis(20)));
    };
    for symbol in symbols {
        let (side, rgb) = symbol?.to_rgb(&style).map_err(Problem::new)?;
        if !wait_for(due, &mut screen) {
            return Ok(());
        }
        screen.show(side, &rgb).map_err(Problem::new)?;
        // Times are counted from the plan, so the rate does not drift. After a stall, no symbol is rushed.
        due = (due + period).max(Instant::now() + period / 2);
    }
    wait_for(due, &mut screen);
    Ok(())
}
