//! What a search can demand of a pattern.

use super::{Pattern, kind};
use crate::{Result, Runtime};

/// The conditions that a pattern must meet. `None` is no condition.
#[derive(Clone, Copy, Default)]
pub struct Filter {
    /// The kind of pattern: 1 for spots, 2 for stripes, 3 for a lattice.
    pub kind: Option<u8>,
    /// Whether cells that share only a corner are connected.
    pub corners: bool,
    /// The longest run of one state, along a line or down a column.
    pub max_float: Option<usize>,
    /// The most distinct columns.
    pub max_shafts: Option<usize>,
}

impl Filter {
    pub(super) fn passes(self, runtime: Runtime, pattern: Pattern) -> Result<bool> {
        let is_weavable = self.max_float.is_none_or(|max| pattern.floats_are_within(max))
            && self.max_shafts.is_none_or(|max| pattern.shafts_are_within(max));
        match self.kind {
            Some(wanted) if is_weavable => Ok(kind(runtime, pattern, self.corners)? == wanted),
            _ => Ok(is_weavable),
        }
    }
}
