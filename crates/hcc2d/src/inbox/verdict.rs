//! When to stop, and whether all went well.
//!
//! A run is judged by the transfers that it saw itself, which are its *current* ones. What an earlier run
//! left among the kept shards is saved too, but must not make this run's missing file look like a success.

use std::time::Duration;

use hcc2d_stream::Progress;

use super::ledger::{Entry, MAX_ENTRIES, State, Whole};
use super::{Inbox, Notice, Trouble, Verdict};
use crate::error::{Error, ErrorKind};
use crate::text::grouped;

/// Once a file has ended, a camera goes on as long as another transfer has gained a shard within this time.
const LINGER: Duration = Duration::from_secs(3);

impl Entry {
    /// What there is to say about a whole file.
    pub(super) fn outcome(&self) -> Vec<Notice> {
        let Some(Whole { saved, problem, .. }) = self.whole() else { return Vec::new() };
        let kind = if self.is_spoilt() { Notice::Failed } else { Notice::Warning };
        let problem = problem.clone().map(|error| kind(self.trouble(error)));
        problem.into_iter().chain(saved.clone().map(Notice::Saved)).collect()
    }

    /// A file that an earlier run left may have another passphrase, so failing to open it does not spoil this run.
    fn is_spoilt(&self) -> bool {
        self.whole()
            .is_some_and(|whole| whole.problem.is_some() && (self.is_current || whole.saved.is_none()))
    }
}

impl Inbox {
    /// Whether to stop reading, at `time` on the clock that [`take`](Self::take) was given.
    ///
    /// Pictures and videos are read to their end, unless [`once`](Self::once) was chosen. A [`live`](Self::live)
    /// inbox is done when a file has ended and no other is making progress. Ask before the camera is opened too.
    pub fn is_done(&self, time: Duration) -> bool {
        let has_ended = |entry: &Entry| match entry.state {
            State::Whole(_) => true,
            State::Refused(_) => self.is_live,
            _ => false,
        };
        let is_quiet = || {
            time.saturating_sub(self.last_gain) > LINGER
                || !self.current().any(|entry| matches!(entry.state, State::Open(_)))
        };
        self.has_finished_earlier_run()
            || (self.current().any(has_ended) && (self.stops_at_first || (self.is_live && is_quiet())))
    }

    /// Ends the run, and says how it went.
    pub fn finish(&mut self) -> Verdict {
        self.resume_once();
        self.notices.clear();
        let has_file = self.current().any(Entry::is_saved) || self.has_finished_earlier_run();
        let progress = self.reception.progress();
        let judge = |entry: &Entry| {
            let own = progress.iter().find(|open| open.transfer_id == entry.transfer_id);
            self.judge(entry, own, has_file)
        };
        let mut notices: Vec<Notice> = self.ledger.entries.iter().flat_map(judge).collect();
        notices.extend(self.obstacle(has_file).map(|error| Notice::Failed(error.into())));

        // NAME.age is as safe as its shards. They stay only so that a run which failed can be tried again.
        let is_settled = |entry: &&Entry| entry.is_saved() && !entry.is_spoilt() && self.files.is_lasting();
        let locked = self.ledger.entries.iter().filter(|entry| entry.whole().is_some_and(Whole::is_locked));
        let settled: Vec<String> = locked.filter(is_settled).map(|entry| entry.transfer_id.clone()).collect();
        settled.iter().for_each(|transfer_id| self.release(transfer_id));
        Verdict { notices }
    }

    fn current(&self) -> impl Iterator<Item = &Entry> {
        self.ledger
            .entries
            .iter()
            .filter(|entry| entry.is_current && !matches!(entry.state, State::Discarded))
    }

    /// Whether a camera's run needed only the kept shards, because the run before it ended just before saving.
    fn has_finished_earlier_run(&self) -> bool {
        let is_finished = |entry: &Entry| {
            !entry.is_current && entry.is_saved() && entry.whole().is_some_and(|whole| !whole.is_locked())
        };
        self.is_live && !self.ledger.entries.is_empty() && self.ledger.entries.iter().all(is_finished)
    }

    fn judge(&self, entry: &Entry, progress: Option<&Progress>, has_file: bool) -> Vec<Notice> {
        let editions = self.reception.editions();
        let mut errors = Vec::new();
        // A single shard may be a stray, such as the last screen of an earlier sender. It does not turn a
        // success into a failure.
        let is_stray = match &entry.state {
            State::Whole(_) => return entry.outcome(),
            State::Discarded => return Vec::new(),
            State::Announced => true,
            State::Refused(error) | State::Open(Some(error)) => {
                errors.push(error.clone());
                false
            }
            State::Open(None) => progress.is_some_and(|own| own.received == 1 && own.missing > 1),
        };
        if let Some(progress) = progress {
            errors.push(self.reception.shortfall(progress));
            errors.extend(entry.unkept.clone().into_iter().chain(editions.other_key(&entry.transfer_id)));
        }
        let is_excused = is_stray || self.stops_at_first || editions.is_superseded(&entry.transfer_id);
        let kind =
            if entry.is_current && !(has_file && is_excused) { Notice::Failed } else { Notice::Warning };
        let trouble = |error| -> Trouble { entry.trouble(error) };
        let mix_up = editions.mix_up(&entry.transfer_id, &entry.name).map(trouble).map(Notice::Failed);
        errors.into_iter().map(trouble).map(kind).chain(mix_up).collect()
    }

    /// What stands in the way, apart from any one transfer.
    fn obstacle(&self, has_file: bool) -> Option<Error> {
        if self.ledger.has_lost_count {
            let message =
                format!("more than {} transfers were seen, and not all were saved", grouped(MAX_ENTRIES));
            return Some(Error::new(ErrorKind::OverLimit, message));
        }
        let has_shard = self.current().any(|entry| !matches!(entry.state, State::Announced));
        self.reception.obstacle_if(has_shard).filter(|_| !has_file)
    }
}
