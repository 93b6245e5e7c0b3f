//! Branching growth in a density field, after Cohen.
//!
//! The process is chaotic, so its arithmetic is part of its definition: doubles, no fused
//! multiply-add, polynomials for sine and cosine, and densities rounded so that their sum is
//! exact in any order. Lengths are in units of the longest step and angles in degrees.

mod field;
mod geometry;
mod grow;
mod links;
mod plan;
mod spatial_hash;
mod tree;

pub use geometry::Point;
pub use grow::{NodeArrays, grow};
pub use links::link;
pub use plan::{Bias, Fan, Guide, Plan, Stage};
