//! A small file that comes whole, and not as shards: as typed lines, or as the plain QR Code of its sheet.

use hcc2d_stream::NamedFile;

use super::ledger::State;
use super::{Inbox, Notice, Receipt};
use crate::error::{Error, ErrorKind};
use crate::text::sha256;
use crate::transfer::Parcel;
use crate::typed;

impl Inbox {
    /// Whether `text` has any of the lines that the sheet of a small file gives to type. [`take`](Self::take)
    /// makes the file from them.
    pub fn is_typed(text: &str) -> bool {
        typed::read(text).is_some()
    }

    /// Takes a payload that is no shard and no label.
    pub(super) fn admit_other(&mut self, payload: &[u8]) -> Receipt {
        self.waiting.add_payload(payload);
        let transfer_id =
            self.deliver_plain().or_else(|| match typed::read(str::from_utf8(payload).ok()?)? {
                Ok(file) => {
                    self.deliver_whole(&sha256(&[file.name.as_bytes(), &file.content].concat())[..16], &file)
                }
                Err(error) => {
                    self.notices.extend(
                        self.reception.note_trouble(error.clone()).then(|| Notice::Warning(error.into())),
                    );
                    None
                }
            });
        let is_needed = transfer_id.is_some();
        Receipt { is_of_transfer: is_needed, transfer_id, is_needed, notices: Vec::new() }
    }

    /// Returns the transfer, if a label has met its file.
    pub(super) fn deliver_plain(&mut self) -> Option<String> {
        let (transfer_id, file) = self.waiting.next_file()?;
        self.deliver_whole(&transfer_id, &file)
    }

    /// Returns the transfer, unless it had ended before.
    fn deliver_whole(&mut self, transfer_id: &str, file: &NamedFile) -> Option<String> {
        let place = self.ledger.enter(transfer_id, &file.name);
        let entry = &mut self.ledger.entries[place];
        entry.is_current = true;
        if !matches!(entry.state, State::Announced | State::Open(_)) {
            return None;
        }
        entry.unkept = Some(Error::new(ErrorKind::Unavailable, "it came without shards to keep"));
        self.reception.forget(transfer_id);
        match Parcel::of(file, &self.room) {
            Ok(parcel) => self.deliver(place, parcel),
            Err(error) => self.refuse(place, error),
        }
        Some(transfer_id.into())
    }
}
