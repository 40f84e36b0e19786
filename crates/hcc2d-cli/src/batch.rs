//! Reads many picture files in parallel, and hands the results over in order.

use std::sync::mpsc;

use hcc2d_decode::Decoder;

use crate::findings::Findings;
use crate::listing::Inputs;
use crate::problem::Problem;

/// Results that may wait for each thread. This bounds memory, and still hides one slow file.
const WAITING_PER_THREAD: usize = 16;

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
    let crashed = |path| Findings::failed(path, Problem::new("reading it failed with an internal error"));
    queued.into_iter().map(move |(path, finished)| finished.recv().unwrap_or_else(|_| crashed(path)))
}
