//! Cellular automata.

use numpy::{
    PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2, PyReadonlyArray3,
    PyReadwriteArray1, PyReadwriteArray2, PyReadwriteArray3, PyUntypedArrayMethods,
};
use patternloom_core::automata::{
    self, Batch, Budget, DecisionTree, Edge, LargerRule, LineRule, LinearRule, Rule,
};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays;
use crate::records::record;
use crate::settings::{Settings, py_err};

fn edge_of(name: &Bound<PyAny>) -> PyResult<Edge> {
    match &*name.extract::<pyo3::pybacked::PyBackedStr>()? {
        "dead" => Ok(Edge::Dead),
        "wrap" => Ok(Edge::Wrap),
        "reflect" => Ok(Edge::Reflect),
        "negate" => Ok(Edge::Negate),
        _ => Err(PyValueError::new_err(format!("no edge {name}"))),
    }
}

fn batch<'a>(
    grids: &'a PyReadonlyArray3<u8>,
    out: &'a mut PyReadwriteArray3<u8>,
    counts: Option<&'a mut PyReadwriteArray2<u64>>,
) -> PyResult<Batch<'a>> {
    let (shape, counts) = (grids.shape(), counts.map(arrays::slice_mut).transpose()?);
    let (cells, out) = (arrays::slice(grids)?, arrays::slice_mut(out)?);
    Batch::new(cells, (shape[1], shape[2]), out, counts.unwrap_or_default()).map_err(py_err)
}

/// A Life-like rule, with its arrays borrowed.
#[derive(FromPyObject)]
pub struct LifeLike<'py> {
    birth: u16,
    survival: u16,
    moore: bool,
    fates: Option<Bound<'py, pyo3::types::PyBytes>>,
    levels: u16,
    each: Option<PyReadonlyArray2<'py, u16>>,
}

impl LifeLike<'_> {
    fn rule(&self) -> PyResult<Rule<'_>> {
        let Self { birth, survival, moore, levels, .. } = *self;
        let fates = self.fates.as_ref().map(|fates| fates.as_bytes().try_into()).transpose()?;
        let each = self.each.as_ref().map(arrays::records).transpose()?;
        Ok(Rule { birth, survival, moore, fates, levels, each })
    }
}

#[pyfunction]
pub fn step(
    settings: Settings,
    grids: PyReadonlyArray3<u8>,
    rule: LifeLike,
    #[pyo3(from_py_with = edge_of)] edge: Edge,
    steps: u64,
    mut out: PyReadwriteArray3<u8>,
    mut counts: Option<PyReadwriteArray2<u64>>,
) -> PyResult<()> {
    let (batch, rule) = (batch(&grids, &mut out, counts.as_mut())?, rule.rule()?);
    settings.run(|runtime| automata::step(runtime, batch, rule, edge, steps))
}

#[pyfunction]
pub fn step_larger(
    settings: Settings,
    grids: PyReadonlyArray3<u8>,
    rule: &Bound<PyAny>,
    #[pyo3(from_py_with = edge_of)] edge: Edge,
    steps: u64,
    mut out: PyReadwriteArray3<u8>,
    mut counts: Option<PyReadwriteArray2<u64>>,
) -> PyResult<()> {
    let heights: Vec<usize> = rule.getattr("heights")?.extract()?;
    let rule = record!(rule => LargerRule { birth, survival, levels; heights: &heights });
    let batch = batch(&grids, &mut out, counts.as_mut())?;
    settings.run(|runtime| automata::step_larger(runtime, batch, rule, edge, steps))
}

/// A decision tree, with its arrays borrowed.
#[derive(FromPyObject)]
pub struct Tree<'py> {
    offsets: PyReadonlyArray2<'py, i64>,
    nodes: PyReadonlyArray1<'py, u32>,
    root: u32,
}

#[pyfunction]
pub fn step_tree(
    settings: Settings,
    grids: PyReadonlyArray3<u8>,
    rule: Tree,
    #[pyo3(from_py_with = edge_of)] edge: Edge,
    steps: u64,
    mut out: PyReadwriteArray3<u8>,
    mut counts: Option<PyReadwriteArray2<u64>>,
) -> PyResult<()> {
    let (offsets, nodes) = (arrays::records(&rule.offsets)?, arrays::slice(&rule.nodes)?);
    let (tree, batch) = (
        DecisionTree { offsets, nodes, root: rule.root },
        batch(&grids, &mut out, counts.as_mut())?,
    );
    settings.run(|runtime| automata::step_tree(runtime, batch, tree, edge, steps))
}

#[pyfunction]
pub fn jump(
    settings: Settings,
    grids: PyReadonlyArray3<u8>,
    rule: &Bound<PyAny>,
    wrap: bool,
    steps: &[u8],
    mut out: PyReadwriteArray3<u8>,
) -> PyResult<()> {
    let rule = record!(rule => LinearRule { moore, keeps_self });
    let batch = batch(&grids, &mut out, None)?;
    settings.run(|runtime| automata::jump(runtime, batch, rule, wrap, steps))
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
    rule: LifeLike<'py>,
    steps: u64,
    most: usize,
    mut counts: PyReadwriteArray1<'py, u64>,
) -> PyResult<TileArrays<'py>> {
    let (py, rule) = (counts.py(), rule.rule()?);
    let tiles = (arrays::records(&tiles.places)?, arrays::records(&tiles.rows)?);
    let counts = arrays::slice_mut(&mut counts)?;
    let (places, rows) =
        settings.run(|runtime| automata::plane(runtime, tiles, rule, (steps, most), counts))?;
    Ok((table(py, places)?, table(py, rows)?))
}

fn table<T: numpy::Element, const N: usize>(
    py: Python<'_>,
    rows: Vec<[T; N]>,
) -> PyResult<Bound<'_, PyArray2<T>>> {
    let count = rows.len();
    PyArray1::from_vec(py, rows.into_flattened()).reshape([count, N])
}

/// A quadtree of the plane.
#[derive(FromPyObject)]
pub struct Quadtree<'py> {
    leaves: PyReadonlyArray2<'py, u32>,
    levels: Vec<PyReadonlyArray2<'py, u32>>,
}

type TreeArrays<'py> = (Bound<'py, PyArray2<u32>>, Vec<Bound<'py, PyArray2<u32>>>);

#[pyfunction]
pub fn hashlife<'py>(
    settings: Settings,
    tree: Quadtree<'py>,
    rule: LifeLike<'py>,
    steps: &[u8],
    max_bytes: usize,
    max_squares: u64,
) -> PyResult<Option<TreeArrays<'py>>> {
    let (py, rule) = (tree.leaves.py(), rule.rule()?);
    let levels = tree.levels.iter().map(arrays::records).collect::<PyResult<Vec<_>>>()?;
    let tree = (arrays::records(&tree.leaves)?, &levels[..]);
    let budget = Budget { bytes: max_bytes, squares: max_squares };
    let later = settings.run(|runtime| automata::hashlife(runtime, tree, rule, steps, budget))?;
    let Some(automata::Quadtree { leaves, levels }) = later else { return Ok(None) };
    let levels = levels.into_iter().map(|level| table(py, level)).collect::<PyResult<_>>()?;
    Ok(Some((table(py, leaves)?, levels)))
}

#[pyfunction]
pub fn elementary(
    settings: Settings,
    rows: PyReadonlyArray3<u8>,
    rule: &Bound<PyAny>,
    #[pyo3(from_py_with = edge_of)] edge: Edge,
    steps: u64,
    mut out: PyReadwriteArray3<u8>,
) -> PyResult<()> {
    let tables: PyReadonlyArray2<u8> = rule.getattr("tables")?.extract()?;
    let rule = record!(rule => LineRule { radius, base; tables: arrays::grid(&tables)? });
    let batch = batch(&rows, &mut out, None)?;
    settings.run(|runtime| automata::elementary(runtime, batch, rule, edge, steps))
}

/// One pass of an additive rule.
#[derive(FromPyObject)]
pub struct AdditiveRule<'py> {
    terms: PyReadonlyArray2<'py, i64>,
    levels: u8,
    #[pyo3(from_py_with = edge_of)]
    edge: Edge,
}

#[pyfunction]
pub fn additive(
    settings: Settings,
    grids: PyReadonlyArray3<u8>,
    sums: AdditiveRule,
    passes: u64,
    mut out: PyReadwriteArray3<u8>,
) -> PyResult<()> {
    let (rule, edge) = ((arrays::records(&sums.terms)?, sums.levels), sums.edge);
    let batch = batch(&grids, &mut out, None)?;
    settings.run(|runtime| automata::additive(runtime, batch, rule, edge, passes))
}
