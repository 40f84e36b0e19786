//! `hcc2d encode`

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use hcc2d_encode::{
    Compaction, EcLevel, EncodeError, Encoder, Fnc1, Mode, NamedFile, Palette, RenderError, Style, Symbol,
    Version,
};

use crate::args::{CompactionName, EncodeArgs, FileFormat};
use crate::inputs::{is_standard_stream, read_limited};
use crate::problem::{Problem, Status};
use crate::saving::{self, Existing, Staged};
use crate::text::grouped;
use crate::{Outcome, console};

/// Compression cannot bring more than this into one symbol.
const MAX_INPUT_BYTES: usize = 16 << 20;

type Render = fn(&Symbol, &Style) -> Result<Vec<u8>, RenderError>;

pub fn run(args: &EncodeArgs) -> Outcome {
    let output = args.output.as_deref().filter(|path| !is_standard_stream(path));
    let render = renderer(output)?;
    check_output(args, output)?;
    let palette = args.palette_rgb.clone().map_or(super::palette(args.palette), Palette::Custom);
    palette.colors(args.mode).map_err(Problem::new)?;
    if !palette.is_standard(args.mode) {
        console::note("warning: this is a non-standard palette, and not every HCC2D reader may decode it");
    }
    let mut style = Style::default().scale(args.scale).quiet_zone(args.quiet_zone).palette(palette);
    if let Some(millimetres) = args.module_size {
        style = style.module_size(millimetres);
    }

    let symbols = encode(args)?;
    let pictures = symbols
        .iter()
        .map(|symbol| render(symbol, &style))
        .collect::<Result<Vec<_>, _>>()
        .map_err(Problem::new)?;
    match (output, &pictures[..]) {
        (None, _) => console::print(pictures.concat())?,
        (Some(path), [picture]) => saving::write(path, picture, Existing::Replace)?,
        (Some(path), _) => {
            let staged =
                (1..).zip(&pictures).map(|(number, picture)| Staged::new(&numbered(path, number), picture));
            staged
                .collect::<Result<Vec<_>, _>>()?
                .into_iter()
                .try_for_each(|file| file.commit(Existing::Replace))?;
        }
    }
    for (number, symbol) in (1..).zip(&symbols) {
        let Some(path) =
            output.map(|path| if symbols.len() > 1 { numbered(path, number) } else { path.into() })
        else {
            break;
        };
        let (mode, version, mask) = (symbol.mode(), symbol.version(), symbol.mask());
        console::remark(format!(
            "wrote {}: {mode} version {version}, level {}, mask {mask}",
            path.display(),
            symbol.ec_level().name(mode)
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
            Err(Problem::new(format!("cannot tell the format of {name} from its extension"))
                .help("end the name in .png, .svg or .pdf; text to encode goes after --text"))
        }
    }
}

fn check_output(args: &EncodeArgs, output: Option<&Path>) -> Result<(), Problem> {
    let real = |path: Option<&Path>| path?.canonicalize().ok();
    match output {
        None if args.structured_append.is_some() => {
            Err(Problem::new("--structured-append writes several files, so OUTPUT must be a file name"))
        }
        _ if real(output).is_some() && real(output) == real(args.input_file.as_deref()) => {
            Err(Problem::new("OUTPUT is the input file, which would be lost"))
        }
        _ => Ok(()),
    }
}

fn numbered(path: &Path, number: usize) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_os_string();
    name.push(format!("-{number}."));
    name.push(path.extension().unwrap_or_default());
    path.with_file_name(name)
}

fn encode(args: &EncodeArgs) -> Result<Vec<Symbol>, Problem> {
    let encoder = encoder(args);
    let file = args.input_file.as_deref().filter(|path| !is_standard_stream(path));
    let is_wrapped =
        args.file_format.map_or(file.is_some() || args.name.is_some(), |format| format == FileFormat::Hcc2df);
    let symbols = match (&args.text, args.structured_append) {
        (Some(text), None) if !is_wrapped => encoder.encode_text(text).map(|symbol| vec![symbol]),
        (Some(text), Some(count)) if !is_wrapped => encoder.encode_text_parts(text, count),
        (_, None) => encoder.encode(payload(args, file, is_wrapped)?).map(|symbol| vec![symbol]),
        (_, Some(count)) => encoder.encode_parts(payload(args, file, is_wrapped)?, count),
    };
    symbols.map_err(explain)
}

fn payload(args: &EncodeArgs, file: Option<&Path>, is_wrapped: bool) -> Result<Vec<u8>, Problem> {
    let (content, default_name) = match (&args.text, file) {
        (Some(text), _) => (text.clone().into_bytes(), "text.txt".into()),
        (None, Some(path)) => {
            let content =
                read_limited(path, MAX_INPUT_BYTES).map_err(|problem| problem.about(path.display()))?;
            (content, path.file_name().unwrap_or_default().to_string_lossy().into_owned())
        }
        (None, None) => {
            if std::io::stdin().is_terminal() {
                console::note(
                    "reading the payload from the keyboard; end it with Ctrl-D, or use --text or --input-file",
                );
            }
            (
                read_limited(Path::new("-"), MAX_INPUT_BYTES)
                    .map_err(|problem| problem.about("standard input"))?,
                "data.bin".into(),
            )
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

fn encoder(args: &EncodeArgs) -> Encoder {
    let mut encoder = Encoder::new(args.mode).ec_level(args.ec_level).compaction(match args.compaction {
        CompactionName::Shortest => Compaction::Shortest,
        CompactionName::Bytes => Compaction::Bytes,
        CompactionName::Unicode => Compaction::Unicode,
        CompactionName::Uri => Compaction::Uri,
    });
    encoder = Some(args.version).filter(|&number| number > 0).into_iter().fold(encoder, Encoder::version);
    encoder = args.mask.into_iter().fold(encoder, Encoder::mask);
    encoder = args.eci.into_iter().fold(encoder, Encoder::eci);
    args.fnc1_second
        .map(Fnc1::Application)
        .or(args.gs1.then_some(Fnc1::Gs1))
        .into_iter()
        .fold(encoder, Encoder::fnc1)
}

fn explain(error: EncodeError) -> Problem {
    let EncodeError::TooLong { needed, available, version, ec_level } = error else {
        return Problem::new(error);
    };
    let mode = version.mode();
    let describe = |version: Version, level: EcLevel, with_number: bool| {
        let number = if with_number { format!(" version {version}") } else { String::new() };
        format!("{}{number} at level {}", version.mode(), level.name(version.mode()))
    };
    let holds = |&(version, level): &(Version, EcLevel)| version.capacity(level) >= needed;

    // The smallest change that would do: a larger version, a lower level, then more colours.
    let larger = Version::all(mode).map(|version| (version, ec_level)).find(holds);
    let others = [mode, Mode::Hcc2d4, Mode::Hcc2d8]
        .into_iter()
        .flat_map(|mode| EcLevel::ALL.into_iter().rev().map(move |level| (Version::largest(mode), level)));
    let (roomy, level) = larger
        .or_else(|| others.filter(|&(_, level)| level <= ec_level).find(holds))
        .unwrap_or((Version::largest(Mode::Hcc2d8), EcLevel::L));
    let asked = describe(version, ec_level, version != Version::largest(mode));
    let offered =
        format!("{} holds {}", describe(roomy, level, larger.is_some()), grouped(roomy.capacity(level)));
    Problem::new(format!("{} bytes do not fit: {asked} holds {}", grouped(needed), grouped(available)))
        .help(format!("{offered}; for more, use `hcc2d send`"))
}
