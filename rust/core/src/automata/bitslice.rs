//! Bit-sliced rows, in which a cell's neighbours are the same bit of neighbouring bytes.
//!
//! The rows are cut into eight slabs of `depth` rows each, and slab b is bit b of every byte. So
//! row b × depth + n is bit b of line n. A vector of bytes and those one byte or one line away then
//! hold all the neighbours of its cells, and no bit has to be shifted.

use std::ops::Range;

use super::decay::{add_plane, is_in_plane};
use super::edge::Edge;
use super::network::{Network, Triple};
use crate::simd::Vector;
use crate::{Result, memory};

/// Lines that one strip covers before the next strip takes its turn, while they are still cached.
const TILE_LINES: usize = 72;
/// The bytes before the first line, which are also those of a cache line.
const MARGIN: usize = 64;

/// A bit-sliced band of rows, within a border beyond which the bytes mean nothing.
/// The border is the first and last rows, a byte at each end of a line, and a line above and below
/// the rest.
pub(super) struct BitSlices {
    bytes: Vec<u8>,
    origin: usize,
    /// The bytes from one line to the next.
    pitch: usize,
    /// The number of lines, which is even, since they are swept in pairs.
    depth: usize,
    /// The number of rows, including the two of the border.
    rows: usize,
    cols: usize,
}

impl BitSlices {
    /// Allocates rows 1 to `rows`, to be swept by vectors of `width` bytes.
    pub fn new(rows: usize, cols: usize, width: usize) -> Result<Self> {
        // With an odd number of vectors in a line, a strip is spread over the whole cache.
        let (rows, pitch) = (rows + 2, (cols.next_multiple_of(width) + width) | width);
        let depth = rows.div_ceil(8).next_multiple_of(2);
        let bytes =
            memory::filled((depth + 3).saturating_mul(pitch).saturating_add(3 * MARGIN), 0)?;
        let origin = MARGIN + bytes.as_ptr().align_offset(MARGIN).min(MARGIN) + pitch;
        Ok(Self { bytes, origin, pitch, depth, rows, cols })
    }

    #[inline(always)]
    fn start(&self, line: usize) -> usize {
        self.origin + line * self.pitch
    }

    /// The start of the line, and the bit, of each row from `first` on.
    #[inline(always)]
    fn row_positions(&self, first: usize) -> impl Iterator<Item = (usize, usize)> + use<> {
        let Self { origin, pitch, depth, .. } = *self;
        let next = move |&(line, slab): &(usize, usize)| {
            Some(if line + 1 == depth { (0, slab + 1) } else { (line + 1, slab) })
        };
        let places = std::iter::successors(Some((first % depth, first / depth)), next);
        places.map(move |(line, slab)| (origin + line * pitch, slab))
    }

    /// Every line, end to end.
    #[inline(always)]
    pub fn lines(&mut self) -> &mut [u8] {
        &mut self.bytes[self.origin..][..self.depth * self.pitch]
    }

    /// Packs one plane of `cells(k)` into row 1 + k, for every row. All must be dead before.
    #[inline(always)]
    pub fn pack<'a>(&mut self, plane: usize, cells: impl Fn(usize) -> &'a [u8]) {
        for (row, (at, slab)) in self.row_positions(1).take(self.rows - 2).enumerate() {
            for (byte, &cell) in self.bytes[at..].iter_mut().zip(cells(row)) {
                *byte |= u8::from(is_in_plane(cell, plane)).wrapping_neg() & 1 << slab;
            }
        }
    }

    /// Adds the rows from `first` on, as one plane, to the states in `out`.
    #[inline(always)]
    pub fn unpack(&self, plane: usize, first: usize, out: &mut [u8]) {
        for (cells, (at, slab)) in out.chunks_exact_mut(self.cols).zip(self.row_positions(first)) {
            for (cell, byte) in cells.iter_mut().zip(&self.bytes[at..]) {
                *cell = add_plane(*cell, plane, byte & 1 << slab != 0);
            }
        }
    }

    /// Replaces the rows from `first` on by some `rows` of `others`, which is as wide.
    #[inline(always)]
    pub fn copy_rows(&mut self, first: usize, others: &Self, rows: Range<usize>) {
        let len = self.cols.next_multiple_of(8);
        let pairs = self.row_positions(first).zip(others.row_positions(rows.start));
        for ((to, to_slab), (from, from_slab)) in pairs.take(rows.len()) {
            let own = self.bytes[to..][..len].as_chunks_mut().0;
            for (own, other) in own.iter_mut().zip(others.bytes[from..].as_chunks().0) {
                let moved = (u64::from_le_bytes(*other) >> from_slab & LOW_BITS) << to_slab;
                *own = (u64::from_le_bytes(*own) & !(LOW_BITS << to_slab) | moved).to_le_bytes();
            }
        }
    }

    /// The live cells in some rows.
    #[inline(always)]
    pub fn population(&self, rows: Range<usize>) -> u64 {
        let mut live = 0;
        for line in 0..self.depth {
            let is_counted = |slab: &usize| rows.contains(&(slab * self.depth + line));
            let slabs = (0..8).filter(is_counted).fold(0, |mask, slab| mask | 1 << slab);
            let mask = u64::from_le_bytes([slabs; 8]);
            let ones = |bytes: &[u8; 8], mask| {
                u64::from(u64::count_ones(u64::from_le_bytes(*bytes) & mask))
            };
            let (words, whole) = (self.bytes[self.start(line)..].as_chunks().0, self.cols / 8);
            live += words[..whole].iter().map(|bytes| ones(bytes, mask)).sum::<u64>();
            live += ones(&words[whole], mask & !(!0 << (8 * (self.cols % 8))));
        }
        live
    }

    /// Fills the border, by what lies beyond the top and bottom and beyond the sides.
    #[inline(always)]
    pub fn fill_border(&mut self, down: Edge, across: Edge) {
        let Self { cols, pitch, depth, rows, .. } = *self;
        let (first, last) = (self.start(0) - 1, self.start(depth - 1) - 1);
        let kept = u8::from(across != Edge::Dead).wrapping_neg();
        let (left, right) = if across == Edge::Reflect { (1, cols) } else { (cols, 1) };
        for line in 0..depth {
            let line = &mut self.bytes[first + line * pitch..][..cols + 2];
            (line[0], line[cols + 1]) = (line[left] & kept, line[right] & kept);
        }
        let (top, bottom) = if down == Edge::Reflect { (1, rows - 2) } else { (rows - 2, 1) };
        for (border, far) in [(0, top), (rows - 1, bottom)] {
            let [(to, to_slab), (from, from_slab)] =
                [border, far].map(|row| (first + row % depth * pitch, row / depth));
            let kept = u64::from(down != Edge::Dead) * LOW_BITS;
            self.merge_line(to, from, |own, far| {
                own & !(LOW_BITS << to_slab) | (far >> from_slab & kept) << to_slab
            });
        }
        // Above a slab is the last line of the slab before, and below it the first of the next.
        self.merge_line(first - pitch, last, |_, last| last << 1 & !LOW_BITS);
        self.merge_line(last + pitch, first, |_, first| (first & !LOW_BITS) >> 1);
    }

    /// Sets the line at byte `to` to `change` of itself and that at `from`, a word at a time.
    #[inline(always)]
    fn merge_line(&mut self, to: usize, from: usize, change: impl Fn(u64, u64) -> u64) {
        let changed = |own: &mut [u8; 8], other: [u8; 8]| {
            *own = change(u64::from_le_bytes(*own), u64::from_le_bytes(other)).to_le_bytes();
        };
        let len = (self.cols + 2).next_multiple_of(8);
        match self.bytes.get_disjoint_mut([to..to + len, from..from + len]) {
            Ok([own, other]) => (own.as_chunks_mut().0.iter_mut().zip(other.as_chunks().0))
                .for_each(|(own, other)| changed(own, *other)),
            Err(_) => {
                let own = self.bytes[to..][..len].as_chunks_mut().0;
                own.iter_mut().for_each(|own| changed(own, *own));
            }
        }
    }

    /// Writes the next generation to `next`.
    /// It walks down strips one vector wide, so that each line's triples are summed once in a tile.
    #[inline(always)]
    pub fn sweep<V: Vector>(
        &self,
        token: V::Token,
        network: &mut impl Network<V>,
        next: &mut Self,
    ) {
        let (pitch, width) = (self.pitch, 8 * V::LANES);
        assert!((width + 2..1 << 40).contains(&pitch), "this spares the inner loop its checks");
        for top in (0..self.depth).step_by(TILE_LINES) {
            let lines = TILE_LINES.min(self.depth - top);
            for strip in (0..self.cols).step_by(width) {
                let (from, to) = (self.start(top) + strip - 1, next.start(top) + strip);
                let mut first = Triple::load(token, &self.bytes[from - pitch..]);
                let mut second = Triple::load(token, &self.bytes[from..]);
                let mut sources = &self.bytes[from + pitch..][..lines * pitch];
                let mut targets = &mut next.bytes[to..][..lines * pitch];
                while let Some(source) = sources.split_off(..2 * pitch)
                    && let Some(target) = targets.split_off_mut(..2 * pitch)
                {
                    let third = Triple::load(token, source);
                    let fourth = Triple::load(token, &source[pitch..]);
                    let [upper, lower] = network.next_two([first, second, third, fourth]);
                    upper.store_bytes(target);
                    lower.store_bytes(&mut target[pitch..]);
                    (first, second) = (third, fourth);
                }
            }
        }
    }
}

/// The lowest bit of every byte.
const LOW_BITS: u64 = u64::from_le_bytes([1; 8]);
