//! What a camera's buffer really holds, which is not always what was announced.
//!
//! On Linux nokhwa hands over the whole mapped buffer, with whatever follows the frame. On macOS it
//! announces 4:2:0 as YUYV, and keeps the padding at the end of each row.

use hcc2d_decode::PixelFormat;
use hcc2d_picture::jpeg::Jpeg;

use crate::Frame;

/// Rows are padded to a multiple of at least this, and by less than [`MAX_ROW_PADDING`].
const ROW_ALIGNMENT: usize = 16;
const MAX_ROW_PADDING: usize = 256;

/// Buffers are rounded up to whole memory pages.
const PAGE_BYTES: usize = 16_384;

/// Above any camera's mode. A frame that claims more is corrupt.
const MAX_JPEG_PIXELS: usize = 1 << 26;

pub(super) struct RawFrame {
    pub bytes: Vec<u8>,
    pub width: usize,
    pub height: usize,
    /// `None` for MJPEG.
    pub announced: Option<PixelFormat>,
    /// The stride that the driver states. If there is none, it is worked out from the buffer's length.
    pub stride: Option<usize>,
}

impl RawFrame {
    /// `None` for a short or corrupt frame.
    pub fn interpret(self) -> Option<Frame> {
        if let Some(frame) =
            self.bytes.starts_with(&[0xFF, 0xD8, 0xFF]).then(|| decode_jpeg(&self.bytes)).flatten()
        {
            return Some(frame);
        }
        // An MJPEG buffer is often the size of a YUYV frame, so a corrupt one must not be taken for that.
        let announced = self.announced?;
        if let Some(stride) = self.stride.filter(|&stride| stride >= announced.row_bytes(self.width)) {
            return Frame::with_stride(self.bytes, self.width, self.height, announced, stride).ok();
        }
        let others = [PixelFormat::Yuyv, PixelFormat::Nv12, PixelFormat::Bgra, PixelFormat::Rgb];
        let by_size = std::iter::once(announced)
            .chain(others)
            .find_map(|format| Some((format, self.stride_as(format)?)));
        let (format, stride) = by_size.unwrap_or((announced, announced.row_bytes(self.width)));
        Frame::with_stride(self.bytes, self.width, self.height, format, stride).ok()
    }

    /// The stride, if the buffer is just the size of a frame in `format`.
    fn stride_as(&self, format: PixelFormat) -> Option<usize> {
        let (row, rows, length) = (format.row_bytes(self.width), format.rows(self.height), self.bytes.len());
        let stride = length.checked_div(rows)?;
        let is_padded = length % rows == 0
            && stride % ROW_ALIGNMENT == 0
            && (row..row + MAX_ROW_PADDING).contains(&stride);
        let excess = length.checked_sub(row * rows)?;
        if is_padded { Some(stride) } else { (excess < PAGE_BYTES.min(row * rows / 8 + 1)).then_some(row) }
    }
}

fn decode_jpeg(bytes: &[u8]) -> Option<Frame> {
    let jpeg = Jpeg::open(bytes).ok().filter(|jpeg| jpeg.width() * jpeg.height() <= MAX_JPEG_PIXELS)?;
    Frame::new(jpeg.rgb().ok()?, jpeg.width(), jpeg.height(), PixelFormat::Rgb).ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use PixelFormat::{Bgr, Bgra, Nv12, Yuyv};

    fn format_of(bytes: Vec<u8>, announced: Option<PixelFormat>) -> Option<PixelFormat> {
        RawFrame { bytes, width: 360, height: 240, announced, stride: None }
            .interpret()
            .map(|frame| frame.view().format())
    }

    #[test]
    fn the_size_overrules_the_announced_format() {
        let pixels = 360 * 240;
        assert_eq!(format_of(vec![0; 2 * pixels], Some(Yuyv)), Some(Yuyv));
        assert_eq!(format_of(vec![0; 2 * pixels + 3328], Some(Yuyv)), Some(Yuyv));
        assert_eq!(format_of(vec![0; 3 * pixels], Some(Bgr)), Some(Bgr));
        assert_eq!(format_of(vec![0; 3 * pixels / 2], Some(Yuyv)), Some(Nv12));
        assert_eq!(format_of(vec![0; 4 * pixels], Some(Yuyv)), Some(Bgra));
        assert_eq!(format_of(vec![0; 2 * pixels - 1], Some(Yuyv)), None);
        assert_eq!(format_of(Vec::new(), Some(Yuyv)), None);
        assert_eq!(
            RawFrame { bytes: vec![0; 768 * 240], width: 360, height: 240, announced: None, stride: None }
                .stride_as(Yuyv),
            Some(768)
        );
    }

    #[test]
    fn the_drivers_stride_holds_in_a_buffer_that_is_rounded_up_to_pages() {
        let mut bytes = [vec![200; 1600], vec![0; 64]].concat().repeat(600);
        bytes.resize(bytes.len().next_multiple_of(4096), 0);
        let raw = RawFrame { bytes, width: 800, height: 600, announced: Some(Yuyv), stride: Some(1664) };
        let rgb = raw.interpret().unwrap().view().to_rgb(800, 600);
        assert!(rgb.chunks(3).all(|pixel| pixel == &rgb[..3]));
    }

    #[test]
    fn jpeg_is_decoded_whatever_was_announced_or_follows_it() {
        let mut jpeg = Vec::new();
        jpeg_encoder::Encoder::new(&mut jpeg, 90)
            .encode(&[90; 360 * 240 * 3], 360, 240, jpeg_encoder::ColorType::Rgb)
            .unwrap();
        assert_eq!(format_of(jpeg[..40].to_vec(), None), None);
        jpeg.resize(2 * 360 * 240, 0xAB);
        assert_eq!(format_of(jpeg.clone(), None), Some(PixelFormat::Rgb));
        assert_eq!(format_of(jpeg, Some(Yuyv)), Some(PixelFormat::Rgb));
    }
}
