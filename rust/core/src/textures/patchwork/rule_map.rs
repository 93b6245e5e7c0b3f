//! Which rule of a patchwork governs each cell of a row.

use crate::textures::Recurrence;
use crate::{Error, Grid, Result, memory};

pub(super) const NO_SUCH_RULE: Error =
    Error::Invalid("choices names no rule: did it change during the call?");

/// Which rule governs each cell of the row in hand.
pub(super) struct RuleMap<'a> {
    pub rules: &'a [Recurrence<'a>],
    choices: Grid<'a>,
    /// The height and width of a tile.
    tile: (usize, usize),
    /// Every offset, as rows up and columns right, at which some rule has an input that counts.
    pub taps: Vec<(usize, isize)>,
    /// For each cell, its rule.
    pub rule_ids: Vec<u8>,
    /// For each cell, 1 if all the inputs of its rule are in the grid.
    pub is_inner: Vec<u8>,
    /// How far any rule reaches, up or sideways.
    reach: usize,
}

impl<'a> RuleMap<'a> {
    pub fn new(
        rules: &'a [Recurrence],
        choices: Grid<'a>,
        rows: usize,
        cols: usize,
    ) -> Result<Self> {
        let inputs = || rules.iter().flat_map(|rule| rule.inputs);
        let mut taps = Vec::from_iter(inputs().filter(|i| i.weight != 0).map(|i| (i.up, i.right)));
        taps.sort_unstable();
        taps.dedup();
        let reach = inputs().map(|i| i.up.max(i.right.unsigned_abs())).fold(0, usize::max);
        let (rule_ids, is_inner) = (memory::filled(cols, 0)?, memory::filled(cols, 0)?);
        let tile = (rows / choices.rows, cols / choices.cols);
        Ok(Self { rules, choices, tile, taps, rule_ids, is_inner, reach })
    }

    /// Moves to the next row, and says whether it may differ from the one before.
    pub fn move_to(&mut self, row: usize) -> Result<bool> {
        if row > self.reach && !row.is_multiple_of(self.tile.0) {
            return Ok(false);
        }
        let choices = self.choices.row(row / self.tile.0);
        match self.tile.1 {
            1 => self.rule_ids.copy_from_slice(choices),
            width => {
                self.rule_ids.chunks_mut(width).zip(choices).for_each(|(to, &rule)| to.fill(rule))
            }
        }
        // It is our copy that is checked, since the caller's may change while we run.
        if usize::from(self.rule_ids.iter().copied().fold(0, u8::max)) >= self.rules.len() {
            return Err(NO_SUCH_RULE);
        }
        let (cols, reach) = (self.rule_ids.len(), self.reach);
        let fits = |col: usize, rule: &Recurrence| {
            let is_in =
                |up, right| up <= row && col.checked_add_signed(right).is_some_and(|c| c < cols);
            u8::from(rule.inputs.iter().all(|input| is_in(input.up, input.right)))
        };
        if row < reach {
            let in_the_middle =
                Vec::from_iter(self.rules.iter().map(|rule| u8::from(rule.height() <= row)));
            gather(&self.rule_ids, &in_the_middle, &mut self.is_inner);
        } else {
            self.is_inner.fill(1);
        }
        for col in (0..reach.min(cols)).chain(cols.saturating_sub(reach)..cols) {
            self.is_inner[col] = fits(col, &self.rules[usize::from(self.rule_ids[col])]);
        }
        Ok(true)
    }

    /// Each rule's weight at a tap.
    pub fn weights(&self, tap: (usize, isize)) -> Vec<u8> {
        let weight = |rule: &Recurrence| {
            let there = rule.inputs.iter().filter(|input| (input.up, input.right) == tap);
            there.fold(0, |sum, input| (sum + input.weight) % rule.levels)
        };
        self.rules.iter().map(weight).collect()
    }

    /// Each rule's constant.
    pub fn constants(&self) -> Vec<u8> {
        self.rules.iter().map(|rule| rule.constant).collect()
    }

    /// Gives each inner cell the value for its rule, and every other 0.
    #[inline(always)]
    pub fn gather_inner(&self, values: &[u8], out: &mut [u8]) {
        gather(&self.rule_ids, values, out);
        out.iter_mut()
            .zip(&self.is_inner)
            .for_each(|(value, is_inner)| *value &= is_inner.wrapping_neg());
    }
}

/// Gives each cell the value for its rule. For a few rules, a pass for each is quicker than a look-up.
#[inline(always)]
fn gather(rule_ids: &[u8], values: &[u8], out: &mut [u8]) {
    if values.len() > 8 {
        return out
            .iter_mut()
            .zip(rule_ids)
            .for_each(|(out, &rule)| *out = values[usize::from(rule)]);
    }
    out.fill(0);
    for (rule, &value) in (0..).zip(values).filter(|&(_, &value)| value != 0) {
        out.iter_mut()
            .zip(rule_ids)
            .for_each(|(out, &own)| *out |= if own == rule { value } else { 0 });
    }
}
