//! Additive noise.

use super::Transfer;
use crate::random::{Categorical, Purpose, Source};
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
