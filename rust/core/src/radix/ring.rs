//! The rings in which numbers are divided.

use crate::Result;
use crate::error::require;

/// The number x + y·w of a [`Ring`], as `[x, y]`.
pub type Point = [i64; 2];

/// The numbers x + y·w, where w² = a·w + b and w is not real; or only those whose y is 0.
#[derive(Clone, Copy)]
pub struct Ring {
    a: i64,
    b: i64,
    pub(super) is_planar: bool,
}

impl Ring {
    /// Makes the ring in which w² = a·w + b. Every imaginary quadratic ring has an `a` of 0 or ±1.
    pub fn new([a, b]: Point, is_planar: bool) -> Result<Self> {
        require((-1..=1).contains(&a) && (-1000..0).contains(&b), "w must be small, and not real")?;
        Ok(Self { a, b, is_planar })
    }

    /// The product (x + y·w)(u + v·w) = xu + (xv + yu)·w + yv·w².
    pub(super) fn multiply(self, [x, y]: Point, [u, v]: Point) -> Point {
        [x * u + self.b * y * v, x * v + y * u + self.a * y * v]
    }

    /// The complex conjugate. The two roots add up to `a`, so that of w is a − w.
    pub(super) fn conjugate(self, [x, y]: Point) -> Point {
        [x + self.a * y, -y]
    }

    /// Scales a limit on the parts of Gaussian integers to one that is as safe in this ring.
    /// A number is up to 1 + |w| times its larger part, and a part is under twice the number.
    pub(super) fn limit(self, gaussian: i64) -> i64 {
        if (self.a, self.b) == (0, -1) { gaussian } else { gaussian >> ((-self.b).ilog2() / 2 + 2) }
    }
}
