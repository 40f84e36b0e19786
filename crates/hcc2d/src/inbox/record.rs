//! A notice as the JSON of `hcc2d receive --json`.

use serde::Serialize;

use super::{Notice, Trouble};
use crate::error::ErrorKind;

/// One [`Notice`], as a serde type. Fields that do not apply are null.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NoticeRecord {
    /// `saved`, `warning` or `failed`.
    pub status: &'static str,
    /// The transfer that it is about.
    pub transfer_id: Option<String>,
    /// A stranger's text.
    pub file_name: Option<String>,
    /// Where the file was saved.
    pub path: Option<String>,
    /// Of the saved file, in bytes.
    pub size: Option<usize>,
    /// Of the saved file.
    pub sha256: Option<String>,
    /// When the saved file was sent or printed.
    pub sent: Option<String>,
    /// Whether it was saved as NAME.age.
    pub encrypted: bool,
    /// If it was decrypted, the checksum of NAME.age.
    pub encrypted_sha256: Option<String>,
    /// What went wrong.
    pub error: Option<String>,
    /// The kind of that.
    pub error_kind: Option<ErrorKind>,
    /// What to try.
    pub help: Option<String>,
}

impl From<&Notice> for NoticeRecord {
    fn from(notice: &Notice) -> NoticeRecord {
        let of_trouble = |status, Trouble { transfer_id, file_name, error }| NoticeRecord {
            status,
            transfer_id,
            file_name,
            error: Some(error.to_string()),
            error_kind: Some(error.kind()),
            help: error.help().map(Into::into),
            ..NoticeRecord::default()
        };
        match notice.clone() {
            Notice::Warning(trouble) => of_trouble("warning", trouble),
            Notice::Failed(trouble) => of_trouble("failed", trouble),
            Notice::Saved(file) => NoticeRecord {
                status: "saved",
                transfer_id: Some(file.transfer_id),
                file_name: Some(file.name),
                path: Some(file.path.to_string_lossy().into()),
                size: Some(file.size),
                sha256: Some(file.sha256),
                sent: file.sent,
                encrypted: file.is_encrypted,
                encrypted_sha256: file.encrypted_sha256,
                ..NoticeRecord::default()
            },
        }
    }
}
