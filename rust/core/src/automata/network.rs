//! Life-like rules as networks of logic gates, each gate working on a vector of cells.

use super::rule::Rule;
use crate::simd::{Vector, gate};

/// A cell and its left and right neighbours, and how many of the three are alive: `ones + 2 * twos`.
#[derive(Clone, Copy)]
pub(super) struct Triple<V> {
    pub left: V,
    pub cell: V,
    pub right: V,
    ones: V,
    twos: V,
    /// Whether one or two are alive, and so the three are not all alike.
    mixed: V,
}

impl<V: Vector> Triple<V> {
    /// The triples of the vector that begins at `bytes[1]`, in `BitSlices`.
    #[inline(always)]
    pub fn load(token: V::Token, bytes: &[u8]) -> Self {
        let bytes = &bytes[..8 * V::LANES + 2];
        let (left, cell) = (V::load_bytes(token, bytes), V::load_bytes(token, &bytes[1..]));
        Self::new(left, cell, V::load_bytes(token, &bytes[2..]))
    }

    #[inline(always)]
    pub fn new(left: V, cell: V, right: V) -> Self {
        let (ones, twos) = full_adder(left, cell, right);
        let mixed = (left ^ cell) | (left ^ right);
        // Of 0 to 3, just 1 and 2 have two different digits.
        let twos = if V::HAS_TERNARY { twos } else { ones ^ mixed };
        Self { left, cell, right, ones, twos, mixed }
    }
}

/// The low and high bits of the sum of three bits.
/// The high bit is their majority, which is `a` where `a` and `b` agree, and else `c`.
#[inline(always)]
fn full_adder<V: Vector>(a: V, b: V, c: V) -> (V, V) {
    (gate!(a, b, c => a ^ b ^ c), gate!(a, b, c => a ^ ((a ^ b) & (a ^ c))))
}

/// A network of gates that finds a vector of next states from the triples above, at and below it.
pub(super) trait Network<V: Vector> {
    fn next(&mut self, above: Triple<V>, here: Triple<V>, below: Triple<V>) -> V;

    /// The next states of the middle two of four rows.
    #[inline(always)]
    fn next_two(&mut self, [a, b, c, d]: [Triple<V>; 4]) -> [V; 2] {
        [self.next(a, b, c), self.next(b, c, d)]
    }
}

/// Conway's rule, which needs a quarter of the gates of a [`MuxNetwork`].
pub(super) struct LifeNetwork<V>(pub std::marker::PhantomData<V>);

impl<V: Vector> LifeNetwork<V> {
    /// Conway's rule in thirteen two-input gates, of which three depend only on `here` and `below`.
    ///
    /// The block of nine holds u + 2t live cells, where u and t count the triples' ones and twos.
    /// That is 3 or 4 if u is 1 or 2 and t is 1, if u is 3 and t is 0, or if u is 0 and t is 2. So t
    /// must be odd just where the ones are mixed. Then, with `both` for the lower two twos:
    /// - if they are mixed, t is 1 and not 3 unless `both`;
    /// - if u is 0, `above.mixed` is its two, and t is 2 where just one of that and `both` holds;
    /// - if u is 3, `above.mixed` is the lack of its two, and t is 0 on the same condition.
    #[inline(always)]
    fn next_by_binary_gates(above: Triple<V>, here: Triple<V>, below: Triple<V>) -> V {
        let (ones, twos) = (here.ones ^ below.ones, here.twos ^ below.twos);
        let (mixed, both) = (ones | (above.ones ^ here.ones), here.twos & below.twos);
        let three_or_four = ((mixed | above.mixed) ^ both) & !(mixed ^ twos ^ above.twos);
        three_or_four & ((ones ^ above.ones) | here.cell)
    }
}

impl<V: Vector> Network<V> for LifeNetwork<V> {
    /// Steps two rows, the second upside down, so that they have gates in common.
    #[inline(always)]
    fn next_two(&mut self, [a, b, c, d]: [Triple<V>; 4]) -> [V; 2] {
        [self.next(a, b, c), self.next(d, c, b)]
    }

    #[inline(always)]
    fn next(&mut self, above: Triple<V>, here: Triple<V>, below: Triple<V>) -> V {
        if !V::HAS_TERNARY {
            return Self::next_by_binary_gates(above, here, below);
        }
        // The block of nine holds ones + 2 * pairs live cells, with pairs = a + b + 2 * c. The
        // cell lives on a total of 3 (one pair, odd), or of 4 (two pairs, even) if it is alive.
        let (ones, a) = full_adder(above.ones, here.ones, below.ones);
        let (b, c) = full_adder(above.twos, here.twos, below.twos);
        let cell = here.cell;
        let one_or_four_pairs = gate!(a, b, c => (a ^ b ^ c) & (a | b));
        let alive_with_even_pairs = gate!(a, b, cell => cell & !(a ^ b));
        // An odd total needs the first alone: 9 has both, as its cell is alive. An even total needs
        // the second alone: 8 has both, and 0 has no live cell.
        let (first, second) = (one_or_four_pairs, alive_with_even_pairs);
        gate!(ones, first, second => (first ^ second) & (ones ^ second))
    }
}

/// Any rule by counts, as a tree of multiplexers on the binary digits of the count.
pub(super) struct MuxNetwork<V, const MOORE: bool> {
    /// The next state of a dead and of a live cell, by the live cells around it and itself.
    outcomes: [[V; 2]; 10],
}

impl<V: Vector, const MOORE: bool> MuxNetwork<V, MOORE> {
    #[inline(always)]
    pub fn new(token: V::Token, rule: &Rule) -> Self {
        let mut outcomes = [[V::splat(token, 0); 2]; 10];
        for (total, outcome) in outcomes.iter_mut().enumerate() {
            for (cell, outcome) in outcome.iter_mut().enumerate() {
                let lives = |masks: &[u16; 2]| masks[cell] << cell >> total & 1 == 1;
                *outcome = match rule.each {
                    Some(each) => gather_bits(token, each.iter().map(lives)),
                    None => V::splat(
                        token,
                        u64::from(lives(&[rule.birth, rule.survival])).wrapping_neg(),
                    ),
                };
            }
        }
        Self { outcomes }
    }

    /// The next state for a total of `even + ones`.
    #[inline(always)]
    fn outcome(&self, even: usize, ones: V, cell: V) -> V {
        let ([dead, live], [odd_dead, odd_live]) = (self.outcomes[even], self.outcomes[even + 1]);
        ones.select(cell.select(odd_live, odd_dead), cell.select(live, dead))
    }
}

impl<V: Vector, const MOORE: bool> Network<V> for MuxNetwork<V, MOORE> {
    #[inline(always)]
    fn next(&mut self, above: Triple<V>, here: Triple<V>, below: Triple<V>) -> V {
        let cell = here.cell;
        if !MOORE {
            let (ones, a) = full_adder(above.cell, here.ones, below.cell);
            let low =
                (a ^ here.twos).select(self.outcome(2, ones, cell), self.outcome(0, ones, cell));
            return (a & here.twos).select(self.outcome(4, ones, cell), low);
        }
        let (ones, a) = full_adder(above.ones, here.ones, below.ones);
        let (b, c) = full_adder(above.twos, here.twos, below.twos);
        let (twos, fours, eights) = (a ^ b, (a & b) ^ c, a & b & c);
        let low = twos.select(self.outcome(2, ones, cell), self.outcome(0, ones, cell));
        let high = twos.select(self.outcome(6, ones, cell), self.outcome(4, ones, cell));
        eights.select(self.outcome(8, ones, cell), fours.select(high, low))
    }
}

/// The vector whose bit for each item of a batch is that of `bits`.
#[inline(always)]
pub(super) fn gather_bits<V: Vector>(token: V::Token, bits: impl Iterator<Item = bool>) -> V {
    let mut words = [0; 8];
    for (item, bit) in bits.enumerate() {
        words[item / 64] |= u64::from(bit) << (item % 64);
    }
    V::load(token, &words)
}
