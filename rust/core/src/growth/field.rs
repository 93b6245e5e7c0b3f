//! The density field, sampled on a ring about a node.

use super::Point;
use super::geometry::{direction, wrap_degrees};
use super::spatial_hash::SpatialHash;

const SAMPLES: usize = 36;
/// Edges further than this from the node add nothing to its field.
const RADIUS: f64 = 6.0;
/// The least squared distance that counts, which keeps the field finite.
const MIN_DIST_SQ: f64 = 0.0625;
/// Adding and subtracting this rounds a term to a multiple of 2⁻³², so that sums are exact.
const ROUNDING_BIAS: f64 = 1_048_576.0;

/// The positions of the samples, relative to a node.
pub(super) struct SampleRing {
    x: [f64; SAMPLES],
    y: [f64; SAMPLES],
}

impl SampleRing {
    pub fn new() -> Self {
        let part = |axis: usize| std::array::from_fn(|k| direction(10.0 * k as f64)[axis]);
        Self { x: part(0), y: part(1) }
    }

    /// The density on the ring about `at`, lowered along `pull`.
    #[inline(always)]
    pub fn probe(&self, index: &SpatialHash, at: Point, pull: Point) -> Densities {
        let mut sums = [0.0; SAMPLES];
        for cell in index.near(at, RADIUS) {
            for edges in cell.chunks(64) {
                // Sift first, without branches: whether a piece is in range is hard to predict.
                let (mut near, mut count) = ([0u8; 64], 0);
                for (k, edge) in (0..).zip(edges) {
                    let (dx, dy) = (edge.end[0] - at[0], edge.end[1] - at[1]);
                    near[count % 64] = k;
                    count += usize::from(dx * dx + dy * dy <= RADIUS * RADIUS);
                }
                for &k in &near[..count] {
                    let edge = &edges[usize::from(k)];
                    self.add(&mut sums, [edge.end[0] - at[0], edge.end[1] - at[1]], edge.weight);
                }
            }
        }
        Densities(std::array::from_fn(|k| {
            sums[k] * (1.0 - (pull[0] * self.x[k] + pull[1] * self.y[k]))
        }))
    }

    #[inline(always)]
    fn add(&self, sums: &mut [f64; SAMPLES], [dx, dy]: Point, weight: f64) {
        for ((sum, x), y) in sums.iter_mut().zip(&self.x).zip(&self.y) {
            let square = (dx - x) * (dx - x) + (dy - y) * (dy - y);
            *sum += weight / if square > MIN_DIST_SQ { square } else { MIN_DIST_SQ }
                + ROUNDING_BIAS
                - ROUNDING_BIAS;
        }
    }
}

/// The density in 36 directions, 10° apart.
pub(super) struct Densities([f64; SAMPLES]);

impl Densities {
    /// The least density (DMIN).
    pub fn min_density(&self) -> f64 {
        self.0.iter().copied().fold(f64::INFINITY, f64::min)
    }

    /// The direction of least density (GRA), and the gradient's strength (GR): median less least.
    /// The direction is from a parabola through the lowest sample and its neighbours.
    pub fn gradient(&self) -> (f64, f64) {
        let min_density = self.min_density();
        let lowest = self.0.iter().position(|&density| density == min_density).unwrap_or(0);
        let before = self.0[(lowest + SAMPLES - 1) % SAMPLES] - min_density;
        let after = self.0[(lowest + 1) % SAMPLES] - min_density;
        let offset =
            if before + after > 0.0 { 0.5 * (before - after) / (before + after) } else { 0.0 };
        let mut sorted = self.0;
        let median = *sorted.select_nth_unstable_by(SAMPLES / 2, f64::total_cmp).1;
        (10.0 * (lowest as f64 + offset), median - min_density)
    }
}

/// The weighted mean of `kept` and the gradient's direction, across the shorter arc.
/// The weights are `persistence` and the gradient's strength. If both are 0, the mean is `kept`.
pub(super) fn blend_headings(kept: f64, persistence: f64, (downhill, strength): (f64, f64)) -> f64 {
    if strength > 0.0 {
        kept + wrap_degrees(downhill - kept) * (strength / (persistence + strength))
    } else {
        kept
    }
}
