//! Encrypting for `send`, and opening for `receive`. A build without the feature says so.

use hcc2d::NamedFile;
#[cfg(feature = "encryption")]
use hcc2d::{decrypt, encrypt};

use crate::input::passphrase::{MAX_TRIES, PassphraseArgs, ask};
use crate::output::console;
use crate::output::problem::Problem;

#[cfg(not(feature = "encryption"))]
fn encrypt(_: &NamedFile, _: &str) -> Result<NamedFile, hcc2d::Error> {
    Err(hcc2d::Error::new(hcc2d::ErrorKind::Invalid, "this build was made without the encryption feature"))
}
#[cfg(not(feature = "encryption"))]
use self::encrypt as decrypt;

/// `file` as NAME.age. A terminal is asked twice, because a slip of the finger would lose the file for good.
pub fn sealed(file: &NamedFile, args: &PassphraseArgs) -> Result<NamedFile, Problem> {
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
    let sealed = encrypt(file, &passphrase)?;
    console::note(format!("encrypted as {}; its name, its size and the date stay visible", sealed.name));
    Ok(sealed)
}

/// What is in `file`, or `None` if no passphrase is offered. `given` is the one from `args`.
pub fn opened(
    file: &NamedFile,
    given: Option<&str>,
    args: &PassphraseArgs,
) -> Result<Option<NamedFile>, Problem> {
    if let Some(passphrase) = given {
        return Ok(Some(decrypt(file, passphrase)?));
    }
    let mut tries = 0;
    while args.can_ask()
        && let Ok(answer) = ask(&format!("Passphrase for {}, or Enter to leave it encrypted: ", file.name))
    {
        tries += 1;
        match decrypt(file, &answer) {
            Err(error) if error.needs_passphrase() && tries < MAX_TRIES => console::note(error.to_string()),
            result => return Ok(Some(result?)),
        }
    }
    Ok(None)
}
