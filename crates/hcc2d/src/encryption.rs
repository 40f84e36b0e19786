//! Files under a passphrase, in the age format. The `age` program opens them, and makes ones that open here.

use hcc2d_encode::NamedFile;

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
    /// As the `age` program's. The library would time this machine, and a fast one's file would defeat a phone.
    const LOG_WORK: u8 = 18;
    if passphrase.is_empty() {
        return Err(Error::new(ErrorKind::Invalid, "the passphrase is empty"));
    }
    let mut recipient = age::scrypt::Recipient::new(passphrase.into());
    recipient.set_work_factor(LOG_WORK);
    let content =
        age::encrypt(&recipient, &file.content).map_err(|error| Error::new(ErrorKind::Invalid, error))?;
    Ok(NamedFile::new(format!("{}{EXTENSION}", file.name), content))
}

/// NAME, from NAME.age. For a wrong passphrase, the error [`needs_passphrase`](Error::needs_passphrase).
#[cfg(feature = "encryption")]
pub fn decrypt(file: &NamedFile, passphrase: &str) -> Result<NamedFile, Error> {
    use age::DecryptError::{DecryptionFailed, ExcessiveWork, KeyDecryptionFailed, NoMatchingKeys};

    /// The sender chooses the work, and this much takes 1 GiB.
    const MAX_LOG_WORK: u8 = 20;
    let name = file.name.strip_suffix(EXTENSION).filter(|_| is_encrypted(file));
    let name =
        name.ok_or_else(|| Error::new(ErrorKind::Invalid, "the file is not NAME.age under a passphrase"))?;
    let mut identity = age::scrypt::Identity::new(passphrase.into());
    identity.set_max_work_factor(MAX_LOG_WORK);
    match age::decrypt(&identity, &file.content) {
        Ok(content) => Ok(NamedFile::new(name, content)),
        Err(DecryptionFailed | KeyDecryptionFailed | NoMatchingKeys) => {
            Err(Error::new(ErrorKind::Invalid, "the passphrase is wrong").for_want_of_passphrase())
        }
        Err(ExcessiveWork { .. }) => {
            Err(Error::new(ErrorKind::OverLimit, "opening it would take more than 1 GiB of memory")
                .with_help("open it with the age program"))
        }
        Err(_) => Err(Error::new(ErrorKind::Unreadable, "the encrypted file is damaged")),
    }
}
