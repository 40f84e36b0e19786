//! What one picture file holds, page by page and within limits.

use std::path::PathBuf;

use hcc2d_decode::{Decoded, Decoder, Failure, Picture, Report};
use image::RgbImage;

use crate::inputs::Input;
use crate::problem::Problem;
use crate::text::grouped;

/// Read or not. Twenty-five times the most that `send` puts in a PDF.
const MAX_SYMBOLS: usize = 100_000;

/// Once expanded. A small picture can hold many symbols, and each expand a thousandfold.
const MAX_PAYLOAD_BYTES: usize = 64 << 20;

/// Pages count from 1.
#[derive(Default)]
pub struct Findings {
    pub path: PathBuf,
    pub symbols: Vec<(usize, Decoded)>,
    pub failures: Vec<(usize, Failure)>,
    /// The first reason that the file, or a page of it, could not be opened, or the limit that it passed.
    pub problem: Option<Problem>,
    /// Whether the search of some page reached the decoder's limits.
    pub is_cut_short: bool,
    /// The first page on which anything was seen, or else the first page, with marks.
    pub annotated: Option<RgbImage>,
    payload_bytes: usize,
}

impl Findings {
    pub fn failed(path: PathBuf, problem: Problem) -> Findings {
        Findings { path, problem: Some(problem), ..Findings::default() }
    }

    pub fn of(input: Input, decoder: &Decoder, annotate: bool) -> Findings {
        let bytes = match input.read() {
            Ok(bytes) => bytes,
            Err(problem) => return Findings::failed(input.path, problem),
        };
        let mut findings = Findings { path: input.path, ..Findings::default() };
        for (page, picture) in (1..).zip(pages(&bytes)) {
            match picture {
                Ok(picture) => {
                    let report = picture.inspect(decoder);
                    let is_first_sight =
                        findings.seen() == 0 && report.symbols.len() + report.failures.len() > 0;
                    if annotate && (is_first_sight || findings.annotated.is_none()) {
                        findings.annotated = Some(picture.annotate(&report));
                    }
                    if let Err(limit) = findings.add(page, report) {
                        let message =
                            format!("it holds more than the limit of {limit}, and the rest is left out");
                        findings.problem = Some(Problem::new(message).help("split it, and read the parts"));
                        break;
                    }
                }
                Err(problem) if page > 1 => {
                    _ = findings.problem.get_or_insert(problem.about(format!("page {page}")))
                }
                Err(problem) => findings.problem = Some(problem),
            }
        }
        findings
    }

    fn seen(&self) -> usize {
        self.symbols.len() + self.failures.len()
    }

    /// Takes what fits of one page. The error names the limit that the rest would pass.
    fn add(&mut self, page: usize, report: Report) -> Result<(), String> {
        if self.seen() + report.symbols.len() + report.failures.len() > MAX_SYMBOLS {
            return Err(format!("{} symbols", grouped(MAX_SYMBOLS)));
        }
        self.is_cut_short |= report.is_cut_short;
        self.failures.extend(report.failures.into_iter().map(|failure| (page, failure)));
        for symbol in report.symbols {
            let file = symbol.payload().file().and_then(Result::ok);
            self.payload_bytes += file.map_or(0, |file| file.content.len()).max(symbol.bytes().len());
            if self.payload_bytes > MAX_PAYLOAD_BYTES {
                return Err(format!("{} MiB of payloads", MAX_PAYLOAD_BYTES >> 20));
            }
            self.symbols.push((page, symbol));
        }
        Ok(())
    }
}

type Pages<'a> = Box<dyn Iterator<Item = Result<Picture<'a>, Problem>> + 'a>;

fn pages(bytes: &[u8]) -> Pages<'_> {
    #[cfg(feature = "documents")]
    if let Ok("PDF" | "SVG") = hcc2d_decode::file_format(bytes) {
        return match crate::drawing::pages(bytes) {
            Ok(pages) => Box::new(pages),
            Err(problem) => Box::new(std::iter::once(Err(problem))),
        };
    }
    Box::new(hcc2d_decode::pages(bytes).map(|page| page.map_err(Problem::from)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use hcc2d_encode::{Encoder, Mode, Style};

    #[test]
    fn the_limit_on_symbols_holds_across_pages() {
        let png = Encoder::new(Mode::Qr).encode("a").unwrap().to_png(&Style::default()).unwrap();
        let mut report = pages(&png).next().unwrap().unwrap().inspect(&Decoder::default());
        report.symbols = vec![report.symbols[0].clone(); MAX_SYMBOLS / 2];
        let mut findings = Findings::default();
        let outcomes = [1, 2, 3].map(|page| findings.add(page, report.clone()));
        assert_eq!(outcomes, [Ok(()), Ok(()), Err("100,000 symbols".into())]);
        assert_eq!(findings.symbols.len(), MAX_SYMBOLS);
    }
}
