//! Samples from any distribution on 0, 1, 2, ..., by inverting its cumulative table.
//!
//! A sample is the number of thresholds at or below a uniform 64-bit number. The top 16 bits of
//! that number, its head, come from the block's stream. The other 48 belong to the sample's own
//! position and are computed only when the head alone leaves the answer open, so the tails are
//! exact while almost every sample costs one table look-up.

use super::{BLOCK, Source, Stream};
use crate::error::require;
use crate::simd::Simd;
use crate::{Result, memory};

/// Marks an entry of the guide whose range of numbers holds a threshold.
const UNSURE: u32 = 1 << 31;

/// Samples made in one go: few enough to stay in the first-level cache beside the guide.
const BATCH: usize = 512;

pub(crate) struct Categorical<'a> {
    thresholds: &'a [u64],
    /// For each value of a number's top bits, the least sample that it can give.
    guide: Vec<u32>,
}

impl<'a> Categorical<'a> {
    pub fn new(thresholds: &'a [u64]) -> Result<Self> {
        require(thresholds.is_sorted() && thresholds.len() < 1 << 24, "thresholds must ascend")?;
        let bits = (thresholds.len().max(1).ilog2() + 6).clamp(12, 16);
        let mut guide = memory::filled(1 << bits, thresholds.len() as u32)?;
        let mut next = 0;
        for (below, threshold) in (0..).zip(thresholds) {
            let entry = (threshold >> (64 - bits)) as usize;
            if entry >= next {
                guide[next..entry].fill(below);
                guide[entry] = below | UNSURE;
                next = entry + 1;
            }
        }
        Ok(Self { thresholds, guide })
    }

    /// Makes the samples at `len` positions from `first`, all in one block, and hands them to
    /// `sink` in runs, each with its distance from `first`.
    #[inline(always)]
    pub fn sample<S: Simd>(
        &self,
        simd: S,
        source: Source,
        (first, len): (u64, usize),
        mut sink: impl FnMut(usize, &[u32]),
    ) {
        let skip = (first % BLOCK as u64) as usize;
        let mut stream = Stream::new(simd, source, first / BLOCK as u64);
        let (mut words, mut samples) = ([0u64; BATCH / 4], [0u32; BATCH]);
        for start in (0..skip + len).step_by(BATCH) {
            stream.fill(&mut words);
            if start + BATCH <= skip {
                continue;
            }
            let heads: &[u16] = super::little_endian(&mut words);
            // Looking up everything first keeps unpredictable branches out of the vector loop.
            let mut unsure = [0u64; BATCH / 64];
            let parts = heads.as_chunks().0.iter().zip(samples.as_chunks_mut().0);
            for (part, (heads, samples)) in parts.enumerate() {
                let flags = simd.lookup(&self.guide, heads, samples);
                unsure[part / 2] |= u64::from(flags) << (32 * (part % 2));
            }
            for (part, mut flags) in unsure.into_iter().enumerate() {
                while flags != 0 {
                    let i = 64 * part + flags.trailing_zeros() as usize;
                    let position = first - skip as u64 + (start + i) as u64;
                    samples[i] = self.settle(samples[i] & !UNSURE, heads[i], source, position);
                    flags &= flags - 1;
                }
            }
            let (from, to) = (start.max(skip), (start + BATCH).min(skip + len));
            sink(from - skip, &samples[from - start..to - start]);
        }
    }

    /// The exact sample, given that it is at least `least`.
    #[inline(always)]
    fn settle(&self, least: u32, head: u16, source: Source, position: u64) -> u32 {
        let (head, least) = (u64::from(head), least as usize);
        // Usually the entry holds one threshold, and the head is clearly on one side of it.
        if let Some(&[near, next]) = self.thresholds.get(least..least + 2)
            && near >> 48 != head
            && next >> 48 > head
        {
            return least as u32 + u32::from(near >> 48 < head);
        }
        let number = head << 48 | source.at(position)[0] >> 16;
        let rest = &self.thresholds[least..];
        let reach = (0..).map(|k| 1 << k).find(|&n| rest.get(n).is_none_or(|&t| t > number));
        let rest = &rest[..reach.unwrap_or(0).min(rest.len())];
        (least + rest.partition_point(|&threshold| threshold <= number)) as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Runtime;
    use crate::random::Purpose;
    use crate::simd::{Portable, dispatch};

    #[test]
    fn the_guide_never_changes_a_sample() {
        let source = Source { key: [3, 4], purpose: Purpose::Gaussian, item: 0 };
        let mut words = [0; BLOCK / 4];
        Stream::new(Portable, source, 0).fill(&mut words);
        for count in [0, 1, 100, 100_000] {
            let mut thresholds: Vec<u64> = (0..count).map(|i| source.at(i)[1]).collect();
            thresholds.sort_unstable();
            let expected = (700..BLOCK).map(|i| {
                let number = words[i / 4] >> (16 * (i % 4)) << 48 | source.at(i as u64)[0] >> 16;
                thresholds.partition_point(|&threshold| threshold <= number) as u32
            });
            let (expected, sampler) =
                (Vec::from_iter(expected), Categorical::new(&thresholds).unwrap());
            for runtime in Runtime::all() {
                let mut samples = Vec::new();
                let sink = |_, run: &[u32]| samples.extend_from_slice(run);
                dispatch!(runtime, simd => sampler.sample(simd, source, (700, BLOCK - 700), sink));
                assert_eq!(samples, expected);
            }
        }
    }
}
