//! Additive noise, rounded and clipped.

use super::{Level, Transfer};
use crate::random::{Categorical, Purpose, Source};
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
