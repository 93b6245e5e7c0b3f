//! Cellular automata.

use numpy::{PyReadonlyArray2, PyReadwriteArray2};
use patternloom_core::automata::{self, Linear, Rule};
use pyo3::prelude::*;

use crate::arrays;
use crate::settings::Settings;

#[pyfunction]
pub fn step(
    settings: Settings,
    grid: PyReadonlyArray2<u8>,
    rule: (u16, u16, bool),
    wrap: bool,
    steps: u64,
    mut out: PyReadwriteArray2<u8>,
) -> PyResult<()> {
    let rule = Rule { birth: rule.0, survival: rule.1, moore: rule.2 };
    let (grid, out) = (arrays::grid(&grid)?, arrays::grid_mut(&mut out)?);
    settings.run(|runtime| automata::step(runtime, grid, rule, wrap, steps, out))
}

#[pyfunction]
pub fn jump(
    settings: Settings,
    grid: PyReadonlyArray2<u8>,
    rule: (bool, bool),
    wrap: bool,
    steps: &[u8],
    mut out: PyReadwriteArray2<u8>,
) -> PyResult<()> {
    let rule = Linear { moore: rule.0, keeps_self: rule.1 };
    let (grid, out) = (arrays::grid(&grid)?, arrays::grid_mut(&mut out)?);
    settings.run(|runtime| automata::jump(runtime, grid, rule, wrap, steps, out))
}
