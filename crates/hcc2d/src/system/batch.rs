//! Reads many files in parallel, and hands the results over in order.
//!
//! The threads take turns to open the next file and wait until there is memory for it, and then each
//! searches its own. One that finds no file left helps with the symbols of the others' pictures.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, mpsc};

use super::input::Input;
use super::job::Job;
use super::memory::{self, Bank, Loan};
use crate::error::{Error, ErrorKind};
use crate::reader::Reader;
use crate::reading::Reading;

/// Results that may wait for each thread. This bounds memory, and still hides one slow file.
const WAITING_PER_THREAD: usize = 16;

/// A result to come. Queueing these keeps the order, and holds the threads back.
struct Pending {
    path: PathBuf,
    result: mpsc::Receiver<Result<Reading, Error>>,
}

impl Reader {
    /// The reading of each input, in order, as they become ready. Zero `threads` is one for each core.
    ///
    /// Large pictures wait their turn, so that all together stay within 2 GiB, or within the system's cap.
    pub fn read_all<I>(
        &self,
        inputs: I,
        threads: usize,
    ) -> Result<impl Iterator<Item = Reading> + use<I>, Error>
    where
        I: IntoIterator<Item: Into<Input> + 'static, IntoIter: Send + 'static>,
    {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = memory::affordable_threads(if threads == 0 { cores() } else { threads });
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool
            .map_err(|cause| Error::new(ErrorKind::Unavailable, format!("cannot start threads: {cause}")))?;
        memory::keep_freed_blocks();
        let reader = self.clone().within_cap(threads);
        let (queue, queued) = mpsc::sync_channel(WAITING_PER_THREAD * threads);
        let inputs = inputs.into_iter().map(Into::into).fuse();
        let dispenser = Mutex::new(Dispenser { inputs, queue, bank: Bank::new(reader.memory_limit) });
        pool.spawn_broadcast(move |_| {
            let next = || dispenser.lock().ok()?.next(&reader);
            while let Some(Turn { job, finish, loan }) = next() {
                // Sending fails only if the caller wants no more results.
                let _ = finish.send(guarded(|| Ok(job?.run(&reader))));
                drop(loan);
            }
        });

        Ok(queued.into_iter().map(|Pending { path, result }| {
            let mut reading =
                result.recv().unwrap_or_else(|_| Err(crashed())).unwrap_or_else(Reading::failed);
            reading.path = path;
            reading
        }))
    }
}

/// Hands out the inputs in order.
struct Dispenser<I> {
    inputs: I,
    queue: mpsc::SyncSender<Pending>,
    bank: Arc<Bank>,
}

/// A job whose memory has been set aside.
struct Turn {
    job: Result<Job, Error>,
    finish: mpsc::SyncSender<Result<Reading, Error>>,
    loan: Loan,
}

impl<I: Iterator<Item = Input>> Dispenser<I> {
    fn next(&mut self, reader: &Reader) -> Option<Turn> {
        let (input, (finish, result)) = (self.inputs.next()?, mpsc::sync_channel(1));
        self.queue.send(Pending { path: input.path.clone(), result }).ok()?;
        let mut loan = self.bank.borrow(input.size());
        let job = guarded(|| Job::prepare(input, reader));
        loan.raise_to(job.as_ref().map_or(0, |job| job.memory));
        Some(Turn { job, finish, loan })
    }
}

/// Not even a fault of ours may stop the batch.
fn guarded<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(crashed()))
}

fn crashed() -> Error {
    Error::new(ErrorKind::Internal, "reading it failed with an internal error")
        .with_help("please report it, with the file")
}
