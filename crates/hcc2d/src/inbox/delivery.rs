//! A whole file on its way out: decrypted if it can be, saved, and its shards released.
//!
//! A file is on disk twice at most. Its shards are dropped once they have made the encrypted copy, and that
//! copy is decrypted straight into the saved file.

use std::io::Read;

use super::ledger::{State, Whole};
use super::{Inbox, Notice, SavedFile};
use crate::checksum::{Checksum, Summing};
use crate::error::{Error, ErrorKind};
use crate::transfer::Parcel;

impl Inbox {
    /// The id and the name of each whole file that is still encrypted. The names are a stranger's text.
    pub fn locked(&self) -> Vec<(String, String)> {
        let locked = self.ledger.entries.iter().filter(|entry| entry.whole().is_some_and(Whole::is_locked));
        locked.map(|entry| (entry.transfer_id.clone(), entry.name.clone())).collect()
    }

    /// Puts NAME in place of a [`locked`](Self::locked) NAME.age. If that fails, nothing is lost, and
    /// another passphrase can be tried.
    pub fn unlock(&mut self, transfer_id: &str, passphrase: &str) -> Result<SavedFile, Error> {
        let unknown =
            || Error::new(ErrorKind::Invalid, "no encrypted file of that transfer has been received");
        let place = self.ledger.find(transfer_id).ok_or_else(unknown)?;
        let entry = &self.ledger.entries[place];
        let whole = entry.whole().filter(|whole| whole.is_locked()).ok_or_else(unknown)?;
        let sealed_path = whole.saved.as_ref().map(|saved| saved.path.clone());
        let content = match &whole.sealed {
            Some(content) => Ok(content.clone()),
            None => self.files.reopen(&sealed_path.clone().unwrap_or_default(), &self.room),
        };
        let sealed =
            content.map(|content| Parcel::new(&entry.name, content)).map_err(|error| entry.named(error));
        let opened = sealed.and_then(|sealed| self.save_decrypted(place, &sealed, passphrase));
        match (&opened, &mut self.ledger.entries[place].state) {
            (Ok(saved), _) => {
                sealed_path.iter().for_each(|path| self.files.withdraw(path));
                self.settle(place, Whole { saved: Some(saved.clone()), ..Whole::default() });
            }
            (Err(error), State::Whole(whole)) => whole.problem = Some(error.clone()),
            (Err(_), _) => {}
        }
        opened
    }

    /// Takes an encrypted file that an earlier run saved, and opens it like one that has just arrived.
    pub fn take_encrypted(&mut self, file: Parcel) -> Vec<Notice> {
        self.resume_once();
        let place = self.ledger.enter(&format!("file-{}", self.ledger.entries.len() + 1), &file.name);
        let entry = &mut self.ledger.entries[place];
        let problem = Error::new(ErrorKind::Invalid, "it is encrypted")
            .for_want_of_passphrase()
            .with_help("give its passphrase")
            .with_command_help("put its passphrase in a file, and name that with --passphrase-file");
        let whole = Whole { saved: None, problem: Some(entry.named(problem)), sealed: Some(file.content) };
        (entry.is_current, entry.state) = (true, State::Whole(whole.into()));
        if let Some(passphrase) = self.passphrase.clone() {
            let transfer_id = entry.transfer_id.clone();
            let opened = self.unlock(&transfer_id, &passphrase.0);
            let failed = |error| Notice::Failed(self.ledger.entries[place].trouble(error));
            self.notices.push(opened.map_or_else(failed, Notice::Saved));
        }
        self.news()
    }

    pub(super) fn deliver(&mut self, place: usize, file: Parcel) {
        let is_encrypted = file.is_encrypted();
        let passphrase = self.passphrase.clone().filter(|_| is_encrypted);
        let whole = match passphrase.map(|passphrase| self.save_decrypted(place, &file, &passphrase.0)) {
            Some(Ok(saved)) => Whole { saved: Some(saved), ..Whole::default() },
            // An encrypted file is saved as it is, so that a wrong passphrase cannot lose it.
            refusal => match self.save(place, &file.name, file.content.reader()) {
                Ok(saved) => Whole {
                    saved: Some(SavedFile { is_encrypted, ..saved }),
                    problem: refusal.and_then(Result::err),
                    sealed: None,
                },
                Err(error) => Whole {
                    saved: None,
                    problem: Some(error),
                    sealed: is_encrypted.then(|| file.content.clone()),
                },
            },
        };
        self.settle(place, whole);
        self.notices.extend(self.ledger.entries[place].outcome());
    }

    /// The shards of a file that is still encrypted are kept until the verdict, as a passphrase may follow.
    fn settle(&mut self, place: usize, whole: Whole) {
        if whole.saved.is_some() && !whole.is_locked() && self.files.is_lasting() {
            self.release(&self.ledger.entries[place].transfer_id.clone());
        }
        self.ledger.entries[place].state = State::Whole(whole.into());
    }

    fn save_decrypted(
        &mut self,
        place: usize,
        sealed: &Parcel,
        passphrase: &str,
    ) -> Result<SavedFile, Error> {
        let named = |error| self.ledger.entries[place].named(error);
        let (name, plain) = sealed.decrypting(passphrase).map_err(named)?;
        let encrypted_sha256 = Some(Checksum::of(sealed.content.reader())?.sha256);
        Ok(SavedFile { encrypted_sha256, ..self.save(place, name, plain)? })
    }

    fn save(&mut self, place: usize, name: &str, content: impl Read) -> Result<SavedFile, Error> {
        let (entry, mut content) = (&self.ledger.entries[place], Summing::new(content));
        let saved = self.files.save(name, &mut content).and_then(|path| Ok((path, content.finish()?)));
        let (path, Checksum { size, sha256 }) = saved.map_err(|error| entry.named(error))?;
        Ok(SavedFile {
            transfer_id: entry.transfer_id.clone(),
            name: name.into(),
            path,
            size,
            sha256,
            sent: self.reception.sent(&entry.transfer_id).map(Into::into),
            is_encrypted: false,
            encrypted_sha256: None,
        })
    }
}
