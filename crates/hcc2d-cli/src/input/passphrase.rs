//! A passphrase from a file or from the terminal. As an argument it would show in the list of processes.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;
use hcc2d::{Reader, Reading};

use super::paths;
use super::prompt::{ask, readings};
use crate::output::problem::Problem;

/// A larger file was surely named by mistake.
const MAX_FILE_BYTES: usize = 1 << 16;

/// How often a terminal is asked for one file's passphrase.
pub const MAX_TRIES: usize = 3;

#[derive(Args)]
pub struct PassphraseArgs {
    /// A file whose first line is the passphrase [default: ask on the terminal, when one is needed]
    #[arg(long, value_name = "FILE")]
    pub passphrase_file: Option<PathBuf>,
}

impl PassphraseArgs {
    /// The passphrase in the file, if one was named.
    pub fn given(&self) -> Result<Option<String>, Problem> {
        let Some(path) = &self.passphrase_file else { return Ok(None) };
        let text =
            io::read_to_string(paths::as_utf_8(&paths::read(path, MAX_FILE_BYTES)?[..])).unwrap_or_default();
        match text.lines().next() {
            Some(line) if !line.is_empty() => Ok(Some(line.into())),
            _ => Err(Problem::new(format!("the first line of {} is empty, or not UTF-8", path.display()))),
        }
    }

    /// The passphrase to encrypt with. A terminal is asked twice, because a slip of the finger would lose
    /// the file for good.
    pub fn chosen(&self) -> Result<String, Problem> {
        if let Some(given) = self.given()? {
            return Ok(given);
        }
        if !self.can_ask() {
            return Err(Problem::new("--encrypt needs a passphrase, and there is no terminal to ask")
                .help("put it in a file, and name that with --passphrase-file"));
        }
        let first = ask("Passphrase: ")?;
        match ask("The same again: ")? == first {
            // Bytes that are not UTF-8 become U+FFFD, and encrypting refuses a passphrase with that.
            true => Ok(String::from_utf8_lossy(&first).into()),
            false => Err(Problem::new("the two passphrases differ")),
        }
    }

    /// Whether there is a person to ask, who has not already answered with a file.
    pub fn can_ask(&self) -> bool {
        self.passphrase_file.is_none() && io::stderr().is_terminal()
    }

    /// Gives `reading`, or for a locked PDF reads it again with a passphrase from the terminal. `reader` keeps
    /// that passphrase.
    pub fn unlocked(&self, mut reading: Reading, reader: &mut Reader) -> Reading {
        let is_locked =
            |reading: &Reading| reading.error.as_ref().is_some_and(hcc2d::Error::needs_passphrase);
        if !is_locked(&reading) || !self.can_ask() || !reading.path.is_file() {
            return reading;
        }
        // A batch of PDFs often shares one passphrase.
        reading = reader.read(&reading.path);
        for _ in 0..MAX_TRIES {
            let prompt = format!("Passphrase for {}: ", reading.path.display());
            let Some(answer) = is_locked(&reading).then(|| ask(&prompt).ok()).flatten() else { break };
            *reader = reader.clone().passphrase(readings(answer).swap_remove(0));
            reading = reader.read(&reading.path);
        }
        reading
    }
}
