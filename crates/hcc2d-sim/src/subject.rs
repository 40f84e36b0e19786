//! A picture, a file or a film, as one thing to read.

use std::io::Cursor;

use hcc2d_decode::{Decoded, Decoder, Tracker, pages};
use image::{DynamicImage, ImageFormat, RgbImage};

use crate::{Specimen, view};

/// A subject, with the symbols that it shows.
pub(crate) type Scene = (Vec<Specimen>, Subject);

/// What is read.
pub enum Subject {
    /// Pixels.
    Picture(RgbImage),
    /// The bytes of a picture file.
    File(Vec<u8>),
    /// The frames of a video.
    Film(Vec<RgbImage>),
}

impl Subject {
    /// As a PNG file, which can be grey or transparent.
    pub(crate) fn png(picture: &DynamicImage) -> Subject {
        let mut png = Cursor::new(Vec::new());
        picture.write_to(&mut png, ImageFormat::Png).expect("memory takes any picture");
        Subject::File(png.into_inner())
    }

    /// The symbols that `decoder` reads. A film gives those of every frame.
    pub fn symbols(&self, decoder: &Decoder) -> Vec<Decoded> {
        match self {
            Subject::Picture(picture) => decoder.decode(&view(picture)),
            Subject::File(bytes) => {
                pages(bytes).flatten().flat_map(|page| page.inspect(decoder).symbols).collect()
            }
            Subject::Film(frames) => {
                let mut tracker = Tracker::new(decoder.clone());
                frames.iter().flat_map(|frame| tracker.inspect(&view(frame)).symbols).collect()
            }
        }
    }
}
