//! A window of pixels, and the sender's use of it.

use std::cell::Cell;
use std::rc::Rc;

use minifb::{InputCallback, Key, ScaleMode, WindowOptions};

use crate::{WindowError, fullscreen};

/// A resizable window with a buffer of its own size, so that the system scales nothing.
pub(crate) struct Window {
    window: minifb::Window,
    escape: EscapeLatch,
    pub pixels: Vec<u32>,
    pub width: usize,
    pub height: usize,
}

/// Remembers that Esc was pressed. Polling would miss a tap that goes down and up between two frames.
#[derive(Clone, Default)]
struct EscapeLatch(Rc<Cell<bool>>);

impl InputCallback for EscapeLatch {
    fn add_char(&mut self, _: u32) {}

    fn set_key_state(&mut self, key: Key, is_down: bool) {
        self.0.set(self.0.get() || (key == Key::Escape && is_down));
    }
}

pub(crate) fn pixel([red, green, blue]: [u8; 3]) -> u32 {
    u32::from_be_bytes([0, red, green, blue])
}

fn check_display() -> Result<(), WindowError> {
    let needs_x11 = cfg!(not(any(target_os = "macos", target_os = "windows")));
    let lacks_display = needs_x11 && std::env::var_os("DISPLAY").is_none_or(|display| display.is_empty());
    if lacks_display { Err(WindowError::NoDisplay) } else { Ok(()) }
}

impl Window {
    /// Without a `size`, it fills the screen.
    pub fn open(title: &str, size: Option<[usize; 2]>) -> Result<Window, WindowError> {
        check_display()?;
        let failed = |error: Box<dyn std::error::Error>| WindowError::Failed(error.to_string());
        let [width, height] = size.map_or_else(fullscreen::screen_size, Ok).map_err(failed)?;
        let options = WindowOptions {
            resize: true,
            borderless: size.is_none(),
            title: size.is_some(),
            // On Windows, only this takes the title bar away, which would push the last rows off the screen.
            none: cfg!(windows) && size.is_none(),
            scale_mode: ScaleMode::UpperLeft,
            ..WindowOptions::default()
        };
        let mut window = minifb::Window::new(&title.replace('\0', ""), width, height, options)
            .map_err(|error| WindowError::Failed(format!("{error:?}")))?;
        if size.is_none() {
            window.set_cursor_visibility(false);
            fullscreen::fill_screen(&mut window).map_err(failed)?;
        }
        // The callers keep their own time.
        window.set_target_fps(0);
        let escape = EscapeLatch::default();
        window.set_input_callback(Box::new(escape.clone()));
        Ok(Window { window, escape, pixels: Vec::new(), width, height })
    }

    /// Starts a picture at the window's present size.
    pub fn clear(&mut self, color: u32) {
        let (width, height) = self.window.get_size();
        (self.width, self.height) = (width.max(1), height.max(1));
        self.pixels.clear();
        self.pixels.resize(self.width * self.height, color);
    }

    /// Fills whatever part of a rectangle is inside the window.
    pub fn fill(&mut self, left: usize, top: usize, width: usize, height: usize, color: u32) {
        let columns = left.min(self.width)..left.saturating_add(width).min(self.width);
        self.pixels
            .chunks_mut(self.width)
            .skip(top)
            .take(height)
            .for_each(|row| row[columns.clone()].fill(color));
    }

    pub fn present(&mut self) -> Result<(), WindowError> {
        self.window
            .update_with_buffer(&self.pixels, self.width, self.height)
            .map_err(|error| WindowError::Failed(format!("{error:?}")))
    }

    /// Handles waiting events, and says whether the window was closed or Esc pressed.
    pub fn is_dismissed(&mut self) -> bool {
        self.window.update();
        self.escape.0.get() || !self.window.is_open()
    }
}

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
        check_display()?;
        fullscreen::screen_size().map_err(|error| WindowError::Failed(error.to_string()))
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
        let (window, columns, modules) = (&mut self.0, side.max(1), rgb.as_chunks().0);
        let rows = modules.len().div_ceil(columns).max(1);
        window.clear(pixel([255; 3]));
        let scale = (window.width / columns).min(window.height / rows).max(1);
        let left = window.width.saturating_sub(columns * scale) / 2;
        let top = window.height.saturating_sub(rows * scale) / 2;
        let mut lines = window.pixels.chunks_mut(window.width).skip(top);
        for row in modules.chunks(columns) {
            let widened = row.iter().flat_map(|&color| std::iter::repeat_n(pixel(color), scale));
            let widened: Vec<u32> = widened.take(window.width - left).collect();
            lines
                .by_ref()
                .take(scale)
                .for_each(|line| line[left..][..widened.len()].copy_from_slice(&widened));
        }
        window.present()
    }

    /// Handles waiting events, and says whether the window was closed or Esc pressed.
    pub fn is_dismissed(&mut self) -> bool {
        self.0.is_dismissed()
    }
}
