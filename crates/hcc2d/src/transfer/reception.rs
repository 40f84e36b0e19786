//! Shards put together as they arrive, with the pace and the reasons for a shortfall.

use std::time::Duration;

use hcc2d_decode::{Failure, NamedFile};
use hcc2d_stream::{Progress, ReceiveError, Receiver, Shard, ShardError, Spill, StoredFile};

use super::editions::Editions;
use super::sheets::{SheetLabel, Tallies};
use crate::error::{Error, ErrorKind};
use crate::text::{counted, grouped};

/// What a payload did for a [`Reception`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arrival {
    /// It is not part of a file transfer.
    NotAShard,
    /// It is a shard that was already there, is no longer needed, or is broken, or it is the label of a sheet.
    Unneeded,
    /// It brought a file nearer.
    Needed,
    /// It completed this file.
    Complete(NamedFile),
}

/// How fast a transfer is going.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pace {
    /// Of needed shards, over the last few seconds.
    pub bytes_per_second: f64,
    /// At that rate.
    pub time_left: Duration,
}

/// The pace is taken over this long. With no shard in that time, the transfer has stalled and has none.
const PACE_WINDOW: Duration = Duration::from_secs(3);

/// More shards than arrive in that time, for a caller whose clock stands still.
const MAX_ARRIVALS: usize = 4096;

/// The files being received. It reads no clock: the caller gives the time.
#[derive(Debug, Default)]
pub struct Reception {
    receiver: Receiver,
    takes_any_size: bool,
    sheets: Tallies,
    editions: Editions,
    /// When the latest needed shards arrived.
    arrivals: std::collections::VecDeque<Duration>,
    /// The latest reason that a shard was of no use.
    trouble: Option<Error>,
    /// The latest symbol that was seen and not read.
    unread: Option<Error>,
}

impl Reception {
    /// A reception that takes files of up to 1 GiB, and keeps all but small ones on disk.
    #[doc(hidden)]
    pub fn spilling(spill: Spill) -> Reception {
        Reception { receiver: Receiver::spilling(spill), takes_any_size: true, ..Reception::default() }
    }

    /// Takes a symbol's payload. `time` is on any steady clock, or `None` for a shard that was stored earlier.
    pub fn take(&mut self, payload: &[u8], time: Option<Duration>) -> Arrival {
        match self.take_any_size(payload, time) {
            Ok((_, Some(file))) => file.into_named().map_or(Arrival::Unneeded, Arrival::Complete),
            Ok((arrival, None)) => arrival,
            Err(_) => Arrival::Unneeded,
        }
    }

    /// The same, but the last shard is [`Arrival::Needed`] too, and comes with the file. Only a disk can fail.
    #[doc(hidden)]
    pub fn take_any_size(
        &mut self,
        payload: &[u8],
        time: Option<Duration>,
    ) -> Result<(Arrival, Option<StoredFile>), Error> {
        let received =
            |receiver: &Receiver| receiver.progress().iter().map(|open| open.received).sum::<usize>();
        let before = received(&self.receiver);
        let added =
            match if self.takes_any_size { Shard::parse_any_size(payload) } else { Shard::parse(payload) } {
                Ok(shard) => {
                    self.sheets.note_shard(shard.transfer_id(), shard.slot());
                    let edition = self.editions.note(&shard);
                    let added = self.receiver.add_any_size(shard);
                    if let Err(error @ ReceiveError::Disk(_)) = added {
                        return Err(Error::new(ErrorKind::Unavailable, error));
                    }
                    edition.is_whole |= matches!(added, Ok(Some(_)));
                    added.map_err(|error| error.to_string())
                }
                Err(ShardError::NotAShard) => {
                    let Some(label) = SheetLabel::parse(payload) else {
                        return Ok((Arrival::NotAShard, None));
                    };
                    self.sheets.note_label(label);
                    return Ok((Arrival::Unneeded, None));
                }
                Err(error) => Err(error.to_string()),
            };
        Ok(match added {
            Ok(Some(file)) => {
                self.arrivals.clear();
                (Arrival::Needed, Some(file))
            }
            Ok(None) if received(&self.receiver) != before => {
                self.arrivals.extend(time);
                self.arrivals.drain(..self.arrivals.len().saturating_sub(MAX_ARRIVALS));
                (Arrival::Needed, None)
            }
            Ok(None) => (Arrival::Unneeded, None),
            Err(message) => {
                self.trouble = Some(Error::new(ErrorKind::NothingFound, message));
                (Arrival::Unneeded, None)
            }
        })
    }

    /// Takes note of a symbol that could not be read, as it may explain a shortfall.
    pub fn note_unread(&mut self, failure: &Failure) {
        self.unread = Some(failure.into());
    }

    /// Drops a transfer, finished or not, so that its next shard starts it afresh.
    pub fn forget(&mut self, transfer_id: &str) {
        self.receiver.forget(transfer_id);
        self.sheets.forget(transfer_id);
        self.editions.forget(transfer_id);
    }

    /// When a transfer's file was sent or printed, as [`Shard::sent`] gives it.
    pub fn sent(&self, transfer_id: &str) -> Option<&str> {
        self.editions.get(transfer_id)?.sent.as_deref()
    }

    /// A warning for each unfinished transfer that has the name of a finished file, and may be a later
    /// version of it. Show these, or the person may take an old backup for the new one.
    pub fn mix_ups(&self) -> Vec<Error> {
        let open = self.progress().into_iter().filter_map(|progress| self.mix_up(&progress));
        let labels = self.sheets.labels().filter(|label| self.editions.get(&label.transfer_id).is_none());
        let unseen = labels.filter_map(|label| self.editions.mix_up(&label.transfer_id, &label.file_name));
        open.chain(unseen).map(|message| Error::new(ErrorKind::NothingFound, message)).collect()
    }

    pub(crate) fn mix_up(&self, progress: &Progress) -> Option<String> {
        self.editions.mix_up(&progress.transfer_id, &progress.file_name)
    }

    /// Which sheets to scan again, if the transfer is a paper backup.
    pub fn sheets_wanted(&self, progress: &Progress) -> Option<String> {
        self.sheets.advice(&progress.transfer_id)
    }

    /// The unfinished transfers, starting with the one that last got a shard.
    pub fn progress(&self) -> Vec<Progress> {
        self.receiver.progress()
    }

    /// The pace of a transfer at `time`, once shards have arrived at two times. A stalled one has none.
    pub fn pace(&self, progress: &Progress, time: Duration) -> Option<Pace> {
        // The shards that came at the very start took no time that is known, and so do not count.
        let start = (*self.arrivals.front()?).max(time.saturating_sub(PACE_WINDOW));
        let count = self.arrivals.iter().rev().take_while(|&&arrival| arrival > start).count();
        let each = time.saturating_sub(start).checked_div(count as u32).filter(|each| !each.is_zero())?;
        Some(Pace {
            bytes_per_second: progress.shard_size as f64 / each.as_secs_f64(),
            time_left: each.saturating_mul(u32::try_from(progress.missing).ok()?),
        })
    }

    /// For each unfinished transfer, what is missing.
    pub fn shortfalls(&self) -> Vec<Error> {
        let describe = |progress: Progress| {
            let help = self.sheets_wanted(&progress);
            let Progress { file_name, received, missing, is_exact, .. } = progress;
            let (about, verb) =
                (if is_exact { "" } else { "about " }, if missing == 1 { "is" } else { "are" });
            let message = format!(
                "\"{file_name}\" is incomplete and was not saved: {about}{} {verb} missing, of {} needed",
                counted(missing, "shard"),
                grouped(received + missing)
            );
            help.into_iter().fold(Error::new(ErrorKind::NothingFound, message), Error::with_help)
        };
        self.progress().into_iter().map(describe).collect()
    }

    /// The likeliest reason that no file has come, if there is more to say than the [`shortfalls`](Self::shortfalls).
    pub fn obstacle(&self) -> Option<Error> {
        let no_shard = || {
            Error::new(ErrorKind::NothingFound, "no shard of a file transfer was found")
                .with_command_help("for single symbols, use `hcc2d decode` or `hcc2d scan`")
        };
        self.trouble.clone().or(self.unread.clone()).or_else(|| self.progress().is_empty().then(no_shard))
    }
}
