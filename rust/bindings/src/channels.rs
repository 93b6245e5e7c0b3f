//! Noisy channels.

use numpy::{
    Element, Ix1, PyReadonlyArray1, PyReadonlyArray2, PyReadwriteArray1, PyReadwriteArray2,
};
use patternloom_core::channels::{self, Bursts, Code, Transfer};
use patternloom_core::random::{Key, Probability};
use pyo3::prelude::*;

use crate::arrays::BitDepth::{self, U8, U16};
use crate::arrays::{self, SampleArray, with_samples};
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
        let (sent, received) = (arrays::slice(&self.sent)?, arrays::slice_mut(&mut self.received)?);
        Ok(Transfer { sent, received, key: self.key, offset: self.offset, alpha: self.alpha })
    }
}

/// Buffers of either element type.
type IntegerBuffers<'py> = BitDepth<Buffers<'py, u8, u8>, Buffers<'py, u16, u16>>;

/// Buffers with any input type, whose output is doubles.
#[derive(FromPyObject)]
pub enum FloatBuffers<'py> {
    U8(Buffers<'py, u8, f64>),
    U16(Buffers<'py, u16, f64>),
    F32(Buffers<'py, f32, f64>),
    F64(Buffers<'py, f64, f64>),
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
pub struct CodeTables<'py> {
    encode: PyReadonlyArray1<'py, u16>,
    decode: PyReadonlyArray1<'py, u16>,
}

fn as_code<'a>(tables: &'a CodeTables) -> PyResult<Code<'a>> {
    Ok(Code { encode: arrays::slice(&tables.encode)?, decode: arrays::slice(&tables.decode)? })
}

#[pyfunction]
pub fn bsc(
    settings: Settings,
    transfer: IntegerBuffers,
    chances: Vec<Probability>,
    code: Option<CodeTables>,
) -> PyResult<()> {
    let code = code.as_ref().map(as_code).transpose()?;
    send!(settings, transfer: U8 | U16, channels::bsc, (&chances, code))
}

#[pyfunction]
pub fn bursts(
    settings: Settings,
    transfer: IntegerBuffers,
    chances: &Bound<PyAny>,
    bits: usize,
    code: Option<CodeTables>,
) -> PyResult<()> {
    let chances = record!(chances => Bursts { start, next, flip });
    let code = code.as_ref().map(as_code).transpose()?;
    send!(settings, transfer: U8 | U16, channels::bursts, (chances, bits, code))
}

#[pyfunction]
pub fn gaussian(
    settings: Settings,
    transfer: IntegerBuffers,
    thresholds: PyReadonlyArray1<u64>,
    peak: u16,
) -> PyResult<()> {
    let thresholds = arrays::slice(&thresholds)?;
    send!(settings, transfer: U8 | U16, channels::gaussian, (thresholds, peak))
}

#[pyfunction]
pub fn normal(
    settings: Settings,
    transfer: FloatBuffers,
    thresholds: PyReadonlyArray1<u64>,
    step: f64,
) -> PyResult<()> {
    use FloatBuffers::{F32, F64, U8, U16};
    let thresholds = arrays::slice(&thresholds)?;
    send!(settings, transfer: U8 | U16 | F32 | F64, channels::normal, (thresholds, step))
}

#[pyfunction]
pub fn error_sum<'py>(
    settings: Settings,
    sent: SampleArray<'py, Ix1>,
    received: &Bound<'py, PyAny>,
    alpha: usize,
    squared: bool,
) -> PyResult<u128> {
    with_samples!(sent => {
        let received = received.extract::<PyReadonlyArray1<_>>()?;
        let (sent, received) = (arrays::slice(&sent)?, arrays::slice(&received)?);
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
