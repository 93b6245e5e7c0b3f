//! Noisy channels for pictures.
//!
//! A picture is a flat run of elements, the first of which has position `offset` in the whole.
//! The noise at a position depends on nothing else, so any part can be sent alone.

mod bsc;
mod bursts;
mod codes;
mod gaussian;

pub use bsc::{Code, bsc};
pub use bursts::{Bursts, bursts};
pub use codes::{distance_sums, switch_codes};
pub use gaussian::{gaussian, normal};

use crate::error::require;
use crate::random::{BLOCK, Key, aligned_chunks};
use crate::{Level, Result, Runtime};

/// One use of a channel.
pub struct Transfer<'a, T> {
    /// The elements that go in.
    pub sent: &'a [T],
    /// Where they come out.
    pub received: &'a mut [T],
    /// The seed of the noise.
    pub key: Key,
    /// The position of the first element.
    pub offset: u64,
}

impl<T: Level> Transfer<'_, T> {
    /// Calls `send` with the position, input and output of each block's part of the picture.
    fn for_each_block(self, runtime: Runtime, send: impl Fn(u64, &[T], &mut [T]) + Sync) -> Result {
        let Self { sent, received, offset, .. } = self;
        require(sent.len() == received.len(), "input and output must be of one size")?;
        require(offset < 1 << 62, "the offset must be under 2^62")?;
        runtime.for_each(
            sent.len() / 2,
            aligned_chunks(received, offset, 8 * BLOCK),
            |(at, task)| {
                for (position, received) in aligned_chunks(task, at, BLOCK) {
                    send(
                        position,
                        &sent[(position - offset) as usize..][..received.len()],
                        received,
                    );
                }
                Ok(())
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Channel = fn(Runtime, Transfer<u8>) -> Result;

    #[test]
    fn any_part_can_be_sent_alone() {
        let channels: [Channel; 4] = [
            |runtime, transfer| {
                let next = [1 << 46, (1 << 64) - (1 << 46)];
                bursts(
                    runtime,
                    transfer,
                    Bursts { start: 1 << 63, next, flip: [0, 1 << 63] },
                    8,
                    None,
                )
            },
            |runtime, transfer| bsc(runtime, transfer, &[1 << 55; 8], None),
            |runtime, transfer| bsc(runtime, transfer, &[1 << 61; 8], None),
            |runtime, transfer| gaussian(runtime, transfer, &[1 << 62, 3 << 62], 255),
        ];
        let sent: Vec<u8> = (0..70 * BLOCK).map(|i| i as u8).collect();
        for channel in channels {
            let send = |runtime, from: usize, to: usize| {
                let mut out = vec![0; to - from];
                let (sent, offset) = (&sent[from..to], from as u64);
                channel(runtime, Transfer { sent, received: &mut out, key: [5, 6], offset })
                    .unwrap();
                out
            };
            let whole = send(Runtime::all().next().unwrap(), 0, sent.len());
            assert_ne!(whole, sent);
            for runtime in Runtime::all() {
                assert_eq!(send(runtime, 777, sent.len() - 5), whole[777..sent.len() - 5]);
            }
        }
    }
}
