//! Payloads in, pictures out.

use hcc2d::bindings::{self, Content, Written, style};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::error::Thrown;

#[wasm_bindgen]
pub struct Picture(pub(crate) hcc2d::Pixels);

#[wasm_bindgen]
impl Picture {
    pub fn width(&self) -> usize {
        self.0.width
    }

    pub fn into_rgba(self) -> Vec<u8> {
        self.0.rgb.as_chunks().0.iter().flat_map(|&[red, green, blue]| [red, green, blue, 255]).collect()
    }
}

#[wasm_bindgen]
pub struct Barcode(Written);

#[wasm_bindgen]
impl Barcode {
    pub fn of_text(text: &str, options: &str) -> Result<Barcode, Thrown> {
        Ok(Barcode(Written::new(Content::Text(text), options)?))
    }

    pub fn of_bytes(bytes: &[u8], options: &str) -> Result<Barcode, Thrown> {
        Ok(Barcode(Written::new(Content::Bytes(bytes), options)?))
    }

    pub fn of_fields(kind: &str, fields: &str, options: &str) -> Result<Barcode, Thrown> {
        Ok(Barcode(Written::new(Content::Fields(kind, fields), options)?))
    }

    pub fn text(&self, options: &str) -> Result<String, Thrown> {
        Ok(self.0.symbol.to_text(&style(options)?)?)
    }

    pub fn warnings(&self, options: &str) -> Result<Vec<String>, Thrown> {
        Ok(self.0.symbol.warnings(&style(options)?)?)
    }

    pub fn facts(&self) -> String {
        self.0.facts()
    }

    pub fn svg(&self, options: &str) -> Result<String, Thrown> {
        Ok(self.0.symbol.to_svg(&style(options)?)?)
    }

    pub fn png(&self, options: &str) -> Result<Vec<u8>, Thrown> {
        Ok(self.0.symbol.to_png(&style(options)?)?)
    }

    pub fn pdf(&self, options: &str) -> Result<Vec<u8>, Thrown> {
        Ok(self.0.symbol.to_pdf(&style(options)?)?)
    }

    pub fn pixels(&self, options: &str) -> Result<Picture, Thrown> {
        Ok(Picture(self.0.symbol.to_pixels(&style(options)?)?))
    }
}

/// Only the larger module makes labels, as the app needs none.
#[cfg(feature = "files")]
#[wasm_bindgen]
pub struct Labels(hcc2d::Labels);

#[cfg(feature = "files")]
#[wasm_bindgen]
impl Labels {
    #[wasm_bindgen(constructor)]
    pub fn new(table: &[u8], own: &str, encoding: &str, drawing: &str) -> Result<Labels, Thrown> {
        Ok(Labels(bindings::labels(table, [own, encoding, drawing])?))
    }

    pub fn warnings(&self) -> Vec<String> {
        self.0.warnings().into()
    }

    pub fn file_names(&self) -> Vec<String> {
        self.0.labels().iter().map(|label| label.file_name.clone()).collect()
    }

    pub fn file(&self, number: usize) -> Result<Option<Vec<u8>>, Thrown> {
        Ok(self.0.labels().get(number).map(hcc2d::Label::to_file).transpose()?)
    }

    pub fn pdf(&self) -> Result<Vec<u8>, Thrown> {
        Ok(self.0.to_pdf()?)
    }
}

#[wasm_bindgen]
pub fn compose(kind: &str, fields: &str) -> Result<String, Thrown> {
    Ok(bindings::compose(kind, fields)?)
}

#[wasm_bindgen]
pub fn capacity(options: &str) -> Result<usize, Thrown> {
    Ok(bindings::capacity(options)?)
}
