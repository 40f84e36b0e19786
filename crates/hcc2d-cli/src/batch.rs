//! Reads many picture files in parallel, and hands the results over in order.

use std::path::PathBuf;
use std::sync::mpsc;

use hcc2d_decode::{Decoded, Decoder, Failure, Picture};
use image::RgbImage;

use crate::inputs::Input;
use crate::listing::Inputs;
use crate::problem::Problem;

/// Results that may wait for each thread. This bounds memory, and still hides one slow file.
const WAITING_PER_THREAD: usize = 16;

/// What one file held. Pages count from 1.
#[derive(Default)]
pub struct Findings {
    pub path: PathBuf,
    pub symbols: Vec<(usize, Decoded)>,
    pub failures: Vec<(usize, Failure)>,
    /// The first reason that the file, or a page of it, could not be opened.
    pub problem: Option<Problem>,
    /// The first page on which anything was seen, or else the first page, with marks.
    pub annotated: Option<RgbImage>,
}

impl Findings {
    fn of(input: Input, decoder: &Decoder, annotate: bool) -> Findings {
        let bytes = input.read();
        let mut findings =
            Findings { path: input.path, problem: bytes.as_ref().err().cloned(), ..Findings::default() };
        for (page, picture) in (1..).zip(bytes.iter().flat_map(|bytes| pages(bytes))) {
            match picture {
                Ok(picture) => {
                    let report = picture.inspect(decoder);
                    let is_first_sight = findings.symbols.len() + findings.failures.len() == 0
                        && report.symbols.len() + report.failures.len() > 0;
                    if annotate && (is_first_sight || findings.annotated.is_none()) {
                        findings.annotated = Some(picture.annotate(&report));
                    }
                    findings.symbols.extend(report.symbols.into_iter().map(|symbol| (page, symbol)));
                    findings.failures.extend(report.failures.into_iter().map(|failure| (page, failure)));
                }
                Err(problem) if page > 1 => {
                    _ = findings.problem.get_or_insert(problem.about(format!("page {page}")))
                }
                Err(problem) => findings.problem = Some(problem),
            }
        }
        findings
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

/// Sets the number of threads that read. Zero is one for each core.
pub fn use_threads(threads: usize) -> Result<(), Problem> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build_global()
        .map_err(|error| Problem::new(format!("cannot start threads: {error}")))
}

/// The findings of each input, in order, as they become ready.
pub fn read(inputs: Inputs, decoder: Decoder, annotate: bool) -> impl Iterator<Item = Findings> {
    // Each job gets a channel of its own. Queueing those keeps the order, and holds the feeder back.
    let (queue, queued) = mpsc::sync_channel(WAITING_PER_THREAD * rayon::current_num_threads());
    std::thread::spawn(move || {
        for input in inputs {
            let (finish, finished) = mpsc::sync_channel(1);
            if queue.send((input.path.clone(), finished)).is_err() {
                return;
            }
            let job = std::panic::AssertUnwindSafe({
                let decoder = decoder.clone();
                move || finish.send(Findings::of(input, &decoder, annotate)).is_ok()
            });
            rayon::spawn_fifo(move || drop(std::panic::catch_unwind(job)));
        }
    });
    // Not even a bug of ours may stop the batch.
    let crashed = |path| Findings {
        path,
        problem: Some(Problem::new("reading it failed with an internal error")),
        ..Findings::default()
    };
    queued.into_iter().map(move |(path, finished)| finished.recv().unwrap_or_else(|_| crashed(path)))
}
