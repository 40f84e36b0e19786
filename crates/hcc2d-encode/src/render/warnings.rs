//! What may keep a drawn symbol from being read.

use super::{Canvas, Color, RenderError, Style};
use crate::Symbol;

/// ISO/IEC 15415 gives a lower difference in reflectance a grade below C.
const MIN_CONTRAST: f64 = 0.4;

/// With fewer of a printer's dots along a module, the spread of one dot changes it too much. The first is for
/// black, the second for colour.
const MIN_DOTS: [u64; 2] = [3, 4];

/// Most phones cannot focus closely enough for smaller modules.
const MIN_MILLIMETRES: f64 = 0.2;

/// The share of the light that a colour reflects.
fn luminance(color: [u8; 3]) -> f64 {
    let [red, green, blue] = color.map(|shade| (f64::from(shade) / 255.0).powi(2));
    0.2126 * red + 0.7152 * green + 0.0722 * blue
}

impl Symbol {
    /// Warnings about drawing it in this style, such as for poor contrast or too small modules.
    pub fn warnings(&self, style: &Style) -> Result<Vec<String>, RenderError> {
        let canvas = Canvas::new(self, style)?;
        let contrast = luminance(canvas.colors[usize::from(canvas.white())]) - luminance(canvas.colors[0]);
        let (dots, millimetres) = (canvas.frame.scale, canvas.frame.module_millimetres());
        let (least, has_printer) =
            (MIN_DOTS[usize::from(self.mode().is_colored())], style.printer_dot().is_some());
        let mut warnings = Vec::new();
        if contrast.abs() < MIN_CONTRAST {
            let ground = if style.light == Some(Color::Transparent) { " on white" } else { "" };
            warnings.push(format!(
                "the contrast is poor: {:.0}%{ground}, where readers expect 40% or more",
                100.0 * contrast.abs()
            ));
        } else if contrast < 0.0 {
            warnings.push("the symbol is light on dark, which not every reader takes".into());
        }
        if has_printer && (dots < least || millimetres < MIN_MILLIMETRES) {
            warnings.push(format!(
                "the modules are too small to print well: {millimetres:.2} mm, and {dots} of the printer's dots where {least} are needed; choose a larger size, a lower level or less text"
            ));
        }
        if let Some(letter) = canvas.caption.and_then(|caption| caption.missing_letter()) {
            warnings.push(format!(
                "the caption has {letter:?}, which only SVG shows; PNG and PDF have \"?\" in its place"
            ));
        }
        Ok(warnings)
    }
}
