//! Files under a passphrase, in the age format. The `age` program opens them, and makes ones that open here.

#[cfg(feature = "encryption")]
use std::io;

use hcc2d_encode::NamedFile;
#[cfg(feature = "encryption")]
use hcc2d_stream::{Spill, Store, StoredFile};

#[cfg(feature = "encryption")]
use crate::error::{Error, ErrorKind};

const EXTENSION: &str = ".age";

/// How an age file starts if a passphrase opens it, and not a key.
const START: &[u8] = b"age-encryption.org/v1\n-> scrypt ";

/// Whether `file` is named NAME.age, and is locked with a passphrase.
pub fn is_encrypted(file: &NamedFile) -> bool {
    file.name.strip_suffix(EXTENSION).is_some_and(|stem| !stem.is_empty()) && file.content.starts_with(START)
}

/// `file` as NAME.age. Its name and its size stay visible. It takes about a second and 256 MiB.
#[cfg(feature = "encryption")]
pub fn encrypt(file: &NamedFile, passphrase: &str) -> Result<NamedFile, Error> {
    Ok(encrypt_any_size(&file.clone().into(), passphrase, None)?.into_named()?)
}

/// The same for a file that may be on disk, where `spill` takes the result.
#[cfg(feature = "encryption")]
pub fn encrypt_any_size(
    file: &StoredFile,
    passphrase: &str,
    spill: Option<&Spill>,
) -> Result<StoredFile, Error> {
    /// As the `age` program's. The library would time this machine, and a fast one's file would defeat a phone.
    const LOG_WORK: u8 = 18;
    if passphrase.is_empty() {
        return Err(Error::new(ErrorKind::Invalid, "the passphrase is empty"));
    }
    let mut recipient = age::scrypt::Recipient::new(passphrase.into());
    recipient.set_work_factor(LOG_WORK);
    let encryptor = age::Encryptor::with_recipients([&recipient as &dyn age::Recipient].into_iter());
    let mut sealed =
        encryptor.map_err(|error| Error::new(ErrorKind::Invalid, error))?.wrap_output(Store::new(spill))?;
    io::copy(&mut file.content.reader(), &mut sealed)?;
    Ok(StoredFile { name: format!("{}{EXTENSION}", file.name), content: sealed.finish()? })
}

/// NAME, from NAME.age. For a wrong passphrase, the error [`needs_passphrase`](Error::needs_passphrase).
#[cfg(feature = "encryption")]
pub fn decrypt(file: &NamedFile, passphrase: &str) -> Result<NamedFile, Error> {
    Ok(decrypt_any_size(&file.clone().into(), passphrase, None)?.into_named()?)
}

/// The same for a file that may be on disk, where `spill` takes the result.
#[cfg(feature = "encryption")]
pub fn decrypt_any_size(
    file: &StoredFile,
    passphrase: &str,
    spill: Option<&Spill>,
) -> Result<StoredFile, Error> {
    use age::DecryptError::{DecryptionFailed, ExcessiveWork, KeyDecryptionFailed, NoMatchingKeys};

    /// The sender chooses the work, and this much takes 1 GiB.
    const MAX_LOG_WORK: u8 = 20;
    let start = NamedFile::new(&*file.name, file.content.read_at(0, START.len())?);
    let name = file.name.strip_suffix(EXTENSION).filter(|_| is_encrypted(&start));
    let name =
        name.ok_or_else(|| Error::new(ErrorKind::Invalid, "the file is not NAME.age under a passphrase"))?;
    let mut identity = age::scrypt::Identity::new(passphrase.into());
    identity.set_max_work_factor(MAX_LOG_WORK);
    let damaged = || Error::new(ErrorKind::Unreadable, "the encrypted file is damaged");
    let decryptor = age::Decryptor::new_buffered(file.content.reader());
    match decryptor.and_then(|decryptor| decryptor.decrypt([&identity as &dyn age::Identity].into_iter())) {
        Ok(mut plain) => {
            let mut content = Store::new(spill);
            io::copy(&mut plain, &mut content).map_err(|error| match error.kind() {
                io::ErrorKind::InvalidData | io::ErrorKind::UnexpectedEof => damaged(),
                _ => error.into(),
            })?;
            Ok(StoredFile { name: name.into(), content })
        }
        Err(DecryptionFailed | KeyDecryptionFailed | NoMatchingKeys) => {
            Err(Error::new(ErrorKind::Invalid, "the passphrase is wrong").for_want_of_passphrase())
        }
        Err(ExcessiveWork { .. }) => {
            Err(Error::new(ErrorKind::OverLimit, "opening it would take more than 1 GiB of memory")
                .with_help("open it with the age program"))
        }
        Err(_) => Err(damaged()),
    }
}
