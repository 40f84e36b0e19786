//! Reads a whole input within limits.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use hcc2d_decode::{Decoder, ImageView};
#[cfg(feature = "photos")]
use hcc2d_decode::{Picture, Pictures, Report};

#[cfg(feature = "photos")]
use crate::error::{Error, ErrorKind};
use crate::pages::PageSet;
#[cfg(feature = "photos")]
use crate::reading::OnPage;
use crate::reading::Reading;

/// Enough for the largest picture that is opened at all, as RGBA.
const DEFAULT_MEMORY_LIMIT: u64 = 4 << 30;

/// Reads whole inputs: every symbol on every page, within limits on time and memory.
///
/// ```
/// use hcc2d::{Decoder, Effort, Encoder, Mode, Reader, Style};
///
/// let png = Encoder::new(Mode::Qr).encode("hello")?.to_png(&Style::default())?;
/// let reading = Reader::new(Decoder::default().effort(Effort::Fast)).read_bytes(&png);
/// assert_eq!(reading.symbols[0].item.text(), Some("hello"));
/// assert_eq!(reading.problem(), None);
/// # Ok::<(), hcc2d::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
#[cfg_attr(not(feature = "system"), allow(dead_code, reason = "some options need files or processes"))]
pub struct Reader {
    pub(crate) decoder: Decoder,
    pub(crate) annotates: bool,
    pub(crate) pages: PageSet,
    pub(crate) memory_limit: u64,
    /// A program and its first arguments.
    pub(crate) helper: Vec<std::ffi::OsString>,
    pub(crate) passphrase: Secret,
    /// Set by a caller who no longer wants the result.
    pub(crate) stop: Option<Arc<AtomicBool>>,
}

/// Text that stays out of `Debug` output.
#[derive(Clone, Default)]
pub(crate) struct Secret(pub String);

impl std::fmt::Debug for Secret {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("Secret")
    }
}

impl Default for Reader {
    fn default() -> Self {
        Reader::new(Decoder::default())
    }
}

impl Reader {
    /// A reader that searches each page with `decoder`.
    pub fn new(decoder: Decoder) -> Self {
        Reader {
            decoder,
            annotates: false,
            pages: PageSet::default(),
            memory_limit: DEFAULT_MEMORY_LIMIT,
            helper: Vec::new(),
            passphrase: Secret::default(),
            stop: None,
        }
    }

    /// Sets whether a reading has a picture with the decoder's marks on it.
    pub fn annotate(self, annotates: bool) -> Self {
        Reader { annotates, ..self }
    }

    /// Searches only these pages of each input.
    pub fn pages(self, pages: PageSet) -> Self {
        Reader { pages, ..self }
    }

    /// Refuses a file that could need more bytes of memory than this. The default is 4 GiB.
    pub fn memory_limit(self, memory_limit: u64) -> Self {
        Reader { memory_limit, ..self }
    }

    /// Sets the passphrase that opens a locked PDF.
    pub fn passphrase(self, passphrase: impl Into<String>) -> Self {
        Reader { passphrase: Secret(passphrase.into()), ..self }
    }

    /// Reads pixels, as one page.
    pub fn read_pixels(&self, pixels: &ImageView) -> Reading {
        let mut reading = Reading::new(self.decoder.chosen_effort());
        reading.add(1, self.decoder.inspect(pixels));
        reading
    }
}

#[cfg(feature = "photos")]
impl Reader {
    /// Reads a picture file's bytes. The content decides the format.
    ///
    /// All the work is done in this process, so PDF, SVG and HEIC have no limit on time or memory
    /// here. Give a stranger's to `Reader::read` with a helper.
    pub fn read_bytes(&self, bytes: &[u8]) -> Reading {
        match self.memory_needed(bytes).and_then(|needed| self.check_memory(needed + bytes.len() as u64)) {
            Ok(()) => self.read_checked_bytes(bytes),
            Err(error) => Reading::failed(error),
        }
    }

    /// As [`read_bytes`](Self::read_bytes), once the memory is known to suffice.
    pub(crate) fn read_checked_bytes<'a>(&self, bytes: &'a [u8]) -> Reading {
        let pictures = Pictures::default();
        let search = |picture: Picture<'a>| (picture.inspect(&self.decoder), picture);
        let pages = (1..).zip(hcc2d_picture::pages(bytes, &self.passphrase.0));
        self.gather(pages.map(|(number, page)| match page {
            // If a file does not open at all, its error comes in place of the first page, whichever pages were
            // asked for.
            Err(error) if number == 1 || self.pages.contains(number) => Some(Err(error.into())),
            page => Some(Ok(search(pictures.of(page.ok().filter(|_| self.pages.contains(number))?)))),
        }))
    }

    pub(crate) fn memory_needed(&self, bytes: &[u8]) -> Result<u64, Error> {
        Ok(Pictures::memory(hcc2d_picture::cost(bytes, &self.passphrase.0)?))
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.stop.as_ref().is_some_and(|flag| flag.load(std::sync::atomic::Ordering::Relaxed))
    }

    pub(crate) fn check_memory(&self, needed: u64) -> Result<(), Error> {
        if needed <= self.memory_limit {
            return Ok(());
        }
        let [needed, limit] = [needed.div_ceil(1 << 20), self.memory_limit >> 20];
        let message =
            format!("reading it could take {needed} MiB of memory, and the limit here is {limit} MiB");
        Err(Error::new(ErrorKind::OverLimit, message)
            .with_help("crop the picture to the symbol, or scale it down"))
    }

    /// Puts the searched pages together, and stops at a limit. A page that was not asked for is `None`.
    pub(crate) fn gather<'a>(
        &self,
        pages: impl Iterator<Item = Option<Result<(Report, Picture<'a>), Error>>>,
    ) -> Reading {
        let mut reading = Reading::new(self.decoder.chosen_effort());
        for (page, searched) in (1..).zip(pages) {
            reading.page_count = page;
            let Some(searched) = searched else { continue };
            match searched {
                Ok((report, picture)) => {
                    reading.flaw = reading.flaw.take().or(picture.flaw().cloned().map(Error::from));
                    let is_first_sight =
                        reading.seen() == 0 && report.symbols.len() + report.failures.len() > 0;
                    if self.annotates && (is_first_sight || reading.annotated.is_none()) {
                        (reading.annotated, reading.annotated_page) =
                            (Some(picture.annotate(&report)), Some(page));
                    }
                    if !reading.add(page, report) {
                        break;
                    }
                }
                Err(error) => {
                    reading.searches.push(OnPage { page, item: Some(error.clone()) });
                    reading.error.get_or_insert(if page > 1 {
                        error.about(format!("page {page}"))
                    } else {
                        error
                    });
                }
            }
            if self.is_stopped() {
                break;
            }
        }
        if reading.searches.is_empty() && reading.page_count > 0 {
            let message = format!(
                "it has {}, and none of those that were asked for",
                crate::text::counted(reading.page_count, "page")
            );
            reading.error = Some(Error::new(ErrorKind::Invalid, message));
        }
        // A broken file counts as an error unless what is left of it gives a symbol.
        if reading.symbols.is_empty() && reading.error.is_none() {
            reading.error = reading.flaw.take_if(|flaw| flaw.kind() == ErrorKind::Unreadable);
        }
        reading
    }
}
