//! Life-like rules.

/// A Life-like rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Rule<'a> {
    /// Bit n is set if a dead cell with n live neighbours comes alive.
    pub birth: u16,
    /// Bit n is set if a live cell with n live neighbours stays alive.
    pub survival: u16,
    /// Eight neighbours if true, four if false.
    pub moore: bool,
    /// The next state for each block of nine (its cells are bits 0 to 8), if counts are not enough.
    pub fates: Option<&'a [u8; 512]>,
    /// The number of states. With over two it is a Generations rule.
    pub levels: u16,
    /// The `birth` and `survival` of each item of a batch, if they are not all alike.
    pub each: Option<&'a [[u16; 2]]>,
}

impl Rule<'_> {
    pub(super) const LIFE: Self =
        Self { birth: 0b1000, survival: 0b1100, moore: true, fates: None, levels: 2, each: None };

    /// The rule for `len` items of a batch, from `first` on.
    pub(super) fn for_items(self, first: usize, len: usize) -> Self {
        match self.each.map(|each| &each[first..][..len]) {
            Some(&[[birth, survival]]) => Self { birth, survival, each: None, ..self },
            each => Self { each, ..self },
        }
    }
}
