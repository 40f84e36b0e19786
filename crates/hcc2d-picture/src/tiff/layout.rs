//! What a page's directory says about its pixels.

use image::metadata::Orientation;

use super::directory::{Directory, Tag};
use crate::error::{FileError, broken, checked_size};
use crate::opened::Cost;

/// Eight samples of 32 bits. More would only cost time.
const MAX_PIXEL_BITS: usize = 256;

/// Tiles may reach past the page's edge, to this width or the page's own.
const MAX_TILE_WIDTH: usize = 4096;

pub(super) fn tiff_error(reason: impl ToString) -> FileError {
    broken("TIFF", reason)
}

/// What a pixel's first samples mean.
pub(super) enum Colors {
    WhiteIsZero,
    BlackIsZero,
    Rgb,
    Palette(Vec<[u8; 3]>),
    Cmyk,
    YCbCr,
    Lab,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Compression {
    None,
    PackBits,
    Lzw,
    Deflate,
    Zstandard,
    Jpeg,
    OldJpeg,
    FaxRunLength,
    FaxGroup3 { is_two_dimensional: bool },
    FaxGroup4,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Number {
    Unsigned,
    Signed,
    Float,
}

/// What was subtracted from each sample before compression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Predictor {
    None,
    /// The sample to its left.
    Horizontal,
    /// The byte to its left, after a row's bytes were sorted by significance.
    FloatingPoint,
}

pub(super) struct Layout<'a> {
    pub directory: Directory<'a>,
    pub width: usize,
    pub height: usize,
    pub orientation: Orientation,
    pub colors: Colors,
    pub has_alpha: bool,
    /// The number of samples in one pixel.
    pub samples: usize,
    /// The number of bits in one sample.
    pub bits: usize,
    pub number: Number,
    /// The pixels across and down that share their colour differences.
    pub subsampling: [usize; 2],
    /// Whether each of a pixel's samples has chunks of its own.
    pub is_planar: bool,
    pub predictor: Predictor,
    pub compression: Compression,
    /// Whether each stored byte starts with its lowest bit, as fax modems have it.
    pub is_bit_reversed: bool,
    pub jpeg_tables: &'a [u8],
    pub chunk_width: usize,
    pub chunk_height: usize,
}

/// A strip or a tile.
pub(super) struct Chunk<'a> {
    pub left: usize,
    pub top: usize,
    /// Which of a pixel's samples it starts with.
    pub first_sample: usize,
    /// `None` if the file ends before it.
    pub stored: Option<&'a [u8]>,
}

impl<'a> Layout<'a> {
    pub fn read(directory: Directory<'a>) -> Result<Self, FileError> {
        let value = |tag, default: usize| directory.value(tag).filter(|&value| value > 0).unwrap_or(default);
        let (width, height) = (value(Tag::Width, 0), value(Tag::Height, 0));
        if checked_size(width as u64, height as u64)? == 0 {
            return Err(tiff_error("a page has no size"));
        }
        let (bits, samples) = (value(Tag::BitsPerSample, 1), value(Tag::SamplesPerPixel, 1));
        let compression = Compression::from_tag(value(Tag::Compression, 1), value(Tag::Group3Options, 0))?;
        let color_map: Vec<u64> = directory.values(Tag::ColorMap).take(3 << 8).collect();
        let likeliest_kind = match samples {
            3.. if compression.is_jpeg() => 6,
            3.. => 2,
            _ if !color_map.is_empty() => 3,
            _ => usize::from(bits > 1),
        };
        let colors =
            Colors::from_tag(directory.value(Tag::Photometric).unwrap_or(likeliest_kind), bits, &color_map)?;
        let mut steps = directory.values(Tag::ChromaSubsampling);
        let layout = Layout {
            directory,
            width,
            height,
            orientation: Orientation::from_exif(value(Tag::Orientation, 1) as u8)
                .unwrap_or(Orientation::NoTransforms),
            has_alpha: samples > colors.samples() && directory.value(Tag::ExtraSamples) != Some(0),
            subsampling: match colors {
                Colors::YCbCr => [(); 2].map(|()| steps.next().unwrap_or(2) as usize),
                _ => [1, 1],
            },
            colors,
            samples,
            bits,
            number: match value(Tag::SampleFormat, 1) {
                2 => Number::Signed,
                3 => Number::Float,
                _ => Number::Unsigned,
            },
            is_planar: value(Tag::PlanarConfiguration, 1) == 2,
            predictor: match value(Tag::Predictor, 1) {
                2 if compression.has_predictor() => Predictor::Horizontal,
                3 if compression.has_predictor() => Predictor::FloatingPoint,
                _ => Predictor::None,
            },
            compression,
            is_bit_reversed: value(Tag::FillOrder, 1) == 2 && !compression.is_jpeg(),
            jpeg_tables: directory.stored(Tag::JpegTables).map_or(&[], |(bytes, _)| bytes),
            chunk_width: value(Tag::TileWidth, width),
            chunk_height: value(Tag::TileHeight, value(Tag::RowsPerStrip, height)),
        };
        layout.check().map(|()| layout)
    }

    /// The pixels across and down that are stored together. A JPEG's decoder undoes its own subsampling.
    pub fn block_size(&self) -> [usize; 2] {
        if self.compression.is_jpeg() { [1, 1] } else { self.subsampling }
    }

    fn offsets(&self) -> impl Iterator<Item = u64> + use<'a> {
        self.directory.values(Tag::StripOffsets).chain(self.directory.values(Tag::TileOffsets))
    }

    fn check(&self) -> Result<(), FileError> {
        let is_whole_bytes = matches!(self.bits, 8 | 16 | 24 | 32 | 64);
        let is_known_number = match self.number {
            Number::Float => matches!(self.bits, 16 | 32 | 64),
            _ => (1..=16).contains(&self.bits) || is_whole_bytes,
        };
        if !is_known_number || (self.predictor != Predictor::None && !is_whole_bytes) {
            return Err(tiff_error(format!("its kind of {}-bit sample is unknown", self.bits)));
        }
        if self.samples < self.colors.samples() || self.samples.saturating_mul(self.bits) > MAX_PIXEL_BITS {
            return Err(tiff_error(format!("it has {} samples for each pixel", self.samples)));
        }
        if !(1..=self.width.max(MAX_TILE_WIDTH)).contains(&self.chunk_width) || self.chunk_height == 0 {
            return Err(tiff_error("its tiles have an impossible size"));
        }
        let is_subsampled = self.block_size() != [1, 1];
        let is_plain = self.samples == 3 && !self.is_planar && self.predictor == Predictor::None;
        if !self.subsampling.iter().all(|step| matches!(step, 1 | 2 | 4)) || (is_subsampled && !is_plain) {
            return Err(tiff_error("its colours are subsampled in an unknown way"));
        }
        if self.offsets().nth(self.chunk_count() - 1).is_none() && self.compression != Compression::OldJpeg {
            return Err(tiff_error("some of its strips or tiles are missing"));
        }
        Ok(())
    }

    /// With the parts of tiles that lie past the right edge, as those are expanded too.
    pub fn pixels(&self) -> u64 {
        self.width.next_multiple_of(self.chunk_width) as u64 * self.height as u64
    }

    /// The samples of a pixel that matter: its colours, and its alpha.
    pub fn kept_samples(&self) -> usize {
        self.colors.samples() + usize::from(self.has_alpha)
    }

    /// The samples of a pixel that one chunk holds.
    pub fn chunk_samples(&self) -> usize {
        if self.is_planar { 1 } else { self.samples }
    }

    pub fn cost(&self) -> Cost {
        let output = match self.colors {
            Colors::Palette(_) | Colors::Cmyk if self.has_alpha => Cost::of(self.pixels(), 4).working(2),
            Colors::Palette(_) | Colors::Cmyk => Cost::of(self.pixels(), 3).working(1),
            _ => Cost::of(self.pixels(), self.kept_samples()),
        };
        // A JPEG chunk is decoded whole, and may be the whole page.
        output.working(if self.compression.is_jpeg() { 3 * self.samples.max(3) as u64 } else { 0 })
    }

    fn chunks_per_plane(&self) -> usize {
        self.width.div_ceil(self.chunk_width) * self.height.div_ceil(self.chunk_height)
    }

    fn chunk_count(&self) -> usize {
        self.chunks_per_plane() * if self.is_planar { self.kept_samples() } else { 1 }
    }

    pub fn chunks(&self) -> impl Iterator<Item = Chunk<'a>> {
        let (across, per_plane) = (self.width.div_ceil(self.chunk_width), self.chunks_per_plane());
        let mut lengths =
            self.directory.values(Tag::StripByteCounts).chain(self.directory.values(Tag::TileByteCounts));
        self.offsets().take(self.chunk_count()).enumerate().map(move |(index, offset)| {
            // Writers leave lengths out, or overstate them. Expanding stops by itself at the last row.
            let length = lengths.next().filter(|&length| length > 0).unwrap_or(u64::MAX);
            let rest = usize::try_from(offset).ok().and_then(|offset| self.directory.file.get(offset..));
            Chunk {
                left: index % across * self.chunk_width,
                top: index % per_plane / across * self.chunk_height,
                first_sample: index / per_plane,
                stored: rest.map(|rest| &rest[..length.min(rest.len() as u64) as usize]),
            }
        })
    }
}

impl Colors {
    fn from_tag(value: usize, bits: usize, color_map: &[u64]) -> Result<Colors, FileError> {
        Ok(match value {
            0 => Colors::WhiteIsZero,
            // 4 is the transparency mask of another page.
            1 | 4 => Colors::BlackIsZero,
            2 => Colors::Rgb,
            3 if bits <= 8 && color_map.len() == 3 << bits => {
                // The map lists every red, then every green, then every blue. Old writers gave them eight bits.
                let shift = if color_map.iter().all(|&level| level < 256) { 0 } else { 8 };
                let color = |index: usize| {
                    [0_usize, 1, 2].map(|channel| (color_map[(channel << bits) + index] >> shift) as u8)
                };
                Colors::Palette((0..1 << bits).map(color).collect())
            }
            5 => Colors::Cmyk,
            6 => Colors::YCbCr,
            8 => Colors::Lab,
            _ => return Err(tiff_error(format!("its kind of colour (number {value}) is unknown"))),
        })
    }

    pub fn samples(&self) -> usize {
        match self {
            Colors::WhiteIsZero | Colors::BlackIsZero | Colors::Palette(_) => 1,
            Colors::Rgb | Colors::YCbCr | Colors::Lab => 3,
            Colors::Cmyk => 4,
        }
    }
}

impl Compression {
    fn is_jpeg(self) -> bool {
        matches!(self, Compression::Jpeg | Compression::OldJpeg)
    }

    /// With any other compression, a predictor's tag is a leftover from before the file was converted.
    fn has_predictor(self) -> bool {
        matches!(self, Compression::Lzw | Compression::Deflate | Compression::Zstandard)
    }

    fn from_tag(value: usize, group_3_options: usize) -> Result<Compression, FileError> {
        Ok(match value {
            1 => Compression::None,
            2 => Compression::FaxRunLength,
            3 => Compression::FaxGroup3 { is_two_dimensional: group_3_options & 1 == 1 },
            4 => Compression::FaxGroup4,
            5 => Compression::Lzw,
            6 => Compression::OldJpeg,
            7 => Compression::Jpeg,
            8 | 32946 => Compression::Deflate,
            32773 => Compression::PackBits,
            50000 => Compression::Zstandard,
            _ => return Err(tiff_error(format!("its compression (number {value}) is unknown"))),
        })
    }
}
