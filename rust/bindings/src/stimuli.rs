//! Stimuli.

use numpy::{PyReadonlyArray2, PyReadwriteArray2};
use patternloom_core::stimuli::{self, Spiral};
use pyo3::prelude::*;

use crate::arrays;
use crate::settings::Settings;

/// A spiral at rest, with its arrays borrowed.
#[derive(FromPyObject)]
pub struct SpiralRecord<'py> {
    phase: PyReadonlyArray2<'py, f64>,
    blur: PyReadonlyArray2<'py, f64>,
    inside: PyReadonlyArray2<'py, f64>,
    duty: f64,
    background: f64,
}

#[pyfunction]
pub fn spiral(
    settings: Settings,
    still: SpiralRecord,
    turns: Vec<f64>,
    mut out: PyReadwriteArray2<u8>,
) -> PyResult<()> {
    let spiral = Spiral {
        phase: arrays::grid(&still.phase)?,
        blur: arrays::grid(&still.blur)?,
        inside: arrays::grid(&still.inside)?,
        duty: still.duty,
        background: still.background,
    };
    let out = arrays::grid_mut(&mut out)?;
    settings.run(|runtime| stimuli::spiral(runtime, spiral, &turns, out))
}
