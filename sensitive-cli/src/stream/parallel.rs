//! Each thread reads a chunk, rewrites it, and waits for its turn to write. There is no queue, so
//! memory is two buffers for each thread.

use std::io::Write;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;

use sensitive_core::__private::command::{Carry, Chunk, Splitter, Stop};
use sensitive_core::Counts;

use super::{Job, Reader, Tally};
use crate::output::Output;

struct Shared {
    source: Mutex<Source>,
    sink: Mutex<Sink>,
    turn_passed: Condvar,
}

struct Source {
    splitter: Splitter<Reader>,
    next_turn: u64,
}

struct Sink {
    output: Output,
    carry: Carry,
    /// `None` after a failure, so that nothing later is written.
    turn: Option<u64>,
}

/// Works until the splitter has something other than a small chunk.
///
/// A failure is given at once, since another thread may be waiting for input that never comes.
pub(super) fn run(
    job: &Job,
    mut splitter: Splitter<Reader>,
    output: Output,
    tally: &mut Tally,
) -> Result<(Splitter<Reader>, Output), Stop> {
    let carry = std::mem::take(&mut splitter.carry);
    let shared = Arc::new(Shared {
        source: Mutex::new(Source { splitter, next_turn: 0 }),
        sink: Mutex::new(Sink { output, carry, turn: Some(0) }),
        turn_passed: Condvar::new(),
    });
    let (sender, results) = mpsc::channel();
    for _ in 0..job.threads {
        let (job, shared, sender) = (job.clone(), Arc::clone(&shared), sender.clone());
        // If no thread starts, the caller does all of the work.
        _ = thread::Builder::new().spawn(move || {
            let result = panic::catch_unwind(AssertUnwindSafe(|| work(&job, &shared)));
            drop(shared);
            _ = sender.send(result);
        });
    }
    drop(sender);
    for result in results {
        tally.0 += &result.unwrap_or_else(|payload| panic::resume_unwind(payload))?;
    }
    let Shared { source, sink, .. } = Arc::into_inner(shared).expect("every thread has reported");
    let mut splitter = source.into_inner().unwrap_or_else(PoisonError::into_inner).splitter;
    let sink = sink.into_inner().unwrap_or_else(PoisonError::into_inner);
    splitter.carry = sink.carry;
    Ok((splitter, sink.output))
}

fn work(job: &Job, shared: &Shared) -> Result<Counts, Stop> {
    let (mut chunk, mut out, mut counts) = (Chunk::default(), Vec::new(), Counts::default());
    let mut rewriter = job.rewriter();
    loop {
        let mut source = lock(&shared.source);
        let taken = source.splitter.take(&mut chunk);
        if let Ok(false) = taken {
            return Ok(counts);
        }
        let turn = source.next_turn;
        source.next_turn += 1;
        drop(source);

        let mut rewrite = |carry: &mut Carry, out: &mut Vec<u8>| {
            out.clear();
            let done = job.context.run(|| chunk.rewrite(&mut rewriter, carry, out));
            let counted = rewriter.take_counts();
            done.map(|()| counted)
        };
        out.clear();
        let (has_chunk, mut carry) = (taken.is_ok(), Carry::default());
        let mut done = taken.and_then(|_| rewrite(&mut carry, &mut out));

        let is_early = |sink: &mut Sink| sink.turn.is_some_and(|now| now != turn);
        let waited = shared.turn_passed.wait_while(lock(&shared.sink), is_early);
        let mut sink = waited.unwrap_or_else(PoisonError::into_inner);
        if sink.turn.is_none() {
            return Ok(counts);
        }
        if has_chunk && !sink.carry.is_empty() {
            done = rewrite(&mut sink.carry, &mut out);
        } else {
            sink.carry = carry;
        }
        let done = sink.output.write_all(&out).map_err(Stop::Write).and(done);
        sink.turn = done.is_ok().then_some(turn + 1);
        drop(sink);
        shared.turn_passed.notify_all();
        counts += &done?;
    }
}

/// A panic is reported by the thread that had it.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
