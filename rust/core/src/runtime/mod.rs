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

use self::affinity::Cpu;
use crate::{Backend, Error, Result};

/// The work, in nanoseconds, that pays for one thread, which takes about 0.1 ms to start and join.
/// `benches/threads.py` measures the size at which a second thread begins to win.
const NANOS_PER_THREAD: usize = 250_000;

/// How often the caller is asked whether to go on.
const POLL_INTERVAL: Duration = Duration::from_millis(25);

/// How long a thread waits for the queue before it sleeps.
const SPIN_TIME: Duration = Duration::from_micros(300);

/// The caller's view of a running kernel: it hears of progress, and can stop the work.
pub struct Monitor<'a> {
    on_progress: &'a (dyn Fn(f64) -> bool + Sync),
    caller: ThreadId,
    last_poll: Mutex<Instant>,
    fraction_done: AtomicU64,
    stopped: AtomicBool,
}

impl<'a> Monitor<'a> {
    /// Makes a monitor that calls `on_progress` on the present thread only, every 25 ms or so.
    /// It gets the fraction of the work that is done, and returns false to stop.
    pub fn new(on_progress: &'a (dyn Fn(f64) -> bool + Sync)) -> Self {
        Self {
            on_progress,
            caller: thread::current().id(),
            last_poll: Mutex::new(Instant::now()),
            fraction_done: AtomicU64::new(0),
            stopped: AtomicBool::new(false),
        }
    }

    fn check_interrupt(&self) -> Result {
        if !self.stopped.load(Relaxed) && thread::current().id() == self.caller {
            let mut last_poll = lock(&self.last_poll);
            if last_poll.elapsed() >= POLL_INTERVAL {
                let proceed = (self.on_progress)(f64::from_bits(self.fraction_done.load(Relaxed)));
                self.stopped.store(!proceed, Relaxed);
                *last_poll = Instant::now();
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
    monitor: Option<&'a Monitor<'a>>,
    /// Whether the work is the whole call, so that its progress is the call's.
    is_whole: bool,
}

impl<'a> Runtime<'a> {
    /// Runs on `backend` with at most `threads` threads.
    pub fn new(backend: Backend, threads: usize, monitor: Option<&'a Monitor<'a>>) -> Self {
        Self { backend, threads: threads.max(1), monitor, is_whole: true }
    }

    /// This runtime on one thread, for work inside a task.
    pub(crate) fn serial(self) -> Self {
        self.max_threads(1)
    }

    /// This runtime for one part of a call, whose own progress is not reported.
    pub(crate) fn without_progress(self) -> Self {
        Self { is_whole: false, ..self }
    }

    /// This runtime with at most `threads` threads.
    pub(crate) fn max_threads(self, threads: usize) -> Self {
        Self { threads: self.threads.min(threads), ..self }
    }

    /// This runtime with the widest vectors that fit in a row of `words`, if there are any.
    pub(crate) fn fit_vectors(self, words: usize) -> Self {
        let max_lanes = words.min(self.backend.lanes());
        let fitting = Backend::available().filter(|backend| backend.lanes() <= max_lanes);
        let widest = fitting.max_by_key(|backend| backend.lanes());
        Self { backend: widest.unwrap_or(self.backend), ..self }
    }

    /// How many threads a job of about `nanos` nanoseconds deserves.
    pub(crate) fn threads_for(self, nanos: usize) -> usize {
        (nanos / NANOS_PER_THREAD).clamp(1, self.threads)
    }

    /// How many tasks are enough for all threads to finish at about one time.
    pub(crate) fn task_count(self) -> usize {
        self.threads.saturating_mul(16)
    }

    /// Fails if the caller wants a stop. Long loops call this every few milliseconds.
    pub(crate) fn check_interrupt(self) -> Result {
        self.monitor.map_or(Ok(()), Monitor::check_interrupt)
    }

    /// Records that `done` of `total` parts are finished, then checks for a stop.
    pub(crate) fn progress(self, done: u64, total: u64) -> Result {
        if let Some(monitor) = self.monitor.filter(|_| self.is_whole) {
            monitor.fraction_done.store((done as f64 / total as f64).to_bits(), Relaxed);
        }
        self.check_interrupt()
    }

    /// Calls `work` on every task, in no fixed order. `nanos` estimates the whole job.
    pub(crate) fn for_each<T>(
        self,
        nanos: usize,
        mut tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(T) -> Result + Sync,
    ) -> Result {
        let run = |task| self.check_interrupt().and_then(|()| work(task));
        let threads = self.threads_for(nanos);
        if threads == 1 {
            return tasks.try_for_each(run);
        }

        // The first error takes the place of the queue, which stops every worker.
        let queue = Mutex::new(Ok(tasks));
        let lock = || spin_lock(&queue);
        let next = || lock().as_mut().ok()?.next();
        let drain = || {
            if let Err(error) = std::iter::from_fn(next).try_for_each(run) {
                *lock() = Err(error);
            }
        };
        let (caller, cpu, busy) = (thread::current(), Cpu::current(), AtomicUsize::new(0));
        thread::scope(|scope| {
            for _ in 1..threads {
                let guard = BusyGuard::new(&busy, &caller);
                // If the system has no thread to give, the others take its share.
                let _ = thread::Builder::new().spawn_scoped(scope, move || {
                    let _guard = guard;
                    cpu.migrate_away();
                    drain();
                });
            }
            cpu.yield_now();
            drain();
            // Only this thread can ask the caller, so it must keep asking while others work.
            while busy.load(Relaxed) > 0 && self.check_interrupt().is_ok() {
                thread::park_timeout(POLL_INTERVAL);
            }
        });
        lock().as_ref().map_err(|error| *error)?;
        self.check_interrupt()
    }
}

/// Locks a mutex, even if a thread panicked while holding it.
pub(crate) fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Locks a mutex, spinning for a while before it sleeps.
/// Some queues work as they hand out a task, and would stand idle while the next thread was woken.
fn spin_lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    let mut since = None;
    loop {
        if let Ok(guard) = shared.try_lock() {
            return guard;
        }
        if since.get_or_insert_with(Instant::now).elapsed() > SPIN_TIME {
            return lock(shared);
        }
        thread::yield_now();
    }
}

/// Counts a worker as busy until it is dropped, however the worker ends.
struct BusyGuard<'a> {
    busy: &'a AtomicUsize,
    caller: &'a thread::Thread,
}

impl<'a> BusyGuard<'a> {
    fn new(busy: &'a AtomicUsize, caller: &'a thread::Thread) -> Self {
        busy.fetch_add(1, Relaxed);
        Self { busy, caller }
    }
}

impl Drop for BusyGuard<'_> {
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
    fn the_monitor_stops_endless_tasks_on_every_thread() {
        let monitor = Monitor::new(&|_| false);
        let runtime = Runtime::new(Backend::available().next().unwrap(), 3, Some(&monitor));
        let result = runtime.for_each(usize::MAX, 0..3, |_| {
            loop {
                runtime.check_interrupt()?;
            }
        });
        assert_eq!(result, Err(Error::Interrupted));
    }
}
