//! `hcc2d receive`

use std::time::{Duration, Instant};

use hcc2d_decode::{Decoded, Decoder, Effort};
use hcc2d_stream::{Progress, Receiver, Shard, ShardError};
use indicatif::{HumanBytes, HumanDuration};

use crate::args::ReceiveArgs;
use crate::console::{self, StatusLine};
use crate::folder::Folder;
use crate::live::Live;
use crate::problem::{Problem, Status};
use crate::saving::Existing;
use crate::text::{counted, grouped};
use crate::{Outcome, batch, listing};

/// Once a file is saved, other transfers are waited for while one of them gained a shard within
/// this many frames: about three seconds.
const LINGER_FRAMES: u64 = 90;

/// The files being received.
struct Reception {
    receiver: Receiver,
    folder: Folder,
    saved: usize,
    first_shard: Option<Instant>,
    /// The latest reason that a shard was of no use.
    trouble: Option<String>,
}

pub fn run(args: &ReceiveArgs) -> Outcome {
    let folder = Folder::open(&args.output_dir, Existing::replace_if(args.force))?;
    let mut reception =
        Reception { receiver: Receiver::default(), folder, saved: 0, first_shard: None, trouble: None };
    let status =
        if args.paths.is_empty() { reception.watch(args)? } else { reception.read_pictures(args)? };
    Ok(status.max(reception.conclude()))
}

impl Reception {
    fn watch(&mut self, args: &ReceiveArgs) -> Outcome {
        // Torn frames never read, and the next frame is a better use of the time than retries.
        let mut live = Live::start(
            &args.live,
            Decoder::default().effort(Effort::Fast),
            "hcc2d receive",
            "Point the camera at the sender",
        )?;
        let mut last_gain = 0;
        loop {
            let scanned = match live.next_frame() {
                Ok(Some(scanned)) => scanned,
                Ok(None) => return Ok(Status::Success),
                Err(problem) if self.first_shard.is_some() => return Ok(problem.report()),
                Err(problem) => return Err(problem),
            };
            let before = self.receiver.progress();
            scanned.new.iter().try_for_each(|symbol| self.take(symbol))?;
            let after = self.receiver.progress();
            if after.iter().any(|progress| !before.contains(progress)) {
                last_gain = scanned.number;
            }
            match after.first() {
                _ if self.saved > 0 && (after.is_empty() || scanned.number > last_gain + LINGER_FRAMES) => {
                    return Ok(Status::Success);
                }
                Some(progress) => live.set_caption(self.describe(progress)),
                None => {}
            }
        }
    }

    fn read_pictures(&mut self, args: &ReceiveArgs) -> Outcome {
        let (line, mut status) = (StatusLine::new(), Status::Success);
        for findings in batch::read(
            Box::new(args.paths.clone().into_iter().flat_map(listing::expand)),
            Decoder::default(),
            false,
        ) {
            if let Some(problem) = findings.problem {
                console::note(format!("warning: {}: {}", findings.path.display(), problem.message));
                status = status.max(problem.status);
            }
            findings.symbols.iter().try_for_each(|(_, symbol)| self.take(symbol))?;
            self.receiver.progress().first().iter().for_each(|progress| line.set(&self.describe(progress)));
        }
        // Parity is there to make up for bad pictures, so they matter only if nothing came of the rest.
        Ok(if self.first_shard.is_some() { Status::Success } else { status })
    }

    fn take(&mut self, symbol: &Decoded) -> Result<(), Problem> {
        let shard = match Shard::parse(symbol.bytes()) {
            Ok(shard) => shard,
            Err(ShardError::NotAShard) => return Ok(()),
            Err(error) => {
                self.trouble = Some(error.to_string());
                return Ok(());
            }
        };
        // Better to say so now than after minutes of filming.
        if self.first_shard.is_none() && self.saved == 0 {
            self.folder.check_free(shard.file_name())?;
        }
        self.first_shard.get_or_insert_with(Instant::now);
        match self.receiver.add(shard) {
            Ok(Some(file)) => {
                let path = self.folder.save(&file.name, &file.content, false)?;
                console::note(format!("saved {} ({})", path.display(), counted(file.content.len(), "byte")));
                self.saved += 1;
            }
            Ok(None) => {}
            Err(error) => self.trouble = Some(error.to_string()),
        }
        Ok(())
    }

    fn describe(&self, progress: &Progress) -> String {
        let (received, total) = (progress.received, progress.received + progress.missing);
        let elapsed = self.first_shard.map_or(Duration::ZERO, |first| first.elapsed());
        let pace = if received > 1 {
            let each = elapsed.div_f64((received - 1) as f64).max(Duration::from_micros(1));
            let rate = HumanBytes((progress.shard_size as f64 / each.as_secs_f64()) as u64);
            format!(", {rate}/s, {:#} left", HumanDuration(each.mul_f64(progress.missing as f64)))
        } else {
            String::new()
        };
        format!("{}% ({received}/{total}){pace}: {}", 100 * received / total, progress.file_name)
    }

    /// Says what is missing. A stray shard of another transfer does not spoil a saved file.
    fn conclude(self) -> Status {
        let unfinished = self.receiver.progress();
        let label = if self.saved > 0 { "warning" } else { "error" };
        for Progress { file_name, received, missing, is_exact, .. } in &unfinished {
            let (about, verb) =
                (if *is_exact { "" } else { "about " }, if *missing == 1 { "is" } else { "are" });
            let count = format!(
                "{about}{} {verb} missing, of {} needed",
                counted(*missing, "shard"),
                grouped(received + missing)
            );
            console::note(format!("{label}: \"{file_name}\" is incomplete and was not saved: {count}"));
        }
        if self.saved > 0 {
            return Status::Success;
        }
        match (self.trouble, unfinished.is_empty()) {
            (Some(trouble), _) => Problem::nothing_found(trouble).report(),
            (None, true) => Problem::nothing_found("no shard of a file transfer was found")
                .help("for single symbols, use `hcc2d decode` or `hcc2d scan`")
                .report(),
            (None, false) => Status::NothingFound,
        }
    }
}
