//! A symbol that was read, and its content.

use hcc2d_spec::header::Header;
use hcc2d_spec::{ContainerError, EcLevel, Mask, Mode, NamedFile, Version};

use crate::message::{Message, Part};

/// A symbol's corners as [x, y] in pixels, from its own top left and clockwise in its own terms.
/// They are those of the matrix, without HCC2D's palette border.
pub type Corners = [[f32; 2]; 4];

/// The content of a symbol, or of a whole structured-append set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Payload {
    pub(crate) message: Message,
    text: Option<String>,
}

impl Payload {
    pub(crate) fn new(message: Message) -> Payload {
        let is_container = NamedFile::is_hcc2df(&message.bytes);
        Payload { text: if is_container { None } else { message.text() }, message }
    }

    /// The bytes as stored, before any unwrapping or change of character set.
    pub fn bytes(&self) -> &[u8] {
        &self.message.bytes
    }

    /// The text, by its ECI or else by the likeliest character set. Binary data and files have none.
    ///
    /// It is a stranger's text, and may hold control characters.
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// The file in an HCC2DF container, or why it is broken. `None` if the payload is no container.
    pub fn file(&self) -> Option<Result<NamedFile, ContainerError>> {
        NamedFile::is_hcc2df(self.bytes()).then(|| NamedFile::from_hcc2df(self.bytes()))
    }

    /// The first ECI, if there is one.
    pub fn eci(&self) -> Option<u32> {
        self.message.ecis.first().map(|&(_, eci)| eci)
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

    /// Where the symbol is.
    pub fn corners(&self) -> Corners {
        self.corners
    }
}
