//! Remainders without a division, by multiplying by a reciprocal.

/// Remainders of sums under 2²⁴, without a division.
#[derive(Clone, Copy)]
pub(crate) struct FastMod {
    levels: u32,
    /// 2³²/levels, rounded up. Its product with such a sum has the exact quotient on top.
    reciprocal: u32,
}

impl FastMod {
    /// Prepares to reduce modulo `levels`, which is at least 2.
    pub fn new(levels: u8) -> Self {
        Self { levels: levels.into(), reciprocal: u32::MAX / u32::from(levels) + 1 }
    }

    #[inline(always)]
    pub fn reduce(self, sum: u32) -> u8 {
        let quotient = (u64::from(sum) * u64::from(self.reciprocal)) >> 32;
        (sum - quotient as u32 * self.levels) as u8
    }
}
