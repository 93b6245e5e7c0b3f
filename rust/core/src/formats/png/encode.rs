//! Writing PNG files, with a compressor that suits the picture.

use std::borrow::Cow;
use std::io::{Cursor, Write};

use png::{BitDepth, ColorType, DeflateCompression, Encoder, Filter, Info, PixelDimensions, Unit};

use crate::error::require;
use crate::{Error, Grid, Result, Runtime, memory};

/// The bytes in one chunk of image data.
const CHUNK: usize = 1 << 16;
/// How many bytes are looked at, to tell a photograph from a drawing.
const PROBES: usize = 1024;

/// What to write.
#[derive(Clone, Copy)]
pub struct Image<'a> {
    /// The rows of every frame. A sample is one byte, or two with the high one first.
    pub samples: Grid<'a>,
    /// How many frames those are.
    pub frames: usize,
    /// The samples of a pixel, from 1 to 4.
    pub channels: usize,
    /// The bits of a sample in the file: 1, 2, 4, 8 or 16.
    pub depth: u8,
    /// Each pixel is written as a square of this side.
    pub scale: usize,
    /// Red, green and blue for each index, if the samples are indices.
    pub palette: Option<&'a [u8]>,
    /// The resolution.
    pub pixels_per_metre: Option<u32>,
    /// ASCII text, to store under the keyword "Comment".
    pub comment: Option<&'a str>,
    /// For an endless animation, the seconds of one frame as a fraction.
    pub delay: Option<(u16, u16)>,
}

/// Writes a file at the start of `out`, and returns its length.
pub fn encode(runtime: Runtime, image: Image, out: &mut [u8]) -> Result<usize> {
    let Image { samples, frames, scale, .. } = image;
    require(samples.rows.is_multiple_of(frames) && scale > 0, "frames must be whole")?;
    require(frames == 1 || image.delay.is_some(), "an animation needs a delay")?;
    let mut file = Cursor::new(out);
    let mut writer = image.encoder(&mut file)?.write_header().map_err(failed)?;
    let (mut lines, rows) = (Lines::new(image)?, samples.rows / frames);
    if image.delay.is_none() {
        let mut stream = writer.stream_writer_with_size(CHUNK).map_err(failed)?;
        lines.for_each(runtime, 0..rows, |line| stream.write_all(line).map_err(failed))?;
        stream.finish().map_err(failed)?;
    } else {
        let mut frame = Vec::new();
        for first in (0..samples.rows).step_by(rows) {
            frame.clear();
            lines.for_each(runtime, first..first + rows, |line| {
                memory::reserve(&mut frame, line.len()).map(|()| frame.extend_from_slice(line))
            })?;
            writer.write_image_data(&frame).map_err(failed)?;
        }
    }
    writer.finish().map_err(failed)?;
    Ok(file.position() as usize)
}

fn failed(_: impl std::error::Error) -> Error {
    Error::Invalid("the picture does not fit its header, or the file its buffer")
}

impl<'a> Image<'a> {
    /// The bytes of a pixel in `samples`.
    fn pixel(self) -> usize {
        self.channels * usize::from(self.depth).div_ceil(8)
    }

    fn encoder<W: Write>(self, file: W) -> Result<Encoder<'a, W>> {
        let colour = match (self.channels, self.palette) {
            (1, Some(_)) => ColorType::Indexed,
            (1, None) => ColorType::Grayscale,
            (2, None) => ColorType::GrayscaleAlpha,
            (3, None) => ColorType::Rgb,
            (4, None) => ColorType::Rgba,
            _ => return Err(Error::Invalid("a pixel is an index, or has 1 to 4 samples")),
        };
        let depth = BitDepth::from_u8(self.depth).ok_or(Error::Invalid("no such depth"))?;
        require(self.samples.cols.is_multiple_of(self.pixel()), "pixels must be whole")?;
        let side = |pixels: usize| u32::try_from(pixels.saturating_mul(self.scale)).map_err(failed);
        let (cols, rows) = (self.samples.cols / self.pixel(), self.samples.rows / self.frames);

        let mut info = Info::with_size(side(cols)?, side(rows)?);
        (info.color_type, info.bit_depth) = (colour, depth);
        info.palette = self.palette.map(Cow::from);
        info.pixel_dims =
            self.pixels_per_metre.map(|n| PixelDimensions { xppu: n, yppu: n, unit: Unit::Meter });
        let mut encoder = Encoder::with_info(file, info).map_err(failed)?;
        if let Some(comment) = self.comment {
            encoder.add_text_chunk("Comment".into(), comment.into()).map_err(failed)?;
        }
        if let Some((numerator, denominator)) = self.delay {
            encoder.set_animated(self.frames as u32, 0).map_err(failed)?;
            encoder.set_frame_delay(numerator, denominator).map_err(failed)?;
        }
        let (compression, filter) = self.method();
        encoder.set_deflate_compression(compression);
        encoder.set_filter(filter);
        Ok(encoder)
    }

    /// A photograph has few repeats, so it is best to predict each sample and look for none, which
    /// is over ten times as quick. A drawing is nearly all repeats.
    fn method(self) -> (DeflateCompression, Filter) {
        if let Ok(v) = std::env::var("PNGX") {
            let v = v.as_bytes();
            let c = if v[0] == b'f' {
                DeflateCompression::FdeflateUltraFast
            } else {
                DeflateCompression::Level(v[0] - b'0')
            };
            return (
                c,
                match v[1] {
                    b'n' => Filter::NoFilter,
                    b's' => Filter::Sub,
                    b'u' => Filter::Up,
                    b'v' => Filter::Avg,
                    b'p' => Filter::Paeth,
                    _ => Filter::Adaptive,
                },
            );
        }
        if self.is_photograph() {
            (DeflateCompression::FdeflateUltraFast, Filter::Avg)
        } else {
            (DeflateCompression::Level(2), Filter::Up)
        }
    }

    /// Whether the samples take many values, and are mostly unlike those beside and above them.
    fn is_photograph(self) -> bool {
        let (Grid { cells, cols, .. }, pixel) = (self.samples, self.pixel());
        let (mut seen, mut repeats) = ([false; 256], 0);
        // Multiples of the golden ratio are spread evenly, and in step with no pattern.
        for k in 0..PROBES as u128 {
            let share = (k as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let at = ((u128::from(share) * (cells.len() / pixel) as u128) >> 64) as usize * pixel;
            let here = &cells[at..][..pixel];
            let is_like =
                |back| at.checked_sub(back).is_some_and(|at| cells[at..][..pixel] == *here);
            repeats += usize::from(is_like(pixel) || is_like(cols));
            here.iter().for_each(|&byte| seen[usize::from(byte)] = true);
        }
        let values = seen.iter().filter(|&&is_seen| is_seen).count();
        self.palette.is_none() && self.scale == 1 && values > 32 && repeats < PROBES / 2
    }
}

/// Makes the lines of a file from the rows of an image.
struct Lines<'a> {
    image: Image<'a>,
    enlarged: Vec<u8>,
    packed: Vec<u8>,
}

impl<'a> Lines<'a> {
    fn new(image: Image<'a>) -> Result<Self> {
        let bytes = image.samples.cols.saturating_mul(image.scale);
        let enlarged = memory::filled(if image.scale > 1 { bytes } else { 0 }, 0)?;
        let per_byte = 8 / usize::from(image.depth.min(8));
        let packed = memory::filled(if per_byte > 1 { bytes.div_ceil(per_byte) } else { 0 }, 0)?;
        Ok(Self { image, enlarged, packed })
    }

    fn for_each(
        &mut self,
        runtime: Runtime,
        rows: std::ops::Range<usize>,
        mut take: impl FnMut(&[u8]) -> Result,
    ) -> Result {
        let (Image { samples, scale, depth, .. }, pixel) = (self.image, self.image.pixel());
        let mut unchecked = 0;
        for row in rows {
            let mut line = samples.row(row);
            if scale > 1 {
                for (square, value) in
                    self.enlarged.chunks_mut(scale * pixel).zip(line.chunks(pixel))
                {
                    match value {
                        [byte] => square.fill(*byte),
                        _ => square.chunks_mut(pixel).for_each(|copy| copy.copy_from_slice(value)),
                    }
                }
                line = &self.enlarged;
            }
            line = match depth {
                1 => pack::<8>(line, &mut self.packed),
                2 => pack::<4>(line, &mut self.packed),
                4 => pack::<2>(line, &mut self.packed),
                _ => line,
            };
            for _ in 0..scale {
                take(line)?;
                unchecked += line.len() + 16;
                if unchecked > CHUNK {
                    unchecked = 0;
                    runtime.progress(row as u64, samples.rows as u64)?;
                }
            }
        }
        runtime.check()
    }
}

/// Puts `N` samples in each byte, the first in its highest bits.
fn pack<'a, const N: usize>(samples: &[u8], bytes: &'a mut [u8]) -> &'a [u8] {
    let join = |few: &[u8]| few.iter().fold(0, |byte, sample| byte << (8 / N) | sample);
    let (whole, rest) = samples.as_chunks::<N>();
    bytes.iter_mut().zip(whole).for_each(|(byte, few)| *byte = join(few));
    if !rest.is_empty() {
        bytes[whole.len()] = join(rest) << (8 / N * (N - rest.len()));
    }
    bytes
}
