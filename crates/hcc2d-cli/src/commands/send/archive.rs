//! A folder or several files as one zip. The same files give the same bytes, so that a transfer can resume.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::fs::{self, File, Metadata};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use hcc2d::text::counted;
use hcc2d::{Content, Room, SendError};
use walkdir::WalkDir;
use zip::result::ZipError;
use zip::write::FullFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

use crate::output::console;
use crate::output::problem::Problem;

/// A file, a folder or a symbolic link.
pub struct Member {
    pub path: PathBuf,
    /// Its name in the zip, with `/` between folders.
    name: String,
    found: Metadata,
}

impl Member {
    pub fn is_file(&self) -> bool {
        self.found.is_file()
    }

    /// A folder that others cannot enter keeps its files private too.
    pub fn is_private(&self) -> bool {
        !self.found.is_symlink() && hcc2d::saving::is_private(&self.path)
    }
}

/// All that is in or below `paths`, each of which goes to the top of the zip.
pub fn members(paths: &[PathBuf]) -> Result<Vec<Member>, Problem> {
    let (mut members, mut names) = (Vec::new(), HashSet::new());
    for top in paths {
        let unreadable = |path: &Path, error: io::Error| Problem::io("read", path, &error);
        // `.` has no name of its own.
        let whole = top.canonicalize().map_err(|error| unreadable(top, error))?;
        let top_name = Path::new(top.file_name().or(whole.file_name()).unwrap_or("files".as_ref()));
        for entry in WalkDir::new(&whole).sort_by_file_name() {
            let failed = |error: walkdir::Error| {
                let path = error.path().unwrap_or(top).to_path_buf();
                unreadable(&path, error.into_io_error().unwrap_or(io::ErrorKind::Other.into()))
            };
            let entry = entry.map_err(failed)?;
            let (found, path) = (entry.metadata().map_err(failed)?, entry.into_path());
            if !(found.is_file() || found.is_dir() || found.is_symlink()) {
                console::note(format!("warning: {} is no ordinary file, and is left out", path.display()));
                continue;
            }
            let inner = top_name.join(path.strip_prefix(&whole).unwrap_or(&path));
            let name = inner.iter().map(as_text).collect::<Vec<_>>().join("/");
            if inner.to_str().is_none() {
                console::note(format!("warning: a name is not UTF-8, so it arrives as \"{name}\""));
            }
            if !names.insert(name.clone()) {
                return Err(Problem::new(format!("two files would both be \"{name}\" in the zip"))
                    .help("send the folders that they are in"));
            }
            members.push(Member { path, name, found });
        }
    }
    Ok(members)
}

/// Bytes that are not UTF-8 are spelt out, as in `caf%E9`, so that different names stay different.
fn as_text(name: &OsStr) -> String {
    let spelt = |bytes: &[u8]| bytes.iter().map(|byte| format!("%{byte:02X}")).collect::<String>();
    name.as_encoded_bytes()
        .utf8_chunks()
        .map(|chunk| chunk.valid().to_owned() + &spelt(chunk.invalid()))
        .collect()
}

/// The folder's name, if everything is in one.
pub fn stem(members: &[Member]) -> &str {
    let mut tops = members.iter().filter(|member| !member.name.contains('/'));
    tops.next().filter(|_| tops.next().is_none()).map_or("files", |folder| &folder.name)
}

/// Makes the zip. Its members are not compressed, as the transfer compresses the whole.
pub fn zip(members: &[Member], room: &Room) -> Result<Content, Problem> {
    let files = || members.iter().filter(|member| member.is_file());
    let size: u64 = files().map(|member| member.found.len()).sum();
    room.check(usize::try_from(size).unwrap_or(usize::MAX))?;
    let mut writer = ZipWriter::new(room.scratch());
    for member in members {
        if let Err(error) = add(&mut writer, member) {
            // Dropping the writer would try to finish the zip, and print a complaint of its own.
            std::mem::forget(writer);
            return Err(match SendError::from(error) {
                SendError::Disk(reason) => {
                    Problem::new(format!("cannot pack {}: {reason}", member.path.display()))
                }
                other => other.into(),
            });
        }
    }
    console::remark(format!("packed {} as a zip", counted(files().count(), "file")));
    Ok(writer.finish().map_err(plain)?.into_content()?)
}

fn add(writer: &mut ZipWriter<impl Write + Seek>, Member { path, name, found }: &Member) -> io::Result<()> {
    let modified = found.modified().ok();
    let mut options = FullFileOptions::default()
        .compression_method(CompressionMethod::Stored)
        .last_modified_time(modified.and_then(zip_time).unwrap_or_default())
        .unix_permissions(mode(found));
    if let Some(field) = modified.and_then(extended_time) {
        options.add_extra_data(EXTENDED_TIME_ID, field, false)?;
    }
    if found.is_dir() {
        // The library would take a backslash at the end for the slash that marks a folder.
        writer.add_directory(format!("{name}/"), options).map_err(plain)
    } else if found.is_symlink() {
        writer.add_symlink(name, as_text(fs::read_link(path)?.as_os_str()), options).map_err(plain)
    } else {
        writer.start_file(name, options).map_err(plain)?;
        io::copy(&mut File::open(path)?, writer).map(drop)
    }
}

/// Unwraps the output's own error, which says that the temporary folder is at fault.
fn plain(error: ZipError) -> io::Error {
    match error {
        ZipError::Io(cause) => cause,
        other => other.into(),
    }
}

/// Info-ZIP's extended timestamp, which is in UTC. Unzippers take a member's plain time for local time.
const EXTENDED_TIME_ID: u16 = 0x5455;

fn extended_time(modified: SystemTime) -> Option<Vec<u8>> {
    const HAS_TIME_OF_CHANGE: u8 = 1;
    let seconds = u32::try_from(modified.duration_since(SystemTime::UNIX_EPOCH).ok()?.as_secs()).ok()?;
    Some([&[HAS_TIME_OF_CHANGE], &seconds.to_le_bytes()[..]].concat())
}

fn mode(found: &Metadata) -> u32 {
    #[cfg(unix)]
    return std::os::unix::fs::MetadataExt::mode(found) & 0o777;
    #[cfg(not(unix))]
    return if found.is_dir() { 0o755 } else { 0o644 };
}

/// The time in UTC. A zip cannot store one before 1980 or after 2107.
fn zip_time(time: SystemTime) -> Option<DateTime> {
    const SECONDS_TO_2108: u64 = 4_354_819_200;
    time.duration_since(SystemTime::UNIX_EPOCH).ok().filter(|since| since.as_secs() < SECONDS_TO_2108)?;
    let text = humantime::format_rfc3339_seconds(time).to_string();
    let two_digits = |start: usize| text[start..start + 2].parse().ok();
    let [month, day, hour, minute, second] = [5, 8, 11, 14, 17].map(two_digits);
    DateTime::from_date_and_time(text[..4].parse().ok()?, month?, day?, hour?, minute?, second?).ok()
}
