//! One use of a channel, cut into blocks that are sent alone.

use bytemuck::Pod;

use crate::error::require;
use crate::random::{BLOCK, Key, aligned_chunks};
use crate::{Result, Runtime, Sample, memory};

/// One use of a channel.
pub struct Transfer<'a, T, U = T> {
    /// The elements that go into the channel.
    pub sent: &'a [T],
    /// The buffer for the elements that come out.
    pub received: &'a mut [U],
    /// The seed of the noise.
    pub key: Key,
    /// The position of the first element.
    pub offset: u64,
    /// The number of channels if the last is alpha, which is spared and has no position; else 0.
    pub alpha: usize,
}

pub(super) fn require_alpha(alpha: usize, elements: usize) -> Result {
    let is_whole = matches!(alpha, 2 | 4) && elements.is_multiple_of(alpha);
    require(alpha == 0 || is_whole, "a picture with alpha has pixels of 2 or 4 channels")
}

impl<T: Sample> Transfer<'_, T> {
    /// Calls `send` with the position, input and output of each block's part of the picture.
    pub(super) fn for_each_block(
        self,
        runtime: Runtime,
        send: impl Fn(u64, &[T], &mut [T]) + Sync,
    ) -> Result {
        self.for_each_block_into(runtime, |spared| spared, send)
    }
}

impl<T: Pod + Send + Sync, U: Pod + Send> Transfer<'_, T, U> {
    /// Calls `send` on each block, for an output of another type. `keep` converts alpha to it.
    pub(super) fn for_each_block_into(
        self,
        runtime: Runtime,
        keep: impl Fn(T) -> U + Sync,
        send: impl Fn(u64, &[T], &mut [U]) + Sync,
    ) -> Result {
        let Self { sent, received, offset, alpha, .. } = self;
        require(sent.len() == received.len(), "input and output must be of one size")?;
        require(offset < 1 << 62, "the offset must be under 2^62")?;
        require_alpha(alpha, sent.len())?;
        let send_run = |at: u64, sent: &[T], run: &mut [U]| {
            for (position, received) in aligned_chunks(run, at, BLOCK) {
                send(position, &sent[(position - at) as usize..][..received.len()], received);
            }
        };
        match alpha {
            2 => send_without_alpha::<_, _, 2>(runtime, sent, received, offset, keep, send_run),
            4 => send_without_alpha::<_, _, 4>(runtime, sent, received, offset, keep, send_run),
            _ => {
                // Threads that first touch one huge page together each clear it, so the tasks of
                // a large picture are longer than that.
                let blocks = (sent.len() / BLOCK / runtime.task_count()).clamp(8, 256);
                let tasks = aligned_chunks(received, offset, blocks * BLOCK);
                runtime.for_each(sent.len() / 2, tasks, |(at, run)| {
                    send_run(at, &sent[(at - offset) as usize..], run);
                    Ok(())
                })
            }
        }
    }
}

/// Sends all but the last of `N` channels. A task gathers them into a run that stays in the cache.
fn send_without_alpha<T: Pod + Sync, U: Pod + Send, const N: usize>(
    runtime: Runtime,
    sent: &[T],
    received: &mut [U],
    offset: u64,
    keep: impl Fn(T) -> U + Sync,
    send_run: impl Fn(u64, &[T], &mut [U]) + Sync,
) -> Result {
    let (pixels, seen) = (sent.as_chunks::<N>().0, N as u64 - 1);
    require(offset.is_multiple_of(seen), "the offset must be that of a whole pixel")?;
    let tasks = aligned_chunks(received.as_chunks_mut::<N>().0, offset / seen, 2 * BLOCK);
    runtime.for_each(sent.len(), tasks, |(first, out)| {
        let pixels = &pixels[(first - offset / seen) as usize..][..out.len()];
        // Whole pixels are moved, each over the alpha of the one before, so one more must fit.
        let len = (N - 1) * out.len();
        let mut before = memory::filled(len + 1, T::zeroed())?;
        let mut after = memory::filled(len + 1, U::zeroed())?;
        for (k, pixel) in pixels.iter().enumerate() {
            before[(N - 1) * k..][..N].copy_from_slice(pixel);
        }
        send_run(first * seen, &before, &mut after[..len]);
        for (k, (out, pixel)) in out.iter_mut().zip(pixels).enumerate() {
            out.copy_from_slice(&after[(N - 1) * k..][..N]);
            out[N - 1] = keep(pixel[N - 1]);
        }
        Ok(())
    })
}
