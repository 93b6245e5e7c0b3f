//! Samples from a table so large that many heads leave the answer open.
//!
//! With a threshold for every head or so, three samples in ten need the rest of their number. They
//! are found a batch at a time, in loops with few branches, so that the processor can work on
//! several of those numbers at once.

use super::Source;
use super::philox::MOST_AT_ONCE;
use crate::simd::Simd;
use crate::{Level, Result, memory};

/// Samples made in one go.
pub(crate) const BATCH: usize = 512;
/// The thresholds that a number is compared with at once. Few heads hold more.
const WINDOW: usize = 8;

pub(super) struct Guide {
    /// For each head, twice the number of thresholds below it, and 1 more if any lies within it.
    entries: Box<[u32; 1 << 16]>,
    /// The [`top`] of each threshold, and then of the greatest number for one window and one more.
    tops: Vec<i32>,
}

/// What a batch is worked out in. It is kept, since clearing it takes a while.
pub(super) struct Room {
    entries: [u32; BATCH],
    flags: [u8; BATCH],
    /// The samples that their heads leave open, and the rest of the number for each.
    open: [u16; BATCH],
    tails: [u64; BATCH + MOST_AT_ONCE],
}

impl Room {
    pub const EMPTY: Self = Self {
        entries: [0; BATCH],
        flags: [0; BATCH],
        open: [0; BATCH],
        tails: [0; BATCH + MOST_AT_ONCE],
    };
}

/// The high half of a number, less 2³¹, since vectors are compared with signs.
#[inline(always)]
fn top(number: u64) -> i32 {
    (number >> 32) as i32 ^ i32::MIN
}

impl Guide {
    /// The thresholds ascend, and are fewer than 2²⁴.
    pub fn new(thresholds: &[u64]) -> Result<Self> {
        let (mut entries, mut below) = (memory::filled(1 << 16, 0u32)?, 0);
        for (head, entry) in (0..).zip(&mut entries) {
            let within = thresholds[below..].iter().take_while(|&own| own >> 48 == head).count();
            *entry = (2 * below + within.min(1)) as u32;
            below += within;
        }
        let mut tops = memory::filled(thresholds.len() + WINDOW + 1, top(u64::MAX))?;
        tops.iter_mut().zip(thresholds).for_each(|(own, &threshold)| *own = top(threshold));
        Ok(Self { entries: entries.try_into().expect("it has that size"), tops })
    }

    /// The samples from position `first` on, given their heads.
    #[inline(always)]
    pub fn sample<T: Level>(
        &self,
        simd: impl Simd,
        thresholds: &[u64],
        (source, first): (Source, u64),
        heads: &[u16],
        Room { entries, flags, open, tails }: &mut Room,
        samples: &mut [T; BATCH],
    ) {
        // Here the loads wait for nothing, so many are on their way at once.
        look_up(&self.entries, heads, entries);
        for ((sample, flag), entry) in samples.iter_mut().zip(&mut *flags).zip(&*entries) {
            (*sample, *flag) = (T::truncate(entry / 2), *entry as u8 % 2);
        }
        flags[heads.len()..].fill(0); // A short batch leaves some entries of the one before.
        let mut len = 0;
        for (start, flags) in (0..).step_by(64).zip(flags.as_chunks().0) {
            let mut bits = simd.pack(flags);
            while bits != 0 {
                open[len % BATCH] = start + bits.trailing_zeros() as u16;
                (bits, len) = (bits & (bits - 1), len + 1);
            }
        }
        for (tail, &k) in tails.iter_mut().zip(&open[..len]) {
            *tail = first + u64::from(k);
            simd.prefetch(&self.tops[entries[usize::from(k) % BATCH] as usize / 2]);
        }
        source.at_each(simd, (tails, len));
        for (tail, &k) in tails.iter().zip(&open[..len]) {
            let k = usize::from(k) % BATCH;
            let (number, below) = (u64::from(heads[k]) << 48 | tail >> 16, entries[k] as usize / 2);
            samples[k] = T::truncate(self.settle(thresholds, below, number) as u32);
        }
    }

    /// How many thresholds are at or below `number`, given how many are below its head.
    #[inline(always)]
    fn settle(&self, thresholds: &[u64], below: usize, number: u64) -> usize {
        let rivals = &self.tops[below..][..WINDOW + 1];
        let passed: u32 = rivals[..WINDOW].iter().map(|&own| u32::from(own < top(number))).sum();
        // The next may tie with the number, or be yet another that it has passed.
        if rivals[passed as usize] > top(number) {
            below + passed as usize
        } else {
            count(thresholds, below, number)
        }
    }
}

/// How many thresholds are at or below `number`, by a search that gallops on from `least`.
pub(super) fn count(thresholds: &[u64], least: usize, number: u64) -> usize {
    let (rest, mut reach) = (&thresholds[least..], 4);
    while rest.get(reach).is_some_and(|&threshold| threshold <= number) {
        reach *= 4;
    }
    least + rest[..reach.min(rest.len())].partition_point(|&threshold| threshold <= number)
}

/// It is never inlined, so that it stays a loop of plain loads, which measured no slower than
/// gather instructions.
#[inline(never)]
pub(super) fn look_up<T: Copy, const N: usize>(
    guide: &[T; N],
    heads: &[u16],
    entries: &mut [T; BATCH],
) {
    for (entry, &head) in entries.iter_mut().zip(heads) {
        *entry = guide[usize::from(head) >> (16 - N.ilog2())];
    }
}
