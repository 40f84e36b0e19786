//! `hcc2d scan`

use clap::Args;
use hcc2d::live::Region;
use hcc2d::record::Record;
use hcc2d::text::one_line;

use super::options::ReadingArgs;
use crate::input::live::{Live, LiveArgs};
use crate::output::delivery::{Delivery, DeliveryArgs, summary};
use crate::output::problem::{Outcome, Problem, Status};
use crate::output::{console, json, saving};

#[derive(Args)]
pub struct ScanArgs {
    #[command(flatten)]
    live: LiveArgs,
    /// List the cameras and their modes, or with --screen the displays
    #[arg(long, conflicts_with = "video")]
    list: bool,
    /// Stop after the first payload
    #[arg(long)]
    once: bool,
    #[command(flatten)]
    delivery: DeliveryArgs,
    #[command(flatten)]
    reading: ReadingArgs,
}

pub fn run(args: &ScanArgs) -> Outcome {
    if args.list {
        return if args.live.screen { list_displays() } else { list_cameras() };
    }
    let mut delivery =
        Delivery::new(&args.delivery, None, saving::saver(args.delivery.force, &args.live.video))?;
    args.live.video.iter().for_each(|video| delivery.begin(video));
    // A camera's scan never ends, so a program that reads our output needs a line break after each payload.
    delivery.ends_every_line |= !args.once && args.live.video.is_none();
    let mut live =
        Live::start(&args.live, args.reading.decoder(), "hcc2d scan", "Show a symbol to the camera")?;

    let (mut has_read, mut last_hint) = (false, None);
    while let Some(mut scanned) = live.next_frame()? {
        last_hint = scanned.hint.or(last_hint);
        let first_whole = scanned.new.iter().position(|symbol| symbol.part().is_none()).filter(|_| args.once);
        if let Some(index) = first_whole {
            scanned.new = vec![scanned.new.swap_remove(index)];
        }
        let (stem, mut joined) = (format!("frame-{}", scanned.number), delivery.joiner.add_all(&scanned.new));
        joined.truncate(if args.once { 1 } else { usize::MAX });
        for symbol in &scanned.new {
            delivery.take(symbol, &stem)?;
            live.set_caption(summary(symbol.payload()));
            has_read = true;
        }
        joined.iter().try_for_each(|whole| delivery.take_joined(whole, &stem))?;
        if args.delivery.json && !scanned.new.is_empty() {
            let mut record = Record::of_frame(scanned.number, &scanned.report, &scanned.new, &joined);
            record.path.clone_from(&live.name);
            json::print(&record)?;
        }
        if args.once && (first_whole.is_some() || !joined.is_empty()) {
            break;
        }
    }
    drop(live);
    if !has_read {
        console::note(format!("note: {}", hcc2d::text::OTHER_FORMATS));
        return Err(last_hint.into_iter().fold(Problem::nothing_found("no symbol was read"), Problem::help));
    }
    delivery.finish()
}

fn list_displays() -> Outcome {
    for (index, display) in hcc2d::live::displays()?.into_iter().enumerate() {
        let Region { width, height, .. } = display.area;
        saving::print(format!("{index}: {} ({width}x{height})\n", one_line(&display.name)))?;
    }
    Ok(Status::Success)
}

fn list_cameras() -> Outcome {
    let cameras = hcc2d::live::cameras()?;
    if cameras.is_empty() {
        return Err(Problem::nothing_found("no camera was found"));
    }
    for camera in cameras {
        let lines = match camera.modes {
            Ok(modes) => modes
                .iter()
                .zip(0..)
                .map(|(mode, rank)| format!("    {mode}{}\n", if rank == 0 { " (default)" } else { "" }))
                .collect(),
            Err(error) => format!("    {}\n", one_line(&error.to_string())),
        };
        saving::print(format!("{}: {}\n{lines}", camera.index, one_line(&camera.name)))?;
    }
    Ok(Status::Success)
}
