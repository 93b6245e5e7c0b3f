//! Stepping a square of four leaves, a row to each lane of a vector.

use super::store::Leaf;
use crate::Runtime;
use crate::automata::compiled::{CompiledRule, with_network};
use crate::automata::network::{Network, Triple};
use crate::simd::{Simd, Vector, dispatch};

/// The 64 rows of the square, and room for the last vector to overhang them.
type Rows = [u64; 72];

/// The middle of four leaves after up to 16 steps.
#[inline(never)]
pub(super) fn advance(runtime: Runtime, logic: &CompiledRule, four: [&Leaf; 4], steps: u8) -> Leaf {
    dispatch!(runtime, simd => advance_on(simd, logic, four, steps))
}

#[inline(always)]
fn advance_on<S: Simd>(simd: S, logic: &CompiledRule, four: [&Leaf; 4], steps: u8) -> Leaf {
    let (mut now, mut next): (&mut Rows, &mut Rows) = (&mut [0; 72], &mut [0; 72]);
    for (rows, [west, east]) in now.as_chunks_mut::<32>().0.iter_mut().zip(four.as_chunks().0) {
        for (row, word) in rows.iter_mut().enumerate() {
            *word = u64::from(west[row]) | u64::from(east[row]) << 32;
        }
    }
    with_network!(logic, S::U64x8, simd, network => {
        // Only the rows that can still reach the middle are worked out.
        for margin in (0..usize::from(steps.min(16))).rev() {
            let mut top = 16 - margin;
            while top < 48 + margin {
                let (above, here) = (triple(simd, &now[top - 1..]), triple(simd, &now[top..]));
                network.next(above, here, triple(simd, &now[top + 1..])).store(&mut next[top..]);
                top += 8;
            }
            std::mem::swap(&mut now, &mut next);
        }
    });
    std::array::from_fn(|row| (now[16 + row] >> 16) as u32)
}

#[inline(always)]
fn triple<V: Vector>(token: V::Token, rows: &[u64]) -> Triple<V> {
    let cell = V::load(token, rows);
    Triple::new(cell.shl(1), cell, cell.shr(1))
}
