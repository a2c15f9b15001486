//! Each thread reads a chunk, rewrites it, and waits for its turn to write. There is no queue, so
//! memory is two buffers for each thread.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;

use super::split::{Chunk, Next, Splitter};
use super::{Job, Stop, Tally};
use crate::failure::{Exit, Failure};
use crate::output::Output;

struct Shared {
    source: Mutex<Source>,
    sink: Mutex<Sink>,
    turn_passed: Condvar,
}

struct Source {
    splitter: Splitter,
    next_turn: u64,
}

struct Sink {
    output: Output,
    turn: u64,
}

/// Works until the splitter has something other than a small chunk.
///
/// After a failure the turn is never passed on, so nothing later is written. The other threads are
/// left to end with the process, since one may be waiting for input that never comes.
pub(super) fn run(
    job: &Job,
    splitter: Splitter,
    output: Output,
    tally: &mut Tally,
) -> Result<(Splitter, Output), Stop> {
    let shared = Arc::new(Shared {
        source: Mutex::new(Source { splitter, next_turn: 0 }),
        sink: Mutex::new(Sink { output, turn: 0 }),
        turn_passed: Condvar::new(),
    });
    let (sender, results) = mpsc::channel();
    for started in 0..job.threads {
        let (job, shared, sender) = (job.clone(), Arc::clone(&shared), sender.clone());
        let spawned = thread::Builder::new().spawn(move || {
            let result = panic::catch_unwind(AssertUnwindSafe(|| work(&job, &shared)));
            drop(shared);
            _ = sender.send(result);
        });
        match spawned {
            Ok(_) => {}
            Err(_) if started > 0 => break,
            Err(error) => {
                return Err(Stop::Output(
                    Failure::new(Exit::Io, error).at("cannot start a thread"),
                ));
            }
        }
    }
    drop(sender);
    for result in results {
        tally.counts += &result.unwrap_or_else(|payload| panic::resume_unwind(payload))?.counts;
    }
    let Shared { source, sink, .. } = Arc::into_inner(shared).expect("every thread has reported");
    let source = source.into_inner().unwrap_or_else(PoisonError::into_inner);
    Ok((source.splitter, sink.into_inner().unwrap_or_else(PoisonError::into_inner).output))
}

fn work(job: &Job, shared: &Shared) -> Result<Tally, Stop> {
    let (mut chunk, mut rewritten, mut tally) = (Chunk::default(), Vec::new(), Tally::default());
    loop {
        let mut source = lock(&shared.source);
        let next = source.splitter.next(&mut chunk);
        if next.as_ref().is_ok_and(|&next| next != Next::Small) {
            return Ok(tally);
        }
        let turn = source.next_turn;
        source.next_turn += 1;
        drop(source);

        rewritten.clear();
        let done = next.and_then(|_| job.rewrite(&chunk, &mut rewritten, &mut tally));

        let waited = shared.turn_passed.wait_while(lock(&shared.sink), |sink| sink.turn != turn);
        let mut sink = waited.unwrap_or_else(PoisonError::into_inner);
        sink.output.send(&rewritten).map_err(Stop::Output)?;
        done.map_err(Stop::Input)?;
        sink.turn += 1;
        drop(sink);
        shared.turn_passed.notify_all();
    }
}

/// A panic is reported by the thread that had it.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
