//! The kinds of symbol and their error-correction levels.

use std::fmt;
use std::str::FromStr;

/// A mode, level, version, mask or character set that does not exist.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message names its fields")]
pub enum ParameterError {
    #[error("unknown mode {0:?}: choose qr, hcc2d4, hcc2d8, color16, hanxin, microqr or rmqr")]
    Mode(String),
    #[error("unknown error-correction level {0:?}: choose L, M, Q or H (L1 to L4 for Han Xin)")]
    EcLevel(String),
    #[error("{mode} has versions 1 to {}, not {number}", mode.versions())]
    Version { mode: Mode, number: u8 },
    #[error("{mode} has masks 0 to {}, not {number}", mode.masks() - 1)]
    Mask { mode: Mode, number: u8 },
    #[error("{mode} has no level {}: {}", level.name(*mode), mode.levels_in_words())]
    NoSuchLevel { mode: Mode, level: EcLevel },
    #[error("unknown character set {0:?}: try utf-8, latin1, shift_jis, gbk, big5, euc-kr or windows-1251")]
    Charset(String),
}

/// A kind of symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Black and white QR Code. Model 2 is written, and Model 1 is read too.
    Qr,
    /// HCC2D with four colours: two bits a module.
    Hcc2d4,
    /// HCC2D with eight colours: three bits a module.
    Hcc2d8,
    /// Han Xin Code, ISO/IEC 20830.
    HanXin,
    /// Sixteen colours: four bits a module. It is this project's extension, and not part of HCC2D.
    Color16,
    /// Micro QR Code, with one finder: M1 to M4 are versions 1 to 4.
    MicroQr,
    /// Rectangular Micro QR Code, ISO/IEC 23941: R7x43 to R17x139 are versions 1 to 32.
    Rmqr,
}

impl Mode {
    /// Every mode.
    pub const ALL: &[Mode] =
        &[Mode::Qr, Mode::Hcc2d4, Mode::Hcc2d8, Mode::HanXin, Mode::Color16, Mode::MicroQr, Mode::Rmqr];

    /// The name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Mode::Qr => "qr",
            Mode::Hcc2d4 => "hcc2d4",
            Mode::Hcc2d8 => "hcc2d8",
            Mode::HanXin => "hanxin",
            Mode::Color16 => "color16",
            Mode::MicroQr => "microqr",
            Mode::Rmqr => "rmqr",
        }
    }

    /// Bits in each data module.
    pub fn planes(self) -> usize {
        match self {
            Mode::Qr | Mode::HanXin | Mode::MicroQr | Mode::Rmqr => 1,
            Mode::Hcc2d4 => 2,
            Mode::Hcc2d8 => 3,
            Mode::Color16 => 4,
        }
    }

    /// Entries in the palette, black and white included.
    pub fn colors(self) -> usize {
        1 << self.planes()
    }

    /// Whether the symbol has colours, and so a palette border one module wide.
    pub fn is_colored(self) -> bool {
        self.planes() > 1
    }

    /// The level that is used unless another is asked for.
    pub fn usual_level(self) -> EcLevel {
        match self {
            Mode::MicroQr => EcLevel::L,
            Mode::Rmqr => EcLevel::M,
            _ => EcLevel::Q,
        }
    }

    pub(crate) fn versions(self) -> u8 {
        match self {
            Mode::HanXin => 84,
            Mode::MicroQr => 4,
            Mode::Rmqr => 32,
            Mode::Qr | Mode::Hcc2d4 | Mode::Hcc2d8 | Mode::Color16 => 40,
        }
    }

    pub(crate) fn masks(self) -> u8 {
        match self {
            Mode::HanXin | Mode::MicroQr => 4,
            Mode::Rmqr => 1,
            Mode::Qr | Mode::Hcc2d4 | Mode::Hcc2d8 | Mode::Color16 => 8,
        }
    }

    fn levels_in_words(self) -> &'static str {
        if self == Mode::Rmqr { "it has M and H" } else { "M1 has L, M2 and M3 also M, and M4 also Q" }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// The modes that share a finder, a bit stream and a Reed-Solomon code.
///
/// Match on it exhaustively, so that the compiler lists what a new one needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "plumbing for the other `hcc2d` crates")]
pub enum Family {
    /// Also the colour modes, Micro QR and rMQR.
    #[default]
    Qr,
    HanXin,
}

impl Family {
    /// The family of `mode`.
    pub fn of(mode: Mode) -> Family {
        match mode {
            Mode::Qr | Mode::Hcc2d4 | Mode::Hcc2d8 | Mode::Color16 | Mode::MicroQr | Mode::Rmqr => Family::Qr,
            Mode::HanXin => Family::HanXin,
        }
    }

    /// The black and white mode, which stands for the family until a symbol's border has been seen.
    pub fn plain_mode(self) -> Mode {
        match self {
            Family::Qr => Mode::Qr,
            Family::HanXin => Mode::HanXin,
        }
    }
}

impl FromStr for Mode {
    type Err = ParameterError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let known = Mode::ALL.iter().find(|mode| mode.name().eq_ignore_ascii_case(name));
        known.copied().ok_or_else(|| ParameterError::Mode(name.into()))
    }
}

/// How much of a symbol goes to error correction. Han Xin calls these L1 to L4.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum EcLevel {
    /// Restores about 7% of the codewords.
    L,
    /// Restores about 15%.
    M,
    /// Restores about 25%.
    Q,
    /// Restores about 30%.
    H,
}

impl EcLevel {
    /// Every level, weakest first.
    pub const ALL: [EcLevel; 4] = [EcLevel::L, EcLevel::M, EcLevel::Q, EcLevel::H];

    /// What `mode` calls this level.
    pub fn name(self, mode: Mode) -> &'static str {
        let names = match Family::of(mode) {
            Family::Qr => ["L", "M", "Q", "H"],
            Family::HanXin => ["L1", "L2", "L3", "L4"],
        };
        names[self.index()]
    }

    pub(crate) fn index(self) -> usize {
        self as usize
    }
}

impl FromStr for EcLevel {
    type Err = ParameterError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let is_named =
            |level: &EcLevel| Mode::ALL.iter().any(|&mode| level.name(mode).eq_ignore_ascii_case(name));
        EcLevel::ALL.into_iter().find(is_named).ok_or_else(|| ParameterError::EcLevel(name.into()))
    }
}
