//! AVIF and HEIC through whichever converter the machine has.

use std::io;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use hcc2d_decode::{FileError, file_format, memory_needed};

use super::input::{Input, no_temporary_copy};
use super::process::{Leashed, MAX_GIBIBYTES, MAX_PAGE_TIME, charged, confine, work_of};
use crate::error::{Error, ErrorKind};

/// Each turns `in.EXT` into `out.png`, in a folder of its own. Where a program could take the file
/// for a script or a playlist, the format is named. ffmpeg is last, as older ones give one tile of a tiled picture.
const COMMANDS: [&str; 7] = [
    "heif-dec in.EXT out.png",
    "heif-convert in.EXT out.png",
    "avifdec in.EXT out.png",
    "sips -s format png in.EXT --out out.png",
    "magick EXT:in.EXT[0] -quality 10 out.png",
    // On Windows, `convert` is a disk tool.
    if cfg!(windows) { "" } else { "convert EXT:in.EXT[0] -quality 10 out.png" },
    "ffmpeg -nostdin -v quiet -protocol_whitelist file -f mov -i in.EXT -frames:v 1 -y out.png",
];

/// A file with several pictures makes libheif number its output.
const OUTPUTS: [&str; 2] = ["out.png", "out-1.png"];

const POLL: Duration = Duration::from_millis(5);

pub(super) fn to_png(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let format = file_format(bytes)?;
    let (extension, folder) = (format.to_lowercase(), tempfile::tempdir().map_err(no_temporary_copy)?);
    std::fs::write(folder.path().join(format!("in.{extension}")), bytes).map_err(no_temporary_copy)?;

    let (mut tried, mut time_left) = (Vec::new(), 2 * MAX_PAGE_TIME);
    for command in COMMANDS.map(|command| command.replace("EXT", &extension)) {
        let words: Vec<&str> = command.split_whitespace().collect();
        let [program, arguments @ ..] = &words[..] else { continue };
        match run(Command::new(program).args(arguments), folder.path(), &mut time_left) {
            Ok(has_succeeded) => {
                if let Some(png) = take_output(folder.path()).filter(|_| has_succeeded) {
                    return Ok(png);
                }
            }
            Err(error) if error.kind() == io::ErrorKind::TimedOut => {
                let seconds = 2 * MAX_PAGE_TIME.as_secs();
                let message = format!("converting it takes longer than the limit of {seconds} seconds");
                return Err(
                    Error::new(ErrorKind::OverLimit, message).with_help("save it as JPEG, and read that")
                );
            }
            Err(_) => continue,
        }
        tried.push(program.to_string());
    }
    if tried.is_empty() {
        return Err(Error::new(
            ErrorKind::Unavailable,
            format!("reading {format} needs a converter, and none is installed"),
        )
        .with_help(match cfg!(windows) {
            true => "install ImageMagick or ffmpeg, as with `winget install ffmpeg`",
            false => "install libheif's, as with `apt install libheif-examples` or `brew install libheif`",
        }));
    }
    let reason = format!("{} cannot convert it within {MAX_GIBIBYTES} GiB of memory", tried.join(", "));
    Err(FileError::Broken { format, reason }.into())
}

/// The picture that a converter left, if it is one: some report success and leave an empty file.
/// The folder is cleared for the next.
fn take_output(folder: &Path) -> Option<Vec<u8>> {
    let outputs = OUTPUTS.map(|name| {
        let bytes = Input::from(folder.join(name)).into_bytes(1 << 30);
        let _ = std::fs::remove_file(folder.join(name));
        bytes.ok().filter(|png| file_format(png) == Ok("PNG") && memory_needed(png).is_ok())
    });
    outputs.into_iter().flatten().next()
}

/// Whether the program succeeded.
fn run(command: &mut Command, folder: &Path, time_left: &mut Duration) -> io::Result<bool> {
    command.current_dir(folder).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    let mut child = Leashed(command.spawn()?);
    confine(&child.0);
    let (allowed, started) = (*time_left, Instant::now());
    while !time_left.is_zero() {
        *time_left = allowed.saturating_sub(charged(started.elapsed(), work_of(&child.0)));
        if let Some(status) = child.0.try_wait()? {
            return Ok(status.success());
        }
        std::thread::sleep(POLL);
    }
    Err(io::ErrorKind::TimedOut.into())
}
