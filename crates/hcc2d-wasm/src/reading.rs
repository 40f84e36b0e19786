//! Pictures and frames in, reports out.

use hcc2d::ImageView;
use hcc2d::bindings::{self, Collector};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::error::Thrown;

/// Half of what WebAssembly can address, and room for a JPEG of 108 megapixels.
const MEMORY_LIMIT: u64 = 2 << 30;

fn view<'a>(data: &'a [u8], width: usize, height: usize, format: &str) -> Result<ImageView<'a>, Thrown> {
    Ok(ImageView::new(data, width, height, bindings::pixel_format(format)?)?)
}

fn reader(options: &str) -> Result<hcc2d::Reader, Thrown> {
    Ok(bindings::reader(options)?.memory_limit(MEMORY_LIMIT))
}

#[wasm_bindgen]
pub struct Reader {
    reader: hcc2d::Reader,
    collector: Collector,
}

#[wasm_bindgen]
impl Reader {
    #[wasm_bindgen(constructor)]
    pub fn new(options: &str) -> Result<Reader, Thrown> {
        Ok(Reader { reader: reader(options)?, collector: Collector::default() })
    }

    pub fn list_next_as(&mut self, name: &str) {
        self.collector.list_next_as(name);
    }

    /// `options` replace the reader's own for this file.
    #[cfg(feature = "files")]
    pub fn file(&mut self, bytes: &[u8], options: &str) -> Result<String, Thrown> {
        Ok(self.collector.report(reader(options)?.read_bytes(bytes)))
    }

    pub fn pixels(
        &mut self,
        data: &[u8],
        width: usize,
        height: usize,
        format: &str,
    ) -> Result<String, Thrown> {
        Ok(self
            .collector
            .report(bindings::read_with_alpha(&self.reader, &view(data, width, height, format)?)))
    }
}

#[wasm_bindgen]
pub struct Scanner(bindings::Scanner);

#[wasm_bindgen]
impl Scanner {
    #[wasm_bindgen(constructor)]
    pub fn new(options: &str) -> Result<Scanner, Thrown> {
        Ok(Scanner(bindings::Scanner::new(bindings::reader(options)?)))
    }

    pub fn note_skipped_frames(&mut self) {
        self.0.note_skipped_frames();
    }

    pub fn logbook(&self) -> String {
        self.0.logbook()
    }

    pub fn set_share(&mut self, index: usize, count: usize) {
        self.0.watcher.set_share(index, count);
    }

    pub fn scan(
        &mut self,
        data: &[u8],
        width: usize,
        height: usize,
        format: &str,
        seconds: f64,
    ) -> Result<String, Thrown> {
        Ok(self.0.scan(&view(data, width, height, format)?, seconds))
    }
}

#[wasm_bindgen]
pub fn csv_header() -> String {
    hcc2d::Reading::CSV_HEADER.into()
}

#[wasm_bindgen]
pub fn safe_name(name: &str) -> String {
    hcc2d::safe_name(name)
}

#[wasm_bindgen]
pub fn printable(text: &str) -> String {
    hcc2d::text::many_lines(text)
}
