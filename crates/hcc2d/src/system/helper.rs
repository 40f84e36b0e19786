//! Opens PDF, SVG and HEIC in a second process.
//!
//! A document is a program: a few bytes can ask for endless time, memory or recursion. In a process
//! of its own, that ends one file and not the batch. The two exchange lines of JSON, each followed
//! by the bytes that it announces.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use cpu_time::ProcessTime;
use hcc2d_decode::Pictures;
use hcc2d_picture::document::{Document, Drawing, DrawnPages, PageSize, Renderer, Scan, cost_of};
use image::RgbaImage;
use serde::{Deserialize, Serialize};

use super::process::{Leashed, MAX_GIBIBYTES, MAX_PAGE_TIME, charged, confine, has_too_much_memory};
use crate::error::{Error, ErrorKind};
use crate::reader::Reader;
use crate::text::reason;

/// The last argument of the child.
const ARGUMENT: &str = "--internal-drawing-process";

/// Each page adds this to the time that is left, so that a long file cannot take the maximum on every page.
const AVERAGE_PAGE_TIME: Duration = Duration::from_secs(2);

/// A drawing with more pixels than A4 at 600 dpi adds more time, in proportion.
const AVERAGE_PAGE_PIXELS: u64 = 35_000_000;

/// The child's exit statuses at its limits.
const OUT_OF_TIME: i32 = 3;
const OUT_OF_MEMORY: i32 = 4;

/// How often the child looks at its clock and its memory.
const WATCH_PERIOD: Duration = Duration::from_millis(20);

/// This is what Linux gives a main thread. Windows gives an eighth of it, which would refuse some drawings that
/// Linux opens.
const STACK_BYTES: usize = 8 << 20;

#[derive(Serialize, Deserialize)]
enum Message {
    Open { length: usize, passphrase: String },
    Opened { sizes: Vec<[f32; 5]> },
    Draw { page: usize, is_fine: bool },
    Drawn { width: u32, height: u32, undrawn: Option<String> },
    FindScan { page: usize },
    Scan { length: usize, channels: u8, size: [u32; 2], placing: [f32; 6] },
    NoScan,
    Refused(Error),
}

/// The parent's end.
pub(super) struct Helper {
    child: Leashed,
    requests: ChildStdin,
    replies: BufReader<ChildStdout>,
    sizes: Vec<PageSize>,
}

impl Helper {
    pub fn open(reader: &Reader, bytes: &[u8]) -> Result<Helper, Error> {
        let mut helper = Helper::start(&reader.helper).map_err(|error| {
            Error::new(
                ErrorKind::Unavailable,
                format!("cannot start a process to draw it: {}", reason(&error)),
            )
        })?;
        let request = Message::Open { length: bytes.len(), passphrase: reader.passphrase.0.clone() };
        let Message::Opened { sizes } = helper.ask(&request, bytes)? else {
            return Err(helper.cause_of_end());
        };
        let size = |[width, height, deserved, usual, finer]: [f32; 5]| PageSize {
            width,
            height,
            deserved,
            usual,
            finer,
        };
        helper.sizes = sizes.into_iter().map(size).collect();
        Ok(helper)
    }

    /// What the largest page takes in this process.
    pub fn memory(&self) -> u64 {
        Pictures::memory(cost_of(&self.sizes))
    }

    pub fn page_count(&self) -> usize {
        self.sizes.len()
    }

    pub fn pages(self) -> DrawnPages<Shared> {
        DrawnPages::new(self.sizes.clone(), Shared(Mutex::new(self)))
    }

    fn start(words: &[OsString]) -> io::Result<Helper> {
        let (program, arguments) = words.split_first().ok_or(io::ErrorKind::NotFound)?;
        let mut command = Command::new(program);
        command
            .args(arguments)
            .arg(ARGUMENT)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut child = Leashed(command.spawn()?);
        confine(&child.0);
        let (requests, replies) =
            child.0.stdin.take().zip(child.0.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
        Ok(Helper { child, requests, replies: BufReader::new(replies), sizes: Vec::new() })
    }

    fn ask(&mut self, request: &Message, bytes: &[u8]) -> Result<Message, Error> {
        match send(&mut self.requests, request, bytes).and_then(|()| receive(&mut self.replies)) {
            Ok(Message::Refused(error)) => Err(error),
            Ok(reply) => Ok(reply),
            Err(_) => Err(self.cause_of_end()),
        }
    }

    fn draw(&mut self, page: usize, is_fine: bool) -> Result<Drawing, Error> {
        // Memory was set aside for the announced size, give or take rounding.
        let most = 2 * self.sizes[page].pixels(is_fine) + (1 << 16);
        let mut drawn = match self.ask(&Message::Draw { page, is_fine }, &[])? {
            Message::Drawn { width, height, undrawn } if u64::from(width) * u64::from(height) <= most => {
                Drawing { pixels: RgbaImage::new(width, height), undrawn }
            }
            _ => return Err(self.cause_of_end()),
        };
        self.replies.read_exact(&mut drawn.pixels).map_err(|_| self.cause_of_end())?;
        Ok(drawn)
    }

    fn scan(&mut self, page: usize) -> Result<Option<Scan>, Error> {
        let most = Scan::max_pixels(&self.sizes[page]);
        match self.ask(&Message::FindScan { page }, &[])? {
            Message::NoScan => Ok(None),
            Message::Scan { length, channels, size, placing }
                if u64::from(size[0]) * u64::from(size[1]) <= most && length as u64 <= 3 * most =>
            {
                let mut bytes = vec![0; length];
                self.replies.read_exact(&mut bytes).map_err(|_| self.cause_of_end())?;
                Ok(Some(Scan { bytes, channels, size, placing }))
            }
            _ => Err(self.cause_of_end()),
        }
    }

    fn cause_of_end(&mut self) -> Error {
        // A child that closed its pipe already has its exit status, and any other child must be stopped.
        let _ = self.child.0.kill();
        let message = match self.child.0.wait().ok().and_then(|status| status.code()) {
            Some(OUT_OF_TIME) => format!(
                "drawing it takes longer than the limit of {} seconds for one page, and {} on average",
                MAX_PAGE_TIME.as_secs(),
                AVERAGE_PAGE_TIME.as_secs()
            ),
            _ => format!(
                "drawing it needs more than the limit of {MAX_GIBIBYTES} GiB of memory, or nests too deeply"
            ),
        };
        Error::new(ErrorKind::OverLimit, message).with_help("save the page as PNG, and read that")
    }
}

/// A helper that several threads take turns with.
pub(super) struct Shared(Mutex<Helper>);

impl Renderer for Shared {
    type Error = Error;

    fn scan(&self, page: usize) -> Result<Option<Scan>, Error> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).scan(page)
    }

    fn draw(&self, page: usize, is_fine: bool) -> Result<Drawing, Error> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).draw(page, is_fine)
    }
}

fn send(pipe: &mut impl Write, message: &Message, bytes: &[u8]) -> io::Result<()> {
    writeln!(pipe, "{}", serde_json::to_string(message)?)?;
    pipe.write_all(bytes)?;
    pipe.flush()
}

fn receive(pipe: &mut impl BufRead) -> io::Result<Message> {
    let mut line = String::new();
    pipe.read_line(&mut line)?;
    Ok(serde_json::from_str(&line)?)
}

pub(super) fn serve_if_asked() {
    if std::env::args_os().last().is_some_and(|last| last == ARGUMENT) {
        serve_as_helper();
    }
}

/// Does the work of a [`Reader::helper`](crate::Reader::helper), and exits.
pub fn serve_as_helper() {
    let serving = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(serve);
    let has_succeeded = serving.is_ok_and(|thread| matches!(thread.join(), Ok(Ok(()))));
    std::process::exit((!has_succeeded).into());
}

/// The child's main loop. It ends with an error when the parent closes the pipe.
fn serve() -> io::Result<()> {
    let (mut requests, mut replies, mut time_left) = (io::stdin().lock(), io::stdout().lock(), MAX_PAGE_TIME);
    let Message::Open { length, passphrase } = receive(&mut requests)? else { return Ok(()) };
    let mut bytes = vec![0; length];
    requests.read_exact(&mut bytes)?;
    let document = match timed(&mut time_left, 0, || Document::open(bytes, &passphrase)) {
        Ok(document) => document,
        Err(error) => return send(&mut replies, &Message::Refused(error.into()), &[]),
    };
    let numbers = |size: &PageSize| [size.width, size.height, size.deserved, size.usual, size.finer];
    send(&mut replies, &Message::Opened { sizes: document.sizes().iter().map(numbers).collect() }, &[])?;

    let pixels = |page: usize, is_fine| document.sizes().get(page).map_or(0, |size| size.pixels(is_fine));
    loop {
        let reply = match receive(&mut requests)? {
            Message::Draw { page, is_fine } => {
                timed(&mut time_left, pixels(page, is_fine), || document.draw(page, is_fine)).map(
                    |Drawing { pixels, undrawn }| {
                        (
                            Message::Drawn { width: pixels.width(), height: pixels.height(), undrawn },
                            pixels.into_raw(),
                        )
                    },
                )
            }
            Message::FindScan { page } => Ok(match timed(&mut time_left, 0, || document.scan(page)) {
                Ok(Some(Scan { bytes, channels, size, placing })) => {
                    (Message::Scan { length: bytes.len(), channels, size, placing }, bytes)
                }
                // Drawing the page will say what is wrong with it.
                Ok(None) | Err(_) => (Message::NoScan, Vec::new()),
            }),
            _ => return Ok(()),
        };
        let (message, bytes) = reply.unwrap_or_else(|error| (Message::Refused(error.into()), Vec::new()));
        send(&mut replies, &message, &bytes)?;
    }
}

/// The child watches its own clock, so that it stops even if the parent has been killed.
fn timed<T>(time_left: &mut Duration, pixels: u64, work: impl FnOnce() -> T) -> T {
    let added = AVERAGE_PAGE_TIME * pixels.div_ceil(AVERAGE_PAGE_PIXELS).max(1) as u32;
    let (allowed, started) = ((*time_left + added).min(MAX_PAGE_TIME), Instant::now());
    let work_before = ProcessTime::try_now().ok();
    let used = move || charged(started.elapsed(), work_before.and_then(|before| before.try_elapsed().ok()));
    let (_alive, finished) = mpsc::channel::<()>();
    std::thread::spawn(move || {
        while finished.recv_timeout(WATCH_PERIOD) == Err(RecvTimeoutError::Timeout) {
            if used() > allowed {
                std::process::exit(OUT_OF_TIME);
            }
            if has_too_much_memory() {
                std::process::exit(OUT_OF_MEMORY);
            }
        }
    });
    let result = work();
    *time_left = allowed.saturating_sub(used());
    result
}
