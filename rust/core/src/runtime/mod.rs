//! Threads, interruption, progress and scratch memory.
//!
//! Threads are scoped to one call. A pool would save their start-up time, but its workers do not
//! exist in a forked child, which would then wait for them for ever.

mod affinity;
pub(crate) mod memory;

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use self::affinity::Core;
use crate::{Backend, Error, Result};

/// The work, in nanoseconds, that pays for one thread. Starting and joining one costs about
/// 0.1 ms; `benches/threads.py` measures the size at which a second thread begins to win.
const NANOS_PER_THREAD: usize = 250_000;

/// How often the caller is asked whether to go on.
const POLL: Duration = Duration::from_millis(25);

/// How long a thread waits for the queue before it sleeps.
const AWAKE: Duration = Duration::from_micros(300);

/// The caller's view of a running kernel: it hears of progress, and can stop the work.
pub struct Watch<'a> {
    proceed: &'a (dyn Fn(f64) -> bool + Sync),
    caller: ThreadId,
    asked: Mutex<Instant>,
    share_done: AtomicU64,
    stopped: AtomicBool,
}

impl<'a> Watch<'a> {
    /// `proceed` gets the share of the work that is done, and returns false to stop. It is
    /// called only on the present thread, every 25 ms or so.
    pub fn new(proceed: &'a (dyn Fn(f64) -> bool + Sync)) -> Self {
        Self {
            proceed,
            caller: thread::current().id(),
            asked: Mutex::new(Instant::now()),
            share_done: AtomicU64::new(0),
            stopped: AtomicBool::new(false),
        }
    }

    fn check(&self) -> Result {
        if !self.stopped.load(Relaxed) && thread::current().id() == self.caller {
            let mut asked = lock(&self.asked);
            if asked.elapsed() >= POLL {
                let proceed = (self.proceed)(f64::from_bits(self.share_done.load(Relaxed)));
                self.stopped.store(!proceed, Relaxed);
                *asked = Instant::now();
            }
        }
        if self.stopped.load(Relaxed) { Err(Error::Interrupted) } else { Ok(()) }
    }
}

/// How a kernel runs. Nothing here can change its result.
#[derive(Clone, Copy)]
pub struct Runtime<'a> {
    pub(crate) backend: Backend,
    threads: usize,
    watch: Option<&'a Watch<'a>>,
}

impl<'a> Runtime<'a> {
    /// Runs on `backend` with at most `threads` threads.
    pub fn new(backend: Backend, threads: usize, watch: Option<&'a Watch<'a>>) -> Self {
        Self { backend, threads: threads.max(1), watch }
    }

    /// The same on one thread, for work inside a task.
    pub(crate) fn serial(self) -> Self {
        self.at_most(1)
    }

    /// The same with no more than so many threads.
    pub(crate) fn at_most(self, threads: usize) -> Self {
        Self { threads: self.threads.min(threads), ..self }
    }

    /// The same with the widest vectors that fit in a row of `words`, if there are any.
    pub(crate) fn within(self, words: usize) -> Self {
        let most = words.min(self.backend.lanes());
        let fitting = Backend::available().filter(|backend| backend.lanes() <= most);
        let widest = fitting.max_by_key(|backend| backend.lanes());
        Self { backend: widest.unwrap_or(self.backend), ..self }
    }

    /// How many threads a job of about `nanos` nanoseconds deserves.
    pub(crate) fn threads_for(self, nanos: usize) -> usize {
        (nanos / NANOS_PER_THREAD).clamp(1, self.threads)
    }

    /// How many tasks are enough for all threads to finish at about one time.
    pub(crate) fn shares(self) -> usize {
        self.threads.saturating_mul(16)
    }

    /// Fails if the caller wants a stop. Long loops call this every few milliseconds.
    pub(crate) fn check(self) -> Result {
        self.watch.map_or(Ok(()), Watch::check)
    }

    /// Records that `done` of `total` parts are finished, then checks for a stop.
    pub(crate) fn progress(self, done: u64, total: u64) -> Result {
        if let Some(watch) = self.watch {
            watch.share_done.store((done as f64 / total as f64).to_bits(), Relaxed);
        }
        self.check()
    }

    /// Calls `work` on every task, in no fixed order. `nanos` estimates the whole job.
    pub(crate) fn for_each<T>(
        self,
        nanos: usize,
        mut tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(T) -> Result + Sync,
    ) -> Result {
        let run = |task| self.check().and_then(|()| work(task));
        let threads = self.threads_for(nanos);
        if threads == 1 {
            return tasks.try_for_each(run);
        }

        // The first error takes the place of the queue, which stops every worker.
        let queue = Mutex::new(Ok(tasks));
        let lock = || lock_soon(&queue);
        let next = || lock().as_mut().ok()?.next();
        let drain = || {
            if let Err(error) = std::iter::from_fn(next).try_for_each(run) {
                *lock() = Err(error);
            }
        };
        let (caller, core, busy) = (thread::current(), Core::current(), AtomicUsize::new(0));
        thread::scope(|scope| {
            for _ in 1..threads {
                let shift = Shift::begin(&busy, &caller);
                // If the system has no thread to give, the others take its share.
                let _ = thread::Builder::new().spawn_scoped(scope, move || {
                    let _shift = shift;
                    core.leave();
                    drain();
                });
            }
            core.give_way();
            drain();
            // Only this thread can ask the caller, so it must keep asking while others work.
            while busy.load(Relaxed) > 0 && self.check().is_ok() {
                thread::park_timeout(POLL);
            }
        });
        lock().as_ref().map_err(|error| *error)?;
        self.check()
    }
}

/// Locks a mutex, even if a thread panicked while holding it.
pub(crate) fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Stays awake for a lock that is about to be free. Some queues do work as they hand out a task,
/// and would stand idle for as long again while the next thread was woken.
fn lock_soon<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    let mut since = None;
    loop {
        if let Ok(guard) = shared.try_lock() {
            return guard;
        }
        if since.get_or_insert_with(Instant::now).elapsed() > AWAKE {
            return lock(shared);
        }
        thread::yield_now();
    }
}

/// Counts a worker as busy until it is dropped, however the worker ends.
struct Shift<'a> {
    busy: &'a AtomicUsize,
    caller: &'a thread::Thread,
}

impl<'a> Shift<'a> {
    fn begin(busy: &'a AtomicUsize, caller: &'a thread::Thread) -> Self {
        busy.fetch_add(1, Relaxed);
        Self { busy, caller }
    }
}

impl Drop for Shift<'_> {
    fn drop(&mut self) {
        self.busy.fetch_sub(1, Relaxed);
        self.caller.unpark();
    }
}

#[cfg(test)]
impl Runtime<'static> {
    /// Every backend of this machine, with one thread and with three.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        Backend::available().flat_map(|backend| [1, 3].map(|n| Self::new(backend, n, None)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_task_runs_once() {
        for runtime in Runtime::all() {
            let mut visits = [0; 100];
            let visit = |count: &mut u8| {
                *count += 1;
                Ok(())
            };
            runtime.for_each(usize::MAX, visits.iter_mut(), visit).unwrap();
            assert_eq!(visits, [1; 100]);
        }
    }

    #[test]
    fn an_error_ends_an_endless_queue() {
        for runtime in Runtime::all() {
            let result = runtime.for_each(usize::MAX, 0u64.., |n| match n {
                50 => Err(Error::OutOfMemory(7)),
                _ => Ok(()),
            });
            assert_eq!(result, Err(Error::OutOfMemory(7)));
        }
    }

    #[test]
    fn the_watch_stops_endless_tasks_on_every_thread() {
        let watch = Watch::new(&|_| false);
        let runtime = Runtime::new(Backend::available().next().unwrap(), 3, Some(&watch));
        let result = runtime.for_each(usize::MAX, 0..3, |_| {
            loop {
                runtime.check()?;
            }
        });
        assert_eq!(result, Err(Error::Interrupted));
    }
}
