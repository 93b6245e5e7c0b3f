//! Textures.

use numpy::{
    PyReadonlyArray1, PyReadonlyArray2, PyReadonlyArray3, PyReadwriteArray1, PyReadwriteArray2,
    PyReadwriteArray3, PyUntypedArrayMethods,
};
use patternloom_core::Grid;
use patternloom_core::random::Key;
use patternloom_core::textures::{self, Batch, Input, Layout, Noise, Recurrence, Transitions};
use pyo3::prelude::*;

use crate::arrays;
use crate::records::record;
use crate::settings::{Settings, py_err};

/// A batch as one tall grid, and the height of an item.
fn stacked<'a>(items: &'a PyReadonlyArray3<u8>) -> PyResult<(Grid<'a>, usize)> {
    Ok((Grid::new(arrays::slice(items)?, items.shape()[2]).map_err(py_err)?, items.shape()[1]))
}

fn batch<'a>(out: &'a mut PyReadwriteArray3<u8>) -> PyResult<Batch<'a>> {
    let (rows, cols) = (out.shape()[1], out.shape()[2]);
    Ok(Batch { cells: arrays::slice_mut(out)?, rows, cols })
}

/// A recurrence that owns its inputs.
#[derive(FromPyObject)]
pub struct Rule {
    #[pyo3(from_py_with = inputs)]
    inputs: Vec<Input>,
    constant: u8,
    levels: u8,
}

fn inputs(terms: &Bound<PyAny>) -> PyResult<Vec<Input>> {
    let input = |term: Bound<PyAny>| {
        let down: isize = term.getattr("down")?.extract()?;
        Ok(record!(term => Input { right, weight; up: down.unsigned_abs() }))
    };
    terms.try_iter()?.map(|term| input(term?)).collect()
}

impl Rule {
    fn recurrence(&self) -> Recurrence<'_> {
        Recurrence { inputs: &self.inputs, constant: self.constant, levels: self.levels }
    }
}

#[pyfunction]
pub fn glider(
    settings: Settings,
    rule: Rule,
    defects: PyReadonlyArray1<u64>,
    border: Option<&[u8]>,
    key: Key,
    first: u64,
    mut out: PyReadwriteArray3<u8>,
) -> PyResult<()> {
    let rule = rule.recurrence();
    let (noise, out) = (Noise { key, first, defects: arrays::slice(&defects)? }, batch(&mut out)?);
    settings.run(|runtime| textures::glider(runtime, rule, noise, border, out))
}

#[pyfunction]
pub fn markov(
    settings: Settings,
    chances: &Bound<PyAny>,
    layout: &str,
    key: Key,
    first: u64,
    mut out: PyReadwriteArray3<u8>,
) -> PyResult<()> {
    let chances = record!(chances => Transitions { first, across, down, inner });
    let layout = match layout {
        "mirrored" => Layout::Mirrored,
        "turned" => Layout::Rotated,
        _ => Layout::Plain,
    };
    let out = batch(&mut out)?;
    settings.run(|runtime| textures::markov(runtime, chances, layout, key, first, out))
}

#[pyfunction]
pub fn conditional(
    settings: Settings,
    table: PyReadonlyArray2<u64>,
    key: Key,
    first: u64,
    mut out: PyReadwriteArray3<u8>,
) -> PyResult<()> {
    let (table, out) = (arrays::grid(&table)?, batch(&mut out)?);
    settings.run(|runtime| textures::conditional(runtime, table, key, first, out))
}

#[pyfunction]
pub fn mix(
    settings: Settings,
    levels: u16,
    sweeps: u64,
    key: Key,
    first: u64,
    mut items: PyReadwriteArray3<u8>,
) -> PyResult<()> {
    let items = batch(&mut items)?;
    settings.run(|runtime| textures::mix(runtime, levels, sweeps, key, first, items))
}

#[pyfunction]
pub fn patchwork(
    settings: Settings,
    rules: Vec<Rule>,
    choices: PyReadonlyArray2<u8>,
    mut cells: PyReadwriteArray2<u8>,
) -> PyResult<()> {
    let rules: Vec<_> = rules.iter().map(Rule::recurrence).collect();
    let (choices, cells) = (arrays::grid(&choices)?, arrays::grid_mut(&mut cells)?);
    settings.run(|runtime| textures::patchwork(runtime, &rules, choices, cells))
}

#[pyfunction]
pub fn matrix_products(settings: Settings, mut cells: PyReadwriteArray2<u8>) -> PyResult<()> {
    let cells = arrays::grid_mut(&mut cells)?;
    settings.run(|runtime| textures::matrix_products(runtime, cells))
}

#[pyfunction]
pub fn parities(
    settings: Settings,
    items: PyReadonlyArray3<u8>,
    mut counts: PyReadwriteArray2<u64>,
) -> PyResult<bool> {
    let ((items, rows), counts) = (stacked(&items)?, arrays::records_mut(&mut counts)?);
    settings.run(|runtime| textures::parities(runtime, items, rows, counts))
}

#[pyfunction]
pub fn census(
    settings: Settings,
    items: PyReadonlyArray3<u8>,
    patch: Vec<(usize, usize)>,
    levels: u32,
    mut counts: PyReadwriteArray1<i64>,
) -> PyResult<()> {
    let ((items, rows), counts) = (stacked(&items)?, arrays::slice_mut(&mut counts)?);
    settings.run(|runtime| textures::census(runtime, items, rows, &patch, levels, counts))
}
