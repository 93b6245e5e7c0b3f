//! Noisy channels for pictures.
//!
//! A picture is a flat run of elements, the first of which has position `offset` in the whole.
//! The noise at a position depends on nothing else, so any part can be sent alone.

mod bsc;
mod bursts;
mod codes;
mod error_sum;
mod gaussian;
mod normal;
mod transfer;

pub use bsc::{Code, bsc};
pub use bursts::{Bursts, bursts};
pub use codes::{distance_sums, switch_codes};
pub use error_sum::error_sum;
pub use gaussian::gaussian;
pub use normal::{Real, normal};
pub use transfer::Transfer;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::BLOCK;
    use crate::{Result, Runtime};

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
                channel(
                    runtime,
                    Transfer { sent, received: &mut out, key: [5, 6], offset, alpha: 0 },
                )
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
