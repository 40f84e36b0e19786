//! `hcc2d encode`

mod args;

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use hcc2d::{Error, Mode, NamedFile, Palette, RenderError, Style, Symbol};

pub use self::args::EncodeArgs;
use self::args::FileFormat;
use crate::input::paths::{self, is_standard_stream};
use crate::output::console;
use crate::output::problem::{Outcome, Problem, Status};
use crate::output::saving;

/// Compression cannot bring more than this into one symbol.
const MAX_INPUT_BYTES: usize = 16 << 20;

type Render = fn(&Symbol, &Style) -> Result<Vec<u8>, RenderError>;

pub fn run(args: EncodeArgs) -> Outcome {
    let args = &args.with_words_placed()?;
    let output = args.output.as_deref().filter(|path| !is_standard_stream(path));
    let render = renderer(output)?;
    let paths = output_paths(args, output)?;
    let source = args.text.is_none().then(|| args.input_file.clone().unwrap_or("-".into()));
    let saver =
        saving::saver(true, &source).private(source.as_deref().is_some_and(hcc2d::saving::is_private));
    paths.iter().try_for_each(|path| saving::check(&saver, path))?;
    let palette = args.palette_rgb.clone().map_or(args.palette.clone(), Palette::Custom);
    palette.colors(args.mode)?;
    if !palette.is_standard(args.mode) {
        console::note("warning: this is a non-standard palette, and not every HCC2D reader may decode it");
    }
    if args.mode == Mode::Color16 {
        console::note(
            "note: color16 is this project's extension of HCC2D, and the official app does not read it",
        );
    }
    let mut style = Style::default().scale(args.scale).quiet_zone(args.quiet_zone).palette(palette);
    if let Some(millimetres) = args.module_size {
        style = style.module_size(millimetres);
    }

    let symbols = encode(args)?;
    let pictures = symbols.iter().map(|symbol| render(symbol, &style)).collect::<Result<Vec<_>, _>>()?;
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

fn renderer(output: Option<&Path>) -> Result<Render, Problem> {
    let extension = output
        .filter(|path| !saving::is_stream(path))
        .map(|path| path.extension().unwrap_or_default().to_string_lossy().to_lowercase());
    match extension.as_deref() {
        None if output.is_none() && console::is_terminal() => {
            Ok(|symbol, style| symbol.to_terminal(style).map(String::into_bytes))
        }
        None | Some("png") => Ok(Symbol::to_png),
        Some("svg") => Ok(|symbol, style| symbol.to_svg(style).map(String::into_bytes)),
        Some("pdf") => Ok(Symbol::to_pdf),
        Some(_) => {
            let name = output.unwrap_or(Path::new("")).display();
            Err(Problem::new(format!("cannot tell the format of {name} from its extension")).help(
                "end the name in .png, .svg or .pdf; to encode text, use `hcc2d encode --text TEXT OUT.png`",
            ))
        }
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
    let payload = payload(args, file, is_wrapped)?;
    // Piped UTF-8 is text too. By default QR stores text as it is, so its bytes still come back unchanged.
    let is_text = !is_wrapped
        && (args.text.is_some() || (matches!(args.mode, Mode::Qr | Mode::Rmqr) && args.eci.is_none()));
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
    if !is_wrapped || content.is_empty() {
        return Ok(content);
    }
    let wrapped = NamedFile::new(args.name.clone().unwrap_or(default_name), content).to_hcc2df();
    wrapped.map_err(|error| {
        Problem::new(error).help("--name stores another name, and --file-format raw stores none")
    })
}
