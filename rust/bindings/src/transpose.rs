//! Putting an array in C order.

use numpy::{Ix2, PyReadwriteArray2};
use pyo3::prelude::*;

use crate::arrays::{self, SampleArray, with_samples};
use crate::settings::Settings;

/// Transposes `cells` into `out`, which has the same element type.
#[pyfunction]
pub fn transpose(settings: Settings, cells: SampleArray<Ix2>, out: &Bound<PyAny>) -> PyResult<()> {
    with_samples!(cells => {
        let mut out: PyReadwriteArray2<_> = out.extract()?;
        let (cells, out) = (arrays::grid(&cells)?, arrays::grid_mut(&mut out)?);
        settings.run(|runtime| patternloom_core::transpose(runtime, cells, out))
    })
}
