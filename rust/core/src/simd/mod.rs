//! Run-time choice of vector instructions.
//!
//! A kernel is written once, generic over [`Simd`], and marked `#[inline(always)]`. [`dispatch!`]
//! inlines it into a function compiled for the chosen instruction set, so its plain loops are
//! vectorised for that set too. Dispatch happens once per task, never per element.
//!
//! A value of an x86 `Simd` type can be made only by detecting its instructions, and a vector
//! only from such a value. That is the whole safety argument for the intrinsics in `x86.rs`.

mod backend;
mod portable;
mod vector;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86;

pub use backend::Backend;
pub(crate) use backend::dispatch;
pub use portable::Portable;
pub(crate) use vector::{ModFactor, SearchTree, Simd, Vector, gate, strip_starts};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Runtime;

    #[test]
    fn packing_keeps_cell_order() {
        let bits = 0x8123_4567_89ab_cdefu64;
        let cells: [u8; 64] = std::array::from_fn(|i| (bits >> i & 1) as u8);
        for runtime in Runtime::all() {
            let mut unpacked = [9; 64];
            dispatch!(runtime, simd => simd.unpack(bits, &mut unpacked));
            assert_eq!(unpacked, cells);
            assert_eq!(dispatch!(runtime, simd => simd.pack(&cells)), bits);
        }
    }

    #[test]
    fn ranks_count_smaller_values_and_report_ties() {
        let tree = SearchTree::new(|place| 500 * (place as u16 + 1));
        let keys: [u16; 64] = std::array::from_fn(|i| 1000 * i as u16 + 500 + i as u16 % 2);
        for runtime in Runtime::all().filter(|runtime| runtime.backend.name() != "portable") {
            let mut ranks = [0; 64];
            let ties = dispatch!(runtime, simd => simd.rank(&tree, &keys, &mut ranks));
            assert_eq!(
                (ranks, ties),
                (keys.map(|key| (key - 1) / 500), Some(0x5555_5555_5555_5555))
            );
        }
    }

    #[test]
    fn strips_cover_a_row_without_leaving_it() {
        assert_eq!(strip_starts(17, 8).collect::<Vec<_>>(), [0, 8, 9]);
    }
}
