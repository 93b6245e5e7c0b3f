//! Filtering and compressing the IDAT chunks of a still picture.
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
const FAST_LEVEL: u8 = 2;
/// The lowest level of zlib that makes the most of long runs and periods.
const THOROUGH_LEVEL: u8 = 4;

/// The choice of filter and compressor for a picture.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Strategy {
    /// No filter, and a thorough search for repeats.
    Cells,
    /// The Up filter, and a thorough search for repeats.
    Enlarged,
    /// The Up filter, and a quick search for repeats, as there are whole bytes for each pixel.
    Drawing,
    /// The Average filter, and no search for repeats.
    Photograph,
}

impl Strategy {
    /// The compression level, for the strategies that use zlib.
    pub fn level(self) -> u8 {
        if self == Self::Drawing { FAST_LEVEL } else { THOROUGH_LEVEL }
    }

    /// PNG's number for the strategy's filter.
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
    let mut trial = Compress::new(Compression::new(FAST_LEVEL.into()), false);
    let mut scratch = vec![0; bytes.len() / 4];
    matches!(trial.compress(bytes, &mut scratch, FlushCompress::Finish), Ok(Status::StreamEnd))
}

/// A writer that makes one IDAT chunk of each write.
struct IdatWriter<'a, W: Write>(&'a mut Writer<W>);

impl<W: Write> Write for IdatWriter<'_, W> {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        self.0.write_chunk(png::chunk::IDAT, data)?;
        Ok(data.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

enum Deflater<W: Write> {
    Fdeflate(fdeflate::Compressor<W>),
    Zlib(ZlibEncoder<W>),
}

/// Filters and compresses the lines of one picture.
pub(super) struct Compressor<'a, W: Write> {
    deflater: Deflater<BufWriter<IdatWriter<'a, W>>>,
    strategy: Strategy,
    /// The bytes of a pixel.
    bpp: usize,
    /// The latest line, or nothing at first.
    above: Vec<u8>,
    /// The filter that turns a repeat of the latest line into zeros, if that line had such a one.
    repeat: Option<u8>,
    block: Vec<u8>,
}

impl<'a, W: Write> Compressor<'a, W> {
    pub fn new(writer: &'a mut Writer<W>, strategy: Strategy, bpp: usize) -> io::Result<Self> {
        let chunks = BufWriter::with_capacity(BLOCK, IdatWriter(writer));
        let deflater = match strategy {
            Strategy::Photograph => Deflater::Fdeflate(fdeflate::Compressor::new(chunks)?),
            _ => {
                Deflater::Zlib(ZlibEncoder::new(chunks, Compression::new(strategy.level().into())))
            }
        };
        Ok(Self { deflater, strategy, bpp, above: Vec::new(), repeat: None, block: Vec::new() })
    }

    pub fn push(&mut self, line: &[u8]) -> io::Result<()> {
        let Self { above, block, .. } = self;
        block.try_reserve(1 + line.len())?;
        above.try_reserve(line.len() - above.len())?;
        above.resize(line.len(), 0);

        // With no filter, whose number is 0 too, blank lines make one long run.
        let is_blank = line.iter().all(|&byte| byte == 0);
        let strategy = if is_blank { Strategy::Cells } else { self.strategy };
        block.push(strategy.filter());
        let pairs = line.iter().zip(above.iter());
        match strategy {
            Strategy::Cells => block.extend_from_slice(line),
            Strategy::Enlarged | Strategy::Drawing => {
                block.extend(pairs.map(|(here, up)| here.wrapping_sub(*up)))
            }
            Strategy::Photograph => {
                block.extend(pairs.take(self.bpp).map(|(here, up)| here.wrapping_sub(up / 2)));
                let rest = line[self.bpp..].iter().zip(&above[self.bpp..]).zip(line);
                block.extend(rest.map(|((here, up), left)| here.wrapping_sub(left.midpoint(*up))));
            }
        }
        above.copy_from_slice(line);
        self.repeat = (strategy.filter() == 2 || is_blank).then(|| strategy.filter());
        self.deflate(BLOCK)
    }

    /// Adds a line that equals the one before.
    pub fn push_repeat(&mut self, line: &[u8]) -> io::Result<()> {
        let Some(filter) = self.repeat else { return self.push(line) };
        self.block.try_reserve(1 + line.len())?;
        self.block.push(filter);
        self.block.resize(self.block.len() + line.len(), 0);
        self.deflate(BLOCK)
    }

    /// Compresses the block, if it has at least `min_len` bytes.
    fn deflate(&mut self, min_len: usize) -> io::Result<()> {
        if self.block.len() < min_len {
            return Ok(());
        }
        match &mut self.deflater {
            Deflater::Fdeflate(deflater) => deflater.write_data(&self.block)?,
            Deflater::Zlib(deflater) => deflater.write_all(&self.block)?,
        }
        self.block.clear();
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.deflate(0)?;
        match self.deflater {
            Deflater::Fdeflate(deflater) => deflater.finish()?.flush(),
            Deflater::Zlib(deflater) => deflater.finish()?.flush(),
        }
    }
}
