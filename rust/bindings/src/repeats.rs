//! Shift repeats.

use numpy::PyReadwriteArray2;
use patternloom_core::repeats::{self, Filter, Pattern, RandomRows};
use pyo3::prelude::*;

use crate::arrays;
use crate::records::record;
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
pub fn kind(
    settings: Settings,
    row: &[u8],
    shift: usize,
    invert: bool,
    corners: bool,
) -> PyResult<u8> {
    settings.run(|runtime| repeats::kind(runtime, Pattern { row, shift, invert }, corners))
}

#[pyfunction]
pub fn search(
    settings: Settings,
    rows: &Bound<PyAny>,
    weights: Vec<f64>,
    keep: &Bound<PyAny>,
    most: usize,
) -> PyResult<Vec<(Vec<u8>, usize)>> {
    let rows = record!(rows => RandomRows { width, figure, invert, tries, key });
    let filter = record!(keep => Filter { kind, corners, max_float, max_shafts });
    settings.run(|runtime| repeats::search(runtime, rows, &weights, filter, most))
}
