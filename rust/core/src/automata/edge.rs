//! Boundary conditions.

/// What lies beyond the grid.
#[derive(Clone, Copy, PartialEq)]
pub enum Edge {
    /// Zeros lie beyond the grid.
    Dead,
    /// The grid repeats, as on a torus.
    Wrap,
    /// The grid's mirror image, whose first line is a copy of the grid's last.
    Reflect,
    /// For additive rules: a line of zeros, the negated mirror image, and another such line.
    Negate,
}

impl Edge {
    /// The index that is seen at a place on an axis of `size` cells, unless a zero is.
    #[inline(always)]
    pub(super) fn fold(self, index: isize, size: usize) -> Option<usize> {
        match self {
            _ if (0..size as isize).contains(&index) => Some(index as usize),
            Self::Dead | Self::Negate => None,
            Self::Wrap => Some(index.rem_euclid(size as isize) as usize),
            Self::Reflect => {
                let at = index.rem_euclid(2 * size as isize) as usize;
                Some(at.min(2 * size - 1 - at))
            }
        }
    }

    /// For a line of `size` cells with `reach` more at each end, each of those and its source.
    /// Both are counted from the first of them all.
    pub(super) fn border(self, size: usize, reach: usize) -> Vec<(usize, Option<usize>)> {
        let source = |at: usize| self.fold(at as isize - reach as isize, size).map(|at| at + reach);
        (0..reach).chain(reach + size..2 * reach + size).map(|at| (at, source(at))).collect()
    }
}
