//! A mesh as its file describes it: vertices, and polygons whose corners index them.

use std::ops::Range;

use glam::DVec3;

use crate::geometry::Vertex;

/// Below this share of its largest triangle, a polygon's area may be only rounding, and point anywhere.
const MIN_NET_AREA: f64 = 1e-4;

#[derive(Default)]
pub struct Polygons {
    /// A missing normal is zero, and texture coordinates start at the bottom left.
    pub vertices: Vec<Vertex>,
    /// For each vertex, the first with the same position.
    pub points: Vec<u32>,
    /// For each corner, its vertex.
    pub indices: Vec<u32>,
    pub faces: Vec<Face>,
    pub runs: Vec<Run>,
}

pub struct Face {
    /// One past its last corner. It starts where the face before it ends.
    pub end: u32,
    pub smoothing: Smoothing,
    /// Where the file defines it, for messages.
    pub line: u32,
}

/// Faces in a row that have one material.
pub struct Run {
    pub faces: Range<usize>,
    pub material: usize,
}

/// A smoothing group's number, or one of two constants.
#[derive(Clone, Copy, PartialEq)]
pub struct Smoothing(pub u32);

impl Smoothing {
    pub const FLAT: Self = Self(0);
    /// The file does not say, so the angle between faces decides.
    pub const BY_ANGLE: Self = Self(u32::MAX);
}

impl Default for Smoothing {
    fn default() -> Self {
        Self::BY_ANGLE
    }
}

impl Polygons {
    #[inline]
    pub fn point(&self, corner: usize) -> usize {
        self.points[self.indices[corner] as usize] as usize
    }

    #[inline]
    pub fn corners(&self, face: usize) -> Range<usize> {
        let start = face.checked_sub(1).map_or(0, |before| self.faces[before].end);
        start as usize..self.faces[face].end as usize
    }

    /// Replaces `outline` with the positions of a face's corners.
    #[inline]
    pub fn face_positions(&self, face: usize, outline: &mut Vec<DVec3>) {
        let indices = &self.indices[self.corners(face)];
        outline.clear();
        outline.extend(indices.iter().map(|&index| self.vertices[index as usize].position.as_dvec3()));
    }
}

/// The polygon's normal times its area, right for concave and bent ones too (Newell's method).
#[inline]
pub fn vector_area(outline: &[DVec3]) -> DVec3 {
    fan(outline).sum()
}

/// `None` if all the corners are in line.
#[inline]
pub fn face_normal(outline: &[DVec3]) -> Option<DVec3> {
    let (net, largest) = fan(outline).fold((DVec3::ZERO, DVec3::ZERO), |(net, largest), area| {
        (net + area, if area.length_squared() > largest.length_squared() { area } else { largest })
    });
    // The two halves of a bow tie cancel.
    let cancels = net.length_squared() < MIN_NET_AREA * MIN_NET_AREA * largest.length_squared();
    if cancels { largest * largest.dot(net).signum() } else { net }.try_normalize()
}

#[inline]
fn fan(outline: &[DVec3]) -> impl Iterator<Item = DVec3> {
    outline[1..].windows(2).map(|edge| (edge[0] - outline[0]).cross(edge[1] - outline[0]) / 2.0)
}
