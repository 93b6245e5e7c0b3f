//! Borrowing NumPy arrays as slices.
//!
//! rust-numpy's own `as_slice` accepts Fortran order too, which would scramble a transposed array.

use numpy::ndarray::Dimension;
use numpy::{
    Element, PyReadonlyArray, PyReadonlyArray2, PyReadwriteArray, PyReadwriteArray2,
    PyUntypedArrayMethods,
};
use patternloom_core::{Grid, GridMut};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::settings::exception;

/// An array of either type that a picture can have.
pub type Levels<'py, D> = Width<PyReadonlyArray<'py, u8, D>, PyReadonlyArray<'py, u16, D>>;

/// Something of 8 bits or of 16.
#[derive(FromPyObject)]
pub enum Width<A, B> {
    Narrow(A),
    Wide(B),
}

/// `with_levels!(name => expression)` evaluates it with `name` as the array inside some `Levels`.
macro_rules! with_levels {
    ($name:ident => $body:expr) => {
        match $name {
            $crate::arrays::Width::Narrow($name) => $body,
            $crate::arrays::Width::Wide($name) => $body,
        }
    };
}
pub(crate) use with_levels;

fn require(holds: bool, expected: &'static str) -> PyResult<()> {
    if holds { Ok(()) } else { Err(PyValueError::new_err(expected)) }
}

pub fn flat<'a, T: Element, D: Dimension>(array: &'a PyReadonlyArray<T, D>) -> PyResult<&'a [T]> {
    require(array.is_c_contiguous(), "arrays must be C-contiguous")?;
    Ok(array.as_slice()?)
}

pub fn flat_mut<'a, T: Element, D: Dimension>(
    array: &'a mut PyReadwriteArray<T, D>,
) -> PyResult<&'a mut [T]> {
    require(array.is_c_contiguous(), "arrays must be C-contiguous")?;
    Ok(array.as_slice_mut()?)
}

pub fn grid<'a, T: Element>(array: &'a PyReadonlyArray2<T>) -> PyResult<Grid<'a, T>> {
    Grid::new(flat(array)?, array.shape()[1]).map_err(exception)
}

pub fn grid_mut<'a, T: Element>(array: &'a mut PyReadwriteArray2<T>) -> PyResult<GridMut<'a, T>> {
    let cols = array.shape()[1];
    GridMut::new(flat_mut(array)?, cols).map_err(exception)
}

/// An array of `N` columns, as its rows.
pub fn records<'a, T: Element, const N: usize>(
    array: &'a PyReadonlyArray2<T>,
) -> PyResult<&'a [[T; N]]> {
    require(array.shape()[1] == N, "an array has the wrong number of columns")?;
    Ok(flat(array)?.as_chunks().0)
}

/// An array of `N` columns, as its rows.
pub fn records_mut<'a, T: Element, const N: usize>(
    array: &'a mut PyReadwriteArray2<T>,
) -> PyResult<&'a mut [[T; N]]> {
    require(array.shape()[1] == N, "an array has the wrong number of columns")?;
    Ok(flat_mut(array)?.as_chunks_mut().0)
}
