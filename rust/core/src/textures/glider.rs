//! Glider textures: each cell is a weighted sum of earlier cells, modulo the number of levels.
//!
//! A cell that is "uniformly random with probability 1 - s" is, in distribution, the rule's value
//! plus a defect that is uniform with probability 1 - s and otherwise 0. Drawing the defects first
//! leaves a linear recurrence, which can be solved a whole row at a time.

use super::border::{Border, Margins};
use super::defects::Defects;
use super::{binary, multilevel, narrow, ternary};
use crate::error::require;
use crate::grid::task_rows;
use crate::random::{Key, Purpose, Source};
use crate::{GridMut, Result, Runtime};

/// How far an input may lie from its target, in rows or columns.
const REACH: usize = 32;

/// One term of a rule.
#[derive(Clone, Copy)]
pub struct Input {
    /// How many rows above the target the cell is.
    pub up: usize,
    /// How many columns to its right; negative if `up` is 0.
    pub right: isize,
    /// What the cell is multiplied by.
    pub weight: u8,
}

/// The rule of a texture.
#[derive(Clone, Copy)]
pub struct Recurrence<'a> {
    /// The cells that are summed.
    pub inputs: &'a [Input],
    /// What is added to them.
    pub constant: u8,
    /// The modulus, from 2 to 128.
    pub levels: u8,
}

impl Recurrence<'_> {
    pub(super) fn validate(&self) -> Result {
        require((2..=128).contains(&self.levels), "levels must be from 2 to 128")?;
        require(self.constant < self.levels, "the constant must be a state")?;
        self.inputs.iter().try_for_each(|input| {
            require(input.weight < self.levels, "a weight must be a state")?;
            require(input.up > 0 || input.right < 0, "an input must come before its target")?;
            require(input.up.max(input.right.unsigned_abs()) <= REACH, "an input is too far away")
        })
    }

    /// How many rows above its target the highest input is.
    pub(super) fn height(&self) -> usize {
        self.inputs.iter().map(|input| input.up).fold(0, usize::max)
    }

    /// The inputs that count and lie in earlier rows.
    pub(super) fn above(&self) -> impl Iterator<Item = &Input> {
        self.inputs.iter().filter(|input| input.weight != 0 && input.up > 0)
    }

    /// The distance and weight of the inputs that count and lie in the target's own row.
    pub(super) fn lags(&self) -> Vec<(usize, u8)> {
        let beside = self.inputs.iter().filter(|input| input.weight != 0 && input.up == 0);
        beside.map(|input| (input.right.unsigned_abs(), input.weight)).collect()
    }
}

/// The randomness of a batch.
#[derive(Clone, Copy)]
pub struct Noise<'a> {
    /// The seed.
    pub key: Key,
    /// The number of the batch's first item.
    pub first: u64,
    /// The cumulative distribution of a defect, in units of 2⁻⁶⁴. Empty if there are none.
    pub defects: &'a [u64],
}

impl Noise<'_> {
    fn source(&self, purpose: Purpose, item: usize) -> Source {
        Source { key: self.key, purpose, item: self.first.wrapping_add(item as u64) }
    }
}

/// Textures of one shape, end to end.
pub struct Batch<'a> {
    /// Every cell of every item.
    pub cells: &'a mut [u8],
    /// The height of an item.
    pub rows: usize,
    /// The width of an item.
    pub cols: usize,
}

impl Batch<'_> {
    /// Calls `make` on each item with its index. Threads take whole items if there are several,
    /// and else are left to `make`.
    pub(super) fn for_each(
        self,
        runtime: Runtime,
        make: impl Fn(Runtime, usize, GridMut) -> Result + Sync,
    ) -> Result {
        self.for_each_slowly(runtime, 0, make)
    }

    /// The same, for work that takes about `nanos` more for each cell than filling it does.
    pub(super) fn for_each_slowly(
        self,
        runtime: Runtime,
        nanos: usize,
        make: impl Fn(Runtime, usize, GridMut) -> Result + Sync,
    ) -> Result {
        let (size, cols) = (self.rows.saturating_mul(self.cols), self.cols);
        require(size > 0 && self.cells.len().is_multiple_of(size), "a batch has whole items")?;
        let (count, group) =
            (self.cells.len() / size, task_rows(size.saturating_mul(nanos.max(1))));
        if count == 1 {
            return make(runtime, 0, GridMut::new(self.cells, cols)?);
        }
        let nanos = self.cells.len().saturating_mul(nanos).saturating_add(self.cells.len() / 2);
        let tasks = (0..).step_by(group).zip(self.cells.chunks_mut(group * size));
        runtime.for_each(nanos, tasks, |(first, items)| {
            for (item, cells) in (first..).zip(items.chunks_mut(size)) {
                make(runtime.serial(), item, GridMut::new(cells, cols)?)?;
            }
            runtime.progress(first as u64, count as u64)
        })
    }
}

/// Fills a batch with textures.
///
/// Cells with an input outside the grid take the states in `border`, in reading order, or random
/// states if there is none.
pub fn glider(
    runtime: Runtime,
    rule: Recurrence,
    noise: Noise,
    border: Option<&[u8]>,
    batch: Batch,
) -> Result {
    rule.validate()?;
    let outcomes = noise.defects.len() + 1;
    require(outcomes == 1 || outcomes == rule.levels.into(), "a defect must be a state")?;
    let margins = Margins::new(rule.inputs, batch.rows, batch.cols);
    let border = |item| match border {
        Some(states) => Border::given(margins, states, rule.levels),
        None => Border::random(runtime, margins, noise.source(Purpose::BORDER, item), rule.levels),
    };
    let source = |item| noise.source(Purpose::DEFECTS, item);
    let (defects, has_defects) = (Defects::new(noise.defects)?, outcomes > 1);

    if narrow::suits(rule, &batch, has_defects) {
        let plan = narrow::Plan::new(rule, margins, has_defects)?;
        batch.for_each(runtime, |runtime, item, mut out| {
            defects.lay(runtime, source(item), &mut out)?;
            plan.texture(runtime, &border(item)?, out)
        })
    } else if rule.levels == 2 {
        batch.for_each(runtime, |runtime, item, out| {
            let flips = defects.bits(runtime, source(item), &out)?;
            binary::texture(runtime, rule, &border(item)?, &flips, out)
        })
    } else if !has_defects && ternary::suits(rule) {
        batch.for_each(runtime, |runtime, item, out| {
            ternary::texture(runtime, rule, &border(item)?, out)
        })
    } else {
        let plan = multilevel::Plan::new(rule);
        batch.for_each(runtime, |runtime, item, mut out| {
            defects.lay(runtime, source(item), &mut out)?;
            multilevel::texture(runtime, (rule, &plan), &border(item)?, has_defects, out)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_inner_cell_obeys_the_rule() {
        let (rows, cols) = (6, 200);
        let shapes: [&[(usize, isize)]; 3] =
            [&[(1, 0), (1, 1), (0, -1)], &[(2, -2), (0, -2)], &[(0, -1), (0, -3), (1, 2)]];
        for runtime in Runtime::all() {
            for (levels, shape) in [2, 3, 7].into_iter().flat_map(|l| shapes.map(|s| (l, s))) {
                let weight = levels / 2 + levels % 2;
                let inputs =
                    Vec::from_iter(shape.iter().map(|&(up, right)| Input { up, right, weight }));
                let rule = Recurrence { inputs: &inputs, constant: 1, levels };
                let noise = Noise { key: [1, 2], first: 0, defects: &[] };
                let mut cells = vec![99; rows * cols];
                glider(runtime, rule, noise, None, Batch { cells: &mut cells, rows, cols })
                    .unwrap();
                for at in (2 * cols..rows * cols).filter(|at| (3..cols - 2).contains(&(at % cols)))
                {
                    let input = |i: &Input| cells[(at - i.up * cols).wrapping_add_signed(i.right)];
                    let sum: u8 = inputs.iter().map(|i| weight * input(i)).sum();
                    assert_eq!(cells[at], (sum + 1) % levels);
                }
            }
        }
    }
}
