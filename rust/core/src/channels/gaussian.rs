//! Additive Gaussian noise, in whole numbers.

use super::Transfer;
use crate::random::{Categorical, Purpose, Source};
use crate::simd::dispatch;
use crate::{Result, Runtime, Sample};

/// Adds noise to every element and clips the sum to `0..=peak`.
///
/// The 2k `thresholds` are the cumulative distribution of the noise on -k..=k, in units of 2⁻⁶⁴.
pub fn gaussian<T: Sample>(
    runtime: Runtime,
    transfer: Transfer<T>,
    thresholds: &[u64],
    peak: u16,
) -> Result {
    let noise = Categorical::new(thresholds)?;
    let reach = (thresholds.len() / 2) as u32;
    let source = Source { key: transfer.key, purpose: Purpose::GAUSSIAN, item: 0 };
    // Sums of 16 bits fill a vector twice as well, and are enough for an 8-bit picture.
    let is_narrow = size_of::<T>() == 1 && reach < 1 << 13;

    transfer.for_each_block(runtime, |position, sent, received| {
        let run = (position, sent.len());
        dispatch!(runtime, simd => if is_narrow {
            let (reach, peak) = (reach as i16, peak.min(255) as u8);
            let add = move |sent: u32, sample: u16| {
                ((sent as i16 + sample as i16 - reach).clamp(0, 255) as u8).min(peak).into()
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
fn combine<T: Sample, N: Copy>(
    sent: &[T],
    samples: &[N],
    add: impl Fn(u32, N) -> u32,
    received: &mut [T],
) -> bool {
    for (received, (&sent, &sample)) in received.iter_mut().zip(sent.iter().zip(samples)) {
        *received = T::truncate(add(sent.into(), sample));
    }
    true
}
