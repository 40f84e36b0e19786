//! `hcc2d decode`

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use hcc2d::record::Record;
use hcc2d::text::{OTHER_FORMATS, counted, grouped};
use hcc2d::{Charset, Decoded, Input, PageSet, Payload, Reading};

use super::options::{self, ReadingArgs};
use crate::input::passphrase::PassphraseArgs;
use crate::input::paths::{self, is_standard_stream};
use crate::output::console::{self, StatusLine};
use crate::output::delivery::{Delivery, DeliveryArgs};
use crate::output::json;
use crate::output::problem::{Outcome, Problem, Status};
use crate::output::saving;

#[derive(Args)]
pub struct DecodeArgs {
    /// Pictures, videos, folders, or - for standard input
    #[arg(value_name = "PATH", required_unless_present = "paths_from")]
    pub paths: Vec<PathBuf>,
    /// Also read the paths in this file, one on each line; - is standard input
    #[arg(long, value_name = "FILE", visible_alias = "files-from")]
    paths_from: Option<PathBuf>,
    /// The listed paths end in NUL, as from `find -print0`
    #[arg(long, short = '0', requires = "paths_from")]
    null: bool,
    /// Write the one payload to this file
    #[arg(long, short, value_name = "FILE", conflicts_with = "output_dir")]
    output: Option<PathBuf>,
    #[command(flatten)]
    delivery: DeliveryArgs,
    /// Print a table: a row for each symbol, read or only seen, and for each page with none
    #[arg(long, conflicts_with_all = ["json", "lines"])]
    csv: bool,
    /// Read only these pages of each input, as in 2-5,9
    #[arg(long, value_name = "LIST")]
    pages: Option<PageSet>,
    /// Print no notes or warnings, and nothing for an input without a symbol
    #[arg(long, short)]
    quiet: bool,
    /// Draw outlines, the sampling grid, and doubtful and corrected modules on the first page that has a symbol
    #[arg(long, value_name = "OUT.png")]
    annotate: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadingArgs,
    #[command(flatten)]
    passphrase: PassphraseArgs,
    /// Threads to read with [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024))]
    threads: Option<u16>,
}

/// A batch shows its progress once it has run this long.
const QUIET_START: Duration = Duration::from_millis(500);

/// Once a part of a set has been seen, results are held back for up to this many inputs, as a rival part may follow.
const MAX_HELD_INPUTS: usize = 1000;

pub fn run(args: &DecodeArgs) -> Outcome {
    let is_single = matches!((&args.paths[..], &args.paths_from), ([path], None) if !path.is_dir());
    check(args, is_single)?;
    if args.quiet {
        console::be_quiet();
    }
    let mut listed = args.paths_from.as_ref().map(|list| paths::listed(list, args.null)).transpose()?;
    let mut sources: Vec<PathBuf> =
        args.paths.iter().chain(&args.paths_from).chain(&args.passphrase.passphrase_file).cloned().collect();
    if args.delivery.force
        && let Some(list) = listed.take()
    {
        // An output could replace a file that comes later in the list.
        let all: Vec<Input> = list.collect();
        sources.extend(all.iter().map(|input| input.path().into()));
        listed = Some(Box::new(all.into_iter()));
    }
    let saver = saving::saver(args.delivery.force, &sources);
    if let Some(path) = &args.annotate {
        saving::check(&saver, path)?;
    }
    let mut delivery =
        Delivery::new(&args.delivery, args.output.clone().filter(|path| !is_standard_stream(path)), saver)?;
    let inputs = args.paths.clone().into_iter().flat_map(paths::expand).chain(listed.into_iter().flatten());
    let mut reader = options::reader(args.reading.decoder())
        .annotate(args.annotate.is_some())
        .pages(args.pages.clone().unwrap_or_default())
        .passphrase(args.passphrase.given()?.unwrap_or_default());
    let is_counted = args.paths_from.is_none() && !args.paths.iter().any(|path| path.is_dir());
    let total = if is_counted { format!(" of {}", grouped(args.paths.len())) } else { String::new() };

    if args.csv {
        delivery.prints_payloads = false;
        saving::print(Reading::CSV_HEADER)?;
    }

    let (started, progress) = (Instant::now(), StatusLine::new());
    let (mut status, mut symbols, mut held, mut has_blank) = (Status::Success, 0, Vec::new(), false);
    for (done, reading) in (1..).zip(reader.read_all(inputs, args.threads.unwrap_or(0).into())?) {
        let reading = args.passphrase.unlocked(reading, &mut reader);
        symbols += reading.symbols.len();
        has_blank |= reading.symbols.is_empty() && reading.unread.is_empty() && reading.error.is_none();
        held.push(reading);
        if held.len() == MAX_HELD_INPUTS || parts_of(&held[0]).is_empty() {
            status = status.max(report_all(args, is_single, &std::mem::take(&mut held), &mut delivery)?);
        }
        if !is_single && started.elapsed() > QUIET_START {
            progress.set(&format!("file {}{total}, {} so far", grouped(done), counted(symbols, "symbol")));
        }
    }
    status = status.max(report_all(args, is_single, &held, &mut delivery)?).max(delivery.finish()?);
    if has_blank && !args.delivery.json {
        console::note(format!("note: {OTHER_FORMATS}"));
    }
    Ok(status)
}

fn check(args: &DecodeArgs, is_single: bool) -> Result<(), Problem> {
    let read = args.paths.iter().chain(&args.paths_from).chain(&args.passphrase.passphrase_file);
    if read.filter(|path| is_standard_stream(path)).count() > 1 {
        return Err(Problem::new("standard input can be read only once"));
    }
    let Some(path) = &args.annotate else { return Ok(()) };
    if !is_single {
        return Err(Problem::new("--annotate takes one picture at a time"));
    }
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
        return Err(Problem::new(format!("--annotate writes PNG, so {} must end in .png", path.display())));
    }
    Ok(())
}

fn parts_of(reading: &Reading) -> Vec<&Decoded> {
    reading.symbols.iter().map(|symbol| &symbol.item).filter(|symbol| symbol.part().is_some()).collect()
}

/// Joins the sets among `readings`, and reports each reading with the sets that it completed.
fn report_all(args: &DecodeArgs, is_single: bool, readings: &[Reading], delivery: &mut Delivery) -> Outcome {
    let completed = delivery.joiner.add_pictures(&readings.iter().map(parts_of).collect::<Vec<_>>());
    let mut status = Status::Success;
    for (reading, joined) in readings.iter().zip(completed) {
        if !is_single && delivery.prints_payloads && !reading.symbols.is_empty() && console::is_terminal() {
            console::remark(format!("{}:", reading.path.display()));
        }
        status = status.max(report(args, reading, &joined, delivery)?);
    }
    Ok(status)
}

fn report(args: &DecodeArgs, reading: &Reading, joined: &[Payload], delivery: &mut Delivery) -> Outcome {
    let name = reading.path.to_string_lossy();
    let stem = reading
        .path
        .file_stem()
        .filter(|_| !is_standard_stream(&reading.path))
        .map_or("payload".into(), |stem| stem.to_string_lossy());
    delivery.begin(&reading.path);
    for on_page in reading.symbols.chunk_by(|first, second| first.page == second.page) {
        if reading.page_count > 1 && delivery.prints_payloads && console::is_terminal() {
            console::remark(format!("page {}:", on_page[0].page));
        }
        on_page.iter().try_for_each(|symbol| delivery.take(&symbol.item, &stem))?;
    }
    joined.iter().try_for_each(|whole| delivery.take_joined(whole, &stem))?;
    if let Some(charset) = args.reading.charset {
        warn_of_invalid_text(reading, charset);
    }

    let problem = reading.problem().map(Problem::from);
    if args.delivery.json {
        let mut record = Record::new(reading, joined);
        record.help = problem.as_ref().and_then(|problem| problem.help.clone());
        json::print(&record)?;
    } else if args.csv {
        saving::print(reading.to_csv(joined))?;
    }
    // JSON and CSV already list the symbols that were seen and not read.
    if delivery.prints_payloads || reading.is_cut_short {
        reading.warnings().iter().for_each(|warning| console::note(format!("warning: {name}: {warning}")));
    }
    if let (Some(path), Some(picture)) = (&args.annotate, &reading.annotated) {
        delivery.write(path, &saving::png_of(picture, picture.width(), picture.height())?)?;
        if let Some(page) = reading.annotated_page.filter(|_| reading.page_count > 1) {
            let (path, count) = (path.display(), reading.page_count);
            console::note(format!("note: {path} shows page {page} of {count}; --pages chooses another"));
        }
    }
    Ok(match problem {
        // The JSON or the table has already said that a picture holds nothing.
        Some(problem) if !delivery.prints_payloads && problem.status == Status::NothingFound => {
            problem.status
        }
        Some(problem) => problem.about(name).report(),
        None => Status::Success,
    })
}

fn warn_of_invalid_text(reading: &Reading, charset: Charset) {
    let mut payloads = reading.symbols.iter().map(|symbol| symbol.item.payload());
    if payloads.any(|payload| payload.text().is_none() && payload.file().is_none() && payload.eci().is_none())
    {
        console::note(format!(
            "warning: {}: a payload is not valid {} text",
            reading.path.display(),
            charset.name()
        ));
    }
}
