//! The runs of a Life pattern in RLE. Its header and comments are the facade's business.
//!
//! In a soup, no processor can foresee whether a digit, a dead run or a live one comes next. So
//! both directions treat all three alike, and branch only for what is rare: a row's end, a long
//! run, or a fault.

use crate::grid::bitgrid::pack_row;
use crate::simd::dispatch;
use crate::{Grid, GridMut, Result, Runtime, memory};

/// The most characters in a line that is written.
const MAX_LINE_LEN: usize = 70;

/// What is wrong with some runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A character is no digit, cell, `$` or space.
    Character,
    /// A count is 0, or over the limit on cells.
    Count,
    /// The last count has no cell after it.
    Unfinished,
    /// The pattern spans more cells than the limit.
    Size,
}

/// What [`decode`] found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    /// The rows that hold every run, and at least those of `out`.
    pub rows: u64,
    /// The columns that hold every run, and at least those of `out`.
    pub cols: u64,
    /// The first fault, at which reading stopped, and the offset of its character or run.
    pub fault: Option<(Fault, usize)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Symbol {
    Dead,
    Live,
    Digit,
    EndOfRow,
    Space,
    Other,
}

/// The meaning of each byte. B is dead in a file that is all in capitals, and else a third state.
fn symbols(capitals: bool) -> [Symbol; 256] {
    std::array::from_fn(|byte| match (byte as u8, capitals) {
        (b'0'..=b'9', _) => Symbol::Digit,
        (b'B', true) | (b'b' | b'.', false) => Symbol::Dead,
        (b'O', true) | (b'o' | b'A', false) => Symbol::Live,
        (b'$', _) => Symbol::EndOfRow,
        (b' ' | b'\t' | b'\n', _) => Symbol::Space,
        _ => Symbol::Other,
    })
}

/// Marks the live cells of `runs` in `out`, which must be all dead.
/// If the extent is larger than `out`, the marks mean nothing: call again with a grid of that size.
pub fn decode(
    runtime: Runtime,
    runs: &[u8],
    capitals: bool,
    limit: u32,
    out: GridMut,
) -> Result<Extent> {
    let (symbols, limit, GridMut { cells, rows, cols }) =
        (symbols(capitals), u64::from(limit), out);
    let mut extent = Extent { rows: rows as u64, cols: cols as u64, fault: None };
    // The run in hand began at `start`. `count` is its number so far, if it has `digits`.
    let (mut row, mut col, mut count, mut digits, mut start) = (0u64, 0u64, 0u64, false, 0);
    // Where the row in hand begins in `cells`, and how many of its cells are there.
    let (mut line, mut row_len) = (0, cols as u64);
    for (first, piece) in (0..).step_by(1 << 20).zip(runs.chunks(1 << 20)) {
        runtime.progress(first as u64, runs.len() as u64)?;
        for (at, &byte) in (first..).zip(piece) {
            let symbol = symbols[usize::from(byte)];
            start = if digits { start } else { at };
            let length = count + u64::from(!digits);
            let is_digit = symbol == Symbol::Digit;
            let is_short = (symbol as u8) < Symbol::EndOfRow as u8 && length.wrapping_sub(1) < 8;
            if is_short
                && col + length <= row_len
                && let Some(eight) = cells[line + col as usize..].first_chunk_mut()
            {
                // Eight cells are written, of which those past the run stay dead.
                let marks = (0x0101_0101_0101_0101 >> (64 - 8 * length)) * (symbol as u64 & 1);
                *eight = marks.to_le_bytes();
                let digit = u64::from(is_digit).wrapping_neg();
                col += length & !digit;
                count = (10 * count + u64::from(byte & 15)) & digit;
                digits = is_digit;
                continue;
            }
            match symbol {
                Symbol::Space => continue,
                Symbol::Other => {
                    return Ok(Extent { fault: Some((Fault::Character, at)), ..extent });
                }
                Symbol::Digit => {
                    (count, digits) = ((10 * count + u64::from(byte & 15)).min(limit + 1), true);
                    continue;
                }
                _ if length == 0 || length > limit => {
                    return Ok(Extent { fault: Some((Fault::Count, start)), ..extent });
                }
                Symbol::EndOfRow => {
                    (row, col) = (row.saturating_add(length), 0);
                    (line, row_len) =
                        if row < rows as u64 { (row as usize * cols, row_len) } else { (0, 0) };
                }
                Symbol::Dead | Symbol::Live => {
                    if symbol == Symbol::Live && col + length <= row_len {
                        cells[line + col as usize..][..length as usize].fill(1);
                    }
                    col += length;
                    extent.rows = extent.rows.max(row.saturating_add(1));
                    extent.cols = extent.cols.max(col);
                    if extent.rows.saturating_mul(extent.cols) > limit {
                        return Ok(Extent { fault: Some((Fault::Size, start)), ..extent });
                    }
                }
            }
            (count, digits) = (0, false);
        }
    }
    Ok(Extent { fault: digits.then_some((Fault::Unfinished, start)), ..extent })
}

/// The runs of a grid of 0s and 1s, with the final `!`, in lines of at most 70 characters.
pub fn encode(runtime: Runtime, grid: Grid) -> Result<Vec<u8>> {
    let mut text = RunWriter { bytes: Vec::new(), len: 0, line: 0 };
    let (mut words, mut last_row) = (memory::filled(grid.cols / 64 + 1, 0)?, 0);
    for row in 0..grid.rows {
        if (row * grid.cols) % (1 << 18) < grid.cols {
            runtime.progress(row as u64, grid.rows as u64)?;
        }
        dispatch!(runtime, simd => pack_row(simd, grid.row(row), &mut words));
        if words.iter().all(|&word| word == 0) {
            continue;
        }
        text.reserve()?;
        text.push(row - last_row, b'$');
        last_row = row;
        // A run ends wherever a cell differs from the one before it. After the row they are dead.
        let (mut before, mut start, mut tag) = (0, 0, b'b');
        for (first, &word) in (0..).step_by(64).zip(&words) {
            let mut edges = word ^ (word << 1 | before);
            before = word >> 63;
            text.reserve()?;
            while edges != 0 {
                let end = first + edges.trailing_zeros() as usize;
                text.push(end - start, tag);
                (start, tag, edges) = (end, tag ^ b'b' ^ b'o', edges & (edges - 1));
            }
        }
    }
    text.reserve()?;
    text.push(1, b'!');
    text.bytes.truncate(text.len);
    Ok(text.bytes)
}

/// Runs as they are written: the first `len` of `bytes`, whose last line begins at `line`.
struct RunWriter {
    bytes: Vec<u8>,
    len: usize,
    line: usize,
}

impl RunWriter {
    /// Reserves space for all the runs that end in one word.
    #[inline]
    fn reserve(&mut self) -> Result {
        if self.bytes.len() < self.len + 256 {
            memory::reserve(&mut self.bytes, 1 << 16)?;
            self.bytes.resize(self.bytes.len() + (1 << 16), 0);
        }
        Ok(())
    }

    /// Appends a run. One of no length is left out, and one of 1 has no count.
    #[inline(always)]
    fn push(&mut self, length: usize, tag: u8) {
        let digit_count =
            if length < 10 { usize::from(length > 1) } else { length.ilog10() as usize + 1 };
        let size = digit_count + usize::from(length > 0);
        if self.len + size > self.line + MAX_LINE_LEN {
            self.bytes[self.len] = b'\n';
            self.len += 1;
            self.line = self.len;
        }
        let run = &mut self.bytes[self.len..][..digit_count + 1];
        if length < 10 {
            run[0] = b'0' + length as u8;
        } else {
            run.copy_from_slice(format!("{length} ").as_bytes());
        }
        run[digit_count] = tag;
        self.len += size;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(runs: &str, cells: &mut [u8], cols: usize) -> Extent {
        let (runtime, out) = (Runtime::all().next().unwrap(), GridMut::new(cells, cols).unwrap());
        decode(runtime, runs.as_bytes(), false, 100, out).unwrap()
    }

    #[test]
    fn the_glider_goes_both_ways() {
        let (glider, mut cells) = ([0, 1, 0, 0, 0, 1, 1, 1, 1], [0; 9]);
        let extent = decoded("bo$2b o$\n3o", &mut cells, 3);
        assert_eq!((cells, extent), (glider, Extent { rows: 3, cols: 3, fault: None }));
        for runtime in Runtime::all() {
            assert_eq!(encode(runtime, Grid::new(&glider, 3).unwrap()).unwrap(), b"bo$2bo$3o!");
        }
    }

    #[test]
    fn each_fault_has_its_place() {
        for (runs, fault) in [
            ("o 2z", (Fault::Character, 3)),
            ("o 00b", (Fault::Count, 2)),
            ("o 1 2", (Fault::Unfinished, 2)),
            ("50o2$ 1o", (Fault::Size, 6)),
        ] {
            assert_eq!(decoded(runs, &mut [0; 20], 20).fault, Some(fault));
        }
    }
}
