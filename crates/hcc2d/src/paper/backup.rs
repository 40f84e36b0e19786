//! A file as a PDF of sheets, of which some may be lost.

use std::time::SystemTime;

use hcc2d_encode::pdf::{Document, Page, spelt_out};
use hcc2d_encode::{Compaction, Encoder, Mode, NamedFile, Style};
use hcc2d_stream::{MAX_FILE_BYTES, Room, Transfer};

use super::area::Area;
use super::grid::Grid;
use super::heading::{self, BYTE_LAYOUT, Line, TYPED_LAYOUT};
use super::key::Key;
use super::options::{PaperOptions, Purpose};
use super::plan::Plan;
use crate::checksum::Checksum;
use crate::error::{Error, ErrorKind};
use crate::reading::Reading;
use crate::text::{counted, grouped, one_line, sha256};
use crate::transfer::{Arrival, Parcel, Reception, SheetLabel, check_mode, renaming};

/// A file laid out on sheets. Whoever sees enough of them can read it, unless it was encrypted first.
///
/// ```
/// use hcc2d::{Backup, NamedFile, PaperOptions};
///
/// let key = NamedFile::new("key.txt", b"a secret".to_vec());
/// let backup = Backup::new(&key, &PaperOptions::default())?;
/// assert_eq!((backup.sheets(), backup.needed_sheets()), (2, 1));
/// assert!(backup.to_pdf()?.starts_with(b"%PDF"));
/// # Ok::<(), hcc2d::Error>(())
/// ```
pub struct Backup {
    layout: Layout,
    needed_sheets: usize,
    note: Vec<String>,
    transfer: Transfer,
    options: PaperOptions,
    name: String,
    size: usize,
    sha256: String,
    is_encrypted: bool,
    warnings: Vec<String>,
}

enum Layout {
    /// Shards and their parity fill the sheets.
    Shards(Plan),
    /// Each sheet has the whole file.
    Key(Key),
}

impl std::fmt::Debug for Backup {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Backup({:?}, {})", self.name, self.summary())
    }
}

impl Backup {
    /// Plans the sheets. That is quick: the symbols are made by [`to_pdf`](Self::to_pdf).
    pub fn new(file: &NamedFile, options: &PaperOptions) -> Result<Backup, Error> {
        Backup::of(&Parcel::of(file, &Room::default())?, options)
    }

    /// The same for a file that need not be in memory. It has up to 64 MiB all the same, so that the app restores it.
    pub fn of(file: &Parcel, options: &PaperOptions) -> Result<Backup, Error> {
        check_size(file.content.size())?;
        let packed = file.packed()?;
        let note = heading::note_lines(options.note.as_deref().unwrap_or_default())?;
        let (sender, needed_sheets, layout, options) = match Key::of(file, &packed, options) {
            Some(key) => {
                (key.sender.clone(), 1, Layout::Key(key), PaperOptions { mode: Mode::Qr, ..options.clone() })
            }
            None => {
                let (plan, options) = plan_in_black_if_free(packed.size(), options)?;
                let stained = if options.parity_ratio.is_some() { 0 } else { plan.grid.stain_allowance() };
                (plan.sender.clone(), plan.needed(stained), Layout::Shards(plan), options)
            }
        };
        let transfer = sender.resumable(options.start.unwrap_or_else(SystemTime::now)).transfer(&packed)?;
        let is_spelt_out = note.iter().any(|line| spelt_out(line) != *line);
        let spelling = is_spelt_out
            .then(|| "letters of the note that are not in Latin-1 are printed as their numbers".into());
        Ok(Backup {
            layout,
            needed_sheets,
            note,
            warnings: renaming(&file.name, &transfer).into_iter().chain(spelling).collect(),
            options,
            name: file.name.clone(),
            size: file.content.size(),
            sha256: Checksum::of(file.content.reader())?.sha256,
            is_encrypted: file.is_encrypted(),
            transfer,
        })
    }

    /// How many sheets there are.
    pub fn sheets(&self) -> usize {
        match &self.layout {
            Layout::Shards(plan) => plan.sheets(),
            Layout::Key(key) => key.sheets,
        }
    }

    /// Any sheets of this number restore the file.
    pub fn needed_sheets(&self) -> usize {
        self.needed_sheets
    }

    /// The sheets and their symbols, in one line.
    pub fn summary(&self) -> String {
        let ink = if self.needs_color() { "needs a colour printer" } else { "any printer will do" };
        format!(
            "{}, of which {}; {}; {ink}",
            counted(self.sheets(), "sheet"),
            self.sufficiency(),
            self.symbols()
        )
    }

    /// Whether the sheets are lost on a black printer, or in a grey scan or copy.
    pub fn needs_color(&self) -> bool {
        self.options.mode.is_colored()
    }

    /// What the person who prints it should be told.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn sufficiency(&self) -> String {
        match (self.needed_sheets, self.sheets()) {
            (1, 1) => "that one restores the file".into(),
            (1, _) => "any one restores the file".into(),
            (needed, all) if needed == all => "all are needed to restore the file".into(),
            (needed, _) => format!("any {needed} restore the file"),
        }
    }

    fn symbols(&self) -> String {
        let Layout::Shards(Plan { grid, .. }) = &self.layout else {
            return "each has it as one plain QR Code, and as lines to type".into();
        };
        let (version, module_size) = (grid.version, grid.module_size);
        let level = self.options.ec_level.name(version.mode());
        format!("{} version {version}, level {level}, modules of {module_size:.3} mm", version.mode())
    }

    /// The sheets, to be printed at their true size.
    pub fn to_pdf(&self) -> Result<Vec<u8>, Error> {
        let mut document = Document::new(Some(&format!("Paper backup of {}", one_line(&self.name))));
        for sheet in 1..=self.sheets() {
            document.add(self.page(sheet)?);
        }
        Ok(document.finish())
    }

    fn page(&self, sheet: usize) -> Result<Page, Error> {
        let (mut page, area) = (Page::new(self.options.paper.millimetres()), Area::of_backup(&self.options));
        heading::write_note(&mut page, area, &self.note);
        heading::write(&mut page, area, &self.heading(sheet));
        let (per_sheet, slots, sha256) = match &self.layout {
            Layout::Shards(plan) => {
                self.draw_shards(&mut page, &plan.grid, sheet)?;
                (plan.grid.count(), plan.slots(), None)
            }
            Layout::Key(key) => {
                key.draw(&mut page, area, &self.transfer.payload_in(0)?.unwrap_or_default())?;
                (1, key.sheets, Some(self.sha256.clone()))
            }
        };
        let (transfer_id, file_name) = (self.transfer.id(), one_line(self.transfer.file_name()));
        heading::draw_label(
            &mut page,
            area,
            &SheetLabel { transfer_id, sheet, per_sheet, slots, file_name, sha256 },
        )?;
        Ok(page)
    }

    fn draw_shards(&self, page: &mut Page, grid: &Grid, sheet: usize) -> Result<(), Error> {
        let encoder = Encoder::new(self.options.mode).ec_level(self.options.ec_level);
        let encoder = encoder.version(grid.version.number()).compaction(Compaction::Bytes);
        let style = Style::default()
            .quiet_zone(0)
            .module_size(grid.module_size)
            .palette(self.options.palette.clone());
        // Each sheet starts in another place, so that a corner torn off them all does not hit one group every time.
        let turn = sheet * (sheet - 1) / 2;
        for number in 0..grid.count() {
            if let Some(payload) = self.transfer.payload_in((sheet - 1) * grid.count() + number)? {
                page.draw(&encoder.encode(payload)?, &style, grid.place((number + turn) % grid.count()))?;
            }
        }
        Ok(())
    }

    fn heading(&self, sheet: usize) -> Vec<Line> {
        let capture = match self.options.purpose {
            Purpose::Scanner | Purpose::Fine => "Scan the sheets at 600 dpi",
            Purpose::Camera => "Photograph or scan each whole sheet",
        };
        let symbology = match self.options.mode {
            Mode::Hcc2d4 | Mode::Hcc2d8 => "the colours of Marco Querini's HCC2D Code Specification 0.9.0",
            Mode::Color16 => "the colours of docs/color16.md, in the source of hcc2d",
            Mode::Qr => "QR Codes",
            _ => "Han Xin Codes",
        };
        let color = if self.needs_color() { ". Print, copy and scan in colour" } else { "" };
        let secrecy = if self.is_encrypted { "Encrypted: age --decrypt opens it." } else { "Not encrypted." };
        let (size, time) = (counted(self.size, "byte"), self.transfer.stamp().to_string());
        let date = time.split(' ').next().unwrap_or_default();
        let mut lines = vec![
            Line::Title(format!(
                "Paper backup, sheet {sheet} of {}: {}{color}",
                self.sheets(),
                self.sufficiency()
            )),
            Line::Exact(format!("File     {}", one_line(&self.name))),
            Line::Exact(format!("Size     {size}    Date  {date}    {secrecy}")),
            Line::Exact(format!("SHA-256  {}", self.sha256)),
            Line::Prose(format!(
                "{capture}, and put the pictures in a folder. With the open-source program hcc2d, run:  hcc2d receive FOLDER"
            )),
        ];
        let (format, small_print) = match self.layout {
            Layout::Shards(_) => {
                (format!("Format: HCC2DST 2 shards in {symbology} ({}).", self.symbols()), BYTE_LAYOUT)
            }
            Layout::Key(_) => {
                ("Or read the left QR Code with any phone, or type the lines below it.".into(), TYPED_LAYOUT)
            }
        };
        lines.push(Line::Prose(format));
        lines.extend(small_print.map(|text| Line::Small(text.into())));
        lines
    }

    /// Checks that a reading of the PDF has every symbol, and restores the file.
    pub fn verify(&self, reading: &Reading) -> Result<(), Error> {
        if let Some(error) = &reading.error {
            return Err(error.clone());
        }
        let mut reception = Reception::default();
        let arrivals: Vec<_> =
            reading.symbols.iter().map(|symbol| reception.take(symbol.item.bytes(), None)).collect();
        let is_file = |arrival: &Arrival| matches!(arrival, Arrival::Complete(file) if sha256(&file.content) == self.sha256);
        let (read, written) = match self.layout {
            Layout::Shards(_) => (arrivals.len(), self.transfer.symbol_count() + self.sheets()),
            Layout::Key(_) => (arrivals.len(), 3 * self.sheets()),
        };
        if arrivals.iter().any(is_file) && read >= written {
            return Ok(());
        }
        let message =
            format!("the sheets do not read back whole: {read} of their {written} symbols were read");
        Err(Error::new(ErrorKind::Invalid, message)
            .with_help("choose larger modules")
            .with_command_help("choose a larger --module-size"))
    }
}

impl PaperOptions {
    /// Fails if a [`Backup`] of `size` incompressible bytes would fail. That tells before the work of encrypting them.
    pub fn check(&self, size: usize) -> Result<(), Error> {
        check_size(size)?;
        heading::note_lines(self.note.as_deref().unwrap_or_default())?;
        plan_in_black_if_free(size.max(1), self).map(drop)
    }
}

fn check_size(size: usize) -> Result<(), Error> {
    let message = || format!("a paper backup holds {} bytes at most", grouped(MAX_FILE_BYTES));
    Room::default().check(size).map_err(|_| Error::new(ErrorKind::OverLimit, message()))
}

/// The plan, and the options that it follows. QR works with any printer and any reader, so it wins a tie.
fn plan_in_black_if_free(stored_size: usize, options: &PaperOptions) -> Result<(Plan, PaperOptions), Error> {
    check_mode(options.mode)?;
    let asked = Plan::new(stored_size, options)?;
    let black = PaperOptions { mode: Mode::Qr, ..options.clone() };
    Ok(match options.may_choose_qr().then(|| Plan::new(stored_size, &black)) {
        Some(Ok(plan)) if plan.sheets() <= asked.sheets() => (plan, black),
        _ => (asked, options.clone()),
    })
}
