//! What a backup is printed on and for.

use std::time::SystemTime;

use hcc2d_encode::{EcLevel, Mode, Palette};

/// A size of sheet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paper {
    /// 210 by 297 mm.
    #[default]
    A4,
    /// 8.5 by 11 inches.
    Letter,
}

impl Paper {
    pub(crate) fn millimetres(self) -> [f64; 2] {
        match self {
            Paper::A4 => [210.0, 297.0],
            Paper::Letter => [215.9, 279.4],
        }
    }
}

/// What will read the sheets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// One 12-megapixel photo of each sheet.
    #[default]
    Camera,
    /// A scan at 600 dpi.
    Scanner,
    /// A scan at 600 dpi of a good print, on the right paper and with narrow margins.
    Fine,
}

impl Purpose {
    /// The dots along the smallest module that is used. docs/paper-backup.md has the margins that these leave.
    pub(super) fn finest_dots(self, mode: Mode) -> f64 {
        match (self, mode.planes()) {
            (Purpose::Fine, 1..=3) => 3.5,
            (Purpose::Fine, _) => 10.0,
            (Purpose::Scanner, 1..=3) => 5.0,
            (Purpose::Scanner, _) => 12.0,
            (Purpose::Camera, 1) => 9.0,
            (Purpose::Camera, 2 | 3) => 10.0,
            (Purpose::Camera, _) => 18.0,
        }
    }
}

/// How a backup is laid out. What is left as `None` is chosen to suit the purpose and fill the sheets.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PaperOptions {
    /// What will read the sheets: a camera.
    pub purpose: Purpose,
    /// The size of the sheets: A4.
    pub paper: Paper,
    /// The kind of symbol: hcc2d8. QR suits a black and white printer.
    pub mode: Mode,
    /// Whether QR is used instead if it takes no more sheets, and the mode, palette and version are the
    /// defaults: yes.
    pub allows_qr: bool,
    /// The error-correction level: M.
    pub ec_level: EcLevel,
    /// The colours: Model 2.
    pub palette: Palette,
    /// The version of every symbol.
    pub version: Option<u8>,
    /// Millimetres along one module.
    pub module_size: Option<f64>,
    /// How many sheets may be lost. By default it is one for every ten that are needed, and at least one.
    pub spare_sheets: Option<usize>,
    /// Parity shards for each data shard, in place of `spare_sheets`.
    pub parity_ratio: Option<f64>,
    /// The most data shards in one group.
    pub max_data_shards: Option<usize>,
    /// A line or two for each sheet, such as an owner or a hint. It is never encrypted.
    pub note: Option<String>,
    /// The date to print. Without it the system's clock is read, which WebAssembly lacks.
    pub start: Option<SystemTime>,
}

impl PaperOptions {
    /// Whether the caller left the kind of symbol to us.
    pub(super) fn may_choose_qr(&self) -> bool {
        self.allows_qr && (self.mode, &self.palette, self.version) == (Mode::Hcc2d8, &Palette::Model2, None)
    }
}

impl Default for PaperOptions {
    fn default() -> Self {
        PaperOptions {
            purpose: Purpose::default(),
            paper: Paper::default(),
            mode: Mode::Hcc2d8,
            allows_qr: true,
            ec_level: EcLevel::M,
            palette: Palette::Model2,
            version: None,
            module_size: None,
            spare_sheets: None,
            parity_ratio: None,
            max_data_shards: None,
            note: None,
            start: None,
        }
    }
}
