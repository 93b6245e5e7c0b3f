//! Small grids side by side: a vector holds one cell of as many grids as it has bits.
//!
//! No lane is then spent on a border or on the end of a short row, no bit is ever shifted, and each
//! grid can have a rule of its own.

use super::batch::{Batch, estimate};
use super::compiled::{CompiledRule, with_network};
use super::decay::{add_plane, age_planes, decay, is_in_plane, occupied};
use super::edge::Edge;
use super::network::{Network, Triple};
use super::rule::Rule;
use crate::simd::{Simd, Vector, dispatch};
use crate::{Grid, GridMut, Result, Runtime, memory, transpose};

/// The most cells in a grid, at which a plane takes 4 MiB.
pub(super) const MAX_CELLS: usize = 1 << 16;

/// One bit of each cell of some items. Item 8n + b is bit b of byte n of a cell's vector.
pub(super) struct Lanes {
    bytes: Vec<u8>,
    origin: usize,
    len: usize,
    /// The bytes in a vector.
    width: usize,
}

impl Lanes {
    /// A plane of dead cells, whose vectors do not straddle cache lines.
    pub fn new(runtime: Runtime, cells: usize) -> Result<Self> {
        let width = 8 * runtime.backend.lanes();
        let bytes = memory::filled(cells * width + 64, 0)?;
        Ok(Self {
            origin: bytes.as_ptr().align_offset(64).min(64),
            bytes,
            len: cells * width,
            width,
        })
    }

    /// The most items.
    pub fn capacity(runtime: Runtime) -> usize {
        64 * runtime.backend.lanes()
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes[self.origin..][..self.len]
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        &mut self.bytes[self.origin..][..self.len]
    }

    /// Packs one plane of the states of some items. `spare` is as large, and is overwritten.
    pub fn pack(
        &mut self,
        runtime: Runtime,
        items: &[u8],
        plane: usize,
        spare: &mut Self,
    ) -> Result {
        let size = self.len / self.width;
        spare.bytes_mut().fill(0);
        dispatch!(runtime, _ => {
            for (line, eight) in spare.bytes_mut().chunks_mut(size).zip(items.chunks(8 * size)) {
                for (bit, item) in eight.chunks(size).enumerate() {
                    for (byte, &cell) in line.iter_mut().zip(item) {
                        *byte |= u8::from(is_in_plane(cell, plane)).wrapping_neg() & 1 << bit;
                    }
                }
            }
        });
        let width = self.width;
        transpose(
            runtime.serial(),
            Grid::new(spare.bytes(), size)?,
            GridMut::new(self.bytes_mut(), width)?,
        )
    }

    /// Adds this plane to the states of some items, which have the planes before it.
    pub fn unpack(
        &self,
        runtime: Runtime,
        items: &mut [u8],
        plane: usize,
        spare: &mut Self,
    ) -> Result {
        let size = self.len / self.width;
        transpose(
            runtime.serial(),
            Grid::new(self.bytes(), self.width)?,
            GridMut::new(spare.bytes_mut(), size)?,
        )?;
        dispatch!(runtime, _ => {
            for (line, eight) in spare.bytes().chunks(size).zip(items.chunks_mut(8 * size)) {
                for (bit, item) in eight.chunks_mut(size).enumerate() {
                    for (byte, cell) in line.iter().zip(item) {
                        *cell = add_plane(*cell, plane, byte & 1 << bit != 0);
                    }
                }
            }
        });
        Ok(())
    }
}

/// Advances a batch of small grids under a Life-like rule, as [`super::step`] does.
pub(super) fn step(runtime: Runtime, batch: Batch, rule: Rule, edge: Edge, steps: u64) -> Result {
    // The sweep goes along rows, so a network sees each block of nine on its side.
    let turned =
        |block: usize| (0..9).map(|k| (block >> k & 1) << (k % 3 * 3 + k / 3)).sum::<usize>();
    let fates = rule.fates.map(|fates| std::array::from_fn(|block| fates[turned(block)]));
    let rule = Rule { fates: fates.as_ref(), ..rule };
    let nanos = estimate(batch.size().div_ceil(256), steps, 32);
    batch.for_each_group(runtime, Lanes::capacity(runtime), nanos, |runtime, first, group| {
        let logic = CompiledRule::new(rule.for_items(first, group.len()));
        let allocate = || Lanes::new(runtime, group.size());
        let mut spare = allocate()?;
        let mut planes =
            (0..=age_planes(rule.levels)).map(|_| allocate()).collect::<Result<Vec<_>>>()?;
        for (number, plane) in planes.iter_mut().enumerate() {
            plane.pack(runtime, group.cells, number, &mut spare)?;
        }
        let dead = Lanes::new(runtime, group.cols)?;
        let mut run = Run { runtime, group, edge, steps, planes, spare, dead };
        dispatch!(runtime, simd => run.advance(simd, &logic))?;
        let Run { group, planes, mut spare, .. } = run;
        let mut planes = planes.iter().enumerate();
        planes.try_for_each(|(number, plane)| plane.unpack(runtime, group.out, number, &mut spare))
    })
}

struct Run<'a, 'b> {
    runtime: Runtime<'a>,
    group: Batch<'b>,
    edge: Edge,
    steps: u64,
    /// The live cells, and then any ages.
    planes: Vec<Lanes>,
    spare: Lanes,
    /// A row of dead cells.
    dead: Lanes,
}

impl Run<'_, '_> {
    #[inline(always)]
    fn advance<S: Simd>(&mut self, simd: S, logic: &CompiledRule) -> Result {
        with_network!(logic, S::Native, simd, network => self.run(simd, network, logic.rule.levels))
    }

    #[inline(always)]
    fn run<V: Vector>(
        &mut self,
        token: V::Token,
        network: &mut impl Network<V>,
        levels: u16,
    ) -> Result {
        let (Batch { rows, cols, .. }, edge) = (&self.group, self.edge);
        let (rows, cols) = (*rows, *cols);
        let (pitch, polls) = (cols * 8 * V::LANES, (MAX_CELLS / (rows * cols)).max(1) as u64);
        let Some((now, ages)) = self.planes.split_first_mut() else { return Ok(()) };
        let mut ages = Vec::from_iter(ages.iter_mut().map(Lanes::bytes_mut));
        for generation in 0..self.steps {
            for (row, out) in self.spare.bytes_mut().chunks_exact_mut(pitch).enumerate() {
                let lines = [-1, 0, 1].map(|down| match edge.fold(row as isize + down, rows) {
                    Some(row) => &now.bytes()[row * pitch..][..pitch],
                    None => self.dead.bytes(),
                });
                sweep(token, network, lines, edge, out);
            }
            decay::<V>(token, levels, now.bytes(), self.spare.bytes_mut(), &mut ages);
            std::mem::swap(now, &mut self.spare);
            if !self.group.counts.is_empty() {
                occupied(now.bytes(), &ages, self.spare.bytes_mut());
                let counts = self.group.counts[generation as usize..].iter_mut();
                count::<V>(token, self.spare.bytes(), counts.step_by(self.steps as usize));
            }
            if (generation + 1) % polls == 0 {
                self.runtime.progress(generation, self.steps)?;
            }
        }
        Ok(())
    }
}

/// Writes the next generation of the middle one of three rows.
#[inline(always)]
fn sweep<V: Vector>(
    token: V::Token,
    network: &mut impl Network<V>,
    lines: [&[u8]; 3],
    edge: Edge,
    out: &mut [u8],
) {
    let width = 8 * V::LANES;
    let cols = out.len() / width;
    let mut left = column(token, lines, edge.fold(-1, cols));
    let mut here = column(token, lines, Some(0));
    let (most, last) = out.split_at_mut((cols - 1) * width);
    let [above, middle, below] = lines.map(|line| line[width..].chunks_exact(width));
    for (((above, middle), below), out) in
        above.zip(middle).zip(below).zip(most.chunks_exact_mut(width))
    {
        let (above, below) = (V::load_bytes(token, above), V::load_bytes(token, below));
        let right = Triple::new(above, V::load_bytes(token, middle), below);
        network.next(left, here, right).store_bytes(out);
        (left, here) = (here, right);
    }
    network
        .next(left, here, column(token, lines, edge.fold(cols as isize, cols)))
        .store_bytes(last);
}

#[inline(always)]
fn column<V: Vector>(
    token: V::Token,
    [above, middle, below]: [&[u8]; 3],
    col: Option<usize>,
) -> Triple<V> {
    let Some(at) = col.map(|col| col * 8 * V::LANES) else {
        let dead = V::splat(token, 0);
        return Triple::new(dead, dead, dead);
    };
    let (above, below) = (V::load_bytes(token, &above[at..]), V::load_bytes(token, &below[at..]));
    Triple::new(above, V::load_bytes(token, &middle[at..]), below)
}

/// Counts each item's cells in a plane.
#[inline(always)]
fn count<'a, V: Vector>(token: V::Token, plane: &[u8], counts: impl Iterator<Item = &'a mut u64>) {
    let (width, ones) = (8 * V::LANES, V::splat(token, u64::from_le_bytes([1; 8])));
    let mut totals = [[0u32; 64]; 8];
    // Each bit of a byte is summed in a byte of its own, which holds up to 255.
    for block in plane.chunks(255 * width) {
        let mut sums = [V::splat(token, 0); 8];
        for cell in block.chunks_exact(width) {
            let cell = V::load_bytes(token, cell);
            for (bit, sum) in (0..).zip(&mut sums) {
                *sum = sum.wrapping_add(cell.shr(bit) & ones);
            }
        }
        for (totals, sum) in totals.iter_mut().zip(sums) {
            let mut bytes = [0; 64];
            sum.store_bytes(&mut bytes);
            totals.iter_mut().zip(bytes).for_each(|(total, byte)| *total += u32::from(byte));
        }
    }
    counts.enumerate().for_each(|(item, count)| *count = totals[item % 8][item / 8].into());
}
