//! The file formats whose reading and writing is hot. Files themselves are the facade's business.

pub mod png;
pub mod rle;
pub mod svg;
