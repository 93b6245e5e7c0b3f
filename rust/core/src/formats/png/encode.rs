//! Writing PNG files, with a compressor that suits the picture.

use std::borrow::Cow;
use std::io::{Cursor, Write};

use png::{BitDepth, ColorType, DeflateCompression, Encoder, Filter, Info, PixelDimensions, Unit};

use super::compress::{BLOCK, Compressor, Strategy, is_repetitive};
use crate::error::require;
use crate::{Error, Grid, Result, Runtime, memory};

/// How many bytes are looked at, to tell a photograph from a drawing.
const PROBES: usize = 1024;

/// A picture or an animation to write, with its metadata.
#[derive(Clone, Copy)]
pub struct Image<'a> {
    /// The rows of every frame. A sample is one byte, or two with the high one first.
    pub samples: Grid<'a>,
    /// The number of frames in `samples`.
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

/// Writes `count` files end to end, from as many images one under another. Returns their lengths.
pub fn encode(runtime: Runtime, images: Image, count: usize, out: &mut [u8]) -> Result<Vec<usize>> {
    let Grid { cells, rows, cols } = images.samples;
    require(rows.is_multiple_of(count), "images must be whole")?;
    let (mut lengths, mut end) = (Vec::new(), 0);
    for own in cells.chunks(cells.len() / count) {
        let image = Image { samples: Grid::new(own, cols)?, ..images };
        let length = encode_one(runtime, image, &mut out[end..])?;
        memory::push(&mut lengths, length)?;
        end += length;
    }
    Ok(lengths)
}

fn encode_one(runtime: Runtime, image: Image, out: &mut [u8]) -> Result<usize> {
    let Image { samples, frames, scale, .. } = image;
    require(samples.rows.is_multiple_of(frames) && scale > 0, "frames must be whole")?;
    require(frames == 1 || image.delay.is_some(), "an animation needs a delay")?;
    let mut file = Cursor::new(out);
    let mut writer = image.encoder(&mut file)?.write_header().map_err(to_error)?;
    let (mut lines, rows) = (Scanlines::new(image)?, samples.rows / frames);
    if image.delay.is_none() {
        let mut data =
            Compressor::new(&mut writer, image.strategy(), image.bpp()).map_err(to_error)?;
        lines.for_each(runtime, 0..rows, |line, is_repeat| {
            if is_repeat { data.push_repeat(line) } else { data.push(line) }.map_err(to_error)
        })?;
        data.finish().map_err(to_error)?;
    } else {
        let mut frame = Vec::new();
        for first in (0..samples.rows).step_by(rows) {
            frame.clear();
            lines.for_each(runtime, first..first + rows, |line, _| {
                memory::reserve(&mut frame, line.len()).map(|()| frame.extend_from_slice(line))
            })?;
            writer.write_image_data(&frame).map_err(to_error)?;
        }
    }
    writer.finish().map_err(to_error)?;
    Ok(file.position() as usize)
}

fn to_error(_: impl std::error::Error) -> Error {
    Error::Invalid("the picture does not fit its header, or the file the memory")
}

impl<'a> Image<'a> {
    /// The bytes of a pixel in `samples`.
    fn bpp(self) -> usize {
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
        require(self.samples.cols.is_multiple_of(self.bpp()), "pixels must be whole")?;
        let side =
            |pixels: usize| u32::try_from(pixels.saturating_mul(self.scale)).map_err(to_error);
        let (cols, rows) = (self.samples.cols / self.bpp(), self.samples.rows / self.frames);

        let mut info = Info::with_size(side(cols)?, side(rows)?);
        (info.color_type, info.bit_depth) = (colour, depth);
        info.palette = self.palette.map(Cow::from);
        info.pixel_dims =
            self.pixels_per_metre.map(|n| PixelDimensions { xppu: n, yppu: n, unit: Unit::Meter });
        let mut encoder = Encoder::with_info(file, info).map_err(to_error)?;
        if let Some(comment) = self.comment {
            encoder.add_text_chunk("Comment".into(), comment.into()).map_err(to_error)?;
        }
        if let Some((numerator, denominator)) = self.delay {
            encoder.set_animated(self.frames as u32, 0).map_err(to_error)?;
            encoder.set_frame_delay(numerator, denominator).map_err(to_error)?;
            let (strategy, is_plain) = (self.strategy(), self.scale == 1);
            encoder.set_deflate_compression(DeflateCompression::Level(strategy.level()));
            encoder.set_filter(if is_plain { Filter::NoFilter } else { Filter::Up });
        }
        Ok(encoder)
    }

    /// Chooses the filter and compressor by the kind of picture.
    /// A photograph has few repeats, and it is over ten times as quick to look for none. A drawing
    /// is nearly all repeats. Differences between states mean nothing, unless rows are repeated.
    fn strategy(self) -> Strategy {
        let has_states = self.palette.is_some() || self.depth < 8;
        match self.scale {
            1 if has_states => Strategy::Cells,
            _ if has_states => Strategy::Enlarged,
            1 if self.is_photograph() => Strategy::Photograph,
            _ => Strategy::Drawing,
        }
    }

    /// Whether the samples take many values, mostly unlike their neighbours, in no pattern.
    fn is_photograph(self) -> bool {
        let (Grid { cells, cols, .. }, pixel) = (self.samples, self.bpp());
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
        // A grating or a tiling passes that test too, so a piece from the middle is tried.
        let piece = &cells[cells.len().saturating_sub(BLOCK) / 2..][..cells.len().min(BLOCK)];
        values > 32 && repeats < PROBES / 2 && !is_repetitive(piece)
    }
}

/// Makes the lines of a file from the rows of an image.
struct Scanlines<'a> {
    image: Image<'a>,
    enlarged: Vec<u8>,
    packed: Vec<u8>,
}

impl<'a> Scanlines<'a> {
    fn new(image: Image<'a>) -> Result<Self> {
        let bytes = image.samples.cols.saturating_mul(image.scale);
        let enlarged = memory::filled(if image.scale > 1 { bytes } else { 0 }, 0)?;
        let per_byte = 8 / usize::from(image.depth.min(8));
        let packed = memory::filled(if per_byte > 1 { bytes.div_ceil(per_byte) } else { 0 }, 0)?;
        Ok(Self { image, enlarged, packed })
    }

    /// Gives `take` each line, and whether it is a copy of the one before.
    fn for_each(
        &mut self,
        runtime: Runtime,
        rows: std::ops::Range<usize>,
        mut take: impl FnMut(&[u8], bool) -> Result,
    ) -> Result {
        let (Image { samples, scale, depth, .. }, pixel) = (self.image, self.image.bpp());
        let mut unchecked = 0;
        for row in rows {
            let mut line = samples.row(row);
            if scale > 1 {
                enlarge(line, pixel, scale, &mut self.enlarged);
                line = &self.enlarged;
            }
            line = match depth {
                1 => pack::<8>(line, &mut self.packed),
                2 => pack::<4>(line, &mut self.packed),
                4 => pack::<2>(line, &mut self.packed),
                _ => line,
            };
            for copy in 0..scale {
                take(line, copy > 0)?;
                unchecked += line.len() + 16;
                if unchecked > BLOCK {
                    unchecked = 0;
                    runtime.progress(row as u64, samples.rows as u64)?;
                }
            }
        }
        runtime.check_interrupt()
    }
}

/// Repeats each pixel `scale` times.
fn enlarge(line: &[u8], pixel: usize, scale: usize, out: &mut [u8]) {
    for (at, value) in (0..).step_by(scale * pixel).zip(line.chunks_exact(pixel)) {
        match (value, out[at..].first_chunk_mut::<16>()) {
            // A store of fixed length is quickest, and what it spills is overwritten next.
            ([byte], Some(run)) if scale <= 16 => *run = [*byte; 16],
            ([byte], _) => out[at..][..scale].fill(*byte),
            _ => {
                let copies = out[at..][..scale * pixel].chunks_exact_mut(pixel);
                copies.for_each(|copy| copy.copy_from_slice(value));
            }
        }
    }
}

/// Puts `N` samples in each byte, the first in its highest bits.
fn pack<'a, const N: usize>(samples: &[u8], bytes: &'a mut [u8]) -> &'a [u8] {
    // Sample k is at bit 8k of a word. With d = 8/N, the factor's term 2^(56 + d(N-1-k) - 8k) takes
    // it to its place in the top byte. No two products of a sample and a term overlap.
    let factor: u64 = (0..N).map(|k| 1 << (56 + 8 / N * (N - 1 - k) - 8 * k)).sum();
    let join = |few: &[u8]| {
        let mut word = [0; 8];
        word[..few.len()].copy_from_slice(few);
        (u64::from_le_bytes(word).wrapping_mul(factor) >> 56) as u8
    };
    let (whole, rest) = samples.as_chunks::<N>();
    bytes.iter_mut().zip(whole).for_each(|(byte, few)| *byte = join(few));
    if !rest.is_empty() {
        bytes[whole.len()] = join(rest);
    }
    bytes
}
