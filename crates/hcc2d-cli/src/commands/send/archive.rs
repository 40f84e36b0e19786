//! A folder or several files as one zip. The same files give the same bytes, so that a transfer can resume.

use std::collections::HashSet;
use std::fs::{self, File, Metadata};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use hcc2d::text::{counted, grouped};
use hcc2d::{MAX_FILE_BYTES, MAX_STORED_FILE_BYTES, Store};
use tempfile::{SpooledData, SpooledTempFile};
use walkdir::WalkDir;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

use crate::access::Access;
use crate::output::console;
use crate::output::problem::Problem;

/// A file, a folder or a symbolic link.
pub struct Member {
    pub path: PathBuf,
    /// In the zip, with `/` between folders.
    name: String,
    found: Metadata,
}

impl Member {
    pub fn is_file(&self) -> bool {
        self.found.is_file()
    }

    /// A folder that others cannot enter keeps its files private too.
    pub fn access(&self) -> Access {
        let is_closed = self.found.is_dir() && mode(&self.found) & 0o001 == 0;
        if is_closed { Access::Private } else { Access::like(&self.found) }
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
            let name = inner.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/");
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

/// The folder's name, if everything is in one.
pub fn stem(members: &[Member]) -> &str {
    let mut tops = members.iter().filter(|member| !member.name.contains('/'));
    tops.next().filter(|_| tops.next().is_none()).map_or("files", |folder| &folder.name)
}

/// Its members are not compressed, as the transfer compresses the whole.
pub fn zip(members: &[Member]) -> Result<Store, Problem> {
    let files = || members.iter().filter(|member| member.is_file());
    let size: u64 = files().map(|member| member.found.len()).sum();
    if size > MAX_STORED_FILE_BYTES as u64 {
        return Err(Problem::new(format!(
            "the files are larger than the limit of {} bytes",
            grouped(MAX_STORED_FILE_BYTES)
        )));
    }
    let mut writer = ZipWriter::new(SpooledTempFile::new(MAX_FILE_BYTES));
    for member in members {
        add(&mut writer, member).map_err(|error| Problem::io("pack", &member.path, &error))?;
    }
    console::remark(format!("packed {} as a zip", counted(files().count(), "file")));
    let store = writer.finish().map_err(io::Error::from).and_then(|spool| match spool.into_inner() {
        SpooledData::InMemory(bytes) => Ok(bytes.into_inner().into()),
        SpooledData::OnDisk(file) => Store::of_file(file),
    });
    store.map_err(|error| Problem::io("write in", &std::env::temp_dir(), &error))
}

fn add(writer: &mut ZipWriter<impl Write + Seek>, Member { path, name, found }: &Member) -> io::Result<()> {
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Stored)
        .last_modified_time(found.modified().ok().and_then(zip_time).unwrap_or_default())
        .unix_permissions(mode(found));
    if found.is_dir() {
        Ok(writer.add_directory(name, options)?)
    } else if found.is_symlink() {
        Ok(writer.add_symlink(name, fs::read_link(path)?.to_string_lossy(), options)?)
    } else {
        writer.start_file(name, options)?;
        io::copy(&mut File::open(path)?, writer).map(drop)
    }
}

fn mode(found: &Metadata) -> u32 {
    #[cfg(unix)]
    return std::os::unix::fs::MetadataExt::mode(found) & 0o777;
    #[cfg(not(unix))]
    return if found.is_dir() { 0o755 } else { 0o644 };
}

/// In UTC. A zip has no time before 1980 or after 2107.
fn zip_time(time: SystemTime) -> Option<DateTime> {
    const SECONDS_TO_2108: u64 = 4_354_819_200;
    time.duration_since(SystemTime::UNIX_EPOCH).ok().filter(|since| since.as_secs() < SECONDS_TO_2108)?;
    let text = humantime::format_rfc3339_seconds(time).to_string();
    let two_digits = |start: usize| text[start..start + 2].parse().ok();
    let [month, day, hour, minute, second] = [5, 8, 11, 14, 17].map(two_digits);
    DateTime::from_date_and_time(text[..4].parse().ok()?, month?, day?, hour?, minute?, second?).ok()
}
