//! Files that may be too large for memory.

use std::io::{self, BufRead};
use std::path::Path;

use hcc2d::{Spill, Store};
use sha2::{Digest, Sha256};

/// Large data goes to files in `folder` that have no name, and that only their owner could read.
pub fn spill_into(folder: &Path) -> Spill {
    Spill { folder: folder.into(), create: |folder| tempfile::tempfile_in(folder) }
}

/// The same in the system's folder for temporary files.
pub fn temporary() -> Spill {
    spill_into(&std::env::temp_dir())
}

pub fn sha256(mut content: impl BufRead) -> io::Result<String> {
    let mut hasher = Sha256::new();
    while let piece @ [_, ..] = content.fill_buf()? {
        hasher.update(piece);
        let length = piece.len();
        content.consume(length);
    }
    Ok(hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect())
}

/// Whether the file is NAME.age, and locked with a passphrase.
pub fn is_encrypted(name: &str, content: &Store) -> bool {
    /// Enough to hold the start of age's header.
    const START_BYTES: usize = 64;
    content
        .read_at(0, START_BYTES)
        .is_ok_and(|start| hcc2d::is_encrypted(&hcc2d::NamedFile::new(name, start)))
}
