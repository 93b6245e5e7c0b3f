//! Noisy channels.

use numpy::{Element, PyReadonlyArray1, PyReadonlyArray2, PyReadwriteArray1, PyReadwriteArray2};
use patternloom_core::channels::{self, Bursts, Code, Transfer};
use patternloom_core::random::{Chance, Key};
use pyo3::prelude::*;

use crate::arrays;
use crate::settings::Settings;

/// The sent and received elements, the key, and the position of the first element.
#[derive(FromPyObject)]
pub struct Buffers<'py, T: Element>(PyReadonlyArray1<'py, T>, PyReadwriteArray1<'py, T>, Key, u64);

impl<T: Element> Buffers<'_, T> {
    fn transfer(&mut self) -> PyResult<Transfer<'_, T>> {
        let (sent, received) = (arrays::flat(&self.0)?, arrays::flat_mut(&mut self.1)?);
        Ok(Transfer { sent, received, key: self.2, offset: self.3 })
    }
}

/// Buffers of either element type.
#[derive(FromPyObject)]
pub enum Either<'py> {
    Narrow(Buffers<'py, u8>),
    Wide(Buffers<'py, u16>),
}

/// Runs a kernel that is generic over the element type.
macro_rules! send {
    ($settings:expr, $either:expr, $kernel:path, $($argument:expr),*) => {
        match $either {
            Either::Narrow(mut buffers) => {
                let transfer = buffers.transfer()?;
                $settings.run(|runtime| $kernel(runtime, transfer, $($argument),*))
            }
            Either::Wide(mut buffers) => {
                let transfer = buffers.transfer()?;
                $settings.run(|runtime| $kernel(runtime, transfer, $($argument),*))
            }
        }
    };
}

/// The word for each value, and the value for each word.
type Tables<'py> = (PyReadonlyArray1<'py, u16>, PyReadonlyArray1<'py, u16>);

fn borrow<'a>(tables: &'a Tables) -> PyResult<Code<'a>> {
    Ok(Code { encode: arrays::flat(&tables.0)?, decode: arrays::flat(&tables.1)? })
}

#[pyfunction]
pub fn bsc(
    settings: Settings,
    transfer: Either,
    chances: Vec<Chance>,
    code: Option<Tables>,
) -> PyResult<()> {
    let code = code.as_ref().map(borrow).transpose()?;
    send!(settings, transfer, channels::bsc, &chances, code)
}

#[pyfunction]
pub fn bursts(
    settings: Settings,
    transfer: Either,
    chances: (Chance, [Chance; 2], [Chance; 2]),
    bits: usize,
    code: Option<Tables>,
) -> PyResult<()> {
    let ((start, next, flip), code) = (chances, code.as_ref().map(borrow).transpose()?);
    send!(settings, transfer, channels::bursts, Bursts { start, next, flip }, bits, code)
}

#[pyfunction]
pub fn gaussian(
    settings: Settings,
    transfer: Either,
    thresholds: PyReadonlyArray1<u64>,
    peak: u16,
) -> PyResult<()> {
    let thresholds = arrays::flat(&thresholds)?;
    send!(settings, transfer, channels::gaussian, thresholds, peak)
}

#[pyfunction]
pub fn normal(
    settings: Settings,
    thresholds: PyReadonlyArray1<u64>,
    key: Key,
    offset: u64,
    mut out: PyReadwriteArray1<f64>,
) -> PyResult<()> {
    let (thresholds, out) = (arrays::flat(&thresholds)?, arrays::flat_mut(&mut out)?);
    settings.run(|runtime| channels::normal(runtime, thresholds, key, offset, out))
}

#[pyfunction]
pub fn distance_sums(
    settings: Settings,
    points: PyReadonlyArray2<u16>,
    squared: bool,
    mut sums: PyReadwriteArray2<u64>,
) -> PyResult<()> {
    let (points, sums) = (arrays::grid(&points)?, arrays::grid_mut(&mut sums)?);
    settings.run(|runtime| channels::distance_sums(runtime, points, squared, sums))
}

#[pyfunction]
pub fn switch_codes(
    settings: Settings,
    costs: PyReadonlyArray2<f64>,
    chances: Vec<f64>,
    least_gain: f64,
    mut codes: PyReadwriteArray2<u16>,
) -> PyResult<()> {
    let (costs, codes) = (arrays::grid(&costs)?, arrays::grid_mut(&mut codes)?);
    settings.run(|runtime| channels::switch_codes(runtime, costs, &chances, least_gain, codes))
}
