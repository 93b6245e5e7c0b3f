//! The frames of a turning spiral.

use crate::error::require;
use crate::simd::dispatch;
use crate::{Grid, GridMut, Result, Runtime, memory};

/// A spiral at rest, with two samples along each side of a pixel.
#[derive(Clone, Copy)]
pub struct Spiral<'a> {
    /// At each sample, how many lines lie within it. Each has its ink first.
    pub phase: Grid<'a, f64>,
    /// How much the phase changes across the sample.
    pub blur: Grid<'a, f64>,
    /// The share of the sample that is on the disc.
    pub inside: Grid<'a, f64>,
    /// The share of a line that is ink.
    pub duty: f64,
    /// The grey level outside the disc.
    pub background: f64,
}

/// Fills each row of `out` with the pixels of one frame, whose phases are moved by its `turns`.
pub fn spiral(runtime: Runtime, spiral: Spiral, turns: &[f64], out: GridMut) -> Result {
    let Spiral { phase, blur, inside, duty, background } = spiral;
    let (rows, cols) = (phase.rows / 2, phase.cols / 2);
    let is_alike = |part: Grid<f64>| (part.rows, part.cols) == (2 * rows, 2 * cols);
    require([phase, blur, inside].into_iter().all(is_alike), "a pixel has four samples")?;
    require((out.rows, out.cols) == (turns.len(), rows * cols), "each turn must have its frame")?;

    // A task is one row of many frames, so that its samples stay in the cache.
    let mut frames = Vec::from_iter(out.cells.chunks_mut(rows * cols).map(|f| f.chunks_mut(cols)));
    let tasks =
        (0..rows).map(|row| (row, Vec::from_iter(frames.iter_mut().filter_map(Iterator::next))));
    runtime.for_each(4 * turns.len() * rows * cols, tasks, |(row, lines)| {
        let samples = |part: Grid<'_, f64>| part.cells[4 * row * cols..][..4 * cols].to_vec();
        let (phase, blur, inside) = (samples(phase), samples(blur), samples(inside));
        let mut greys = memory::filled(4 * cols, 0.0)?;
        for (line, turn) in lines.into_iter().zip(turns) {
            dispatch!(runtime, _ => {
                for (grey, ((phase, blur), inside)) in greys.iter_mut().zip(phase.iter().zip(&blur).zip(&inside)) {
                    let (now, half) = (phase + turn, blur / 2.0);
                    let black = (ink_integral(now + half, duty) - ink_integral(now - half, duty)) / blur;
                    *grey = 255.0 * (1.0 - black) * inside + background * (1.0 - inside);
                }
                let (upper, lower) = greys.as_chunks::<2>().0.split_at(cols);
                for (pixel, ([a, b], [c, d])) in line.iter_mut().zip(upper.iter().zip(lower)) {
                    // Adding 2⁵² rounds to a whole number, ties to even, and leaves it in the low bits.
                    *pixel = (((a + b) + (c + d)) / 4.0 + ROUNDING_BIAS).to_bits() as u8;
                }
            });
            runtime.check_interrupt()?;
        }
        runtime.progress(row as u64, rows as u64)
    })
}

const ROUNDING_BIAS: f64 = 4_503_599_627_370_496.0;

#[inline(always)]
fn ink_integral(phase: f64, duty: f64) -> f64 {
    let whole = phase.floor();
    whole * duty + if phase - whole < duty { phase - whole } else { duty }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pixel_goes_from_ink_through_an_edge_to_paper() {
        let [phase, blur, inside] =
            [&[0.25; 4], &[0.125; 4], &[1.0; 4]].map(|part| Grid::new(part, 2).unwrap());
        let still = Spiral { phase, blur, inside, duty: 0.5, background: 0.0 };
        for runtime in Runtime::all() {
            let mut out = [9; 3];
            spiral(runtime, still, &[0.0, 0.25, 0.5], GridMut::new(&mut out, 1).unwrap()).unwrap();
            assert_eq!(out, [0, 128, 255]);
        }
    }
}
