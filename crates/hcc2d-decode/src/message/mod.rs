//! From data codewords to the bytes and text that they spell.

mod content;
mod hanxin;
mod qr;
mod text;

use hcc2d_spec::{Family, Version};

pub(crate) use self::content::Message;
pub use self::content::Part;
use self::content::{Implied, push_digits};
pub(crate) use self::text::Text;
use crate::correct::{Corrected, Corrector};

/// A block with less evidence than this, in bits, also needs a known padding after the data.
const THIN_EVIDENCE: f32 = 40.0;

/// The message, once every block is corrected and if the bit stream bears that out.
pub(crate) fn read(corrector: &Corrector) -> Option<Message> {
    // A block of zeros is a valid codeword, and parses as an empty message.
    let Corrected { data, evidence } =
        corrector.finish().filter(|all| all.data.iter().any(|&byte| byte != 0))?;
    let message = parse(corrector.header.version, &data)?;
    (message.has_known_padding || (evidence >= THIN_EVIDENCE && !message.bytes.is_empty())).then_some(message)
}

/// `None` if `data` is not a valid bit stream.
pub(crate) fn parse(version: Version, data: &[u8]) -> Option<Message> {
    match Family::of(version.mode()) {
        Family::Qr => qr::parse(version, data),
        Family::HanXin => hanxin::parse(data),
    }
}
