//! Borrowed pixels in the formats that files and cameras deliver.

use super::interpolate::{Raster, interpolate};
use crate::geometry::Point;

/// Pixel offsets must fit the 32-bit lanes of the vector code.
const MAX_BYTES: usize = i32::MAX as usize;

/// Coordinates are `f32`, which places them to 1/256 of a pixel up to here.
const MAX_SIDE: usize = 1 << 16;

/// How the bytes of a picture are arranged. Every sample has eight bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PixelFormat {
    /// Luminance alone.
    Gray,
    /// Red, green, blue.
    Rgb,
    /// Red, green, blue and a byte that is ignored.
    Rgba,
    /// Blue, green, red.
    Bgr,
    /// Blue, green, red and a byte that is ignored.
    Bgra,
    /// Y, U, V for each pixel.
    Yuv,
    /// Y, U, Y, V for each two pixels.
    Yuyv,
    /// A plane of Y, then U, V pairs for each 2×2 pixels, with the same stride.
    Nv12,
    /// A plane of Y, then a plane of U and one of V for each 2×2 pixels, with half the stride.
    I420,
}

impl PixelFormat {
    /// Bytes in a row without padding.
    pub fn row_bytes(self, width: usize) -> usize {
        match self {
            PixelFormat::Gray => width,
            PixelFormat::Rgb | PixelFormat::Bgr | PixelFormat::Yuv => width.saturating_mul(3),
            PixelFormat::Rgba | PixelFormat::Bgra => width.saturating_mul(4),
            PixelFormat::Yuyv => width.div_ceil(2).saturating_mul(4),
            PixelFormat::Nv12 | PixelFormat::I420 => width.div_ceil(2).saturating_mul(2),
        }
    }

    /// Rows of bytes in a picture of `height` pixels.
    pub fn rows(self, height: usize) -> usize {
        match self {
            PixelFormat::Nv12 | PixelFormat::I420 => height.saturating_add(height.div_ceil(2)),
            _ => height,
        }
    }
}

/// Why bytes are not the picture that they are said to be.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message names its fields")]
pub enum ViewError {
    #[error("a picture has 1 to {MAX_SIDE} pixels a side and under 2 GiB, and this is {width}×{height}")]
    Size { width: usize, height: usize },
    #[error("a row needs {needed} bytes, and the stride is {stride}")]
    Stride { needed: usize, stride: usize },
    #[error("the picture needs {needed} bytes, and the buffer has {available}")]
    TooShort { needed: usize, available: usize },
}

/// A picture in somebody else's buffer.
#[derive(Clone, Copy)]
pub struct ImageView<'a> {
    pub(crate) data: &'a [u8],
    pub(crate) stride: usize,
    width: usize,
    height: usize,
    format: PixelFormat,
}

impl std::fmt::Debug for ImageView<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "ImageView({}×{} {:?})", self.width, self.height, self.format)
    }
}

impl<'a> ImageView<'a> {
    /// A view of rows that follow each other without padding.
    pub fn new(data: &'a [u8], width: usize, height: usize, format: PixelFormat) -> Result<Self, ViewError> {
        Self::with_stride(data, width, height, format, format.row_bytes(width))
    }

    /// A view of rows that start `stride` bytes apart.
    pub fn with_stride(
        data: &'a [u8],
        width: usize,
        height: usize,
        format: PixelFormat,
        stride: usize,
    ) -> Result<Self, ViewError> {
        let row = format.row_bytes(width);
        // The last row needs no padding. In I420 it is two rows of V, and the first of them does.
        let last_row = if format == PixelFormat::I420 { row.midpoint(stride) } else { row };
        let needed = format.rows(height).saturating_sub(1).saturating_mul(stride).saturating_add(last_row);
        if width.min(height) == 0 || width.max(height) > MAX_SIDE || needed.max(stride) > MAX_BYTES {
            return Err(ViewError::Size { width, height });
        }
        if stride < row {
            return Err(ViewError::Stride { needed: row, stride });
        }
        let data = data.get(..needed).ok_or(ViewError::TooShort { needed, available: data.len() })?;
        Ok(ImageView { data, width, height, stride, format })
    }

    /// Pixels across.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Pixels down.
    pub fn height(&self) -> usize {
        self.height
    }

    /// How the bytes are arranged.
    pub fn format(&self) -> PixelFormat {
        self.format
    }

    /// The picture at another size, three bytes a pixel, for showing it.
    pub fn to_rgb(&self, width: usize, height: usize) -> Vec<u8> {
        let scale =
            |index: usize, ours: usize, theirs: usize| (index as f32 + 0.5) * ours as f32 / theirs as f32;
        let mut channels = [(); 3].map(|()| vec![0.0; width]);
        let mut pixels = Vec::with_capacity(width * height * 3);
        for y in 0..height {
            let y = scale(y, self.height, height);
            let row: Vec<Point> = (0..width).map(|x| Point { x: scale(x, self.width, width), y }).collect();
            self.colors_at(&row, channels.each_mut().map(Vec::as_mut_slice));
            pixels
                .extend((0..width).flat_map(|x| channels.each_ref().map(|channel| (channel[x] + 0.5) as u8)));
        }
        pixels
    }

    /// Red, green and blue at each of `places`.
    pub(crate) fn colors_at(&self, places: &[Point], [red, green, blue]: [&mut [f32]; 3]) {
        let Self { data, stride, width, height, format } = *self;
        let pixels = |step| Raster { data, stride, width, height, step, scale: [1.0; 2] };
        let halves = Raster { width: width.div_ceil(2), scale: [0.5, 1.0], ..pixels(4) };
        match format {
            PixelFormat::Gray => interpolate(&pixels(1), [0; 3], places, [red, green, blue]),
            PixelFormat::Rgb | PixelFormat::Rgba => {
                interpolate(&pixels(format.row_bytes(1)), [0, 1, 2], places, [red, green, blue])
            }
            PixelFormat::Bgr | PixelFormat::Bgra => {
                interpolate(&pixels(format.row_bytes(1)), [2, 1, 0], places, [red, green, blue])
            }
            PixelFormat::Yuv => {
                interpolate(&pixels(3), [0, 1, 2], places, [red, green, blue]);
                convert_in_place(red, green, blue);
            }
            PixelFormat::Yuyv => {
                interpolate(&pixels(2), [0], places, [red]);
                interpolate(&halves, [1, 3], places, [green, blue]);
                convert_in_place(red, green, blue);
            }
            PixelFormat::Nv12 => {
                let chroma = Raster {
                    data: &data[height * stride..],
                    height: height.div_ceil(2),
                    step: 2,
                    scale: [0.5; 2],
                    ..halves
                };
                interpolate(&pixels(1), [0], places, [red]);
                interpolate(&chroma, [0, 1], places, [green, blue]);
                convert_in_place(red, green, blue);
            }
            PixelFormat::I420 => {
                let (half_stride, half_height) = (stride / 2, height.div_ceil(2));
                let chroma = |plane: usize| Raster {
                    data: &data[height * stride + plane * half_height * half_stride..],
                    height: half_height,
                    stride: half_stride,
                    step: 1,
                    scale: [0.5; 2],
                    ..halves
                };
                interpolate(&pixels(1), [0], places, [red]);
                interpolate(&chroma(0), [0], places, [green]);
                interpolate(&chroma(1), [0], places, [blue]);
                convert_in_place(red, green, blue);
            }
        }
    }
}

/// BT.601. Another matrix or range only shifts the colours, which the palette strips undo.
fn yuv_to_rgb([y, u, v]: [f32; 3]) -> [f32; 3] {
    let (u, v) = (u - 128.0, v - 128.0);
    [y + 1.402 * v, y - 0.344 * u - 0.714 * v, y + 1.772 * u]
}

fn convert_in_place(first: &mut [f32], second: &mut [f32], third: &mut [f32]) {
    for index in 0..first.len() {
        [first[index], second[index], third[index]] = yuv_to_rgb([first[index], second[index], third[index]]);
    }
}

#[cfg(feature = "image")]
impl<'a> TryFrom<&'a image::RgbImage> for ImageView<'a> {
    type Error = ViewError;
    fn try_from(image: &'a image::RgbImage) -> Result<Self, ViewError> {
        ImageView::new(image, image.width() as usize, image.height() as usize, PixelFormat::Rgb)
    }
}

#[cfg(feature = "image")]
impl<'a> TryFrom<&'a image::GrayImage> for ImageView<'a> {
    type Error = ViewError;
    fn try_from(image: &'a image::GrayImage) -> Result<Self, ViewError> {
        ImageView::new(image, image.width() as usize, image.height() as usize, PixelFormat::Gray)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn impossible_views_are_refused() {
        let error = |length, width, height, stride| {
            ImageView::with_stride(&vec![0; length], width, height, PixelFormat::Nv12, stride)
                .map(|_| ())
                .err()
        };
        assert_eq!(error(24, 4, 4, 4), None);
        assert_eq!(error(23, 4, 4, 4), Some(ViewError::TooShort { needed: 24, available: 23 }));
        assert_eq!(error(24, 4, 4, 3), Some(ViewError::Stride { needed: 4, stride: 3 }));
        assert_eq!(error(24, 0, 4, 4), Some(ViewError::Size { width: 0, height: 4 }));
        assert!(matches!(error(24, usize::MAX, usize::MAX, usize::MAX), Some(ViewError::Size { .. })));
    }
}
