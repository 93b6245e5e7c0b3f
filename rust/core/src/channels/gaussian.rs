//! Additive noise.

use super::{Level, Transfer};
use crate::error::require;
use crate::random::{
    BLOCK, Categorical, Key, Purpose, Source, Stream, aligned_chunks, little_endian,
};
use crate::simd::dispatch;
use crate::{Result, Runtime};

/// Adds noise to every element and clips the sum to `0..=peak`.
///
/// The 2k `thresholds` are the cumulative distribution of the noise on -k..=k, in units of 2⁻⁶⁴.
pub fn gaussian<T: Level>(
    runtime: Runtime,
    transfer: Transfer<T>,
    thresholds: &[u64],
    peak: u16,
) -> Result {
    let noise = Categorical::new(thresholds)?;
    let (reach, peak) = (thresholds.len() as i32 / 2, i32::from(peak));
    let source = Source { key: transfer.key, purpose: Purpose::Gaussian, item: 0 };

    transfer.for_each_block(runtime, |position, sent, received| {
        dispatch!(runtime, simd => noise.sample(
            simd,
            source,
            (position, sent.len()),
            #[inline(always)]
            |at, samples| add(&sent[at..], samples, (reach, peak), &mut received[at..]),
        ));
    })
}

#[inline(always)]
fn add<T: Level>(
    sent: &[T],
    samples: &[u32],
    (reach, peak): (i32, i32),
    received: &mut [T],
) -> bool {
    for (received, (&sent, &sample)) in received.iter_mut().zip(sent.iter().zip(samples)) {
        let sum = (sent.into() + sample) as i32 - reach;
        *received = T::truncate(sum.max(0).min(peak) as u32);
    }
    true
}

/// Fills `out`, whose first element is at position `offset`, with the noise of [`gaussian`] spread
/// evenly over the unit about each whole number.
pub fn normal(
    runtime: Runtime,
    thresholds: &[u64],
    key: Key,
    offset: u64,
    out: &mut [f64],
) -> Result {
    require(offset < 1 << 62, "the offset must be under 2^62")?;
    let (noise, reach) = (Categorical::new(thresholds)?, (thresholds.len() / 2) as f64);
    let [whole, part] = [0, 1].map(|item| Source { key, purpose: Purpose::Gaussian, item });
    runtime.for_each(4 * out.len(), aligned_chunks(out, offset, BLOCK), |(position, out)| {
        let mut words = [0; BLOCK / 2];
        dispatch!(runtime, simd => {
            Stream::new(simd, part, position / BLOCK as u64).fill(&mut words);
            let parts = &little_endian::<u32>(&mut words)[(position % BLOCK as u64) as usize..];
            noise.sample(simd, whole, (position, out.len()), |at, samples| {
                for (out, (&sample, &part)) in out[at..].iter_mut().zip(samples.iter().zip(&parts[at..])) {
                    *out = f64::from(sample) - reach - 0.5 + (f64::from(part) + 0.5) / 4_294_967_296.0;
                }
                true
            });
        });
        Ok(())
    })
}
