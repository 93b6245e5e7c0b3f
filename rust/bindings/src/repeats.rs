//! Shift repeats.

use numpy::PyReadwriteArray2;
use patternloom_core::repeats;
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
