//! What a search can demand of a pattern.

/// The demands. `None` is no demand.
#[derive(Clone, Copy, Default)]
pub struct Filter {
    /// 1 for spots, 2 for stripes, 3 for a lattice.
    pub kind: Option<u8>,
    /// Whether cells that share only a corner are connected.
    pub corners: bool,
    /// The longest run of one state, along a line or down a column.
    pub max_float: Option<usize>,
    /// The most distinct columns.
    pub max_shafts: Option<usize>,
}

/// An endless pattern of two states, with both in its row.
#[derive(Clone, Copy)]
pub(super) struct Pattern<'a> {
    pub row: &'a [u8],
    pub shift: usize,
    pub invert: bool,
}

impl Filter {
    pub(super) fn passes(self, pattern: Pattern) -> bool {
        self.max_float.is_none_or(|most| pattern.floats_are_within(most))
            && self.max_shafts.is_none_or(|most| pattern.shafts_are_within(most))
            && self.kind.is_none_or(|kind| pattern.kind(self.corners) == kind)
    }
}

impl Pattern<'_> {
    /// The endless column under a position of line 0.
    fn column(self, mut position: usize) -> impl Iterator<Item = u8> {
        (0usize..).map(move |line| {
            let cell = self.row[position] ^ u8::from(self.invert && line % 2 == 1);
            position += if position < self.shift { self.row.len() } else { 0 };
            position -= self.shift;
            cell
        })
    }

    /// Every run has a copy, or a negative, that begins on line 0. One of two widths is endless.
    fn floats_are_within(self, most: usize) -> bool {
        let (width, most) = (self.row.len(), most.min(2 * self.row.len()));
        self.row.iter().enumerate().all(|(at, &state)| {
            (at..=at + most).any(|along| self.row[along % width] != state)
                && self.column(at).take(most + 1).any(|cell| cell != state)
        })
    }

    fn shafts_are_within(self, most: usize) -> bool {
        let (width, mut distinct) = (self.row.len(), Vec::new());
        let is_same = |a, b| self.column(a).take(width).eq(self.column(b).take(width));
        most >= width
            || (0..width).all(|at| {
                if !distinct.iter().any(|&other| is_same(at, other)) {
                    distinct.push(at);
                }
                distinct.len() <= most
            })
    }

    /// Walks over each part of the figure. To meet a cell's copy is to find a move that keeps the
    /// part in place; the part runs on in as many directions as those moves span.
    fn kind(self, corners: bool) -> u8 {
        const STEPS: [(i64, i64); 8] =
            [(0, 1), (1, 0), (0, -1), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)];
        let (width, lines) = (self.row.len() as i64, 1 + i64::from(self.invert));
        let locate = |(t, i): (i64, i64)| {
            let (line, at) = (t & (lines - 1), (i - t * self.shift as i64).rem_euclid(width));
            (self.row[at as usize] != line as u8).then_some((line * width + at) as usize)
        };
        let (mut seen, mut stack, mut kind) = (vec![None; 2 * self.row.len()], Vec::new(), 1);
        for start in (0..lines).flat_map(|t| (0..width).map(move |i| (t, i))) {
            stack.extend(locate(start).filter(|&node| seen[node].is_none()).map(|n| (n, start)));
            let mut way = None;
            while let Some((node, (t, i))) = stack.pop() {
                let Some((first_t, first_i)) = seen[node] else {
                    seen[node] = Some((t, i));
                    let near =
                        STEPS[..4 << usize::from(corners)].iter().map(|s| (t + s.0, i + s.1));
                    stack.extend(near.filter_map(|cell| Some((locate(cell)?, cell))));
                    continue;
                };
                let (down, right) = (t - first_t, i - first_i);
                if (down, right) != (0, 0) {
                    let way = *way.get_or_insert((down, right));
                    if way.0 * right != way.1 * down {
                        return 3;
                    }
                    kind = 2;
                }
            }
        }
        kind
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chequer_is_spots_by_edges_and_a_lattice_by_corners() {
        let chequer = Pattern { row: &[0, 1], shift: 1, invert: false };
        assert_eq!((chequer.kind(false), chequer.kind(true)), (1, 3));
        assert!(chequer.floats_are_within(1) && !chequer.shafts_are_within(1));
    }

    #[test]
    fn upright_stripes_float_for_ever() {
        let stripes = Pattern { row: &[0, 1, 1], shift: 0, invert: false };
        assert_eq!(stripes.kind(false), 2);
        assert!(!stripes.floats_are_within(usize::MAX) && stripes.shafts_are_within(2));
    }
}
