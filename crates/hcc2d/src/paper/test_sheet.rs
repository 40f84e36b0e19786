//! A sheet of symbols in many sizes, and what a scan of it says about a printer and a scanner.

use hcc2d_decode::Decoded;
use hcc2d_encode::pdf::{DOT, Document, Font, Page};
use hcc2d_encode::{Compaction, EcLevel, Encoder, Mode, Palette, Style, Version};
use sha2::{Digest, Sha256};

use super::area::{Area, HEADING};
use super::grid::{self, Grid};
use super::heading::{self, Line};
use super::options::{Paper, PaperOptions, Purpose};
use crate::error::{Error, ErrorKind};
use crate::reader::Reader;
use crate::reading::Reading;

const MODES: [Mode; 3] = [Mode::Hcc2d8, Mode::Hcc2d4, Mode::Qr];

/// Printer's dots along a module: from 0.13 to 0.85 mm.
const DOTS: [f64; 10] = [3.0, 3.5, 4.0, 5.0, 6.0, 7.0, 9.0, 11.0, 16.0, 20.0];
const COLUMNS: usize = 5;

/// Sheets of earlier releases have these too. They are reported only if they are read.
const FORMER_DOTS: [f64; 2] = [8.0, 13.0];

/// The most that a symbol measures, in millimetres. It leaves room for a caption on Letter paper too.
const SIDE: f64 = 33.5;

/// A size is recommended only if this share of its correction is left for age and for the next print.
const MIN_SPARE: f32 = 0.6;

/// In a larger module, in millimetres, an ink can move some way before that shows.
const MAX_GAUGE_SIZE: f64 = 0.32;

/// One symbol of a test sheet.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TestResult {
    /// The kind of symbol.
    pub mode: Mode,
    /// Millimetres along one module.
    pub module_size: f64,
    /// The share of its error correction that was not needed, or `None` if it did not read.
    pub spare: Option<f32>,
    /// What an A4 sheet of such symbols holds.
    pub bytes_per_sheet: usize,
    /// What such a sheet is made for: [`Purpose::Fine`] if its modules are below a scanner's usual ones.
    pub purpose: Purpose,
}

/// What a scan of a [`test_sheet`] shows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TestReport {
    /// By mode, and then from the finest to the coarsest.
    pub results: Vec<TestResult>,
    /// How far cyan, magenta and yellow landed from black: millimetres to the right, and down. Each is the
    /// median over the fine hcc2d8 symbols, and `None` means that none of those read.
    pub ink_shifts: Option<[[f64; 2]; 3]>,
}

struct Sample {
    mode: Mode,
    module_size: f64,
    version: Version,
    payload: Vec<u8>,
}

/// Each is as large as fits, and full of bytes that look random, as a backup's are.
fn samples(sizes: &[f64]) -> impl Iterator<Item = Sample> {
    let sample = |mode: Mode, dots: f64| {
        let module_size = dots * DOT;
        let version =
            Version::all(mode).rfind(|&version| grid::modules(version) as f64 * module_size <= SIDE)?;
        let title = format!("hcc2d test sheet {mode} {dots}\n");
        let filling = (0..).flat_map(|count: u32| Sha256::digest(format!("{title}{count}")));
        let payload = title.bytes().chain(filling).take(version.capacity(EcLevel::M)).collect();
        Some(Sample { mode, module_size, version, payload })
    };
    MODES.into_iter().flat_map(move |mode| sizes.iter().filter_map(move |&dots| sample(mode, dots)))
}

/// A PDF of one sheet with symbols in three modes and ten sizes. [`TestReport`] reads a scan of it.
pub fn test_sheet(paper: Paper) -> Result<Vec<u8>, Error> {
    let mut page = Page::new(paper.millimetres());
    let lines = [
        Line::Title("hcc2d test sheet".into()),
        Line::Prose("Print this at its true size, with the printer and paper that a backup will use. Then scan or photograph all of it, and run:".into()),
        Line::Exact("hcc2d test-sheet --check SCAN".into()),
        Line::Prose("That tells which symbols read, and gives the flags for a backup. The finest are not expected to read.".into()),
    ];
    let area = Area::of(paper, Purpose::Fine);
    heading::write(&mut page, area, &lines);
    let [across, down] = area.room();
    let rows = MODES.len() * DOTS.len() / COLUMNS;
    for (number, Sample { mode, module_size, version, payload }) in samples(&DOTS).enumerate() {
        let [left, top] = area.at([
            (number % COLUMNS) as f64 * (across - SIDE) / (COLUMNS - 1) as f64,
            HEADING + (number / COLUMNS) as f64 * down / rows as f64,
        ]);
        let encoder =
            Encoder::new(mode).ec_level(EcLevel::M).version(version.number()).compaction(Compaction::Bytes);
        let style = Style::default().quiet_zone(0).module_size(module_size).palette(Palette::Model2);
        page.draw(&encoder.encode(payload)?, &style, [left, top])?;
        page.write(&format!("{mode}, {module_size:.2} mm"), Font::Plain, 7.0, [left, top - 1.6]);
    }
    let mut document = Document::new(Some("hcc2d test sheet"));
    document.add(page);
    Ok(document.finish())
}

impl TestReport {
    /// `reader`, changed so that it counts the fewest errors that it can read a symbol with. Usually it
    /// stops at the first reading that succeeds.
    pub fn reader(reader: Reader) -> Reader {
        Reader { decoder: reader.decoder.clone().gauging(), ..reader }
    }

    /// The report on a scan that a [`reader`](Self::reader) has read.
    pub fn new(reading: &Reading) -> Result<TestReport, Error> {
        let mut shifts = Vec::new();
        let result = |Sample { mode, module_size, version, payload }| {
            let found =
                reading.symbols.iter().map(|symbol| &symbol.item).find(|symbol| symbol.bytes() == payload);
            let measured = found
                .and_then(Decoded::ink_shifts)
                .filter(|_| mode == Mode::Hcc2d8 && module_size < MAX_GAUGE_SIZE);
            shifts.extend(
                measured.map(|inks| inks.map(|shift| shift.map(|modules| f64::from(modules) * module_size))),
            );
            let is_fine = module_size < Purpose::Scanner.finest_dots(mode) * DOT;
            let purpose = if is_fine { Purpose::Fine } else { Purpose::Scanner };
            let grid = Grid::best(&PaperOptions { mode, purpose, ..PaperOptions::default() }, module_size)?;
            let bytes_per_sheet = (grid.count() - grid.stain_allowance()) * grid.shard_size;
            let spare = |symbol: &Decoded| {
                (1.0 - symbol.corrected() as f32 / version.correctable(EcLevel::M) as f32).max(0.0)
            };
            Ok::<_, Error>(TestResult {
                mode,
                module_size,
                spare: found.map(spare),
                bytes_per_sheet,
                purpose,
            })
        };
        let mut sizes = [&DOTS[..], &FORMER_DOTS].concat();
        sizes.sort_by(f64::total_cmp);
        let mut results = samples(&sizes).map(result).collect::<Result<Vec<_>, _>>()?;
        results.retain(|result| {
            result.spare.is_some() || DOTS.iter().any(|dots| dots * DOT == result.module_size)
        });
        if results.iter().any(|result| result.spare.is_some()) {
            return Ok(TestReport { results, ink_shifts: median_of(&shifts) });
        }
        Err(reading.error.clone().unwrap_or_else(|| {
            Error::new(ErrorKind::NothingFound, "no symbol of a test sheet was read")
                .with_help("scan the whole sheet in colour, at 600 dpi")
        }))
    }

    /// What holds most, of the sizes that read with much to spare and whose coarser ones all do too.
    pub fn recommended(&self) -> Option<&TestResult> {
        let is_safe = |result: &&TestResult| result.spare.is_some_and(|spare| spare >= MIN_SPARE);
        let by_mode = self.results.chunk_by(|a, b| a.mode == b.mode);
        by_mode
            .filter_map(|results| results.iter().rev().take_while(is_safe).last())
            .max_by_key(|result| result.bytes_per_sheet)
    }
}

fn median_of(shifts: &[[[f64; 2]; 3]]) -> Option<[[f64; 2]; 3]> {
    let median = |ink: usize, axis: usize| {
        let mut values: Vec<f64> = shifts.iter().map(|inks| inks[ink][axis]).collect();
        *values.select_nth_unstable_by(shifts.len() / 2, f64::total_cmp).1
    };
    (!shifts.is_empty()).then(|| [0, 1, 2].map(|ink| [0, 1].map(|axis| median(ink, axis))))
}
