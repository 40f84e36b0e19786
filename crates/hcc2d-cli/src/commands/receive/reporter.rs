//! Prints the inbox's notices, each of them once.

use std::time::Duration;

use hcc2d::record::NoticeRecord;
use hcc2d::text::counted;
use hcc2d::{Inbox, Notice, Progress, SavedFile, Verdict};
use indicatif::{HumanBytes, HumanDuration};

use crate::output::problem::{Problem, Status};
use crate::output::{console, json};

/// At most this many failed pictures are named, as the frames of a film may have hundreds.
const MAX_NAMED_PICTURES: usize = 12;

pub struct Reporter {
    prints_json: bool,
    told: Vec<Notice>,
    /// The pictures that gave less than they might, with the reasons. They matter only if a file is missing.
    pub poor_pictures: Vec<Problem>,
    /// Whether the JSON could be written. A closed pipe must not cost a file, so the work goes on.
    output_status: Status,
}

impl Reporter {
    pub fn new(prints_json: bool) -> Reporter {
        Reporter { prints_json, told: Vec::new(), poor_pictures: Vec::new(), output_status: Status::Success }
    }

    /// Prints `notices`. The JSON gets only what is final: a plain file that has been saved.
    pub fn tell(&mut self, notices: impl IntoIterator<Item = Notice>) {
        for notice in notices {
            print(&notice);
            if is_final(&notice) {
                self.print_json(&notice);
            }
            self.told.push(notice);
        }
    }

    pub fn conclude(mut self, verdict: Verdict) -> Status {
        if !verdict.notices.iter().all(|notice| matches!(notice, Notice::Saved(_))) {
            self.poor_pictures.iter().take(MAX_NAMED_PICTURES).for_each(Problem::warn);
            if let Some(others @ 1..) = self.poor_pictures.len().checked_sub(MAX_NAMED_PICTURES) {
                console::note(format!(
                    "warning: {} did not read whole either",
                    counted(others, "more picture")
                ));
            }
        }
        let mut status = Status::Success;
        for notice in &verdict.notices {
            if !self.told.contains(notice) {
                print(notice);
            }
            if !is_final(notice) {
                self.print_json(notice);
            }
            match notice {
                Notice::Failed(trouble) => status = status.max(Problem::from(trouble.error.clone()).status),
                Notice::Saved(file) if file.is_encrypted => console::note(format!(
                    "{0} is encrypted: `hcc2d receive {0}` opens it, and so does `age --decrypt`",
                    file.path.display()
                )),
                _ => {}
            }
        }
        status.max(self.output_status)
    }

    fn print_json(&mut self, notice: &Notice) {
        if self.prints_json {
            let mut record = NoticeRecord::from(notice);
            if let Notice::Warning(trouble) | Notice::Failed(trouble) = notice {
                record.help = trouble.error.command_help().map(Into::into);
            }
            if let Err(problem) = json::print(&record) {
                (self.output_status, self.prints_json) = (problem.report(), false);
            }
        }
    }
}

/// An encrypted file may still be replaced by the plain one, and a trouble may still be resolved.
fn is_final(notice: &Notice) -> bool {
    matches!(notice, Notice::Saved(file) if !file.is_encrypted)
}

fn print(notice: &Notice) {
    match notice {
        Notice::Saved(SavedFile { path, size, sent, sha256, encrypted_sha256, .. }) => {
            let date = sent.as_ref().map(|sent| format!(", made {sent}")).unwrap_or_default();
            console::note(format!("saved {} ({}){date}", path.display(), counted(*size, "byte")));
            console::note(format!("SHA-256 {sha256}"));
            if let Some(sha256) = encrypted_sha256 {
                console::note(format!("SHA-256 {sha256} before it was decrypted"));
            }
        }
        Notice::Warning(trouble) => Problem::from(trouble.error.clone()).warn(),
        Notice::Failed(trouble) => _ = Problem::from(trouble.error.clone()).report(),
        _ => {}
    }
}

/// How far a transfer has come, and with a `time` how fast it goes.
pub fn progress(inbox: &Inbox, progress: &Progress, time: Option<Duration>) -> String {
    let (received, total) = (progress.received, progress.received + progress.missing);
    let pace = time.and_then(|time| inbox.reception().pace(progress, time)).map(|pace| {
        format!(", {}/s, {:#} left", HumanBytes(pace.bytes_per_second as u64), HumanDuration(pace.time_left))
    });
    format!(
        "{}% ({received}/{total}){}: {}",
        100 * received / total,
        pace.unwrap_or_default(),
        progress.file_name
    )
}
