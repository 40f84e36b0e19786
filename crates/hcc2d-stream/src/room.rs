//! How large a transfer's file may be, and where its bytes are kept meanwhile.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::{MAX_FILE_BYTES, SendError};

/// Keys and most documents are smaller than this, and so never touch a disk.
pub(crate) const MAX_BYTES_IN_MEMORY: usize = 8 << 20;

/// How large a file may be, and where its copies are kept. The default is 64 MiB, in memory.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Room {
    pub(crate) max_file_bytes: usize,
    folder: Option<PathBuf>,
}

impl Default for Room {
    fn default() -> Self {
        Room { max_file_bytes: MAX_FILE_BYTES, folder: None }
    }
}

impl Room {
    /// Room for a file of 1 GiB. A copy of over 8 MiB goes to a file in `folder` that has no name, so
    /// that nobody else can open it and nothing stays behind.
    #[cfg(feature = "disk")]
    pub fn on_disk(folder: impl Into<PathBuf>) -> Room {
        Room { max_file_bytes: crate::MAX_TRANSFER_BYTES, folder: Some(folder.into()) }
    }

    /// Refuses a file that is larger than this. No transfer carries more than 1 GiB, whatever the room.
    pub fn max_file_bytes(self, max_file_bytes: usize) -> Room {
        Room { max_file_bytes, ..self }
    }

    /// The folder, if the room is on disk.
    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    /// Fails if a file of `size` bytes is too large.
    pub fn check(&self, size: usize) -> Result<(), SendError> {
        match self.max_file_bytes {
            limit if size <= limit => Ok(()),
            limit => Err(SendError::OverLimit(limit)),
        }
    }

    /// An empty temporary file.
    pub fn scratch(&self) -> Scratch {
        Scratch { place: Place::Memory(Cursor::default()), room: self.clone() }
    }
}

/// A temporary file in a [`Room`]. It stays in memory while it is small.
///
/// Its errors hold a [`SendError::Scratch`], so that a full disk is not taken for a fault of the input.
pub struct Scratch {
    place: Place,
    pub(crate) room: Room,
}

enum Place {
    Memory(Cursor<Vec<u8>>),
    Disk(File),
}

impl std::fmt::Debug for Scratch {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Scratch").field("room", &self.room).finish_non_exhaustive()
    }
}

impl Scratch {
    pub(crate) fn of_bytes(bytes: Vec<u8>, room: &Room) -> Scratch {
        Scratch { place: Place::Memory(Cursor::new(bytes)), room: room.clone() }
    }

    pub(crate) fn bytes_in_memory(&self) -> usize {
        match &self.place {
            Place::Memory(held) => held.get_ref().len(),
            Place::Disk(_) => 0,
        }
    }

    /// Frees the memory, if the room has a disk.
    pub(crate) fn move_to_disk(&mut self) -> io::Result<()> {
        let (Place::Memory(held), Some(folder)) = (&self.place, &self.room.folder) else { return Ok(()) };
        let moved = nameless_file(folder).and_then(|mut file| {
            file.write_all(held.get_ref())?;
            file.seek(SeekFrom::Start(held.position())).map(|_| file)
        });
        self.place = Place::Disk(moved.map_err(|error| self.blamed(error))?);
        Ok(())
    }

    fn blamed(&self, error: io::Error) -> io::Error {
        let folder = self.room.folder.clone().unwrap_or_default();
        io::Error::new(error.kind(), SendError::Scratch(folder, crate::error::reason(&error)))
    }
}

#[cfg(feature = "disk")]
fn nameless_file(folder: &Path) -> io::Result<File> {
    // The library's own message would repeat the folder, with a made-up name in it.
    tempfile::tempfile_in(folder).map_err(|error| match folder.metadata() {
        Ok(_) => error,
        Err(missing) => missing,
    })
}

#[cfg(not(feature = "disk"))]
fn nameless_file(_: &Path) -> io::Result<File> {
    Err(io::ErrorKind::Unsupported.into())
}

impl Write for Scratch {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes_in_memory() + bytes.len() > MAX_BYTES_IN_MEMORY {
            self.move_to_disk()?;
        }
        match &mut self.place {
            Place::Memory(held) => held.write(bytes),
            Place::Disk(file) => file.write(bytes).map_err(|error| self.blamed(error)),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Read for Scratch {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.place {
            Place::Memory(held) => held.read(buffer),
            Place::Disk(file) => file.read(buffer).map_err(|error| self.blamed(error)),
        }
    }
}

impl Seek for Scratch {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        match &mut self.place {
            Place::Memory(held) => held.seek(position),
            Place::Disk(file) => file.seek(position),
        }
    }
}
