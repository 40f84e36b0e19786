//! The bytes of a file of any size, which are read a piece at a time.

use std::fs::File;
use std::io::{self, BufRead, Cursor, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use hcc2d_spec::zlib::crc32;

use crate::SendError;
use crate::room::{MAX_BYTES_IN_MEMORY, Room, Scratch};

/// Each block has a checksum. A read takes whole blocks, so they are about as small as a shard.
const BLOCK_BYTES: usize = 1 << 14;

/// How much is read at once when going from start to end.
const PIECE_BYTES: usize = 16 * BLOCK_BYTES;

trait Source: Read + Seek + Send {}
impl<T: Read + Seek + Send> Source for T {}

/// The bytes of a file, in memory or on disk. A clone shares them.
#[derive(Clone)]
pub struct Content {
    source: Arc<Mutex<dyn Source>>,
    size: usize,
    pub(crate) crc32: u32,
    /// For each block, the CRC-32 of all the bytes up to its end. They are kept if somebody else could change
    /// the source.
    checkpoints: Option<Arc<[u32]>>,
    room: Room,
}

impl std::fmt::Debug for Content {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Content").field("size", &self.size).finish_non_exhaustive()
    }
}

impl Content {
    /// The bytes of `source`, which is read once now and again as they are needed. If they have
    /// changed by then, reading fails with [`SendError::Changed`].
    pub fn open(mut source: impl Read + Seek + Send + 'static, room: &Room) -> Result<Content, SendError> {
        let size = usize::try_from(source.seek(SeekFrom::End(0))?).unwrap_or(usize::MAX);
        room.check(size)?;
        let (source, room) = (Arc::new(Mutex::new(source)), room.clone());
        let unchecked = Content { source, size, crc32: 0, checkpoints: None, room };
        let (mut sum, mut checkpoints) = (0, Vec::new());
        for piece in unchecked.pieces() {
            for block in piece?.chunks(BLOCK_BYTES) {
                sum = crc32(sum, [block]);
                checkpoints.push(sum);
            }
        }
        Ok(Content { crc32: sum, checkpoints: Some(checkpoints.into()), ..unchecked })
    }

    /// The file at `path`. One of over 8 MiB is [opened](Self::open), and anything else, such as a pipe,
    /// is [copied](Self::copy).
    pub fn of_path(path: impl AsRef<Path>, room: &Room) -> Result<Content, SendError> {
        let file = File::open(path)?;
        match file.metadata()? {
            found if found.is_file() && found.len() > MAX_BYTES_IN_MEMORY as u64 => Content::open(file, room),
            _ => Content::copy(file, room),
        }
    }

    /// A copy of all that `source` gives.
    pub fn copy(source: impl Read, room: &Room) -> Result<Content, SendError> {
        let mut scratch = room.scratch();
        io::copy(&mut source.take((room.max_file_bytes as u64).saturating_add(1)), &mut scratch)?;
        scratch.into_content()
    }

    /// Bytes that are in memory already.
    pub fn from_bytes(bytes: Vec<u8>, room: &Room) -> Result<Content, SendError> {
        Scratch::of_bytes(bytes, room).into_content()
    }

    /// In bytes.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Where copies of it go.
    pub fn room(&self) -> &Room {
        &self.room
    }

    /// All the bytes, from the start.
    pub fn reader(&self) -> impl BufRead + '_ {
        Pieces::new(self.pieces())
    }

    /// All the bytes at once.
    pub fn to_vec(&self) -> Result<Vec<u8>, SendError> {
        Ok(self.read_at(0, self.size)?)
    }

    fn pieces(&self) -> impl Iterator<Item = io::Result<Vec<u8>>> {
        (0..self.size).step_by(PIECE_BYTES).map(|start| self.read_at(start, PIECE_BYTES))
    }

    /// Up to `length` bytes from `start` on.
    pub(crate) fn read_at(&self, start: usize, length: usize) -> io::Result<Vec<u8>> {
        let end = start.saturating_add(length).min(self.size);
        let Some(checkpoints) = self.checkpoints.as_ref().filter(|_| start < end) else {
            return self.read_range(start.min(end), end);
        };
        let [first, last] = [start, end - 1].map(|offset| offset / BLOCK_BYTES);
        let mut blocks = self.read_range(first * BLOCK_BYTES, self.size.min((last + 1) * BLOCK_BYTES))?;
        let before = first.checked_sub(1).map_or(0, |block| checkpoints[block]);
        if crc32(before, [&blocks]) != checkpoints[last] {
            return Err(io::Error::other(SendError::Changed));
        }
        blocks.truncate(end - first * BLOCK_BYTES);
        blocks.drain(..start - first * BLOCK_BYTES);
        Ok(blocks)
    }

    fn read_range(&self, start: usize, end: usize) -> io::Result<Vec<u8>> {
        let mut source = self.source.lock().unwrap_or_else(PoisonError::into_inner);
        let mut bytes = vec![0; end - start];
        source.seek(SeekFrom::Start(start as u64))?;
        source.read_exact(&mut bytes).map(|()| bytes).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => io::Error::other(SendError::Changed),
            _ => error,
        })
    }
}

impl Scratch {
    /// What has been written, if the room allows a file of that size.
    pub fn into_content(self) -> Result<Content, SendError> {
        let room = self.room.clone();
        // Nobody else can reach it, so it need not be checked at every read.
        Ok(Content { checkpoints: None, ..Content::open(self, &room)? })
    }
}

/// Reads pieces one after the other.
pub(crate) struct Pieces<I> {
    rest: I,
    current: Cursor<Vec<u8>>,
    /// The CRC-32 of the pieces before the current one, if it is wanted.
    earlier_crc32: Option<u32>,
}

impl<I> Pieces<I> {
    fn new(pieces: I) -> Self {
        Pieces { rest: pieces, current: Cursor::default(), earlier_crc32: None }
    }

    pub fn with_crc32(pieces: I) -> Self {
        Pieces { earlier_crc32: Some(0), ..Pieces::new(pieces) }
    }

    /// The CRC-32 of the bytes that have been consumed.
    pub fn crc32(&self) -> Option<u32> {
        Some(crc32(self.earlier_crc32?, [&self.current.get_ref()[..self.current.position() as usize]]))
    }
}

impl<I: Iterator<Item = io::Result<Vec<u8>>>> BufRead for Pieces<I> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.current.fill_buf()?.is_empty() {
            let Some(piece) = self.rest.next().transpose()? else { break };
            (self.earlier_crc32, self.current) = (self.crc32(), Cursor::new(piece));
        }
        self.current.fill_buf()
    }

    fn consume(&mut self, length: usize) {
        self.current.consume(length);
    }
}

impl<I: Iterator<Item = io::Result<Vec<u8>>>> Read for Pieces<I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.current.read(buffer)
    }
}
