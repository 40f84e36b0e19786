//! The output folder, which keeps a stranger's names inside it.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use hcc2d::{Store, safe_name};

use super::problem::Problem;
use super::saving::{self, Saver};
use crate::stored::sha256;

/// A folder for files whose names the user did not choose.
pub struct Folder {
    path: PathBuf,
    pub saver: Saver,
    /// A hash of what this run has saved under each name.
    saved: HashMap<String, String>,
}

impl Folder {
    /// Makes the folder if need be, and checks that it takes files.
    pub fn open(path: &Path, saver: Saver) -> Result<Folder, Problem> {
        saving::open_folder(path)?;
        Ok(Folder { path: path.into(), saver, saved: HashMap::new() })
    }

    /// Fails if a file from before this run is in the way of `name`, and cannot be the same by its `size`.
    pub fn check_free(&self, name: &str, size: usize) -> Result<(), Problem> {
        let (name, path) = (safe_name(name), self.path.join(safe_name(name)));
        if self.saved_at(&name).is_some() || has_size(&path, size) {
            Ok(())
        } else {
            self.saver.check_free(&path)
        }
    }

    /// Whether a file from before this run has `name`.
    pub fn had(&self, name: &str) -> bool {
        self.path.join(safe_name(name)).symlink_metadata().is_ok()
            && self.saved_at(&safe_name(name)).is_none()
    }

    /// The hash of what this run has saved under `name`, or under a name that the disk takes for the same.
    /// On Windows and macOS, `A.txt` would replace `a.txt`.
    fn saved_at(&self, name: &str) -> Option<&String> {
        self.saved.get(name).or_else(|| {
            let path = self.path.join(name);
            path.symlink_metadata().ok().filter(|found| found.is_file())?;
            let is_same = |other: &String| {
                is_spelt_alike(other, name)
                    && same_file::is_same_file(self.path.join(other), &path).unwrap_or(false)
            };
            self.saved.iter().find(|(other, _)| is_same(other)).map(|(_, hash)| hash)
        })
    }

    /// Saves under a safe form of `name`. Different contents with one name in one run get numbers, and
    /// a file that already has these bytes is left as it is.
    ///
    /// If `is_made_up`, the name means nothing, so it also steps aside for files from earlier runs.
    pub fn save(&mut self, name: &str, content: &Store, is_made_up: bool) -> Result<PathBuf, Problem> {
        let name = safe_name(name);
        let hash =
            sha256(content.reader()).map_err(|error| Problem::io("write", &self.path.join(&name), &error))?;
        let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
        let mut number = 1;
        loop {
            let candidate = if number == 1 { name.clone() } else { format!("{stem}-{number}{extension}") };
            let path = self.path.join(&candidate);
            match self.saved_at(&candidate) {
                Some(earlier) if *earlier == hash => return Ok(path),
                None if has_size(&path, content.size())
                    && File::open(&path)
                        .and_then(|file| sha256(BufReader::new(file)))
                        .is_ok_and(|held| held == hash) => {}
                None if !is_made_up || self.saver.check_free(&path).is_ok() => self
                    .saver
                    .stage(&path, |file| io::copy(&mut content.reader(), file).map(drop))?
                    .commit()?,
                _ => {
                    number += 1;
                    continue;
                }
            }
            self.saved.insert(candidate, hash);
            return Ok(path);
        }
    }
}

fn has_size(path: &Path, size: usize) -> bool {
    path.symlink_metadata().is_ok_and(|found| found.is_file() && found.len() == size as u64)
}

/// Whether a disk could take two names for one. Beyond ASCII each has its own rules, so any two might be.
fn is_spelt_alike(first: &str, second: &str) -> bool {
    first.eq_ignore_ascii_case(second) || !(first.is_ascii() && second.is_ascii())
}
