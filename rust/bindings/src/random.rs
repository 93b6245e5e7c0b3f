//! Random words.

use numpy::PyReadwriteArray1;
use patternloom_core::random::{self, Key, Purpose};
use pyo3::prelude::*;

use crate::arrays;
use crate::settings::Settings;

#[pyfunction]
pub fn random_words(
    settings: Settings,
    key: Key,
    purpose: u64,
    item: u64,
    mut out: PyReadwriteArray1<u64>,
) -> PyResult<()> {
    let out = arrays::slice_mut(&mut out)?;
    settings.run(|runtime| random::random_words(runtime, key, Purpose(purpose), item, out))
}
