//! Noisy channels.

use numpy::{Element, PyReadonlyArray1, PyReadonlyArray2, PyReadwriteArray1, PyReadwriteArray2};
use patternloom_core::channels::{self, Bursts, Code, Transfer};
use patternloom_core::random::{Chance, Key};
use pyo3::prelude::*;

use crate::arrays;
use crate::records::record;
use crate::settings::Settings;

/// A transfer, with its arrays borrowed.
#[derive(FromPyObject)]
pub struct Buffers<'py, T: Element> {
    sent: PyReadonlyArray1<'py, T>,
    received: PyReadwriteArray1<'py, T>,
    key: Key,
    offset: u64,
}

impl<T: Element> Buffers<'_, T> {
    fn transfer(&mut self) -> PyResult<Transfer<'_, T>> {
        let (sent, received) = (arrays::flat(&self.sent)?, arrays::flat_mut(&mut self.received)?);
        Ok(Transfer { sent, received, key: self.key, offset: self.offset })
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

/// A code, with its arrays borrowed.
#[derive(FromPyObject)]
pub struct Tables<'py> {
    encode: PyReadonlyArray1<'py, u16>,
    decode: PyReadonlyArray1<'py, u16>,
}

fn borrow<'a>(tables: &'a Tables) -> PyResult<Code<'a>> {
    Ok(Code { encode: arrays::flat(&tables.encode)?, decode: arrays::flat(&tables.decode)? })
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
    chances: &Bound<PyAny>,
    bits: usize,
    code: Option<Tables>,
) -> PyResult<()> {
    let chances = record!(chances => Bursts { start, next, flip });
    let code = code.as_ref().map(borrow).transpose()?;
    send!(settings, transfer, channels::bursts, chances, bits, code)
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
