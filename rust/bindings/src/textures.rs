//! Textures.

use numpy::{PyReadonlyArray1, PyReadwriteArray3, PyUntypedArrayMethods};
use patternloom_core::random::Key;
use patternloom_core::textures::{self, Batch, Input, Noise, Recurrence};
use pyo3::prelude::*;

use crate::arrays;
use crate::settings::Settings;

fn batch<'a>(out: &'a mut PyReadwriteArray3<u8>) -> PyResult<Batch<'a>> {
    let (rows, cols) = (out.shape()[1], out.shape()[2]);
    Ok(Batch { cells: arrays::flat_mut(out)?, rows, cols })
}

/// The inputs as (row, col, weight), the constant and the levels.
#[derive(FromPyObject)]
pub struct Rule(Vec<(isize, isize, u8)>, u8, u8);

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
    let input =
        |&(row, right, weight): &(isize, _, _)| Input { up: row.unsigned_abs(), right, weight };
    let inputs: Vec<_> = rule.0.iter().map(input).collect();
    let rule = Recurrence { inputs: &inputs, constant: rule.1, levels: rule.2 };
    let (noise, out) = (Noise { key, first, defects: arrays::flat(&defects)? }, batch(&mut out)?);
    settings.run(|runtime| textures::glider(runtime, rule, noise, border, out))
}
