//! How far one picture is from another.

use std::sync::Mutex;

use super::transfer::require_alpha;
use crate::error::require;
use crate::runtime::lock;
use crate::simd::dispatch;
use crate::{Result, Runtime, Sample};

/// The elements of one task.
const TASK_LEN: usize = 1 << 18;
/// The number of partial sums, which is a multiple of any number of channels with alpha.
const LANES: usize = 64;

/// The sum of the squared, or else of the absolute, differences between two runs of elements.
///
/// If `alpha` is not 0, it is the number of channels, and the last of each pixel is left out.
pub fn error_sum<T: Sample>(
    runtime: Runtime,
    sent: &[T],
    received: &[T],
    alpha: usize,
    squared: bool,
) -> Result<u128> {
    require(sent.len() == received.len(), "the pictures must be of one size")?;
    require_alpha(alpha, sent.len())?;
    let total = Mutex::new(0);
    let tasks = sent.chunks(TASK_LEN).zip(received.chunks(TASK_LEN));
    runtime.for_each(sent.len() / 8, tasks, |(sent, received)| {
        let sum = dispatch!(runtime, _ => match (size_of::<T>(), squared) {
            (1, true) if alpha == 0 => sum_squared_bytes(sent, received),
            // A lane has 2¹² terms, so 32 bits hold it if each is under 2¹⁶.
            (1, true) => colour_total(alpha, lane_sums(sent, received, |diff| u32::from(diff * diff))),
            (_, true) => colour_total(alpha, lane_sums(sent, received, |diff| u64::from(diff).pow(2))),
            (_, false) => colour_total(alpha, lane_sums(sent, received, u32::from)),
        });
        *lock(&total) += u128::from(sum);
        Ok(())
    })?;
    Ok(*lock(&total))
}

/// The sum of the lanes that are not alpha's.
fn colour_total(alpha: usize, lanes: [impl Into<u64>; LANES]) -> u64 {
    let counted = (1..).zip(lanes).filter(|(lane, _)| alpha == 0 || lane % alpha != 0);
    counted.map(|(_, sum)| sum.into()).sum()
}

/// Sums squared differences of bytes, in a plain loop that compiles to paired multiply-adds.
#[inline(always)]
fn sum_squared_bytes<T: Sample>(sent: &[T], received: &[T]) -> u64 {
    let mut total = 0;
    // 31 bits hold 2¹⁵ squares.
    for (sent, received) in sent.chunks(1 << 15).zip(received.chunks(1 << 15)) {
        let mut sum = 0;
        for (&a, &b) in sent.iter().zip(received) {
            let diff = i32::from(a.into() as i16 - b.into() as i16);
            sum += diff * diff;
        }
        total += sum as u64;
    }
    total
}

#[inline(always)]
fn lane_sums<T: Sample, S>(sent: &[T], received: &[T], cost: impl Fn(u16) -> S) -> [S; LANES]
where
    S: Copy + Default + std::ops::AddAssign,
{
    let diff = |a: T, b: T| a.into().abs_diff(b.into()) as u16;
    let mut lanes = [S::default(); LANES];
    let (sent, received) = (sent.as_chunks::<LANES>(), received.as_chunks::<LANES>());
    for (sent, received) in sent.0.iter().zip(received.0) {
        for k in 0..LANES {
            lanes[k] += cost(diff(sent[k], received[k]));
        }
    }
    let mut rest = [S::default(); LANES];
    for (lane, (&sent, &received)) in rest.iter_mut().zip(sent.1.iter().zip(received.1)) {
        *lane = cost(diff(sent, received));
    }
    for k in 0..LANES {
        lanes[k] += rest[k];
    }
    lanes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_largest_errors_do_not_overflow() {
        let size = 2 * TASK_LEN + 4;
        for runtime in Runtime::all() {
            let narrow = error_sum(runtime, &vec![0u8; size], &vec![255; size], 0, true);
            let wide = error_sum(runtime, &vec![65535u16; size], &vec![0; size], 4, true);
            assert_eq!(narrow, Ok(size as u128 * 255 * 255));
            assert_eq!(wide, Ok(size as u128 / 4 * 3 * 65535 * 65535));
        }
    }
}
