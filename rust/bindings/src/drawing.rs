//! Cells as pixels, and the order in which a pen draws.

use numpy::{Ix2, PyReadonlyArray2, PyReadwriteArray1, PyReadwriteArray2};
use patternloom_core::drawing;
use pyo3::prelude::*;

use crate::arrays::{self, SampleArray, with_samples};
use crate::settings::Settings;

#[pyfunction]
pub fn paint(
    settings: Settings,
    cells: SampleArray<Ix2>,
    table: PyReadonlyArray2<u8>,
    scale: usize,
    mut out: PyReadwriteArray2<u8>,
) -> PyResult<()> {
    let (table, out) = (arrays::grid(&table)?, arrays::grid_mut(&mut out)?);
    with_samples!(cells => {
        let cells = arrays::grid(&cells)?;
        settings.run(|runtime| drawing::paint(runtime, cells, table, scale, out))
    })
}

#[pyfunction]
pub fn route(
    settings: Settings,
    segments: PyReadonlyArray2<f64>,
    mut out: PyReadwriteArray1<i64>,
) -> PyResult<()> {
    let (segments, out) = (arrays::records(&segments)?, arrays::slice_mut(&mut out)?);
    settings.run(|runtime| drawing::route(runtime, segments, out))
}
