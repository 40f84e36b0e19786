//! What stands in for the cipher in a build without it.

use std::io::{self, BufRead};

use hcc2d_stream::{Content, Scratch};

use crate::error::{Error, ErrorKind};

fn missing() -> Error {
    Error::new(ErrorKind::Invalid, "this build was made without the encryption feature")
}

pub(super) fn encrypt(_: impl BufRead, _: &str, _: &mut Scratch) -> Result<(), Error> {
    Err(missing())
}

pub(super) fn decrypting(_: &Content, _: &[u8], _: &str) -> Result<io::Empty, Error> {
    Err(missing())
}
