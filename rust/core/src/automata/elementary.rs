//! Rules of one dimension, of any radius and number of states.
//!
//! A table on two states is a tree of multiplexers, run on a vector of cells at a time: the cells
//! along one row, or one cell of each of many rows. Any other table is looked up cell by cell.

use super::batch::{Batch, estimate};
use super::edge::Edge;
use super::lanes::{self, Lanes};
use super::network::gather_bits;
use crate::error::require;
use crate::grid::bitgrid::{bit, pack_row, set_bit, unpack_row, unpack_spilling};
use crate::simd::{Simd, Vector, dispatch};
use crate::{Grid, Result, Runtime, memory};

/// The greatest radius at which multiplexers are quicker than looking up each cell.
const MAX_MUX_RADIUS: usize = 4;
/// The cells times steps between two looks for an interruption.
const POLL_CELLS: usize = 1 << 18;

/// A rule of one dimension.
#[derive(Clone, Copy)]
pub struct LineRule<'a> {
    /// The next state for each number that a neighbourhood has: one table, or one for each item.
    pub tables: Grid<'a>,
    /// The cells on each side that count.
    pub radius: usize,
    /// The base in which a neighbourhood's cells are digits, from the left. With 1, they are summed.
    pub base: u32,
}

impl LineRule<'_> {
    fn table(&self, item: usize) -> &[u8] {
        self.tables.row(if self.tables.rows > 1 { item } else { 0 })
    }
}

/// Advances each row of a batch, which gets either its last generation, or all from 0 to `steps`.
pub fn elementary(
    runtime: Runtime,
    batch: Batch,
    rule: LineRule,
    edge: Edge,
    steps: u64,
) -> Result {
    let kept = (batch.out.len() / batch.cells.len()) as u64;
    require(batch.rows == 1 && (kept == 1 || kept - 1 == steps), "a history has every step")?;
    require(
        [1, batch.len()].contains(&rule.tables.rows),
        "each item has a table, or all share one",
    )?;
    require((1..=1 << 20).contains(&rule.radius), "a radius is from 1 to 2^20")?;
    let (cols, entries) = (batch.cols, rule.tables.cols);
    let is_mux = rule.base == 2 && rule.radius <= MAX_MUX_RADIUS;
    require(!is_mux || entries == 2 << (2 * rule.radius), "a table has every neighbourhood")?;

    let capacity = Lanes::capacity(runtime);
    // In vectors for each step: one for each cell of a group, or else a few more than a row fills.
    let is_quicker_across =
        batch.len().div_ceil(capacity) * cols < batch.len() * (cols / capacity + 2);
    if is_mux && kept == 1 && steps > 1 && cols <= lanes::MAX_CELLS && is_quicker_across {
        let nanos = estimate((cols * entries).div_ceil(8 * capacity), steps, 32);
        return batch.for_each_group(runtime, capacity, nanos, |runtime, first, group| {
            dispatch!(runtime, simd => Run { runtime, rule, edge, steps, first }.across(simd, group))
        });
    }
    let each =
        if is_mux { cols * entries / 1024 + cols / 16 * usize::from(kept > 1) } else { cols };
    let nanos = estimate(each + 4, steps, 2);
    let group = (POLL_CELLS / nanos).clamp(1, batch.len().div_ceil(runtime.task_count()));
    let runtime =
        runtime.fit_vectors(if is_mux { cols.div_ceil(64).next_power_of_two() } else { 8 });
    batch.for_each_group(runtime, group, nanos, |runtime, first, group| {
        let run = Run { runtime, rule, edge, steps, first };
        dispatch!(runtime, simd => match (is_mux, rule.radius) {
            (true, 1) => run.along(simd, group, 1),
            (true, radius) => run.along(simd, group, radius),
            (false, _) => run.look_up(group),
        })
    })
}

/// The next states, from a vector for each entry of the table and for each cell of the neighbourhood.
/// `spare` is an eighth as long as the table.
#[inline(always)]
fn multiplex<V: Vector>(table: &[V], cells: &[V], spare: &mut [V]) -> V {
    let Some((rest, &[a, b, c])) = cells.split_last_chunk() else { return table[0] };
    for (out, &[t0, t1, t2, t3, t4, t5, t6, t7]) in spare.iter_mut().zip(table.as_chunks().0) {
        let low = b.select(c.select(t3, t2), c.select(t1, t0));
        *out = a.select(b.select(c.select(t7, t6), c.select(t5, t4)), low);
    }
    let mut len = spare.len();
    for &[a, b] in rest.as_chunks().0.iter().rev() {
        len /= 4;
        for at in 0..len {
            let [t0, t1, t2, t3] = spare.as_chunks().0[at];
            spare[at] = a.select(b.select(t3, t2), b.select(t1, t0));
        }
    }
    spare[0]
}

#[derive(Clone, Copy)]
struct Run<'a> {
    runtime: Runtime<'a>,
    rule: LineRule<'a>,
    edge: Edge,
    steps: u64,
    /// The number of the group's first item.
    first: usize,
}

impl Run<'_> {
    /// Reports progress now and then, if a step takes about as long as `cells` lookups.
    #[inline(always)]
    fn poll(&self, step: u64, cells: usize) -> Result {
        let mask = (POLL_CELLS >> cells.ilog2()).saturating_sub(1) as u64;
        if step & mask == mask { self.runtime.progress(step, self.steps) } else { Ok(()) }
    }

    /// Runs many rows at once, with one cell of each in a vector.
    #[inline(always)]
    fn across<S: Simd>(self, simd: S, group: Batch) -> Result {
        let Self { runtime, rule, first, .. } = self;
        let (radius, cols, width) = (rule.radius, group.cols, 8 * S::Native::LANES);
        let (mut packed, mut spare) = (Lanes::new(runtime, cols)?, Lanes::new(runtime, cols)?);
        packed.pack(runtime, group.cells, 0, &mut spare)?;
        let dead = S::Native::splat(simd, 0);
        let (mut table, mut line) =
            (vec![dead; rule.tables.cols], memory::filled(cols + 2 * radius, dead)?);
        for (entry, vector) in table.iter_mut().enumerate() {
            *vector = match rule.tables.rows {
                1 => S::Native::splat(simd, u64::from(rule.table(0)[entry] & 1).wrapping_neg()),
                _ => gather_bits(
                    simd,
                    (first..first + group.len()).map(|n| rule.table(n)[entry] == 1),
                ),
            };
        }
        for (vector, bytes) in line[radius..].iter_mut().zip(packed.bytes().chunks_exact(width)) {
            *vector = S::Native::load_bytes(simd, bytes);
        }
        let (mut next, mut choices) = (memory::copied(&line)?, vec![dead; table.len() / 8]);
        let border = self.edge.border(cols, radius);
        for step in 0..self.steps {
            border.iter().for_each(|&(to, from)| line[to] = from.map_or(dead, |from| line[from]));
            for (out, cells) in next[radius..].iter_mut().zip(line.windows(2 * radius + 1)) {
                *out = match radius {
                    1 => multiplex(&table[..8], &cells[..3], &mut [dead]),
                    _ => multiplex(&table, cells, &mut choices),
                };
            }
            std::mem::swap(&mut line, &mut next);
            self.poll(step, cols * table.len())?;
        }
        for (vector, bytes) in line[radius..].iter().zip(packed.bytes_mut().chunks_exact_mut(width))
        {
            vector.store_bytes(bytes);
        }
        packed.unpack(runtime, group.out, 0, &mut spare)
    }

    /// Runs each row in turn, with 64 of its cells in a word.
    #[inline(always)]
    fn along<S: Simd>(self, simd: S, group: Batch, radius: usize) -> Result {
        let (cols, kept, lanes) = (group.cols, group.out.len() / group.len(), S::Native::LANES);
        let (border, entries) = (self.edge.border(cols, radius), 2 << (2 * radius));
        let words = cols.div_ceil(64).next_multiple_of(lanes);
        // A word before the row, and some after it, hold the cells beyond its ends.
        let (mut now, mut next) = (memory::filled(words + 3, 0u64)?, memory::filled(words + 3, 0)?);
        let dead = S::Native::splat(simd, 0);
        let (mut masks, mut table) = (vec![0; entries], vec![dead; entries]);
        let (mut short_choices, mut choices) = (vec![0; entries / 8], vec![dead; entries / 8]);
        for (item, row) in group.cells.chunks_exact(cols).enumerate() {
            for ((mask, vector), &state) in
                masks.iter_mut().zip(&mut table).zip(self.rule.table(self.first + item))
            {
                *mask = u64::from(state & 1).wrapping_neg();
                *vector = S::Native::splat(simd, *mask);
            }
            pack_row(simd, row, &mut now[1..]);
            let (out, is_kept) = (&mut group.out[item * kept..], kept > cols);
            if cols + 2 * radius <= 64 {
                // A short row stays in a register, with its border.
                let (mut word, mut cells) = (now[1], [0; 2 * MAX_MUX_RADIUS + 1]);
                for step in 0..self.steps {
                    if is_kept {
                        unpack_spilling(simd, &[word], cols, &mut out[step as usize * cols..]);
                    }
                    let inner = (word & !(u64::MAX << cols)) << radius;
                    let copies = border
                        .iter()
                        .map(|&(to, from)| from.map_or(0, |from| (inner >> from & 1) << to));
                    let padded = copies.fold(inner, |all, copy| all | copy);
                    (0..=2 * radius).for_each(|k| cells[k] = padded >> k);
                    word = multiplex(
                        &masks[..entries],
                        &cells[..=2 * radius],
                        &mut short_choices[..entries / 8],
                    );
                    self.poll(step, entries)?;
                }
                unpack_spilling(simd, &[word], cols, &mut out[kept - cols..]);
                continue;
            }
            let mut cells = [dead; 2 * MAX_MUX_RADIUS + 1];
            for step in 0..self.steps {
                if is_kept {
                    unpack_row(simd, &now[1..], &mut out[step as usize * cols..][..cols]);
                }
                for &(to, from) in &border {
                    let value = from.map_or(0, |from| bit(&now, 64 - radius + from));
                    set_bit(&mut now, 64 - radius + to, value);
                }
                for at in (0..words).step_by(lanes) {
                    for (start, cell) in (64 - radius..).zip(&mut cells[..=2 * radius]) {
                        *cell = S::Native::load_shifted(
                            simd,
                            &now[at + start / 64..],
                            start as u32 % 64,
                        );
                    }
                    multiplex(
                        &table[..entries],
                        &cells[..=2 * radius],
                        &mut choices[..entries / 8],
                    )
                    .store(&mut next[at + 1..]);
                }
                std::mem::swap(&mut now, &mut next);
                self.poll(step, words * entries)?;
            }
            unpack_row(simd, &now[1..], &mut out[kept - cols..kept]);
        }
        Ok(())
    }

    /// Runs each row in turn, with a byte for each cell.
    #[inline(always)]
    fn look_up(self, group: Batch) -> Result {
        let (LineRule { radius, base, .. }, cols) = (self.rule, group.cols);
        let (border, kept) = (self.edge.border(cols, radius), group.out.len() / group.len());
        let (mut line, mut numbers) =
            (memory::filled(cols + 2 * radius, 0)?, memory::filled(cols, 0u32)?);
        let items = group.cells.chunks_exact(cols).zip(group.out.chunks_exact_mut(kept));
        for (item, (row, out)) in (self.first..).zip(items) {
            let table = self.rule.table(item);
            line[radius..][..cols].copy_from_slice(row);
            for step in 0..self.steps {
                if kept > cols {
                    out[step as usize * cols..][..cols].copy_from_slice(&line[radius..][..cols]);
                }
                border.iter().for_each(|&(to, from)| line[to] = from.map_or(0, |from| line[from]));
                number_neighbourhoods(&line, base, &mut numbers);
                for (cell, &number) in line[radius..].iter_mut().zip(&numbers) {
                    *cell = table[(number as usize).min(table.len() - 1)];
                }
                self.poll(step, line.len())?;
            }
            out[kept - cols..].copy_from_slice(&line[radius..][..cols]);
        }
        Ok(())
    }
}

/// Finds the number of each neighbourhood of a line that has its border.
#[inline(always)]
fn number_neighbourhoods(line: &[u8], base: u32, numbers: &mut [u32]) {
    let width = line.len() - numbers.len() + 1;
    if base == 1 && width > 15 {
        let mut sum: u32 = line[..width - 1].iter().map(|&cell| u32::from(cell)).sum();
        for ((number, &leaving), &coming) in numbers.iter_mut().zip(line).zip(&line[width - 1..]) {
            *number = sum + u32::from(coming);
            sum = *number - u32::from(leaving);
        }
        return;
    }
    numbers.fill(0);
    for start in 0..width {
        for (number, &cell) in numbers.iter_mut().zip(&line[start..]) {
            *number = number.wrapping_mul(base).wrapping_add(cell.into());
        }
    }
}
