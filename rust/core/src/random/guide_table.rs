//! A guide table (indexed search) for distributions with very many thresholds.
//!
//! With a threshold for every head or so, three samples in ten need the rest of their number. They
//! are found a batch at a time, in loops with few branches, so that the processor can work on
//! several of those numbers at once.

use super::Source;
use super::philox::MAX_COUNTERS;
use crate::simd::Simd;
use crate::{Result, Sample, memory};

/// The number of samples made in one go.
pub(crate) const BATCH: usize = 512;
/// How many thresholds a number is compared with at once. Few heads hold more.
const WINDOW: usize = 8;

pub(super) struct GuideTable {
    /// For each head, twice the number of thresholds below it, and 1 more if any lies within it.
    entries: Box<[u32; 1 << 16]>,
    /// The [`high`] of each threshold, and then of the greatest number for one window and one more.
    highs: Vec<i32>,
}

/// The buffers for one batch. They are reused, since clearing them takes a while.
pub(super) struct Scratch {
    entries: [u32; BATCH],
    flags: [u8; BATCH],
    /// The samples that their heads leave open, and the rest of the number for each.
    undecided: [u16; BATCH],
    tails: [u64; BATCH + MAX_COUNTERS],
}

impl Scratch {
    pub const EMPTY: Self = Self {
        entries: [0; BATCH],
        flags: [0; BATCH],
        undecided: [0; BATCH],
        tails: [0; BATCH + MAX_COUNTERS],
    };
}

/// The high half of a number, less 2³¹, since vectors are compared with signs.
#[inline(always)]
fn high(number: u64) -> i32 {
    (number >> 32) as i32 ^ i32::MIN
}

impl GuideTable {
    /// Builds the table for ascending thresholds, of which there are fewer than 2²⁴.
    pub fn new(thresholds: &[u64]) -> Result<Self> {
        let (mut entries, mut below) = (memory::filled(1 << 16, 0u32)?, 0);
        for (head, entry) in (0..).zip(&mut entries) {
            let within = thresholds[below..].iter().take_while(|&own| own >> 48 == head).count();
            *entry = (2 * below + within.min(1)) as u32;
            below += within;
        }
        let mut highs = memory::filled(thresholds.len() + WINDOW + 1, high(u64::MAX))?;
        highs.iter_mut().zip(thresholds).for_each(|(own, &threshold)| *own = high(threshold));
        Ok(Self { entries: entries.try_into().expect("it has that size"), highs })
    }

    /// The samples from position `first` on, given their heads.
    #[inline(always)]
    pub fn sample<T: Sample>(
        &self,
        simd: impl Simd,
        thresholds: &[u64],
        (source, first): (Source, u64),
        heads: &[u16],
        Scratch { entries, flags, undecided, tails }: &mut Scratch,
        samples: &mut [T; BATCH],
    ) {
        // Here the loads wait for nothing, so many are on their way at once.
        lookup(&self.entries, heads, entries);
        for ((sample, flag), entry) in samples.iter_mut().zip(&mut *flags).zip(&*entries) {
            (*sample, *flag) = (T::truncate(entry / 2), *entry as u8 % 2);
        }
        flags[heads.len()..].fill(0); // A short batch leaves some entries of the one before.
        let mut len = 0;
        for (start, flags) in (0..).step_by(64).zip(flags.as_chunks().0) {
            let mut bits = simd.pack(flags);
            while bits != 0 {
                undecided[len % BATCH] = start + bits.trailing_zeros() as u16;
                (bits, len) = (bits & (bits - 1), len + 1);
            }
        }
        for (tail, &k) in tails.iter_mut().zip(&undecided[..len]) {
            *tail = first + u64::from(k);
            simd.prefetch(&self.highs[entries[usize::from(k) % BATCH] as usize / 2]);
        }
        source.at_each(simd, (tails, len));
        for (tail, &k) in tails.iter().zip(&undecided[..len]) {
            let k = usize::from(k) % BATCH;
            let (number, below) = (u64::from(heads[k]) << 48 | tail >> 16, entries[k] as usize / 2);
            samples[k] = T::truncate(self.resolve(thresholds, below, number) as u32);
        }
    }

    /// How many thresholds are at or below `number`, given how many are below its head.
    #[inline(always)]
    fn resolve(&self, thresholds: &[u64], below: usize, number: u64) -> usize {
        let candidates = &self.highs[below..][..WINDOW + 1];
        let passed: u32 =
            candidates[..WINDOW].iter().map(|&own| u32::from(own < high(number))).sum();
        // The next may tie with the number, or be yet another that it has passed.
        if candidates[passed as usize] > high(number) {
            below + passed as usize
        } else {
            gallop(thresholds, below, number)
        }
    }
}

/// How many thresholds are at or below `number`, by galloping search from `low`.
pub(super) fn gallop(thresholds: &[u64], low: usize, number: u64) -> usize {
    let (rest, mut reach) = (&thresholds[low..], 4);
    while rest.get(reach).is_some_and(|&threshold| threshold <= number) {
        reach *= 4;
    }
    low + rest[..reach.min(rest.len())].partition_point(|&threshold| threshold <= number)
}

/// Reads the guide's entry for each head.
/// It is never inlined, so that it stays plain loads, which measured no slower than gathers.
#[inline(never)]
pub(super) fn lookup<T: Copy, const N: usize>(
    guide: &[T; N],
    heads: &[u16],
    entries: &mut [T; BATCH],
) {
    for (entry, &head) in entries.iter_mut().zip(heads) {
        *entry = guide[usize::from(head) >> (16 - N.ilog2())];
    }
}
