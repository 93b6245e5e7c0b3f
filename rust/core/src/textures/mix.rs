//! Mixing a texture without changing how often any 2×2 block occurs.
//!
//! A cell's ring is its eight neighbours. Two cells that have equal rings and do not touch can be
//! exchanged, since each of the four blocks about one then becomes a block that was about the other.
//! Cells of one class, (row mod 2, column mod 2), never touch, so they are shuffled all at once.

use std::hint::select_unpredictable;

use rustc_hash::FxHashMap;

use super::Batch;
use crate::error::require;
use crate::random::{Key, Purpose, Source, Stream, split_le};
use crate::simd::{Simd, dispatch};
use crate::{Error, GridMut, Result, Runtime, memory};

/// Mixes each item in place. The first is item number `first`, and its states are under `levels`.
pub fn mix(
    runtime: Runtime,
    levels: u16,
    sweeps: u64,
    key: Key,
    first: u64,
    batch: Batch,
) -> Result {
    require(batch.rows.saturating_mul(batch.cols) < 1 << 32, "a texture to mix is too large")?;
    require(levels >= 2, "there must be two levels or more")?;
    let count = batch.cells.len() / batch.rows.saturating_mul(batch.cols).max(1);
    batch.for_each_with_cost(runtime, 4 * sweeps.min(1 << 20) as usize, |runtime, item, grid| {
        if grid.rows < 3 || grid.cols < 3 {
            return Ok(());
        }
        let source = Source { key, purpose: Purpose::MIX, item: first.wrapping_add(item as u64) };
        let mut mixer = Mixer::new(grid, levels)?;
        for sweep in 0..sweeps {
            for class in 0..4 {
                let block = sweep.wrapping_mul(4).wrapping_add(class as u64);
                let corner = (1 + class / 2, 1 + class % 2);
                match levels {
                    2 => dispatch!(runtime, simd => mixer.shuffle_binary(runtime, Stream::new(simd, source, block), corner)),
                    _ => dispatch!(runtime, simd => mixer.shuffle(runtime, Stream::new(simd, source, block), corner)),
                }?;
            }
            if count == 1 {
                runtime.progress(sweep, sweeps)?;
            }
        }
        Ok(())
    })
}

/// The places in `shuffled` of the cells that share a ring.
#[derive(Clone, Copy, Default)]
struct Group {
    start: u32,
    size: u32,
}

struct Mixer<'a> {
    grid: GridMut<'a>,
    /// For each cell of the class in hand, its ring's number; and then its place in `shuffled`.
    places: Vec<u32>,
    words: Vec<u64>,
    /// For more than two levels, the number of each ring, in the order in which they are met.
    ring_ids: FxHashMap<u64, u32>,
    groups: Vec<Group>,
    /// The states, group by group.
    shuffled: Vec<u8>,
}

/// Checks for a stop once in a million cells or so.
fn poll_interrupt(runtime: Runtime, row: usize, cols: usize) -> Result {
    if (row * cols) % (1 << 20) < 2 * cols && row > 2 { runtime.check_interrupt() } else { Ok(()) }
}

impl<'a> Mixer<'a> {
    fn new(grid: GridMut<'a>, levels: u16) -> Result<Self> {
        let class = (grid.rows / 2) * (grid.cols / 2);
        let (mut ring_ids, capacity) = (FxHashMap::default(), if levels == 2 { 0 } else { class });
        let rings = usize::from(levels).saturating_pow(8).min(capacity);
        ring_ids.try_reserve(rings).map_err(|_| Error::OutOfMemory(16 * rings))?;
        Ok(Self {
            places: memory::filled(class, 0)?,
            words: memory::filled((grid.cols / 2).div_ceil(16) * 8, 0)?,
            ring_ids,
            groups: memory::filled(rings, Group::default())?,
            shuffled: memory::filled(capacity, 0)?,
            grid,
        })
    }

    /// Shuffles the binary class whose first cell is at `(top, left)`, by selection sampling.
    /// A cell gets a 1 with the chance of its ring's remaining 1s among its ring's remaining cells.
    #[inline(always)]
    fn shuffle_binary<S: Simd>(
        &mut self,
        runtime: Runtime,
        mut stream: Stream<S>,
        (top, left): (usize, usize),
    ) -> Result {
        let GridMut { ref mut cells, rows, cols } = self.grid;
        let (across, lines) = ((cols - left) / 2, (top..rows - 1).step_by(2));
        if across == 0 {
            return Ok(());
        }
        // Neighbours are often alike, and would wait for each other if they shared their counts.
        let mut counts = [[0u32; 512]; 4];
        for (row, blocks) in lines.clone().zip(self.places.chunks_exact_mut(across)) {
            number_blocks(rows_around(cells, cols, (row, left), across), blocks);
            let mut tally = |few: &[u32]| {
                counts.iter_mut().zip(few).for_each(|(own, &block)| own[block as usize % 512] += 1);
            };
            let (fours, rest) = blocks.as_chunks::<4>();
            fours.iter().for_each(|four| tally(four));
            tally(rest);
            poll_interrupt(runtime, row, cols)?;
        }
        // For each ring, the cells that are left, under the 1s that are.
        let mut remaining: [u64; 256] = std::array::from_fn(|ring| {
            let [zeros, ones]: [u64; 2] = [ring, 256 + ring]
                .map(|block| counts.iter().map(|own| u64::from(own[block])).sum());
            ones << 32 | (zeros + ones)
        });
        for (row, blocks) in lines.zip(self.places.chunks_exact(across)) {
            let words = &mut self.words[..across.div_ceil(16) * 8];
            stream.fill(words);
            let states = cells[row * cols + left..][..2 * across].as_chunks_mut::<2>().0;
            for (([state, _], &block), &draw) in
                states.iter_mut().zip(blocks).zip(split_le::<u32>(words))
            {
                let both = &mut remaining[block as usize % 256];
                let is_one = (u64::from(draw) * u64::from(*both as u32)) | 0xffff_ffff < *both;
                *both = select_unpredictable(is_one, both.wrapping_sub(1 << 32 | 1), *both - 1);
                *state = is_one.into();
            }
            poll_interrupt(runtime, row, cols)?;
        }
        Ok(())
    }

    /// Shuffles the class whose first cell is at `(top, left)`, by inside-out Fisher–Yates.
    /// Each state takes a random place among its group's so far, and the state there moves on.
    #[inline(always)]
    fn shuffle<S: Simd>(
        &mut self,
        runtime: Runtime,
        mut stream: Stream<S>,
        (top, left): (usize, usize),
    ) -> Result {
        let GridMut { ref mut cells, rows, cols } = self.grid;
        let (across, lines) = ((cols - left) / 2, (top..rows - 1).step_by(2));
        if across == 0 {
            return Ok(());
        }
        let (groups, shuffled) = (&mut self.groups[..], &mut self.shuffled[..]);
        groups.fill(Group::default());
        self.ring_ids.clear();
        for (row, places) in lines.clone().zip(self.places.chunks_exact_mut(across)) {
            number_rings(
                rows_around(cells, cols, (row, left), across),
                &mut self.ring_ids,
                groups.len(),
                places,
            );
            places.iter().for_each(|&group| groups[group as usize].size += 1);
            poll_interrupt(runtime, row, cols)?;
        }
        let mut start = 0;
        for group in groups.iter_mut() {
            (*group, start) = (Group { start, size: 0 }, start + group.size);
        }

        for (row, places) in lines.clone().zip(self.places.chunks_exact_mut(across)) {
            let words = &mut self.words[..across.div_ceil(16) * 8];
            stream.fill(words);
            let states = cells[row * cols + left..][..2 * across].as_chunks::<2>().0;
            for ((place, &[state, _]), &draw) in
                places.iter_mut().zip(states).zip(split_le::<u32>(words))
            {
                let group = &mut groups[*place as usize];
                *place = group.start + group.size;
                group.size += 1;
                let other = group.start as usize
                    + ((u64::from(draw) * u64::from(group.size)) >> 32) as usize;
                shuffled[*place as usize] = shuffled[other];
                shuffled[other] = state;
            }
            poll_interrupt(runtime, row, cols)?;
        }
        for (row, places) in lines.zip(self.places.chunks_exact(across)) {
            let states = cells[row * cols + left..][..2 * across].as_chunks_mut::<2>().0;
            states
                .iter_mut()
                .zip(places)
                .for_each(|([state, _], &place)| *state = shuffled[place as usize]);
        }
        Ok(())
    }
}

/// The three rows about `count` cells, which are every other one from a place on.
#[inline(always)]
fn rows_around(cells: &[u8], cols: usize, (row, col): (usize, usize), count: usize) -> [&[u8]; 3] {
    [row - 1, row, row + 1].map(|row| &cells[row * cols + col - 1..][..2 * count + 1])
}

/// For every other cell of the middle row, its state in bit 8 and its ring in the bits below.
#[inline(always)]
fn number_blocks(near: [&[u8]; 3], out: &mut [u32]) {
    let [above, beside, below] =
        near.map(|row| [row, &row[1..]].map(|row| &row.as_chunks::<2>().0[..out.len()]));
    for (k, out) in out.iter_mut().enumerate() {
        // Two cells are read as one number, whose low byte is the first.
        let pair = |pairs: &[[u8; 2]]| u16::from_le_bytes(pairs[k]);
        let high = pair(above[0])
            | pair(below[0]) << 1
            | (pair(above[1]) << 2 | pair(below[1]) << 3) & 0xff00;
        let ring = (high & 3)
            | (high >> 6 & 0x3c)
            | (pair(beside[0]) & 1) << 6
            | (pair(beside[1]) >> 1 & 0x80);
        *out = u32::from(ring | pair(beside[0]) & 0x100);
    }
}

/// Numbers the ring of every other cell of the middle row, in order met and under `capacity`.
fn number_rings(
    [above, beside, below]: [&[u8]; 3],
    ring_ids: &mut FxHashMap<u64, u32>,
    capacity: usize,
    out: &mut [u32],
) {
    for (at, out) in (0..).step_by(2).zip(out) {
        let (a, c) = (&above[at..at + 3], &below[at..at + 3]);
        let ring = [a[0], a[1], a[2], beside[at], beside[at + 2], c[0], c[1], c[2]];
        let next = ring_ids.len().min(capacity - 1) as u32;
        *out = *ring_ids.entry(u64::from_le_bytes(ring)).or_insert(next);
    }
}
