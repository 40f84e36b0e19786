//! Bytes that are in memory while they are few, and in a file once they are many.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use hcc2d_spec::{NamedFile, zlib};

/// A store that may spill does so past this size.
const MAX_BYTES_IN_MEMORY: usize = 8 << 20;

/// Where a store goes when it grows.
#[derive(Clone, Debug)]
pub struct Spill {
    /// Any folder with room.
    pub folder: PathBuf,
    /// Makes a file there that has no name, and so leaves nothing behind.
    pub create: fn(&Path) -> io::Result<File>,
}

#[derive(Clone, Debug)]
enum Place {
    Memory(Arc<Vec<u8>>),
    /// With the time of its last change, if it is somebody else's.
    Disk(Arc<Mutex<File>>, Option<SystemTime>),
}

/// Bytes that are written once from start to end, and then read anywhere. A clone is for reading only.
#[derive(Clone, Debug)]
pub struct Store {
    place: Place,
    length: usize,
    spill: Option<Spill>,
}

impl From<Vec<u8>> for Store {
    fn from(bytes: Vec<u8>) -> Store {
        Store { length: bytes.len(), place: Place::Memory(bytes.into()), spill: None }
    }
}

impl Store {
    /// An empty one. Without a `spill`, it stays in memory.
    pub fn new(spill: Option<&Spill>) -> Store {
        Store { spill: spill.cloned(), ..Vec::new().into() }
    }

    /// The bytes of `file`. Reading fails once that has changed.
    pub fn of_file(file: File) -> io::Result<Store> {
        let found = file.metadata()?;
        let length = usize::try_from(found.len()).unwrap_or(usize::MAX);
        Ok(Store { place: Place::Disk(Mutex::new(file).into(), found.modified().ok()), length, spill: None })
    }

    /// In bytes.
    pub fn size(&self) -> usize {
        self.length
    }

    pub(crate) fn bytes_in_memory(&self) -> usize {
        if matches!(self.place, Place::Memory(_)) { self.length } else { 0 }
    }

    /// Up to `length` bytes from `start` on.
    pub fn read_at(&self, start: usize, length: usize) -> io::Result<Vec<u8>> {
        let range = start.min(self.length)..start.saturating_add(length).min(self.length);
        let (file, modified) = match &self.place {
            Place::Memory(bytes) => return Ok(bytes[range].into()),
            Place::Disk(file, modified) => (file, modified),
        };
        let (mut file, mut bytes) =
            (file.lock().unwrap_or_else(PoisonError::into_inner), vec![0; range.len()]);
        if modified.is_some() && file.metadata()?.modified().ok() != *modified {
            return Err(io::Error::other("it changed while it was being sent"));
        }
        file.seek(SeekFrom::Start(range.start as u64))?;
        file.read_exact(&mut bytes).map(|()| bytes)
    }

    /// All the bytes, from the start.
    pub fn reader(&self) -> impl BufRead + '_ {
        const PIECE: usize = 1 << 18;
        reader_of((0..self.length).step_by(PIECE).map(|start| self.read_at(start, PIECE)))
    }

    /// All the bytes at once.
    pub fn into_bytes(self) -> io::Result<Vec<u8>> {
        match self.place {
            Place::Memory(bytes) => Ok(Arc::unwrap_or_clone(bytes)),
            Place::Disk(..) => self.read_at(0, self.length),
        }
    }

    pub(crate) fn crc32(&self) -> io::Result<u32> {
        let (mut reader, mut sum) = (self.reader(), 0);
        while let piece @ [_, ..] = reader.fill_buf()? {
            let length = piece.len();
            sum = zlib::crc32(sum, [piece]);
            reader.consume(length);
        }
        Ok(sum)
    }
}

impl Write for Store {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let (Place::Memory(held), Some(Spill { folder, create })) = (&self.place, &self.spill)
            && self.length + bytes.len() > MAX_BYTES_IN_MEMORY
        {
            let mut file = create(folder)?;
            file.write_all(held)?;
            self.place = Place::Disk(Mutex::new(file).into(), None);
        }
        match &mut self.place {
            Place::Memory(held) => Arc::make_mut(held).extend_from_slice(bytes),
            Place::Disk(file, _) => {
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                file.seek(SeekFrom::Start(self.length as u64))?;
                file.write_all(bytes)?;
            }
        }
        self.length += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Reads `pieces` one after the other.
pub(crate) fn reader_of(pieces: impl Iterator<Item = io::Result<Vec<u8>>>) -> impl BufRead {
    struct Pieces<I>(I, io::Cursor<Vec<u8>>);

    impl<I: Iterator<Item = io::Result<Vec<u8>>>> Read for Pieces<I> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            while self.1.fill_buf()?.is_empty() {
                let Some(piece) = self.0.next() else { break };
                self.1 = io::Cursor::new(piece?);
            }
            self.1.read(buffer)
        }
    }
    BufReader::with_capacity(1 << 16, Pieces(pieces, io::Cursor::default()))
}

/// As a [`NamedFile`], of any size.
#[derive(Clone, Debug)]
pub struct StoredFile {
    /// A stranger's text, if the file was received.
    pub name: String,
    /// Its bytes.
    pub content: Store,
}

impl From<NamedFile> for StoredFile {
    fn from(file: NamedFile) -> StoredFile {
        StoredFile { name: file.name, content: file.content.into() }
    }
}

impl StoredFile {
    /// The file in memory.
    pub fn into_named(self) -> io::Result<NamedFile> {
        Ok(NamedFile::new(self.name, self.content.into_bytes()?))
    }
}
