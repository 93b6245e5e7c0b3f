//! Noisy channels.

use numpy::{Element, PyReadonlyArray1, PyReadwriteArray1};
use patternloom_core::channels::{self, Code, Transfer};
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

#[pyfunction]
pub fn bsc(
    settings: Settings,
    transfer: Either,
    chances: Vec<Chance>,
    code: Option<(PyReadonlyArray1<u16>, PyReadonlyArray1<u16>)>,
) -> PyResult<()> {
    let code = match &code {
        Some((encode, decode)) => {
            Some(Code { encode: arrays::flat(encode)?, decode: arrays::flat(decode)? })
        }
        None => None,
    };
    send!(settings, transfer, channels::bsc, &chances, code)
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
