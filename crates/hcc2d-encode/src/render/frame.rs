//! Where the modules lie in a picture, and how large that is. Lengths are in dots: a picture's pixels, or a printer's.

use super::error::{DOTS_PER_INCH, MODULE_MILLIMETRES};
use super::style::MILLIMETRES_PER_INCH;
use super::{RenderError, Size, Style};

/// Most label printers have this many dots an inch, and an office printer twice as many.
const USUAL_DPI: u32 = 300;

/// Without a physical size, a pixel has the size that CSS gives it.
const SCREEN_DPI: f64 = 96.0;

/// A caption's band is this share of the symbol's shorter side, and holds one line of the smallest font at least.
pub(super) const CAPTION_SHARE: f64 = 0.2;
const MIN_CAPTION_DOTS: u64 = 12;

pub(super) struct Frame {
    /// The dots along one module.
    pub scale: u64,
    /// The size of the symbol with its margin, and without the caption.
    pub size: [u64; 2],
    /// The top left of the quiet zone.
    pub origin: [u64; 2],
    pub caption_height: u64,
    /// Millimetres along a dot.
    pub dot: f64,
    /// Whether that length was asked for.
    pub is_physical: bool,
}

impl Style {
    /// Millimetres along one of the printer's dots, if there is a printer.
    pub(super) fn printer_dot(&self) -> Option<f64> {
        let dpi = self.dpi.or(matches!(self.size, Some(Size::Millimetres(_))).then_some(USUAL_DPI));
        dpi.map(|dpi| MILLIMETRES_PER_INCH / f64::from(dpi))
    }
}

impl Frame {
    /// For this many `modules` across and down, with the quiet zone.
    pub fn new(modules: [usize; 2], style: &Style) -> Result<Frame, RenderError> {
        if style.scale == 0 {
            return Err(RenderError::ZeroScale);
        }
        if let Some(size) = style.module_size.filter(|size| !MODULE_MILLIMETRES.contains(size)) {
            return Err(RenderError::ModuleSize(size));
        }
        if let Some(dpi) = style.dpi.filter(|dpi| !DOTS_PER_INCH.contains(dpi)) {
            return Err(RenderError::Dpi(dpi));
        }
        let module_size = style.module_size.filter(|_| style.size.is_none());
        let physical = style.printer_dot().or(module_size.map(|size| size / f64::from(style.scale)));
        let dot = physical.unwrap_or(MILLIMETRES_PER_INCH / SCREEN_DPI);
        let in_dots = |millimetres: f64| u64::from((millimetres / dot).round() as u32);
        let own_scale = module_size.map_or(style.scale.into(), |size| in_dots(size).max(1));
        let size = match style.size {
            Some(Size::Millimetres(sides)) => sides.map(in_dots),
            Some(Size::Pixels(sides)) => sides.map(u64::from),
            None => modules.map(|count| count as u64 * own_scale),
        };
        let tighter = usize::from(size[1] / (modules[1] as u64) < size[0] / modules[0] as u64);
        let scale = match size[tighter] / modules[tighter] as u64 {
            0 => return Err(RenderError::TooSmall { modules: modules[tighter], dots: size[tighter] }),
            scale => scale,
        };
        let band = ((size[0].min(size[1]) as f64 * CAPTION_SHARE) as u64).max(MIN_CAPTION_DOTS);
        Ok(Frame {
            scale,
            size,
            origin: [0, 1].map(|axis| (size[axis] - modules[axis] as u64 * scale) / 2),
            caption_height: if style.caption.is_some() { band } else { 0 },
            dot,
            is_physical: physical.is_some(),
        })
    }

    /// Width and height, with the caption.
    pub fn whole(&self) -> [u64; 2] {
        [self.size[0], self.size[1] + self.caption_height]
    }

    pub fn module_millimetres(&self) -> f64 {
        self.scale as f64 * self.dot
    }
}
