//! Files that appear together.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::partial::Claim;
use super::{SaveError, Saver, access};

/// Files in one folder that stay hidden until they are committed. Dropping it removes them.
#[derive(Debug)]
#[must_use = "no file appears until the batch is committed"]
pub struct Batch {
    saver: Saver,
    claim: Option<Claim>,
    /// The number of hidden files that have been made, not counting the lock.
    count: usize,
    /// The number of a hidden file, and the path that it will get.
    renames: Vec<(usize, PathBuf)>,
    removals: Vec<PathBuf>,
}

impl Saver {
    /// Saves what `write` gives. A symbolic link at `path` is replaced, and never followed.
    pub fn save(
        &self,
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), SaveError> {
        let mut batch = self.batch();
        batch.add(path, write)?;
        batch.commit()
    }

    /// Starts several files in one folder, which appear together or not at all.
    pub fn batch(&self) -> Batch {
        Batch { saver: self.clone(), claim: None, count: 0, renames: Vec::new(), removals: Vec::new() }
    }

    /// Makes a folder if need be, and checks that it takes files.
    pub(super) fn open_folder(&self, path: &Path) -> Result<(), SaveError> {
        let made = std::fs::create_dir_all(path).and_then(|()| self.batch().stage(path).map(drop));
        made.map_err(|error| SaveError::Folder(path.into(), error))
    }
}

impl Batch {
    /// Writes what will be the file at `path`.
    pub fn add(
        &mut self,
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), SaveError> {
        self.saver.check_free(path)?;
        let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let written = self.stage(folder).and_then(|mut file| {
            self.hide_like(path)?;
            write(&mut file).map(|()| file)
        });
        self.name_latest(written.map_err(|error| SaveError::writing(path, error))?, path)
    }

    /// Makes the commit remove the file at `path`, if the rules would allow replacing it.
    pub fn remove(&mut self, path: &Path) -> Result<(), SaveError> {
        self.saver.check_free(path).map(|()| self.removals.push(path.into()))
    }

    /// Gives the files their names. [`Saver::abandon`] waits until that is done.
    pub fn commit(self) -> Result<(), SaveError> {
        let mut partials = self.saver.partials();
        for (number, path) in &self.renames {
            let hidden = self.hidden(*number);
            rename(&hidden, path, self.saver.replaces).map_err(|error| match error.kind() {
                io::ErrorKind::AlreadyExists => SaveError::Exists(path.clone()),
                _ => SaveError::Io(path.clone(), error),
            })?;
            partials.paths.remove(&hidden);
        }
        let remove = |path: &PathBuf| std::fs::remove_file(path).map_err(|e| SaveError::Io(path.clone(), e));
        self.removals.iter().try_for_each(remove)
    }

    /// A new hidden file, which has no name to get yet.
    pub(super) fn stage(&mut self, folder: &Path) -> io::Result<File> {
        let mut partials = self.saver.partials();
        let claim = match &self.claim {
            Some(claim) => claim,
            None => self.claim.insert(partials.claim(folder)?),
        };
        self.count += 1;
        partials.create(&claim.path(self.count), self.saver.is_private)
    }

    /// Says where `file`, which was staged last and is now whole, will go.
    pub(super) fn name_latest(&mut self, file: File, path: &Path) -> Result<(), SaveError> {
        let finished = self.hide_like(path).and_then(|()| file.sync_data());
        finished.map_err(|error| SaveError::Io(path.into(), error))?;
        self.renames.push((self.count, path.into()));
        Ok(())
    }

    fn hide_like(&self, path: &Path) -> io::Result<()> {
        access::inherit(&self.hidden(self.count), path)
    }

    fn hidden(&self, number: usize) -> PathBuf {
        self.claim.as_ref().map(|claim| claim.path(number)).unwrap_or_default()
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        let mut partials = self.saver.partials();
        (0..=self.count).rev().for_each(|number| partials.remove(&self.hidden(number)));
    }
}

fn rename(from: &Path, to: &Path, replaces: bool) -> io::Result<()> {
    match replaces {
        true => std::fs::rename(from, to),
        false => Ok(TempPath::try_from_path(from)?.persist_noclobber(to)?),
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    fn names(folder: &Path) -> Vec<String> {
        let entries = std::fs::read_dir(folder).unwrap();
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
    }

    #[test]
    fn abandoning_never_comes_between_the_renames_of_a_batch() {
        let (folder, saver) = (tempfile::tempdir().unwrap(), Saver::default());
        let mut batch = saver.batch();
        let paths: Vec<_> = (0..300).map(|number| folder.path().join(number.to_string())).collect();
        paths.iter().for_each(|path| batch.add(path, |_| Ok(())).unwrap());
        let (finish, finished) = mpsc::channel();
        std::thread::spawn(move || finish.send(batch.commit()));
        while !paths[0].exists() {
            std::thread::yield_now();
        }
        let held = saver.abandon();
        assert_eq!(names(folder.path()).len(), 300);
        assert!(paths.iter().all(|path| path.exists()));
        drop(held);
        finished.recv().unwrap().unwrap();
    }

    #[test]
    fn only_hidden_files_without_an_owner_are_removed() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        let mut at_work = Saver::default().batch();
        at_work.add(&path("first"), |file| file.write_all(b"1")).unwrap();
        let orphans = ["00000000000000aa-0", "00000000000000aa-1", "00000000000000bb-7"];
        for name in orphans.map(|name| format!(".hcc2d-{name}.partial")).iter().map(|name| &**name) {
            std::fs::write(path(name), "").unwrap();
        }
        std::fs::write(path(".hcc2d-config"), "").unwrap();

        Saver::default().save(&path("second"), |_| Ok(())).unwrap();
        at_work.commit().unwrap();
        let mut left = names(folder.path());
        left.sort();
        assert_eq!(left, [".hcc2d-config", "first", "second"]);
    }
}
