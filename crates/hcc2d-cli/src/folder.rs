//! The output folder, which keeps a stranger's names inside it.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use crate::problem::Problem;
use crate::saving::{Existing, Staged, check_free, temporary_in};
use crate::text::is_dangerous;

/// A folder for files whose names the user did not choose.
pub struct Folder {
    path: PathBuf,
    existing: Existing,
    /// A hash of what this run has saved under each name.
    saved: HashMap<String, u64>,
    hasher: RandomState,
}

impl Folder {
    /// Makes the folder if need be, and checks that it takes files.
    pub fn open(path: &Path, existing: Existing) -> Result<Folder, Problem> {
        std::fs::create_dir_all(path)
            .and_then(|()| temporary_in(path))
            .map_err(|error| Problem::io("write in", path, &error))?;
        Ok(Folder { path: path.into(), existing, saved: HashMap::new(), hasher: RandomState::new() })
    }

    /// Fails if a file from before this run is in the way of `name`.
    pub fn check_free(&self, name: &str) -> Result<(), Problem> {
        let name = safe_name(name);
        if self.saved.contains_key(&name) { Ok(()) } else { check_free(&self.path.join(name), self.existing) }
    }

    /// Saves under a safe form of `name`. Different contents with one name in one run get numbers.
    ///
    /// If `is_made_up`, the name means nothing, so it also steps aside for files from earlier runs.
    pub fn save(&mut self, name: &str, bytes: &[u8], is_made_up: bool) -> Result<PathBuf, Problem> {
        let (name, hash) = (safe_name(name), self.hasher.hash_one(bytes));
        let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
        let mut number = 1;
        loop {
            let candidate = if number == 1 { name.clone() } else { format!("{stem}-{number}{extension}") };
            let path = self.path.join(&candidate);
            match self.saved.get(&candidate) {
                Some(&earlier) if earlier == hash => return Ok(path),
                None if !is_made_up || check_free(&path, self.existing).is_ok() => {
                    Staged::new(&path, bytes)?.commit(self.existing)?;
                    self.saved.insert(candidate, hash);
                    return Ok(path);
                }
                _ => number += 1,
            }
        }
    }
}

/// One visible file name that means nothing special on any system.
fn safe_name(name: &str) -> String {
    const MAX_BYTES: usize = 200;
    let last = name.rsplit(['/', '\\']).next().unwrap_or_default();
    let last = &last[last.ceil_char_boundary(last.len().saturating_sub(MAX_BYTES))..];
    let plain = last.replace(|letter| is_dangerous(letter) || "<>:\"|?*".contains(letter), "_");
    // Windows drops dots and spaces at the end.
    let plain = plain.trim_end_matches(['.', ' ']).trim_start();
    let stem = plain.split('.').next().unwrap_or_default().trim_end().to_uppercase();
    let is_port = ["COM", "LPT"].iter().any(|port| {
        stem.strip_prefix(port)
            .is_some_and(|rest| rest.chars().count() == 1 && rest.chars().all(char::is_numeric))
    });
    let is_device = is_port || ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&stem.as_str());
    match plain {
        "" => "unnamed".into(),
        // A leading dot would hide the file, or plant a shell's start-up file. A dash would pass for an option.
        _ if is_device || plain.starts_with(['.', '-']) => format!("_{plain}"),
        _ => plain.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_cannot_leave_the_folder_or_mean_a_device() {
        let cases = [
            ("résumé 简历.bin", "résumé 简历.bin"),
            ("../../etc/passwd", "passwd"),
            ("C:\\Windows\\a.dll", "a.dll"),
            ("C:evil", "C_evil"),
            ("..", "unnamed"),
            ("a/", "unnamed"),
            (".bashrc", "_.bashrc"),
            ("-rf", "_-rf"),
            ("nul.txt", "_nul.txt"),
            ("Com¹ .x", "_Com¹ .x"),
            ("common", "common"),
            ("a\x1B[2J\0\u{202E}.txt. ", "a_[2J__.txt"),
        ];
        for (name, safe) in cases {
            assert_eq!(safe_name(name), safe);
        }
    }
}
