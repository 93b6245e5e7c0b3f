//! Noisy channels.

use numpy::{
    Element, Ix1, PyReadonlyArray1, PyReadonlyArray2, PyReadwriteArray1, PyReadwriteArray2,
};
use patternloom_core::channels::{self, Bursts, Code, Transfer};
use patternloom_core::random::{Chance, Key};
use pyo3::prelude::*;

use crate::arrays::Width::{self, Narrow, Wide};
use crate::arrays::{self, Levels, with_levels};
use crate::records::record;
use crate::settings::Settings;

/// A transfer, with its arrays borrowed.
#[derive(FromPyObject)]
pub struct Buffers<'py, T: Element, U: Element> {
    sent: PyReadonlyArray1<'py, T>,
    received: PyReadwriteArray1<'py, U>,
    key: Key,
    offset: u64,
    alpha: usize,
}

impl<T: Element, U: Element> Buffers<'_, T, U> {
    fn transfer(&mut self) -> PyResult<Transfer<'_, T, U>> {
        let (sent, received) = (arrays::flat(&self.sent)?, arrays::flat_mut(&mut self.received)?);
        Ok(Transfer { sent, received, key: self.key, offset: self.offset, alpha: self.alpha })
    }
}

/// Buffers of either element type.
type Either<'py> = Width<Buffers<'py, u8, u8>, Buffers<'py, u16, u16>>;

/// Buffers of any type that is sent to doubles.
#[derive(FromPyObject)]
pub enum ToDoubles<'py> {
    Narrow(Buffers<'py, u8, f64>),
    Wide(Buffers<'py, u16, f64>),
    Single(Buffers<'py, f32, f64>),
    Double(Buffers<'py, f64, f64>),
}

/// Runs a kernel that is generic over the element type, on whichever variant `$transfer` is.
macro_rules! send {
    ($settings:expr, $transfer:ident: $($variant:path)|*, $kernel:path, $arguments:tt) => {
        match $transfer {
            $($variant(mut buffers) => {
                let transfer = buffers.transfer()?;
                $settings.run(|runtime| send!(@call $kernel, runtime, transfer, $arguments))
            })*
        }
    };
    (@call $kernel:path, $runtime:ident, $transfer:ident, ($($argument:expr),*)) => {
        $kernel($runtime, $transfer, $($argument),*)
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
    send!(settings, transfer: Narrow | Wide, channels::bsc, (&chances, code))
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
    send!(settings, transfer: Narrow | Wide, channels::bursts, (chances, bits, code))
}

#[pyfunction]
pub fn gaussian(
    settings: Settings,
    transfer: Either,
    thresholds: PyReadonlyArray1<u64>,
    peak: u16,
) -> PyResult<()> {
    let thresholds = arrays::flat(&thresholds)?;
    send!(settings, transfer: Narrow | Wide, channels::gaussian, (thresholds, peak))
}

#[pyfunction]
pub fn normal(
    settings: Settings,
    transfer: ToDoubles,
    thresholds: PyReadonlyArray1<u64>,
    step: f64,
) -> PyResult<()> {
    use ToDoubles::{Double, Narrow, Single, Wide};
    let thresholds = arrays::flat(&thresholds)?;
    send!(settings, transfer: Narrow | Wide | Single | Double, channels::normal, (thresholds, step))
}

#[pyfunction]
pub fn error_sum<'py>(
    settings: Settings,
    sent: Levels<'py, Ix1>,
    received: &Bound<'py, PyAny>,
    alpha: usize,
    squared: bool,
) -> PyResult<u128> {
    with_levels!(sent => {
        let received = received.extract::<PyReadonlyArray1<_>>()?;
        let (sent, received) = (arrays::flat(&sent)?, arrays::flat(&received)?);
        settings.run(|runtime| channels::error_sum(runtime, sent, received, alpha, squared))
    })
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
