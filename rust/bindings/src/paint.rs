//! Looking up and enlarging.

use numpy::{Ix2, PyReadonlyArray2, PyReadwriteArray2};
use pyo3::prelude::*;

use crate::arrays::{self, Levels, with_levels};
use crate::settings::Settings;

#[pyfunction]
pub fn paint(
    settings: Settings,
    cells: Levels<Ix2>,
    table: PyReadonlyArray2<u8>,
    scale: usize,
    mut out: PyReadwriteArray2<u8>,
) -> PyResult<()> {
    let (table, out) = (arrays::grid(&table)?, arrays::grid_mut(&mut out)?);
    with_levels!(cells => {
        let cells = arrays::grid(&cells)?;
        settings.run(|runtime| patternloom_core::paint(runtime, cells, table, scale, out))
    })
}
