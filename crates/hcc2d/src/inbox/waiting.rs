//! Holds the plain QR Codes and the labels of small files' sheets, until each has met its partner.

use std::collections::VecDeque;

use hcc2d_stream::NamedFile;

use crate::encryption::unarmored;
use crate::text::sha256;
use crate::transfer::SheetLabel;

/// A plain symbol and the label that names it are on one sheet, so few others come between them.
const MAX_WAITING: usize = 32;

/// No QR Code holds more.
const MAX_PLAIN_BYTES: usize = 2953;

#[derive(Default)]
pub(super) struct Waiting {
    /// Each with its SHA-256.
    contents: VecDeque<(String, Vec<u8>)>,
    labels: VecDeque<SheetLabel>,
}

impl Waiting {
    pub fn add_payload(&mut self, payload: &[u8]) {
        if payload.len() <= MAX_PLAIN_BYTES {
            for content in unarmored(payload).into_iter().chain([payload.to_vec()]) {
                remember(&mut self.contents, (sha256(&content), content));
            }
        }
    }

    pub fn add_label(&mut self, label: SheetLabel) {
        remember(&mut self.labels, label);
    }

    /// A file whose label has been seen too, with its transfer's id.
    pub fn next_file(&mut self) -> Option<(String, NamedFile)> {
        let content_of =
            |label: &SheetLabel| self.contents.iter().find(|(own, _)| Some(own) == label.sha256.as_ref());
        let label = self.labels.remove(self.labels.iter().position(|label| content_of(label).is_some())?)?;
        let file = NamedFile::new(&label.file_name, content_of(&label)?.1.clone());
        Some((label.transfer_id, file))
    }
}

fn remember<T: PartialEq>(known: &mut VecDeque<T>, new: T) {
    known.retain(|own| *own != new);
    known.truncate(MAX_WAITING - 1);
    known.push_front(new);
}
