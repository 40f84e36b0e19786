//! The size and the SHA-256 of bytes that pass by.

use std::io::{self, Read};

use sha2::{Digest, Sha256};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Checksum {
    pub size: usize,
    /// In hexadecimal.
    pub sha256: String,
}

impl Checksum {
    pub fn of(content: impl Read) -> io::Result<Checksum> {
        Summing::new(content).finish()
    }
}

/// A reader that keeps the size and the checksum of what is read from it.
pub(crate) struct Summing<R> {
    source: R,
    hasher: Sha256,
    size: usize,
}

impl<R: Read> Summing<R> {
    pub fn new(source: R) -> Self {
        Summing { source, hasher: Sha256::new(), size: 0 }
    }

    /// Reads whatever is left, and gives the checksum of it all.
    pub fn finish(mut self) -> io::Result<Checksum> {
        io::copy(&mut self, &mut io::sink())?;
        let sha256 = self.hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect();
        Ok(Checksum { size: self.size, sha256 })
    }
}

impl<R: Read> Read for Summing<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.source.read(buffer)?;
        self.hasher.update(&buffer[..length]);
        self.size += length;
        Ok(length)
    }
}
