//! What one input holds, page by page and within limits.

use std::path::PathBuf;

use hcc2d_decode::{Decoded, Effort, Failure, Report};

use crate::advice;
use crate::error::{Error, ErrorKind};
use crate::text::{counted, grouped};

/// This counts symbols whether they read or not. It is twenty-five times the most that a paper backup has.
const MAX_SYMBOLS: usize = 100_000;

/// This counts payloads once they are expanded. A small picture can hold many symbols, and each can expand a
/// thousandfold.
const MAX_PAYLOAD_BYTES: usize = 64 << 20;

const MAX_NAMED_PAGES: usize = 20;

/// Something with the page or frame that it is on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OnPage<T> {
    /// From 1.
    pub page: usize,
    /// The symbol.
    pub item: T,
}

/// All that was found in one input.
#[derive(Clone, Debug, Default)]
#[must_use = "a file that could not be read shows only in its reading"]
#[non_exhaustive]
pub struct Reading {
    /// Where the input came from. It is empty for bytes and pixels.
    pub path: PathBuf,
    /// The symbols that were read, in reading order.
    pub symbols: Vec<OnPage<Decoded>>,
    /// The symbols that were seen and could not be read.
    pub unread: Vec<OnPage<Failure>>,
    /// The first reason that the file, or a page of it, could not be opened, or the limit that it passed.
    pub error: Option<Error>,
    /// Whether a search reached its limit of work, so that symbols may be missing.
    pub is_cut_short: bool,
    /// If the reader [annotates](crate::Reader::annotate): the first page on which anything was seen,
    /// or else the first page, with marks.
    #[cfg(feature = "photos")]
    pub annotated: Option<image::RgbImage>,
    /// The page that [`annotated`](Self::annotated) shows, from 1.
    pub annotated_page: Option<usize>,
    /// The pages or frames that the input has, also those that were not [asked for](crate::Reader::pages).
    pub page_count: usize,
    /// The pages that were searched, each with the reason if that failed or was cut short. A video has none.
    pub(crate) searches: Vec<OnPage<Option<Error>>>,
    /// The first reason that part of a page is missing.
    pub(crate) flaw: Option<Error>,
    effort: Effort,
    payload_bytes: usize,
}

impl Reading {
    pub(crate) fn new(effort: Effort) -> Reading {
        Reading { effort, ..Reading::default() }
    }

    #[cfg(feature = "photos")]
    pub(crate) fn failed(error: Error) -> Reading {
        Reading { error: Some(error), ..Reading::default() }
    }

    /// The [`error`](Self::error), or else why no symbol was read. `None` if all went well.
    pub fn problem(&self) -> Option<Error> {
        let nothing_read = || {
            let unread = self.unread.first().map(|first| match Error::from(&first.item) {
                error if self.page_count > 1 => error.about(format!("page {}", first.page)),
                error => error,
            });
            unread.or(self.flaw.clone()).unwrap_or_else(|| advice::no_symbol(self.effort))
        };
        self.error.clone().or_else(|| self.symbols.is_empty().then(nothing_read))
    }

    /// The symbols alone. A picture that holds none is no error.
    ///
    /// A bad page is an error, and so is a search that was cut short, as either may have hidden symbols. The
    /// error then has the [`symbols`](Error::symbols) that were read.
    pub fn into_symbols(self) -> Result<Vec<Decoded>, Error> {
        let shortfall = self.shortfall();
        let symbols = self.symbols.into_iter().map(|symbol| symbol.item).collect();
        match shortfall {
            Some(error) => Err(error.with_symbols(symbols)),
            None => Ok(symbols),
        }
    }

    /// Why symbols may be missing, if the input was not searched whole.
    pub(crate) fn shortfall(&self) -> Option<Error> {
        self.error.clone().or_else(|| self.is_cut_short.then(cut_short))
    }

    /// What may be missing beside the [`problem`](Self::problem). Each names its pages, if the input has several.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if let (Some(first), false) = (self.unread.first(), self.symbols.is_empty()) {
            let pages = self.named_pages(self.unread.iter().map(|own| own.page));
            let count = counted(self.unread.len(), "more symbol");
            warnings.push(format!("{pages}{count} seen but not read; for the first, {}", first.item.cause));
        }
        if self.is_cut_short {
            let cut = self.searches.iter().filter(|own| own.item == Some(cut_short()));
            warnings.push(format!(
                "{}{}; crop the picture",
                self.named_pages(cut.map(|own| own.page)),
                cut_short()
            ));
        }
        warnings
    }

    /// "pages 2, 5: ", or nothing for an input of one page.
    fn named_pages(&self, pages: impl Iterator<Item = usize>) -> String {
        let mut pages: Vec<String> = pages.map(|page| page.to_string()).collect();
        pages.dedup();
        match pages.len() {
            count if count == 0 || self.page_count == 1 => String::new(),
            1 => format!("page {}: ", pages[0]),
            ..=MAX_NAMED_PAGES => format!("pages {}: ", pages.join(", ")),
            count => format!(
                "pages {} and {} others: ",
                pages[..MAX_NAMED_PAGES].join(", "),
                count - MAX_NAMED_PAGES
            ),
        }
    }

    pub(crate) fn is_empty_page(&self, page: usize) -> bool {
        self.symbols.binary_search_by_key(&page, |own| own.page).is_err()
            && self.unread.binary_search_by_key(&page, |own| own.page).is_err()
    }

    pub(crate) fn seen(&self) -> usize {
        self.symbols.len() + self.unread.len()
    }

    /// Adds as many of one page's results as the limits allow. Returns whether there is room for more.
    pub(crate) fn add(&mut self, page: usize, report: Report) -> bool {
        self.searches.push(OnPage { page, item: report.is_cut_short.then(cut_short) });
        self.add_frame(page, report)
    }

    /// The same for a frame of a video, which has too many to list those that were searched.
    pub(crate) fn add_frame(&mut self, page: usize, report: Report) -> bool {
        self.page_count = self.page_count.max(page);
        if self.seen() + report.symbols.len() + report.failures.len() > MAX_SYMBOLS {
            return self.overflow(&format!("{} symbols", grouped(MAX_SYMBOLS)));
        }
        self.is_cut_short |= report.is_cut_short;
        self.unread.extend(report.failures.into_iter().map(|item| OnPage { page, item }));
        for item in report.symbols {
            let file = item.payload().file().and_then(Result::ok);
            self.payload_bytes += file.map_or(0, |file| file.content.len()).max(item.bytes().len());
            if self.payload_bytes > MAX_PAYLOAD_BYTES {
                return self.overflow(&format!("{} MiB of payloads", MAX_PAYLOAD_BYTES >> 20));
            }
            self.symbols.push(OnPage { page, item });
        }
        true
    }

    fn overflow(&mut self, limit: &str) -> bool {
        let message = format!("it holds more than the limit of {limit}, and the rest is left out");
        self.error =
            Some(Error::new(ErrorKind::OverLimit, message).with_help("split it, and read the parts"));
        false
    }
}

fn cut_short() -> Error {
    Error::new(ErrorKind::OverLimit, "the search reached its limit of work, so symbols may be missing")
        .with_help("crop the picture")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Decoder, Encoder, ImageView, Mode, PixelFormat, Style};

    #[test]
    fn a_short_result_is_an_error_that_has_the_symbols() {
        let png = Encoder::new(Mode::Qr).encode("a").unwrap().to_png(&Style::default()).unwrap();
        let reader = crate::Reader::default();
        let with_bad_page = reader.read_bytes(&[&png[..], &png[..40]].concat());
        let cut_short = Reading { is_cut_short: true, ..reader.read_bytes(&png) };
        for (reading, cause) in [(with_bad_page, "page 2"), (cut_short, "limit of work")] {
            let error = reading.into_symbols().unwrap_err();
            assert!(error.to_string().contains(cause) && error.symbols()[0].bytes() == b"a", "{error}");
        }
    }

    #[test]
    fn the_limit_on_symbols_holds_across_pages() {
        let hcc2d_encode::Pixels { width: side, rgb, .. } =
            Encoder::new(Mode::Qr).encode("a").unwrap().to_pixels(&Style::default()).unwrap();
        let mut report =
            Decoder::default().inspect(&ImageView::new(&rgb, side, side, PixelFormat::Rgb).unwrap());
        report.symbols = vec![report.symbols[0].clone(); MAX_SYMBOLS / 2];
        let mut reading = Reading::default();
        assert_eq!([1, 2, 3].map(|page| reading.add(page, report.clone())), [true, true, false]);
        assert_eq!(reading.symbols.len(), MAX_SYMBOLS);
        assert!(reading.problem().unwrap().to_string().contains("100,000 symbols"));
    }
}
