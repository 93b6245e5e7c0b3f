//! Shift repeats.

use numpy::PyReadwriteArray2;
use patternloom_core::random::Key;
use patternloom_core::repeats::{self, Filter, Rows};
use pyo3::prelude::*;

use crate::arrays;
use crate::settings::Settings;

#[pyfunction]
pub fn render(
    settings: Settings,
    even: &[u8],
    odd: &[u8],
    shift: usize,
    mut out: PyReadwriteArray2<u8>,
) -> PyResult<()> {
    let out = arrays::grid_mut(&mut out)?;
    settings.run(|runtime| repeats::render(runtime, [even, odd], shift, out))
}

#[pyfunction]
pub fn search(
    settings: Settings,
    rows: (usize, usize, bool, u64, Key),
    weights: Vec<f64>,
    keep: (Option<u8>, bool, Option<usize>, Option<usize>),
    most: usize,
) -> PyResult<Vec<(Vec<u8>, usize)>> {
    let (width, figure, invert, tries, key) = rows;
    let (kind, corners, max_float, max_shafts) = keep;
    let rows = Rows { width, figure, invert, tries, key };
    let filter = Filter { kind, corners, max_float, max_shafts };
    settings.run(|runtime| repeats::search(runtime, rows, &weights, filter, most))
}
