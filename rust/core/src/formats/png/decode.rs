//! Reading PNG files as they are stored. The facade unpacks depths and applies palettes.

use std::io::{self, BufRead, Cursor, Read, Seek, SeekFrom};

use png::{DecodeOptions, Decoder, DecodingError, Limits, Reader};

use crate::{Error, Result, Runtime};

/// The most bytes that one piece of compressed text may expand to.
const MAX_TEXT_BYTES: usize = 1 << 24;

/// The size and kind of a picture.
pub struct Header {
    /// The width in pixels.
    pub width: u32,
    /// The height in pixels.
    pub height: u32,
    /// The samples of a pixel.
    pub channels: usize,
    /// The bits of a sample.
    pub depth: u8,
    /// Whether a sample is an index into a palette.
    pub is_indexed: bool,
}

/// What a file holds beside its samples.
pub struct Metadata {
    /// Red, green and blue for each index.
    pub palette: Option<Vec<u8>>,
    /// The alpha of each index, or else the one colour that is transparent.
    pub transparency: Option<Vec<u8>>,
    /// How many pictures there are, of which only the first is read.
    pub frames: u64,
    /// The EXIF block.
    pub exif: Option<Vec<u8>>,
    /// Each keyword, with its text.
    pub texts: Vec<(String, String)>,
}

/// The result of a read: the outer error is the call's, and the inner is the file's fault.
type DecodeResult<T> = Result<std::result::Result<T, String>>;

/// Reads only the first chunk, so that the caller can refuse a size before anything is allocated.
pub fn header(runtime: Runtime, data: &[u8]) -> DecodeResult<Header> {
    let read = decoder(runtime, data).read_header_info().map(|info| Header {
        width: info.width,
        height: info.height,
        channels: info.color_type.samples(),
        depth: info.bit_depth as u8,
        is_indexed: info.color_type == png::ColorType::Indexed,
    });
    classify(runtime, read)
}

/// Checks a whole file, and writes the lines of its first picture to `lines` if that is given.
pub fn decode(runtime: Runtime, data: &[u8], lines: Option<&mut [u8]>) -> DecodeResult<Metadata> {
    let read = decoder(runtime, data).read_info().and_then(|mut reader| {
        // A first picture with no frame control is a still, which the animation does not count.
        let info = reader.info();
        let frames = info.animation_control.map_or(0, |control| control.num_frames.into())
            + u64::from(info.frame_control.is_none());
        if let Some(lines) = lines {
            reader.next_frame(lines)?;
        }
        reader.finish()?;
        Ok(metadata(&reader, frames))
    });
    classify(runtime, read)
}

fn decoder<'a>(runtime: Runtime<'a>, data: &'a [u8]) -> Decoder<Interruptible<'a>> {
    let mut options = DecodeOptions::default();
    // Our comment says how to read a grid, so a damaged one must not be passed over.
    options.set_skip_ancillary_crc_failures(false);
    options.set_ignore_adler32(false);
    options.set_ignore_iccp_chunk(true);
    let mut decoder = Decoder::new_with_options(Interruptible(runtime, Cursor::new(data)), options);
    decoder.set_limits(Limits { bytes: usize::MAX });
    decoder
}

fn metadata(reader: &Reader<Interruptible>, frames: u64) -> Metadata {
    let info = reader.info();
    let plain = info.uncompressed_latin1_text.iter().map(|t| (t.keyword.clone(), t.text.clone()));
    let zipped = info.compressed_latin1_text.iter().cloned().filter_map(|mut chunk| {
        let text = chunk.decompress_text_with_limit(MAX_TEXT_BYTES).and_then(|()| chunk.get_text());
        Some((chunk.keyword, text.ok()?))
    });
    let unicode = info.utf8_text.iter().cloned().filter_map(|mut chunk| {
        let text = chunk.decompress_text_with_limit(MAX_TEXT_BYTES).and_then(|()| chunk.get_text());
        Some((chunk.keyword, text.ok()?))
    });
    // Text is kept only up to a total, since a small file can hold a thousand times its size.
    let mut total = 0;
    let texts = plain.chain(zipped).chain(unicode).take_while(|(_, text)| {
        total += text.len();
        total < 8 * MAX_TEXT_BYTES
    });
    Metadata {
        palette: info.palette.as_deref().map(Vec::from),
        transparency: info.trns.as_deref().map(Vec::from),
        frames,
        exif: info.exif_metadata.as_deref().map(Vec::from),
        texts: texts.collect(),
    }
}

fn classify<T>(runtime: Runtime, read: std::result::Result<T, DecodingError>) -> DecodeResult<T> {
    runtime.check_interrupt()?;
    match read {
        Err(DecodingError::LimitsExceeded) => Err(Error::OutOfMemory(usize::MAX)),
        Err(DecodingError::IoError(error)) if error.kind() == io::ErrorKind::UnexpectedEof => {
            Ok(Err("it is cut short".into()))
        }
        read => Ok(read.map_err(|error| error.to_string())),
    }
}

/// A file that is handed over in small pieces, with a check for a stop before each.
struct Interruptible<'a>(Runtime<'a>, Cursor<&'a [u8]>);

impl BufRead for Interruptible<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.0.check_interrupt().map_err(io::Error::other)?;
        self.1.fill_buf().map(|rest| &rest[..rest.len().min(1 << 16)])
    }

    fn consume(&mut self, bytes: usize) {
        self.1.consume(bytes);
    }
}

impl Read for Interruptible<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.read(buffer)
    }
}

impl Seek for Interruptible<'_> {
    fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        self.1.seek(place)
    }
}
