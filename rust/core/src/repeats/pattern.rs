//! What an endless pattern is like, in time linear in the length of its row.

use crate::error::require;
use crate::{Result, Runtime, memory};

/// An endless pattern of the states 0 and 1, whose line t is `row` moved right by t · `shift`.
#[derive(Clone, Copy)]
pub struct Pattern<'a> {
    /// The cells of line 0.
    pub row: &'a [u8],
    /// How far each line moves right, which is under the length of the row.
    pub shift: usize,
    /// Whether odd lines are inverted.
    pub invert: bool,
}

impl Pattern<'_> {
    /// The cycles that steps of `step` to the left make through the row, each as its cells.
    fn orbits(self, step: usize) -> impl Iterator<Item = Vec<u8>> {
        let width = self.row.len();
        let (mut count, mut rest) = (width, step);
        while rest > 0 {
            (count, rest) = (rest, count % rest);
        }
        (0..count).map(move |mut at| {
            let next = |_| {
                at = if at < step { at + width - step } else { at - step };
                self.row[at]
            };
            (0..width / count).map(next).collect()
        })
    }

    /// Whether no run of one state, along a line or down a column, is longer than `max`.
    ///
    /// A line reads the row in steps of 1. A column reads it in steps of `shift`, and is inverted
    /// at each if the pattern is. A run that goes right round its orbit never ends.
    pub(super) fn floats_are_within(self, max: usize) -> bool {
        [(1, false), (self.shift, self.invert)].into_iter().all(|(step, flips)| {
            self.orbits(step).all(|cells| {
                let (twice, max, mut links) = (cells.repeat(2), max.min(cells.len()), 0);
                twice.windows(2).all(|pair| {
                    links = if (pair[0] != pair[1]) == flips { links + 1 } else { 0 };
                    links < max
                })
            })
        })
    }

    /// Whether there are at most `max` distinct columns.
    ///
    /// The columns of one orbit are its rotations, of which as many differ as its period is long.
    /// Two orbits share all their columns, if one is a rotation of the other, or else none.
    pub(super) fn shafts_are_within(self, max: usize) -> bool {
        let mut necklaces = Vec::from_iter(self.orbits(self.shift).map(|cells| {
            let (mut least, period) = least_rotation(&cells);
            least.truncate(period);
            least
        }));
        necklaces.sort_unstable();
        necklaces.dedup();
        necklaces.iter().map(Vec::len).sum::<usize>() <= max
    }
}

/// The lexicographically least rotation of `cells`, and their period.
///
/// Two starts race. If they agree on k cells and then differ, none of the k + 1 starts from the
/// loser on can be the least. If they agree all round, their distance is the period.
pub(super) fn least_rotation(cells: &[u8]) -> (Vec<u8>, usize) {
    let (twice, size) = (cells.repeat(2), cells.len());
    let (mut a, mut b, mut matched) = (0, 1, 0);
    while b < size && matched < size {
        (a, b, matched) = match twice[a + matched].cmp(&twice[b + matched]) {
            std::cmp::Ordering::Equal => (a, b, matched + 1),
            std::cmp::Ordering::Less => (a, b + matched + 1, 0),
            std::cmp::Ordering::Greater => (b, b.max(a + matched) + 1, 0),
        };
    }
    (twice[a..a + size].to_vec(), if matched == size { b - a } else { size })
}

/// Classifies a pattern: 0 if plain, or 1, 2 or 3 if its figure runs on in 0, 1 or 2 directions.
/// With `corners`, cells that share only a corner are connected.
///
/// It walks over each part of the figure. To meet a cell's copy is to find a move that keeps the
/// part in place; the part runs on in as many directions as those moves span.
pub fn kind(
    runtime: Runtime,
    Pattern { row, shift, invert }: Pattern,
    corners: bool,
) -> Result<u8> {
    const STEPS: [(i64, i64); 8] =
        [(0, 1), (1, 0), (0, -1), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)];
    require(shift < row.len() && row.len() < 1 << 30, "the shift must be under the width")?;
    if !invert && row.iter().all(|&cell| cell == row[0]) {
        return Ok(0);
    }
    let (width, lines) = (row.len() as i64, 1 + i64::from(invert));
    let locate = |(t, i): (i64, i64)| {
        let (line, at) = (t & (lines - 1), (i - t * shift as i64).rem_euclid(width));
        (row[at as usize] != line as u8).then_some((line * width + at) as usize)
    };
    let mut seen = memory::filled((lines * width) as usize, None)?;
    let (mut stack, mut kind, mut visits) = (Vec::new(), 1, 0u64);
    for start in (0..lines).flat_map(|t| (0..width).map(move |i| (t, i))) {
        stack.extend(locate(start).filter(|&node| seen[node].is_none()).map(|n| (n, start)));
        let mut way = None;
        while let Some((node, (t, i))) = stack.pop() {
            visits += 1;
            if visits.is_multiple_of(1 << 16) {
                runtime.check_interrupt()?;
            }
            let Some((first_t, first_i)) = seen[node] else {
                seen[node] = Some((t, i));
                let near = STEPS[..4 << usize::from(corners)].iter().map(|s| (t + s.0, i + s.1));
                memory::reserve(&mut stack, STEPS.len())?;
                stack.extend(near.filter_map(|cell| Some((locate(cell)?, cell))));
                continue;
            };
            let (down, right) = (t - first_t, i - first_i);
            if (down, right) != (0, 0) {
                let way = *way.get_or_insert((down, right));
                if way.0 * right != way.1 * down {
                    return Ok(3);
                }
                kind = 2;
            }
        }
    }
    Ok(kind)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kinds(pattern: Pattern) -> [u8; 2] {
        [false, true].map(|corners| kind(Runtime::all().next().unwrap(), pattern, corners).unwrap())
    }

    #[test]
    fn a_chequer_is_spots_by_edges_and_a_lattice_by_corners() {
        let chequer = Pattern { row: &[0, 1], shift: 1, invert: false };
        assert_eq!(kinds(chequer), [1, 3]);
        assert!(chequer.floats_are_within(1) && !chequer.shafts_are_within(1));
    }

    #[test]
    fn upright_stripes_float_for_ever() {
        let stripes = Pattern { row: &[0, 1, 1], shift: 0, invert: false };
        assert_eq!(kinds(stripes), [2, 2]);
        assert!(!stripes.floats_are_within(usize::MAX) && stripes.shafts_are_within(2));
    }

    #[test]
    fn the_least_rotation_and_period_of_every_short_row() {
        for (size, bits) in (1..=12).flat_map(|size| (0..1 << size).map(move |bits| (size, bits))) {
            let cells = Vec::from_iter((0..size).map(|k| (bits >> k & 1) as u8));
            let twice = cells.repeat(2);
            let least = twice.windows(size).min().unwrap().to_vec();
            let period = (1..=size).find(|&turn| twice[turn..][..size] == cells).unwrap();
            assert_eq!(least_rotation(&cells), (least, period));
        }
    }
}
