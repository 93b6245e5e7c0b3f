//! Fuzzes the RLE parser: bytes are refused at a place within them, or survive a round trip.

#![no_main]

use libfuzzer_sys::fuzz_target;
use patternloom_core::formats::rle::{Extent, decode, encode};
use patternloom_core::{Backend, Grid, GridMut, Runtime};

/// A small limit on cells keeps each run quick, and is reached often.
const MAX_CELLS: u32 = 1 << 14;

fn read(runtime: Runtime, runs: &[u8], capitals: bool, rows: u64, cols: u64) -> (Extent, Vec<u8>) {
    let mut cells = vec![0; (rows * cols) as usize];
    let out = GridMut::new(&mut cells, cols as usize).unwrap();
    (decode(runtime, runs, capitals, MAX_CELLS, out).unwrap(), cells)
}

fuzz_target!(|data: &[u8]| {
    // The first two bytes stand for what a header declares.
    let [first, second, runs @ ..] = data else { return };
    let (rows, cols, capitals) =
        (1 + u64::from(first / 2 % 64), 1 + u64::from(*second), first % 2 == 1);
    let runtime = Runtime::new(Backend::available().last().unwrap(), 1, None);

    let (extent, _) = read(runtime, runs, capitals, rows, cols);
    if let Some((_, at)) = extent.fault {
        assert!(at < runs.len());
        return;
    }
    let (again, cells) = read(runtime, runs, capitals, extent.rows, extent.cols);
    assert_eq!(again, extent);

    let text = encode(runtime, Grid::new(&cells, extent.cols as usize).unwrap()).unwrap();
    assert!(text.split(|&byte| byte == b'\n').all(|line| line.len() <= 70));
    let written = text.strip_suffix(b"!").unwrap();
    assert_eq!(read(runtime, written, false, extent.rows, extent.cols), (extent, cells));
});
