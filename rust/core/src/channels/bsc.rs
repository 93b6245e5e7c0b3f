//! The binary symmetric channel.

use super::Transfer;
use crate::error::require;
use crate::random::{
    BLOCK, Bernoulli, Categorical, Probability, Purpose, Source, Stream, split_le,
};
use crate::simd::{Simd, dispatch};
use crate::{Result, Runtime, Sample};

/// Up to this probability, geometric gaps between flips are quicker than a draw for every bit.
const MAX_SPARSE_PROBABILITY: Probability = 1 << 58;
/// A gap of this many bits ends with no flip. Gaps have no memory, so the next simply follows it.
const MAX_GAP: usize = 512;
/// Words of flips made between two visits to the picture, which lets memory keep pace.
const CHUNK_WORDS: usize = 32;

/// A code and its inverse, each with an entry for every value of the picture's depth.
#[derive(Clone, Copy)]
pub struct Code<'a> {
    /// The word that is sent for each value.
    pub encode: &'a [u16],
    /// The value that each word stands for.
    pub decode: &'a [u16],
}

impl Code<'_> {
    pub(super) fn validate(code: Option<Self>, bits: usize) -> Result {
        let fits = code.is_none_or(|code| [code.encode.len(), code.decode.len()] == [1 << bits; 2]);
        require(fits, "a code must have a word for each value")
    }
}

/// Flips bit `b` of every code word with probability `chances[b]`. No code means the natural one.
pub fn bsc<T: Sample>(
    runtime: Runtime,
    transfer: Transfer<T>,
    chances: &[Probability],
    code: Option<Code>,
) -> Result {
    let width = 8 * size_of::<T>();
    require(chances.len() <= width, "there must be at most one chance for each bit")?;
    let depth = (1 << chances.len()) - 1;
    Code::validate(code, chances.len())?;
    let key = transfer.key;

    if let [chance, others @ ..] = chances
        && *chance <= MAX_SPARSE_PROBABILITY
        && others.iter().all(|other| other == chance)
    {
        let thresholds = gap_thresholds(*chance);
        let gaps = Categorical::new(&thresholds)?;
        return transfer.for_each_block(runtime, |position, sent, received| {
            let source = Source { key, purpose: Purpose::GAPS, item: position / BLOCK as u64 };
            let skip = (position % BLOCK as u64) as usize;
            dispatch!(runtime, simd => {
                recode(sent, code.map(|code| code.encode), received);
                flip_sparse(simd, &gaps, source, skip, depth, received);
            });
            if let Some(Code { decode, .. }) = code {
                received.iter_mut().for_each(|word| *word = lookup(decode, *word));
            }
        });
    }

    let mut planes = chances.to_vec();
    planes.resize(width, 0);
    let (sampler, source) =
        (Bernoulli::new(&planes), Source { key, purpose: Purpose::FLIPS, item: 0 });
    transfer.for_each_block(runtime, |position, sent, received| {
        let (skip, chunk_len) = ((position % BLOCK as u64) as usize, CHUNK_WORDS * 64 / width);
        dispatch!(runtime, simd => {
            let (mut stream, mut words) = (Stream::new(simd, source, position / BLOCK as u64), [0; CHUNK_WORDS]);
            for start in (0..skip + sent.len()).step_by(chunk_len) {
                sampler.fill(&mut stream, &mut words);
                if let Some(flips) = split_le(&mut words).get(skip.saturating_sub(start)..) {
                    let at = start.saturating_sub(skip);
                    flip(&sent[at..], flips, code, &mut received[at..]);
                }
            }
        });
    })
}

/// The geometric distribution of the number of bits before the next flip, as thresholds.
fn gap_thresholds(chance: Probability) -> Vec<u64> {
    let mut flipped: Probability = 0;
    let one_more = |_| {
        flipped += (((1 << 64) - flipped) * chance) >> 64;
        flipped as u64
    };
    (0..MAX_GAP).map(one_more).collect()
}

/// Flips the bits at the ends of random gaps, in a block whose first `skip` elements are absent.
#[inline(always)]
fn flip_sparse<T: Sample>(
    simd: impl Simd,
    gaps: &Categorical,
    source: Source,
    skip: usize,
    depth: u32,
    words: &mut [T],
) {
    let (width, mut next) = (8 * size_of::<T>(), 0);
    let end = (skip + words.len()) * width;
    let mut first = 0;
    while next < end {
        gaps.sample(
            simd,
            source,
            (first, BLOCK),
            #[inline(always)]
            |_, gaps: &[u16]| {
                // Local copies, which a store to a byte cannot be suspected of changing.
                let (mut at, words) = (next, &mut *words);
                for &gap in gaps {
                    let (bit, flips) = (at + gap as usize, gap < MAX_GAP as u16);
                    if let Some(word) = words.get_mut((bit / width).wrapping_sub(skip)) {
                        *word = *word ^ T::truncate(u32::from(flips) << (bit % width) & depth);
                    }
                    at = bit + usize::from(flips);
                }
                next = at;
                next < end
            },
        );
        first += BLOCK as u64;
    }
}

#[inline(always)]
fn lookup<T: Sample>(table: &[u16], value: T) -> T {
    T::truncate(table[value.into() as usize & (table.len() - 1)].into())
}

#[inline(always)]
fn recode<T: Sample>(from: &[T], table: Option<&[u16]>, to: &mut [T]) {
    match table {
        None => to.copy_from_slice(from),
        Some(table) => to.iter_mut().zip(from).for_each(|(to, &from)| *to = lookup(table, from)),
    }
}

#[inline(always)]
pub(super) fn flip<T: Sample>(sent: &[T], flips: &[T], code: Option<Code>, received: &mut [T]) {
    let elements = received.iter_mut().zip(sent.iter().zip(flips));
    if let Some(Code { encode, decode }) = code {
        for (received, (&sent, &flips)) in elements {
            *received = lookup(decode, lookup(encode, sent) ^ flips);
        }
    } else {
        for (received, (&sent, &flips)) in elements {
            *received = sent ^ flips;
        }
    }
}
