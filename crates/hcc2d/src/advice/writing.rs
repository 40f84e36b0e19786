//! Why a payload gave no symbol.

use hcc2d_encode::{EcLevel, EncodeError, Encoder, Mode, PaletteError, ParameterError, RenderError, Version};

use crate::error::{Error, ErrorKind};
use crate::text::grouped;

/// The most that an ECI, FNC1 and structured append take together.
const MAX_MARK_BYTES: usize = 8;

impl Error {
    /// Explains why `encoder` refused `text`. Unlike a plain conversion, it can name the character at fault.
    pub fn of_text(cause: EncodeError, encoder: &Encoder, text: &str) -> Error {
        let (&EncodeError::NotInCharset(eci), Some(letter)) = (&cause, encoder.missing_character(text))
        else {
            return cause.into();
        };
        let message =
            format!("the character set of ECI {eci} has no {letter:?} (U+{:04X})", u32::from(letter));
        Error::new(ErrorKind::Invalid, message)
            .with_help("leave the ECI out, or use 26, which has every character")
            .with_command_help("leave --eci out, or use --eci 26, which has every character")
    }
}

impl From<EncodeError> for Error {
    fn from(cause: EncodeError) -> Error {
        match cause {
            EncodeError::TooLong { needed, version, ec_level, .. } => {
                too_long(needed, Size { version, ec_level })
            }
            _ => Error::new(ErrorKind::Invalid, cause),
        }
    }
}

#[derive(Clone, Copy)]
struct Size {
    version: Version,
    ec_level: EcLevel,
}

impl Size {
    fn capacity(self) -> usize {
        self.version.capacity(self.ec_level)
    }

    fn describe(self, with_number: bool) -> String {
        let mode = self.version.mode();
        let number = if with_number { format!(" version {}", self.version.name()) } else { String::new() };
        format!("{mode}{number} at level {} holds {}", self.ec_level.name(mode), grouped(self.capacity()))
    }
}

fn too_long(needed: usize, asked: Size) -> Error {
    let (mode, is_for_marks) = (asked.version.mode(), needed <= asked.capacity());
    let holds = |size: &Size| size.capacity() >= needed + if is_for_marks { MAX_MARK_BYTES } else { 0 };

    // The smallest change that would do: a larger version, a lower level, then more colours.
    let larger = Version::all(mode).map(|version| Size { version, ..asked }).find(holds);
    let largest_at_each_level = |mode| {
        let levels = EcLevel::ALL.into_iter().rev().filter(|&level| level <= asked.ec_level);
        levels.map(move |ec_level| Size { version: Version::largest(mode), ec_level })
    };
    let other = [mode, Mode::Hcc2d4, Mode::Hcc2d8].into_iter().flat_map(largest_at_each_level).find(holds);
    let roomiest = Size { version: Version::largest(Mode::Hcc2d8), ec_level: EcLevel::L };
    let offer = larger.or(other).unwrap_or(roomiest).describe(larger.is_some());

    let marks = if is_for_marks { " beside their ECI or other marks" } else { "" };
    let saving = if is_for_marks { ", and --eci none leaves an ECI out" } else { "" };
    let limit = asked.describe(asked.version != Version::largest(mode));
    Error::new(ErrorKind::OverLimit, format!("{} bytes do not fit{marks}: {limit}", grouped(needed)))
        .with_help(format!("{offer}; for more, send it as a transfer"))
        .with_command_help(format!("{offer}{saving}; for more, use `hcc2d send`"))
}

impl From<ParameterError> for Error {
    fn from(cause: ParameterError) -> Error {
        Error::new(ErrorKind::Invalid, cause)
    }
}

impl From<PaletteError> for Error {
    fn from(cause: PaletteError) -> Error {
        Error::new(ErrorKind::Invalid, cause)
    }
}

impl From<RenderError> for Error {
    fn from(cause: RenderError) -> Error {
        Error::new(ErrorKind::Invalid, cause)
    }
}
