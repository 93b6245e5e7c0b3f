//! Cellular automata.

use numpy::{PyReadonlyArray2, PyReadwriteArray1, PyReadwriteArray2};
use patternloom_core::automata::{self, Linear, Rule};
use pyo3::prelude::*;

use crate::arrays;
use crate::records::record;
use crate::settings::Settings;

#[pyfunction]
pub fn step(
    settings: Settings,
    grid: PyReadonlyArray2<u8>,
    rule: &Bound<PyAny>,
    wrap: bool,
    steps: u64,
    mut out: PyReadwriteArray2<u8>,
) -> PyResult<()> {
    let rule = record!(rule => Rule { birth, survival, moore });
    let (grid, out) = (arrays::grid(&grid)?, arrays::grid_mut(&mut out)?);
    settings.run(|runtime| automata::step(runtime, grid, rule, wrap, steps, out))
}

#[pyfunction]
pub fn population(
    settings: Settings,
    grid: PyReadonlyArray2<u8>,
    rule: &Bound<PyAny>,
    wrap: bool,
    mut counts: PyReadwriteArray1<u64>,
) -> PyResult<()> {
    let rule = record!(rule => Rule { birth, survival, moore });
    let (grid, counts) = (arrays::grid(&grid)?, arrays::flat_mut(&mut counts)?);
    settings.run(|runtime| automata::population(runtime, grid, rule, wrap, counts))
}

#[pyfunction]
pub fn jump(
    settings: Settings,
    grid: PyReadonlyArray2<u8>,
    rule: &Bound<PyAny>,
    wrap: bool,
    steps: &[u8],
    mut out: PyReadwriteArray2<u8>,
) -> PyResult<()> {
    let rule = record!(rule => Linear { moore, keeps_self });
    let (grid, out) = (arrays::grid(&grid)?, arrays::grid_mut(&mut out)?);
    settings.run(|runtime| automata::jump(runtime, grid, rule, wrap, steps, out))
}
