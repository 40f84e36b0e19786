//! JPEG as cameras, webcams and editors write it.
//!
//! Most files need only their luminance, which has a decoder of its own. zune-jpeg gives the colours, and
//! opens damaged files. But it garbles or refuses unusual layouts, such as progressive 4:4:0, and those
//! are put together from one component at a time.

mod any_layout;
mod component;
mod extent;
mod headers;
mod late_height;
mod usual_tables;

use std::borrow::Cow;

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

pub(crate) use self::extent::length_if_followed;
use self::headers::Headers;
#[cfg(feature = "documents")]
pub(super) use self::late_height::mend_in_pdf;
use super::error::{FileError, broken, checked_size, contained};

const END_MARKER: &[u8] = b"\xFF\xD9";

/// A JPEG file whose size is within the limits.
pub struct Jpeg<'a> {
    bytes: Cow<'a, [u8]>,
    headers: Headers,
}

impl<'a> Jpeg<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, FileError> {
        let read = |bytes: &[u8]| {
            Headers::read(bytes).ok_or_else(|| broken("JPEG", "its headers are damaged or cut short"))
        };
        let (mut headers, mut bytes) = (read(bytes)?, Cow::from(bytes));
        if let Some(segment) = late_height::find(&bytes, &headers) {
            late_height::mend(bytes.to_mut(), &headers, segment);
            headers = read(&bytes)?;
        }
        checked_size(headers.width, headers.height)?;
        Ok(Jpeg { bytes, headers })
    }

    pub fn width(&self) -> usize {
        self.headers.width.into()
    }

    pub fn height(&self) -> usize {
        self.headers.height.into()
    }

    pub fn is_gray(&self) -> bool {
        self.headers.sampling.len() == 1
    }

    pub fn has_four_inks(&self) -> bool {
        self.headers.sampling.len() == 4
    }

    /// Whether the file ends before its end marker, as a download that broke off does.
    pub fn is_cut_short(&self) -> bool {
        memchr::memmem::rfind(&self.bytes[self.headers.scan_start..], END_MARKER).is_none()
    }

    pub fn exif(&self) -> Option<&[u8]> {
        self.bytes.get(self.headers.exif.clone()?)
    }

    /// The most memory that decoding takes, in bytes.
    pub fn memory(&self) -> u64 {
        // A progressive file's coefficients are all held until its last scan, in two bytes each.
        let held = if self.headers.is_usual() { 2 * u64::from(self.headers.is_progressive) } else { 3 };
        let pixels = self.width() * self.height() * self.headers.sampling.len();
        // The scan is copied, without its escapes.
        (pixels + self.bytes.len()) as u64 + held * self.headers.samples()
    }

    /// One byte for each pixel, where that is quicker to get than the colours.
    pub fn luminance(&self) -> Result<Option<Vec<u8>>, FileError> {
        if !self.headers.is_usual()
            || !matches!(self.color_space()?, Some(ColorSpace::Luma | ColorSpace::YCbCr))
        {
            return Ok(None);
        }
        let quick = component::luminance(&self.with_tables(), &self.headers);
        quick.map_or_else(|| self.with_zune(ColorSpace::Luma), Ok).map(Some)
    }

    /// Red, green and blue for each pixel.
    pub fn rgb(&self) -> Result<Vec<u8>, FileError> {
        if self.headers.is_usual() {
            return self.with_zune(ColorSpace::RGB);
        }
        let whole = [&self.with_tables(), END_MARKER].concat();
        any_layout::rgb(&whole, &self.headers)
            .ok_or_else(|| broken("JPEG", "its layout or its coding is not known"))
    }

    /// The components of each pixel as they are stored, for a TIFF file that says what they mean.
    pub fn components(&self) -> Result<Vec<u8>, FileError> {
        self.color_space()?.map_or(Ok(Vec::new()), |space| self.with_zune(space))
    }

    fn color_space(&self) -> Result<Option<ColorSpace>, FileError> {
        let bytes = self.with_tables();
        contained(|| {
            let mut decoder = self.zune(&bytes, ColorSpace::RGB);
            decoder.decode_headers().map_err(|error| broken("JPEG", error))?;
            Ok(decoder.input_colorspace())
        })
    }

    fn with_zune(&self, space: ColorSpace) -> Result<Vec<u8>, FileError> {
        contained(|| self.zune(&self.with_tables(), space).decode().map_err(|error| broken("JPEG", error)))
    }

    fn zune<'b>(&self, bytes: &'b [u8], space: ColorSpace) -> JpegDecoder<ZCursor<&'b [u8]>> {
        let options = DecoderOptions::new_fast().set_max_width(self.width()).set_max_height(self.height());
        let options = options.set_strict_mode(false).jpeg_set_out_colorspace(space);
        JpegDecoder::new_with_options(ZCursor::new(bytes), options)
    }

    /// Webcams leave the Huffman tables out, and do not always say so.
    fn with_tables(&self) -> Cow<'_, [u8]> {
        match self.headers.has_huffman_tables {
            true => Cow::from(&*self.bytes),
            false => [&self.bytes[..2], usual_tables::SEGMENT, &self.bytes[2..]].concat().into(),
        }
    }
}

/// Red, green and blue, from amounts of cyan, magenta, yellow and black ink.
#[cfg(feature = "files")]
pub(super) fn from_inks([cyan, magenta, yellow, black]: [u8; 4]) -> [u8; 3] {
    [cyan, magenta, yellow].map(|ink| (u16::from(!ink) * u16::from(!black) / 255) as u8)
}

#[cfg(test)]
mod tests {
    use jpeg_encoder::{ColorType, Encoder, SamplingFactor};

    use super::*;

    /// Smooth or noisy, of any size, quality and usual layout, and perhaps with restart markers.
    fn random_file(random: &mut fastrand::Rng) -> Vec<u8> {
        let (width, height, noise) = (random.u16(1..90), random.u16(1..70), random.u8(..));
        let (color, channels) = [(ColorType::Luma, 1), (ColorType::Rgb, 3)][random.usize(..2)];
        let samples = 0..usize::from(width * height) * channels;
        let pixels: Vec<u8> = samples.map(|at| ((at / 7) as u8).wrapping_add(random.u8(..=noise))).collect();
        let mut file = Vec::new();
        let mut encoder = Encoder::new(&mut file, random.u8(1..=100));
        let samplings = [SamplingFactor::F_1_1, SamplingFactor::F_2_1, SamplingFactor::F_2_2];
        encoder.set_sampling_factor(samplings[random.usize(..3)]);
        encoder.set_restart_interval(if random.bool() { random.u16(1..20) } else { 0 });
        encoder.set_progressive(random.bool());
        encoder.encode(&pixels, width, height, color).unwrap();
        file
    }

    #[test]
    fn luminance_equals_the_librarys_but_for_rounding() {
        let random = &mut fastrand::Rng::with_seed(20);
        // libjpeg's scans also refine their bits, which jpeg-encoder's never do.
        let refined = include_bytes!("../../../../fixtures/files/progressive-420.jpg").to_vec();
        for file in (0..300).map(|_| random_file(random)).chain([refined]) {
            let jpeg = Jpeg::open(&file).unwrap();
            let ours = component::luminance(&file, &jpeg.headers).unwrap();
            let theirs = jpeg.with_zune(ColorSpace::Luma).unwrap();
            assert_eq!(ours.len(), theirs.len());
            assert!(ours.iter().zip(theirs).all(|(ours, theirs)| ours.abs_diff(theirs) <= 1));
        }
    }

    #[test]
    fn every_layout_gives_its_colours() {
        use SamplingFactor::*;
        let (width, height) = (75, 53);
        let picture: Vec<u8> = (0..width * height)
            .flat_map(|at| [at % width * 3, at / width * 4, 200 - at % width].map(|own| own as u8))
            .collect();
        let inks: Vec<u8> = picture.chunks(3).flat_map(|rgb| [!rgb[0], !rgb[1], !rgb[2], 0]).collect();
        let sources = [(&picture, ColorType::Rgb), (&inks, ColorType::Cmyk), (&inks, ColorType::CmykAsYcck)];
        for (sampling, (pixels, color)) in [F_1_1, F_1_2, F_2_2, F_4_1, F_1_4, F_4_2, F_2_4]
            .into_iter()
            .flat_map(|own| sources.map(|source| (own, source)))
        {
            for (is_progressive, restarts) in [(false, 0), (false, 3), (true, 0)] {
                let mut file = Vec::new();
                let mut encoder = Encoder::new(&mut file, 98);
                encoder.set_sampling_factor(sampling);
                encoder.set_progressive(is_progressive);
                encoder.set_restart_interval(restarts);
                encoder.encode(pixels, width as u16, height as u16, color).unwrap();
                let ours = any_layout::rgb(&file, &Headers::read(&file).unwrap()).unwrap();
                let error: usize =
                    ours.iter().zip(&picture).map(|(ours, own)| usize::from(ours.abs_diff(*own))).sum();
                assert!(
                    ours.len() == picture.len() && error < 5 * ours.len(),
                    "{sampling:?} {color:?} {is_progressive}: {error}"
                );
            }
        }
    }

    #[test]
    fn a_damaged_file_is_declined_or_gives_a_whole_picture() {
        let random = &mut fastrand::Rng::with_seed(21);
        let mut declined = 0;
        for _ in 0..2000 {
            let mut file = random_file(random);
            let place = random.usize(..file.len());
            file[place] = random.u8(..);
            let Some(jpeg) = Jpeg::open(&file).ok().filter(|jpeg| jpeg.width() * jpeg.height() < 1 << 16)
            else {
                continue;
            };
            let colors = any_layout::rgb(&file, &jpeg.headers);
            assert!(colors.is_none_or(|colors| colors.len() == 3 * jpeg.width() * jpeg.height()));
            if !jpeg.headers.is_usual() {
                continue;
            }
            match component::luminance(&file, &jpeg.headers) {
                Some(pixels) => assert_eq!(pixels.len(), jpeg.width() * jpeg.height()),
                None => declined += 1,
            }
        }
        assert!(declined > 200, "{declined}");
    }
}
