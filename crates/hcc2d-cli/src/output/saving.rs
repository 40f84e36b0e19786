//! Writes results: files whole or not at all, and standard output at once.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use hcc2d::text::reason;
use tempfile::TempPath;

use super::console;
use super::problem::Problem;
use crate::access::Access;
use crate::input::paths::is_standard_stream;
use crate::input::sources::Sources;
use crate::interrupt;

/// How one command writes its files.
#[derive(Clone, Default)]
pub struct Saver {
    /// Whether a file that exists gives way.
    pub replaces: bool,
    pub access: Access,
    /// These never give way.
    pub sources: Sources,
}

fn already_exists(path: &Path) -> Problem {
    Problem::new(format!("{} already exists", path.display())).help("--force replaces it")
}

impl Saver {
    /// Fails if a file at `path` may not be replaced.
    pub fn check_free(&self, path: &Path) -> Result<(), Problem> {
        match path.symlink_metadata() {
            Err(_) => Ok(()),
            Ok(found) if found.is_dir() => {
                Err(Problem::new(format!("cannot write {}: it is a folder", path.display())))
            }
            Ok(_) if self.sources.contains(path) => {
                Err(Problem::new(format!("{} is an input file, which would be lost", path.display()))
                    .help("choose another name or folder for the output"))
            }
            Ok(_) if self.replaces => Ok(()),
            Ok(_) => Err(already_exists(path)),
        }
    }

    /// Fails now where [`write`](Self::write) would after all the work.
    pub fn check(&self, path: &Path) -> Result<(), Problem> {
        if is_standard_stream(path) || is_stream(path) {
            Ok(())
        } else {
            self.stage(path, |_| Ok(())).map(drop)
        }
    }

    /// Writes to a path that the user chose, which may be a device or `-`.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Problem> {
        self.write_with(path, |file| file.write_all(bytes))
    }

    pub fn write_with(
        &self,
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Problem> {
        if is_standard_stream(path) {
            write(&mut io::stdout()).map_err(|error| standard_output_problem(&error))
        } else if is_stream(path) {
            let written =
                fs::File::options().write(true).open(path).and_then(|mut stream| write(&mut stream));
            written.map_err(|error| Problem::io("write", path, &error))
        } else {
            self.stage(path, write)?.commit()
        }
    }

    pub fn stage(
        &self,
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Staged, Problem> {
        self.check_free(path)?;
        let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // What takes the place of a private file is private too.
        let access = path.metadata().map_or(self.access, |old| self.access.max(Access::like(&old)));
        let written = Temporary::create(folder, access).and_then(|(mut file, temporary)| {
            write(&mut file)?;
            file.sync_data().map(|()| temporary)
        });
        let temporary = written.map_err(|error| Problem::io("write", path, &error))?;
        Ok(Staged { temporary, path: path.into(), replaces: self.replaces })
    }
}

/// Makes a folder if need be, and checks that it takes files.
pub fn open_folder(path: &Path) -> Result<(), Problem> {
    let made = fs::create_dir_all(path).and_then(|()| Temporary::create(path, Access::Private));
    made.map(drop).map_err(|error| Problem::io("write in", path, &error))
}

/// A file that goes away when this is dropped, or at Ctrl-C.
struct Temporary(Option<TempPath>);

impl Temporary {
    fn create(folder: &Path, access: Access) -> io::Result<(fs::File, Temporary)> {
        let mut listed = interrupt::temporary_files();
        let open = |path: &Path| access.open_options().create_new(true).open(path);
        let (file, path) = tempfile::Builder::new().prefix(".hcc2d-").make_in(folder, open)?.into_parts();
        listed.insert(path.to_path_buf());
        Ok((file, Temporary(Some(path))))
    }

    /// Hands the file to `finish`, which renames or drops it, while Ctrl-C waits.
    fn end<T>(&mut self, finish: impl FnOnce(TempPath) -> T) -> Option<T> {
        let (path, mut listed) = (self.0.take()?, interrupt::temporary_files());
        listed.remove(&*path);
        Some(finish(path))
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        self.end(drop);
    }
}

/// A file that is complete on disk, under a temporary name until it is committed.
pub struct Staged {
    temporary: Temporary,
    path: PathBuf,
    replaces: bool,
}

impl Staged {
    /// Renaming replaces a symbolic link, and never follows it.
    pub fn commit(self) -> Result<(), Problem> {
        let Staged { mut temporary, path, replaces } = self;
        let rename =
            |file: TempPath| if replaces { file.persist(&path) } else { file.persist_noclobber(&path) };
        temporary.end(rename).unwrap_or(Ok(())).map_err(|failure| match failure.error.kind() {
            io::ErrorKind::AlreadyExists => already_exists(&path),
            _ => Problem::io("write", &path, &failure.error),
        })
    }
}

/// Refuses a `path` whose extension promises another format than `extension`, and binary data for a terminal.
pub fn check_format(path: &Path, extension: &str) -> Result<(), Problem> {
    const FORMATS: [&str; 12] =
        ["png", "jpg", "jpeg", "gif", "webp", "tif", "tiff", "bmp", "svg", "pdf", "mp4", "txt"];
    let (given, format) =
        (path.extension().unwrap_or_default().to_string_lossy().to_lowercase(), extension.to_uppercase());
    if given != extension && FORMATS.contains(&&*given) {
        Err(Problem::new(format!("the output is {format}, so {} must end in .{extension}", path.display())))
    } else if is_standard_stream(path) && console::is_terminal() {
        Err(Problem::new(format!("a terminal cannot show {format}")).help("name a file, or use a pipe"))
    } else {
        Ok(())
    }
}

/// Whether `path` is a device or a pipe, such as `/dev/stdout` or `NUL`, which must be written in place.
pub fn is_stream(path: &Path) -> bool {
    // Windows puts this before the whole path of a device, whatever it was called.
    let is_windows_device = |whole: PathBuf| whole.to_string_lossy().starts_with(r"\\.\");
    (cfg!(windows) && std::path::absolute(path).is_ok_and(is_windows_device))
        || path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
        || path.starts_with("/dev/fd")
        || path == Path::new("/dev/stdout")
}

/// Bytes on standard output, at once.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<(), Problem> {
    console::write(bytes.as_ref()).map_err(|error| standard_output_problem(&error))
}

fn standard_output_problem(error: &io::Error) -> Problem {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Problem::closed_pipe(),
        _ => Problem::new(format!("cannot write to standard output: {}", reason(error))),
    }
}
