//! `hcc2d encode`

mod args;
mod batch;
mod format;

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use hcc2d::{Error, Meaning, Mode, NamedFile, Style, Symbol};

pub use self::args::EncodeArgs;
use self::args::{FileFormat, OutputFormat};
use self::format::Format;
use crate::input::paths::{self, is_standard_stream};
use crate::output::console;
use crate::output::problem::{Outcome, Problem, Status};
use crate::output::saving;

/// Compression cannot bring more than this into one symbol.
const MAX_INPUT_BYTES: usize = 16 << 20;

pub fn run(args: EncodeArgs) -> Outcome {
    let mut args = args.with_words_placed()?;
    if let (Some(kind), None) = (&args.kind, &args.batch) {
        args.text = Some(Meaning::compose(kind, &args.fields)?);
    }
    let (args, mode) = (&args, args.mode());
    let output = args.output.as_deref().filter(|path| !is_standard_stream(path));
    let format = Format::of(args.output_format, output)?;
    args.palette().colors(mode)?;
    if !args.palette().is_standard(mode) {
        console::note("warning: this is a non-standard palette, and not every HCC2D reader may decode it");
    }
    if mode == Mode::Color16 {
        console::note(
            "note: color16 is this project's extension of HCC2D, and the official app does not read it",
        );
    }
    if let Some(table) = &args.batch {
        return batch::run(args, table, output, format);
    }
    let paths = output_paths(args, output)?;
    let source = args.text.is_none().then(|| args.input_file.clone().unwrap_or("-".into()));
    let saver =
        saving::saver(true, &source).private(source.as_deref().is_some_and(hcc2d::saving::is_private));
    paths.iter().try_for_each(|path| saving::check(&saver, path))?;

    let (symbols, style) = (encode(args)?, args.caption.iter().fold(args.style(), Style::caption));
    let pictures =
        symbols.iter().map(|symbol| format.render(symbol, &style)).collect::<Result<Vec<_>, _>>()?;
    symbols[0].warnings(&style)?.iter().for_each(|warning| console::note(format!("warning: {warning}")));
    match &paths[..] {
        [] => saving::print(pictures.concat())?,
        [path] => saving::write(&saver, path, &pictures.concat())?,
        _ => {
            // All the parts appear, or none.
            let mut batch = saver.batch();
            for (path, picture) in paths.iter().zip(&pictures) {
                batch.add(path, |file| file.write_all(picture))?;
            }
            batch.commit()?;
        }
    }
    if output.is_none() && console::is_terminal() && format != Format::File(OutputFormat::Svg) {
        format::warn_if_too_wide(&symbols[0], args.quiet_zone);
    }
    for (path, symbol) in paths.iter().zip(&symbols) {
        let (mode, version, mask) = (symbol.mode(), symbol.version().name(), symbol.mask());
        let level = symbol.ec_level().name(mode);
        console::remark(format!(
            "wrote {}: {mode} version {version}, level {level}, mask {mask}",
            path.display()
        ));
    }
    Ok(Status::Success)
}

/// Warns if a symbol seems meant for a phone's camera app, and the defaults make one that such an app cannot read.
fn remark_on_phones(args: &EncodeArgs, content: &[u8], is_wrapped: bool) {
    let Ok(text) = str::from_utf8(content) else { return };
    if args.mode() == Mode::Qr && is_wrapped && args.file_format.is_none() {
        console::remark(
            "note: a phone's camera app will not read a file with its name; --file-format raw stores just the text",
        );
    } else if args.asked_mode.is_none() && args.mode().is_colored() && Meaning::of(text).is_some() {
        console::remark(
            "note: a phone's camera app will not read a colour symbol; --mode qr makes one that it does",
        );
    }
}

/// The files to write: none, OUTPUT, or one for each part.
fn output_paths(args: &EncodeArgs, output: Option<&Path>) -> Result<Vec<PathBuf>, Problem> {
    match (output, args.structured_append) {
        (None, Some(_)) => {
            Err(Problem::new("--structured-append writes several files, so OUTPUT must be a file name"))
        }
        // The encoder refuses any other count.
        (Some(output), Some(count @ 2..=16)) => {
            Ok((1..=count).map(|number| numbered(output, number)).collect())
        }
        _ => Ok(output.into_iter().map(Into::into).collect()),
    }
}

fn numbered(path: &Path, number: usize) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_os_string();
    name.push(format!("-{number}."));
    name.push(path.extension().unwrap_or_default());
    path.with_file_name(name)
}

fn encode(args: &EncodeArgs) -> Result<Vec<Symbol>, Problem> {
    let encoder = args.encoder();
    let file = args.input_file.as_deref().filter(|path| !is_standard_stream(path));
    let is_wrapped =
        args.file_format.map_or(file.is_some() || args.name.is_some(), |format| format == FileFormat::Hcc2df);
    let mut payload = payload(args, file, is_wrapped)?;
    if let Some(text) = str::from_utf8(&payload).ok().filter(|_| args.gs1) {
        payload = hcc2d::gs1_data(text)?.into();
    }
    // Piped UTF-8 is text too. By default QR stores text as it is, so its bytes still come back unchanged.
    let is_text = !is_wrapped
        && (args.text.is_some() || (matches!(args.mode(), Mode::Qr | Mode::Rmqr) && args.eci.is_none()));
    let text =
        str::from_utf8(&payload).ok().filter(|text| is_text && (args.text.is_some() || !text.contains('\0')));
    let symbols = match (text, args.structured_append) {
        (Some(text), None) => encoder.encode_text(text).map(|symbol| vec![symbol]),
        (Some(text), Some(count)) => encoder.encode_text_parts(text, count),
        (None, None) => encoder.encode(&payload).map(|symbol| vec![symbol]),
        (None, Some(count)) => encoder.encode_parts(&payload, count),
    };
    Ok(symbols.map_err(|error| Error::of_text(error, &encoder, text.unwrap_or_default()))?)
}

fn payload(args: &EncodeArgs, file: Option<&Path>, is_wrapped: bool) -> Result<Vec<u8>, Problem> {
    let (content, default_name) = match (&args.text, file) {
        (Some(text), _) => (text.clone().into_bytes(), "text.txt".into()),
        (None, Some(path)) => {
            let content = paths::read(path, MAX_INPUT_BYTES)?;
            (content, path.file_name().unwrap_or_default().to_string_lossy().into_owned())
        }
        (None, None) => {
            if std::io::stdin().is_terminal() {
                console::note(
                    "reading the payload from the keyboard; end it with Ctrl-D, or use --text or --input-file",
                );
            }
            (paths::read(Path::new("-"), MAX_INPUT_BYTES)?, "data.bin".into())
        }
    };
    remark_on_phones(args, &content, is_wrapped);
    if !is_wrapped || content.is_empty() {
        return Ok(content);
    }
    let wrapped = NamedFile::new(args.name.clone().unwrap_or(default_name), content).to_hcc2df();
    wrapped.map_err(|error| {
        Problem::new(error).help("--name stores another name, and --file-format raw stores none")
    })
}
