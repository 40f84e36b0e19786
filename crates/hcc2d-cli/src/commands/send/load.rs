//! What is sent: a file, standard input, or a zip of several.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use hcc2d::text::grouped;
use hcc2d::{MAX_FILE_BYTES, MAX_STORED_FILE_BYTES, SendError, Store, StoredFile};

use super::archive::{self, Member};
use crate::access::Access;
use crate::input::paths::is_standard_stream;
use crate::input::sources::access_for;
use crate::output::console;
use crate::output::problem::Problem;
use crate::stored;

pub enum Load<'a> {
    Single(&'a Path),
    Archive(Vec<Member>),
}

impl<'a> Load<'a> {
    pub fn of(paths: &'a [PathBuf]) -> Result<Self, Problem> {
        match paths {
            [path] if is_standard_stream(path) || !path.is_dir() => Ok(Load::Single(path)),
            _ if paths.iter().any(|path| is_standard_stream(path)) => {
                Err(Problem::new("standard input cannot be sent together with files"))
            }
            _ => archive::members(paths).map(Load::Archive),
        }
    }

    /// Every file that is read.
    pub fn files(&self) -> Vec<PathBuf> {
        match self {
            Load::Single(path) => vec![path.into()],
            Load::Archive(members) => {
                members.iter().filter(|own| own.is_file()).map(|own| own.path.clone()).collect()
            }
        }
    }

    /// Who may read what is made from it. What comes down a pipe is often a key.
    pub fn access(&self) -> Access {
        match self {
            Load::Single(path) if path.is_file() => access_for(path),
            Load::Single(_) => Access::Private,
            Load::Archive(members) => members.iter().map(Member::access).max().unwrap_or_default(),
        }
    }

    pub fn read(&self, name: Option<&str>) -> Result<StoredFile, Problem> {
        Ok(match self {
            Load::Single(path) => StoredFile {
                name: name.map_or_else(|| own_name(path), Into::into),
                content: content_of(path)?,
            },
            Load::Archive(members) => {
                let name = name.unwrap_or_else(|| archive::stem(members));
                let extension = if name.to_lowercase().ends_with(".zip") { "" } else { ".zip" };
                StoredFile { name: format!("{name}{extension}"), content: archive::zip(members)? }
            }
        })
    }
}

fn own_name(path: &Path) -> String {
    let Some(name) = path.file_name().filter(|_| !is_standard_stream(path)) else {
        console::note("warning: the file will arrive as \"data.bin\"; --name gives it a better name");
        return "data.bin".into();
    };
    if name.to_str().is_none() {
        console::note(format!(
            "warning: the name is not UTF-8, so the file arrives as \"{}\"",
            name.display()
        ));
    }
    name.to_string_lossy().into()
}

fn content_of(path: &Path) -> Result<Store, Problem> {
    let shown = if is_standard_stream(path) { Path::new("standard input") } else { path };
    let failed = |error: io::Error| Problem::io("read", shown, &error);
    let content = read(path).map_err(failed)?;
    if content.size() > MAX_STORED_FILE_BYTES {
        let limit = grouped(MAX_STORED_FILE_BYTES);
        return Err(
            Problem::new(format!("it is larger than the limit of {limit} bytes")).about(shown.display())
        );
    }
    // An empty pipe is more likely a command that failed.
    if content.size() == 0 && !path.is_file() {
        return Err(hcc2d::Error::from(SendError::Empty).into());
    }
    Ok(content)
}

/// A large file is read as it is sent. Anything else is copied now, and may then change.
fn read(path: &Path) -> io::Result<Store> {
    let source: Box<dyn Read> = if is_standard_stream(path) {
        Box::new(io::stdin())
    } else {
        let file = File::open(path)?;
        if file.metadata().is_ok_and(|found| found.is_file() && found.len() > MAX_FILE_BYTES as u64) {
            return Store::of_file(file);
        }
        Box::new(file)
    };
    // Up to the size that always stays in memory, nothing touches a disk.
    let (mut source, mut start) = (source.take(MAX_STORED_FILE_BYTES as u64 + 1), Vec::new());
    if source.by_ref().take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut start)? <= MAX_FILE_BYTES {
        return Ok(start.into());
    }
    let mut content = Store::new(Some(&stored::temporary()));
    io::copy(&mut io::Cursor::new(start).chain(source), &mut content).map(|_| content)
}
