//! Everything that decides a growth except its seed.

use super::Point;
use super::geometry::{direction, direction_to};

/// A pull on growth or branching.
pub struct Bias {
    /// The share by which density is lowered straight along the pull.
    pub strength: f64,
    /// The angle of the pull, if there is no `line`.
    pub heading: f64,
    /// A polyline, or a single place, whose nearest point pulls.
    pub line: Vec<Point>,
}

impl Bias {
    /// The pull at a place, as a vector of length `strength`.
    pub(super) fn pull(&self, at: Point) -> Point {
        let unit = if self.line.is_empty() {
            direction(self.heading)
        } else {
            direction_to(at, &self.line)
        };
        unit.map(|part| self.strength * part)
    }
}

/// A set of parameters, with when and where it applies. Cohen's symbols are in brackets.
pub struct Stage {
    /// The number of nodes from which the stage applies.
    pub after: usize,
    /// The centre of the disc in which the stage applies.
    pub centre: Point,
    /// The radius of the disc in which the stage applies.
    pub within: f64,
    /// The density at which tips stop (DGT).
    pub density_limit: f64,
    /// The density at which branching stops (DBT).
    pub branch_density_limit: f64,
    /// The weight of a tip's present direction (ST).
    pub persistence: f64,
    /// The weight of the standard branching angle (STBR).
    pub branch_persistence: f64,
    /// The standard branching angle (BRAS).
    pub branch_angle: f64,
    /// The length at a segment's base that bears no branch (DBL).
    pub base_gap: f64,
    /// The length at a segment's apex that bears no branch (DDL).
    pub apex_gap: f64,
    /// The largest random turn of a step.
    pub wander: f64,
    /// The highest branch order that may arise.
    pub max_order: u32,
    /// Whether only segments with a growing tip may branch.
    pub open_only: bool,
    /// The pull on tips.
    pub growth_bias: Bias,
    /// The pull on new branches.
    pub branch_bias: Bias,
}

/// A symmetric fan, made once at the tip of each main axis.
#[derive(Clone, Copy)]
pub struct Fan {
    /// The number of nodes at which the fan is made.
    pub after: usize,
    /// Branches on each side of the axis.
    pub pairs: i32,
    /// The angle between neighbouring branches.
    pub angle: f64,
}

/// A raster of factors on the density limits. Beyond its edge, the nearest cell applies.
#[derive(Clone, Copy)]
pub struct Guide<'a> {
    /// The factors, with row 0 at the top.
    pub factors: crate::Grid<'a, f64>,
    /// The top left corner.
    pub corner: Point,
    /// The side of a cell.
    pub pitch: f64,
}

impl Guide<'_> {
    pub(super) fn factor(&self, [x, y]: Point) -> f64 {
        let cell = |distance: f64, cells: usize| ((distance / self.pitch) as usize).min(cells - 1);
        let (row, col) = (self.corner[1] - y, x - self.corner[0]);
        self.factors.row(cell(row, self.factors.rows))[cell(col, self.factors.cols)]
    }
}

/// The rules and the setting of a growth.
pub struct Plan<'a> {
    /// The stages, of which the last that applies to a node governs it. The first applies to all.
    pub stages: &'a [Stage],
    /// Where growth starts: x, y and heading.
    pub roots: &'a [[f64; 3]],
    /// Pieces of wall, at most one unit long: the x and y of each end, and a weight in the field.
    pub walls: &'a [[f64; 5]],
    /// The one-off fan.
    pub fan: Option<Fan>,
    /// The spacing guide.
    pub guide: Option<Guide<'a>>,
}

impl Plan<'_> {
    /// The stage that governs a place while there are `nodes` nodes.
    pub(super) fn stage(&self, [x, y]: Point, nodes: usize) -> &Stage {
        let applies = |stage: &&Stage| {
            let (dx, dy) = (x - stage.centre[0], y - stage.centre[1]);
            stage.after <= nodes && dx * dx + dy * dy <= stage.within * stage.within
        };
        self.stages[1..].iter().rfind(applies).unwrap_or(&self.stages[0])
    }
}
