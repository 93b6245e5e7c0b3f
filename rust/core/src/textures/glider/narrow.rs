//! Glider textures of a few columns, several rows at a time.
//!
//! A row depends on the one before, so a row at a time has a fixed cost that short rows cannot
//! spread. But the rule is linear. In reading order, the next 64 cells or so are a constant plus a
//! multiple of each of their sources: the earlier cells that they read, and their own border cells
//! and defects. What a source adds is the same in every such block, so it is kept in a table, with
//! a vector for each of its states.

use crate::math::FastMod;
use crate::simd::{Simd, Vector, dispatch};
use crate::textures::border::{Border, Margins};
use crate::textures::{Batch, Recurrence};
use crate::{GridMut, Result, Runtime, memory};

/// The most cells in a block, which are the bytes of eight words.
const BLOCK_CELLS: usize = 64;
/// The blocks between two checks for a stop.
const TASK_BLOCKS: usize = 1 << 12;

/// Whether solving by blocks is quicker than by rows, and the batch repays the table.
/// Rows are hardest to beat at a bit for each cell, and defects make every cell a source.
pub(super) fn applies(rule: Recurrence, batch: &Batch, has_defects: bool) -> bool {
    let [plain, with_defects] = if rule.levels == 2 { [10, 5] } else { [32, 21] };
    let min_rows = 512 + usize::from(rule.levels) * if has_defects { 192 } else { 32 };
    batch.cols <= if has_defects { with_defects } else { plain }
        && batch.cells.len() >= min_rows * batch.cols
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Block([u8; BLOCK_CELLS]);

/// How the blocks of one rule and shape are made.
pub(super) struct Plan {
    levels: u8,
    /// The cells of a block, which are whole rows, and of the top margin.
    size: usize,
    top: usize,
    /// The block whose sources are all 0.
    constant: Block,
    /// Each source's place, from `top` cells before the block, and its first entry in `responses`.
    /// Earlier cells come last, since only they have to be waited for.
    sources: Vec<(usize, usize)>,
    responses: Vec<Block>,
}

impl Plan {
    pub fn new(rule: Recurrence, margins: Margins, has_defects: bool) -> Result<Self> {
        let Margins { left, right, rows, cols, .. } = margins;
        let (top, size) = (margins.top * cols, (BLOCK_CELLS / cols).min(rows - margins.top) * cols);
        let mut plan = Self {
            levels: rule.levels,
            size,
            top,
            constant: Block([0; BLOCK_CELLS]),
            sources: Vec::new(),
            responses: Vec::new(),
        };
        if size == 0 {
            return Ok(plan);
        }
        let is_inner = |at: usize| (left..cols - right).contains(&(at % cols));
        let places = top..top + size;
        let (inner, modulus) =
            (Vec::from_iter(places.clone().filter(|&at| is_inner(at))), FastMod::new(rule.levels));
        let inputs = Vec::from_iter(rule.inputs.iter().map(|input| {
            ((input.up * cols).wrapping_add_signed(-input.right), u32::from(input.weight))
        }));
        // The rule itself, cell by cell, from one source that is 1 or from none.
        let response = |source: Option<usize>, constant: u8| {
            let mut cells = vec![0; top + BLOCK_CELLS];
            source.inspect(|&at| cells[at] = 1);
            for &at in inner.iter().filter(|&&at| Some(at) >= source) {
                let terms = inputs.iter().map(|&(back, w)| w * u32::from(cells[at - back]));
                cells[at] = modulus.reduce(u32::from(constant + cells[at]) + terms.sum::<u32>());
            }
            Block(std::array::from_fn(|at| cells[top + at]))
        };
        plan.constant = response(None, rule.constant);
        for at in places.filter(|&at| has_defects || !is_inner(at)).chain(0..top) {
            let Block(once) = response(Some(at), 0);
            if once == [0; BLOCK_CELLS] {
                continue;
            }
            memory::push(&mut plan.sources, (at, plan.responses.len()))?;
            let mut multiple = [0; BLOCK_CELLS];
            for _ in 0..rule.levels {
                memory::push(&mut plan.responses, Block(multiple))?;
                for (sum, term) in multiple.iter_mut().zip(&once) {
                    *sum = (*sum + term).min((*sum + term).wrapping_sub(rule.levels));
                }
            }
        }
        Ok(plan)
    }

    /// Fills a texture, whose inner cells hold their defects if the plan has any.
    pub fn generate(&self, runtime: Runtime, border: &Border, out: GridMut) -> Result {
        let (Self { size, top, .. }, GridMut { cells, rows, cols }) = (self, out);
        let (task, blocks) = (TASK_BLOCKS * (size / cols).max(1), |len: usize| len.div_ceil(*size));
        (0..border.margins.top).for_each(|row| {
            cells[row * cols..][..cols].copy_from_slice(border.top_row(row));
        });
        for first in (border.margins.top..rows).step_by(task) {
            let some = &mut cells[first * cols - top..rows.min(first + task) * cols];
            for (col, states) in border.sides(first) {
                let rows = some[*top..].chunks_exact_mut(cols);
                rows.zip(states).for_each(|(row, state)| row[col] = state);
            }
            dispatch!(runtime, simd => for block in 0..blocks(some.len() - top) {
                self.solve(simd, &mut some[block * size..]);
            });
            runtime.check_interrupt()?;
        }
        Ok(())
    }

    /// Makes the block after the first `top` cells, or as much of it as there is room for.
    #[inline(always)]
    fn solve<S: Simd>(&self, simd: S, cells: &mut [u8]) {
        let modulus = S::U64x8::splat(simd, u64::from_le_bytes([self.levels; 8]));
        let mut sum = S::U64x8::load_bytes(simd, &self.constant.0);
        for &(at, entry) in &self.sources {
            // A source past the end would reach only cells that are past it too.
            let state = cells.get(at).copied().unwrap_or(0);
            let term = S::U64x8::load_bytes(simd, &self.responses[entry + usize::from(state)].0);
            sum = sum.wrapping_add(term).reduce_bytes(modulus);
        }
        let (mut block, cells) = ([0; BLOCK_CELLS], &mut cells[self.top..]);
        sum.store_bytes(&mut block);
        let len = self.size.min(cells.len());
        cells[..len].copy_from_slice(&block[..len]);
    }
}
