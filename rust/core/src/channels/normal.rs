//! Additive noise with no rounding.
//!
//! Its table has more thresholds than there are heads, so three samples in ten need the rest of
//! their number. They are found a batch at a time, in loops without branches, so that the
//! processor can work on several of those numbers at once.

use super::Transfer;
use crate::error::require;
use crate::random::{BLOCK, Purpose, Source, Stream, little_endian};
use crate::simd::dispatch;
use crate::{Result, Runtime, memory};

/// Samples made in one go.
const BATCH: usize = 512;

type Guide = [u32; 1 << 16];

/// An element that a double holds exactly.
pub trait Real: bytemuck::Pod + Into<f64> + Send + Sync {}
impl<T: bytemuck::Pod + Into<f64> + Send + Sync> Real for T {}

/// Adds the noise of [`gaussian`](super::gaussian), spread evenly over the unit about each whole
/// number, times `step`.
pub fn normal<T: Real>(
    runtime: Runtime,
    transfer: Transfer<T, f64>,
    thresholds: &[u64],
    step: f64,
) -> Result {
    require(thresholds.is_sorted() && thresholds.len() < 1 << 24, "thresholds must ascend")?;
    // For each head, how many thresholds lie below it, and then whether any lies within it.
    let mut guide: Box<Guide> =
        memory::filled(1 << 16, 0u32)?.try_into().expect("it has that size");
    let mut below = 0;
    for (head, entry) in (0..).zip(guide.iter_mut()) {
        let within =
            thresholds[below..].iter().take_while(|&threshold| threshold >> 48 == head).count();
        *entry = (below as u32) << 1 | u32::from(within > 0);
        below += within;
    }

    let (key, reach) = (transfer.key, (thresholds.len() / 2) as f64);
    let [whole, part] = [0, 1].map(|item| Source { key, purpose: Purpose::GAUSSIAN, item });
    transfer.for_each_block_into(runtime, T::into, |position, sent, received| {
        let (block, skip) = (position / BLOCK as u64, (position % BLOCK as u64) as usize);
        dispatch!(runtime, simd => {
            let (mut wholes, mut parts) = (Stream::new(simd, whole, block), Stream::new(simd, part, block));
            let (mut heads, mut halves, mut samples) = ([0; BATCH / 4], [0; BATCH / 2], [0; BATCH]);
            for start in (0..skip + sent.len()).step_by(BATCH) {
                wholes.fill(&mut heads);
                parts.fill(&mut halves);
                let (from, to) = (start.max(skip) - start, (skip + sent.len() - start).min(BATCH));
                if from >= to {
                    continue;
                }
                let (heads, first) = (&little_endian(&mut heads)[..to], block * BLOCK as u64 + start as u64);
                sample(thresholds, &guide, (whole, first), heads, &mut samples);
                let noise = samples[from..to].iter().zip(&little_endian::<u32>(&mut halves)[from..]);
                let at = start + from - skip;
                for ((out, &sent), (&sample, &part)) in received[at..].iter_mut().zip(&sent[at..]).zip(noise) {
                    let spread = (f64::from(part) + 0.5) / 4_294_967_296.0;
                    *out = (f64::from(sample) - reach - 0.5 + spread) * step + sent.into();
                }
            }
        });
    })
}

/// The samples from position `first` on, given their heads.
#[inline(always)]
fn sample(
    thresholds: &[u64],
    guide: &Guide,
    (source, first): (Source, u64),
    heads: &[u16],
    samples: &mut [u32; BATCH],
) {
    let (mut open, mut count) = ([0u16; BATCH], 0);
    for (k, (&head, sample)) in (0..).zip(heads.iter().zip(samples.iter_mut())) {
        let entry = guide[usize::from(head)];
        (*sample, open[count % BATCH]) = (entry >> 1, k);
        count += entry as usize & 1;
    }
    let mut rests = [0; BATCH];
    for (rest, &k) in rests.iter_mut().zip(&open[..count]) {
        *rest = source.at(first + u64::from(k))[0] >> 16;
    }
    for (&rest, &k) in rests.iter().zip(&open[..count]) {
        let (head, sample) = (heads[usize::from(k)], &mut samples[usize::from(k)]);
        let (rivals, number) = (&thresholds[*sample as usize..], u64::from(head) << 48 | rest);
        // All but the outermost heads hold one threshold or two.
        *sample += match *rivals {
            [first, second, third, ..] if third > number => {
                u32::from(first <= number) + u32::from(second <= number)
            }
            _ => rivals.partition_point(|&threshold| threshold <= number) as u32,
        };
    }
}
