//! The two ends of a transfer.

use hcc2d::{Broadcast, NamedFile, bindings};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::error::Thrown;
use crate::writing::Picture;

#[wasm_bindgen]
pub struct Sender(Broadcast);

#[wasm_bindgen]
impl Sender {
    #[wasm_bindgen(constructor)]
    pub fn new(name: &str, content: Vec<u8>, options: &str, now: u32) -> Result<Sender, Thrown> {
        Ok(Sender(Broadcast::new(&NamedFile::new(name, content), &bindings::send_options(options, now)?)?))
    }

    pub fn screen_count(&self) -> usize {
        self.0.screen_count()
    }

    pub fn needed_screens(&self) -> usize {
        self.0.needed_screens()
    }

    pub fn warnings(&self) -> Vec<String> {
        self.0.warnings().into()
    }

    pub fn screen(&self, number: usize, options: &str) -> Result<Picture, Thrown> {
        Ok(Picture(self.0.screen(number)?.to_pixels(&bindings::style(options)?)?))
    }
}

#[wasm_bindgen]
#[derive(Default)]
pub struct Receiver(bindings::Receiver);

#[wasm_bindgen]
impl Receiver {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Receiver {
        Receiver::default()
    }

    pub fn take(&mut self, payload: &[u8], seconds: Option<f64>) -> String {
        self.0.take(payload, seconds)
    }

    pub fn completed_name(&self) -> String {
        self.0.completed.as_ref().map(|file| file.name.clone()).unwrap_or_default()
    }

    pub fn take_completed(&mut self) -> Vec<u8> {
        self.0.completed.take().map(|file| file.content).unwrap_or_default()
    }

    pub fn progress(&self, seconds: Option<f64>) -> String {
        self.0.progress(seconds)
    }

    pub fn forget(&mut self, transfer_id: &str) {
        self.0.forget(transfer_id);
    }
}

#[wasm_bindgen]
pub struct Backup(hcc2d::Backup);

#[wasm_bindgen]
impl Backup {
    #[wasm_bindgen(constructor)]
    pub fn new(name: &str, content: Vec<u8>, options: &str, now: u32) -> Result<Backup, Thrown> {
        Ok(Backup(hcc2d::Backup::new(
            &NamedFile::new(name, content),
            &bindings::paper_options(options, now)?,
        )?))
    }

    pub fn sheets(&self) -> usize {
        self.0.sheets()
    }

    pub fn needed_sheets(&self) -> usize {
        self.0.needed_sheets()
    }

    pub fn warnings(&self) -> Vec<String> {
        self.0.warnings().into()
    }

    pub fn needs_color(&self) -> bool {
        self.0.needs_color()
    }

    pub fn pdf(&self) -> Result<Vec<u8>, Thrown> {
        Ok(self.0.to_pdf()?)
    }
}

/// The size of the largest file that can be sent.
#[wasm_bindgen]
pub fn max_file_bytes() -> usize {
    hcc2d::MAX_FILE_BYTES
}
