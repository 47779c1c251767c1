//! What sorts instances into batches.

use super::weathering::Weathering;

/// What the instances of a batch have in common.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct BatchKey {
    /// First, so that what moves is sorted first.
    pub is_still: bool,
    pub look: usize,
    pub mesh: usize,
    pub is_land: bool,
    pub style: u32,
    pub weathering: Weathering,
    /// Its triangles then wind the other way.
    pub is_mirrored: bool,
}
