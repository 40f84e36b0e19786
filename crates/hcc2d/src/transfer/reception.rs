//! Shards put together as they arrive, with the pace and the reasons for a shortfall.

use std::time::Duration;

use hcc2d_decode::{Failure, NamedFile};
use hcc2d_stream::{Progress, ReceiveError, Receiver, Room, Shard, ShardError, Step};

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
    /// The bytes of needed shards, over the last few seconds.
    pub bytes_per_second: f64,
    /// The time that is left at that rate.
    pub time_left: Duration,
}

/// The pace is taken over this long. With no shard in that time, the transfer has stalled and has none.
const PACE_WINDOW: Duration = Duration::from_secs(3);

/// A transfer is nearly whole when it lacks no more than one shard in this many.
const NEARLY_WHOLE: usize = 10;

/// This bounds the memory if a caller's clock stands still. Fewer shards arrive in that time.
const MAX_ARRIVALS: usize = 4096;

/// A payload that belongs to a transfer.
pub(crate) enum Piece {
    Shard(Shard),
    Label(SheetLabel),
    Broken(ShardError),
}

impl Piece {
    pub fn of(payload: &[u8]) -> Option<Piece> {
        match Shard::parse(payload) {
            Ok(shard) => Some(Piece::Shard(shard)),
            Err(ShardError::NotAShard) => SheetLabel::parse(payload).map(Piece::Label),
            Err(cause) => Some(Piece::Broken(cause)),
        }
    }
}

/// The files being received. It reads no clock: the caller gives the time.
///
/// An [`Inbox`](crate::Inbox) has one, and also saves the files, resumes, decrypts and judges the outcome.
#[derive(Debug, Default)]
pub struct Reception {
    receiver: Receiver,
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
    pub(crate) fn new(room: Room) -> Reception {
        Reception { receiver: Receiver::new(room), ..Reception::default() }
    }

    /// Takes a symbol's payload. `time` is on any steady clock, or `None` for a shard that was stored earlier.
    pub fn take(&mut self, payload: &[u8], time: Option<Duration>) -> Arrival {
        let cause = match Piece::of(payload) {
            None => return Arrival::NotAShard,
            Some(Piece::Label(label)) => {
                self.note_label(label);
                return Arrival::Unneeded;
            }
            Some(Piece::Broken(cause)) => cause.into(),
            Some(Piece::Shard(shard)) => match self.add(&shard, time) {
                Ok(Step::Whole(content, _)) => match content.to_vec() {
                    Ok(bytes) => return Arrival::Complete(NamedFile::new(shard.file_name(), bytes)),
                    Err(cause) => cause.into(),
                },
                Ok(Step::Needed(_)) => return Arrival::Needed,
                Ok(_) => return Arrival::Unneeded,
                Err(cause) => cause.into(),
            },
        };
        self.note_trouble(cause);
        Arrival::Unneeded
    }

    pub(crate) fn add(&mut self, shard: &Shard, time: Option<Duration>) -> Result<Step, ReceiveError> {
        self.sheets.note_shard(shard.transfer_id(), shard.slot());
        let (edition, step) = (self.editions.note(shard), self.receiver.take(shard));
        match &step {
            Ok(Step::Whole(_, stamp)) => {
                edition.is_whole = true;
                edition.note_stamp(*stamp);
                self.arrivals.clear();
            }
            Ok(Step::Needed(_)) => {
                self.arrivals.extend(time);
                self.arrivals.drain(..self.arrivals.len().saturating_sub(MAX_ARRIVALS));
            }
            // The shards were dropped, so every sheet has to be read again.
            Err(ReceiveError::Checksum) => self.sheets.forget(&shard.transfer_id()),
            _ => {}
        }
        step
    }

    pub(crate) fn note_label(&mut self, label: SheetLabel) {
        self.sheets.note_label(label);
    }

    /// Returns whether it differs from the last.
    pub(crate) fn note_trouble(&mut self, trouble: Error) -> bool {
        self.trouble.replace(trouble) != self.trouble
    }

    pub(crate) fn editions(&self) -> &Editions {
        &self.editions
    }

    /// Frees the room that a transfer takes, and remembers what it said of its file.
    pub(crate) fn drop_shards(&mut self, transfer_id: &str) {
        self.receiver.forget(transfer_id);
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
        let open = self.progress().into_iter().map(|progress| (progress.transfer_id, progress.file_name));
        let labels = self.sheets.labels().filter(|label| self.editions.get(&label.transfer_id).is_none());
        let unseen = labels.map(|label| (label.transfer_id.clone(), label.file_name.clone()));
        open.chain(unseen)
            .filter_map(|(transfer_id, name)| self.editions.mix_up(&transfer_id, &name))
            .collect()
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
        // The shards that came at the very start took an unknown time, and so do not count.
        let start = (*self.arrivals.front()?).max(time.saturating_sub(PACE_WINDOW));
        let count = self.arrivals.iter().rev().take_while(|&&arrival| arrival > start).count();
        let each = time.saturating_sub(start).checked_div(count as u32).filter(|each| !each.is_zero())?;
        Some(Pace {
            bytes_per_second: progress.shard_size as f64 / each.as_secs_f64(),
            time_left: each.saturating_mul(u32::try_from(progress.missing).ok()?),
        })
    }

    /// Why a transfer that is nearly whole stands still at `time`, if it does.
    pub fn hint(&self, progress: &Progress, time: Duration) -> Option<&'static str> {
        let is_waiting = self.arrivals.back().is_some_and(|&last| last + PACE_WINDOW < time);
        let is_nearly_whole = progress.missing <= (progress.received / NEARLY_WHOLE).max(1);
        (is_waiting && is_nearly_whole && self.sheets_wanted(progress).is_none())
            .then_some("the last shards come in the next pass: keep all symbols in view")
    }

    /// For each unfinished transfer, what is missing.
    pub fn shortfalls(&self) -> Vec<Error> {
        self.progress().iter().map(|progress| self.shortfall(progress)).collect()
    }

    pub(crate) fn shortfall(&self, progress: &Progress) -> Error {
        let &Progress { ref file_name, received, missing, is_exact, .. } = progress;
        let (about, verb) = (if is_exact { "" } else { "about " }, if missing == 1 { "is" } else { "are" });
        let message = format!(
            "\"{file_name}\" is incomplete and was not saved: {about}{} {verb} missing, of {} needed",
            counted(missing, "shard"),
            grouped(received + missing)
        );
        self.sheets_wanted(progress)
            .into_iter()
            .fold(Error::new(ErrorKind::NothingFound, message), Error::with_help)
    }

    /// The likeliest reason that no file has come, if there is more to say than the [`shortfalls`](Self::shortfalls).
    pub fn obstacle(&self) -> Option<Error> {
        self.obstacle_if(!self.progress().is_empty())
    }

    pub(crate) fn obstacle_if(&self, has_shard: bool) -> Option<Error> {
        let no_shard = || {
            Error::new(ErrorKind::NothingFound, "no shard of a file transfer was found")
                .with_command_help("for single symbols, use `hcc2d decode` or `hcc2d scan`")
        };
        self.trouble.clone().or(self.unread.clone()).or_else(|| (!has_shard).then(no_shard))
    }
}
