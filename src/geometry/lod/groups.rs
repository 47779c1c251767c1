//! Groups a chunk's triangles so that each group keeps enough of its area, and foliage does not thin out.

use std::collections::BTreeMap;

use glam::Vec3;

use super::split::{Chunk, borders};
use crate::geometry::Vertex;
use crate::geometry::disjoint_sets::DisjointSets;
use crate::geometry::weld::points_of;

/// The fraction of its area that an alpha-tested or blended part must keep. Each leaf of a tree may be
/// smaller than the allowed error, so the error alone would let them all vanish.
const CUT_OUT_AREA: f32 = 0.85;
/// The same for the solid parts together. They may lose more, as some of their area is hidden.
const SOLID_AREA: f32 = 0.4;

/// Triangles that are simplified together.
pub struct Group {
    pub triangles: Vec<[u32; 3]>,
    /// Whether its islands touch no other group or chunk, so that dropping one leaves no hole.
    pub is_loose: bool,
    pub min_area: f32,
    /// It cannot be made coarser and keep its area.
    pub is_exhausted: bool,
    /// The sum of the errors of all steps so far.
    pub error: f32,
    /// Sorted: the vertices that stay for now, because a thin part would vanish without them.
    pub kept: Vec<u32>,
}

/// Gives each alpha-tested or blended part groups of its own, and locks the vertices where parts meet.
pub fn groups(chunk: &mut Chunk, is_cut_out: &[bool]) -> Vec<Group> {
    let mut by_cut_out_part = BTreeMap::<_, Vec<_>>::new();
    for &triangle in &chunk.triangles {
        let part = chunk.part_of_vertex[triangle[0] as usize];
        by_cut_out_part.entry(is_cut_out[chunk.materials[part]].then_some(part)).or_default().push(triangle);
    }
    let borders = borders(&chunk.vertices, by_cut_out_part.values().map(|set| set.iter().copied()));
    chunk.is_locked.iter_mut().zip(borders).for_each(|(is_locked, is_border)| *is_locked |= is_border);

    let is_loose = loose_vertices(chunk);
    let mut groups = Vec::new();
    for (cut_out_part, triangles) in by_cut_out_part {
        let share = if cut_out_part.is_some() { CUT_OUT_AREA } else { SOLID_AREA };
        let (loose, anchored): (Vec<_>, _) =
            triangles.iter().partition(|triangle| is_loose[triangle[0] as usize]);
        for (triangles, is_loose) in [(anchored, false), (loose, true)] {
            let min_area = share * area(&chunk.vertices, &triangles, |vertex| vertex.position);
            groups.push(Group {
                triangles,
                is_loose,
                min_area,
                is_exhausted: false,
                error: 0.0,
                kept: Vec::new(),
            });
        }
    }
    groups
}

/// The triangles' total area, with each vertex at `place(vertex)`: its position or its UV.
pub fn area(vertices: &[Vertex], triangles: &[[u32; 3]], place: impl Fn(&Vertex) -> Vec3) -> f32 {
    let corners =
        triangles.iter().map(|triangle| triangle.map(|index| place(&vertices[index as usize]).as_dvec3()));
    corners.map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum::<f64>() as f32
}

/// For each vertex, the lowest vertex of its island (connected component) among these triangles.
pub fn islands_of(vertices: &[Vertex], triangles: &[[u32; 3]]) -> Vec<u32> {
    let (points, mut sets) = (points_of(vertices), DisjointSets::default());
    sets.reset(points.len());
    for triangle in triangles {
        let [a, b, c] = triangle.map(|index| points[index as usize] as usize);
        sets.join(a, b);
        sets.join(a, c);
    }
    points.iter().map(|&point| sets.root(point as usize) as u32).collect()
}

/// For each vertex, whether its island has no locked vertex.
fn loose_vertices(chunk: &Chunk) -> Vec<bool> {
    let islands = islands_of(&chunk.vertices, &chunk.triangles);
    let mut is_anchored = vec![false; islands.len()];
    for &index in chunk.triangles.as_flattened() {
        is_anchored[islands[index as usize] as usize] |= chunk.is_locked[index as usize];
    }
    islands.iter().map(|&island| !is_anchored[island as usize]).collect()
}
