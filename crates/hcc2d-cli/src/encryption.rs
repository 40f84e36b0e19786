//! Encrypting for `send`, and opening for `receive`. A build without the feature says so.

use hcc2d::{Spill, StoredFile};
#[cfg(feature = "encryption")]
use hcc2d::{decrypt_any_size as decrypt, encrypt_any_size as encrypt};

use crate::input::passphrase::{MAX_TRIES, PassphraseArgs, ask};
use crate::output::console;
use crate::output::problem::Problem;
use crate::stored;

#[cfg(not(feature = "encryption"))]
fn encrypt(_: &StoredFile, _: &str, _: Option<&Spill>) -> Result<StoredFile, hcc2d::Error> {
    Err(hcc2d::Error::new(hcc2d::ErrorKind::Invalid, "this build was made without the encryption feature"))
}
#[cfg(not(feature = "encryption"))]
use self::encrypt as decrypt;

/// `file` as NAME.age. A terminal is asked twice, because a slip of the finger would lose the file for good.
pub fn sealed(file: &StoredFile, args: &PassphraseArgs) -> Result<StoredFile, Problem> {
    let passphrase = match args.given()? {
        Some(given) => given,
        None if args.can_ask() => {
            let first = ask("Passphrase: ")?;
            if ask("The same again: ")? != first {
                return Err(Problem::new("the two passphrases differ"));
            }
            first
        }
        None => {
            return Err(Problem::new("--encrypt needs a passphrase, and there is no terminal to ask")
                .help("put it in a file, and name that with --passphrase-file"));
        }
    };
    let sealed = encrypt(file, &passphrase, Some(&stored::temporary()))?;
    console::note(format!("encrypted as {}; its name, its size and the date stay visible", sealed.name));
    Ok(sealed)
}

/// What is in `file`, or `None` if no passphrase is offered. `given` is the one from `args`.
pub fn opened(
    file: &StoredFile,
    given: Option<&str>,
    args: &PassphraseArgs,
    spill: &Spill,
) -> Result<Option<StoredFile>, Problem> {
    if let Some(passphrase) = given {
        return Ok(Some(decrypt(file, passphrase, Some(spill))?));
    }
    let mut tries = 0;
    while args.can_ask()
        && let Ok(answer) = ask(&format!("Passphrase for {}, or Enter to leave it encrypted: ", file.name))
    {
        tries += 1;
        match decrypt(file, &answer, Some(spill)) {
            Err(error) if error.needs_passphrase() && tries < MAX_TRIES => console::note(error.to_string()),
            result => return Ok(Some(result?)),
        }
    }
    Ok(None)
}
