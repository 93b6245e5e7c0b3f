//! What chance adds to the value that a glider's rule gives each cell.

use crate::grid::bitgrid::unpack_spilling;
use crate::random::{BLOCK, Bernoulli, Categorical, Probability, Source, Stream};
use crate::simd::dispatch;
use crate::{GridMut, Result, Runtime, memory};

/// The sampler of defects, which depends on the number of levels.
pub(super) enum Defects<'a> {
    None,
    Bernoulli(Box<Bernoulli>),
    Categorical(Box<Categorical<'a>>),
}

impl<'a> Defects<'a> {
    /// Chooses the sampler for a defect's cumulative distribution, which may be empty.
    pub fn new(thresholds: &'a [u64]) -> Result<Self> {
        Ok(match *thresholds {
            [] => Self::None,
            [zero] => {
                Self::Bernoulli(Bernoulli::new(&[(1 << 64) - Probability::from(zero)]).into())
            }
            _ => Self::Categorical(Categorical::new(thresholds)?.into()),
        })
    }

    /// The defects of a two-level grid as bits, in whole words for each row. Otherwise nothing.
    pub fn bits(&self, runtime: Runtime, source: Source, grid: &GridMut) -> Result<Vec<u64>> {
        let Self::Bernoulli(sampler) = self else { return Ok(Vec::new()) };
        let mut words = memory::filled(grid.rows.saturating_mul(grid.cols.div_ceil(64)), 0)?;
        let (nanos, blocks) = (4 * words.len(), (0..).zip(words.chunks_mut(BLOCK / 8)));
        runtime.for_each(nanos, blocks, |(block, words)| {
            dispatch!(runtime, simd => sampler.fill(&mut Stream::new(simd, source, block), words));
            Ok(())
        })?;
        Ok(words)
    }

    /// Writes each cell's defect in it, if there are any.
    pub fn write(&self, runtime: Runtime, source: Source, grid: &mut GridMut) -> Result {
        let Self::Categorical(sampler) = self else {
            let (bits, cols) = (self.bits(runtime, source, grid)?, grid.cols);
            dispatch!(runtime, simd => for (row, words) in bits.chunks(cols.div_ceil(64)).enumerate() {
                unpack_spilling(simd, words, cols, &mut grid.cells[row * cols..]);
            });
            return Ok(());
        };
        let nanos = grid.cells.len() / 2;
        let blocks = (0..).step_by(BLOCK).zip(grid.cells.chunks_mut(BLOCK));
        runtime.for_each(nanos, blocks, |(first, cells)| {
            dispatch!(runtime, simd => sampler.sample(
                simd,
                source,
                (first, cells.len()),
                #[inline(always)]
                |at, samples: &[u16]| {
                    cells[at..].iter_mut().zip(samples).for_each(|(cell, &sample)| *cell = sample as u8);
                    true
                },
            ));
            Ok(())
        })
    }
}
