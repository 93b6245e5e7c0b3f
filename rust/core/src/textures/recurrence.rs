//! The rule of a glider texture: a linear recurrence, modulo the number of levels.

use crate::Result;
use crate::error::require;

/// How far an input may lie from its target, in rows or columns.
const MAX_OFFSET: usize = 32;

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
    /// The constant that is added to the sum.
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
            require(
                input.up.max(input.right.unsigned_abs()) <= MAX_OFFSET,
                "an input is too far away",
            )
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
