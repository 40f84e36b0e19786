//! A video file as one input, whose frames are its pages.

use std::io::Write;
use std::path::{Path, PathBuf};

use camera_reader::{Scanner, Source, Step};
use hcc2d_decode::{FileError, file_format};

use super::input::no_temporary_copy;
use crate::error::Error;
use crate::reader::Reader;
use crate::reading::Reading;

/// A few frames of 4K and their search. ffmpeg's memory is its own.
pub(super) const MEMORY: u64 = 256 << 20;

/// Byte-order marks, markup and playlists.
const TEXT_STARTS: [&[u8]; 7] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF", b"<", b"\0<", b"#", b"ffconcat"];

pub(super) struct Video {
    path: PathBuf,
    /// The copy of what came down a pipe. ffmpeg must be able to seek, as MP4 often has its index at the end.
    _copy: Option<tempfile::TempPath>,
    /// What to say if ffmpeg fails on a file that was not known to be a video.
    refusal: Option<FileError>,
}

impl Video {
    /// Whether a file is a video, or something else that ffmpeg might open and we cannot.
    pub fn may_start_with(head: &[u8]) -> bool {
        // ffmpeg would draw text as a film, or follow it as a playlist to other files.
        let start = &head[..head.len().min(64)];
        let is_binary = || start.iter().any(|&byte| byte < b'\t') && start.iter().any(|&byte| byte > 0);
        match file_format(head) {
            Ok(format) => matches!(format, "video" | "JPEG XL" | "JPEG 2000"),
            Err(_) => is_binary() && !TEXT_STARTS.iter().any(|start| head.starts_with(start)),
        }
    }

    pub fn at(path: PathBuf, head: &[u8]) -> Video {
        let refusal = match file_format(head) {
            Ok("video") => None,
            Ok(other) => Some(FileError::Unsupported(other)),
            Err(error) => Some(error),
        };
        Video { path, _copy: None, refusal }
    }

    pub fn copied(bytes: &[u8]) -> Result<Video, Error> {
        let mut file = tempfile::NamedTempFile::new().map_err(no_temporary_copy)?;
        file.write_all(bytes).map_err(no_temporary_copy)?;
        let video = Video::at(file.path().into(), bytes);
        Ok(Video { _copy: Some(file.into_temp_path()), ..video })
    }

    /// Each symbol is given once for each time that it comes into view.
    pub fn read(&self, reader: &Reader) -> Reading {
        let mut reading = Reading::new(reader.decoder.chosen_effort());
        if let Err(error) = scan(&self.path, reader, &mut reading) {
            reading.error = Some(self.refusal.clone().map_or(error, Error::from));
        }
        reading
    }
}

fn scan(path: &Path, reader: &Reader, reading: &mut Reading) -> Result<(), Error> {
    let mut scanner = Scanner::new(Source::video(path)?, reader.decoder.clone());
    while let Step::Frame(scanned) = scanner.step()? {
        let (page, mut report) = (scanned.number as usize + 1, scanned.report);
        if !reader.pages.contains(page) {
            reading.page_count = page;
            continue;
        }
        report.symbols = scanned.new;
        // Most films have frames that do not read. One failure is kept to explain why, until a symbol does read.
        if !report.symbols.is_empty() {
            reading.unread.clear();
        }
        if reading.seen() > 0 || !report.symbols.is_empty() {
            report.failures.clear();
        }
        if !reading.add_frame(page, report) || reader.is_stopped() {
            break;
        }
    }
    Ok(())
}
