//! Inverse transform sampling of any distribution on 0, 1, 2, ..., with a guide table.
//!
//! A sample is the number of thresholds at or below a uniform 64-bit number. The top 16 bits of
//! that number, its head, come from the block's stream. The other 48 belong to the sample's own
//! position and are computed only when the head alone leaves the answer open, so the tails are
//! exact while almost every sample costs one table look-up.

use super::guide_table::{BATCH, GuideTable, Scratch, gallop, lookup};
use super::{BLOCK, Source, Stream, split_le};
use crate::error::require;
use crate::simd::{SearchTree, Simd};
use crate::{Result, Sample};

/// From so many thresholds on, the small guide table would leave too many samples ambiguous.
const MIN_LARGE_TABLE: usize = 1 << 12;
/// The top bits of a number that index the guide, which then takes half a first-level cache.
const GUIDE_BITS: u32 = 13;
/// Marks an entry of the guide that does not settle the sample.
const AMBIGUOUS: u16 = 1 << 15;

type Guide = [u16; 1 << GUIDE_BITS];

pub(crate) struct Categorical<'a> {
    thresholds: &'a [u64],
    /// For each value of a number's top bits, the least sample that it can give.
    guide: Box<Guide>,
    /// The guide table that replaces `guide` when there are many thresholds.
    large: Option<GuideTable>,
    /// The thresholds' heads as a search tree, if they fit in registers, and how many precede it.
    /// Repeats of the least and greatest are left out.
    tree: Option<(SearchTree, u16)>,
}

impl<'a> Categorical<'a> {
    pub fn new(thresholds: &'a [u64]) -> Result<Self> {
        require(thresholds.is_sorted() && thresholds.len() < 1 << 24, "thresholds must ascend")?;
        if thresholds.len() >= MIN_LARGE_TABLE {
            let (guide, large) = (Box::new([0; 1 << GUIDE_BITS]), GuideTable::new(thresholds)?);
            return Ok(Self { thresholds, guide, large: Some(large), tree: None });
        }
        let mut guide = Box::new([thresholds.len() as u16; 1 << GUIDE_BITS]);
        let mut next = 0;
        for (below, threshold) in thresholds.iter().enumerate() {
            let at = (threshold >> (64 - GUIDE_BITS)) as usize;
            if at >= next {
                guide[next..at].fill(below as u16);
                guide[at] = below as u16 | AMBIGUOUS;
                next = at + 1;
            }
        }
        let first = thresholds.partition_point(|threshold| threshold >> 48 == 0).saturating_sub(1);
        let inner = thresholds.partition_point(|threshold| threshold >> 48 < 0xffff) - first;
        let head = |place| thresholds.get(first + place).map_or(u16::MAX, |t| (t >> 48) as u16);
        let tree = (inner < 127).then(|| (SearchTree::new(head), first as u16));
        Ok(Self { thresholds, guide, large: None, tree })
    }

    /// Makes the samples at `len` positions from `first`, all in one block.
    /// `sink` gets them in runs, each with its distance from `first`, and returns false to stop.
    /// `T` must hold the number of thresholds.
    #[inline(always)]
    pub fn sample<S: Simd, T: Sample>(
        &self,
        simd: S,
        source: Source,
        (first, len): (u64, usize),
        mut sink: impl FnMut(usize, &[T]) -> bool,
    ) {
        let skip = (first % BLOCK as u64) as usize;
        let mut stream = Stream::new(simd, source, first / BLOCK as u64);
        let (mut words, mut samples) = ([0u64; BATCH / 4], [T::truncate(0); BATCH]);
        let (mut entries, mut scratch) = ([0; BATCH], None);
        for start in (0..skip + len).step_by(BATCH) {
            stream.fill(&mut words);
            if start + BATCH <= skip {
                continue;
            }
            let (heads, position) = (split_le(&mut words), first - skip as u64 + start as u64);
            let (from, to) = (start.max(skip), (start + BATCH).min(skip + len));
            if let Some(large) = &self.large {
                large.sample(
                    simd,
                    self.thresholds,
                    (source, position),
                    &heads[..to - start],
                    scratch.get_or_insert_with(|| Box::new(Scratch::EMPTY)),
                    &mut samples,
                );
            } else {
                for (part, mut flags) in
                    self.estimate(simd, heads, &mut entries, &mut samples).into_iter().enumerate()
                {
                    while flags != 0 {
                        let i = 64 * part + flags.trailing_zeros() as usize;
                        let low = samples[i].into() as usize;
                        samples[i] =
                            T::truncate(self.resolve(low, heads[i], source, position + i as u64));
                        flags &= flags - 1;
                    }
                }
            }
            if !sink(from - skip, &samples[from - start..to - start]) {
                return;
            }
        }
    }

    /// Finds each sample from its head alone, and returns a bit for each that needs `resolve`.
    #[inline(always)]
    fn estimate<S: Simd, T: Sample>(
        &self,
        simd: S,
        heads: &[u16],
        entries: &mut [u16; BATCH],
        samples: &mut [T; BATCH],
    ) -> [u64; BATCH / 64] {
        let (mut ambiguous, mut before) = ([0; BATCH / 64], None);
        if let Some((tree, first)) = &self.tree {
            let parts = heads.as_chunks().0.iter().zip(entries.as_chunks_mut().0);
            for (ambiguous, (heads, ranks)) in ambiguous.iter_mut().zip(parts) {
                let Some(ties) = simd.rank(tree, heads, ranks) else { break };
                (*ambiguous, before) = (ties, Some(*first));
            }
        }
        if before.is_none() {
            lookup(&self.guide, heads, entries);
            for (ambiguous, entries) in ambiguous.iter_mut().zip(entries.as_chunks::<64>().0) {
                let mut flags = [0; 64];
                flags.iter_mut().zip(entries).for_each(|(flag, entry)| *flag = (entry >> 15) as u8);
                *ambiguous = simd.pack(&flags);
            }
        }
        for (sample, entry) in samples.iter_mut().zip(entries) {
            *sample = T::truncate((before.unwrap_or(0) + (*entry & !AMBIGUOUS)).into());
        }
        ambiguous
    }

    /// The exact sample, given that it is at least `low` unless its head is 0.
    #[inline(always)]
    fn resolve(&self, low: usize, head: u16, source: Source, position: u64) -> u32 {
        let (head, low) = (u64::from(head), if head == 0 { 0 } else { low });
        // Usually the entry holds one threshold, and the head is clearly on one side of it.
        if let Some(&[near, next]) = self.thresholds.get(low..low + 2)
            && near >> 48 != head
            && next >> 48 > head
        {
            return low as u32 + u32::from(near >> 48 < head);
        }
        let mut sample = gallop(self.thresholds, low, head << 48);
        if self.thresholds.get(sample).is_some_and(|next| next >> 48 == head) {
            sample = gallop(self.thresholds, sample, head << 48 | source.at(position)[0] >> 16);
        }
        sample as u32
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
        let source = Source { key: [3, 4], purpose: Purpose::GAUSSIAN, item: 0 };
        let mut words = [0; BLOCK / 4];
        Stream::new(Portable, source, 0).fill(&mut words);
        let number = |i: usize| words[i / 4] >> (16 * (i % 4)) << 48 | source.at(i as u64)[0] >> 16;
        let anywhere = |count| Vec::from_iter((0..count).map(|i| source.at(i)[1]));
        // Only the last bit of a number tells on which side of one of these it is.
        let close = |count| Vec::from_iter((0..count).map(|i| number(700 + i) - 1 + i as u64 % 3));
        let tables = [0, 1, 126, 127, 4095, 4096, 100_000, 400_000].map(anywhere);
        for mut thresholds in tables.into_iter().chain([100, 1000, 10_000].map(close)) {
            thresholds.sort_unstable();
            let expected = (700..BLOCK)
                .map(number)
                .map(|number| thresholds.partition_point(|&threshold| threshold <= number) as u32);
            let (expected, sampler) =
                (Vec::from_iter(expected), Categorical::new(&thresholds).unwrap());
            for runtime in Runtime::all() {
                let mut samples = Vec::new();
                let sink = |_, run: &[u32]| {
                    samples.extend_from_slice(run);
                    true
                };
                dispatch!(runtime, simd => sampler.sample(simd, source, (700, BLOCK - 700), sink));
                assert_eq!(samples, expected);
            }
        }
    }
}
