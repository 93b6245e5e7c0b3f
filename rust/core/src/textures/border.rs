//! The cells of a texture that the rule cannot decide, because an input lies outside the grid.

use std::borrow::Cow;

use super::Input;
use crate::error::require;
use crate::random::{BLOCK, Source, Stream};
use crate::simd::dispatch;
use crate::{Result, Runtime, memory};

/// How wide the border is on each side. If it leaves no inner cell, it is all `top`.
#[derive(Clone, Copy)]
pub(super) struct Margins {
    pub top: usize,
    pub left: usize,
    pub right: usize,
    pub rows: usize,
    pub cols: usize,
}

impl Margins {
    pub fn new(inputs: &[Input], rows: usize, cols: usize) -> Self {
        let max =
            |reach: fn(&Input) -> isize| inputs.iter().map(reach).fold(0, isize::max) as usize;
        let (left, right) = (max(|input| -input.right), max(|input| input.right));
        let top = if left + right < cols { max(|input| input.up as isize).min(rows) } else { rows };
        Self { top, left, right, rows, cols }
    }

    fn cells(self) -> usize {
        self.top * self.cols + (self.rows - self.top) * (self.left + self.right)
    }
}

/// The states of the border's cells, in reading order.
pub(super) struct Border<'a> {
    pub margins: Margins,
    states: Cow<'a, [u8]>,
}

impl<'a> Border<'a> {
    pub fn given(margins: Margins, states: &'a [u8], levels: u8) -> Result<Self> {
        let fits = states.len() == margins.cells() && states.iter().all(|&state| state < levels);
        require(fits, "a border must have a state for each of its cells")?;
        Ok(Self { margins, states: states.into() })
    }

    /// Uniform states, each the top part of one random word times `levels`.
    pub fn random(runtime: Runtime, margins: Margins, source: Source, levels: u8) -> Result<Self> {
        let mut states = memory::filled(margins.cells(), 0u8)?;
        for (block, states) in (0..).zip(states.chunks_mut(BLOCK)) {
            if block > 0 {
                runtime.check_interrupt()?;
            }
            dispatch!(runtime, simd => {
                let (mut stream, mut words) = (Stream::new(simd, source, block), [0; 8]);
                for eight in states.chunks_mut(8) {
                    stream.fill(&mut words);
                    for (state, word) in eight.iter_mut().zip(words) {
                        *state = ((u128::from(word) * u128::from(levels)) >> 64) as u8;
                    }
                }
            });
        }
        Ok(Self { margins, states: states.into() })
    }

    /// A row of the top margin.
    pub fn top_row(&self, row: usize) -> &[u8] {
        &self.states[row * self.margins.cols..][..self.margins.cols]
    }

    /// Each column of the side margins, with its states from row `first` (below the top) on.
    #[inline(always)]
    pub fn sides(&self, first: usize) -> impl Iterator<Item = (usize, impl Iterator<Item = u8>)> {
        let Margins { top, left, right, cols, .. } = self.margins;
        let states = &self.states[top * cols + (first - top) * (left + right)..];
        let column = move |k: usize| states.chunks_exact(left + right).map(move |ends| ends[k]);
        (0..left).chain(cols - right..cols).enumerate().map(move |(k, col)| (col, column(k)))
    }

    /// The left and right ends of a row below the top margin.
    #[inline(always)]
    pub fn ends(&self, row: usize) -> (&[u8], &[u8]) {
        let Margins { top, left, right, cols, .. } = self.margins;
        self.states[top * cols + (row - top) * (left + right)..][..left + right].split_at(left)
    }
}
