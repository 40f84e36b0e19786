//! One picture from a camera or a video.

use hcc2d_decode::{ImageView, PixelFormat, ViewError};

/// Pixels that are known to make a picture.
#[derive(Clone)]
pub struct Frame {
    data: Vec<u8>,
    width: usize,
    height: usize,
    stride: usize,
    format: PixelFormat,
}

impl std::fmt::Debug for Frame {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.view().fmt(formatter)
    }
}

impl Frame {
    /// A frame whose rows have no padding.
    pub fn new(data: Vec<u8>, width: usize, height: usize, format: PixelFormat) -> Result<Frame, ViewError> {
        Frame::with_stride(data, width, height, format, format.row_bytes(width))
    }

    pub(crate) fn with_stride(
        data: Vec<u8>,
        width: usize,
        height: usize,
        format: PixelFormat,
        stride: usize,
    ) -> Result<Frame, ViewError> {
        ImageView::with_stride(&data, width, height, format, stride)?;
        Ok(Frame { data, width, height, stride, format })
    }

    /// A few bytes from all over the frame, which tell cheaply whether a screen has changed.
    pub(crate) fn sample(&self) -> Vec<u8> {
        // The step is a prime, so that every column and channel is sampled.
        self.data.iter().step_by(251).copied().collect()
    }

    /// The pixels, for the decoder.
    pub fn view(&self) -> ImageView<'_> {
        ImageView::with_stride(&self.data, self.width, self.height, self.format, self.stride)
            .expect("checked when the frame was made")
    }
}
