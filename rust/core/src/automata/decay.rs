//! Generations rules, in which a cell that dies passes through further states before it is dead.
//!
//! State 1 is a bit plane as in any Life-like rule. State s above it has the age s - 1, whose
//! binary digits are further planes. A cell that has an age is no neighbour, and cannot be born.

use crate::simd::Vector;

/// The bit planes of ages that a rule of so many states needs.
pub(super) fn age_planes(levels: u16) -> usize {
    (u16::BITS - (levels - 2).leading_zeros()) as usize
}

/// Whether a state has a 1 in a plane. Plane 0 is the live cells, and the rest are the ages.
#[inline(always)]
pub(super) fn is_in_plane(state: u8, plane: usize) -> bool {
    if plane == 0 { state == 1 } else { state.saturating_sub(1) & 1 << (plane - 1) != 0 }
}

/// Builds up a state from its planes, which come in order from 0.
#[inline(always)]
pub(super) fn add_plane(state: u8, plane: usize, is_set: bool) -> u8 {
    match plane {
        0 => is_set.into(),
        _ => {
            if is_set {
                state.max(1).wrapping_add(1 << (plane - 1))
            } else {
                state
            }
        }
    }
}

/// Ages the cells, given those alive `before` a step and those that a two-state rule has `after`.
#[inline(always)]
pub(super) fn decay<V: Vector>(
    token: V::Token,
    levels: u16,
    before: &[u8],
    after: &mut [u8],
    ages: &mut [&mut [u8]],
) {
    // With a length that is known, the loops over planes are unrolled.
    match ages {
        [] => {}
        [low] => decay_planes::<V>(token, levels, before, after, &mut [low]),
        [low, high] => decay_planes::<V>(token, levels, before, after, &mut [low, high]),
        _ => decay_planes::<V>(token, levels, before, after, ages),
    }
}

#[inline(always)]
fn decay_planes<V: Vector>(
    token: V::Token,
    levels: u16,
    before: &[u8],
    after: &mut [u8],
    ages: &mut [&mut [u8]],
) {
    let (zero, width) = (V::splat(token, 0), 8 * V::LANES);
    for at in (0..before.len()).step_by(width) {
        let (mut has_age, mut is_younger) = (zero, zero);
        for (plane, digits) in ages.iter().enumerate() {
            let digit = V::load_bytes(token, &digits[at..]);
            let oldest = V::splat(token, u64::from((levels - 2) >> plane & 1).wrapping_neg());
            (has_age, is_younger) = (has_age | digit, is_younger | (digit ^ oldest));
        }
        let lives = V::load_bytes(token, &after[at..]);
        (lives & !has_age).store_bytes(&mut after[at..]);
        // One is added to the age of a cell that has one or has just died. The oldest return to 0.
        let mut carry = has_age | (V::load_bytes(token, &before[at..]) & !lives);
        for digits in ages.iter_mut() {
            let digit = V::load_bytes(token, &digits[at..]);
            ((digit ^ carry) & is_younger).store_bytes(&mut digits[at..]);
            carry = carry & digit;
        }
    }
}

/// Sets `out` to the cells that are alive or have an age.
#[inline(always)]
pub(super) fn occupied(alive: &[u8], ages: &[&mut [u8]], out: &mut [u8]) {
    out.copy_from_slice(alive);
    for digits in ages {
        out.iter_mut().zip(digits.iter()).for_each(|(out, digit)| *out |= digit);
    }
}
