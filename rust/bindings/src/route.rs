//! The order in which a pen draws.

use numpy::{PyReadonlyArray2, PyReadwriteArray1};
use pyo3::prelude::*;

use crate::arrays;
use crate::settings::Settings;

#[pyfunction]
pub fn route(
    settings: Settings,
    segments: PyReadonlyArray2<f64>,
    mut out: PyReadwriteArray1<i64>,
) -> PyResult<()> {
    let (segments, out) = (arrays::records(&segments)?, arrays::flat_mut(&mut out)?);
    settings.run(|runtime| patternloom_core::route(runtime, segments, out))
}
