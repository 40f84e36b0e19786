//! Versions and masks that cannot be invalid.

use std::fmt;

use crate::{EcLevel, Mode, ParameterError};

/// The sizes of rMQR in the order of their numbers: each height, with its widths.
const RMQR_SIZES: [(usize, &[usize]); 6] = {
    const WIDTHS: &[usize] = &[27, 43, 59, 77, 99, 139];
    const WIDER: &[usize] = WIDTHS.split_at(1).1;
    [(7, WIDER), (9, WIDER), (11, WIDTHS), (13, WIDTHS), (15, WIDER), (17, WIDER)]
};

const MODEL_1_VERSIONS: u8 = 14;

/// One size of one mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Version {
    mode: Mode,
    number: u8,
    is_model_1: bool,
}

impl Version {
    /// QR and the colour modes have versions 1 to 40, Han Xin 1 to 84, Micro QR 1 to 4 and rMQR 1 to 32.
    pub fn new(mode: Mode, number: u8) -> Result<Self, ParameterError> {
        if (1..=mode.versions()).contains(&number) {
            Ok(Version { mode, number, is_model_1: false })
        } else {
            Err(ParameterError::Version { mode, number })
        }
    }

    /// Every version of `mode`, smallest first.
    pub fn all(mode: Mode) -> impl DoubleEndedIterator<Item = Version> + Clone {
        (1..=mode.versions()).map(move |number| Version { mode, number, is_model_1: false })
    }

    /// The version of `mode` that holds most.
    pub fn largest(mode: Mode) -> Self {
        Version { mode, number: mode.versions(), is_model_1: false }
    }

    /// The mode that this is a version of.
    pub fn mode(self) -> Mode {
        self.mode
    }

    /// The version's number, from 1.
    pub fn number(self) -> u8 {
        self.number
    }

    /// Modules along one side, without the palette border of the colour modes. For rMQR, the width.
    pub fn side(self) -> usize {
        let number = usize::from(self.number);
        match self.mode {
            Mode::HanXin => 21 + 2 * number,
            Mode::MicroQr => 9 + 2 * number,
            Mode::Rmqr => self.rmqr_size()[0],
            Mode::Qr | Mode::Hcc2d4 | Mode::Hcc2d8 | Mode::Color16 => 17 + 4 * number,
        }
    }

    /// Rows of modules. Only rMQR has fewer than its [`side`](Self::side).
    pub fn height(self) -> usize {
        if self.mode == Mode::Rmqr { self.rmqr_size()[1] } else { self.side() }
    }

    fn rmqr_size(self) -> [usize; 2] {
        let mut sizes =
            RMQR_SIZES.iter().flat_map(|&(height, widths)| widths.iter().map(move |&width| [width, height]));
        sizes.nth(usize::from(self.number) - 1).unwrap_or_default()
    }

    /// What its standard calls it: `M2`, `R7x43`, or else its number.
    pub fn name(self) -> String {
        match self.mode {
            Mode::MicroQr => format!("M{}", self.number),
            Mode::Rmqr => format!("R{}x{}", self.height(), self.side()),
            _ => self.number.to_string(),
        }
    }

    /// Whether it can have `level`. Micro QR's M1 only detects errors, which counts as L.
    pub fn has_level(self, level: EcLevel) -> bool {
        match self.mode {
            Mode::MicroQr => {
                level <= [EcLevel::L, EcLevel::M, EcLevel::M, EcLevel::Q][usize::from(self.number) - 1]
            }
            Mode::Rmqr => matches!(level, EcLevel::M | EcLevel::H),
            _ => true,
        }
    }

    /// Whether this is a version of QR's Model 1, which is only ever read.
    pub fn is_model_1(self) -> bool {
        self.is_model_1
    }

    /// The version of Model 1 that has the size of this one of QR.
    #[doc(hidden)]
    pub fn to_model_1(self) -> Option<Version> {
        (self.mode == Mode::Qr && self.number <= MODEL_1_VERSIONS)
            .then_some(Version { is_model_1: true, ..self })
    }
}

impl fmt::Display for Version {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.number.fmt(formatter)
    }
}

/// A pattern that inverts some data modules, to break up blank areas and false finders.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Mask(u8);

impl Mask {
    /// QR and the colour modes have masks 0 to 7, Han Xin and Micro QR 0 to 3, and rMQR only 0.
    pub fn new(mode: Mode, number: u8) -> Result<Self, ParameterError> {
        if number < mode.masks() { Ok(Mask(number)) } else { Err(ParameterError::Mask { mode, number }) }
    }

    /// Every mask of `mode`.
    pub fn all(mode: Mode) -> impl Iterator<Item = Mask> + Clone {
        (0..mode.masks()).map(Mask)
    }

    /// The mask's number, from 0.
    pub fn number(self) -> u8 {
        self.0
    }
}

impl fmt::Display for Mask {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
