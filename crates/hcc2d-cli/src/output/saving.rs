//! Writes results to the paths that the user chose, which may be devices, and to standard output.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use hcc2d::saving::{SaveError, Saver};
use hcc2d::text::reason;

use super::console;
use super::problem::Problem;
use crate::input::paths::is_standard_stream;

/// Every saver is a clone of this one, so that a signal can remove what they have not finished.
pub static SAVER: LazyLock<Saver> = LazyLock::new(Saver::default);

/// A saver that never overwrites `inputs`. `replaces` is `--force`.
pub fn saver<'a>(replaces: bool, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Saver {
    SAVER.clone().replacing(replaces).sparing(inputs)
}

/// Fails early if [`write`] would fail after all the work.
pub fn check(saver: &Saver, path: &Path) -> Result<(), Problem> {
    if !is_standard_stream(path) && !is_stream(path) {
        saver.batch().add(path, |_| Ok(()))?;
    }
    Ok(())
}

/// Writes to a file, a device or `-`.
pub fn write(saver: &Saver, path: &Path, bytes: &[u8]) -> Result<(), Problem> {
    write_with(saver, path, |file| file.write_all(bytes))
}

pub fn write_with(
    saver: &Saver,
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Problem> {
    let written = if is_standard_stream(path) {
        write(&mut io::stdout())
    } else if is_stream(path) {
        File::options().write(true).open(path).and_then(|mut stream| write(&mut stream))
    } else {
        return Ok(saver.save(path, write)?);
    };
    written.map_err(|error| match SaveError::writing(path, error) {
        SaveError::Io(_, error) if is_standard_stream(path) => standard_output_problem(&error),
        SaveError::Io(_, error) if error.kind() == io::ErrorKind::BrokenPipe => Problem::closed_pipe(),
        other => other.into(),
    })
}

/// Whether the extension of `path` names a format that a symbol could be written in.
pub fn has_picture_extension(path: &Path) -> bool {
    const FORMATS: [&str; 13] =
        ["png", "jpg", "jpeg", "gif", "webp", "tif", "tiff", "bmp", "svg", "eps", "pdf", "mp4", "txt"];
    path.extension().is_some_and(|given| FORMATS.iter().any(|format| given.eq_ignore_ascii_case(format)))
}

/// Refuses a `path` whose extension promises another format than `extension`, and binary data for a terminal.
pub fn check_format(path: &Path, extension: &str) -> Result<(), Problem> {
    let (given, format) =
        (path.extension().unwrap_or_default().to_string_lossy().to_lowercase(), extension.to_uppercase());
    if given != extension && has_picture_extension(path) {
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

/// Writes bytes to standard output, and flushes it.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<(), Problem> {
    console::write(bytes.as_ref()).map_err(|error| standard_output_problem(&error))
}

fn standard_output_problem(error: &io::Error) -> Problem {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Problem::closed_pipe(),
        _ => Problem::new(format!("cannot write to standard output: {}", reason(error))),
    }
}

/// A PNG file of pixels with three bytes each.
pub fn png_of(rgb: &[u8], width: u32, height: u32) -> Result<Vec<u8>, Problem> {
    let mut png = io::Cursor::new(Vec::new());
    image::write_buffer_with_format(
        &mut png,
        rgb,
        width,
        height,
        image::ColorType::Rgb8,
        image::ImageFormat::Png,
    )
    .map_err(Problem::new)?;
    Ok(png.into_inner())
}
