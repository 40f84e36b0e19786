//! Text for a true-colour terminal.

use super::{Canvas, RenderError, Style};
use crate::Symbol;

impl Symbol {
    /// Lines of half blocks with colour escapes: one column and half a line for each module.
    pub fn to_terminal(&self, style: &Style) -> Result<String, RenderError> {
        let canvas = Canvas::new(self, style)?;
        let rgb: Vec<String> =
            canvas.colors.iter().map(|[red, green, blue]| format!("{red};{green};{blue}")).collect();
        let mut text = String::new();
        for y in (0..canvas.side).step_by(2) {
            let cells: Vec<(u8, u8)> = canvas.row(y).into_iter().zip(canvas.row(y + 1)).collect();
            for run in cells.chunk_by(|a, b| a == b) {
                let (upper, lower) = (&rgb[usize::from(run[0].0)], &rgb[usize::from(run[0].1)]);
                text += &format!("\x1B[38;2;{upper};48;2;{lower}m{}", "▀".repeat(run.len()));
            }
            text += "\x1B[0m\n";
        }
        Ok(text)
    }
}
