//! Who may read what a command writes.

use std::fs::{Metadata, OpenOptions};

/// Who may read a file. On Windows, its folder decides that.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    #[default]
    Usual,
    /// Its owner alone.
    Private,
}

impl Access {
    /// Private for an ordinary file that not everyone may read.
    pub fn like(found: &Metadata) -> Access {
        #[cfg(unix)]
        let is_open = std::os::unix::fs::MetadataExt::mode(found) & 0o004 != 0;
        #[cfg(not(unix))]
        let is_open = true;
        if is_open || !found.is_file() { Access::Usual } else { Access::Private }
    }

    /// Options that give a new file this access from its first moment.
    pub fn open_options(self) -> OpenOptions {
        let mut options = OpenOptions::new();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(
            &mut options,
            if self == Access::Private { 0o600 } else { 0o666 },
        );
        options.write(true);
        options
    }
}
