//! Conversions of single pixels, which several formats share.

/// From grey, grey with alpha, RGB or RGBA.
pub(crate) fn to_rgba(samples: &[u8]) -> [u8; 4] {
    match *samples {
        [gray] => [gray, gray, gray, 255],
        [gray, alpha] => [gray, gray, gray, alpha],
        [red, green, blue] => [red, green, blue, 255],
        [red, green, blue, alpha, ..] => [red, green, blue, alpha],
        [] => [0; 4],
    }
}

/// One pixel drawn over another.
pub(crate) fn over(top: [u8; 4], bottom: [u8; 4]) -> [u8; 4] {
    let (top_share, bottom_share) = (u32::from(top[3]), u32::from(bottom[3]) * u32::from(!top[3]) / 255);
    let alpha = top_share + bottom_share;
    let mix = |channel: usize| {
        ((u32::from(top[channel]) * top_share + u32::from(bottom[channel]) * bottom_share) / alpha.max(1))
            as u8
    };
    [mix(0), mix(1), mix(2), alpha as u8]
}

/// Full-range BT.601, as JPEG and TIFF have it.
pub(crate) fn from_ycbcr([luma, blue, red]: [f32; 3]) -> [f32; 3] {
    let (blue, red) = (blue - 128.0, red - 128.0);
    [luma + 1.402 * red, luma - 0.344 * blue - 0.714 * red, luma + 1.772 * blue]
}
