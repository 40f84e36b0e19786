//! A symbol with its quiet zone and colours: what every kind of picture is drawn from.

use hcc2d_spec::Mode;

use super::caption::Caption;
use super::error::{MAX_QUIET_ZONE, MAX_SIDE_PIXELS};
use super::frame::Frame;
use super::{Color, RenderError, Style};
use crate::Symbol;

/// One or more symbols with their quiet zones, and a style that has been checked.
pub(super) struct Canvas {
    pub colors: Vec<[u8; 3]>,
    /// Whether the last colour is transparent.
    pub is_clear: bool,
    /// In modules.
    pub width: usize,
    pub height: usize,
    /// A palette index for each module, row by row.
    pub modules: Vec<u8>,
    pub frame: Frame,
    pub caption: Option<Caption>,
}

fn colors(mode: Mode, style: &Style) -> Result<Vec<[u8; 3]>, RenderError> {
    let mut colors = style.palette.colors(mode)?.to_vec();
    if mode.is_colored() && style.dark.or(style.light).is_some() {
        return Err(RenderError::HasOwnColors(mode));
    }
    for (color, chosen) in colors.iter_mut().zip([style.dark, style.light]) {
        if let Some(Color::Rgb(chosen)) = chosen {
            *color = chosen;
        }
    }
    if style.light == Some(Color::Transparent) && colors[0] == colors[1] {
        // A white symbol is meant for a dark ground, so it is shown on black.
        colors[1] = [0; 3];
    }
    let is_visible = style.dark != Some(Color::Transparent) && colors[0] != colors[1];
    is_visible.then_some(colors).ok_or(RenderError::NoContrast)
}

impl Canvas {
    pub fn new(symbol: &Symbol, style: &Style) -> Result<Self, RenderError> {
        Canvas::tiled(std::slice::from_ref(symbol), 1, style)
    }

    /// Symbols of one version, at least one, in rows of `columns`. Neighbours share a quiet zone.
    pub fn tiled(symbols: &[Symbol], columns: usize, style: &Style) -> Result<Self, RenderError> {
        if style.quiet_zone > MAX_QUIET_ZONE {
            return Err(RenderError::QuietZone(style.quiet_zone));
        }
        let colors = colors(symbols[0].mode(), style)?;
        let (side, margin) = (symbols[0].side(), style.quiet_zone as usize);
        let [across, down] = [side + margin, symbols[0].height() + margin];
        let (width, height) = (margin + columns * across, margin + symbols.len().div_ceil(columns) * down);
        if width.max(height) as u64 > MAX_SIDE_PIXELS {
            return Err(RenderError::TooLarge(width.max(height) as u64 * u64::from(style.scale)));
        }
        let mut modules = vec![colors.len() as u8 - 1; width * height];
        for (place, symbol) in symbols.iter().enumerate() {
            let first = (margin + place / columns * down) * width + margin + place % columns * across;
            for (row, own) in modules[first..].chunks_mut(width).zip(symbol.modules().chunks(side)) {
                row[..side].copy_from_slice(own);
            }
        }
        let frame = Frame::new([width, height], style)?;
        let caption = style.caption.as_ref().map(|text| Caption::new(text, &frame)).transpose()?;
        let is_clear = style.light == Some(Color::Transparent);
        Ok(Canvas { colors, is_clear, width, height, modules, frame, caption })
    }

    pub fn white(&self) -> u8 {
        self.colors.len() as u8 - 1
    }

    pub fn rows(&self) -> std::slice::Chunks<'_, u8> {
        self.modules.chunks(self.width)
    }

    /// The horizontal runs of one palette index, as [x, y, length].
    fn runs(&self, index: u8) -> Vec<[usize; 3]> {
        let mut runs = Vec::new();
        for (y, row) in self.rows().enumerate() {
            let mut x = 0;
            for run in row.chunk_by(|a, b| a == b) {
                runs.extend((run[0] == index).then_some([x, y, run.len()]));
                x += run.len();
            }
        }
        runs
    }

    /// Each colour but white, which is the background, with its runs.
    pub fn inks(&self) -> impl Iterator<Item = ([u8; 3], Vec<[usize; 3]>)> {
        (0..self.white()).map(|index| (self.colors[usize::from(index)], self.runs(index)))
    }

    /// Width and height.
    pub fn pixels(&self) -> Result<[usize; 2], RenderError> {
        match self.frame.whole() {
            [width, height] if width.max(height) > MAX_SIDE_PIXELS => {
                Err(RenderError::TooLarge(width.max(height)))
            }
            sides => Ok(sides.map(|side| side as usize)),
        }
    }

    /// Calls `take` with each row of pixels as palette indices, and with the number of times that it repeats.
    pub fn paint<E>(&self, mut take: impl FnMut(&[u8], usize) -> Result<(), E>) -> Result<(), E> {
        let Frame { scale, size: [width, height], origin: [left, top], caption_height, .. } = self.frame;
        let [scale, width, height, left, top] = [scale, width, height, left, top].map(|dots| dots as usize);
        let mut row = vec![self.white(); width];
        take(&row, top)?;
        for modules in self.rows() {
            row[left..].chunks_mut(scale).zip(modules).for_each(|(pixels, &index)| pixels.fill(index));
            take(&row, scale)?;
        }
        row.fill(self.white());
        take(&row, height - top - self.height * scale)?;

        let mut band = vec![self.white(); width * caption_height as usize];
        let squares = self.caption.iter().flat_map(|own| own.lines.iter().flat_map(|line| own.squares(line)));
        for [x, y, side] in squares.map(|square| square.map(|dots| dots as usize)) {
            band.chunks_mut(width).skip(y - height).take(side).for_each(|row| row[x..x + side].fill(0));
        }
        band.chunks(width).try_for_each(|row| take(row, 1))
    }
}
