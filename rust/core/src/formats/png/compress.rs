//! The data chunks of a still picture.
//!
//! The `png` crate hands its compressors one row at a time, and takes their output eight bytes at
//! a time. Driving the same compressors in blocks takes about two thirds as long.

use std::io::{self, BufWriter, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use png::Writer;

/// The bytes in one block of input, and in one chunk of output.
pub(super) const BLOCK: usize = 1 << 16;
/// The lowest level of zlib that fits its codes to the data.
pub(super) const LEVEL: u8 = 2;

/// How to compress. Each has the number of the PNG filter that it uses.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Method {
    /// Look for repeats in the bytes as they are.
    Cells = 0,
    /// Look for repeats in the differences from the line above.
    Drawing = 2,
    /// Predict each sample from its neighbours, and look for no repeats.
    Photograph = 3,
}

/// Makes a chunk of all that is written at once.
struct Chunks<'a, W: Write>(&'a mut Writer<W>);

impl<W: Write> Write for Chunks<'_, W> {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        self.0.write_chunk(png::chunk::IDAT, data)?;
        Ok(data.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

enum Deflater<W: Write> {
    Quick(fdeflate::Compressor<W>),
    Thorough(ZlibEncoder<W>),
}

/// Filters and compresses the lines of one picture.
pub(super) struct Compressor<'a, W: Write> {
    deflater: Deflater<BufWriter<Chunks<'a, W>>>,
    method: Method,
    /// The bytes of a pixel.
    pixel: usize,
    /// The latest line, or nothing at first.
    above: Vec<u8>,
    block: Vec<u8>,
}

impl<'a, W: Write> Compressor<'a, W> {
    pub fn new(writer: &'a mut Writer<W>, method: Method, pixel: usize) -> io::Result<Self> {
        let chunks = BufWriter::with_capacity(BLOCK, Chunks(writer));
        let deflater = match method {
            Method::Photograph => Deflater::Quick(fdeflate::Compressor::new(chunks)?),
            _ => Deflater::Thorough(ZlibEncoder::new(chunks, Compression::new(LEVEL.into()))),
        };
        Ok(Self { deflater, method, pixel, above: Vec::new(), block: Vec::new() })
    }

    pub fn push(&mut self, line: &[u8]) -> io::Result<()> {
        let Self { above, block, .. } = self;
        block.try_reserve(1 + line.len())?;
        above.try_reserve(line.len() - above.len())?;
        above.resize(line.len(), 0);

        block.push(self.method as u8);
        let pairs = line.iter().zip(above.iter());
        match self.method {
            Method::Cells => block.extend_from_slice(line),
            Method::Drawing => block.extend(pairs.map(|(here, up)| here.wrapping_sub(*up))),
            Method::Photograph => {
                block.extend(pairs.take(self.pixel).map(|(here, up)| here.wrapping_sub(up / 2)));
                let rest = line[self.pixel..].iter().zip(&above[self.pixel..]).zip(line);
                block.extend(rest.map(|((here, up), left)| here.wrapping_sub(left.midpoint(*up))));
            }
        }
        above.copy_from_slice(line);
        if block.len() >= BLOCK { self.deflate() } else { Ok(()) }
    }

    fn deflate(&mut self) -> io::Result<()> {
        match &mut self.deflater {
            Deflater::Quick(deflater) => deflater.write_data(&self.block)?,
            Deflater::Thorough(deflater) => deflater.write_all(&self.block)?,
        }
        self.block.clear();
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.deflate()?;
        match self.deflater {
            Deflater::Quick(deflater) => deflater.finish()?.flush(),
            Deflater::Thorough(deflater) => deflater.finish()?.flush(),
        }
    }
}
