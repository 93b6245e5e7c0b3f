//! Division with remainder by a base and its digits.

use super::{Point, Ring};
use crate::error::require;
use crate::grid::task_rows;
use crate::{Result, Runtime, memory};

/// The largest part of a number or digit. Rings other than the Gaussian take [`Ring::limit`].
/// An orbit stays within max(|z|, |digit| / (|base| - 1)) of zero, which is then under 2⁶², so no
/// sum can overflow.
pub(super) const MAX_COMPONENT: i64 = 1 << 60;

/// The most digits that a system may have.
const MAX_DIGITS: i64 = 1 << 20;

pub(super) fn require_bounded(points: &[Point], limit: i64) -> Result {
    let small = points.as_flattened().iter().all(|part| part.unsigned_abs() <= limit as u64);
    require(small, "a number is too large for 64-bit arithmetic")
}

/// The multiples of a modulus, in Hermite normal form: spanned by `width` and `skew + height·w`.
/// Every number is congruent to just one point of the box `0..width` by `0..height`.
#[derive(Clone, Copy)]
pub(super) struct Modulus {
    pub value: Point,
    /// The columns of the matrix that multiplies by the conjugate of `value`.
    adjoint: [Point; 2],
    pub norm: i64,
    pub width: i64,
    pub height: i64,
    pub skew: i64,
    /// |value|² is 2^`shift` times an odd number, whose inverse modulo 2⁶⁴ is `inverse`.
    shift: u32,
    inverse: i64,
}

impl Modulus {
    pub fn new(value: Point, ring: Ring) -> Self {
        let conjugate = ring.conjugate(value);
        let norm = ring.multiply(value, conjugate)[0];
        let adjoint = [conjugate, ring.multiply(conjugate, [0, 1])];
        // Euclid's algorithm on the second parts of m and w·m.
        let (mut low, mut high) = (value, ring.multiply(value, [0, 1]));
        while low[1] != 0 {
            let times = high[1] / low[1];
            (low, high) = ([high[0] - times * low[0], high[1] - times * low[1]], low);
        }
        let (width, height) = (low[0].abs(), if ring.is_planar { high[1].abs() } else { 1 });
        let skew = (high[0] * high[1].signum()).rem_euclid(width);
        // An odd number is its own inverse modulo 8, and each Newton step doubles the good bits.
        let (shift, odd) = (norm.trailing_zeros(), norm >> norm.trailing_zeros());
        let newton = |x: i64, _| x.wrapping_mul(2i64.wrapping_sub(odd.wrapping_mul(x)));
        Self { value, adjoint, norm, width, height, skew, shift, inverse: (0..5).fold(odd, newton) }
    }

    pub fn classes(&self) -> i64 {
        self.width * self.height
    }

    /// The point of the box that is congruent to `z`.
    #[inline]
    pub fn reduce(&self, [x, y]: Point) -> Point {
        let (layers, y) = match self.height {
            1 => (y, 0),
            height => (y.div_euclid(height), y.rem_euclid(height)),
        };
        let rest = |n: i64| match self.width {
            // A division takes as long as all the rest of a step.
            width if width & (width - 1) == 0 => n & (width - 1),
            width => n.rem_euclid(width),
        };
        let layers = if layers.unsigned_abs() < 1 << 40 { layers } else { rest(layers) };
        [rest(x - self.skew * layers), y]
    }

    #[inline]
    fn class(&self, z: Point) -> usize {
        let [x, y] = self.reduce(z);
        (y * self.width + x) as usize
    }

    /// `z / value`, for a multiple `z`.
    ///
    /// That is z·conj(value) / (2ᵗ·odd). A shift divides by 2ᵗ, and what is left is a multiple of
    /// `odd`, so multiplying by its inverse modulo 2⁶⁴ gives the quotient.
    #[inline]
    pub fn divide_exactly(&self, z: Point) -> Point {
        self.times_conjugate(z).map(|n| ((n >> self.shift) as i64).wrapping_mul(self.inverse))
    }

    /// `z / value`, times the norm.
    #[inline]
    pub fn times_conjugate(&self, z: Point) -> [i128; 2] {
        let ([x, y], [[a, b], [c, d]]) =
            (z.map(i128::from), self.adjoint.map(|v| v.map(i128::from)));
        [x * a + y * c, x * b + y * d]
    }
}

/// A base, with one digit from each residue class.
pub struct System {
    pub(super) base: Modulus,
    pub(super) ring: Ring,
    /// For each class, its digit and that digit's place in the caller's list.
    digits: Vec<(Point, u32)>,
}

impl System {
    /// Makes a system, after checking that the digits are one from each residue class.
    pub fn new(base: Point, digits: &[Point], ring: Ring) -> Result<Self> {
        require_bounded(&[base], MAX_DIGITS)?;
        require_bounded(digits, ring.limit(MAX_COMPONENT))?;
        require(ring.multiply(base, ring.conjugate(base))[0] > 1, "a base must be larger than 1")?;
        let real = base[1] == 0 && digits.iter().all(|digit| digit[1] == 0);
        require(ring.is_planar || real, "a system over the integers has a real base and digits")?;
        let base = Modulus::new(base, ring);
        let complete = "there must be one digit from each class, and at most 2^20";
        require(base.classes() == digits.len() as i64 && base.classes() <= MAX_DIGITS, complete)?;
        let mut by_class = memory::filled(digits.len(), ([0; 2], u32::MAX))?;
        for (place, &digit) in (0..).zip(digits) {
            let (_, earlier) = std::mem::replace(&mut by_class[base.class(digit)], (digit, place));
            require(earlier == u32::MAX, complete)?;
        }
        Ok(Self { base, ring, digits: by_class })
    }

    /// The quotient of `z`, and the place of its remainder in the list of digits.
    #[inline]
    pub(super) fn divide(&self, z: Point) -> (Point, u32) {
        let (digit, place) = self.digits[self.base.class(z)];
        (self.base.divide_exactly([z[0] - digit[0], z[1] - digit[1]]), place)
    }

    /// Fails unless every part of every digit is at most `limit` in size.
    pub(super) fn require_bounded_digits(&self, limit: i64) -> Result {
        self.digits.iter().try_for_each(|&(digit, _)| require_bounded(&[digit], limit))
    }
}

/// Divides each number, in place, as many times as it has room for remainders in `digits`.
pub fn divide(
    runtime: Runtime,
    system: &System,
    numbers: &mut [Point],
    digits: &mut [u32],
) -> Result {
    require_bounded(numbers, system.ring.limit(MAX_COMPONENT))?;
    require(
        system.ring.is_planar || numbers.iter().all(|z| z[1] == 0),
        "the numbers must be real",
    )?;
    if digits.is_empty() {
        return Ok(());
    }
    require(digits.len().is_multiple_of(numbers.len()), "each number gets as many digits")?;
    let steps = digits.len() / numbers.len();
    let (group, nanos) = (task_rows(steps), 20 * digits.len());
    let tasks = numbers.chunks_mut(group).zip(digits.chunks_mut(group * steps));
    runtime.for_each(nanos, tasks, |(numbers, digits)| {
        for (number, digits) in numbers.iter_mut().zip(digits.chunks_mut(steps)) {
            for digit in digits {
                (*number, *digit) = system.divide(*number);
            }
        }
        Ok(())
    })
}
