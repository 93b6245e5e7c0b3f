//! Gosper's HashLife: the plane as a quadtree in which each distinct square is advanced only once.
//!
//! A square of side 2^k has level k. Its middle, of half that side, is known for 2^(k-2)
//! generations, whatever lies outside. Each square remembers its middle after that full stride, and
//! after the steps that are wanted modulo that stride. So any number of steps takes one descent.

mod leaf;
mod store;

use self::store::{BLANK, Id, Store, quad};
pub use self::store::{Leaf, Quad, Quadtree};
use super::compiled::CompiledRule;
use super::rule::Rule;
use crate::error::require;
use crate::{Error, Result, Runtime};

/// The level of a square of four leaves, which is stepped cell by cell.
const BASE_LEVEL: usize = 6;
/// The highest level. It bounds the depth of the recursion.
const MAX_LEVEL: usize = 1024;
/// How many squares are advanced between two checks for a stop.
const SQUARES_PER_CHECK: u64 = 1 << 12;

/// What a run may use.
#[derive(Clone, Copy)]
pub struct Budget {
    /// The bytes of squares past which those that are not in use are forgotten.
    pub bytes: usize,
    /// The squares that may be advanced before the run is given up.
    pub squares: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum Stride {
    /// A quarter of the square's side.
    Full,
    /// The steps that are wanted, modulo the full stride.
    Rest,
}

struct Run<'a> {
    runtime: Runtime<'a>,
    logic: CompiledRule<'a>,
    store: Store,
    steps: &'a [u8],
    /// The place of the lowest bit of `steps` that is set.
    lowest_bit: usize,
    squares_left: u64,
}

/// Advances a tree by `steps`, a little-endian number. It gives `None` if the squares run out.
///
/// The result has the least root, and numbers each level's squares in the order in which the level
/// above names them, so equal cells give equal trees. The rule must not have B0.
pub fn hashlife<'a>(
    runtime: Runtime<'a>,
    (leaves, levels): (&[Leaf], &[&[Quad]]),
    rule: Rule<'a>,
    steps: &'a [u8],
    budget: Budget,
) -> Result<Option<Quadtree>> {
    let is_set = |&place: &usize| bit(steps, place);
    let bits = (0..8 * steps.len()).rfind(is_set).map_or(0, |place| place + 1);
    let mut level = BASE_LEVEL + levels.len() - 1;
    // The cells must stay within the middle of the root, even at the speed of light.
    let top = (level + 2).max(bits + 3);
    require(rule.levels == 2 && rule.each.is_none(), "the plane has one rule of two states")?;
    require(levels.len() >= 2 && top <= MAX_LEVEL, "a root's level must be from 7 to 1024")?;

    let mut store = Store::new(budget.bytes);
    let mut root = store.import(runtime, leaves, levels)?;
    while level < top {
        (root, level) = (store.surround(root)?, level + 1);
    }
    let lowest_bit = (0..bits).find(is_set).unwrap_or(usize::MAX);
    let logic = CompiledRule::new(rule);
    let mut run = Run { runtime, logic, store, steps, lowest_bit, squares_left: budget.squares };
    match run.middle(root, level, Stride::Rest, (0.0, 1.0)) {
        Err(Error::Interrupted) if run.squares_left == 0 => Ok(None),
        middle => run.store.export(middle?, level - BASE_LEVEL).map(Some),
    }
}

fn bit(number: &[u8], place: usize) -> bool {
    number.get(place / 8).is_some_and(|byte| byte >> (place % 8) & 1 == 1)
}

impl Run<'_> {
    /// The middle of a square after a stride. `share` is the start and size of its part of the run.
    #[inline]
    fn middle(&mut self, id: Id, level: usize, stride: Stride, share: (f32, f32)) -> Result<Id> {
        if let Some(known) = self.store.middle(id, stride as usize) {
            return Ok(known);
        }
        if stride == Stride::Rest && level - 2 <= self.lowest_bit {
            return self.store.centre(id);
        }
        self.squares_left = self.squares_left.checked_sub(1).ok_or(Error::Interrupted)?;
        if self.squares_left % SQUARES_PER_CHECK == 1 {
            self.runtime.progress((share.0 * 1e6) as u64, 1_000_000)?;
        }
        let pins = self.store.pin(id)?;
        self.store.collect_if_full()?;
        let middle = if level == BASE_LEVEL {
            let steps = if stride == Stride::Full { 16 } else { self.steps[0] % 16 };
            let cells = leaf::advance(self.runtime, &self.logic, self.store.leaves(id), steps);
            self.store.leaf(&cells)?
        } else {
            self.advance_parts(id, level, stride, share)?
        };
        self.store.unpin(pins);
        self.store.remember(id, stride as usize, middle);
        Ok(middle)
    }

    /// Advances nine overlapping squares of half the side, and then the four that their middles make.
    fn advance_parts(
        &mut self,
        id: Id,
        level: usize,
        stride: Stride,
        (start, size): (f32, f32),
    ) -> Result<Id> {
        let share = |turn: usize| (start + turn as f32 * (size / 13.0), size / 13.0);
        let has_first_half = stride == Stride::Full || bit(self.steps, level - 3);
        let (sixteen, children) = (self.store.grandchildren(id), self.store.children(id));
        let mut nine = [[BLANK; 3]; 3];
        for turn in 0..9 {
            let (row, col) = (turn / 3, turn % 3);
            let is_corner = row != 1 && col != 1;
            let part = match is_corner {
                true => children[row + col / 2],
                false => self.store.join(quad(&sixteen, row, col))?,
            };
            nine[row][col] = match has_first_half {
                true => self.middle(part, level - 1, Stride::Full, share(turn))?,
                false => self.store.centre(part)?,
            };
            self.store.pin(nine[row][col])?;
        }
        let mut four = [BLANK; 4];
        for (turn, middle) in four.iter_mut().enumerate() {
            let part = self.store.join(quad(&nine, turn / 2, turn % 2))?;
            *middle = self.middle(part, level - 1, stride, share(9 + turn))?;
            self.store.pin(*middle)?;
        }
        self.store.join(four)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROOMY: Budget = Budget { bytes: 1 << 24, squares: u64::MAX };

    fn population(runtime: Runtime, steps: u64, budget: Budget) -> Result<Option<u32>> {
        let mut pentomino = [0; 32];
        pentomino[..3].copy_from_slice(&[0b110, 0b011, 0b010]);
        let level = [[0; 4], [1, 0, 0, 0]];
        let (start, steps) = ([[0; 32], pentomino], steps.to_le_bytes());
        let later = hashlife(runtime, (&start, &[&level, &level]), Rule::LIFE, &steps, budget)?;
        Ok(later.map(|Quadtree { leaves, levels }| {
            let count = |leaf: &Leaf| leaf.iter().map(|row| row.count_ones()).sum();
            let mut counts: Vec<u32> = leaves.iter().map(count).collect();
            for level in levels {
                let sum = |quad: &Quad| quad.iter().map(|&row| counts[row as usize]).sum();
                counts = level.iter().map(sum).collect();
            }
            counts[counts.len() - 1]
        }))
    }

    #[test]
    fn the_r_pentomino_ends_as_116_cells_within_any_budget_that_holds_it() {
        for runtime in Runtime::all() {
            assert_eq!(population(runtime, u64::MAX, ROOMY), Ok(Some(116)));
            assert_eq!(population(runtime, 1103, Budget { bytes: 60_000, ..ROOMY }), Ok(Some(116)));
            assert_eq!(population(runtime, 1103, Budget { squares: 9, ..ROOMY }), Ok(None));
            let tight = Budget { bytes: 2000, ..ROOMY };
            assert_eq!(population(runtime, 1103, tight), Err(Error::OutOfMemory(2000)));
        }
    }
}
