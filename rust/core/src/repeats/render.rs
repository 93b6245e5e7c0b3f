//! Drawing a repeat, at one copy per line.

use crate::error::require;
use crate::simd::{Simd, Vector, dispatch};
use crate::{GridMut, Result, Runtime, memory};

/// The longest run copied at once, so that its source stays in the first-level cache.
const MAX_RUN: usize = 8192;

/// Sets cell (t, i) to `lines[t % 2][(i - t * shift) mod width]`.
pub fn render(runtime: Runtime, lines: [&[u8]; 2], shift: usize, out: GridMut) -> Result {
    let (width, cols) = (lines[0].len(), out.cols);
    require(shift < width && lines[1].len() == width, "the shift must be under the row's width")?;
    // A whole number of periods, so that every run of a line starts at the same phase.
    let run = MAX_RUN.next_multiple_of(width).min(cols);
    let tiled_lines = [tiled(lines[0], width + run + 64)?, tiled(lines[1], width + run + 64)?];

    runtime.for_each(out.cells.len() / 12, out.bands(), |(first, band)| {
        let mut phase = (first as u128 * (width - shift) as u128 % width as u128) as usize;
        // Lines come round again after twice the width. Short ones are quicker to copy many at a time.
        let mut drawn = if cols <= 64 { band.len().min(2 * width * cols) } else { band.len() };
        dispatch!(runtime, simd => for (t, at) in (first..).zip((0..drawn).step_by(cols)) {
            let tiled = &tiled_lines[t % 2][phase..];
            match band[at..].first_chunk_mut::<64>() {
                // A copy of fixed length is quickest, and what it spills is overwritten next.
                Some(line) if cols <= 64 => line.copy_from_slice(&tiled[..64]),
                _ => for part in band[at..][..cols].chunks_mut(run) {
                    copy_aligned(simd, &tiled[..part.len()], part);
                },
            }
            phase = if phase < shift { phase + width - shift } else { phase - shift };
        });
        while drawn < band.len() {
            let more = drawn.min(band.len() - drawn);
            band.copy_within(..more, drawn);
            drawn += more;
        }
        Ok(())
    })
}

/// Copies by whole, aligned vectors. `memcpy` measured half as fast, between unaligned places.
#[inline(always)]
fn copy_aligned<S: Simd>(simd: S, from: &[u8], to: &mut [u8]) {
    if to.len() < 64 {
        return to.copy_from_slice(from);
    }
    let (head, bytes) = (to.as_ptr().align_offset(64).min(to.len()), 8 * S::U64x8::LANES);
    let tail = to.len() - (to.len() - head) % bytes;
    to[..head].copy_from_slice(&from[..head]);
    for (to, from) in to[head..].chunks_exact_mut(bytes).zip(from[head..].chunks_exact(bytes)) {
        S::U64x8::load_bytes(simd, from).store_bytes(to);
    }
    to[tail..].copy_from_slice(&from[tail..]);
}

/// `line`, repeated to at least `len` cells.
fn tiled(line: &[u8], len: usize) -> Result<Vec<u8>> {
    let mut tiled = Vec::new();
    memory::reserve(&mut tiled, len)?;
    tiled.extend_from_slice(line);
    while tiled.len() < len {
        tiled.extend_from_within(..tiled.len().min(len - tiled.len()));
    }
    Ok(tiled)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The table for 14|5 in Sakamoto and Takagi's section 2.1.
    #[test]
    fn the_papers_lettered_example() {
        let row = b"ABCDEFGHIJKLMN";
        for runtime in Runtime::all() {
            let mut out = [0; 42];
            render(runtime, [row, row], 5, GridMut::new(&mut out, 14).unwrap()).unwrap();
            assert_eq!(&out, b"ABCDEFGHIJKLMNJKLMNABCDEFGHIEFGHIJKLMNABCD");
        }
    }
}
