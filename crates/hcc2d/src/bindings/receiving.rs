//! A reception that tells its progress as JSON.

use std::time::Duration;

use hcc2d_stream::{NamedFile, Progress, Shard};
use serde::Serialize;

use super::json;
use crate::transfer::{Arrival, Reception, SheetLabel};

#[derive(Default)]
pub struct Receiver {
    reception: Reception,
    /// The file that the latest shard completed. It is too large to go through JSON.
    pub completed: Option<NamedFile>,
}

#[derive(Serialize)]
struct ArrivalRecord {
    kind: &'static str,
    transfer_id: Option<String>,
    /// Of a completed file.
    #[serde(skip_serializing_if = "Option::is_none")]
    sha256: Option<String>,
    sent: Option<String>,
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
}

fn time_of(seconds: Option<f64>) -> Option<Duration> {
    Duration::try_from_secs_f64(seconds?).ok()
}

impl Receiver {
    pub fn take(&mut self, payload: &[u8], seconds: Option<f64>) -> String {
        let (shard, mut sha256) = (Shard::parse(payload).ok(), None);
        let kind = match self.reception.take(payload, time_of(seconds)) {
            Arrival::NotAShard => "not_a_shard",
            Arrival::Unneeded => "unneeded",
            Arrival::Needed => "needed",
            Arrival::Complete(file) => {
                sha256 = Some(crate::text::sha256(&file.content));
                self.completed = Some(file);
                "complete"
            }
        };
        json::write(&ArrivalRecord {
            kind,
            transfer_id: shard
                .as_ref()
                .map(Shard::transfer_id)
                .or_else(|| Some(SheetLabel::parse(payload)?.transfer_id)),
            sha256,
            sent: shard.as_ref().and_then(Shard::sent),
        })
    }

    pub fn progress(&self, seconds: Option<f64>) -> String {
        let describe = |(rank, progress): (usize, Progress)| {
            // Only the transfer that last got a shard is moving.
            let pace =
                time_of(seconds).filter(|_| rank == 0).and_then(|time| self.reception.pace(&progress, time));
            let sheets_wanted = self.reception.sheets_wanted(&progress);
            let warning = self.reception.mix_up(&progress);
            let sent = self.reception.sent(&progress.transfer_id).map(Into::into);
            let Progress { transfer_id, file_name, file_size, received, missing, .. } = progress;
            let bytes_per_second = pace.map(|pace| pace.bytes_per_second);
            let seconds_left = pace.map(|pace| pace.time_left.as_secs_f64());
            ProgressRecord {
                transfer_id,
                file_name,
                file_size,
                received,
                missing,
                bytes_per_second,
                seconds_left,
                sheets_wanted,
                sent,
                warning,
            }
        };
        json::write(&self.reception.progress().into_iter().enumerate().map(describe).collect::<Vec<_>>())
    }

    pub fn forget(&mut self, transfer_id: &str) {
        self.reception.forget(transfer_id);
    }
}
