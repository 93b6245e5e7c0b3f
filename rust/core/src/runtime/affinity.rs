//! Getting a new thread on to a core of its own, through CPU affinity.
//!
//! Linux often queues a new thread behind the one that started it, though another core is idle,
//! and moves it only some milliseconds later. By then most kernels have finished, on one core. So
//! the caller gives way once, and a worker that finds itself on the caller's core leaves it.

#[cfg(target_os = "linux")]
use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};

/// The core on which a thread was running.
#[derive(Clone, Copy)]
pub(crate) struct Cpu(#[cfg(target_os = "linux")] usize);

#[cfg(target_os = "linux")]
impl Cpu {
    pub fn current() -> Self {
        Self(sched_getcpu())
    }

    /// Lets the threads that wait for this core run.
    pub fn yield_now(self) {
        std::thread::yield_now();
    }

    /// Moves the present thread off this core, if it is allowed another, and restores its affinity.
    pub fn migrate_away(self) {
        if sched_getcpu() == self.0
            && self.0 < CpuSet::MAX_CPU
            && let Ok(allowed) = sched_getaffinity(None)
        {
            let mut others = allowed;
            others.unset(self.0);
            // A refusal costs only time.
            let _ =
                sched_setaffinity(None, &others).and_then(|()| sched_setaffinity(None, &allowed));
        }
    }
}

/// Systems other than Linux are left to place their threads.
#[cfg(not(target_os = "linux"))]
impl Cpu {
    pub fn current() -> Self {
        Self()
    }

    pub fn yield_now(self) {}

    pub fn migrate_away(self) {}
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn migrating_keeps_the_affinity_mask() {
        let (all, mut one) = (sched_getaffinity(None).unwrap(), CpuSet::new());
        one.set(sched_getcpu());
        for allowed in [one, all] {
            sched_setaffinity(None, &allowed).unwrap();
            Cpu::current().migrate_away();
            assert!(sched_getaffinity(None).unwrap() == allowed);
        }
    }
}
