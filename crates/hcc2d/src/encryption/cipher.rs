//! Encrypting and decrypting with the `age` crate.

use std::io::{self, BufRead, Read};

use age::DecryptError::{DecryptionFailed, KeyDecryptionFailed, NoMatchingKeys};
use age::armor::ArmoredReader;
use hcc2d_stream::{Content, Scratch};
use unicode_normalization::UnicodeNormalization;

use super::header;
use crate::error::{Error, ErrorKind};

/// scrypt's cost, as the `age` program sets it. The library would instead time this machine, and a file from a
/// fast one could be too costly for a phone.
const WORK_FACTOR: u8 = 18;

/// The highest cost that is accepted. The sender chooses it, and this much takes 1 GiB.
const MAX_WORK_FACTOR: u8 = 20;

pub(super) fn encrypt(mut plain: impl BufRead, passphrase: &str, output: &mut Scratch) -> Result<(), Error> {
    check_memory(WORK_FACTOR)?;
    let mut recipient = age::scrypt::Recipient::new(passphrase.into());
    recipient.set_work_factor(WORK_FACTOR);
    let encryptor = age::Encryptor::with_recipients([&recipient as &dyn age::Recipient].into_iter());
    let mut sealed = encryptor.map_err(|error| Error::new(ErrorKind::Invalid, error))?.wrap_output(output)?;
    io::copy(&mut plain, &mut sealed)?;
    Ok(sealed.finish().map(drop)?)
}

/// The plain bytes. If the file is damaged, reading them fails with an [`Error`] inside.
pub(super) fn decrypting<'a>(
    sealed: &'a Content,
    head: &[u8],
    passphrase: &str,
) -> Result<impl Read + use<'a>, Error> {
    match header::work_factor(head).ok_or_else(damaged)? {
        work_factor @ ..=MAX_WORK_FACTOR => check_memory(work_factor)?,
        _ => {
            let error = Error::new(ErrorKind::OverLimit, "opening it would take more than 1 GiB of memory");
            return Err(error.with_help("open it with the age program"));
        }
    }
    for form in forms(passphrase) {
        let mut identity = age::scrypt::Identity::new(form.into());
        identity.set_max_work_factor(MAX_WORK_FACTOR);
        let mut source = sealed.reader();
        source.read_exact(&mut vec![0; header::margin(head)])?;
        let decryptor = age::Decryptor::new_buffered(ArmoredReader::new(source)).map_err(|_| damaged())?;
        match decryptor.decrypt([&identity as &dyn age::Identity].into_iter()) {
            Ok(plain) => return Ok(Plain(plain)),
            Err(DecryptionFailed | KeyDecryptionFailed | NoMatchingKeys) => {}
            Err(_) => return Err(damaged()),
        }
    }
    Err(Error::new(ErrorKind::Invalid, "the passphrase is wrong").for_want_of_passphrase())
}

/// What `passphrase` may have been when the file was encrypted. Systems differ on whether "ü" is one
/// character (NFC) or two (NFD), and some prompts drop a tab.
fn forms(passphrase: &str) -> Vec<String> {
    let mut forms = vec![passphrase.to_string()];
    let visible = passphrase.replace(char::is_control, "");
    for form in [passphrase.nfc().collect(), passphrase.nfd().collect(), visible] {
        if !forms.contains(&form) {
            forms.push(form);
        }
    }
    forms
}

/// scrypt would abort the process if it did not get its memory, so that is asked for first.
fn check_memory(work_factor: u8) -> Result<(), Error> {
    const SPARE_BYTES: usize = 4 << 20;
    let (bytes, mut trial) = (1024_usize << work_factor, Vec::<u8>::new());
    let outcome = trial.try_reserve_exact(bytes + SPARE_BYTES);
    std::hint::black_box(&trial);
    outcome.map_err(|_| {
        let message =
            format!("a passphrase takes {} MiB of memory, and the system refuses that", bytes >> 20);
        Error::new(ErrorKind::OverLimit, message)
            .with_help("raise the limit on memory, or close other programs")
    })
}

fn damaged() -> Error {
    Error::new(ErrorKind::Unreadable, "the encrypted file is damaged")
}

/// Tells an error in the encrypted bytes apart from an error of the disk that they are on.
struct Plain<R>(R);

impl<R: Read> Read for Plain<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::InvalidData | io::ErrorKind::UnexpectedEof => io::Error::other(damaged()),
            _ => error,
        })
    }
}
