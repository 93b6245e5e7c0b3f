//! Additive Gaussian noise with no rounding.

use super::Transfer;
use crate::random::{BATCH, BLOCK, Categorical, Purpose, Source, Stream, split_le};
use crate::simd::dispatch;
use crate::{Result, Runtime};

/// An element that a double holds exactly.
pub trait Real: bytemuck::Pod + Into<f64> + Send + Sync {}
impl<T: bytemuck::Pod + Into<f64> + Send + Sync> Real for T {}

/// Adds [`gaussian`](fn@super::gaussian) noise, dithered evenly over a unit and scaled by `step`.
pub fn normal<T: Real>(
    runtime: Runtime,
    transfer: Transfer<T, f64>,
    thresholds: &[u64],
    step: f64,
) -> Result {
    let noise = Categorical::new(thresholds)?;
    let (key, reach) = (transfer.key, (thresholds.len() / 2) as i32);
    let [whole, part] = [0, 1].map(|item| Source { key, purpose: Purpose::GAUSSIAN, item });
    transfer.for_each_block_into(runtime, T::into, |position, sent, received| {
        let (block, skip) = (position / BLOCK as u64, (position % BLOCK as u64) as usize);
        dispatch!(runtime, simd => {
            let (mut parts, mut halves) = (Stream::new(simd, part, block), [0; BATCH / 2]);
            for _ in 0..skip / BATCH {
                parts.fill(&mut halves);
            }
            noise.sample(simd, whole, (position, sent.len()), #[inline(always)] |at, samples: &[u32]| {
                parts.fill(&mut halves);
                let noise = samples.iter().zip(&split_le::<u32>(&mut halves)[(skip + at) % BATCH..]);
                for ((out, &sent), (&sample, &part)) in received[at..].iter_mut().zip(&sent[at..]).zip(noise) {
                    // This is (part + ½) / 2³² - ½, exactly. Signed numbers are quicker to convert.
                    let spread = (f64::from(part as i32 ^ i32::MIN) + 0.5) / 4_294_967_296.0;
                    *out = (f64::from(sample as i32 - reach) + spread) * step + sent.into();
                }
                true
            });
        });
    })
}
