//! Number systems.

use numpy::{PyReadonlyArray2, PyReadwriteArray2};
use patternloom_core::radix::{self, Measure, Point, Ring, System};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays;
use crate::settings::{Settings, py_err};

/// A system, with its digits borrowed.
#[derive(FromPyObject)]
pub struct SystemRecord<'py> {
    base: Point,
    digits: PyReadonlyArray2<'py, i64>,
    square: Point,
    is_planar: bool,
}

impl SystemRecord<'_> {
    fn build(&self) -> PyResult<System> {
        let ring = Ring::new(self.square, self.is_planar).map_err(py_err)?;
        System::new(self.base, arrays::records(&self.digits)?, ring).map_err(py_err)
    }
}

#[pyfunction]
pub fn divide(
    settings: Settings,
    system: SystemRecord,
    mut numbers: PyReadwriteArray2<i64>,
    mut digits: PyReadwriteArray2<u32>,
) -> PyResult<()> {
    let system = system.build()?;
    let (numbers, digits) = (arrays::records_mut(&mut numbers)?, arrays::slice_mut(&mut digits)?);
    settings.run(|runtime| radix::divide(runtime, &system, numbers, digits))
}

#[pyfunction]
pub fn label_cycles(
    settings: Settings,
    system: SystemRecord,
    mut labels: PyReadwriteArray2<u32>,
) -> PyResult<()> {
    let (system, labels) = (system.build()?, arrays::grid_mut(&mut labels)?);
    settings.run(|runtime| radix::label_cycles(runtime, &system, labels))
}

/// What a survey records, with the cycles' labels, the level and the side where needed.
#[derive(FromPyObject)]
pub struct Query<'py> {
    measure: String,
    labels: Option<PyReadonlyArray2<'py, u32>>,
    level: usize,
    side: usize,
}

/// A raster of either element type.
#[derive(FromPyObject)]
pub enum Raster<'py> {
    U16(PyReadwriteArray2<'py, u16>),
    U32(PyReadwriteArray2<'py, u32>),
}

#[pyfunction]
pub fn survey(
    settings: Settings,
    system: SystemRecord,
    carries: Vec<Point>,
    query: Query,
    out: Raster,
) -> PyResult<()> {
    let (system, Query { measure: name, labels, level, side }) = (system.build()?, &query);
    let measure = match (name.as_str(), labels) {
        ("depth", Some(labels)) => Measure::Depth(arrays::grid(labels)?),
        ("cycle", Some(labels)) => Measure::Cycle(arrays::grid(labels)?),
        ("digit", _) => Measure::Digit(*level),
        ("tile", _) => Measure::Tile { level: *level, side: *side },
        _ => return Err(PyValueError::new_err(format!("cannot survey {name}"))),
    };
    match out {
        Raster::U16(mut out) => {
            let out = arrays::grid_mut(&mut out)?;
            settings.run(|runtime| radix::survey(runtime, &system, &carries, measure, out))
        }
        Raster::U32(mut out) => {
            let out = arrays::grid_mut(&mut out)?;
            settings.run(|runtime| radix::survey(runtime, &system, &carries, measure, out))
        }
    }
}
