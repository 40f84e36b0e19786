//! Who may read a file. On Windows its folder decides that, and no file counts as private.

use std::fs::OpenOptions;
use std::io;
use std::path::Path;

/// Whether `path` is a file that not everyone may read, or a folder that not everyone may enter.
/// `-` is standard input.
pub fn is_private(path: &Path) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        let found = match super::inputs::is_standard_input(path) {
            true => same_file::Handle::stdin().and_then(|input| input.as_file().metadata()),
            false => path.metadata(),
        };
        found.is_ok_and(|found| {
            (found.is_file() && found.mode() & 0o004 == 0) || (found.is_dir() && found.mode() & 0o001 == 0)
        })
    }
    #[cfg(not(unix))]
    {
        let _ = path;
        false
    }
}

/// Options for writing, with which a new file is private from its first moment.
#[cfg_attr(not(unix), allow(unused_variables))]
pub(super) fn writing(is_private: bool) -> OpenOptions {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, if is_private { 0o600 } else { 0o666 });
    options.write(true);
    options
}

/// A file that replaces a private one becomes private too.
#[cfg_attr(not(unix), allow(unused_variables))]
pub(super) fn inherit(new: &Path, old: &Path) -> io::Result<()> {
    #[cfg(unix)]
    if is_private(old) && !is_private(new) {
        std::fs::set_permissions(new, std::os::unix::fs::PermissionsExt::from_mode(0o600))?;
    }
    Ok(())
}
