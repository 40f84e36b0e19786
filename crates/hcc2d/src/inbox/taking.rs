//! A payload on its way in, from a symbol or from the kept ones.

use std::time::Duration;

use hcc2d_stream::{Progress, ReceiveError, Shard, Step};

use super::ledger::State;
use super::{Inbox, Notice, Receipt};
use crate::encryption::EXTENSION;
use crate::error::{Error, ErrorKind};
use crate::text::counted;
use crate::transfer::{Parcel, Piece, SheetLabel};

#[derive(Clone, Copy)]
enum Origin<'a> {
    /// It was kept by an earlier run.
    Kept,
    /// This payload has just been read, at this time.
    Symbol(&'a [u8], Option<Duration>),
}

impl Inbox {
    /// Goes on from the shards that were kept, and saves the files that they make. The first
    /// [`take`](Self::take) does this by itself.
    pub fn resume(&mut self) -> Vec<Notice> {
        self.resume_once();
        self.news()
    }

    /// Takes a symbol's payload. `time` is on any steady clock, and gives the transfer its pace.
    pub fn take(&mut self, payload: &[u8], time: Option<Duration>) -> Receipt {
        self.resume_once();
        let receipt = self.admit(payload, Origin::Symbol(payload, time));
        Receipt { notices: self.news(), ..receipt }
    }

    /// Reports that a shard was not kept, for a [`ShardStore`](super::ShardStore) that learns this only later.
    pub fn note_unkept(&mut self, transfer_id: &str, cause: Error) -> Vec<Notice> {
        self.ledger.find(transfer_id).into_iter().for_each(|place| self.fail_to_keep(place, cause.clone()));
        self.news()
    }

    /// Whether the store holds all the shards of a transfer that this inbox has, so that a later inbox could go
    /// on from them.
    pub fn is_kept(&self, transfer_id: &str) -> bool {
        let entry = self.ledger.find(transfer_id).map(|place| &self.ledger.entries[place]);
        self.shards.is_some() && entry.is_some_and(|entry| entry.unkept.is_none())
    }

    pub(super) fn resume_once(&mut self) {
        if std::mem::replace(&mut self.has_resumed, true) {
            return;
        }
        for payload in self.shards.as_mut().map(|shards| shards.kept()).into_iter().flatten() {
            self.admit(&payload, Origin::Kept);
        }
        // A label without a shard is of no use, and nothing else would ever remove it.
        let lone = self.ledger.entries.iter().filter(|entry| matches!(entry.state, State::Announced));
        for transfer_id in lone.map(|entry| entry.transfer_id.clone()).collect::<Vec<_>>() {
            self.reception.forget(&transfer_id);
            self.release(&transfer_id);
        }
        self.ledger.entries.retain(|entry| !matches!(entry.state, State::Announced));
    }

    fn admit(&mut self, payload: &[u8], origin: Origin) -> Receipt {
        let (transfer_id, is_needed) = match Piece::of(payload) {
            None => return self.admit_other(payload),
            Some(Piece::Shard(shard)) => (Some(shard.transfer_id()), self.admit_shard(&shard, origin)),
            Some(Piece::Label(label)) => {
                let transfer_id = label.transfer_id.clone();
                self.admit_label(label, origin);
                (Some(transfer_id), false)
            }
            // A kept shard may have been cut short when a process was killed, so it is not reported.
            Some(Piece::Broken(cause)) => {
                if matches!(origin, Origin::Symbol(..)) && self.reception.note_trouble(cause.clone().into()) {
                    self.notices.push(Notice::Warning(Error::from(cause).into()));
                }
                (None, false)
            }
        };
        Receipt { is_of_transfer: true, transfer_id, is_needed, notices: Vec::new() }
    }

    fn admit_label(&mut self, label: SheetLabel, origin: Origin) {
        let place = self.ledger.enter(&label.transfer_id, &label.file_name);
        let entry = &mut self.ledger.entries[place];
        entry.is_current |= matches!(origin, Origin::Symbol(..));
        if matches!(entry.state, State::Announced | State::Open(_)) {
            if entry.labels.insert(label.sheet) {
                self.keep(place, origin);
            }
            if label.sha256.is_some() {
                self.waiting.add_label(label);
                self.deliver_plain();
            } else {
                self.reception.note_label(label);
            }
        }
    }

    /// Returns whether it was needed.
    fn admit_shard(&mut self, shard: &Shard, origin: Origin) -> bool {
        let place = self.ledger.enter(&shard.transfer_id(), shard.file_name());
        let entry = &mut self.ledger.entries[place];
        let time = if let Origin::Symbol(_, time) = origin { time } else { None };
        entry.is_current |= matches!(origin, Origin::Symbol(..));
        let is_first = match entry.state {
            State::Announced => true,
            State::Open(_) => false,
            State::Refused(_) | State::Whole(_) | State::Discarded => return false,
        };
        if is_first {
            // A label has the name in a form that is fit to print.
            (entry.name, entry.state) = (shard.file_name().into(), State::Open(None));
        }
        match self.reception.add(shard, time) {
            Ok(Step::Needed(dropped)) => {
                self.keep(place, origin);
                if is_first {
                    self.greet(place, shard);
                }
                dropped.iter().for_each(|progress| self.drop_for_room(progress));
            }
            Ok(Step::Whole(content, _)) => {
                self.keep(place, origin);
                self.deliver(place, Parcel::new(shard.file_name(), content));
            }
            Ok(_) => return false,
            Err(cause) => {
                self.fail(place, cause);
                return false;
            }
        }
        self.last_gain = time.unwrap_or(self.last_gain);
        true
    }

    /// Warns at a transfer's first shard of what would otherwise show only after minutes of filming.
    fn greet(&mut self, place: usize, shard: &Shard) {
        let entry = &self.ledger.entries[place];
        let other_key = self.reception.editions().other_key(&entry.transfer_id);
        self.notices.extend(other_key.map(|error| Notice::Warning(entry.trouble(error))));
        // With kept shards nothing would be lost, and an encrypted file may be saved under another name.
        let is_at_stake = self.is_live && self.shards.is_none() && !entry.name.ends_with(EXTENSION);
        if is_at_stake && let Err(error) = self.files.check_free(&entry.name, shard.file_size()) {
            self.refuse(place, error);
        }
    }

    fn keep(&mut self, place: usize, origin: Origin) {
        if let (Some(shards), Origin::Symbol(payload, _)) = (&mut self.shards, origin)
            && let Err(cause) = shards.keep(&self.ledger.entries[place].transfer_id, payload)
        {
            self.fail_to_keep(place, cause);
        }
    }

    /// The transfer goes on, as it may well end in this run.
    fn fail_to_keep(&mut self, place: usize, cause: Error) {
        let entry = &mut self.ledger.entries[place];
        if entry.unkept.is_none() {
            let error = cause.about(format!("some shards of \"{}\" are not kept for later", entry.name));
            self.notices.push(Notice::Warning(entry.trouble(error.clone())));
            entry.unkept = Some(error);
        }
    }

    fn drop_for_room(&mut self, progress: &Progress) {
        let message =
            format!("dropped with {}, to make room for other transfers", counted(progress.received, "shard"));
        let error = Error::new(ErrorKind::NothingFound, message).with_help("receive fewer files at a time");
        self.ledger
            .find(&progress.transfer_id)
            .into_iter()
            .for_each(|place| self.set_back(place, error.clone()));
    }

    fn fail(&mut self, place: usize, cause: ReceiveError) {
        let entry = &mut self.ledger.entries[place];
        let error = match (&cause, self.room.folder()) {
            (ReceiveError::Contradiction, _) => {
                self.reception.note_trouble(cause.into());
                return;
            }
            (ReceiveError::Checksum, _) => {
                // The bad shard cannot be told from the good ones, and would spoil every later run too. So all
                // are released.
                let transfer_id = entry.transfer_id.clone();
                (entry.unkept, entry.labels) = Default::default();
                self.release(&transfer_id);
                return self.set_back(place, cause.into());
            }
            (ReceiveError::Disk(_), Some(folder)) => entry.named(Error::from(cause).about(folder.display())),
            _ => entry.named(cause),
        };
        self.refuse(place, error);
    }

    /// The transfer has lost its shards, and starts afresh. That is reported once, though it may happen in every pass.
    fn set_back(&mut self, place: usize, cause: Error) {
        let entry = &mut self.ledger.entries[place];
        let error = entry.named(cause);
        if matches!(entry.state, State::Open(None)) {
            self.notices.push(Notice::Warning(entry.trouble(error.clone())));
        }
        entry.state = State::Open(Some(error));
    }

    pub(super) fn refuse(&mut self, place: usize, error: Error) {
        let entry = &mut self.ledger.entries[place];
        self.reception.drop_shards(&entry.transfer_id);
        self.notices.push(Notice::Failed(entry.trouble(error.clone())));
        entry.state = State::Refused(error);
    }
}
