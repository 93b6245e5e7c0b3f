//! File formats. A reader of PNG or SVG gives a dict of what it found, or else the text of a fault.

use numpy::{PyReadonlyArray2, PyReadwriteArray2};
use patternloom_core::formats::png::{self, Header, Image, Metadata};
use patternloom_core::formats::rle::{self, Extent};
use patternloom_core::formats::svg::{self, Pixmap, Request};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};

use crate::arrays;
use crate::records::fields;
use crate::settings::{Settings, py_err};

/// An image to write, with its samples borrowed.
#[derive(FromPyObject)]
pub struct ImageRecord<'py> {
    samples: PyReadonlyArray2<'py, u8>,
    frames: usize,
    channels: usize,
    depth: u8,
    scale: usize,
    palette: Option<PyBackedBytes>,
    pixels_per_metre: Option<u32>,
    comment: Option<PyBackedStr>,
    delay: Option<(u16, u16)>,
}

/// Writes `count` files end to end, from as many images one under another. Returns their lengths.
#[pyfunction]
pub fn encode_png(
    settings: Settings,
    image: ImageRecord,
    count: usize,
    mut out: numpy::PyReadwriteArray1<u8>,
) -> PyResult<Vec<usize>> {
    let ImageRecord { frames, channels, depth, scale, pixels_per_metre, delay, .. } = image;
    let (samples, out) = (arrays::grid(&image.samples)?, arrays::slice_mut(&mut out)?);
    let (palette, comment) = (image.palette.as_deref(), image.comment.as_deref());
    let image = Image {
        samples,
        frames,
        channels,
        depth,
        scale,
        palette,
        pixels_per_metre,
        comment,
        delay,
    };
    settings.run(|runtime| png::encode(runtime, image, count, out))
}

#[pyfunction]
pub fn png_header(py: Python, settings: Settings, data: &[u8]) -> PyResult<Py<PyAny>> {
    match settings.run(|runtime| png::header(runtime, data))? {
        Ok(header) => fields!(py, header => Header { width, height, channels, depth, is_indexed }),
        Err(fault) => fault.into_py_any(py),
    }
}

#[pyfunction]
pub fn decode_png(
    py: Python,
    settings: Settings,
    data: &[u8],
    mut lines: Option<PyReadwriteArray2<u8>>,
) -> PyResult<Py<PyAny>> {
    let lines = lines.as_mut().map(arrays::slice_mut).transpose()?;
    match settings.run(|runtime| png::decode(runtime, data, lines))? {
        Ok(found) => fields!(py, found => Metadata { palette, transparency, frames, exif, texts }),
        Err(fault) => fault.into_py_any(py),
    }
}

#[pyfunction]
pub fn decode_rle(
    py: Python,
    settings: Settings,
    runs: &[u8],
    capitals: bool,
    most: u32,
    mut out: PyReadwriteArray2<u8>,
) -> PyResult<Py<PyAny>> {
    let out = arrays::grid_mut(&mut out)?;
    let Extent { rows, cols, fault } =
        settings.run(|runtime| rle::decode(runtime, runs, capitals, most, out))?;
    let fault = fault.map(|(fault, at)| (format!("{fault:?}").to_lowercase(), at));
    fields!(py, rows, cols, fault)
}

#[pyfunction]
pub fn encode_rle(settings: Settings, grid: PyReadonlyArray2<u8>) -> PyResult<Vec<u8>> {
    let grid = arrays::grid(&grid)?;
    settings.run(|runtime| rle::encode(runtime, grid))
}

#[pyfunction]
pub fn draw_svg(
    py: Python,
    text: String,
    font: &[u8],
    side: u32,
    is_smooth: bool,
    is_cropped: bool,
    is_limited: bool,
) -> PyResult<Py<PyAny>> {
    let request = Request { text, font: font.to_vec(), side, is_smooth, is_cropped, is_limited };
    match py.detach(|| svg::draw(request)).map_err(py_err)? {
        Ok(drawn) => fields!(py, drawn => Pixmap { pixels, cols, has_text, has_picture, missing }),
        Err(fault) => fault.into_py_any(py),
    }
}
