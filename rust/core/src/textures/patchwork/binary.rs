//! Two-level textures with a rule for each tile, at one bit per cell.
//!
//! A weight is then a mask, and a row is y = t ^ Σ mask & (y << lag). Inside a word, each round of
//! putting y into the right side settles at least one more cell, so repeating that until nothing
//! changes solves all words at once. With a single lag, each round can double it. What the word
//! before adds is linear in its last few cells, so the effect of each of those is solved for too,
//! once for a row of tiles.

use super::rule_map::RuleMap;
use crate::grid::bitgrid::{BitGrid, pack_row, unpack_row};
use crate::grid::task_rows;
use crate::simd::{Simd, Vector, dispatch};
use crate::{GridMut, Result, Runtime, memory};

pub(super) fn solve(runtime: Runtime, mut rule_map: RuleMap, out: GridMut) -> Result {
    let GridMut { cells, rows, cols } = out;
    let taps = rule_map.taps.clone();
    let (beside, above) = taps.split_at(taps.partition_point(|&(up, _)| up == 0));
    let lags = Vec::from_iter(beside.iter().map(|(_, right)| right.unsigned_abs() as u32));
    let mut tables = Vec::from_iter(taps.iter().map(|&tap| rule_map.weights(tap)));
    tables.extend([rule_map.constants(), vec![1; rule_map.rules.len()]]);

    let width = cols.next_multiple_of(64 * runtime.backend.lanes());
    let depth = above.iter().map(|&(up, _)| up).fold(0, usize::max) + 1;
    let longest = lags.iter().copied().fold(0, u32::max) as usize;
    let mut solver = Solver {
        above,
        lags: &lags,
        masks: BitGrid::new(tables.len(), width)?,
        carry_effects: BitGrid::new(longest, width)?,
        history: BitGrid::new(depth, width)?,
    };
    let (mut bytes, mut words) = (memory::filled(cols, 0)?, memory::filled(width / 64, 0)?);
    for (row, cells) in cells.chunks_mut(cols).enumerate() {
        if rule_map.move_to(row)? {
            for (mask, table) in tables.iter().enumerate() {
                dispatch!(runtime, simd => {
                    rule_map.gather_inner(table, &mut bytes);
                    pack_row(simd, &bytes, solver.masks.row_mut(mask));
                });
                poll_interrupt(runtime, cols)?;
            }
            for back in 0..longest {
                dispatch!(runtime, simd => solver.find_carry_effect(simd, back));
                poll_interrupt(runtime, cols)?;
            }
        }
        dispatch!(runtime, simd => {
            pack_row(simd, cells, &mut words);
            solver.solve(simd, row, &mut words);
            unpack_row(simd, &words, cells);
        });
        if row * cols % task_rows(1) < cols {
            runtime.progress(row as u64, rows as u64)?;
        }
    }
    Ok(())
}

/// Checks for a stop within a row, if it is a long one.
fn poll_interrupt(runtime: Runtime, cols: usize) -> Result {
    if cols > task_rows(1) { runtime.check_interrupt() } else { Ok(()) }
}

struct Solver<'a> {
    above: &'a [(usize, isize)],
    lags: &'a [u32],
    /// A mask for each lag, for each tap above, for the constants, and for the inner cells.
    masks: BitGrid,
    /// Row k has, for each word, what it gains from a 1 that is k cells before the end of the last.
    carry_effects: BitGrid,
    /// A ring buffer of the latest rows, with row r of the texture at r modulo its height.
    history: BitGrid,
}

impl Solver<'_> {
    #[inline(always)]
    fn mask<V: Vector>(&self, token: V::Token, mask: usize, at: usize) -> V {
        V::load(token, &self.masks.row(mask)[at..])
    }

    /// Solves the words at `at`, each as if there were zeros before it.
    #[inline(always)]
    fn scan<V: Vector>(&self, token: V::Token, at: usize, terms: V) -> V {
        let mut cells = terms;
        if let &[lag] = self.lags {
            let mut mask: V = self.mask(token, 0, at);
            for doubling in 0..6 - lag.ilog2() {
                cells = cells ^ (mask & cells.shl(lag << doubling));
                mask = mask & mask.shl(lag << doubling);
            }
            return cells;
        }
        loop {
            let mut next = terms;
            for (mask, &lag) in self.lags.iter().enumerate() {
                next = next ^ (self.mask::<V>(token, mask, at) & cells.shl(lag));
            }
            if (next ^ cells).is_zero() {
                return cells;
            }
            cells = next;
        }
    }

    #[inline(always)]
    fn find_carry_effect<S: Simd>(&mut self, simd: S, back: usize) {
        for at in (0..self.masks.stride).step_by(S::Native::LANES) {
            let mut terms = S::Native::splat(simd, 0);
            for (mask, &lag) in
                self.lags.iter().enumerate().filter(|&(_, &lag)| lag as usize > back)
            {
                let reached = S::Native::splat(simd, 1 << (lag as usize - 1 - back));
                terms = terms ^ (self.mask::<S::Native>(simd, mask, at) & reached);
            }
            self.scan(simd, at, terms).store(&mut self.carry_effects.row_mut(back)[at..]);
        }
    }

    /// Replaces the states of a row by its cells.
    #[inline(always)]
    fn solve<S: Simd>(&mut self, simd: S, row: usize, words: &mut [u64]) {
        let (depth, constants) = (self.history.rows, self.masks.rows - 2);
        for at in (0..words.len()).step_by(S::Native::LANES) {
            let kept = S::Native::load(simd, &words[at..])
                & !self.mask::<S::Native>(simd, constants + 1, at);
            (kept | self.mask(simd, constants, at)).store(&mut words[at..]);
        }
        for (mask, &(up, right)) in (self.lags.len()..).zip(self.above) {
            // What is read from outside the grid is masked out.
            let from =
                (64 * self.history.start((row + depth - up) % depth)).wrapping_add_signed(right);
            for at in (0..words.len()).step_by(S::Native::LANES) {
                let input = S::Native::load_shifted(
                    simd,
                    &self.history.words[from / 64 + at..],
                    from as u32 % 64,
                );
                (S::Native::load(simd, &words[at..]) ^ (input & self.mask(simd, mask, at)))
                    .store(&mut words[at..]);
            }
        }
        for at in (0..words.len()).step_by(S::Native::LANES) {
            self.scan(simd, at, S::Native::load(simd, &words[at..])).store(&mut words[at..]);
        }
        let mut before = 0;
        for (at, word) in words.iter_mut().enumerate() {
            for back in 0..self.carry_effects.rows {
                *word ^= self.carry_effects.row(back)[at] & ((before << back) as i64 >> 63) as u64;
            }
            before = *word;
        }
        self.history.row_mut(row % depth).copy_from_slice(words);
    }
}
