//! An inbox's notices as JSON, and a store for the files of a caller that saves them itself.

use std::collections::VecDeque;
use std::io::Read;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use hcc2d_stream::{Progress, Room};
use serde::Serialize;

use super::json;
use crate::encryption::{check_passphrase, encrypted_size};
use crate::error::Error;
use crate::inbox::{FileStore, Inbox, Notice, Receipt, Verdict};
use crate::record::NoticeRecord;

/// Holds each whole file until the caller fetches it, in the order of their notices. They are too large for JSON.
#[derive(Clone, Default)]
pub struct Handover(Arc<Mutex<VecDeque<Vec<u8>>>>);

impl Handover {
    pub fn next_file(&self) -> Vec<u8> {
        self.files().pop_front().unwrap_or_default()
    }

    fn files(&self) -> MutexGuard<'_, VecDeque<Vec<u8>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl FileStore for Handover {
    fn save(&mut self, _: &str, content: &mut dyn Read) -> Result<PathBuf, Error> {
        let mut bytes = Vec::new();
        content.read_to_end(&mut bytes)?;
        self.files().push_back(bytes);
        Ok(PathBuf::new())
    }

    /// The inbox cannot know whether the caller has put the file anywhere safe.
    fn is_lasting(&self) -> bool {
        false
    }
}

#[derive(Serialize)]
struct ReceiptRecord {
    is_of_transfer: bool,
    transfer_id: Option<String>,
    is_needed: bool,
    sent: Option<String>,
    notices: Vec<NoticeRecord>,
}

#[derive(Serialize)]
struct VerdictRecord {
    is_success: bool,
    notices: Vec<NoticeRecord>,
}

#[derive(Serialize)]
struct ProgressRecord {
    transfer_id: String,
    file_name: String,
    file_size: usize,
    received: usize,
    missing: usize,
    bytes_per_second: Option<f64>,
    seconds_left: Option<f64>,
    sheets_wanted: Option<String>,
    sent: Option<String>,
    warning: Option<String>,
    hint: Option<&'static str>,
}

pub fn time_of(seconds: Option<f64>) -> Option<Duration> {
    Duration::try_from_secs_f64(seconds?).ok()
}

fn records(notices: &[Notice]) -> Vec<NoticeRecord> {
    notices.iter().map(NoticeRecord::from).collect()
}

pub fn notices(notices: &[Notice]) -> String {
    json::write(&records(notices))
}

pub fn receipt(inbox: &mut Inbox, payload: &[u8], seconds: Option<f64>) -> String {
    let Receipt { is_of_transfer, transfer_id, is_needed, notices } = inbox.take(payload, time_of(seconds));
    let sent = transfer_id.as_ref().and_then(|id| inbox.reception().sent(id)).map(Into::into);
    json::write(&ReceiptRecord { is_of_transfer, transfer_id, is_needed, sent, notices: records(&notices) })
}

pub fn verdict(verdict: &Verdict) -> String {
    json::write(&VerdictRecord { is_success: verdict.is_success(), notices: records(&verdict.notices) })
}

pub fn progress(inbox: &Inbox, seconds: Option<f64>) -> String {
    let (reception, editions) = (inbox.reception(), inbox.reception().editions());
    let describe = |(rank, progress): (usize, Progress)| {
        // Only the transfer that last got a shard has a rate.
        let time = time_of(seconds).filter(|_| rank == 0);
        let pace = time.and_then(|time| reception.pace(&progress, time));
        let hint = time.and_then(|time| reception.hint(&progress, time));
        let sheets_wanted = reception.sheets_wanted(&progress);
        let Progress { transfer_id, file_name, file_size, received, missing, .. } = progress;
        let warning = editions.mix_up(&transfer_id, &file_name).or_else(|| editions.other_key(&transfer_id));
        ProgressRecord {
            sent: reception.sent(&transfer_id).map(Into::into),
            warning: warning.map(|own| own.help().map_or(own.to_string(), |help| format!("{own}; {help}"))),
            bytes_per_second: pace.map(|pace| pace.bytes_per_second),
            seconds_left: pace.map(|pace| pace.time_left.as_secs_f64()),
            transfer_id,
            file_name,
            file_size,
            received,
            missing,
            sheets_wanted,
            hint,
        }
    };
    json::write(&reception.progress().into_iter().enumerate().map(describe).collect::<Vec<_>>())
}

/// For a caller with a cipher of its own: fails as encrypting a file of `size` bytes and sending it would.
pub fn check_encryption(size: usize, passphrase: &str) -> Result<(), Error> {
    check_passphrase(passphrase)?;
    encrypted_size(size, &Room::default()).map(drop)
}
