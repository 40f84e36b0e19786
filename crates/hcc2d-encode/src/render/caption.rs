//! The text below a symbol. All its letters are equally wide, so every format lays it out alike.

use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::{MonoFont, iso_8859_1, iso_8859_2, iso_8859_5, iso_8859_7};
use embedded_graphics::prelude::{OriginDimensions, Point};

use super::RenderError;
use super::frame::Frame;

/// One size of letters: Western and Central European, Cyrillic and Greek.
type Fonts = [&'static MonoFont<'static>; 4];
const LARGE: Fonts =
    [&iso_8859_1::FONT_10X20, &iso_8859_2::FONT_10X20, &iso_8859_5::FONT_10X20, &iso_8859_7::FONT_10X20];
const SMALL: Fonts =
    [&iso_8859_1::FONT_6X10, &iso_8859_2::FONT_6X10, &iso_8859_5::FONT_6X10, &iso_8859_7::FONT_6X10];

/// The large font at this zoom has about eight points on a label printer.
const LEGIBLE_ZOOM: u64 = 2;

/// In an outline font, a letter's width is this share of the font's size.
pub(super) const LETTER_WIDTH: f64 = 0.6;

/// Lengths are in the frame's dots.
pub(super) struct Caption {
    pub lines: Vec<Line>,
    pub letter_width: u64,
    fonts: Fonts,
    /// The frame's dots along one dot of the font.
    zoom: u64,
}

pub(super) struct Line {
    pub text: String,
    pub left: u64,
    pub baseline: u64,
}

impl Caption {
    /// Lays `text` out in the largest letters that fit.
    pub fn new(text: &str, frame: &Frame) -> Result<Caption, RenderError> {
        // One line takes no more than half of the band, unless the label is so small that it needs more.
        let filling = frame.caption_height / u64::from(LARGE[0].character_size.height);
        let most = (filling / 2).max(filling.min(LEGIBLE_ZOOM));
        let sizes = (1..=most.max(1)).rev().map(|zoom| (LARGE, zoom)).chain([(SMALL, 1)]);
        let laid_out = |(fonts, zoom): (Fonts, u64)| {
            let size = fonts[0].character_size;
            let [width, height, ascent] =
                [size.width, size.height, fonts[0].baseline].map(|dots| u64::from(dots) * zoom);
            // Half a letter stays free at each side.
            let lines = wrapped(
                text,
                (frame.size[0] / width).checked_sub(1).filter(|&columns| columns > 0)? as usize,
            );
            let place = |(number, text): (u64, String)| Line {
                left: (frame.size[0] - text.chars().count() as u64 * width) / 2,
                baseline: frame.size[1] + number * height + ascent,
                text,
            };
            (lines.len() as u64 * height <= frame.caption_height).then(|| Caption {
                lines: (0..).zip(lines).map(place).collect(),
                letter_width: width,
                fonts,
                zoom,
            })
        };
        sizes.filter_map(laid_out).next().ok_or(RenderError::CaptionTooLong)
    }

    /// A line's letters as squares: their left, their top and their side. A letter that no font has is a "?".
    pub fn squares(&self, line: &Line) -> Vec<[u64; 3]> {
        let mut squares = Vec::new();
        for (place, letter) in (0..).zip(line.text.chars()) {
            let font = self.fonts.into_iter().find(|font| has(font, letter)).unwrap_or(self.fonts[0]);
            let (size, index) = (font.character_size, font.glyph_mapping.index(letter) as u32);
            let columns = font.image.size().width / size.width;
            let [left, top] =
                [line.left + place * self.letter_width, line.baseline - u64::from(font.baseline) * self.zoom];
            for (x, y) in (0..size.height).flat_map(|y| (0..size.width).map(move |x| (x, y))) {
                let source = Point::new(
                    (index % columns * size.width + x) as i32,
                    (index / columns * size.height + y) as i32,
                );
                if font.image.pixel(source).is_some_and(|dot| dot.is_on()) {
                    squares.push([
                        left + u64::from(x) * self.zoom,
                        top + u64::from(y) * self.zoom,
                        self.zoom,
                    ]);
                }
            }
        }
        squares
    }

    /// The first letter that no font has.
    pub fn missing_letter(&self) -> Option<char> {
        let mut letters = self.lines.iter().flat_map(|line| line.text.chars());
        letters.find(|&letter| !self.fonts.iter().any(|font| has(font, letter)))
    }
}

fn has(font: &MonoFont, letter: char) -> bool {
    letter == '?' || font.glyph_mapping.index(letter) != font.glyph_mapping.index('?')
}

/// The lines of `text`, broken at a space where there is one. What is not printable becomes a space.
fn wrapped(text: &str, columns: usize) -> Vec<String> {
    let is_unprintable = |letter: char| letter.is_control() || matches!(letter, '\u{FFFE}' | '\u{FFFF}');
    let mut lines = Vec::new();
    for paragraph in text.lines().map(|line| line.replace(is_unprintable, " ")) {
        let mut rest = paragraph.trim();
        while let Some((limit, next)) = rest.char_indices().nth(columns) {
            let end = if next == ' ' { limit } else { rest[..limit].rfind(' ').unwrap_or(limit) };
            lines.push(rest[..end].trim_end().into());
            rest = rest[end..].trim_start();
        }
        lines.push(rest.into());
    }
    lines
}
