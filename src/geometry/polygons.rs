//! A mesh as its file describes it: polygons that share no corners.

use std::ops::Range;

use glam::DVec3;

use super::Vertex;

pub struct Polygons {
    /// A normal is zero where the file gives none.
    pub corners: Vec<Vertex>,
    pub faces: Vec<Face>,
}

pub struct Face {
    pub corners: Range<usize>,
    pub material: usize,
    pub smoothing: Smoothing,
    /// Where the file defines it, for messages.
    pub line: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Smoothing {
    /// The file does not say, so the angle between faces decides.
    ByAngle,
    Flat,
    Group(u64),
}

/// The polygon's normal times its area, right for concave and bent ones too (Newell's method).
pub fn vector_area(corners: &[Vertex]) -> DVec3 {
    let from_first = |corner: &Vertex| corner.position.as_dvec3() - corners[0].position.as_dvec3();
    corners.windows(2).map(|edge| from_first(&edge[0]).cross(from_first(&edge[1]))).sum::<DVec3>() / 2.0
}

/// The edges that arrive at and leave a corner.
pub fn edges_at(corners: &[Vertex], corner: usize) -> (DVec3, DVec3) {
    let count = corners.len();
    let [previous, this, next] =
        [corner + count - 1, corner, corner + 1].map(|corner| corners[corner % count].position.as_dvec3());
    (this - previous, next - this)
}
