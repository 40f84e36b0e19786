//! The arguments of `hcc2d encode`.

use std::ffi::OsString;
use std::io::{BufRead, IsTerminal};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use hcc2d::choices::version_number;
use hcc2d::{Color, Compaction, EcLevel, Encoder, Fnc1, Meaning, Mode, Palette, Paper, Size, Style};

use crate::commands::options::{choice, pair};
use crate::output::problem::Problem;
use crate::output::saving::has_picture_extension;

#[derive(Args)]
pub struct EncodeArgs {
    /// A .png, .svg, .pdf or .txt file, with the text before it if there is no --text. Without a file, a
    /// terminal gets the symbol drawn and a pipe gets PNG
    #[arg(value_name = "[TEXT] OUTPUT", num_args = 0..=2)]
    words: Vec<OsString>,
    /// The output file, for those who would rather name it with a flag
    #[arg(long, short, value_name = "OUTPUT")]
    pub output: Option<PathBuf>,
    /// The text to encode
    #[arg(long, value_name = "STRING", conflicts_with = "input_file", allow_hyphen_values = true)]
    pub text: Option<String>,
    /// The file to encode. With neither this nor --text, standard input is read
    #[arg(long, value_name = "PATH")]
    pub input_file: Option<PathBuf>,
    /// Build the text from fields: wifi, contact, event, otp, place, phone, sms, email, web or payment
    #[arg(long, conflicts_with_all = ["text", "input_file", "gs1", "name", "file_format"])]
    pub kind: Option<String>,
    /// One field of that kind, such as network=Shed. They have the names of `decode --json`
    #[arg(long = "field", value_name = "NAME=VALUE", requires = "kind", value_parser = field)]
    pub fields: Vec<(String, String)>,
    /// What to write [default: by OUTPUT's extension]
    #[arg(long, value_name = "FORMAT")]
    pub output_format: Option<OutputFormat>,
    /// hcc2d4, hcc2d8, qr, microqr, rmqr or hanxin, or color16, which is our own extension [default: hcc2d4; qr with --kind]
    #[arg(long = "mode", value_name = "MODE")]
    pub asked_mode: Option<Mode>,
    /// L, M, Q or H; L1 to L4 for Han Xin [default: Q; L for microqr, M for rmqr]
    #[arg(long, value_name = "LEVEL")]
    pub ec_level: Option<EcLevel>,
    /// 1 to 40; to 84 for Han Xin; M1 to M4; R7x43 to R17x139, or 1 to 32. 0 is the smallest that fits
    #[arg(long, value_name = "N", default_value = "0", value_parser = version_number)]
    pub version: u8,
    /// 0 to 7, or to 3 for Han Xin and Micro QR [default: the lowest penalty]
    #[arg(long, value_name = "N")]
    pub mask: Option<u8>,
    /// Pixels along one module
    #[arg(long, value_name = "PX", default_value_t = 12)]
    pub scale: u32,
    /// Modules of white margin
    #[arg(long, value_name = "N", default_value_t = 4)]
    pub quiet_zone: u32,
    /// The standard colours to use
    #[arg(long, default_value = "model1", value_parser = choice::<Palette>())]
    pub palette: Palette,
    /// Non-standard colours, from black to white
    #[arg(long, value_name = "R,G,B;R,G,B;...", conflicts_with = "palette", value_parser = colors)]
    pub palette_rgb: Option<Colors>,
    /// How to store the payload [default: hcc2df for --input-file, else raw]
    #[arg(long, value_name = "FORMAT")]
    pub file_format: Option<FileFormat>,
    /// The file name to store in HCC2DF [default: the input file's]
    #[arg(long)]
    pub name: Option<String>,
    /// Millimetres along one module: the size of an SVG or PDF, and the resolution of a PNG
    #[arg(long, value_name = "MM")]
    pub module_size: Option<f64>,
    /// The whole symbol with its margin, as 20mm, 0.8in, 300px or 40x10mm. Modules keep to whole dots
    #[arg(long, conflicts_with_all = ["scale", "module_size"], help_heading = "Labels")]
    size: Option<Size>,
    /// The printer's dots an inch [default: 300 with a size in mm or in]
    #[arg(long, value_name = "N", help_heading = "Labels")]
    dpi: Option<u32>,
    /// The colour of a black and white symbol's dark modules: #036, #003366 or a CSS name
    #[arg(long, value_name = "COLOUR", help_heading = "Labels")]
    dark: Option<Color>,
    /// The colour of its light modules and its margin, or `transparent`
    #[arg(long, value_name = "COLOUR", help_heading = "Labels")]
    light: Option<Color>,
    /// Text to print below the symbol
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, help_heading = "Labels")]
    pub caption: Option<String>,
    /// Make a symbol for each row of this table. {COLUMN} in --text, --field, --caption and OUTPUT's name is that row's cell
    #[arg(long, value_name = "FILE.csv", conflicts_with_all = ["input_file", "structured_append", "name", "file_format"], help_heading = "Labels")]
    pub batch: Option<PathBuf>,
    /// With --batch and a PDF, lay the labels out on sheets [default: a page for each]
    #[arg(long, value_name = "COLUMNSxROWS", requires = "batch", value_parser = pair::<usize>, help_heading = "Labels")]
    pub tiles: Option<[usize; 2]>,
    /// The size of those sheets [default: a4]
    #[arg(long, value_name = "SIZE", requires = "tiles", value_parser = choice::<Paper>(), help_heading = "Labels")]
    pub paper: Option<Paper>,
    /// Millimetres without labels at a sheet's sides, and at its top and foot [default: 0x0]
    #[arg(long, value_name = "MMxMM", requires = "tiles", value_parser = pair::<f64>, help_heading = "Labels")]
    pub margins: Option<[f64; 2]>,
    /// Declare the character set, such as 3 for Latin-1; --text is converted to it. `none` declares
    /// nothing, and allows kanji mode [default: in QR, 26 (UTF-8) for text beyond ASCII]
    #[arg(long, value_name = "N|none", value_parser = eci, help_heading = "QR and Han Xin")]
    pub eci: Option<Eci>,
    /// Mark the payload as GS1 data. Give it as (01)…(10)… or [01]…[10]…, or with U+001D between fields
    #[arg(long, visible_alias = "fnc1", help_heading = "QR and Han Xin")]
    pub gs1: bool,
    /// QR's FNC1 in second position, with an application indicator: 0 to 99, or a letter
    #[arg(long, value_name = "ID", conflicts_with = "gs1", value_parser = application_indicator, help_heading = "QR and Han Xin")]
    pub fnc1_second: Option<u8>,
    /// Spread the payload over 2 to 16 QR symbols, written as OUTPUT-1.png and so on
    #[arg(long, value_name = "N", help_heading = "QR and Han Xin")]
    pub structured_append: Option<usize>,
    /// How to pack the payload
    #[arg(long, default_value = "shortest", value_parser = choice::<Compaction>(), help_heading = "QR and Han Xin")]
    pub compaction: Compaction,
}

impl EncodeArgs {
    /// Moves the words that have no flag to `text` and `output`: `OUTPUT`, `TEXT`, `TEXT OUTPUT` or `-o OUTPUT TEXT`.
    pub fn with_words_placed(mut self) -> Result<Self, Problem> {
        if self.output.is_none() && !self.is_lone_text() {
            self.output = self.words.pop().map(PathBuf::from);
        }
        let text = match &self.words[..] {
            [] => return Ok(self),
            [text] if self.text.is_none() && self.input_file.is_none() && self.kind.is_none() => {
                text.to_string_lossy()
            }
            _ => {
                return Err(Problem::new("there is more than one payload or OUTPUT")
                    .help("use `hcc2d encode --text 'SOME WORDS' OUT.png`"));
            }
        };
        if Path::new(&*text).is_file() {
            return Err(Problem::new(format!("{text} could be text or a file"))
                .help("put --input-file before it for the file, or --text for the words"));
        }
        self.text =
            Some(self.words[0].to_str().ok_or_else(|| Problem::new("the text is not valid UTF-8"))?.into());
        Ok(self)
    }

    /// Whether the only word is the payload. It is if it looks like a link, or if it is no picture's name and
    /// nothing else is given.
    fn is_lone_text(&self) -> bool {
        let has_payload =
            self.text.is_some() || self.input_file.is_some() || self.kind.is_some() || self.batch.is_some();
        let ([word], false) = (&self.words[..], has_payload) else { return false };
        let text = word.to_string_lossy();
        let is_output = text == "-" || has_picture_extension(Path::new(word));
        // Looking into a pipe may block, so that is done only if the pipe would be read anyway.
        let is_input_empty =
            || self.output_format.is_some() && std::io::stdin().lock().fill_buf().is_ok_and(<[u8]>::is_empty);
        text.contains("://")
            || Meaning::of(&text).is_some()
            || (!is_output && (std::io::stdin().is_terminal() || is_input_empty()))
    }

    pub fn mode(&self) -> Mode {
        self.asked_mode.unwrap_or(if self.kind.is_some() { Mode::Qr } else { Mode::Hcc2d4 })
    }

    pub fn palette(&self) -> Palette {
        self.palette_rgb.clone().map_or(self.palette.clone(), Palette::Custom)
    }

    /// The style, without the caption.
    pub fn style(&self) -> Style {
        let style = Style::default().scale(self.scale).quiet_zone(self.quiet_zone).palette(self.palette());
        let style = self.module_size.into_iter().fold(style, Style::module_size);
        let style = self.size.into_iter().fold(self.dpi.into_iter().fold(style, Style::dpi), Style::size);
        self.dark.into_iter().fold(self.light.into_iter().fold(style, Style::light), Style::dark)
    }

    pub fn encoder(&self) -> Encoder {
        let usual = self
            .kind
            .as_ref()
            .map_or(Encoder::new(self.mode()), |kind| Meaning::encoder(kind, self.asked_mode));
        let mut encoder =
            self.ec_level.into_iter().fold(usual, Encoder::ec_level).compaction(self.compaction);
        if self.version > 0 {
            encoder = encoder.version(self.version);
        }
        if let Some(mask) = self.mask {
            encoder = encoder.mask(mask);
        }
        if let Some(fnc1) = self.fnc1_second.map(Fnc1::Application).or(self.gs1.then_some(Fnc1::Gs1)) {
            encoder = encoder.fnc1(fnc1);
        }
        match self.eci {
            Some(Eci::Number(number)) => encoder.eci(number),
            Some(Eci::None) => encoder.without_eci(),
            None => encoder,
        }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum FileFormat {
    /// The bytes as they are
    Raw,
    /// With a file name, and compressed if that pays
    Hcc2df,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum OutputFormat {
    Png,
    Svg,
    Pdf,
    /// Blocks and spaces, for light letters on a dark ground; with --light, for dark ones
    Text,
}

fn field(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(name, value)| (name.into(), value.into()))
        .ok_or("it must look like network=Shed")
}

#[derive(Clone, Copy)]
pub enum Eci {
    None,
    Number(u32),
}

fn eci(text: &str) -> Result<Eci, &'static str> {
    match text.eq_ignore_ascii_case("none") {
        true => Ok(Eci::None),
        false => text.parse().map(Eci::Number).map_err(|_| "it must be a number, or `none`"),
    }
}

/// An alias, so that clap takes the list as one value.
type Colors = Vec<[u8; 3]>;

fn colors(text: &str) -> Result<Colors, String> {
    let color = |entry: &str| {
        entry
            .split(',')
            .map(|part| part.trim().parse::<u8>().ok())
            .collect::<Option<Vec<u8>>>()?
            .try_into()
            .ok()
    };
    let entries = text.split(';').filter(|entry| !entry.trim().is_empty());
    entries
        .map(|entry| color(entry).ok_or_else(|| format!("{entry:?} is not three numbers from 0 to 255")))
        .collect()
}

fn application_indicator(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() => Ok(letter + 100),
        _ => text.parse().ok().filter(|&number| number < 100).ok_or("it must be 0 to 99, or one letter"),
    }
}
