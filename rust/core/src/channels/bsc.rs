//! The binary symmetric channel.

use super::{Level, Transfer};
use crate::error::require;
use crate::random::{BLOCK, Bernoulli, Chance, Purpose, Source, Stream, little_endian};
use crate::simd::dispatch;
use crate::{Result, Runtime};

/// A code and its inverse, each with an entry for every value of the picture's depth.
#[derive(Clone, Copy)]
pub struct Code<'a> {
    /// The word that is sent for each value.
    pub encode: &'a [u16],
    /// The value that each word stands for.
    pub decode: &'a [u16],
}

/// Flips bit `b` of every code word with probability `chances[b]`. No code means the natural one.
pub fn bsc<T: Level>(
    runtime: Runtime,
    transfer: Transfer<T>,
    chances: &[Chance],
    code: Option<Code>,
) -> Result {
    let width = 8 * size_of::<T>();
    require(chances.len() <= width, "there must be at most one chance for each bit")?;
    let values = 1 << chances.len();
    require(
        code.is_none_or(|code| code.encode.len() == values && code.decode.len() == values),
        "a code must have a word for each value",
    )?;
    let mut planes = chances.to_vec();
    planes.resize(width, 0);
    let coin = Bernoulli::new(&planes);
    let source = Source { key: transfer.key, purpose: Purpose::Flips, item: 0 };

    transfer.for_each_block(runtime, |position, sent, received| {
        let skip = (position % BLOCK as u64) as usize;
        let mut words = [0; BLOCK / 4];
        let words = &mut words[..((skip + sent.len()) * width).div_ceil(64)];
        dispatch!(runtime, simd => {
            coin.fill(&mut Stream::new(simd, source, position / BLOCK as u64), words);
            flip(sent, &little_endian(words)[skip..], code, received);
        });
    })
}

#[inline(always)]
fn flip<T: Level>(sent: &[T], flips: &[T], code: Option<Code>, received: &mut [T]) {
    let elements = received.iter_mut().zip(sent.iter().zip(flips));
    let Some(Code { encode, decode }) = code else {
        for (received, (&sent, &flips)) in elements {
            *received = sent ^ flips;
        }
        return;
    };
    let last = encode.len() - 1;
    for (received, (&sent, &flips)) in elements {
        let word = u32::from(encode[sent.into() as usize & last]) ^ flips.into();
        *received = T::truncate(decode[word as usize & last].into());
    }
}
