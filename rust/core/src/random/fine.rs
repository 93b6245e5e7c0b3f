//! Samples from a table so large that many heads leave the answer open.
//!
//! With a threshold for every head or so, three samples in ten need the rest of their number. They
//! are found a batch at a time, in loops with few branches, so that the processor can work on
//! several of those numbers at once.

use super::Source;
use super::categorical::{BATCH, look_up};
use crate::{Level, Result, memory};

/// For each head, how many thresholds lie below it, over a byte for how many lie within it.
pub(super) struct Guide(Box<[u32; 1 << 16]>);

/// Stands for that many thresholds within a head, or more.
const MANY: usize = 255;

impl Guide {
    /// The thresholds ascend, and are under 2²⁴.
    pub fn new(thresholds: &[u64]) -> Result<Self> {
        let (mut entries, mut below) = (memory::filled(1 << 16, 0u32)?, 0);
        for (head, entry) in (0..).zip(&mut entries) {
            let within = thresholds[below..].iter().take_while(|&own| own >> 48 == head).count();
            *entry = (below << 8 | within.min(MANY)) as u32;
            below += within;
        }
        Ok(Self(entries.try_into().expect("it has that size")))
    }

    /// The samples from position `first` on, given their heads.
    #[inline(always)]
    pub fn sample<T: Level>(
        &self,
        thresholds: &[u64],
        (source, first): (Source, u64),
        heads: &[u16],
        samples: &mut [T; BATCH],
    ) {
        // Here the loads wait for nothing, so many are on their way at once.
        let mut entries = [0; BATCH];
        look_up(&self.0, heads, &mut entries);
        let (mut open, mut count) = ([0u16; BATCH], 0);
        for (k, entry) in (0..).zip(&entries[..heads.len()]) {
            open[count % BATCH] = k;
            count += usize::from(*entry as u8 != 0);
        }
        samples
            .iter_mut()
            .zip(&entries)
            .for_each(|(sample, entry)| *sample = T::truncate(entry >> 8));

        let (open, mut rivals) = (&open[..count], [[0; 2]; BATCH]);
        for (rivals, &k) in rivals.iter_mut().zip(open) {
            let below = (entries[usize::from(k) % BATCH] >> 8) as usize;
            *rivals = [below, below + 1].map(|at| thresholds[at.min(thresholds.len() - 1)]);
        }
        let (mut numbers, mut hard, mut count) = ([0; BATCH], [0; BATCH], 0);
        for (number, (&k, [near, _])) in numbers.iter_mut().zip(open.iter().zip(&rivals)) {
            *number = near >> 48 << 48 | source.at(first + u64::from(k))[0] >> 16;
        }
        for (at, (&k, (&number, &[near, next]))) in
            (0u16..).zip(open.iter().zip(numbers.iter().zip(&rivals)))
        {
            // All but the outermost heads hold one threshold or two.
            let (k, within) = (usize::from(k) % BATCH, entries[usize::from(k) % BATCH] as u8);
            let is_second = (within > 1) & (next <= number);
            samples[k] =
                T::truncate((entries[k] >> 8) + u32::from(near <= number) + u32::from(is_second));
            hard[count % BATCH] = at;
            count += usize::from(is_second & (within > 2));
        }
        for at in hard[..count].iter().map(|&at| usize::from(at)) {
            let k = usize::from(open[at]);
            let (below, within) = ((entries[k] >> 8) as usize, usize::from(entries[k] as u8));
            let end = if within == MANY { thresholds.len() } else { below + within };
            let passed = thresholds[below..end].partition_point(|&own| own <= numbers[at]);
            samples[k] = T::truncate((below + passed) as u32);
        }
    }
}
