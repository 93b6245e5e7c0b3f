//! Joining tips to what lies ahead of them, as the veins of a leaf close.

use rustc_hash::FxHashSet;

use super::Point;
use super::geometry::intersects;
use super::spatial_hash::{Edge, SpatialHash};
use crate::error::require;
use crate::{Result, Runtime};

/// The longest link.
const MAX_LENGTH: f64 = 4.0;
/// The least squared cosine of the angle through which a link may turn.
const MIN_COS_SQ: f64 = 0.1;

/// Links each of `tips` in turn, and gives the number of links in `out`.
///
/// A piece is a start, an end, and a flag for whether a link may go to that end. A tip is a place
/// behind it and then its own, so that it has a heading.
pub fn link(
    runtime: Runtime,
    edges: &[[f64; 5]],
    tips: &[[f64; 4]],
    out: &mut [[f64; 4]],
) -> Result<usize> {
    require(out.len() == tips.len(), "each tip needs room for a link")?;
    let is_near = |x: &f64| x.abs() < 1e9;
    require(
        edges.as_flattened().iter().chain(tips.as_flattened()).all(is_near),
        "a place is too far",
    )?;
    let mut index = SpatialHash::default();
    for (step, &[a, b, c, d, weight]) in edges.iter().enumerate() {
        index.insert(Edge { start: [a, b], end: [c, d], weight })?;
        if step.is_multiple_of(1 << 14) {
            runtime.check_interrupt()?;
        }
    }
    let bits = |position: Point| position.map(|x| (x + 0.0).to_bits());
    let (mut reached, mut targets, mut count) = (FxHashSet::default(), Vec::new(), 0);
    for (step, &[back_x, back_y, x, y]) in (0..).zip(tips) {
        runtime.progress(step, tips.len() as u64)?;
        if reached.contains(&bits([x, y])) {
            continue;
        }
        let (hx, hy) = (x - back_x, y - back_y);
        targets.clear();
        for edge in index.near([x, y], MAX_LENGTH).flatten().filter(|edge| edge.weight > 0.0) {
            let (dx, dy) = (edge.end[0] - x, edge.end[1] - y);
            let (square, along) = (dx * dx + dy * dy, dx * hx + dy * hy);
            let is_ahead = along > 0.0 && along * along > MIN_COS_SQ * square * (hx * hx + hy * hy);
            if square <= MAX_LENGTH * MAX_LENGTH && is_ahead {
                targets.push([square * square / (along * along), edge.end[0], edge.end[1]]);
            }
        }
        targets.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        let is_clear = |&to: &Point| {
            let middle = [(x + to[0]) / 2.0, (y + to[1]) / 2.0];
            !index.near(middle, 1.5 * MAX_LENGTH).flatten().any(|&Edge { start, end, .. }| {
                intersects([[x, y], to], [start, end])
                    && [start, end].iter().all(|&at| at != [x, y] && at != to)
            })
        };
        if let Some(to) = targets.iter().map(|&[_, x, y]| [x, y]).find(is_clear) {
            index.insert(Edge { start: [x, y], end: to, weight: 0.0 })?;
            reached.insert(bits(to));
            out[count] = [x, y, to[0], to[1]];
            count += 1;
        }
    }
    Ok(count)
}
