//! What is sent: a file, standard input, or a zip of several.

use std::io;
use std::path::{Path, PathBuf};

use hcc2d::saving::is_private;
use hcc2d::{Content, Error, Parcel, Room, SendError};

use super::archive::{self, Member};
use crate::input::paths::is_standard_stream;
use crate::output::console;
use crate::output::problem::Problem;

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

    /// Whether the outputs must be private. Standard input counts as private, as it is often a key.
    pub fn is_private(&self) -> bool {
        match self {
            Load::Single(path) => !path.is_file() || is_private(path),
            Load::Archive(members) => members.iter().any(Member::is_private),
        }
    }

    pub fn read(&self, name: Option<&str>) -> Result<Parcel, Problem> {
        let room = Room::on_disk(std::env::temp_dir());
        Ok(match self {
            Load::Single(path) => {
                let content = content_of(path, &room)?;
                Parcel::new(name.map_or_else(|| own_name(path), Into::into), content)
            }
            Load::Archive(members) => {
                let name = name.unwrap_or_else(|| archive::stem(members));
                let extension = if name.to_lowercase().ends_with(".zip") { "" } else { ".zip" };
                Parcel::new(format!("{name}{extension}"), archive::zip(members, &room)?)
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

fn content_of(path: &Path, room: &Room) -> Result<Content, Problem> {
    let (content, shown) = match is_standard_stream(path) {
        true => (Content::copy(io::stdin(), room), Path::new("standard input")),
        false => (Content::of_path(path, room), path),
    };
    match content {
        // An empty pipe more likely means that the command before it failed.
        Ok(content) if content.size() == 0 && !path.is_file() => Err(SendError::Empty.into()),
        Ok(content) => Ok(content),
        Err(SendError::Disk(reason)) => {
            Err(Problem::new(format!("cannot read {}: {reason}", shown.display())))
        }
        Err(cause @ SendError::Scratch(..)) => Err(cause.into()),
        Err(cause) => Err(Error::from(cause).about(shown.display()).into()),
    }
}
