//! What went wrong, in words for a person, and what to try.

use std::fmt::{self, Display};
use std::io;
use std::sync::Arc;

use hcc2d_decode::Decoded;
use hcc2d_stream::SendError;
use serde::{Deserialize, Serialize};

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input was fine, but no symbol in it could be read, or a transfer is incomplete.
    NothingFound,
    /// A file, camera or program could not be reached.
    Unavailable,
    /// The input is broken, or in a format that cannot be opened.
    Unreadable,
    /// The input passes a limit on size, time or memory.
    OverLimit,
    /// An option or a payload is not valid.
    Invalid,
    /// A fault in this library.
    Internal,
}

/// What went wrong, and what to try. The errors of the other `hcc2d` crates convert into it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    help: Option<String>,
    command_help: Option<String>,
    #[serde(default)]
    needs_passphrase: bool,
    #[serde(skip)]
    salvage: Salvage,
}

/// What was read in spite of an error. It is ignored when errors are compared.
#[derive(Clone, Default)]
struct Salvage(Option<Arc<[Decoded]>>);

impl PartialEq for Salvage {
    fn eq(&self, _: &Salvage) -> bool {
        true
    }
}

impl Eq for Salvage {}

/// This shows only a count, because payloads may be secrets and errors end up in logs.
impl fmt::Debug for Salvage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} symbols", self.0.as_ref().map_or(0, |symbols| symbols.len()))
    }
}

impl Error {
    /// An error without advice.
    pub fn new(kind: ErrorKind, message: impl Display) -> Self {
        Error {
            kind,
            message: message.to_string(),
            help: None,
            command_help: None,
            needs_passphrase: false,
            salvage: Salvage::default(),
        }
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What to try, in words that suit any program.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// What to try, naming the flags of the `hcc2d` command where they help.
    pub fn command_help(&self) -> Option<&str> {
        self.command_help.as_deref().or(self.help())
    }

    /// Whether the input is locked, and the passphrase was missing or wrong.
    pub fn needs_passphrase(&self) -> bool {
        self.needs_passphrase
    }

    /// If only part of an input could be read, the symbols of that part.
    pub fn symbols(&self) -> &[Decoded] {
        self.salvage.0.as_deref().unwrap_or_default()
    }

    pub(crate) fn with_symbols(self, symbols: Vec<Decoded>) -> Self {
        Error { salvage: Salvage(Some(symbols.into())), ..self }
    }

    pub(crate) fn for_want_of_passphrase(self) -> Self {
        Error { needs_passphrase: true, ..self }
    }

    pub(crate) fn with_help(self, help: impl Display) -> Self {
        Error { help: Some(help.to_string()), ..self }
    }

    pub(crate) fn with_command_help(self, help: impl Display) -> Self {
        Error { command_help: Some(help.to_string()), ..self }
    }

    pub(crate) fn with_help_of(self, other: &Error) -> Self {
        Error { help: other.help.clone(), command_help: other.command_help.clone(), ..self }
    }

    /// The error that one of our readers or writers has wrapped in `error`, or else `error` itself.
    pub(crate) fn inside(error: io::Error) -> Result<Error, io::Error> {
        error.downcast::<Error>().or_else(|other| other.downcast::<SendError>().map(Error::from))
    }

    /// Puts the name of an input, or of a part of one, before the message.
    #[must_use]
    pub fn about(self, subject: impl Display) -> Self {
        Error { message: format!("{subject}: {}", self.message), ..self }
    }
}

impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// A failure to read an input.
impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Error {
        Error::inside(cause).unwrap_or_else(|cause| {
            Error::new(ErrorKind::Unavailable, format!("cannot read it: {}", crate::text::reason(&cause)))
        })
    }
}
