//! The channel of Gilbert and Elliott, whose flips come in bursts.
//!
//! Its state is one Markov chain over all the bits of a picture. A block learns the state before
//! it by looking back until the chain has forgotten its past, which takes about one burst's length.

use super::Transfer;
use super::bsc::{Code, look_up};
use crate::error::require;
use crate::random::{BLOCK, Bernoulli, Chance, Key, Purpose, Source, Stream};
use crate::simd::dispatch;
use crate::{Level, Result, Runtime, chain};

/// The channel's chances. Each pair is for a gap and for a burst.
#[derive(Clone, Copy)]
pub struct Bursts {
    /// That the state before the first bit is a burst.
    pub start: Chance,
    /// That the next bit is in a burst.
    pub next: [Chance; 2],
    /// That a bit flips.
    pub flip: [Chance; 2],
}

/// The tosses of the four chances in `next` and `flip`, each from streams of its own.
struct Coins<'a> {
    runtime: Runtime<'a>,
    key: Key,
    bits: usize,
    coins: [Bernoulli; 4],
}

impl Coins<'_> {
    fn source(&self, item: usize) -> Source {
        Source { key: self.key, purpose: Purpose::BURSTS, item: item as u64 }
    }

    fn toss(&self, coin: usize, block: u64) -> Vec<u64> {
        let mut words = vec![0; BLOCK * self.bits / 64];
        dispatch!(self.runtime, simd => {
            self.coins[coin].fill(&mut Stream::new(simd, self.source(coin), block), &mut words);
        });
        words
    }

    /// A block's states, as `chain::link` takes them.
    fn chain(&self, block: u64) -> (Vec<u64>, Vec<u64>) {
        let (mut d, mut g) = (self.toss(0, block), self.toss(1, block));
        for (d, g) in d.iter_mut().zip(&mut g) {
            (*d, *g) = chain::solve_lanes([*d, *g]);
        }
        (d, g)
    }

    fn state_before(&self, block: u64, start: Chance) -> bool {
        let mut is_flipped = false;
        for earlier in (0..block).rev() {
            let (mut d, g) = self.chain(earlier);
            is_flipped ^= chain::link(&mut d, &g, false);
            if g.iter().any(|g| g >> 63 == 0) || self.runtime.check().is_err() {
                return is_flipped;
            }
        }
        is_flipped ^ (Chance::from(self.source(0).at(0)[0]) < start)
    }
}

/// Sends each element's code word of `bits` bits, lowest bit first.
pub fn bursts<T: Level>(
    runtime: Runtime,
    transfer: Transfer<T>,
    Bursts { start, next, flip }: Bursts,
    bits: usize,
    code: Option<Code>,
) -> Result {
    require((1..=8 * size_of::<T>()).contains(&bits), "the depth must fit the elements")?;
    Code::validate(code, bits)?;
    let coins = [next[0], next[1], flip[0], flip[1]].map(|chance| Bernoulli::new(&[chance]));
    let coins = Coins { runtime, key: transfer.key, bits, coins };
    transfer.for_each_block(runtime, |position, sent, received| {
        let (block, skip) = (position / BLOCK as u64, (position % BLOCK as u64) as usize);
        let (mut flips, g) = coins.chain(block);
        chain::link(&mut flips, &g, coins.state_before(block, start));
        let tosses = coins.toss(2, block).into_iter().zip(coins.toss(3, block));
        for (state, (in_gap, in_burst)) in flips.iter_mut().zip(tosses) {
            *state = in_gap & !*state | in_burst & *state;
        }
        flips.push(0);
        for (at, (received, &sent)) in
            (skip * bits..).step_by(bits).zip(received.iter_mut().zip(sent))
        {
            let ahead = flips[at / 64] >> (at % 64) | flips[at / 64 + 1] << 1 << (63 - at % 64);
            let flips = T::truncate(ahead as u32 & ((1 << bits) - 1));
            *received = match code {
                Some(Code { encode, decode }) => look_up(decode, look_up(encode, sent) ^ flips),
                None => sent ^ flips,
            };
        }
    })?;
    runtime.check()
}
