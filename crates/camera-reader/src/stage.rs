//! The sender's window.

use crate::WindowError;
use crate::window::{Key, LINE, Window, pixel, screen_size};

/// A window that shows symbols with crisp modules of whole pixels, as large as fit.
pub struct Screen(Window);

impl std::fmt::Debug for Screen {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Screen({}×{})", self.0.width, self.0.height)
    }
}

impl Screen {
    /// The width and height of the display that [`open_full`](Self::open_full) fills, in pixels.
    pub fn size() -> Result<[usize; 2], WindowError> {
        screen_size()
    }

    /// Opens a square window of `side` pixels. On macOS, only the main thread may do this.
    pub fn open(title: &str, side: u16) -> Result<Screen, WindowError> {
        Screen::open_sized(title, side, side)
    }

    /// As [`open`](Self::open), in any shape.
    pub fn open_sized(title: &str, width: u16, height: u16) -> Result<Screen, WindowError> {
        Window::open(title, Some([width, height].map(|pixels| pixels.max(1).into()))).map(Screen)
    }

    /// As [`open`](Self::open), filling the screen.
    pub fn open_full(title: &str) -> Result<Screen, WindowError> {
        Window::open(title, None).map(Screen)
    }

    /// Shows rows of `side` modules, given as three bytes each, in the middle of the window.
    pub fn show(&mut self, side: usize, rgb: &[u8]) -> Result<(), WindowError> {
        self.show_captioned(side, rgb, "")
    }

    /// The same with a line of text along the bottom edge.
    pub fn show_captioned(&mut self, side: usize, rgb: &[u8], caption: &str) -> Result<(), WindowError> {
        let (window, columns, modules) = (&mut self.0, side.max(1), rgb.as_chunks().0);
        let rows = modules.len().div_ceil(columns).max(1);
        window.clear(pixel([255; 3]));
        let scale = (window.width / columns).min(window.height / rows).max(1);
        // Video shares one colour among 2×2 pixels. If the picture starts at an even pixel, those lie in one module.
        let left = window.width.saturating_sub(columns * scale) / 4 * 2;
        let top = window.height.saturating_sub(rows * scale) / 4 * 2;
        let mut lines = window.pixels.chunks_mut(window.width).skip(top);
        for row in modules.chunks(columns) {
            let widened = row.iter().flat_map(|&color| std::iter::repeat_n(pixel(color), scale));
            let widened: Vec<u32> = widened.take(window.width - left).collect();
            lines
                .by_ref()
                .take(scale)
                .for_each(|line| line[left..][..widened.len()].copy_from_slice(&widened));
        }
        window.write(caption, window.height.saturating_sub(LINE), pixel([0; 3]));
        window.present()
    }

    /// The next key that was pressed, up to the last call of [`is_dismissed`](Self::is_dismissed).
    pub fn next_key(&mut self) -> Option<Key> {
        self.0.next_key()
    }

    /// Handles waiting events, and says whether the window was closed or Esc pressed.
    pub fn is_dismissed(&mut self) -> bool {
        self.0.is_dismissed()
    }
}
