//! Running a kernel without the GIL, under the settings of `patternloom.using`.

use std::sync::OnceLock;

use patternloom_core::{Backend, Error, Monitor, Runtime};
use pyo3::exceptions::{PyKeyboardInterrupt, PyMemoryError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

/// The names of the compiled backends that this machine can run, slowest first.
#[pyfunction]
pub fn backends() -> Vec<&'static str> {
    Backend::available().map(Backend::name).collect()
}

/// What `patternloom.using` has chosen.
#[derive(FromPyObject)]
pub struct Settings<'py> {
    backend: PyBackedStr,
    threads: usize,
    progress: Bound<'py, PyAny>,
}

impl Settings<'_> {
    /// Runs `kernel` without the GIL, attaching now and then for signals and progress.
    /// An exception from either stops the kernel and is raised.
    pub fn run<T: Send>(
        self,
        kernel: impl FnOnce(Runtime) -> patternloom_core::Result<T> + Send,
    ) -> PyResult<T> {
        let Self { backend: name, threads, progress } = self;
        let backend = Backend::available().find(|backend| backend.name() == &*name);
        let backend = backend.ok_or_else(|| PyValueError::new_err(format!("no backend {name}")))?;
        let (py, progress) = (progress.py(), progress.unbind());

        let raised = OnceLock::new();
        let report = |py: Python, share: f64| {
            py.check_signals()?;
            if progress.is_none(py) { Ok(()) } else { progress.call1(py, (share,)).map(drop) }
        };
        // A daemon thread cannot attach while the interpreter shuts down; it then just stops.
        let on_progress = |share| {
            Python::try_attach(|py| report(py, share).map_err(|error| raised.set(error)).is_ok())
                .unwrap_or(false)
        };
        let result =
            py.detach(|| kernel(Runtime::new(backend, threads, Some(&Monitor::new(&on_progress)))));
        match raised.into_inner() {
            Some(error) => Err(error),
            None => result.map_err(py_err),
        }
    }
}

/// The Python exception for a kernel's error.
pub fn py_err(error: Error) -> PyErr {
    match error {
        Error::Invalid(_) => PyValueError::new_err(error.to_string()),
        Error::OutOfMemory(_) => PyMemoryError::new_err(error.to_string()),
        Error::Interrupted => PyKeyboardInterrupt::new_err(()),
    }
}
