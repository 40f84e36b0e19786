//! The sheet of a file that fits one QR Code, such as a key. Restoring it takes no program of ours.
//!
//! Each sheet has the whole file three times: as a plain QR Code for any phone, as the one shard of a transfer
//! for every release of our receivers, and as lines to type. Lengths are in millimetres.

use hcc2d_encode::pdf::{DOT, Font, Page};
use hcc2d_encode::{Compaction, EcLevel, Encoder, Mode, NamedFile, Style, Symbol, Version};
use hcc2d_stream::{Packed, Sender};

use super::area::{Area, HEADING};
use super::options::PaperOptions;
use crate::encryption::armored;
use crate::error::Error;
use crate::transfer::Parcel;
use crate::typed::lines_of;

/// A symbol gets a higher level than was asked for, as long as it stays within this version.
const ROOMY_VERSION: u8 = 20;

/// The room of each symbol, and the most that a module takes of it.
const SYMBOL_SIDE: f64 = 84.0;
const MAX_MODULE_SIZE: f64 = 1.5;

/// The room for a title above each part, and the height of a line to type where there is room.
const TITLE: f64 = 9.0;
const MAX_LINE: f64 = 5.0;

/// Of Courier, in millimetres for each point of its size.
const LETTER_WIDTH: f64 = 0.6 * 25.4 / 72.0;
const LINE_HEIGHT: f64 = 1.2 * 25.4 / 72.0;

/// More spare sheets than this are left to the usual plan, whose error explains the limit.
const MAX_SPARE_SHEETS: usize = 254;

pub(super) struct Key {
    plain: Symbol,
    shard_encoder: Encoder,
    lines: Vec<String>,
    /// It makes one shard and no parity.
    pub sender: Sender,
    pub sheets: usize,
}

/// The highest level at which a symbol for `bytes` stays small, or else the highest up to `asked` that holds them.
fn sized(bytes: usize, asked: EcLevel, holds: impl Fn(usize, usize) -> bool) -> Option<(Version, EcLevel)> {
    EcLevel::ALL.into_iter().rev().find_map(|level| {
        let version = Version::all(Mode::Qr).find(|version| holds(version.capacity(level), bytes))?;
        (level <= asked || version.number() <= ROOMY_VERSION).then_some((version, level))
    })
}

impl Key {
    /// `None` if the file is too large, or if the options ask for another layout.
    pub fn of(file: &Parcel, packed: &Packed, options: &PaperOptions) -> Option<Key> {
        let is_open = options.mode == Mode::Qr || options.may_choose_qr();
        let is_laid_out =
            options.version.is_some() || options.module_size.is_some() || options.parity_ratio.is_some();
        let is_small = file.content.size() <= Version::largest(Mode::Qr).capacity(EcLevel::L);
        let spare_sheets = Some(options.spare_sheets.unwrap_or(1)).filter(|&own| own <= MAX_SPARE_SHEETS)?;
        let file = (is_open && !is_laid_out && is_small).then(|| file.to_named().ok()).flatten()?;

        let fits_shard = |capacity, bytes| Sender::new(capacity).shard_size().is_ok_and(|size| size >= bytes);
        let (version, level) = sized(packed.size(), options.ec_level, fits_shard)?;
        Some(Key {
            plain: plain_symbol(&file, options.ec_level)?,
            shard_encoder: Encoder::new(Mode::Qr)
                .version(version.number())
                .ec_level(level)
                .compaction(Compaction::Bytes),
            lines: lines_of(&file),
            sender: Sender::new(version.capacity(level)).parity_ratio(0.0),
            sheets: 1 + spare_sheets,
        })
    }

    pub fn draw(&self, page: &mut Page, area: Area, shard: &[u8]) -> Result<(), Error> {
        let [across, down] = area.room();
        let symbols = [
            (&self.plain, 0.0, "The file itself, for any QR Code reader"),
            (&self.shard_encoder.encode(shard)?, across - SYMBOL_SIDE, "The same with its name, for hcc2d"),
        ];
        for (symbol, left, title) in symbols {
            let module_size = ((SYMBOL_SIDE / symbol.side() as f64).min(MAX_MODULE_SIZE) / DOT).floor() * DOT;
            page.write(title, Font::Bold, 9.0, area.at([left, HEADING + TITLE / 3.0]));
            page.draw(
                symbol,
                &Style::default().quiet_zone(0).module_size(module_size),
                area.at([left, HEADING + TITLE]),
            )?;
        }

        let top = 2.0 * TITLE + SYMBOL_SIDE;
        let title = "The same as lines to type into a text file, for:  hcc2d receive TYPED.txt";
        page.write(title, Font::Bold, 9.0, area.at([0.0, HEADING + top]));
        let longest = self.lines.iter().map(String::len).max().unwrap_or(1) as f64;
        let height = ((down - top - 1.0) / self.lines.len() as f64).min(MAX_LINE);
        let points = (height / LINE_HEIGHT).min(across / longest / LETTER_WIDTH);
        for (number, line) in (1..).zip(&self.lines) {
            page.write(
                line,
                Font::Mono,
                points as f32,
                area.at([0.0, HEADING + top + 1.0 + f64::from(number) * height]),
            );
        }
        Ok(())
    }
}

/// Text is marked as UTF-8, so that a phone shows it. An encrypted file becomes text.
fn plain_symbol(file: &NamedFile, asked: EcLevel) -> Option<Symbol> {
    let content = armored(&file.content).unwrap_or_else(|| file.content.clone());
    let text = str::from_utf8(&content).ok().filter(|text| !text.contains('\0'));
    let mark_bytes = usize::from(text.is_some_and(|text| !text.is_ascii()));
    let (_, level) = sized(content.len() + mark_bytes, asked, |capacity, bytes| capacity >= bytes)?;
    let encoder = Encoder::new(Mode::Qr).ec_level(level).compaction(Compaction::Bytes);
    text.map_or_else(|| encoder.encode(&content), |text| encoder.encode_text(text)).ok()
}
