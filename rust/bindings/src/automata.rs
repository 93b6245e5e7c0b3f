//! Cellular automata.

use numpy::{
    PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2, PyReadwriteArray1,
    PyReadwriteArray2,
};
use patternloom_core::automata::{self, Edge, LinearRule, Rule};
use pyo3::prelude::*;

use crate::arrays;
use crate::records::record;
use crate::settings::Settings;

fn extract_fates(rule: &Bound<PyAny>) -> PyResult<Option<[u8; 512]>> {
    rule.getattr("fates")?.extract()
}

#[pyfunction]
pub fn step(
    settings: Settings,
    grid: PyReadonlyArray2<u8>,
    rule: &Bound<PyAny>,
    wrap: bool,
    steps: u64,
    mut out: PyReadwriteArray2<u8>,
) -> PyResult<()> {
    let fates = extract_fates(rule)?;
    let rule = record!(rule => Rule { birth, survival, moore; fates: fates.as_ref() });
    let (grid, out) = (arrays::grid(&grid)?, arrays::grid_mut(&mut out)?);
    settings.run(|runtime| automata::step(runtime, grid, rule, wrap, steps, out))
}

#[pyfunction]
pub fn population(
    settings: Settings,
    grid: PyReadonlyArray2<u8>,
    rule: &Bound<PyAny>,
    wrap: bool,
    mut counts: PyReadwriteArray1<u64>,
) -> PyResult<()> {
    let fates = extract_fates(rule)?;
    let rule = record!(rule => Rule { birth, survival, moore; fates: fates.as_ref() });
    let (grid, counts) = (arrays::grid(&grid)?, arrays::slice_mut(&mut counts)?);
    settings.run(|runtime| automata::population(runtime, grid, rule, wrap, counts))
}

#[pyfunction]
pub fn jump(
    settings: Settings,
    grid: PyReadonlyArray2<u8>,
    rule: &Bound<PyAny>,
    wrap: bool,
    steps: &[u8],
    mut out: PyReadwriteArray2<u8>,
) -> PyResult<()> {
    let rule = record!(rule => LinearRule { moore, keeps_self });
    let (grid, out) = (arrays::grid(&grid)?, arrays::grid_mut(&mut out)?);
    settings.run(|runtime| automata::jump(runtime, grid, rule, wrap, steps, out))
}

/// Tiles of the plane.
#[derive(FromPyObject)]
pub struct Tiles<'py> {
    places: PyReadonlyArray2<'py, i64>,
    rows: PyReadonlyArray2<'py, u64>,
}

type TileArrays<'py> = (Bound<'py, PyArray2<i64>>, Bound<'py, PyArray2<u64>>);

#[pyfunction]
pub fn plane<'py>(
    settings: Settings,
    tiles: Tiles<'py>,
    rule: &Bound<'py, PyAny>,
    steps: u64,
    most: usize,
    mut counts: PyReadwriteArray1<u64>,
) -> PyResult<TileArrays<'py>> {
    let (py, fates) = (rule.py(), extract_fates(rule)?);
    let rule = record!(rule => Rule { birth, survival, moore; fates: fates.as_ref() });
    let tiles = (arrays::records(&tiles.places)?, arrays::records(&tiles.rows)?);
    let counts = arrays::slice_mut(&mut counts)?;
    let (places, rows) =
        settings.run(|runtime| automata::plane(runtime, tiles, rule, (steps, most), counts))?;
    let count = places.len();
    let places = PyArray1::from_vec(py, places.into_flattened()).reshape([count, 2])?;
    Ok((places, PyArray1::from_vec(py, rows.into_flattened()).reshape([count, 64])?))
}

#[pyfunction]
pub fn elementary(
    settings: Settings,
    row: PyReadonlyArray1<u8>,
    rule: u8,
    wrap: bool,
    mut out: PyReadwriteArray2<u8>,
) -> PyResult<()> {
    let (row, out) = (arrays::slice(&row)?, arrays::grid_mut(&mut out)?);
    settings.run(|runtime| automata::elementary(runtime, row, rule, wrap, out))
}

/// One pass of an additive rule.
#[derive(FromPyObject)]
pub struct AdditiveRule<'py> {
    terms: PyReadonlyArray2<'py, i64>,
    levels: u8,
    edge: String,
}

#[pyfunction]
pub fn additive(
    settings: Settings,
    grid: PyReadonlyArray2<u8>,
    sums: AdditiveRule,
    passes: u64,
    mut out: PyReadwriteArray2<u8>,
) -> PyResult<()> {
    let edge = match sums.edge.as_str() {
        "wrap" => Edge::Wrap,
        "mirror" => Edge::Mirror,
        _ => Edge::Dead,
    };
    let rule = (arrays::records(&sums.terms)?, sums.levels);
    let (grid, out) = (arrays::grid(&grid)?, arrays::grid_mut(&mut out)?);
    settings.run(|runtime| automata::additive(runtime, grid, rule, edge, passes, out))
}
