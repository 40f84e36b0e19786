//! A window of pixels, with text and a few keys.

use std::cell::RefCell;
use std::collections::{HashSet, VecDeque};
use std::rc::Rc;

use font8x8::{BASIC_FONTS, LATIN_FONTS, UnicodeFonts};
use minifb::{InputCallback, ScaleMode, WindowOptions};

use crate::{WindowError, displays, fullscreen};

/// The font's eight pixels, doubled.
const LETTER: usize = 16;
pub(crate) const LINE: usize = LETTER + 8;

/// At most this many key presses wait to be fetched. Further ones are forgotten.
const MAX_WAITING_KEYS: usize = 16;

/// A resizable window with a buffer of its own size, so that the system scales nothing.
pub(crate) struct Window {
    window: minifb::Window,
    keyboard: Keyboard,
    pub pixels: Vec<u32>,
    pub width: usize,
    pub height: usize,
}

/// A key that steers a sender.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it")]
pub enum Key {
    Up,
    Down,
    Space,
}

/// Remembers what was pressed. Polling would miss a tap that goes down and up between two frames.
#[derive(Clone, Default)]
struct Keyboard(Rc<RefCell<Presses>>);

#[derive(Default)]
struct Presses {
    has_escape: bool,
    waiting: VecDeque<Key>,
    held: HashSet<minifb::Key>,
}

impl InputCallback for Keyboard {
    fn add_char(&mut self, _: u32) {}

    fn set_key_state(&mut self, key: minifb::Key, is_down: bool) {
        let mut presses = self.0.borrow_mut();
        if !is_down {
            presses.held.remove(&key);
        } else if presses.held.insert(key) {
            match key {
                minifb::Key::Escape => presses.has_escape = true,
                minifb::Key::Up => presses.waiting.push_back(Key::Up),
                minifb::Key::Down => presses.waiting.push_back(Key::Down),
                minifb::Key::Space => presses.waiting.push_back(Key::Space),
                _ => {}
            }
            presses.waiting.truncate(MAX_WAITING_KEYS);
        }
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

/// The width and height of the main display.
pub(crate) fn screen_size() -> Result<[usize; 2], WindowError> {
    check_display()?;
    let displays = displays().map_err(|error| WindowError::Failed(error.to_string()))?;
    let area = displays.first().ok_or(WindowError::NoDisplay)?.area;
    Ok([area.width.into(), area.height.into()])
}

impl Window {
    /// Without a `size`, it fills the screen.
    pub fn open(title: &str, size: Option<[usize; 2]>) -> Result<Window, WindowError> {
        check_display()?;
        let failed = |error: Box<dyn std::error::Error>| WindowError::Failed(error.to_string());
        let [width, height] = size.map_or_else(screen_size, Ok)?;
        let options = WindowOptions {
            resize: true,
            borderless: size.is_none(),
            title: size.is_some(),
            // On Windows, only this option removes the title bar, which would push the last rows off the screen.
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
        // The callers set their own pace.
        window.set_target_fps(0);
        let keyboard = Keyboard::default();
        window.set_input_callback(Box::new(keyboard.clone()));
        Ok(Window { window, keyboard, pixels: Vec::new(), width, height })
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

    /// The font has Latin letters only. Others show as question marks.
    pub fn write(&mut self, text: &str, top: usize, color: u32) {
        for (place, letter) in text.chars().take(self.width / LETTER).enumerate() {
            let glyph = BASIC_FONTS
                .get(letter)
                .or_else(|| LATIN_FONTS.get(letter))
                .or_else(|| BASIC_FONTS.get('?'))
                .unwrap_or_default();
            for (x, y) in (0..64).map(|dot| (dot % 8, dot / 8)).filter(|&(x, y)| glyph[y] >> x & 1 == 1) {
                self.fill(4 + place * LETTER + 2 * x, top + 4 + 2 * y, 2, 2, color);
            }
        }
    }

    pub fn present(&mut self) -> Result<(), WindowError> {
        self.window
            .update_with_buffer(&self.pixels, self.width, self.height)
            .map_err(|error| WindowError::Failed(format!("{error:?}")))
    }

    /// Handles waiting events, and says whether the window was closed or Esc pressed.
    pub fn is_dismissed(&mut self) -> bool {
        self.window.update();
        self.keyboard.0.borrow().has_escape || !self.window.is_open()
    }

    pub fn next_key(&mut self) -> Option<Key> {
        self.keyboard.0.borrow_mut().waiting.pop_front()
    }
}
