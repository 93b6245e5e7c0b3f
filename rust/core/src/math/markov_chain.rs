//! Two-state Markov chains along a string of bits, solved by a parallel prefix scan.
//!
//! Once its chance is drawn, a bit is a function of the bit before it: x = d ^ (g & previous).
//! Such maps compose to maps of the same form, so six doublings solve a whole word, leaving it as
//! one such map of the last bit of the word before.

use crate::simd::Vector;

/// Finds the `d` and `g` of each bit, in terms of the bit before its word.
/// `after` is what each bit would be after a 0 and after a 1.
#[inline(always)]
pub(crate) fn prefix_scan<V: Vector>(after: [V; 2]) -> (V, V) {
    let (mut d, mut g) = (after[0], after[0] ^ after[1]);
    // A map (d, g) after a map (d', g') is x ↦ d ^ (g & d') ^ (g & g' & x). Before the word's first
    // bit stands the identity, (0, 1): shifting d brings in 0s, and shifting !g brings in 1s of g.
    for doubling in 0..6 {
        d = d ^ (g & d.shl(1 << doubling));
        g = g & !(!g).shl(1 << doubling);
    }
    (d, g)
}

/// Turns each `d` into its word of the chain, which follows `bit`. Returns the last bit.
#[inline(always)]
pub(crate) fn propagate_carry(d: &mut [u64], g: &[u64], bit: bool) -> bool {
    let mut carry = u64::from(bit).wrapping_neg();
    for (d, g) in d.iter_mut().zip(g) {
        *d ^= g & carry;
        // An arithmetic shift copies the last bit into all 64.
        carry = (*d as i64 >> 63) as u64;
    }
    carry != 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_that_always_flips_alternates_across_words() {
        let (d, g) = prefix_scan([u64::MAX, 0]);
        let mut words = [d; 2];
        assert!(propagate_carry(&mut words, &[g; 2], true));
        assert_eq!(words, [0xaaaa_aaaa_aaaa_aaaa; 2]);
    }
}
