//! `hcc2d scan`

use crate::args::ScanArgs;
use crate::delivery::{Delivery, summary};
use crate::live::{self, Live};
use crate::problem::{Problem, Status};
use crate::text::one_line;
use crate::{Outcome, console, json};

pub fn run(args: &ScanArgs) -> Outcome {
    if args.list {
        return list();
    }
    let mut delivery = Delivery::new(&args.delivery, None)?;
    // A camera's scan has no end for a reader to wait for.
    delivery.ends_every_line = !args.once && args.live.video.is_none();
    let mut live = Live::start(
        &args.live,
        super::decoder(args.effort, &args.reading),
        "hcc2d scan",
        "Show a symbol to the camera",
    )?;

    let (mut has_read, mut last_hint) = (false, None);
    while let Some(mut scanned) = live.next_frame()? {
        last_hint = scanned.hint.or(last_hint);
        let (mut joined, mut is_done) = (Vec::new(), false);
        for (index, symbol) in scanned.new.iter().enumerate() {
            joined.extend(delivery.take(symbol, &format!("frame-{}", scanned.number))?);
            live.set_caption(summary(symbol.payload()));
            has_read = true;
            if args.once && (symbol.part().is_none() || !joined.is_empty()) {
                is_done = true;
                scanned.new.truncate(index + 1);
                break;
            }
        }
        if args.delivery.json && !scanned.new.is_empty() {
            let symbols = scanned.new.iter().map(|symbol| json::symbol(1, symbol)).collect();
            let unread = scanned.report.failures.iter().map(|failure| json::failure(1, failure)).collect();
            let mut line =
                json::line(&live.name, None, symbols, unread, &joined, scanned.report.is_cut_short);
            line["frame"] = scanned.number.into();
            json::print(&line)?;
        }
        if is_done {
            break;
        }
    }
    drop(live);
    if !has_read {
        return Err(last_hint.into_iter().fold(Problem::nothing_found("no symbol was read"), Problem::help));
    }
    delivery.finish()
}

fn list() -> Outcome {
    let cameras = camera_reader::cameras().map_err(live::explain)?;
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
        console::print(format!("{}: {}\n{lines}", camera.index, one_line(&camera.name)))?;
    }
    Ok(Status::Success)
}
