//! Draws PDF and SVG in a second process.
//!
//! A document is a program: a few bytes can ask for endless time, memory or recursion. In a process
//! of its own, that ends one file and not the batch.
//!
//! The child gets the file's length and bytes, and answers with the number of pages. Then it gets a
//! page's index and fineness, and answers with its size and pixels. Numbers travel as lines of JSON.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use hcc2d_decode::Picture;
use hcc2d_decode::document::{Document, drawn_pages};
use image::RgbaImage;

use crate::problem::{Problem, reason};

/// The first argument of the child.
pub const ARGUMENT: &str = "--internal-drawing-process";

/// Well above what a colour scan of A4 at 600 dpi takes.
const MAX_PAGE_TIME: Duration = Duration::from_secs(15);
const MAX_GIBIBYTES: u64 = 2;

/// What each page adds to the time that is left, so that a long file cannot take the most on every page.
const AVERAGE_PAGE_TIME: Duration = Duration::from_secs(2);

/// The child's exit status when its time is up.
const OUT_OF_TIME: i32 = 3;

/// What one line carries: numbers, or a refusal.
type Line = Result<Vec<usize>, Problem>;

/// The parent's end.
struct Renderer {
    child: Child,
    requests: ChildStdin,
    replies: BufReader<ChildStdout>,
}

/// The pages of a PDF or SVG file.
pub fn pages<'a>(
    bytes: &[u8],
) -> Result<impl Iterator<Item = Result<Picture<'a>, Problem>> + use<'a>, Problem> {
    let mut renderer = Renderer::start()
        .map_err(|error| Problem::new(format!("cannot start a process to draw it: {}", reason(&error))))?;
    let count = renderer.ask(&[bytes.len()], bytes)?[0];
    let renderer = Mutex::new(renderer);
    Ok(drawn_pages(count, move |index, is_fine| {
        renderer.lock().unwrap_or_else(PoisonError::into_inner).draw(index, is_fine)
    }))
}

impl Renderer {
    fn start() -> io::Result<Renderer> {
        let mut command = Command::new(std::env::current_exe()?);
        command.arg(ARGUMENT).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn()?;
        let (requests, replies) =
            child.stdin.take().zip(child.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
        Ok(Renderer { child, requests, replies: BufReader::new(replies) })
    }

    fn ask(&mut self, numbers: &[usize], bytes: &[u8]) -> Result<Vec<usize>, Problem> {
        let reply =
            send(&mut self.requests, &Ok(numbers.into()), bytes).and_then(|()| receive(&mut self.replies));
        reply.map_err(|_| self.cause_of_end())?
    }

    fn draw(&mut self, index: usize, is_fine: bool) -> Result<RgbaImage, Problem> {
        let size = self.ask(&[index, is_fine.into()], &[])?;
        let mut drawn = RgbaImage::new(size[0] as u32, size[1] as u32);
        self.replies.read_exact(&mut drawn).map_err(|_| self.cause_of_end())?;
        Ok(drawn)
    }

    fn cause_of_end(&mut self) -> Problem {
        let message = match self.child.wait().ok().and_then(|status| status.code()) {
            Some(OUT_OF_TIME) => format!(
                "drawing it takes longer than the limit of {} seconds for one page, and {} on average",
                MAX_PAGE_TIME.as_secs(),
                AVERAGE_PAGE_TIME.as_secs()
            ),
            _ => format!(
                "drawing it needs more than the limit of {MAX_GIBIBYTES} GiB of memory, or nests too deeply"
            ),
        };
        Problem::new(message).help("save the page as PNG, and read that")
    }
}

impl Drop for Renderer {
    fn drop(&mut self) {
        // Either fails only if the child has already gone.
        let _ = (self.child.kill(), self.child.wait());
    }
}

fn send(pipe: &mut impl Write, line: &Line, bytes: &[u8]) -> io::Result<()> {
    let refusal = line.as_ref().err().map(|problem| (&problem.message, &problem.help));
    writeln!(pipe, "{}", serde_json::to_string(&(line.as_deref().unwrap_or_default(), refusal))?)?;
    pipe.write_all(bytes)?;
    pipe.flush()
}

fn receive(pipe: &mut impl BufRead) -> io::Result<Line> {
    let mut line = String::new();
    pipe.read_line(&mut line)?;
    let (numbers, refusal): (_, Option<(String, _)>) = serde_json::from_str(&line)?;
    Ok(refusal.map_or(Ok(numbers), |(message, help)| Err(Problem { help, ..Problem::new(message) })))
}

/// The child's whole life. It ends with an error when the parent closes the pipe.
pub fn serve() -> io::Result<()> {
    limit_memory()?;
    let (mut requests, mut replies, mut time_left) = (io::stdin().lock(), io::stdout().lock(), MAX_PAGE_TIME);

    let Ok(&[length]) = receive(&mut requests)?.as_deref() else { return Ok(()) };
    let mut bytes = vec![0; length];
    requests.read_exact(&mut bytes)?;
    let document = match timed(&mut time_left, || Document::open(bytes)) {
        Ok(document) => document,
        Err(error) => return send(&mut replies, &Err(error.into()), &[]),
    };
    send(&mut replies, &Ok(vec![document.page_count()]), &[])?;

    while let Ok(&[index, fineness]) = receive(&mut requests)?.as_deref() {
        match timed(&mut time_left, || document.draw(index, fineness > 0)) {
            Ok(drawn) => {
                send(&mut replies, &Ok(vec![drawn.width() as usize, drawn.height() as usize]), &drawn)?
            }
            Err(error) => send(&mut replies, &Err(error.into()), &[])?,
        }
    }
    Ok(())
}

/// The child minds its own clock, so that it stops even if the parent has been killed.
fn timed<T>(time_left: &mut Duration, work: impl FnOnce() -> T) -> T {
    let (allowed, started) = ((*time_left + AVERAGE_PAGE_TIME).min(MAX_PAGE_TIME), Instant::now());
    let (_alive, finished) = mpsc::channel::<()>();
    std::thread::spawn(move || {
        if finished.recv_timeout(allowed) == Err(RecvTimeoutError::Timeout) {
            std::process::exit(OUT_OF_TIME);
        }
    });
    let result = work();
    *time_left = allowed.saturating_sub(started.elapsed());
    result
}

#[cfg(target_os = "linux")]
fn limit_memory() -> io::Result<()> {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
    // Running out of memory aborts, which must not leave a core file of that size.
    for (resource, most) in [(Resource::Data, MAX_GIBIBYTES << 30), (Resource::Core, 0)] {
        let limit = getrlimit(resource);
        setrlimit(resource, Rlimit { current: Some(limit.current.unwrap_or(most).min(most)), ..limit })?;
    }
    Ok(())
}

/// Other systems have no limit that holds for every allocation, so only the time is bounded.
#[cfg(not(target_os = "linux"))]
fn limit_memory() -> io::Result<()> {
    Ok(())
}
