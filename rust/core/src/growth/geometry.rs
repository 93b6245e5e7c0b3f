//! Plane geometry that gives the same bits on every platform.

/// A point or a vector: x, and y upward.
pub type Point = [f64; 2];

/// The unit vector at an angle, from the Taylor series about the nearest right angle.
pub(super) fn direction(degrees: f64) -> Point {
    let quarters = (degrees / 90.0 + 0.5).floor();
    let x = (degrees - 90.0 * quarters) * (std::f64::consts::PI / 180.0);
    let (mut cos, mut sin) = (1.0, 1.0);
    for n in [14.0, 12.0, 10.0, 8.0, 6.0, 4.0, 2.0] {
        cos = 1.0 - cos * (x * x) * (1.0 / (n * (n - 1.0)));
        sin = 1.0 - sin * (x * x) * (1.0 / (n * (n + 1.0)));
    }
    let sin = sin * x;
    [[cos, sin], [-sin, cos], [-cos, -sin], [sin, -cos]][(quarters as i64 & 3) as usize]
}

/// Wraps an angle to between -180 and 180 degrees.
pub(super) fn wrap_degrees(degrees: f64) -> f64 {
    degrees - 360.0 * (degrees / 360.0 + 0.5).floor()
}

/// Whether two line segments have a point in common.
pub(super) fn intersects([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let apart = |k: usize| a[k].max(b[k]) < c[k].min(d[k]) || c[k].max(d[k]) < a[k].min(b[k]);
    let side = |p: Point, q: Point, r: Point| {
        (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])
    };
    !apart(0)
        && !apart(1)
        && side(a, b, c) * side(a, b, d) <= 0.0
        && side(c, d, a) * side(c, d, b) <= 0.0
}

/// The unit vector from `from` to the nearest point of a polyline, or zero if it is on the line.
pub(super) fn direction_to(from: Point, line: &[Point]) -> Point {
    let mut best = (f64::INFINITY, [0.0; 2]);
    for (k, a) in line.iter().enumerate() {
        let b = line.get(k + 1).unwrap_or(a);
        let (along, to) = ([b[0] - a[0], b[1] - a[1]], [a[0] - from[0], a[1] - from[1]]);
        let length = along[0] * along[0] + along[1] * along[1];
        let share =
            if length > 0.0 { -(to[0] * along[0] + to[1] * along[1]) / length } else { 0.0 };
        let share = share.clamp(0.0, 1.0);
        let offset = [to[0] + share * along[0], to[1] + share * along[1]];
        let distance = offset[0] * offset[0] + offset[1] * offset[1];
        if distance < best.0 {
            best = (distance, offset);
        }
    }
    if best.0 > 0.0 { best.1.map(|part| part / best.0.sqrt()) } else { [0.0; 2] }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn directions_agree_with_the_platform() {
        for tenths in -7200..7200 {
            let degrees = f64::from(tenths) / 10.0;
            let ([x, y], (sin, cos)) = (direction(degrees), degrees.to_radians().sin_cos());
            assert!((x - cos).abs() < 1e-14 && (y - sin).abs() < 1e-14);
        }
    }

    #[test]
    fn segments_intersect_only_where_they_meet() {
        let level = [[0.0, 0.0], [2.0, 0.0]];
        assert!(intersects(level, [[1.0, -1.0], [1.0, 1.0]]));
        assert!(intersects(level, [[1.0, 0.0], [1.0, 1.0]]));
        assert!(!intersects(level, [[3.0, 0.0], [4.0, 0.0]]));
        assert!(!intersects(level, [[1.0, 1.0], [4.0, -0.1]]));
    }
}
