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

use crate::settings::py_err;

/// An array of either type that a picture can have.
pub type SampleArray<'py, D> = BitDepth<PyReadonlyArray<'py, u8, D>, PyReadonlyArray<'py, u16, D>>;

/// A value in its 8-bit or its 16-bit form.
#[derive(FromPyObject)]
pub enum BitDepth<A, B> {
    U8(A),
    U16(B),
}

/// `with_samples!(name => body)` evaluates `body` with `name` as the array in a `SampleArray`.
macro_rules! with_samples {
    ($name:ident => $body:expr) => {
        match $name {
            $crate::arrays::BitDepth::U8($name) => $body,
            $crate::arrays::BitDepth::U16($name) => $body,
        }
    };
}
pub(crate) use with_samples;

fn require(holds: bool, expected: &'static str) -> PyResult<()> {
    if holds { Ok(()) } else { Err(PyValueError::new_err(expected)) }
}

pub fn slice<'a, T: Element, D: Dimension>(array: &'a PyReadonlyArray<T, D>) -> PyResult<&'a [T]> {
    require(array.is_c_contiguous(), "arrays must be C-contiguous")?;
    Ok(array.as_slice()?)
}

pub fn slice_mut<'a, T: Element, D: Dimension>(
    array: &'a mut PyReadwriteArray<T, D>,
) -> PyResult<&'a mut [T]> {
    require(array.is_c_contiguous(), "arrays must be C-contiguous")?;
    Ok(array.as_slice_mut()?)
}

pub fn grid<'a, T: Element>(array: &'a PyReadonlyArray2<T>) -> PyResult<Grid<'a, T>> {
    Grid::new(slice(array)?, array.shape()[1]).map_err(py_err)
}

pub fn grid_mut<'a, T: Element>(array: &'a mut PyReadwriteArray2<T>) -> PyResult<GridMut<'a, T>> {
    let cols = array.shape()[1];
    GridMut::new(slice_mut(array)?, cols).map_err(py_err)
}

/// An array of `N` columns, as its rows.
pub fn records<'a, T: Element, const N: usize>(
    array: &'a PyReadonlyArray2<T>,
) -> PyResult<&'a [[T; N]]> {
    require(array.shape()[1] == N, "an array has the wrong number of columns")?;
    Ok(slice(array)?.as_chunks().0)
}

/// An array of `N` columns, as its rows.
pub fn records_mut<'a, T: Element, const N: usize>(
    array: &'a mut PyReadwriteArray2<T>,
) -> PyResult<&'a mut [[T; N]]> {
    require(array.shape()[1] == N, "an array has the wrong number of columns")?;
    Ok(slice_mut(array)?.as_chunks_mut().0)
}
