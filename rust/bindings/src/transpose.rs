//! Putting an array in C order.

use numpy::{Ix2, PyReadwriteArray2};
use pyo3::prelude::*;

use crate::arrays::{self, Levels, with_levels};
use crate::settings::Settings;

/// `out` has the type of `cells`.
#[pyfunction]
pub fn transpose(settings: Settings, cells: Levels<Ix2>, out: &Bound<PyAny>) -> PyResult<()> {
    with_levels!(cells => {
        let mut out: PyReadwriteArray2<_> = out.extract()?;
        let (cells, out) = (arrays::grid(&cells)?, arrays::grid_mut(&mut out)?);
        settings.run(|runtime| patternloom_core::transpose(runtime, cells, out))
    })
}
