//! Saves files under a stranger's names, none of which can lead out of the folder.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use hcc2d_stream::{Content, Room};

use super::inputs::identity_of;
use super::{SaveError, Saver};
use crate::checksum::{Checksum, Summing};
use crate::error::Error;
use crate::inbox::FileStore;
use crate::names::safe_name;

/// Large writes take fewer calls to the system.
const BUFFER_BYTES: usize = 1 << 16;

/// A folder for files whose names somebody else chose.
#[derive(Debug)]
pub struct Folder {
    path: PathBuf,
    /// The rules for the next file.
    pub saver: Saver,
    /// The checksum of what was saved at each path, so that numbered copies of a name are not read again and again.
    checksums: HashMap<PathBuf, Checksum>,
    /// The same files by their identity, because on some disks `A.txt` is `a.txt`. Each says whether it was
    /// written, and not merely found there.
    own_files: HashMap<u64, bool>,
}

impl Folder {
    /// Makes the folder if need be, and checks that it takes files.
    pub fn open(path: impl Into<PathBuf>, saver: Saver) -> Result<Folder, SaveError> {
        let path = path.into();
        saver.open_folder(&path).map(|()| Folder {
            path,
            saver,
            checksums: HashMap::new(),
            own_files: HashMap::new(),
        })
    }

    /// Saves under a safe form of `name`. A file that already has these bytes is left as it is, and if
    /// this folder has saved other bytes under the name, it gets a number.
    pub fn save(&mut self, name: &str, content: impl Read) -> Result<PathBuf, SaveError> {
        self.save_numbered(name, content, false)
    }

    /// The same for a made-up name. That also gets a number if a file had the name before.
    pub fn save_beside(&mut self, name: &str, content: impl Read) -> Result<PathBuf, SaveError> {
        self.save_numbered(name, content, true)
    }

    fn save_numbered(&mut self, name: &str, content: impl Read, yields: bool) -> Result<PathBuf, SaveError> {
        let (name, mut batch, mut content) = (safe_name(name), self.saver.batch(), Summing::new(content));
        let staged = batch.stage(&self.path).and_then(|mut file| {
            io::copy(&mut BufReader::with_capacity(BUFFER_BYTES, &mut content), &mut file).map(|_| file)
        });
        let summed = staged.and_then(|file| Ok((file, content.finish()?)));
        let (file, checksum) = summed.map_err(|error| SaveError::writing(&self.path.join(&name), error))?;

        let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
        let (mut path, mut number) = (self.path.join(&name), 1);
        let is_new = loop {
            if self.checksums.get(&path).is_none_or(|earlier| *earlier == checksum) {
                if has_size(&path, checksum.size) && holds(&path, &checksum) {
                    break false;
                }
                if self.own_identity(&path).is_none() && (!yields || self.saver.check_free(&path).is_ok()) {
                    break true;
                }
            }
            number += 1;
            path = self.path.join(format!("{stem}-{number}{extension}"));
        };
        if is_new {
            self.saver.check_free(&path)?;
            batch.name_latest(file, &path)?;
            batch.commit()?;
        }
        // A file that two transfers gave must stay if one of them is withdrawn.
        self.own_files.extend(identity_of(&path).map(|identity| (identity, is_new)));
        self.checksums.insert(path.clone(), checksum);
        Ok(path)
    }

    fn own_identity(&self, path: &Path) -> Option<u64> {
        identity_of(path).filter(|identity| self.own_files.contains_key(identity) && !path.is_symlink())
    }
}

impl FileStore for Folder {
    fn save(&mut self, name: &str, content: &mut dyn Read) -> Result<PathBuf, Error> {
        Ok(Folder::save(self, name, content)?)
    }

    fn check_free(&self, name: &str, size: usize) -> Result<(), Error> {
        let path = self.path.join(safe_name(name));
        let may_be_same = self.own_identity(&path).is_some() || has_size(&path, size);
        Ok(if may_be_same { Ok(()) } else { self.saver.check_free(&path) }?)
    }

    fn reopen(&self, path: &Path, room: &Room) -> Result<Content, Error> {
        Ok(Content::open(File::open(path)?, room)?)
    }

    fn withdraw(&mut self, path: &Path) {
        // A file that was there before is left for the user to remove.
        if let Some(identity) = self.own_identity(path).filter(|identity| self.own_files[identity])
            && std::fs::remove_file(path).is_ok()
        {
            self.own_files.remove(&identity);
            self.checksums.remove(path);
        }
    }
}

fn has_size(path: &Path, size: usize) -> bool {
    path.symlink_metadata().is_ok_and(|found| found.is_file() && found.len() == size as u64)
}

fn holds(path: &Path, checksum: &Checksum) -> bool {
    File::open(path).and_then(Checksum::of).is_ok_and(|held| held == *checksum)
}
