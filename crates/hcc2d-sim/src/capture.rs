//! The light, the optics, the sensor and the compression.

use image::{ImageBuffer, Rgb, RgbImage};
use imageproc::filter::gaussian_blur_f32;
use imageproc::noise::gaussian_noise_mut;
use jpeg_encoder::{ColorType, SamplingFactor};

use crate::{Artwork, Pose, between};

/// One simulated photograph. The default is sharp, evenly lit and free of noise.
#[derive(Clone, Debug)]
pub struct Capture {
    /// Decides the background, the noise, and where shadow and glare fall.
    pub seed: u64,
    /// Width and height. By default the picture is a little larger than the symbol.
    pub size: Option<[u32; 2]>,
    /// The geometry.
    pub pose: Pose,
    /// The deviation of the blur, in pixels.
    pub blur: f32,
    /// The light on each channel: exposure and colour cast together.
    pub light: [f32; 3],
    /// The share of the light that is lost from one side of the symbol to the other.
    pub gradient: f32,
    /// The share of the light that a hard shadow across the symbol takes.
    pub shadow: f32,
    /// The brightness of a reflection on the symbol, where white is one.
    pub glare: f32,
    /// A reflection that whites the symbol out: its place from the symbol's middle, and its radius, in sides.
    pub hot_spot: Option<([f32; 2], f32)>,
    /// The depth of the beat between a screen's pixels and the camera's.
    pub moire: f32,
    /// The deviation of the sensor's noise, in grey levels.
    pub noise: f64,
    /// Compresses as 4:2:0 JPEG of this quality.
    pub jpeg_quality: Option<u8>,
}

impl Default for Capture {
    fn default() -> Self {
        let pose = Pose::default();
        Capture {
            seed: 0,
            size: None,
            pose,
            blur: 0.0,
            light: [1.0; 3],
            gradient: 0.0,
            shadow: 0.0,
            glare: 0.0,
            hot_spot: None,
            moire: 0.0,
            noise: 0.0,
            jpeg_quality: None,
        }
    }
}

/// A gamma of two: close to sRGB, and quick.
fn linear(level: u8) -> f32 {
    (f32::from(level) / 255.0).powi(2)
}

impl Capture {
    /// The photograph of `artwork`.
    pub fn photograph(&self, artwork: &Artwork) -> RgbImage {
        let picture = self.uncompressed(artwork);
        self.jpeg_quality
            .map(|quality| recompressed(&picture, quality, SamplingFactor::F_2_2))
            .unwrap_or(picture)
    }

    /// The photograph as a JPEG file, with a comment that says that it is simulated.
    pub fn to_jpeg(&self, artwork: &Artwork) -> Vec<u8> {
        const COMMENT: &[u8] = b"\xFF\xFE\x00\x13Simulated capture";
        let file = jpeg(&self.uncompressed(artwork), self.jpeg_quality.unwrap_or(90));
        // The comment follows the JFIF header, which must come first.
        let header = 4 + usize::from(u16::from_be_bytes([file[4], file[5]]));
        [&file[..header], COMMENT, &file[header..]].concat()
    }

    fn uncompressed(&self, artwork: &Artwork) -> RgbImage {
        let side = artwork.side as f32;
        let [width, height] =
            self.size.unwrap_or([((side + 8.0) * self.pose.module_pixels * 1.55) as u32; 2]);
        let backwards = self.pose.backwards(side, [width as f32, height as f32]);
        let lighting = self.lighting(side);
        let mut radiance = ImageBuffer::from_fn(width, height, |x, y| {
            // Nine samples stand for the area of a pixel.
            let mut sum = [0.0; 3];
            for sample in 0..9 {
                let [u, v] = backwards(
                    x as f32 + (sample % 3) as f32 / 3.0 + 1.0 / 6.0,
                    y as f32 + (sample / 3) as f32 / 3.0 + 1.0 / 6.0,
                );
                let color = artwork.color_at(u, v).unwrap_or_else(|| self.background(x, y));
                sum = [0, 1, 2].map(|channel| sum[channel] + linear(color[channel]) / 9.0);
            }
            let (gain, glare) = lighting(backwards(x as f32, y as f32));
            let beat = |channel: usize| {
                if self.moire > 0.0 {
                    self.moire * (0.83 * x as f32 + 0.31 * y as f32 + 2.1 * channel as f32).sin()
                } else {
                    0.0
                }
            };
            Rgb([0, 1, 2]
                .map(|channel| (sum[channel] * gain * (1.0 + beat(channel)) + glare) * self.light[channel]))
        });
        if self.blur > 0.0 {
            radiance = gaussian_blur_f32(&radiance, self.blur);
        }
        let levels = radiance.iter().map(|light| (light.sqrt() * 255.0 + 0.5) as u8);
        let mut picture = RgbImage::from_raw(width, height, levels.collect()).expect("three bytes a pixel");
        if self.noise > 0.0 {
            gaussian_noise_mut(&mut picture, 0.5, self.noise, self.seed);
        }
        picture
    }

    /// The gain and the added glare at each place in the symbol.
    fn lighting(&self, side: f32) -> impl Fn([f32; 2]) -> (f32, f32) {
        let mut random = fastrand::Rng::with_seed(self.seed);
        let [gradient, shadow] = [(); 2].map(|()| between(&mut random, 0.0, std::f32::consts::TAU).sin_cos());
        let [edge, glare_x, glare_y] = [(); 3].map(|()| between(&mut random, -0.25, 0.25));
        move |place| {
            let [x, y] =
                place.map(
                    |modules| if modules.is_finite() { (modules / side - 0.5).clamp(-0.8, 0.8) } else { 0.8 },
                );
            let shaded = ((x * shadow.0 + y * shadow.1 - edge) * 25.0 + 0.5).clamp(0.0, 1.0);
            let gain = (1.0 - self.gradient * (0.5 + x * gradient.0 + y * gradient.1)).max(0.02)
                * (1.0 - self.shadow * shaded);
            let hot = |([at_x, at_y], radius): ([f32; 2], f32)| {
                3.0 * (-((x - at_x).hypot(y - at_y) / radius).powi(2)).exp()
            };
            (
                gain,
                self.hot_spot.map_or(0.0, hot)
                    + self.glare * (-((x - glare_x).powi(2) + (y - glare_y).powi(2)) / 0.04).exp(),
            )
        }
    }

    /// The background is tiles of random colours, whose edges make false finders for the search.
    fn background(&self, x: u32, y: u32) -> [u8; 3] {
        let tile = |size: u32| {
            fastrand::Rng::with_seed(
                self.seed ^ u64::from((x + y / 3) / size) << 20 ^ u64::from(y / size) << 40,
            )
            .u32(..)
            .to_le_bytes()
        };
        let (large, small) = (tile(97), tile(11));
        [0, 1, 2].map(|channel| 30 + large[3] / 3 + large[channel] / 8 + small[3] / 6)
    }
}

/// What is left of `picture` in a JPEG.
pub(crate) fn recompressed(picture: &RgbImage, quality: u8, sampling: SamplingFactor) -> RgbImage {
    let file = std::io::Cursor::new(sampled_jpeg(picture, quality, sampling));
    let pixels = zune_jpeg::JpegDecoder::new(file).decode().expect("our own JPEG");
    RgbImage::from_raw(picture.width(), picture.height(), pixels).expect("three bytes a pixel")
}

pub(crate) fn jpeg(picture: &RgbImage, quality: u8) -> Vec<u8> {
    sampled_jpeg(picture, quality, SamplingFactor::F_2_2)
}

fn sampled_jpeg(picture: &RgbImage, quality: u8, sampling: SamplingFactor) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = jpeg_encoder::Encoder::new(&mut file, quality);
    encoder.set_sampling_factor(sampling);
    encoder
        .encode(picture, picture.width() as u16, picture.height() as u16, ColorType::Rgb)
        .expect("a picture of a legal size");
    file
}
