//! The data chunks of a still picture.
//!
//! The `png` crate hands its compressors one row at a time, and takes their output eight bytes at
//! a time. Driving the same compressors in blocks takes about two thirds as long.

use std::io::{self, BufWriter, Write};

use flate2::write::ZlibEncoder;
use flate2::{Compress, Compression, FlushCompress, Status};
use png::Writer;

/// The bytes in one block of input, and in one chunk of output.
pub(super) const BLOCK: usize = 1 << 16;
/// The lowest level of zlib that fits its codes to the data.
const QUICK: u8 = 2;
/// The lowest that also makes the most of long runs and periods.
const CAREFUL: u8 = 4;

/// How to compress.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Method {
    /// Look with care for repeats in the bytes as they are.
    Cells,
    /// Look with care for repeats in the differences from the line above.
    Enlarged,
    /// The same, but quickly, as there are whole bytes for each pixel.
    Drawing,
    /// Predict each sample from its neighbours, and look for no repeats.
    Photograph,
}

impl Method {
    /// For those that use zlib.
    pub fn level(self) -> u8 {
        if self == Self::Drawing { QUICK } else { CAREFUL }
    }

    /// PNG's number for its filter.
    fn filter(self) -> u8 {
        match self {
            Self::Cells => 0,
            Self::Enlarged | Self::Drawing => 2,
            Self::Photograph => 3,
        }
    }
}

/// Whether looking for repeats shrinks some bytes to under a quarter, which prediction cannot.
pub(super) fn is_repetitive(bytes: &[u8]) -> bool {
    let mut trial = Compress::new(Compression::new(QUICK.into()), false);
    let mut room = vec![0; bytes.len() / 4];
    matches!(trial.compress(bytes, &mut room, FlushCompress::Finish), Ok(Status::StreamEnd))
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
    /// The filter that makes a repeat of it all zeros, if it was given such a one.
    repeat: Option<u8>,
    block: Vec<u8>,
}

impl<'a, W: Write> Compressor<'a, W> {
    pub fn new(writer: &'a mut Writer<W>, method: Method, pixel: usize) -> io::Result<Self> {
        let chunks = BufWriter::with_capacity(BLOCK, Chunks(writer));
        let deflater = match method {
            Method::Photograph => Deflater::Quick(fdeflate::Compressor::new(chunks)?),
            _ => Deflater::Thorough(ZlibEncoder::new(
                chunks,
                Compression::new(method.level().into()),
            )),
        };
        Ok(Self { deflater, method, pixel, above: Vec::new(), repeat: None, block: Vec::new() })
    }

    pub fn push(&mut self, line: &[u8]) -> io::Result<()> {
        let Self { above, block, .. } = self;
        block.try_reserve(1 + line.len())?;
        above.try_reserve(line.len() - above.len())?;
        above.resize(line.len(), 0);

        // With no filter, whose number is 0 too, blank lines make one long run.
        let is_blank = line.iter().all(|&byte| byte == 0);
        let method = if is_blank { Method::Cells } else { self.method };
        block.push(method.filter());
        let pairs = line.iter().zip(above.iter());
        match method {
            Method::Cells => block.extend_from_slice(line),
            Method::Enlarged | Method::Drawing => {
                block.extend(pairs.map(|(here, up)| here.wrapping_sub(*up)))
            }
            Method::Photograph => {
                block.extend(pairs.take(self.pixel).map(|(here, up)| here.wrapping_sub(up / 2)));
                let rest = line[self.pixel..].iter().zip(&above[self.pixel..]).zip(line);
                block.extend(rest.map(|((here, up), left)| here.wrapping_sub(left.midpoint(*up))));
            }
        }
        above.copy_from_slice(line);
        self.repeat = (method.filter() == 2 || is_blank).then(|| method.filter());
        self.deflate(BLOCK)
    }

    /// The same, for a line that is like the one before.
    pub fn push_again(&mut self, line: &[u8]) -> io::Result<()> {
        let Some(filter) = self.repeat else { return self.push(line) };
        self.block.try_reserve(1 + line.len())?;
        self.block.push(filter);
        self.block.resize(self.block.len() + line.len(), 0);
        self.deflate(BLOCK)
    }

    /// Hands on the block, if it has at least so many bytes.
    fn deflate(&mut self, least: usize) -> io::Result<()> {
        if self.block.len() < least {
            return Ok(());
        }
        match &mut self.deflater {
            Deflater::Quick(deflater) => deflater.write_data(&self.block)?,
            Deflater::Thorough(deflater) => deflater.write_all(&self.block)?,
        }
        self.block.clear();
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.deflate(0)?;
        match self.deflater {
            Deflater::Quick(deflater) => deflater.finish()?.flush(),
            Deflater::Thorough(deflater) => deflater.finish()?.flush(),
        }
    }
}
