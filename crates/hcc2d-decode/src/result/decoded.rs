//! A symbol that was read, and its content.

use hcc2d_spec::header::Header;
use hcc2d_spec::{Charset, ContainerError, EcLevel, Mask, Mode, NamedFile, Version};

use crate::message::{Message, Part, Text};

/// A symbol's corners as [x, y] in pixels, from its own top left and clockwise in its own terms.
/// They are those of the matrix, without HCC2D's palette border.
pub type Corners = [[f32; 2]; 4];

/// The content of a symbol, or of a whole structured-append set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Payload {
    pub(crate) message: Message,
    /// The message's bytes, after its application indicator if it has one.
    bytes: Vec<u8>,
    text: Option<Text>,
    /// The decoder's [`charset`](crate::Decoder::charset), kept for joining parts.
    pub(crate) assumed: Option<Charset>,
}

impl Payload {
    pub(crate) fn new(message: Message, assumed: Option<Charset>) -> Payload {
        let text = if NamedFile::is_hcc2df(&message.bytes) { None } else { Text::of(&message, assumed) };
        let bytes = [message.indicator.as_bytes(), &message.bytes].concat();
        Payload { message, bytes, text, assumed }
    }

    /// The bytes as stored, before any unwrapping or change of character set.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The text, by its ECI or else by the likeliest character set. Binary data and files have none.
    ///
    /// It is a stranger's text, and may hold control characters.
    pub fn text(&self) -> Option<&str> {
        self.text.as_ref().map(|text| &*text.string)
    }

    /// The character set that [`text`](Self::text) was read in. Of several, the first that goes beyond ASCII.
    pub fn charset(&self) -> Option<Charset> {
        self.text.as_ref().map(|text| text.charset)
    }

    /// Whether the text rests on a guess, because the symbol does not say what its character set is.
    pub fn is_charset_guessed(&self) -> bool {
        self.text.as_ref().is_some_and(|text| text.is_guessed)
    }

    /// The file in an HCC2DF container, or why it is broken. `None` if the payload is no container.
    pub fn file(&self) -> Option<Result<NamedFile, ContainerError>> {
        NamedFile::is_hcc2df(&self.message.bytes).then(|| NamedFile::from_hcc2df(&self.message.bytes))
    }

    /// The first ECI, if there is one.
    pub fn eci(&self) -> Option<u32> {
        self.message.ecis.first().map(|eci| eci.number)
    }

    /// Whether the payload is marked as GS1 element strings.
    pub fn is_gs1(&self) -> bool {
        self.message.is_gs1
    }
}

/// A symbol that was read.
#[derive(Clone, Debug)]
pub struct Decoded {
    pub(crate) header: Header,
    pub(crate) corners: Corners,
    pub(crate) corrected: usize,
    pub(crate) ink_shifts: Option<[[f32; 2]; 3]>,
    pub(crate) payload: Payload,
}

impl Decoded {
    /// The content.
    pub fn payload(&self) -> &Payload {
        &self.payload
    }

    /// Short for [`Payload::bytes`].
    pub fn bytes(&self) -> &[u8] {
        self.payload.bytes()
    }

    /// Short for [`Payload::text`].
    pub fn text(&self) -> Option<&str> {
        self.payload.text()
    }

    /// The symbol's place in a structured-append set. A [`Joiner`](crate::Joiner) puts sets together.
    pub fn part(&self) -> Option<Part> {
        self.payload.message.part.filter(|part| part.index < part.count)
    }

    /// The kind of symbol.
    pub fn mode(&self) -> Mode {
        self.header.mode()
    }

    /// The version.
    pub fn version(&self) -> Version {
        self.header.version
    }

    /// The error-correction level.
    pub fn ec_level(&self) -> EcLevel {
        self.header.ec_level
    }

    /// The mask.
    pub fn mask(&self) -> Mask {
        self.header.mask
    }

    /// How many codewords error correction changed.
    pub fn corrected(&self) -> usize {
        self.corrected
    }

    /// How far cyan, magenta and yellow lie from black, in modules, if a gauging decoder read a print.
    #[doc(hidden)]
    pub fn ink_shifts(&self) -> Option<[[f32; 2]; 3]> {
        self.ink_shifts
    }

    /// Where the symbol is.
    pub fn corners(&self) -> Corners {
        self.corners
    }
}
