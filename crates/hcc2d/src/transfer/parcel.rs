//! A file of any size.

use hcc2d_stream::{Content, NamedFile, Packed, Room};

use crate::error::Error;

/// A named file to send, or one that was received. Unlike a [`NamedFile`], it need not be in memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parcel {
    /// A stranger's text, if the file was received.
    pub name: String,
    /// Its bytes.
    pub content: Content,
}

impl Parcel {
    /// Pairs a name with content.
    pub fn new(name: impl Into<String>, content: Content) -> Parcel {
        Parcel { name: name.into(), content }
    }

    /// A copy of `file`, if `room` allows its size.
    pub fn of(file: &NamedFile, room: &Room) -> Result<Parcel, Error> {
        room.check(file.content.len())?;
        Ok(Parcel::new(&file.name, Content::from_bytes(file.content.clone(), room)?))
    }

    /// The file in memory.
    pub fn to_named(&self) -> Result<NamedFile, Error> {
        Ok(NamedFile::new(&self.name, self.content.to_vec()?))
    }

    pub(crate) fn packed(&self) -> Result<Packed, Error> {
        Ok(Packed::new(&self.name, &self.content)?)
    }
}
