//! Additive noise.

use super::Transfer;
use crate::error::require;
use crate::random::{
    BLOCK, Categorical, Key, Purpose, Source, Stream, aligned_chunks, little_endian,
};
use crate::simd::dispatch;
use crate::{Level, Result, Runtime};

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
    let reach = (thresholds.len() / 2) as u32;
    let source = Source { key: transfer.key, purpose: Purpose::GAUSSIAN, item: 0 };
    // Sums of 16 bits fill a vector twice as well, and are enough for an 8-bit picture.
    let is_narrow = size_of::<T>() == 1 && reach < 1 << 14;

    transfer.for_each_block(runtime, |position, sent, received| {
        let run = (position, sent.len());
        dispatch!(runtime, simd => if is_narrow {
            let add = |sent: u32, sample: u16| {
                (sent as u16 + sample).saturating_sub(reach as u16).min(peak).min(255).into()
            };
            noise.sample(simd, source, run, #[inline(always)] |at, samples| {
                combine(&sent[at..], samples, add, &mut received[at..])
            });
        } else {
            let add = |sent: u32, sample: u32| (sent + sample).saturating_sub(reach).min(peak.into());
            noise.sample(simd, source, run, #[inline(always)] |at, samples| {
                combine(&sent[at..], samples, add, &mut received[at..])
            });
        });
    })
}

#[inline(always)]
fn combine<T: Level, N: Copy>(
    sent: &[T],
    samples: &[N],
    add: impl Fn(u32, N) -> u32,
    received: &mut [T],
) -> bool {
    // Runs of a fixed length, which the compiler makes into whole vectors of the narrowest type.
    let (runs, rest) = received[..samples.len()].as_chunks_mut::<32>();
    let done = 32 * runs.len();
    for (run, (sent, samples)) in
        runs.iter_mut().zip(sent.as_chunks::<32>().0.iter().zip(samples.as_chunks::<32>().0))
    {
        for k in 0..32 {
            run[k] = T::truncate(add(sent[k].into(), samples[k]));
        }
    }
    for (received, (&sent, &sample)) in
        rest.iter_mut().zip(sent[done..].iter().zip(&samples[done..]))
    {
        *received = T::truncate(add(sent.into(), sample));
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
    let [whole, part] = [0, 1].map(|item| Source { key, purpose: Purpose::GAUSSIAN, item });
    runtime.for_each(4 * out.len(), aligned_chunks(out, offset, BLOCK), |(position, out)| {
        let mut words = [0; BLOCK / 2];
        dispatch!(runtime, simd => {
            Stream::new(simd, part, position / BLOCK as u64).fill(&mut words);
            let parts = &little_endian::<u32>(&mut words)[(position % BLOCK as u64) as usize..];
            noise.sample(simd, whole, (position, out.len()), |at, samples: &[u32]| {
                for (out, (&sample, &part)) in out[at..].iter_mut().zip(samples.iter().zip(&parts[at..])) {
                    *out = f64::from(sample) - reach - 0.5 + (f64::from(part) + 0.5) / 4_294_967_296.0;
                }
                true
            });
        });
        Ok(())
    })
}
